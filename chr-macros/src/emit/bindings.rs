//! The values of `let`, and the items of `for` and `choose`. A rule sees them by value.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Pat, Type};

use super::rule::RuleEmitter;
use crate::ir::{Binding, RustPattern};
use crate::rust::{Form, renamed, standing_for};

pub fn typed(value: &TokenStream, ty: Option<&Type>) -> TokenStream {
    ty.map_or_else(
        || quote!((#value)),
        |ty| quote!(::core::convert::identity::<#ty>(#value)),
    )
}

/// How long the iterator of a `for` or a `choose` must last.
#[derive(Clone, Copy, PartialEq)]
pub enum Lasting {
    /// It may borrow from the solver.
    Briefly,
    /// While the solver changes.
    Apart,
    /// On the heap, where a choice may also clone it.
    Cloneable,
}

impl RuleEmitter<'_> {
    /// The user's pattern, with our locals for its names.
    pub fn local_pattern(&self, pattern: &RustPattern) -> Pat {
        renamed(&pattern.pat, |name| {
            let (_, id) = pattern.names.iter().find(|(own, _)| own == name)?;
            Some(self.local(*id).clone())
        })
    }

    /// `Some` of the values of the pattern's names if `value` matches. They borrow nothing.
    pub fn matched_values(&self, pattern: &RustPattern, value: &TokenStream) -> TokenStream {
        let (pat, values) = (
            self.local_pattern(pattern),
            pattern
                .variables()
                .map(|id| self.detached(id, self.local(id))),
        );
        quote!(match #value { #pat => __rt::Some((#(#values,)*)), _ => __rt::None })
    }

    /// A pattern for those values.
    pub fn owners(&mut self, pattern: &RustPattern) -> TokenStream {
        let owners = pattern.variables().map(|id| self.own(id));
        quote!((#(#owners,)*))
    }

    /// An iterator over [`Self::matched_values`] for each item. One that lasts is collected, unless
    /// it borrows nothing and so may as well be endless.
    pub fn items(&mut self, binding: &Binding, lasting: Lasting) -> TokenStream {
        let (code, span) = (&binding.value, binding.value.span());
        let site = self.reach(code.variables());
        let is_free = binding
            .pattern
            .variables()
            .all(|id| !site.variables[id.0].is_from_context);
        let lazy = code
            .translate_lazily(site)
            .filter(|_| lasting != Lasting::Briefly && is_free);
        let is_lazy = lazy.is_some() || matches!(code.form, Form::Members { .. });
        let items = lazy.unwrap_or_else(|| code.translate(site));
        let items = quote_spanned!(span=> ::core::iter::IntoIterator::into_iter(#items));
        let matched = self.matched_values(&binding.pattern, &quote!(__item));
        let items = quote!(::core::iter::Iterator::map(#items, |__item| #matched));
        match lasting {
            Lasting::Briefly => items,
            Lasting::Apart if is_lazy => quote!({ let __items = #items; __items }),
            Lasting::Cloneable if is_lazy => {
                quote!({ let __items = __rt::Lazy(#items).cloneable(); __items })
            }
            _ => {
                let collect = standing_for(span, quote!(the_solver.core.meter.collect));
                let rule = quote!(__rule);
                let collected = quote_spanned!(span=> #collect(#rule, #items));
                quote!({ let __items = #collected?; __items })
            }
        }
    }
}
