//! The user's Rust expressions.
//!
//! They see each variable by value, and each term as it is bound now. That would mean a clone
//! per use, so a use that only borrows (`&s`, `a == b`, `s.len()`, `v[i]`) reads it in place.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Token, UnOp};

use super::rule::{RuleEmitter, logic};
use super::{located, standing_for};
use crate::check::changes::{self, only_borrows};
use crate::check::mentioned_names;
use crate::ir::{Code, Kind, VarId};
use crate::plan::{TERM_TESTS, is_comparison};

/// Finds the names that need a real variable. Their uses cannot be told by looking, as they may be
/// shadowed or hidden in a macro, or they seem to be changed, which rustc must get to refuse.
#[derive(Default)]
struct Obscured {
    names: Vec<Ident>,
    /// Whether a use may be evaluated more than once.
    repeats: bool,
}

impl Visit<'_> for Obscured {
    fn visit_pat_ident(&mut self, binding: &syn::PatIdent) {
        self.names.push(binding.ident.clone());
        visit::visit_pat_ident(self, binding);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.names.extend(mentioned_names(call));
    }

    fn visit_expr(&mut self, expr: &Expr) {
        self.repeats |= matches!(
            expr,
            Expr::Closure(_) | Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_)
        );
        if matches!(expr, Expr::Closure(closure) if closure.capture.is_some()) {
            self.names.extend(mentioned_names(expr));
        }
        self.names.extend(changes::changed_by(expr).cloned());
        visit::visit_expr(self, expr);
    }

    fn visit_stmt(&mut self, statement: &syn::Stmt) {
        self.names
            .extend(changes::changed_by_statement(statement).cloned());
        visit::visit_stmt(self, statement);
    }
}

struct Rewriter<'a, 'b> {
    rule: &'a RuleEmitter<'b>,
    code: &'a Code,
    obscured: &'a Obscured,
}

