//! A block's own share: the structs for its arguments, its index keys and its occurrences.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Emitter, located, number, numbered};

impl Emitter<'_> {
    pub(super) fn part(&self) -> TokenStream {
        let own = self.own_type();
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let distinct = (0..self.program.declarations.len())
            .filter(|position| self.first_with_same_types(*position) == *position);
        let structs = distinct.map(|position| self.args_struct(position));
        let keys = self
            .indexes
            .list
            .iter()
            .enumerate()
            .map(|(position, (constraint, lookup))| {
                self.key_function(position, *constraint, lookup)
            });
        let occurrences =
            (0..self.plan.occurrences.len()).map(|position| self.occurrence(position));
        quote! {
            #(#structs)*
            #[doc(hidden)]
            impl #parameters #own #clause {
                #(#keys)*
                #(#occurrences)*
            }
        }
    }

    /// Constraints with the same argument types share a struct, and so the code of its tables.
    pub(super) fn first_with_same_types(&self, declaration: usize) -> usize {
        let declarations = &self.program.declarations;
        declarations
            .iter()
            .position(|other| other.types_text == declarations[declaration].types_text)
            .unwrap_or(declaration)
    }

    fn args_struct(&self, position: usize) -> TokenStream {
        let declaration = &self.program.declarations[position];
        let is_term = |at: usize| self.program.constraints[&declaration.id].parameters[at].is_term;
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let (name, marker) = (numbered("Args", position), self.marker());
        let own = self.generic(&name);

        let (mut types, mut names, mut checks, mut descriptions, mut terms) =
            (vec![], vec![], vec![], vec![], vec![]);
        for (at, ty) in declaration.types.iter().enumerate() {
            let (field, span) = (number(at), located(ty.span()));
            names.push(numbered("argument", at));
            if is_term(at) {
                types.push(quote!(__rt::Term));
                checks.push(quote_spanned!(span=> __rt::is_term::<#ty>();));
                descriptions.push(quote!(__rt::Argument::Term(__rt::copy(&self.0.#field))));
                terms.push(quote!(&self.0.#field));
            } else {
                types.push(ty.to_token_stream());
                checks.push(quote_spanned!(span=> __rt::is_argument::<#ty>();));
                descriptions.push(quote_spanned!(span=> __rt::describe(&self.0.#field)));
            }
        }
        quote! {
            pub struct #name #parameters (pub (#(#types,)*), #marker) #clause;

            impl #parameters #own #clause {
                #[inline]
                pub fn new(#(#names: #types),*) -> Self {
                    #(#checks)*
                    Self((#(#names,)*), ::core::marker::PhantomData)
                }
            }

            impl #parameters ::core::clone::Clone for #own #clause {
                #[inline]
                fn clone(&self) -> Self { Self(__rt::copy(&self.0), self.1) }
            }

            impl #parameters __rt::Pack<(#(#types,)*)> for #own #clause {
                #[inline]
                fn pack(__fields: (#(#types,)*)) -> Self { Self(__fields, ::core::marker::PhantomData) }
                #[inline]
                fn fields(&self) -> &(#(#types,)*) { &self.0 }
            }

            impl #parameters __rt::Arguments for #own #clause {
                fn describe(&self) -> __rt::Vec<__rt::Argument> { ::core::convert::From::from([#(#descriptions),*]) }
                #[inline]
                fn each_term(&self, __visit: &mut dyn ::core::ops::FnMut(&__rt::Term)) { #(__visit(#terms);)* }
            }
        }
    }
}
