//! The two sides of `include`: a program's macro calls the compiler again with its interface.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Path, PathArguments, Visibility};

use super::Emitter;
use crate::interface;

/// Emits `path::to::Program! { [runtime] [interfaces so far] block }`.
pub fn fetch_interface(
    program: &Path,
    runtime: &TokenStream,
    fetched: &TokenStream,
    source: &TokenStream,
) -> TokenStream {
    let mut program = program.clone();
    program
        .segments
        .iter_mut()
        .for_each(|segment| segment.arguments = PathArguments::None);
    quote!(#program! { [#runtime] [#fetched] #source })
}

impl Emitter<'_> {
    /// A macro with the program's name, so that whatever imports the type imports it too.
    pub(super) fn export(&self) -> TokenStream {
        let (name, visibility) = (&self.program.name, &self.program.visibility);
        let unique = format_ident!("__chr_{:016x}", self.program.id.number);
        let interface = interface::encode(
            &self
                .whole
                .parts
                .iter()
                .map(|linked| linked.part.clone())
                .collect(),
        );
        let export = matches!(visibility, Visibility::Public(_)).then(|| quote!(#[macro_export]));
        quote! {
            #[doc(hidden)]
            #[allow(unused_macros, non_local_definitions)]
            #export
            macro_rules! #unique {
                ([$($runtime:tt)*] [$($fetched:tt)*] $($block:tt)*) => {
                    $($runtime)*::__private::compile! { [$($runtime)*] [$($fetched)* #interface] $($block)* }
                };
            }
            #[doc(hidden)]
            #[allow(unused_imports, unreachable_pub)]
            #visibility use #unique as #name;
        }
    }
}
