//! The walk over an expression that finds each use of a rule's variable, and puts code in its place.
//!
//! Rust sees each variable by value, and each term as it is bound now. A use that takes the value
//! gets a clone unless it is the last. Any other use is of the variable itself.

mod calls;
mod scopes;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, UnOp};

use super::forms::{Outcomes, Reader, is_slicing, is_update, name_of, unbracketed};
use super::{Access, Code, Site, Use, bound_names};
use crate::ir::{Kind, VarId, Variable};

pub(super) fn uses(expr: &Expr, scope: &[VarId], variables: &[Variable]) -> Vec<Use> {
    if scope.is_empty() {
        return Vec::new();
    }
    let mut walk = Walk::new(Site::new(variables, None), scope, &[]);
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
            let is_left_to_rust = is_slicing(expr)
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
}
