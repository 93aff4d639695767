//! What users see: the program type, its constructors, and the readers of its store.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{GenericParam, Visibility, parse_quote};

use super::{Emitter, number, numbered};
use crate::analyse::Table;
use crate::ir::Program;
use crate::rust::located;

/// An identifier for a name that may be a keyword.
fn identifier(name: &str) -> Ident {
    syn::parse_str(name)
        .or_else(|_| syn::parse_str(&format!("r#{name}")))
        .unwrap_or_else(|_| format_ident!("{name}_"))
}

/// How a constraint appears in the API.
struct Signature {
    name: Ident,
    attributes: TokenStream,
    types: Vec<TokenStream>,
    /// The types that only an included program can name. They are left to inference.
    inferred: Vec<Ident>,
    bounds: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn program_type(&self) -> TokenStream {
        let Program {
            attributes,
            visibility,
            name,
            generics,
            ..
        } = self.program;
        let span = located(name.span());
        let marker = self.marker();
        let common = quote!(#(#attributes)* #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)] #[allow(dead_code)]);
        if matches!(visibility, Visibility::Public(_)) || self.whole.parts[0].part.has_context {
            let clause = &generics.where_clause;
            return quote_spanned!(span=> #common #visibility struct #name #generics #clause { marker: #marker });
        }
        // A public program can include this one only if the type itself is `pub`.
        let parameters = generics.params.iter().map(|parameter| match parameter {
            GenericParam::Type(syn::TypeParam { ident, .. }) => quote!(#ident),
            other => quote!(#other),
        });
        let module = format_ident!("__chr_{:016x}_type", self.program.id.number);
        quote_spanned! {span=>
            mod #module {
                #common
                #[allow(unreachable_pub)]
                pub struct #name <#(#parameters),*> { marker: #marker }
            }
            #[allow(unused_imports)]
            #visibility use #module::#name;
        }
    }

    pub(super) fn api(&self) -> TokenStream {
        let own = self.own_type();
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let mut borrowing = self.program.generics.clone();
        borrowing.params.insert(0, parse_quote!('__a));
        let (view_parameters, ..) = borrowing.split_for_impl();
        let view = quote!(__view::Store<'__a, __rt::Machine<#own>>);

        let tables = self
            .whole
            .tables
            .iter()
            .enumerate()
            .filter(|(_, table)| !self.whole.constraint(table).is_private);
        let (constructors, readers): (Vec<_>, Vec<_>) = tables
            .map(|(position, table)| {
                let signature = self.signature(table);
                (
                    self.constructor(position, table, &signature),
                    self.reader(table, &signature),
                )
            })
            .unzip();
        let all = self
            .whole
            .tables
            .iter()
            .flat_map(|table| &self.whole.constraint(table).parameters);
        let names: std::collections::BTreeSet<_> =
            all.map(|parameter| identifier(&parameter.name)).collect();
        let formatting = [quote!(Display), quote!(Debug)].map(|format| {
            quote! {
                impl #view_parameters ::core::fmt::#format for #view #clause {
                    #[inline]
                    fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                        ::core::fmt::#format::fmt(self.0, __out)
                    }
                }
            }
        });
        // In a module it can have a name for errors to show, and yet hide no type of the user's.
        let declaration =
            quote_spanned!(located(self.program.name.span())=> pub struct Store<'a, P>);
        quote! {
            // Keeps a constant from capturing the name of an argument.
            const _: () = {
                use __rt::{#(free_name as #names),*};
                impl #parameters #own #clause { #(#constructors)* }
            };

            mod __view { #declaration (pub(super) &'a P); }
            impl #view_parameters #view #clause { #(#readers)* }
            impl #view_parameters ::core::marker::Copy for #view #clause {}
            impl #view_parameters ::core::clone::Clone for #view #clause {
                #[inline]
                fn clone(&self) -> Self { *self }
            }
            #(#formatting)*
        }
    }

    fn signature(&self, table: &Table) -> Signature {
        let constraint = self.whole.constraint(table);
        let own = (table.constraint.part == 0)
            .then(|| &self.program.declarations[table.constraint.position]);
        let mut inferred = Vec::new();
        let types = constraint
            .parameters
            .iter()
            .enumerate()
            .map(
                |(at, parameter)| match (own, parameter.primitive.as_deref()) {
                    _ if parameter.is_term => quote!(__rt::Term),
                    (Some(own), _) => quote::ToTokens::to_token_stream(&own.types[at]),
                    (None, Some(primitive)) => super::keys::primitive_type(primitive),
                    (None, None) => {
                        let name = numbered("Argument", at);
                        inferred.push(name.clone());
                        quote!(#name)
                    }
                },
            );
        let types: Vec<_> = types.collect();
        let args = self.args_type(constraint.id);
        let bounds = (!inferred.is_empty()).then(|| quote!(where #args: __rt::Pack<(#(#types,)*)>, #(#inferred: ::core::clone::Clone + 'static),*));
        let docs = &constraint.docs;
        let hidden = constraint.is_hidden.then(|| quote!(#[doc(hidden)]));
        let mut attributes = own.map(|own| &own.attributes).map_or_else(
            || quote!(#(#[doc = #docs])* #hidden),
            |written| quote!(#(#written)*),
        );
        if docs.is_empty() {
            let text = format!("The constraint `{}`.", constraint.name);
            attributes.extend(quote!(#[doc = #text]));
        }
        let name = own.map_or_else(|| identifier(&constraint.name), |own| own.name.clone());
        Signature {
            name,
            attributes,
            types,
            inferred,
            bounds: bounds.unwrap_or_default(),
        }
    }

    /// ```text
    /// pub fn leq(x: impl Into<Term>, y: impl Into<Term>) -> Goal<Self>
    /// ```
    fn constructor(&self, position: usize, table: &Table, signature: &Signature) -> TokenStream {
        let Signature {
            name,
            attributes,
            types,
            inferred,
            bounds,
        } = signature;
        if table.constraint.part == 0
            && self.program.declarations[table.constraint.position].is_broken
        {
            let anything = types.iter().map(|_| quote!(_: impl ::core::marker::Sized));
            return quote!(pub fn #name(#(#anything),*) -> __rt::Goal<Self> { ::core::unreachable!() });
        }
        let (parameters, values): (Vec<_>, Vec<_>) =
            (self.whole.constraint(table).parameters.iter().zip(types))
                .map(|(parameter, ty)| {
                    let mut name = identifier(&parameter.name);
                    name.set_span(located(signature.name.span()));
                    if parameter.is_term {
                        (
                            quote!(#name: impl ::core::convert::Into<#ty>),
                            quote!(::core::convert::Into::<#ty>::into(#name)),
                        )
                    } else {
                        (quote!(#name: #ty), quote!(#name))
                    }
                })
                .unzip();
        let variant = numbered("C", position);
        let (result, wrap) = if self.whole.constraint(table).is_derived {
            (quote!(Derived), quote!(derived))
        } else {
            (quote!(Goal), quote!(call))
        };
        quote_spanned! {located(name.span())=>
            #attributes
            #[inline]
            pub fn #name <#(#inferred),*> (#(#parameters),*) -> __rt::#result<Self> #bounds {
                __rt::#wrap::<Self>(__Call::#variant(__rt::Pack::pack((#(#values,)*))))
            }
        }
    }

    /// ```text
    /// pub fn leq(self) -> impl Iterator<Item = (Term, Term)>
    /// ```
    fn reader(&self, table: &Table, signature: &Signature) -> TokenStream {
        let Signature {
            name,
            attributes,
            types,
            inferred,
            bounds,
        } = signature;
        let (constraint, own) = (self.whole.constraint(table), self.own_type());
        let id = constraint.id;
        let values = constraint
            .parameters
            .iter()
            .zip(types)
            .zip((0..).map(number))
            .map(|((parameter, ty), at)| {
                if parameter.is_term {
                    quote!(__logic.resolve(&__fields.#at).into_owned())
                } else if table.constraint.part == 0 {
                    let argument = super::part::argument(ty, &quote!(&__fields.#at));
                    quote!(#argument.copy())
                } else {
                    quote!(__rt::copy(&__fields.#at))
                }
            });
        // Without a trailing comma, one argument is not a tuple.
        quote! {
            #attributes
            #[inline]
            pub fn #name <#(#inferred),*> (self) -> impl ::core::iter::Iterator<Item = (#(#types),*)> #bounds {
                __rt::read::<#own, #id, _>(self.0, |__args, __logic| {
                    let __fields: &(#(#types,)*) = __rt::Pack::fields(__args);
                    (#(#values),*)
                })
            }
        }
    }
}
