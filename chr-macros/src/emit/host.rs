//! The whole program: its tables, and its side of the traits that parts are generic over.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, number, numbered};
use crate::analyse::{self, Item, Layout, TableIndexes};

impl Emitter<'_> {
    pub(super) fn host(&self) -> TokenStream {
        let layout = Layout::new(self.whole);
        let (compiled, program) = (self.compiled(&layout), self.program_impl());
        let hosts = layout
            .tables
            .iter()
            .enumerate()
            .map(|(position, indexes)| self.hosts(position, indexes));
        let includes = (0..self.whole.parts.len()).map(|part| self.includes(part, &layout));
        quote!(#compiled #program #(#hosts)* #(#includes)*)
    }

    fn compiled(&self, layout: &Layout) -> TokenStream {
        let (own, marker, whole) = (self.own_type(), self.marker(), self.whole);
        let (parameters, arguments, clause) = self.program.generics.split_for_impl();
        let constraints: Vec<_> = whole
            .tables
            .iter()
            .map(|table| whole.constraint(table))
            .collect();
        let args: Vec<_> = constraints
            .iter()
            .map(|constraint| self.args_type(constraint.id))
            .collect();
        let names = constraints.iter().map(|constraint| &constraint.name);
        let ids: Vec<_> = constraints.iter().map(|constraint| constraint.id).collect();
        let positions: Vec<_> = (0..constraints.len()).map(number).collect();
        let variants: Vec<_> = (0..constraints.len())
            .map(|position| numbered("C", position))
            .collect();
        let tables = constraints.iter().zip(&layout.tables).zip(&positions).map(|((constraint, indexes), position)| {
            let (id, name, hash, term) = (constraint.id, &constraint.name, indexes.hash.len(), indexes.term.len());
            let reindex = if indexes.all().any(|item| whole.index(item).has_terms) {
                quote!(__rt::Some(<Self as __rt::Hosts<#id>>::index))
            } else {
                quote!(__rt::None)
            };
            quote!(__rt::Table::new(&__rt::Layout { id: __rt::TableId(#position), name: #name, hash_indexes: #hash, term_indexes: #term, reindex: #reindex }))
        });
        let rules = whole.rules.iter().map(|item| &whole.rule(*item).name);
        let can_miss = whole.tables.iter().map(|table| {
            let dead = table.dead.iter().map(|(item, _)| item);
            let mut all = table.occurrences.iter().chain(dead);
            all.any(|item| whole.rule_of(*item).can_miss)
        });
        let (count, is_traced, plan) = (
            number(constraints.len()),
            self.program.is_traced,
            analyse::print::whole(whole),
        );
        quote! {
            pub struct __Tables #parameters (#(__rt::Table<#args>,)* #marker) #clause;

            impl #parameters ::core::clone::Clone for __Tables #arguments #clause {
                #[inline]
                fn clone(&self) -> Self { Self(#(__rt::copy_table(&self.#positions),)* ::core::marker::PhantomData) }
            }

            pub enum __Call #parameters #clause { #(#variants(#args),)* __Never(::core::convert::Infallible, #marker) }

            impl #parameters ::core::clone::Clone for __Call #arguments #clause {
                #[inline]
                fn clone(&self) -> Self {
                    match self { #(Self::#variants(__args) => Self::#variants(__rt::copy(__args)),)* Self::__Never(__never, _) => match *__never {} }
                }
            }

            #[doc(hidden)]
            impl #parameters __rt::Compiled for #own #clause {
                type Tables = __Tables #arguments;
                type Call = __Call #arguments;
                const RULES: &'static [&'static ::core::primitive::str] = &[#(#rules),*];
                const TABLES: ::core::primitive::u32 = #count;
                const TRACED: ::core::primitive::bool = #is_traced;
                const PLAN: &'static ::core::primitive::str = #plan;

                #[inline]
                fn can_miss(__id: __rt::TableId) -> ::core::primitive::bool {
                    match __id.0 { #(#positions => #can_miss,)* _ => true }
                }

                #[inline]
                fn tables() -> Self::Tables { __Tables(#(#tables,)* ::core::marker::PhantomData) }

                #[inline]
                fn any_table(__tables: &Self::Tables, __id: __rt::TableId) -> &dyn __rt::AnyTable {
                    match __id.0 { #(#positions => &__tables.#positions,)* _ => ::core::unreachable!() }
                }

                #[inline]
                fn any_table_mut(__tables: &mut Self::Tables, __id: __rt::TableId) -> &mut dyn __rt::AnyTable {
                    match __id.0 { #(#positions => &mut __tables.#positions,)* _ => ::core::unreachable!() }
                }

                #[inline]
                fn unpack(__call: &Self::Call) -> (::core::primitive::u64, &'static ::core::primitive::str, &dyn __rt::Arguments) {
                    match __call { #(__Call::#variants(__args) => (#ids, #names, __args),)* __Call::__Never(__never, _) => match *__never {} }
                }

                #[inline]
                fn repack(__id: ::core::primitive::u64, __args: &dyn ::core::any::Any) -> __rt::Option<Self::Call> {
                    __rt::Some(match __id { #(#ids => __Call::#variants(__rt::downcast(__args)?),)* _ => return __rt::None })
                }
            }
        }
    }

    fn program_impl(&self) -> TokenStream {
        let (own, whole) = (self.own_type(), self.whole);
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let inherited = self
            .program
            .includes
            .iter()
            .find(|include| include.interface[0].has_context)
            .map(|include| &include.path);
        let context = match (&self.program.context, inherited) {
            (Some((_, ty)), _) => quote!(#ty),
            (None, Some(include)) => quote!(<#include as __rt::Program>::Context),
            (None, None) => quote!(()),
        };
        let arguments =
            self.program
                .generics
                .params
                .iter()
                .filter_map(|parameter| match parameter {
                    syn::GenericParam::Type(parameter) => Some(&parameter.ident),
                    syn::GenericParam::Const(parameter) => Some(&parameter.ident),
                    syn::GenericParam::Lifetime(_) => None,
                });
        let (mut tells, mut wakes) = (Vec::new(), Vec::new());
        for (position, table) in whole.tables.iter().enumerate() {
            let (constraint, variant, run) = (
                whole.constraint(table),
                numbered("C", position),
                self.run_function(position),
            );
            let (id, position) = (constraint.id, number(position));
            if !constraint.is_private {
                tells.push(quote!(__Call::#variant(__args) => <Self as __rt::Hosts<#id>>::call(__machine, __control, __cause, __args),));
            }
            if table.is_stored && !table.occurrences.is_empty() && constraint.has_terms() {
                wakes.push(quote! {
                    #position => match __machine.reactivate::<#id>(__row) {
                        __rt::Some(__active) => #run(__machine, __control, __active, __rt::Resume::START),
                        __rt::None => __rt::Ok(()),
                    },
                });
            }
        }
        quote! {
            impl #parameters __rt::Program for #own #clause {
                type Context = #context;
                type Store<'__a> = __Store<'__a, #(#arguments),*>;

                #[inline]
                fn store(__machine: &__rt::Machine<Self>) -> Self::Store<'_> { __Store(__machine) }

                #[inline]
                fn tell(__machine: &mut __rt::Machine<Self>, __control: &mut __rt::Control<Self>, __cause: __rt::Cause, __call: Self::Call) -> __rt::Flow {
                    match __call { #(#tells)* _ => __rt::Ok(()) }
                }

                #[inline]
                fn wake(__machine: &mut __rt::Machine<Self>, __control: &mut __rt::Control<Self>, __row: __rt::Address) -> __rt::Flow {
                    match __row.table.0 { #(#wakes)* _ => __rt::Ok(()) }
                }
            }
        }
    }

    fn hosts(&self, position: usize, indexes: &TableIndexes) -> TokenStream {
        let (own, table) = (self.own_type(), &self.whole.tables[position]);
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let id = self.whole.constraint(table).id;
        let (args, field) = (self.args_type(id), number(position));
        let enter = |(at, item): (usize, &Item)| {
            let (part, key) = (self.part_type(item.part), numbered("key", item.position));
            let key = quote!(<#part>::#key(__args, __logic));
            match self.whole.index(*item).on_members {
                None => quote!(__rows.index(#at, __slot, #key);),
                Some(false) => quote!(__rows.index_term(#at, __slot, #key, __logic);),
                Some(true) => quote!(__rows.index_members(#at, __slot, #key, __logic);),
            }
        };
        let entries = indexes
            .hash
            .iter()
            .enumerate()
            .chain(indexes.term.iter().enumerate())
            .map(enter);
        let is_passive = table.occurrences.is_empty() && indexes.term.is_empty();
        let refilings = indexes
            .hash
            .iter()
            .enumerate()
            .filter(|_| is_passive)
            .map(|(at, item)| {
                let (part, key) = (self.part_type(item.part), numbered("key", item.position));
                quote!(__rows.refile(#at, __slot, <#part>::#key(__args, __logic));)
            });
        let (unit, is_woken) = (self.unit_type(position), table.is_woken);
        let inline_call = if self.is_large {
            quote!(#[inline(never)])
        } else {
            quote!(#[inline])
        };
        let (call, activation) = self.activation(position);
        quote! {
            #[doc(hidden)]
            impl #parameters __rt::Hosts<#id> for #own #clause {
                type Args = #args;
                const IS_WOKEN: ::core::primitive::bool = #is_woken;
                const IS_PASSIVE: ::core::primitive::bool = #is_passive;
                const TABLE: __rt::TableId = __rt::TableId(#field);

                #[inline]
                fn table(__tables: &Self::Tables) -> &__rt::Table<#args> { &__tables.#field }

                #[inline]
                fn table_mut(__tables: &mut Self::Tables) -> &mut __rt::Table<#args> { &mut __tables.#field }

                #[inline]
                fn index(__rows: &mut __rt::Rows, __slot: __rt::Slot, __args: &#args, __logic: &__rt::Logic) { #(#entries)* }

                #[inline]
                fn refile(__rows: &mut __rt::Rows, __slot: __rt::Slot, __args: &#args, __logic: &__rt::Logic) { #(#refilings)* }

                #inline_call
                fn call(__machine: &mut __rt::Machine<Self>, __control: &mut __rt::Control<Self>, __cause: __rt::Cause, __args: #args) -> __rt::Flow {
                    #call
                }
            }

            impl #parameters #unit #clause { #activation }
        }
    }

    fn includes(&self, part: usize, layout: &Layout) -> TokenStream {
        let (own, part_type, linked) = (
            self.own_type(),
            self.part_type(part),
            &self.whole.parts[part],
        );
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let (id, observed) = (linked.part.id.number, &linked.observed);
        let rules = linked.rule_ids.iter().copied().map(number);
        let unmixed = (0..observed.len()).map(|position| {
            let item = Item { part, position };
            let table = self
                .whole
                .table(self.whole.rule_of(item).heads[self.whole.occurrence(item).head]);
            table
                .occurrences
                .iter()
                .take_while(|other| **other != item)
                .all(|other| other.part == part)
        });
        // An index without a position belongs to dead occurrences alone.
        let indexes = layout.positions[part]
            .iter()
            .map(|position| position.unwrap_or_default());
        quote! {
            #[doc(hidden)]
            impl #parameters __rt::Includes<#id> for #own #clause {
                type Part = #part_type;
                const RULES: &'static [__rt::RuleId] = &[#(__rt::RuleId(#rules)),*];
                const INDEXES: &'static [::core::primitive::usize] = &[#(#indexes),*];
                const UNMIXED: &'static [::core::primitive::bool] = &[#(#unmixed),*];
                const OBSERVED: &'static [::core::primitive::bool] = &[#(#observed),*];
            }
        }
    }
}
