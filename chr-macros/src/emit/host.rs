//! The whole program: its tables, and its side of the traits that parts are generic over.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, number, numbered};
use crate::analyse::{self, Layout, TableIndexes};
use crate::interface::{IndexKind, Rule};
use crate::ir::CompiledWhere;

impl Emitter<'_> {
    pub(super) fn host(&self) -> TokenStream {
        let layout = Layout::new(self.whole);
        let includes = (0..self.whole.parts.len()).map(|part| self.includes(part, &layout));
        if self.program.is_part() {
            return quote!(#(#includes)*);
        }
        let (compiled, program) = (self.compiled(&layout), self.program_impl());
        let hosts = layout
            .tables
            .iter()
            .enumerate()
            .map(|(position, indexes)| self.hosts(position, indexes));
        quote!(#compiled #program #(#hosts)* #(#includes)*)
    }

    /// The attribute that leaves a function to the crates that call it.
    fn lazy(&self) -> Option<TokenStream> {
        (self.program.compiled != CompiledWhere::Declared).then(|| quote!(#[inline]))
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
        let tables = layout
            .tables
            .iter()
            .enumerate()
            .map(|(position, indexes)| self.new_table(position, indexes));
        let rules = whole
            .all_rules()
            .map(|Rule { name, text, .. }| quote!(__rt::RuleInfo { name: #name, text: #text }));
        let can_miss = whole.tables.iter().map(|table| {
            let dead = table.dead.iter().map(|(item, _)| item);
            table
                .occurrences
                .iter()
                .chain(dead)
                .any(|item| whole.rule_of(*item).can_miss)
        });
        let lazy = self.lazy();
        let (count, plan) = (number(constraints.len()), analyse::print::whole(whole));
        quote! {
            pub struct __Tables #parameters (#(__rt::Table<#args>,)* #marker) #clause;

            impl #parameters ::core::clone::Clone for __Tables #arguments #clause {
                #lazy
                fn clone(&self) -> Self { Self(#(__rt::copy_table(&self.#positions),)* ::core::marker::PhantomData) }
            }

            impl #parameters __rt::AnyTables for __Tables #arguments #clause {
                #[inline]
                fn count(&self) -> ::core::primitive::u32 { #count }

                #lazy
                fn can_miss(&self, __id: __rt::TableId) -> ::core::primitive::bool {
                    match __id.0 { #(#positions => #can_miss,)* _ => true }
                }

                #lazy
                fn table(&self, __id: __rt::TableId) -> &dyn __rt::AnyTable {
                    match __id.0 { #(#positions => &self.#positions,)* _ => ::core::unreachable!() }
                }

                #lazy
                fn table_mut(&mut self, __id: __rt::TableId) -> &mut dyn __rt::AnyTable {
                    match __id.0 { #(#positions => &mut self.#positions,)* _ => ::core::unreachable!() }
                }

                #lazy
                fn rows(&self, __id: __rt::TableId) -> &__rt::Rows {
                    match __id.0 { #(#positions => &self.#positions.rows,)* _ => ::core::unreachable!() }
                }
            }

            pub enum __Call #parameters #clause { #(#variants(#args),)* __Never(::core::convert::Infallible, #marker) }

            impl #parameters ::core::clone::Clone for __Call #arguments #clause {
                #lazy
                fn clone(&self) -> Self {
                    match self { #(Self::#variants(__args) => Self::#variants(__rt::copy(__args)),)* Self::__Never(__never, _) => match *__never {} }
                }
            }

            #[doc(hidden)]
            impl #parameters __rt::Compiled for #own #clause {
                type Tables = __Tables #arguments;
                type Call = __Call #arguments;
                const RULES: &'static [__rt::RuleInfo] = &[#(#rules),*];
                const TABLES: ::core::primitive::u32 = #count;
                const PLAN: &'static ::core::primitive::str = #plan;

                #lazy
                fn tables() -> Self::Tables { __Tables(#(#tables,)* ::core::marker::PhantomData) }

                #lazy
                fn unpack(__call: &Self::Call) -> (::core::primitive::u64, &'static ::core::primitive::str, &dyn __rt::Arguments) {
                    match __call { #(__Call::#variants(__args) => (#ids, #names, __args),)* __Call::__Never(__never, _) => match *__never {} }
                }

                #[inline]
                fn dispatch<__Visitor: __rt::CallVisitor>(__call: Self::Call, __visitor: __Visitor) -> __Visitor::Output {
                    match __call { #(__Call::#variants(__args) => __visitor.visit(__rt::TableId(#positions), __args),)* __Call::__Never(__never, _) => match __never {} }
                }

                #lazy
                fn repack(__id: ::core::primitive::u64, __args: &dyn ::core::any::Any) -> __rt::Option<Self::Call> {
                    __rt::Some(match __id { #(#ids => __Call::#variants(__rt::downcast(__args)?),)* _ => return __rt::None })
                }
            }
        }
    }

    fn program_impl(&self) -> TokenStream {
        let (own, whole) = (self.own_type(), self.whole);
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let context = self.context_type().unwrap_or_else(|| quote!(()));
        let (derivation, lazy) = (self.derivation(), self.lazy());
        let (mut tells, mut wakes) = (Vec::new(), Vec::new());
        for (position, table) in whole.tables.iter().enumerate() {
            let (constraint, variant, run) = (
                whole.constraint(table),
                numbered("C", position),
                self.run_function(position),
            );
            let (id, position) = (constraint.id, number(position));
            if !constraint.is_private && !constraint.is_derived {
                tells.push(quote!(__Call::#variant(__args) => <Self as __rt::Hosts<#id>>::call(__machine, __control, __cause, __args),));
            }
            if table.is_stored
                && !table.occurrences.is_empty()
                && (constraint.has_terms() || constraint.may_nest() || constraint.is_derived)
            {
                wakes.push(quote! {
                    #position => {
                        let __active = __rt::Active::woken(&__machine.tables.#position, __row);
                        #run(__machine, __control, __active, __rt::Some(&__rt::Resume::START))
                    }
                });
            }
        }
        quote! {
            impl #parameters __rt::Program for #own #clause {
                type Context = #context;
                #derivation
                type Store<'__a> = __view::Store<'__a, __rt::Machine<Self>>;

                #[inline]
                fn store(__machine: &__rt::Machine<Self>) -> Self::Store<'_> { __view::Store(__machine) }

                #lazy
                fn tell(__machine: &mut __rt::Machine<Self>, __control: &mut __rt::Control, __cause: __rt::Cause, __call: Self::Call) -> __rt::Flow {
                    match __call { #(#tells)* _ => __rt::Ok(()) }
                }

                #lazy
                fn wake(__machine: &mut __rt::Machine<Self>, __control: &mut __rt::Control, __row: __rt::Address) -> __rt::Flow {
                    match __row.table.0 { #(#wakes)* _ => __rt::Ok(()) }
                }
            }
        }
    }

    fn new_table(&self, position: usize, indexes: &TableIndexes) -> TokenStream {
        let (whole, table) = (self.whole, &self.whole.tables[position]);
        let kinds = [&indexes.hash, &indexes.term, &indexes.ordered];
        let entries = kinds
            .iter()
            .flat_map(|all| all.iter().enumerate())
            .map(|(at, item)| {
                let (part, key) = (self.part_type(item.part), numbered("key", item.position));
                let key = quote!(<#part>::#key(__args, __logic));
                match whole.index(*item).kind {
                    IndexKind::Hash => quote!(__rows.index(#at, __slot, #key);),
                    IndexKind::Term => quote!(__rows.index_term(#at, __slot, #key, __logic);),
                    IndexKind::Members => quote!(__rows.index_members(#at, __slot, #key, __logic);),
                    IndexKind::Ordered => quote!(__rows.index_ordered(#at, __slot, || #key);),
                }
            });
        let (id, name, counts) = (
            number(position),
            &whole.constraint(table).name,
            kinds.map(Vec::len),
        );
        let (has_open_keys, is_woken) = (
            indexes.all().any(|item| whole.index(item).has_terms),
            table.is_woken,
        );
        let constraint = whole.constraint(table).id;
        let is_read_by_age = whole
            .all_rules()
            .any(|rule| rule.reads_by_age.contains(&constraint));
        let args = self.args_type(constraint);
        let (role, has_own_index) = match whole.constraint(table) {
            constraint if constraint.is_derived => (quote!(Derived), true),
            constraint if constraint.mirror_of.is_some() => (quote!(Mirror), true),
            _ if whole.is_source(table) => (quote!(Source), false),
            _ => (quote!(Ordinary), false),
        };
        let counts = [counts[0] + usize::from(has_own_index), counts[1], counts[2]];
        quote! {
            __rt::Table::new(const { &__rt::Layout::<#args> {
                id: __rt::TableId(#id),
                name: #name,
                indexes: [#(#counts),*],
                index: |__rows, __slot, __args, __logic| { #(#entries)* },
                has_open_keys: #has_open_keys,
                is_woken: #is_woken,
                is_read_by_age: #is_read_by_age,
                role: __rt::Role::#role,
            } })
        }
    }

    fn hosts(&self, position: usize, indexes: &TableIndexes) -> TokenStream {
        let (own, table) = (self.own_type(), &self.whole.tables[position]);
        let (parameters, _, clause) = self.program.generics.split_for_impl();
        let id = self.whole.constraint(table).id;
        let (args, field) = (self.args_type(id), number(position));
        let is_passive = table.occurrences.is_empty()
            && indexes.term.is_empty()
            && indexes.ordered.is_empty()
            && !self.whole.is_source(table);
        let refilings = indexes.hash.iter().enumerate().map(|(at, item)| {
            let (part, key) = (self.part_type(item.part), numbered("key", item.position));
            quote!(__rows.refile(#at, __slot, <#part>::#key(__args, __logic));)
        });
        let refile = is_passive.then(|| quote! {
            #[inline]
            fn refile(__rows: &mut __rt::Rows, __slot: __rt::Slot, __args: &#args, __logic: &__rt::Logic) { #(#refilings)* }
        });
        let variant = numbered("C", position);
        let as_call = self.whole.constraint(table).is_derived.then(|| quote! {
            #[inline]
            fn as_call(__args: #args) -> __rt::Option<Self::Call> { __rt::Some(__Call::#variant(__args)) }
            #[inline]
            fn of_call(__call: &Self::Call) -> __rt::Option<&#args> {
                match __call { __Call::#variant(__args) => __rt::Some(__args), _ => __rt::None }
            }
        });
        let unit = self.unit_type(position);
        let (call, activation) = self.activation(position);
        quote! {
            #[doc(hidden)]
            impl #parameters __rt::Hosts<#id> for #own #clause {
                type Args = #args;
                const IS_PASSIVE: ::core::primitive::bool = #is_passive;
                const TABLE: __rt::TableId = __rt::TableId(#field);

                #[inline]
                fn table(__tables: &Self::Tables) -> &__rt::Table<#args> { &__tables.#field }

                #[inline]
                fn table_mut(__tables: &mut Self::Tables) -> &mut __rt::Table<#args> { &mut __tables.#field }

                #refile
                #as_call

                #[inline]
                fn call(__machine: &mut __rt::Machine<Self>, __control: &mut __rt::Control, __cause: __rt::Cause, __args: #args) -> __rt::Flow {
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
                const OBSERVED: &'static [::core::primitive::bool] = &[#(#observed),*];
            }
        }
    }
}
