//! The few forms of expression that the other stages can make use of, as data.

use syn::{BinOp, Expr, Ident, Lit, Type, UnOp};

use crate::ir::{Kind, VarId, Variable};

/// Each test with its number of arguments. Those with two hold only of terms that unify.
const TERM_TESTS: [(&str, usize); 5] = [
    ("is_var", 1),
    ("is_ground", 1),
    ("unifiable", 2),
    ("instance_of", 2),
    ("covers", 2),
];

const SCALARS: [&str; 16] = [
    "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize", "bool",
    "char", "f32", "f64",
];

pub enum Form {
    /// Just a name.
    Name(VarId),
    False,
    Comparison(Comparison),
    /// A built-in test on these term variables.
    TermTest(Vec<VarId>),
    /// `members(list)`, or `select(list)` if it also gives the rest.
    Members {
        list: VarId,
        with_rest: bool,
    },
    Other,
}

#[derive(Clone)]
pub struct Comparison {
    pub left: Arithmetic,
    pub outcomes: Outcomes,
    pub right: Arithmetic,
}

/// Whether a comparison accepts less, equal and greater.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Outcomes(pub [bool; 3]);

#[derive(Clone)]
pub enum Arithmetic {
    Var(VarId),
    Literal(Lit),
    Operation(Box<Self>, char, Box<Self>),
}

impl Outcomes {
    pub const EQUAL: Self = Self([false, true, false]);

    pub(super) fn of(operator: BinOp) -> Option<Self> {
        Some(Self(match operator {
            BinOp::Lt(_) => [true, false, false],
            BinOp::Le(_) => [true, true, false],
            BinOp::Eq(_) => [false, true, false],
            BinOp::Ne(_) => [true, false, true],
            BinOp::Ge(_) => [false, true, true],
            BinOp::Gt(_) => [false, false, true],
            _ => return None,
        }))
    }

    /// Whether it is one of `<`, `<=`, `>` and `>=`.
    pub fn is_order(self) -> bool {
        self.0[0] != self.0[2]
    }
}

impl Comparison {
    /// Itself, and the same with its sides swapped.
    pub fn both_ways(&self) -> [(&Arithmetic, Outcomes, &Arithmetic); 2] {
        let [less, equal, greater] = self.outcomes.0;
        [
            (&self.left, self.outcomes, &self.right),
            (&self.right, Outcomes([greater, equal, less]), &self.left),
        ]
    }
}

pub fn is_scalar_type(ty: &Type) -> bool {
    match ty {
        Type::Path(path) => SCALARS.iter().any(|name| path.path.is_ident(name)),
        Type::Group(group) => is_scalar_type(&group.elem),
        _ => false,
    }
}

/// Whether it is `a += b` or the like.
pub fn is_update(expr: &Expr) -> bool {
    use BinOp::{
        AddAssign, BitAndAssign, BitOrAssign, BitXorAssign, DivAssign, MulAssign, RemAssign,
        ShlAssign, ShrAssign, SubAssign,
    };
    matches!(expr, Expr::Binary(it) if matches!(it.op,
        AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_) | BitAndAssign(_)
            | BitOrAssign(_) | BitXorAssign(_) | ShlAssign(_) | ShrAssign(_)))
}

pub(super) fn unbracketed(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => unbracketed(&inner.expr),
        Expr::Group(inner) => unbracketed(&inner.expr),
        _ => expr,
    }
}

pub(super) fn name_of(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// The `c` of `a::b::c`.
pub(super) fn last_name(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) => path.path.segments.last().map(|last| &last.ident),
        _ => None,
    }
}

pub(super) fn is_term_test(name: &Ident, arity: usize) -> bool {
    TERM_TESTS
        .iter()
        .any(|(test, own)| name == test && arity == *own)
}

pub(super) fn is_term_search(name: &Ident, arity: usize) -> bool {
    (name == "members" || name == "select") && arity == 1
}

/// Whether it is `a[b..c]` or the like.
pub(super) fn is_slicing(expr: &Expr) -> bool {
    matches!(expr, Expr::Index(it) if matches!(*it.index, Expr::Range(_)))
}

pub(super) fn is_call_or_borrow(expr: &Expr) -> bool {
    matches!(unbracketed(expr), Expr::MethodCall(_) | Expr::Reference(_))
}

/// False if its value is a copy of a part of something, or is computed.
pub(super) fn may_pass_on(expr: &Expr) -> bool {
    !matches!(
        unbracketed(expr),
        Expr::Field(_)
            | Expr::Index(_)
            | Expr::Unary(_)
            | Expr::Binary(_)
            | Expr::Cast(_)
            | Expr::Range(_)
    )
}

/// Whether `expr` is a call that is lent nothing, or a chain from a range or from a source of
/// `std::iter`. If so, its closures become `move`.
pub(super) fn make_lazy(expr: &mut Expr) -> bool {
    fn chain(expr: &mut Expr, is_whole: bool) -> bool {
        let (is_lazy, args) = match expr {
            Expr::Range(_) => return true,
            Expr::Paren(inner) => return chain(&mut inner.expr, is_whole),
            Expr::MethodCall(call) => (chain(&mut call.receiver, false), &mut call.args),
            Expr::Call(call) => {
                let is_source = |name: &Ident| {
                    ["successors", "repeat", "repeat_with", "from_fn"]
                        .iter()
                        .any(|one| name == one)
                };
                let is_source = last_name(&call.func).is_some_and(is_source);
                let is_given =
                    |arg: &Expr| matches!(arg, Expr::Path(_) | Expr::Lit(_) | Expr::Binary(_));
                (
                    is_source || (is_whole && call.args.iter().all(is_given)),
                    &mut call.args,
                )
            }
            _ => return false,
        };
        for arg in args {
            if let Expr::Closure(closure) = arg {
                closure.capture = Some(syn::token::Move::default());
            }
        }
        is_lazy
    }
    chain(expr, true)
}

