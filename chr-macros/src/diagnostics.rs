//! Errors and warnings. Every stage adds to one list and goes on, so a user sees them all at once.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

#[derive(Default)]
pub struct Diagnostics {
    errors: Vec<syn::Error>,
    warnings: Vec<(Span, String)>,
}

impl Diagnostics {
    pub fn error(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.errors.push(syn::Error::new_spanned(tokens, message));
    }

    pub fn warn(&mut self, span: Span, message: impl Display) {
        self.warnings.push((span, message.to_string()));
    }

    /// Keeps the error, if there is one.
    pub fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.errors.push(error)).ok()
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }
}

impl ToTokens for Diagnostics {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.errors.iter().map(syn::Error::to_compile_error));
        // After an error, what is left of a block would draw warnings that its text does not deserve.
        for (span, message) in self.warnings.iter().filter(|_| self.errors.is_empty()) {
            // A stable macro cannot warn, but it can use something deprecated.
            let usage = quote_spanned!(*span=> chr_warning);
            tokens.extend(quote! {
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
