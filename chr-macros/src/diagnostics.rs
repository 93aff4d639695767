//! Errors and warnings. Every stage adds to one list and goes on, so a user sees them all at once.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Attribute;

#[derive(Default)]
pub struct Diagnostics {
    errors: Vec<syn::Error>,
    warnings: Vec<(Span, String, Vec<Attribute>)>,
    /// The `#[allow(..)]` of the item being checked.
    lint_levels: Vec<Attribute>,
}

impl Diagnostics {
    pub fn error(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.errors.push(syn::Error::new_spanned(tokens, message));
    }

    pub fn error_at(&mut self, span: Span, message: impl Display) {
        self.errors.push(syn::Error::new(span, message));
    }

    pub fn warn(&mut self, span: Span, message: impl Display) {
        self.warnings
            .push((span, message.to_string(), self.lint_levels.clone()));
    }

    /// Lets the `#[allow(..)]` among `attributes` apply to the warnings that follow.
    pub fn set_lint_levels(&mut self, attributes: &[Attribute]) {
        self.lint_levels = attributes
            .iter()
            .filter(|one| one.path().is_ident("allow"))
            .cloned()
            .collect();
    }

    /// Keeps the error, if there is one.
    pub fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    /// For a block of which nothing is emitted, so that rustc does not miss its names too.
    pub fn into_bare_errors(self) -> TokenStream {
        self.errors
            .iter()
            .map(syn::Error::to_compile_error)
            .collect()
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }
}

impl ToTokens for Diagnostics {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let mut errors: Vec<_> = self.errors.iter().collect();
        errors.sort_by_cached_key(|error| position(error.span()));
        if !errors.is_empty() {
            // rustc keeps quiet about unknown names in a module that has a `compile_error!`.
            let errors = errors.into_iter().map(syn::Error::to_compile_error);
            tokens.extend(quote!(const _: () = { mod errors { #(#errors)* } };));
        }
        // After an error, what is left of a block would draw warnings that its text does not deserve.
        for (span, message, levels) in self.warnings.iter().filter(|_| self.errors.is_empty()) {
            // A stable macro cannot warn, but it can use something deprecated.
            let usage = quote_spanned!(*span=> chr_warning);
            tokens.extend(quote! {
                #(#levels)*
                const _: () = {
                    #[deprecated(note = #message)]
                    #[allow(non_upper_case_globals)]
                    const chr_warning: () = ();
                    #usage
                };
            });
        }
    }
}

/// Line and column, which only the compiler knows.
fn position(span: Span) -> Option<(usize, usize)> {
    proc_macro::is_available().then(|| (span.unwrap().line(), span.unwrap().column()))
}

/// "; did you mean `x`?" for the candidate nearest to `name`, or nothing if none is near.
pub fn did_you_mean(name: &str, candidates: impl IntoIterator<Item = String>) -> String {
    let scored = candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(name, &candidate), candidate));
    let nearest = scored
        .filter(|(distance, _)| *distance <= name.len().div_ceil(3) && *distance < name.len())
        .min();
    nearest
        .map(|(_, candidate)| format!("; did you mean `{candidate}`?"))
        .unwrap_or_default()
}

/// "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
