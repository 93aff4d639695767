//! The walk over an expression that finds each use of a rule's variable, and puts code in its place.
//!
//! Rust sees each variable by value, and each term as it is bound now. A use that takes the value
//! gets a clone unless it is the last. Any other use is of the variable itself.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Pat, Stmt, Token, UnOp, parse_quote};

use super::forms::{Outcomes, Reader, TERM_TESTS, is_update, name_of, unbracketed};
use super::receivers::{self, Change};
use super::{Access, Code, Holding, Site, Use, bound_names, is_variable_name, logic, macros};
use super::{mentioned_names, standing_for};
use crate::ir::{Kind, VarId, VarSet, Variable};

/// The methods of `Term` that look only at its root, which so need not be resolved.
const SHALLOW: [&str; 6] = [
    "as_int",
    "as_symbol",
    "is_nil",
    "is_var",
    "is_wildcard",
    "name",
];
/// Its other methods, none of which consumes or changes it.
const DEEP: [&str; 11] = [
    "args",
    "as_cons",
    "clone",
    "cmp",
    "covers",
    "instance_of",
    "is_ground",
    "members",
    "to_string",
    "unifiable",
    "with_args",
];

pub(super) fn uses(expr: &Expr, scope: &[VarId], variables: &[Variable]) -> Vec<Use> {
    if scope.is_empty() {
        return Vec::new();
    }
    let site = Site {
        variables,
        context: None,
        holdings: vec![None; variables.len()],
        dying: VarSet::new(),
        keeps_changes: false,
    };
    let mut walk = Walk::new(site, scope, &[]);
    walk.visit_expr_mut(&mut expr.clone());
    walk.found
}

/// `expr` is that of `code`, perhaps changed in ways that use no variable.
pub(super) fn code(code: &Code, mut expr: Expr, site: &Site) -> TokenStream {
    Walk::new(site.clone(), &code.scope, &code.uses).visit_expr_mut(&mut expr);
    expr.into_token_stream()
}

struct Walk<'a> {
    site: Site<'a>,
    /// The variables that no name of the expression's own hides at this point.
    scope: Vec<VarId>,
    /// All uses, if they are known from an earlier walk.
    known: &'a [Use],
    found: Vec<Use>,
    is_repeated: bool,
    is_deferred: bool,
}

fn generated(code: TokenStream) -> Expr {
    Expr::Verbatim(code)
}

impl<'a> Walk<'a> {
    fn new(site: Site<'a>, scope: &[VarId], known: &'a [Use]) -> Self {
        Self {
            site,
            scope: scope.to_vec(),
            known,
            found: Vec::new(),
            is_repeated: false,
            is_deferred: false,
        }
    }