/// Reads expressions in which no name is bound anew.
pub(super) struct Reader<'a> {
    pub scope: &'a [VarId],
    pub variables: &'a [Variable],
}

impl Reader<'_> {
    pub fn named(&self, name: &Ident) -> Option<VarId> {
        self.scope
            .iter()
            .copied()
            .find(|id| self.variables[id.0].name == *name)
    }

    /// The variable, if `expr` is just its name, perhaps in brackets or behind `&`.
    pub fn variable(&self, expr: &Expr) -> Option<VarId> {
        match unbracketed(expr) {
            Expr::Reference(inner) => self.variable(&inner.expr),
            other => self.named(name_of(other)?),
        }
    }

    pub fn term(&self, expr: &Expr) -> Option<VarId> {
        self.variable(expr)
            .filter(|id| self.variables[id.0].kind == Kind::Term)
    }

    pub fn form(&self, expr: &Expr) -> Form {
        let form = match unbracketed(expr) {
            Expr::Lit(it) if matches!(&it.lit, Lit::Bool(truth) if !truth.value) => {
                Some(Form::False)
            }
            Expr::Path(_) => self.variable(expr).map(Form::Name),
            Expr::Binary(test) => self.comparison(test).map(Form::Comparison),
            other => self
                .term_test(other)
                .map(Form::TermTest)
                .or_else(|| self.members(other)),
        };
        form.unwrap_or(Form::Other)
    }

    fn comparison(&self, test: &syn::ExprBinary) -> Option<Comparison> {
        Some(Comparison {
            left: self.arithmetic(&test.left)?,
            outcomes: Outcomes::of(test.op)?,
            right: self.arithmetic(&test.right)?,
        })
    }

    fn arithmetic(&self, expr: &Expr) -> Option<Arithmetic> {
        match unbracketed(expr) {
            Expr::Lit(literal) => Some(Arithmetic::Literal(literal.lit.clone())),
            Expr::Binary(both) => {
                let operator = match both.op {
                    BinOp::Add(_) => '+',
                    BinOp::Sub(_) => '-',
                    BinOp::Mul(_) => '*',
                    BinOp::Div(_) => '/',
                    BinOp::Rem(_) => '%',
                    _ => return None,
                };
                let (left, right) = (self.arithmetic(&both.left)?, self.arithmetic(&both.right)?);
                Some(Arithmetic::Operation(
                    Box::new(left),
                    operator,
                    Box::new(right),
                ))
            }
            _ => self.variable(expr).map(Arithmetic::Var),
        }
    }

    /// The arguments, if `expr` is a built-in test on term variables, as a function or a method.
    fn term_test(&self, expr: &Expr) -> Option<Vec<VarId>> {
        let (name, args): (_, Vec<&Expr>) = match expr {
            Expr::Call(call) => (name_of(&call.func)?, call.args.iter().collect()),
            Expr::MethodCall(call) => (
                &call.method,
                std::iter::once(&*call.receiver).chain(&call.args).collect(),
            ),
            _ => return None,
        };
        if !is_term_test(name, args.len()) {
            return None;
        }
        args.into_iter().map(|arg| self.term(arg)).collect()
    }

    fn members(&self, expr: &Expr) -> Option<Form> {
        let Expr::Call(call) = expr else { return None };
        let name = name_of(&call.func).filter(|name| is_term_search(name, call.args.len()))?;
        Some(Form::Members {
            list: self.term(call.args.first()?)?,
            with_rest: name == "select",
        })
    }

    pub fn is_total(&self, expr: &Expr) -> bool {
        // The order of a type of the user's is the user's code.
        let is_operand = |expr: &Expr, is_order: bool| match self.variable(expr) {
            Some(id) => {
                let variable = &self.variables[id.0];
                !is_order || variable.primitive.is_some() || variable.kind == Kind::Term
            }
            None => matches!(expr, Expr::Lit(_)),
        };
        match unbracketed(expr) {
            Expr::Unary(not) => matches!(not.op, UnOp::Not(_)) && self.is_total(&not.expr),
            Expr::Binary(both) => match Outcomes::of(both.op) {
                Some(test) => {
                    is_operand(&both.left, test.is_order())
                        && is_operand(&both.right, test.is_order())
                }
                None => {
                    matches!(both.op, BinOp::And(_) | BinOp::Or(_))
                        && self.is_total(&both.left)
                        && self.is_total(&both.right)
                }
            },
            other => self.variable(other).is_some() || self.term_test(other).is_some(),
        }
    }

    pub fn is_scalar(&self, expr: &Expr) -> bool {
        match unbracketed(expr) {
            Expr::Lit(it) => matches!(
                it.lit,
                Lit::Int(_) | Lit::Float(_) | Lit::Bool(_) | Lit::Char(_) | Lit::Byte(_)
            ),
            Expr::Unary(it) => !matches!(it.op, UnOp::Deref(_)) && self.is_scalar(&it.expr),
            Expr::Binary(it) => {
                Outcomes::of(it.op).is_some()
                    || (self.is_scalar(&it.left) && self.is_scalar(&it.right))
            }
            Expr::Cast(it) => is_scalar_type(&it.ty),
            other => name_of(other)
                .and_then(|name| self.named(name))
                .is_some_and(|id| self.variables[id.0].is_scalar),
        }
    }

    pub fn is_scalar_range(&self, expr: &Expr) -> bool {
        matches!(unbracketed(expr), Expr::Range(it) if it.start.iter().chain(&it.end).any(|end| self.is_scalar(end)))
    }
}
