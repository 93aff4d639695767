//! Terms and Rust values as plain trees, and unification by substitution.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use crate::syntax::{CONS, Expr, INTS, KEYED, NIL, Name, PAIR, TERMS};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(i64),
    Var(usize),
    Wildcard,
    Node(&'static str, Rc<[Value]>),
}

/// The values of a rule's variables.
pub type Env = BTreeMap<Name, Value>;

impl Value {
    pub fn of(expr: &Expr, env: &Env) -> Self {
        Self::try_of(expr, env).expect("only a guard's comparison can panic")
    }

    /// `None` where the Rust panics.
    pub fn try_of(expr: &Expr, env: &Env) -> Option<Self> {
        let all = |args: &[Expr]| {
            args.iter()
                .map(|arg| Self::try_of(arg, env))
                .collect::<Option<Rc<_>>>()
        };
        Some(match expr {
            Expr::Wildcard => Self::Wildcard,
            Expr::Name(name) => env[name].clone(),
            Expr::Int(value) => Self::Int(*value),
            Expr::Node(name, args) => Self::Node(name, all(args)?),
            Expr::Call(function, args) => super::rust::apply(function.name, &all(args)?)?,
            Expr::Blank | Expr::Between(..) | Expr::Rest => unreachable!("{expr:?} has no value"),
            Expr::Arithmetic(a, operator, b) => {
                let (a, b) = (Self::of(a, env).int(), Self::of(b, env).int());
                Self::Int(match operator {
                    '+' => a + b,
                    '-' => a - b,
                    '*' => a * b,
                    '/' => a / b,
                    _ => a % b,
                })
            }
        })
    }

    pub fn int(&self) -> i64 {
        match self {
            Self::Int(value) => *value,
            _ => unreachable!("programs are well typed"),
        }
    }

    /// Whether this fits `pattern`, whose new names go into `env`.
    pub fn matches(&self, pattern: &Expr, env: &mut Env) -> bool {
        match (pattern, self) {
            (Expr::Blank | Expr::Rest, _) => true,
            (Expr::Name(name), _) => env.entry(*name).or_insert_with(|| self.clone()) == self,
            (Expr::Int(wanted), Self::Int(value)) => wanted == value,
            (Expr::Between(low, high), Self::Int(value)) => low <= value && value <= high,
            (Expr::Node(wanted, patterns), Self::Node(name, args)) => {
                let fits = match patterns.last() {
                    Some(Expr::Rest) => patterns.len() <= args.len() + 1,
                    _ => patterns.len() == args.len(),
                };
                wanted == name && fits && all_match(args, patterns, env)
            }
            _ => false,
        }
    }

    /// The same tree with other leaves.
    pub fn map(&self, leaf: &mut dyn FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Node(name, args) => {
                Self::Node(name, args.iter().map(|arg| arg.map(leaf)).collect())
            }
            _ => leaf(self),
        }
    }

    pub fn variables(&self) -> Vec<usize> {
        match self {
            Self::Var(variable) => vec![*variable],
            Self::Node(_, args) => args.iter().flat_map(Self::variables).collect(),
            _ => Vec::new(),
        }
    }

    /// Each item of a list, with the list of the others.
    pub fn selections(&self) -> Vec<(Self, Self)> {
        let Self::Node(CONS, cell) = self else {
            return Vec::new();
        };
        let (head, tail) = (&cell[0], &cell[1]);
        let later = tail.selections().into_iter();
        let later = later.map(|(item, rest)| (item, Self::Node(CONS, [head.clone(), rest].into())));
        std::iter::once((head.clone(), tail.clone()))
            .chain(later)
            .collect()
    }

    /// Whether the two unify once each wildcard has a number of its own, which makes a variable
    /// here and what `other_wildcard` gives in `other`.
    fn unifies_apart(&self, other: &Self, other_wildcard: fn(usize) -> Self) -> bool {
        let mut unused = usize::MAX;
        let mut apart = |value: &Self, replacement: fn(usize) -> Self| {
            value.map(&mut |leaf| {
                unused -= 1;
                match leaf {
                    Self::Wildcard => replacement(unused),
                    _ => leaf.clone(),
                }
            })
        };
        let (a, b) = (apart(self, Self::Var), apart(other, other_wildcard));
        Bindings::default().unify(&a, &b)
    }

    /// A constant that stands for a variable or a wildcard.
    fn frozen(number: usize) -> Self {
        Self::Node("frozen", [Self::Int(number.cast_signed() as i64)].into())
    }

    fn freeze(&self, variables: &[usize]) -> Self {
        self.map(&mut |leaf| match leaf {
            Self::Var(variable) if variables.contains(variable) => Self::frozen(*variable),
            _ => leaf.clone(),
        })
    }

    pub fn unifiable(&self, other: &Self) -> bool {
        self.unifies_apart(other, Self::Var)
    }

    pub fn instance_of(&self, general: &Self) -> bool {
        let fixed = self.variables();
        general
            .freeze(&fixed)
            .unifies_apart(&self.freeze(&fixed), Self::frozen)
    }

    pub fn covers(&self, specific: &Self) -> bool {
        let fixed = [self.variables(), specific.variables()].concat();
        specific.freeze(&fixed).instance_of(&self.freeze(&fixed))
    }
}

pub fn all_match(values: &[Value], patterns: &[Expr], env: &mut Env) -> bool {
    let mut pairs = values.iter().zip(patterns);
    pairs.all(|(value, pattern)| value.matches(pattern, env))
}

#[derive(Clone, Default)]
pub struct Bindings(BTreeMap<usize, Value>);

impl Bindings {
    pub fn resolve(&self, value: &Value) -> Value {
        value.map(&mut |leaf| match leaf {
            Value::Var(variable) if self.0.contains_key(variable) => {
                self.resolve(&self.0[variable])
            }
            _ => leaf.clone(),
        })
    }

    pub fn unify(&mut self, a: &Value, b: &Value) -> bool {
        match (self.resolve(a), self.resolve(b)) {
            (a, b) if a == b => true,
            (Value::Var(variable), value) | (value, Value::Var(variable)) => {
                !value.variables().contains(&variable) && self.0.insert(variable, value).is_none()
            }
            (Value::Node(f, xs), Value::Node(g, ys)) => {
                f == g && xs.iter().zip(&*ys).all(|(x, y)| self.unify(x, y))
            }
            _ => false,
        }
    }
}

/// As the store prints it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Var(variable) => write!(f, "_{variable}"),
            Self::Wildcard => write!(f, "_"),
            Self::Node(name, args) => match (*name, &args[..]) {
                (CONS, [head, Self::Node(NIL, _)]) => write!(f, "[{head}]"),
                (CONS, [head, tail @ Self::Node(CONS, _)]) => {
                    write!(f, "[{head},{}", &tail.to_string()[1..])
                }
                (CONS, [head, tail]) => write!(f, "[{head}|{tail}]"),
                (INTS | TERMS | "Bag", items) => {
                    let items: Vec<_> = items.iter().map(Self::to_string).collect();
                    let name = if *name == "Bag" { name } else { "" };
                    write!(f, "{name}[{}]", items.join(", "))
                }
                (PAIR | KEYED, [a, b]) => write!(f, "({a}, {b})"),
                ("Rect", [w, h]) => write!(f, "Rect {{ w: {w}, h: {h} }}"),
                (_, [a]) => write!(f, "{name}({a})"),
                (_, [a, b]) => write!(f, "{name}({a},{b})"),
                _ => write!(f, "{name}"),
            },
        }
    }
}
