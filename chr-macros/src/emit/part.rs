//! A block's own share: the structs for its arguments, its index keys and its occurrences.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::{Emitter, number, numbered};
use crate::check::types::nesting_parts;
use crate::ir::{Declaration, Rule};
use crate::rust::standing_for;

/// A reference to an argument, with the traits that all need. Each use of those goes through the
/// same tokens, so that rustc reports a missing one once, on the declared type.
pub(super) fn argument(ty: &impl ToTokens, value: &TokenStream) -> TokenStream {
    let value = standing_for(ty.span(), value.clone());
    quote_spanned!(ty.span()=> __rt::argument::<#ty>(#value))
}

/// Warns where a rule builds a term that has the name of a function of the module. If there is
/// one it hides the constant, and the pattern is then a new binding, which has no type of its own.
fn warn_of_functions(rule: &Rule) -> Option<TokenStream> {
    let checks = rule.functors.iter().map(|name| {
        let mut own = name.clone();
        own.set_span(proc_macro2::Span::call_site());
        let warn = quote_spanned!(name.span()=> chr_function_warning());
        quote!({
            const #own: __rt::NoFunction = __rt::NoFunction;
            let __type = __rt::some_type();
            { use self::*; if let #own = __type.value() {} }
            __type.#warn;
        })
    });
    let attributes = &rule.attributes;
    (!rule.functors.is_empty()).then(|| quote!(#(#attributes)* #[allow(non_upper_case_globals, non_snake_case)] const _: fn() = || { #(#checks)* };))
}

impl Emitter<'_> {
    pub(super) fn part(&self) -> TokenStream {
        let own = self.own_type();
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let declarations = self.program.declarations.iter().enumerate();
        let (simple, others): (Vec<_>, Vec<_>) =
            declarations.partition(|(_, one)| self.program.constraints[&one.id].is_simple());
        let distinct = |(position, one): &&(usize, &Declaration)| one.same_types_as == *position;
        let structs = others
            .iter()
            .filter(distinct)
            .map(|(position, _)| self.args_struct(*position));
        let checks = simple
            .iter()
            .filter(distinct)
            .flat_map(|(_, one)| self.term_checks(one));
        let keys = self
            .indexes
            .list
            .iter()
            .enumerate()
            .map(|(position, index)| self.key_function(position, index));
        let occurrences = (0..self.plan.occurrences.len()).map(|position| {
            let is_deriving = self.program.rules[self.plan.occurrences[position].rule].is_deriving;
            if is_deriving {
                self.deriver(position)
            } else {
                self.occurrence(position)
            }
        });
        let functors = self.program.rules.iter().map(warn_of_functions);
        let (id, mut with_host) = (self.program.id.number, self.program.generics.clone());
        with_host.params.insert(
            0,
            syn::parse_quote!(__Host: __rt::Includes<#id, Part = #own>),
        );
        let (with_host, ..) = with_host.split_for_impl();
        let declared = others.iter().map(|(_, declaration)| {
            let (id, args) = (declaration.id, self.args_type(declaration.id));
            quote!(#[doc(hidden)] impl #parameters __rt::Declares<#id> for #own #clause { type Args = #args; })
        });
        let context = self.context_type().map(|context| {
            quote!(#[doc(hidden)] impl #parameters __rt::HasContext for #own #clause { type Context = #context; })
        });
        quote! {
            #(#structs)*
            const _: fn() = || { #(#checks)* };
            #(#declared)*
            #context
            #(#functors)*
            #[doc(hidden)]
            impl #with_host __rt::PartOf<__Host> for #own #clause {}
            #[doc(hidden)]
            impl #parameters #own #clause {
                #(#keys)*
                #(#occurrences)*
            }
        }
    }

    /// Statements that compile only if each type that is taken for a term is one.
    fn term_checks(&self, declaration: &Declaration) -> Vec<TokenStream> {
        let described = &self.program.constraints[&declaration.id].parameters;
        let terms = declaration
            .types
            .iter()
            .zip(described)
            .filter(|(_, one)| one.is_term);
        terms
            .map(|(ty, _)| quote_spanned!(ty.span()=> __rt::is_term::<#ty>();))
            .collect()
    }

    fn args_struct(&self, position: usize) -> TokenStream {
        let declaration = &self.program.declarations[position];
        let described = &self.program.constraints[&declaration.id].parameters;
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let (name, marker) = (numbered("Args", position), self.marker());
        let own = self.generic(&name);

        let checks = self.term_checks(declaration);
        let (mut types, mut copies, mut descriptions, mut terms) = (vec![], vec![], vec![], vec![]);
        let (mut heaps, mut nests, mut visits, mut updates) = (vec![], vec![], vec![], vec![]);
        let (mut sames, mut key) = (vec![quote!(true)], quote!(__rt::Key::EMPTY));
        for (at, ty) in declaration.types.iter().enumerate() {
            let field = number(at);
            let value = quote!(&self.0.#field);
            if !described[at].is_term && !described[at].is_scalar() {
                heaps.push(quote!(__rt::Heap(#value).bytes()));
            }
            if described[at].may_nest {
                let (parts, argument) = (nesting_parts(ty), argument(ty, &value));
                let may_nest = quote!((#(__rt::may_nest::<#parts>())||*));
                visits.push(quote!(if #may_nest { #argument.each_nested(__visit); }));
                updates.push(quote!(if #may_nest { if let __rt::Some(__new) = #argument.resolved(__logic) { self.0.#field = __new; } }));
                nests.push(may_nest);
            }
            if described[at].is_term {
                types.push(quote!(__rt::Term));
                descriptions.push(quote!(__rt::describe_term(#value)));
                copies.push(quote!(__rt::copy(#value)));
                sames.push(quote!(__logic.identical(#value, &__other.0.#field)));
                terms.push(field);
            } else {
                types.push(ty.to_token_stream());
                let argument = argument(ty, &value);
                copies.push(quote!(#argument.copy()));
                sames.push(quote!(#argument.is_same(&__other.0.#field)));
                key = quote!(__rt::Keyed(#value).added_to(#key));
                descriptions.push(quote!(#argument.describe()));
            }
        }
        let terms = (!terms.is_empty()).then(|| quote! {
            #[inline]
            fn may_have_variables() -> ::core::primitive::bool { true }
            #[inline]
            fn each_term(&self, __visit: &mut dyn ::core::ops::FnMut(&__rt::Term)) { #(__visit(&self.0.#terms);)* }
            #[inline]
            fn each_term_mut(&mut self, __visit: &mut dyn ::core::ops::FnMut(&mut __rt::Term)) { #(__visit(&mut self.0.#terms);)* }
        });
        let nested = (!nests.is_empty()).then(|| quote! {
            #[inline]
            fn may_nest() -> ::core::primitive::bool { #(#nests)||* }
            #[inline]
            fn each_nested(&self, __visit: &mut dyn ::core::ops::FnMut(&__rt::Term)) { #(#visits)* }
            #[inline]
            fn resolve_nested(&mut self, __logic: &__rt::Logic) { #(#updates)* }
        });
        let heap = (!heaps.is_empty())
            .then(|| quote!(#[inline] fn heap(&self) -> ::core::primitive::usize { #(#heaps)+* }));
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
                type Place = __rt::Option<Self>;

                #[inline]
                fn describe(&self) -> __rt::Vec<__rt::Argument> { ::core::convert::From::from([#(#descriptions),*]) }
                #[inline]
                fn is_same(&self, __other: &Self, __logic: &__rt::Logic) -> ::core::primitive::bool { #(#sames)&&* }
                #[inline]
                fn key(&self) -> __rt::Key { #key }
                #terms
                #nested
                #heap
            }
        }
    }
}
