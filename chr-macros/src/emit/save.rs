//! What a `#[serde]` program tells the runtime: the types of its tables, and the heads of its rules.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Generics, Type, parse_quote};

use super::{Emitter, number};
use crate::analyse::{Item, Table};
use crate::interface::{Part, Persistence};
use crate::rust::{located, mentioned_names, standing_for};

impl Emitter<'_> {
    pub(super) fn save(&self, runtime: &TokenStream) -> Option<TokenStream> {
        let saving = self.program.saving.as_ref()?;
        let condition = saving.condition.iter();
        let complaint = quote_spanned! {saving.span=>
            ::core::compile_error!("`#[serde]` needs the cargo feature `serde` of chr-runtime");
        };
        let declarations = self.program.declarations.iter().enumerate();
        let distinct = declarations.filter(|(at, one)| {
            one.same_types_as == *at && !self.program.constraints[&one.id].is_simple()
        });
        let codecs = distinct.map(|(at, _)| self.saved_arguments(at));
        let context = self
            .program
            .context
            .iter()
            .map(|(_, ty)| ty)
            .filter(|ty| !self.is_generic(ty));
        let context =
            context.map(|ty| quote_spanned!(ty.span()=> const _: () = __rt::is_value::<#ty>();));
        let program = (!self.program.is_part()).then(|| self.saved_program());
        Some(quote! {
            #(#[cfg(#condition)])*
            #runtime::__if_serde! { { #(#codecs)* #(#context)* #program } else { #complaint } }
        })
    }

    fn is_generic(&self, ty: &Type) -> bool {
        let names = mentioned_names(ty);
        let Generics { params, .. } = &self.program.generics;
        params.iter().any(|parameter| match parameter {
            syn::GenericParam::Type(syn::TypeParam { ident, .. })
            | syn::GenericParam::Const(syn::ConstParam { ident, .. }) => names.contains(ident),
            syn::GenericParam::Lifetime(_) => false,
        })
    }

    /// ```text
    /// impl SavedArguments for __Args0 {
    ///     fn codec() -> impl Codec<Self> { codec((field::<u32>(), field::<Term>())) }
    /// }
    /// ```
    fn saved_arguments(&self, position: usize) -> TokenStream {
        let declaration = &self.program.declarations[position];
        let described = &self.program.constraints[&declaration.id].parameters;
        let mut generics = self.program.generics.clone();
        let open = declaration.types.iter().filter(|ty| self.is_generic(ty));
        let bounds = open.map(|ty| -> syn::WherePredicate { parse_quote!(#ty: __rt::SavedValue) });
        generics.make_where_clause().predicates.extend(bounds);
        let (parameters, _, clause) = generics.split_for_impl();
        let fields = declaration
            .types
            .iter()
            .zip(described)
            .map(|(ty, parameter)| {
                let own = if parameter.is_term {
                    quote!(__rt::Term)
                } else {
                    quote!(#ty)
                };
                standing_for(ty.span(), quote!(__rt::field::<#own>()))
            });
        let args = self.args_type(declaration.id);
        quote_spanned! {located(declaration.name.span())=>
            impl #parameters __rt::SavedArguments for #args #clause {
                fn codec() -> impl __rt::Codec<Self> { __rt::codec((#(#fields,)*)) }
            }
        }
    }

    /// For each part, whether a `#[serde(by_name)]` block is it or includes it.
    fn parts_by_name(&self) -> Vec<bool> {
        let parts: Vec<&Part> = self.whole.parts.iter().map(|linked| &linked.part).collect();
        let mut pending: Vec<_> = (0..parts.len())
            .filter(|at| parts[*at].persistence == Persistence::ByName)
            .collect();
        let mut by_name = vec![false; parts.len()];
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut by_name[at], true) {
                let is_included = |other: &usize| {
                    parts[at]
                        .includes
                        .iter()
                        .any(|include| include.part == parts[*other].id)
                };
                pending.extend((0..parts.len()).filter(is_included));
            }
        }
        by_name
    }

    /// A table's codec. It adds to `generics` what that needs of the program's parameters.
    fn codec(&self, table: &Table, generics: &mut Generics) -> TokenStream {
        let (constraint, linked) = (
            self.whole.constraint(table),
            &self.whole.parts[table.constraint.part],
        );
        let args = self.args_type(constraint.id);
        let is_generic = !generics.params.is_empty();
        let bounds = &mut generics.make_where_clause().predicates;
        let include = linked.via.map(|via| &self.program.includes[via].path);
        let code = if linked.part.persistence == Persistence::Unmarked || constraint.is_simple() {
            let given = include.map(mentioned_names).unwrap_or_default();
            for parameter in self.program.generics.type_params().map(|one| &one.ident) {
                bounds.extend((given.contains(parameter) && !constraint.is_simple()).then(
                    || -> syn::WherePredicate { parse_quote!(#parameter: __rt::SavedValue) },
                ));
            }
            let fields = constraint.parameters.iter().map(|_| quote!(__rt::field()));
            quote!(__rt::codec::<#args, _>((#(#fields,)*)))
        } else {
            bounds.extend(
                is_generic
                    .then(|| -> syn::WherePredicate { parse_quote!(#args: __rt::SavedArguments) }),
            );
            quote!(<#args as __rt::SavedArguments>::codec())
        };
        match include {
            Some(include) => standing_for(include.span(), code),
            None => code,
        }
    }

    fn saved_program(&self) -> TokenStream {
        let (whole, own, by_name) = (self.whole, self.own_type(), self.parts_by_name());
        let mut generics = self.program.generics.clone();
        let (mut tables, mut arms) = (Vec::new(), Vec::new());
        let all = whole.tables.iter().enumerate();
        for (position, table) in
            all.filter(|(_, table)| whole.constraint(table).mirror_of.is_none())
        {
            let (position, part) = (number(position), table.constraint.part);
            let (block, is_by_name) = (&whole.parts[part].part.name, by_name[part]);
            tables.push(quote!(__rt::SavedTable { id: __rt::TableId(#position), block: #block, is_by_name: #is_by_name }));
            let codec = self.codec(table, &mut generics);
            arms.push(quote! {
                #position => __visitor.visit(#codec, (|__tables| &__tables.#position, |__tables| &mut __tables.#position)),
            });
        }
        let rules = whole.rules.iter().map(|&Item { part, position }| {
            let own = &whole.parts[part].part;
            let is_ordinary = own.derivers.iter().all(|one| one.rule != position);
            let heads = own.rules[position].heads.iter().filter(|_| is_ordinary);
            let heads = heads.map(|head| number(whole.table_of[head]));
            let mut occurrences = own.occurrences.iter().filter(|one| one.rule == position);
            let (keeps_all, is_by_name) = (occurrences.all(|one| !one.is_removed), by_name[part]);
            quote!(__rt::SavedRule { heads: &[#(__rt::TableId(#heads)),*], keeps_all: #keeps_all, is_by_name: #is_by_name })
        });
        let (parameters, _, clause) = generics.split_for_impl();
        quote! {
            #[doc(hidden)]
            impl #parameters __rt::SavedProgram for #own #clause {
                const SAVED_TABLES: &'static [__rt::SavedTable] = &[#(#tables),*];
                const SAVED_RULES: &'static [__rt::SavedRule] = &[#(#rules),*];

                fn visit<__V: __rt::TableVisitor<Self::Tables>>(__table: __rt::TableId, __visitor: __V) -> __V::Output {
                    match __table.0 { #(#arms)* _ => ::core::unreachable!() }
                }
            }
        }
    }
}
