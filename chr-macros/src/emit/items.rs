//! The items of `for` and `choose`. A rule sees them by value, as it does its other variables.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Pat};

use super::numbered;
use super::rule::RuleEmitter;
use crate::ir::{Binding, Kind};

impl RuleEmitter<'_> {
    /// The items of a `for` or `choose`, by value.
    pub fn items(&self, binding: &Binding) -> TokenStream {
        let (items, span) = (self.code(&binding.value), binding.value.expr.span());
        let items = quote_spanned!(span=> ::core::iter::IntoIterator::into_iter(#items));
        if binding.is_lent {
            let item = owned_item(&binding.pattern.pat);
            quote!(::core::iter::Iterator::map(#items, |__item| #item))
        } else {
            items
        }
    }

    /// The same as an iterator that borrows nothing, so that it can wait on the heap. One that
    /// starts from a range or from `std::iter` may be endless, and stays lazy; others are collected.
    pub fn owned_items(&self, binding: &Binding) -> TokenStream {
        let mut expr = binding.value.expr.clone();
        let uses_context = binding
            .value
            .mentions
            .iter()
            .any(|id| self.kind(*id) == Kind::Context);
        let items = if (uses_context && !matches!(expr, Expr::Range(_))) || !make_lazy(&mut expr) {
            let items = self.items(binding);
            quote_spanned!(binding.value.expr.span()=> __rt::collected(#items))
        } else {
            let items = self.rewrite(&binding.value, expr);
            quote!(::core::iter::IntoIterator::into_iter(#items))
        };
        quote!({ let __items = #items; __items })
    }
}

/// Whether `expr` is a chain from a range or from `std::iter`. If so, its closures become `move`.
fn make_lazy(expr: &mut Expr) -> bool {
    let (is_lazy, args) = match expr {
        Expr::Range(_) => return true,
        Expr::Paren(inner) => return make_lazy(&mut inner.expr),
        Expr::MethodCall(call) => (make_lazy(&mut call.receiver), &mut call.args),
        Expr::Call(call) => {
            let is_source = |name: &Ident| {
                ["successors", "repeat", "repeat_with", "from_fn"]
                    .iter()
                    .any(|source| name == source)
            };
            (mentions_segment(&call.func, is_source), &mut call.args)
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

fn mentions_segment(function: &Expr, wanted: impl Fn(&Ident) -> bool) -> bool {
    matches!(function, Expr::Path(path) if path.path.segments.last().is_some_and(|last| wanted(&last.ident)))
}

/// `__item` with what it borrows cloned.
fn owned_item(pattern: &Pat) -> TokenStream {
    match pattern {
        Pat::Tuple(tuple) if !tuple.elems.iter().any(|part| matches!(part, Pat::Rest(_))) => {
            let names: Vec<_> = (0..tuple.elems.len())
                .map(|at| numbered("field", at))
                .collect();
            let parts = tuple.elems.iter().map(owned_item);
            quote!({ let (#(#names,)*) = __item; (#({ let __item = #names; #parts },)*) })
        }
        _ => quote!(__rt::Owned(__item).detached()),
    }
}