impl RuleEmitter<'_> {
    pub fn code(&self, code: &Code) -> TokenStream {
        self.rewrite(code, code.expr.clone())
    }

    /// A whole Rust argument. A `let` variable there is stored as it is, which leaves its type
    /// free to be inferred from the declaration.
    pub fn argument(&self, code: &Code) -> TokenStream {
        match (&code.expr, code.variable(&code.expr, self.rule)) {
            (Expr::Path(path), Some(id)) if self.kind(id) == Kind::Local => {
                let value = self.value(id);
                standing_for(path.span(), quote!(__rt::Owned(#value).0))
            }
            _ => self.code(code),
        }
    }

    pub(super) fn rewrite(&self, code: &Code, mut expr: Expr) -> TokenStream {
        let mut obscured = Obscured::default();
        obscured.visit_expr(&expr);
        let mut rewriter = Rewriter {
            rule: self,
            code,
            obscured: &obscured,
        };
        match code.variable(&expr, self.rule) {
            Some(id) if self.kind(id) == Kind::Mutable && matches!(expr, Expr::Path(_)) => {
                return self.value(id);
            }
            _ => rewriter.visit_expr_mut(&mut expr),
        }
        // Those get a real variable of their own name.
        let own: crate::ir::VarSet = code
            .mentions
            .iter()
            .copied()
            .filter(|id| self.kind(*id) != Kind::Mutable && rewriter.is_obscured(*id))
            .collect();
        let prelude = own.iter().map(|id| {
            let name = &self.rule.variable(*id).name;
            let value = self.current_value(*id, name.span(), false);
            quote!(let #name = #value;)
        });
        if own.is_empty() {
            expr.into_token_stream()
        } else {
            quote!({ #(#prelude)* let __value = #expr; __value })
        }
    }

    /// The variable as a place expression, resolved if it is a term.
    fn current_place(&self, id: VarId, span: Span) -> TokenStream {
        let (reference, logic) = (self.reference(id), logic());
        let place = match (self.kind(id), &self.emitter.program.context) {
            (Kind::Term, _) => quote!((*#logic.resolve(#reference))),
            (Kind::Local, _) => quote!((*__rt::Local(#reference).current(&#logic))),
            (Kind::Context, Some((_, ty))) => {
                return quote_spanned!(located(span)=> (*::core::borrow::Borrow::<#ty>::borrow(&__machine.context)));
            }
            _ => quote!((*#reference)),
        };
        standing_for(span, place)
    }

    fn current_value(&self, id: VarId, span: Span, may_move: bool) -> TokenStream {
        let (place, value, logic) = (self.current_place(id, span), self.value(id), logic());
        // Behind `Owned`, a wrong type is reported of the value and not of the argument of `copy`.
        let value = match self.kind(id) {
            Kind::Context => return quote_spanned!(span=> (&#place)),
            Kind::Value if may_move => quote!(__rt::Owned(#value).0),
            Kind::Local if may_move => quote!(__rt::Owned(#value).updated(&#logic)),
            _ => quote!(__rt::Owned(__rt::copy(&#place)).0),
        };
        standing_for(span, value)
    }
}

impl Rewriter<'_, '_> {
    fn is_obscured(&self, id: VarId) -> bool {
        self.obscured
            .names
            .contains(&self.rule.rule.variable(id).name)
    }

    /// The variable that `expr` names, if its uses are rewritten.
    fn variable(&self, expr: &Expr) -> Option<VarId> {
        let Expr::Path(path) = expr else { return None };
        self.named(path.path.get_ident()?)
    }

    fn named(&self, name: &Ident) -> Option<VarId> {
        self.code
            .named(name, self.rule.rule)
            .filter(|id| self.rule.kind(*id) != Kind::Mutable && !self.is_obscured(*id))
    }

    /// The variable that `expr` is a part of, if its uses are rewritten.
    fn root(&self, expr: &Expr) -> Option<VarId> {
        self.named(changes::root(expr)?)
    }

    /// Rewrites an expression that is only borrowed.
    fn borrowed(&mut self, expr: &mut Expr) {
        match (self.variable(expr), &mut *expr) {
            (Some(id), _) => {
                *expr = Expr::Verbatim(self.rule.current_place(id, expr.span()));
            }
            (_, Expr::Field(field)) => self.borrowed(&mut field.base),
            (_, Expr::Paren(inner)) => self.borrowed(&mut inner.expr),
            (_, Expr::Unary(deref)) if matches!(deref.op, UnOp::Deref(_)) => {
                // The context is a reference to the user, and its place is already behind that.
                let is_context = self
                    .variable(&deref.expr)
                    .is_some_and(|id| self.rule.kind(id) == Kind::Context);
                self.borrowed(&mut deref.expr);
                if is_context {
                    *expr = (*deref.expr).clone();
                }
            }
            (_, Expr::Index(index)) => {
                self.borrowed(&mut index.expr);
                self.visit_expr_mut(&mut index.index);
            }
            _ => self.visit_expr_mut(expr),
        }
    }

    /// A built-in function on terms. One that is given a Rust argument is the user's own.
    fn builtin(&mut self, call: &mut syn::ExprCall) -> Option<TokenStream> {
        let Expr::Path(function) = &*call.func else {
            return None;
        };
        let name = function
            .path
            .get_ident()
            .filter(|name| self.code.named(name, self.rule.rule).is_none())?
            .clone();
        let kinds: Vec<_> = call
            .args
            .iter()
            .map(|arg| {
                self.code
                    .variable(arg, self.rule.rule)
                    .map(|id| self.rule.kind(id))
            })
            .collect();
        let is_test = TERM_TESTS
            .iter()
            .any(|(test, arity)| name == test && kinds.len() == *arity)
            && !kinds.contains(&Some(Kind::Value));
        let is_search = (name == "members" || name == "select") && kinds == [Some(Kind::Term)];
        if !is_test && !is_search {
            return None;
        }
        if let Some(id) = self
            .variable(&call.args[0])
            .filter(|id| name == "is_var" && self.rule.kind(*id) == Kind::Term)
        {
            let (term, logic) = (self.rule.reference(id), logic());
            return Some(quote!(#logic.walk(#term).is_var()));
        }
        call.args.iter_mut().for_each(|arg| self.borrowed(arg));
        let args = call
            .args
            .iter()
            .map(|arg| quote_spanned!(arg.span()=> __rt::term_ref(&(#arg))));
        Some(if is_test {
            quote!(__rt::Term::#name(#(#args),*))
        } else {
            quote!(__rt::#name(#(#args),*))
        })
    }

    /// `<` and the like compare a term as an integer, not by the order of terms, so that a guard
    /// waits for its variables.
    fn comparison(&mut self, test: &mut syn::ExprBinary) {
        let kind = |side: &Expr| self.variable(side).map(|id| self.rule.kind(id));
        let mirrored = match test.op {
            BinOp::Lt(op) => Some(BinOp::Gt(Token![>](op.span))),
            BinOp::Gt(op) => Some(BinOp::Lt(Token![<](op.span))),
            BinOp::Le(op) => Some(BinOp::Ge(Token![>=](op.spans))),
            BinOp::Ge(op) => Some(BinOp::Le(Token![<=](op.spans))),
            _ => None,
        };
        if let Some(mirrored) = mirrored.filter(|_| kind(&test.right) == Some(Kind::Term)) {
            std::mem::swap(&mut test.left, &mut test.right);
            test.op = mirrored;
        }
        let may_be_term = matches!(kind(&test.left), Some(Kind::Term | Kind::Local));
        self.borrowed(&mut test.left);
        self.borrowed(&mut test.right);
        if mirrored.is_some() && may_be_term {
            let left = &test.left;
            let ordered = quote!((*__rt::Local(&#left).ordered()));
            *test.left = Expr::Verbatim(standing_for(left.span(), ordered));
        }
    }

    /// `a == b` or `a != b` on two term variables, which needs neither resolved.
    fn identity_test(&self, test: &syn::ExprBinary) -> Option<TokenStream> {
        let term = |side: &Expr| {
            self.variable(side)
                .filter(|id| self.rule.kind(*id) == Kind::Term)
                .map(|id| self.rule.reference(id))
        };
        let (a, b, logic) = (term(&test.left)?, term(&test.right)?, logic());
        match test.op {
            BinOp::Eq(_) => Some(quote!(#logic.identical(#a, #b))),
            BinOp::Ne(_) => Some(quote!((!#logic.identical(#a, #b)))),
            _ => None,
        }
    }
}

impl VisitMut for Rewriter<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let span = expr.span();
        if let Some(id) = self.variable(expr) {
            *expr = Expr::Verbatim(self.rule.current_value(id, span, !self.obscured.repeats));
            return;
        }
        // A slice has no size, and cannot be copied out.
        let is_slice = matches!(expr, Expr::Index(index) if matches!(*index.index, Expr::Range(_)));
        if self.root(expr).is_some() {
            self.borrowed(expr);
            *expr = Expr::Verbatim(if is_slice {
                expr.to_token_stream()
            } else {
                quote_spanned!(span=> __rt::Owned(__rt::copy(&#expr)).0)
            });
            return;
        }
        match expr {
            Expr::Reference(reference) if reference.mutability.is_none() => {
                self.borrowed(&mut reference.expr);
            }
            Expr::Binary(test) if is_comparison(test.op) => {
                if let Some(identity) = self.identity_test(test) {
                    *expr = Expr::Verbatim(identity);
                } else {
                    self.comparison(test);
                }
            }
            Expr::MethodCall(call)
                if only_borrows(&call.method)
                    || self
                        .root(&call.receiver)
                        .is_some_and(|id| self.rule.kind(id) == Kind::Context) =>
            {
                self.borrowed(&mut call.receiver);
                call.args
                    .iter_mut()
                    .for_each(|arg| self.visit_expr_mut(arg));
            }
            // rustc forgets the invisible brackets around a `macro_rules!` fragment that we pass on.
            Expr::Group(group) => {
                self.visit_expr_mut(&mut group.expr);
                *expr = Expr::Verbatim(quote_spanned!(span=> (#group)));
            }
            Expr::Call(call) => match self.builtin(call) {
                Some(builtin) => *expr = Expr::Verbatim(builtin),
                None => visit_mut::visit_expr_mut(self, expr),
            },
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token = Some(syn::token::Colon::default());
        self.visit_expr_mut(&mut field.expr);
    }

    /// An item inside a block sees no variables.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