    fn reader(&self) -> Reader<'_> {
        Reader {
            scope: &self.scope,
            variables: self.site.variables,
        }
    }

    fn variable(&self, expr: &Expr) -> Option<(VarId, &'a Variable)> {
        let id = self.reader().named(name_of(expr)?)?;
        Some((id, &self.site.variables[id.0]))
    }

    /// The variable that `place` is a part of, as in `p.items[i]`.
    fn root(&self, place: &Expr) -> Option<(VarId, &'a Variable)> {
        match unbracketed(place) {
            Expr::Field(it) => self.root(&it.base),
            Expr::Index(it) => self.root(&it.expr),
            Expr::Unary(it) if matches!(it.op, UnOp::Deref(_)) => self.root(&it.expr),
            other => self.variable(other),
        }
    }

    fn note(&mut self, variable: VarId, access: Access) {
        let is_deferred = self.is_deferred;
        self.found.push(Use {
            variable,
            access,
            is_deferred,
        });
    }

    fn is_last_use(&self, id: VarId) -> bool {
        let mut uses = self.known.iter().filter(|one| one.variable == id);
        let is_dying = self.site.dying.contains(&id);
        if self.site.variables[id.0].is_mut && self.site.is_owned(id) {
            // As in `v = step(v)`. Where that is wrong, rustc says so.
            return is_dying || uses.any(|one| one.access == Access::Change);
        }
        is_dying && self.site.is_owned(id) && uses.count() == 1 && !self.is_repeated
    }

    /// A closure that changed a name would borrow it mutably, which only `mut` may cause.
    fn can_change(&self, id: VarId) -> bool {
        self.site.can_change(id) && (!self.is_deferred || self.site.variables[id.0].is_mut)
    }

    fn take(&mut self, id: VarId, span: Span) -> TokenStream {
        self.note(id, Access::Take);
        self.site.current(id, span, self.is_last_use(id))
    }

    fn hide(&mut self, pattern: &Pat) {
        let (names, variables) = (bound_names(pattern), self.site.variables);
        self.scope
            .retain(|id| names.iter().all(|name| name.ident != variables[id.0].name));
    }

    /// Translates an expression that is used as a place.
    fn place(&mut self, expr: &mut Expr, access: Access) {
        let span = expr.span();
        match (self.variable(expr), &mut *expr) {
            (Some((id, _)), _) => {
                self.note(id, access);
                *expr = generated(self.site.place(id, span, self.can_change(id)));
            }
            (_, Expr::Field(it)) => self.place(&mut it.base, access),
            (_, Expr::Paren(it)) => self.place(&mut it.expr, access),
            // rustc forgets the invisible brackets around a `macro_rules!` fragment that we pass on.
            (_, Expr::Group(it)) => {
                self.place(&mut it.expr, access);
                *expr = generated(quote_spanned!(span=> (#it)));
            }
            (_, Expr::Unary(it)) if matches!(it.op, UnOp::Deref(_)) => {
                // The context is a reference to the user, and its place is already behind that.
                let is_context = self
                    .variable(&it.expr)
                    .is_some_and(|(_, one)| one.kind == Kind::Context);
                self.place(&mut it.expr, access);
                if is_context {
                    *expr = (*it.expr).clone();
                }
            }
            (_, Expr::Index(it)) => {
                self.place(&mut it.expr, access);
                self.visit_expr_mut(&mut it.index);
            }
            _ => self.visit_expr_mut(expr),
        }
    }

    /// A reference to a term variable that is not resolved, if `expr` is one that needs to be.
    fn unresolved(&mut self, expr: &Expr) -> Option<TokenStream> {
        let id = self.reader().term(expr)?;
        if matches!(self.site.holdings[id.0], Some(Holding::Captured)) {
            return None;
        }
        self.note(id, Access::Read);
        Some(standing_for(expr.span(), self.site.reference(id)))
    }

    /// A method of `Term` that has a cheaper way than resolving the whole term.
    fn without_resolving(&mut self, method: &Ident, term: &Expr) -> Option<Expr> {
        let logic = logic();
        let code = if method == "is_ground" {
            let term = self.unresolved(term)?;
            quote!(#logic.is_ground(#term))
        } else {
            let term = SHALLOW
                .iter()
                .any(|name| method == name)
                .then(|| self.unresolved(term))??;
            quote!(#logic.walk(#term).#method())
        };
        Some(generated(code))
    }

    fn method_call(&mut self, call: &mut syn::ExprMethodCall, is_statement: bool) -> Option<Expr> {
        let Some((id, variable)) = self.root(&call.receiver) else {
            visit_mut::visit_expr_method_call_mut(self, call);
            return None;
        };
        let whole = self.variable(unbracketed(&call.receiver)).is_some();
        if whole
            && call.args.is_empty()
            && let Some(cheap) = self.without_resolving(&call.method, &call.receiver)
        {
            return Some(cheap);
        }
        let (can_change, is_last) = (self.can_change(id), self.is_last_use(id));
        let is_unsized = matches!(unbracketed(&call.receiver), Expr::Index(it) if matches!(*it.index, Expr::Range(_)));
        let is_own =
            whole && variable.kind == Kind::Term && DEEP.iter().any(|name| call.method == name);
        let is_plain = is_own
            || is_unsized
            || variable.kind == Kind::Context
            || variable.is_mut
            || (whole && (variable.is_scalar || (is_last && can_change)));
        self.place(&mut call.receiver, Access::Change);
        call.args
            .iter_mut()
            .for_each(|arg| self.visit_expr_mut(arg));
        let change = match (can_change, is_statement) {
            (true, _) => Change::Lasts,
            (false, false) => Change::Warned,
            (false, true) => Change::Refused,
        };
        (!is_plain).then(|| generated(receivers::call(call, change)))
    }

    fn function_call(&mut self, call: &mut syn::ExprCall) -> Option<Expr> {
        let name = name_of(&call.func)
            .filter(|name| self.reader().named(name).is_none())
            .cloned();
        let has_term = call
            .args
            .iter()
            .any(|arg| self.reader().term(arg).is_some());
        let is_test = |name: &&Ident| {
            TERM_TESTS
                .iter()
                .any(|(test, arity)| *name == test && call.args.len() == *arity)
        };
        let is_search =
            |name: &&Ident| (*name == "members" || *name == "select") && call.args.len() == 1;
        let (test, search) = (
            name.as_ref().filter(is_test),
            name.as_ref().filter(is_search),
        );
        if has_term && let Some(name) = test.or(search) {
            if call.args.len() == 1
                && let Some(cheap) = self.without_resolving(name, &call.args[0])
            {
                return Some(cheap);
            }
            call.args
                .iter_mut()
                .for_each(|arg| self.place(arg, Access::Read));
            let args = call
                .args
                .iter()
                .map(|arg| quote_spanned!(arg.span()=> __rt::term_ref(&(#arg))));
            let owner = test.map(|_| quote!(Term::));
            return Some(generated(quote!(__rt::#owner #name(#(#args),*))));
        }
        let is_function = matches!(&*call.func, Expr::Path(it) if it.path.segments.last().is_some_and(|last| is_variable_name(&last.ident)));
        let is_of_head = call.args.iter().any(|arg| {
            self.variable(arg)
                .is_some_and(|(_, one)| one.kind == Kind::Value)
        });
        match test.filter(|_| !is_of_head) {
            Some(name) => {
                *call.func = generated(
                    quote!(({ use __rt::tests_on_terms::#name; { use self::*; #name } })),
                );
            }
            None => self.place(&mut call.func, Access::Change),
        }
        for arg in &mut call.args {
            let is_lent = |(id, one): (VarId, &Variable)| {
                one.is_lent && matches!(self.site.holdings[id.0], Some(Holding::Owned))
            };
            let (may_be_relent, span) = (
                is_function && self.variable(arg).is_some_and(is_lent),
                arg.span(),
            );
            self.visit_expr_mut(arg);
            if may_be_relent {
                *arg = generated(quote_spanned!(span=> __rt::Relent(__rt::Some(#arg)).pass(0)));
            }
        }
        None
    }

    /// `<` and the like compare a term as an integer, not by the order of terms, so that a guard
    /// waits for its variables.
    fn comparison(&mut self, test: &mut syn::ExprBinary, outcomes: Outcomes) -> Option<Expr> {
        let reader = self.reader();
        let is_free = |side: &Expr| {
            reader
                .term(side)
                .is_some_and(|id| !matches!(self.site.holdings[id.0], Some(Holding::Captured)))
        };
        if !outcomes.is_order() && is_free(&test.left) && is_free(&test.right) {
            let (a, b, logic) = (
                self.unresolved(&test.left),
                self.unresolved(&test.right),
                logic(),
            );
            let not = (outcomes != Outcomes::EQUAL).then(|| quote!(!));
            return Some(generated(quote!((#not #logic.identical(#a, #b)))));
        }
        let is_scalar = |side: &Expr| reader.is_scalar(side);
        if outcomes.is_order()
            && (reader.term(&test.right).is_some() || is_scalar(&test.left))
            && !is_scalar(&test.right)
        {
            std::mem::swap(&mut test.left, &mut test.right);
            test.op = match test.op {
                BinOp::Lt(op) => BinOp::Gt(Token![>](op.span)),
                BinOp::Gt(op) => BinOp::Lt(Token![<](op.span)),
                BinOp::Le(op) => BinOp::Ge(Token![>=](op.spans)),
                other => BinOp::Le(Token![<=](other.span())),
            };
        }
        let (may_be_term, span) = (
            outcomes.is_order() && !is_scalar(&test.left),
            test.left.span(),
        );
        for side in [&mut *test.left, &mut *test.right] {
            let root = may_be_term.then(|| self.unresolved(side)).flatten();
            match (root, logic()) {
                (Some(term), logic) => {
                    *side = generated(standing_for(side.span(), quote!((*#logic.walk(#term)))));
                }
                _ => self.place(side, Access::Read),
            }
        }
        if may_be_term {
            let left = &test.left;
            *test.left = generated(quote_spanned!(span=> (*__rt::Compared(&(#left)).ordered())));
        }
        None
    }

    fn closure(&mut self, closure: &mut syn::ExprClosure) -> Option<Expr> {
        let (site, was) = (self.site.clone(), (self.is_repeated, self.is_deferred));
        closure.inputs.iter().for_each(|input| self.hide(input));
        // A `move` closure takes copies, so that it borrows nothing of the solver's.
        let moved = closure
            .capture
            .map(|_| self.mentioned(&closure.body))
            .unwrap_or_default();
        let mut copies = Vec::new();
        for id in moved {
            let (variable, value) = (&site.variables[id.0], self.take(id, closure.span()));
            let (local, is_plain) = (
                &variable.local,
                matches!(variable.kind, Kind::Value | Kind::Local),
            );
            copies.push(quote!(let mut #local = #value;));
            self.site.holdings[id.0] = Some(if is_plain {
                Holding::Owned
            } else {
                Holding::Captured
            });
        }
        let outside = self.found.len();
        (self.is_repeated, self.is_deferred) = (true, true);
        self.visit_expr_mut(&mut closure.body);
        if closure.capture.is_some() {
            self.found.truncate(outside);
        }
        (self.site, self.is_repeated, self.is_deferred) = (site, was.0, was.1);
        (!copies.is_empty()).then(|| parse_quote!({ #(#copies)* #closure }))
    }

    fn mentioned(&self, code: &impl ToTokens) -> VarSet {
        mentioned_names(code)
            .iter()
            .filter_map(|name| self.reader().named(name))
            .collect()
    }

    /// In a macro that is not known, each name must be a real variable.
    fn macro_call(&mut self, call: &mut syn::Macro) -> Option<Expr> {
        if let Some(mut expr) = macros::as_match(call) {
            self.visit_expr_mut(&mut expr);
            return Some(expr);
        }
        let path = &call.path;
        let texts = call
            .tokens
            .clone()
            .into_iter()
            .filter(|token| matches!(token, proc_macro2::TokenTree::Literal(_)));
        let is_interpolated = !self.mentioned(&quote!(#path!(#(#texts)*))).is_empty();
        if !is_interpolated && macros::change_items(call, |item| self.visit_expr_mut(item)) {
            return None;
        }
        let (tokens, mut copies) = (&call.tokens, Vec::new());
        for id in self.mentioned(&quote!(!(#tokens))) {
            let Variable {
                name,
                local,
                is_mut,
                ..
            } = &self.site.variables[id.0];
            if *is_mut && name == local {
                self.note(id, Access::Change);
            } else {
                let value = self.take(id, name.span());
                copies.push(quote!(let #name = #value;));
            }
        }
        (!copies.is_empty())
            .then(|| generated(quote!(({ #(#copies)* let __value = #call; __value }))))
    }

    /// What takes the place of `expr`, unless that has been translated where it stands.
    fn translate(&mut self, expr: &mut Expr) -> Option<Expr> {
        let span = expr.span();
        if let Some((id, _)) = self.variable(expr) {
            return Some(generated(self.take(id, span)));
        }
        if !matches!(expr, Expr::Paren(_) | Expr::Group(_))
            && let Some((id, variable)) = self.root(expr)
        {
            // A slice has no size, and cannot be copied out.
            let is_slice = matches!(expr, Expr::Index(it) if matches!(*it.index, Expr::Range(_)));
            let is_left_to_rust = is_slice
                || (variable.is_mut
                    && self.site.dying.contains(&id)
                    && !matches!(expr, Expr::Index(_)));
            self.place(expr, Access::Read);
            return (!is_left_to_rust)
                .then(|| generated(quote_spanned!(span=> __rt::Value(__rt::copy(&#expr)).0)));
        }
        let is_update = is_update(expr);
        match expr {
            Expr::Reference(it) => self.place(
                &mut it.expr,
                if it.mutability.is_some() {
                    Access::Change
                } else {
                    Access::Read
                },
            ),
            Expr::Assign(syn::ExprAssign { left, right, .. }) => self.assignment(left, right),
            Expr::Binary(it) if is_update => self.assignment(&mut it.left, &mut it.right),
            Expr::Binary(it) if Outcomes::of(it.op).is_some() => {
                return self.comparison(it, Outcomes::of(it.op)?);
            }
            Expr::MethodCall(call) => return self.method_call(call, false),
            Expr::Call(call) => return self.function_call(call),
            Expr::Closure(closure) => return self.closure(closure),
            Expr::Macro(it) => return self.macro_call(&mut it.mac),
            Expr::Group(_) => {
                visit_mut::visit_expr_mut(self, expr);
                return Some(generated(quote_spanned!(span=> (#expr))));
            }
            _ => self.control_flow(expr),
        }
        None
    }

    fn assignment(&mut self, left: &mut Expr, right: &mut Expr) {
        self.visit_expr_mut(right);
        match left {
            Expr::Tuple(it) => it
                .elems
                .iter_mut()
                .for_each(|part| self.place(part, Access::Change)),
            _ => self.place(left, Access::Change),
        }
    }

    fn control_flow(&mut self, expr: &mut Expr) {
        let was_repeated = self.is_repeated;
        match expr {
            Expr::Let(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.hide(&it.pat);
            }
            Expr::If(it) => {
                let scope = self.scope.clone();
                self.visit_expr_mut(&mut it.cond);
                self.visit_block_mut(&mut it.then_branch);
                self.scope = scope;
                it.else_branch
                    .iter_mut()
                    .for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
            }
            Expr::Match(it) => {
                let has_text = |arm: &syn::Arm| matches!(&arm.pat, Pat::Lit(it) if matches!(it.lit, syn::Lit::Str(_)));
                // A `String` is matched as a `str`, as it may be a `&str` that was made owned.
                if it.arms.iter().any(has_text)
                    && self.variable(&it.expr).is_some_and(|(_, one)| one.is_lent)
                {
                    self.place(&mut it.expr, Access::Read);
                    let text = &it.expr;
                    *it.expr = generated(quote_spanned!(text.span()=> &#text[..]));
                } else {
                    self.visit_expr_mut(&mut it.expr);
                }
                it.arms.iter_mut().for_each(|arm| self.visit_arm_mut(arm));
            }
            Expr::ForLoop(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.hide(&it.pat);
                self.is_repeated = true;
                self.visit_block_mut(&mut it.body);
            }
            _ => {
                self.is_repeated |= matches!(expr, Expr::While(_) | Expr::Loop(_));
                visit_mut::visit_expr_mut(self, expr);
            }
        }
        self.is_repeated = was_repeated;
    }
}

impl VisitMut for Walk<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let binds = matches!(expr, Expr::Closure(_) | Expr::ForLoop(_) | Expr::While(_));
        let scope = binds.then(|| self.scope.clone());
        if let Some(translated) = self.translate(expr) {
            *expr = translated;
        }
        self.scope = scope.unwrap_or_else(|| std::mem::take(&mut self.scope));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let scope = self.scope.clone();
        for statement in &mut block.stmts {
            match statement {
                Stmt::Local(local) => {
                    local
                        .init
                        .iter_mut()
                        .for_each(|init| self.visit_local_init_mut(init));
                    self.hide(&local.pat);
                }
                Stmt::Expr(Expr::MethodCall(call), end) => {
                    if let Some(translated) = self.method_call(call, true) {
                        *statement = Stmt::Expr(translated, *end);
                    }
                }
                Stmt::Expr(expr, _) => self.visit_expr_mut(expr),
                Stmt::Macro(it) => {
                    if let Some(translated) = self.macro_call(&mut it.mac) {
                        *statement = Stmt::Expr(translated, it.semi_token);
                    }
                }
                // An item sees no variables.
                Stmt::Item(_) => {}
            }
        }
        self.scope = scope;
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        let scope = self.scope.clone();
        self.hide(&arm.pat);
        visit_mut::visit_arm_mut(self, arm);
        self.scope = scope;
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token = Some(syn::token::Colon::default());
        self.visit_expr_mut(&mut field.expr);
    }
}
