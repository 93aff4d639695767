//! A block's own share: the structs for its arguments, its index keys and its occurrences.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Emitter, number, numbered, standing_for};

/// A reference to an argument, with the traits that all need. Each use of those goes through the
/// same tokens, so that rustc reports a missing one once, on the declared type.
pub(super) fn argument(ty: &impl ToTokens, value: &TokenStream) -> TokenStream {
    let value = standing_for(ty.span(), value.clone());
    quote_spanned!(ty.span()=> __rt::argument::<#ty>(#value))
}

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
        let (id, mut with_host) = (self.program.id.number, self.program.generics.clone());
        with_host.params.insert(
            0,
            syn::parse_quote!(__Host: __rt::Includes<#id, Part = #own>),
        );
        let (with_host, ..) = with_host.split_for_impl();
        quote! {
            #(#structs)*
            #[doc(hidden)]
            impl #with_host __rt::PartOf<__Host> for #own #clause {}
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

        let (mut types, mut copies, mut checks, mut descriptions, mut terms) =
            (vec![], vec![], vec![], vec![], vec![]);
        for (at, ty) in declaration.types.iter().enumerate() {
            let (field, span) = (number(at), ty.span());
            let value = quote!(&self.0.#field);
            if is_term(at) {
                types.push(quote!(__rt::Term));
                checks.push(quote_spanned!(span=> __rt::is_term::<#ty>();));
                descriptions.push(quote!(__rt::describe_term(#value)));
                copies.push(quote!(__rt::copy(#value)));
                terms.push(field);
            } else {
                types.push(ty.to_token_stream());
                let argument = argument(ty, &value);
                copies.push(quote!(#argument.copy()));
                descriptions.push(quote!(#argument.describe()));
            }
        }
        quote! {
            pub struct #name #parameters (pub (#(#types,)*), #marker) #clause;

            impl #parameters #own #clause {
                #[inline]
                pub fn new(__fields: (#(#types,)*)) -> Self {
                    #(#checks)*
                    Self(__fields, ::core::marker::PhantomData)
                }
            }

            impl #parameters ::core::clone::Clone for #own #clause {
                #[inline]
                fn clone(&self) -> Self { Self((#(#copies,)*), self.1) }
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
                fn each_term(&self, __visit: &mut dyn ::core::ops::FnMut(&__rt::Term)) { #(__visit(&self.0.#terms);)* }
                #[inline]
                fn each_term_mut(&mut self, __visit: &mut dyn ::core::ops::FnMut(&mut __rt::Term)) { #(__visit(&mut self.0.#terms);)* }
            }
        }
    }
}
