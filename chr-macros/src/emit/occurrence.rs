//! One occurrence as a function: its search, its firing and its body.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::rule::{RuleEmitter, table, table_mut};
use super::{Emitter, number, numbered, or_return};
use crate::interface::ConstraintId;
use crate::ir::Rule;
use crate::plan::lower;
use crate::plan::steps::{Firing, Moved, Procedure, When};
use crate::rust::{located, standing_for};

impl Emitter<'_> {
    /// ```text
    /// fn occurrence<Host>(solver, control, active, from) -> Result<Step, Stop> {
    ///     loop {
    ///         let (slots, variables) = 'found: {
    ///             for partner in lookup(key, cursor) { if guard { break 'found (..) } }
    ///             return Ok(Step::Next);
    ///         };
    ///         fire; remove heads; body
    ///     }
    /// }
    /// ```
    pub(super) fn occurrence(&self, position: usize) -> TokenStream {
        let occurrence = &self.plan.occurrences[position];
        let procedure = &lower(self.program, occurrence);
        let args = self.args_type(procedure.rule.heads[procedure.active].pattern.constraint);
        let code = OccurrenceEmitter::new(self, procedure, position).emit();
        let parameters = quote! {
            __control: &mut __rt::Control,
            __active: &mut __rt::Active<#args>,
            __from: &[__rt::Cursor],
            __shared: &mut __rt::Shared,
        };
        self.rule_function(
            &numbered("occurrence", position),
            occurrence.rule,
            &parameters,
            &quote!(__rt::Step),
            &code,
        )
    }

    /// A function that is generic over the programs that have the rule.
    pub(super) fn rule_function(
        &self,
        name: &syn::Ident,
        position: usize,
        parameters: &TokenStream,
        result: &TokenStream,
        code: &TokenStream,
    ) -> TokenStream {
        let (rule, summary) = (
            &self.program.rules[position],
            &self.whole.parts[0].part.rules[position],
        );
        let touched: BTreeSet<_> = summary
            .heads
            .iter()
            .chain(&summary.calls)
            .chain(&summary.looks_for)
            .collect();
        let hosts = touched.into_iter().map(|id| {
            let args = self.args_type(*id);
            quote!(__rt::Hosts<#id, Args = #args>)
        });
        let context = (self.program.context.iter())
            .map(|(_, ty)| quote!(<__Host as __rt::Program>::Context: ::core::borrow::Borrow<#ty>));
        let (attributes, part, free) = (&rule.attributes, self.program.id.number, free_names(rule));
        // An error about borrowing from the solver points at the rule.
        let ty = if rule.is_deriving {
            quote!(View<'_, __Host>)
        } else {
            quote!(Machine<__Host>)
        };
        let solver = quote_spanned!(located(rule.span)=> the_solver: &mut __rt::#ty);
        let polls =
            (!self.is_large).then(|| quote!(let __polls = the_solver.core.meter.is_polling();));
        quote! {
            #[inline]
            #[deny(non_snake_case)]
            #(#attributes)*
            pub fn #name<__Host>(#solver, #parameters) -> __rt::Result<#result, __rt::Stop>
            where
                __Host: __rt::Includes<#part> #(+ #hosts)*,
                #(#context)*
            {
                #free
                let __rule = <__Host as __rt::Includes<#part>>::RULES[#position];
                #polls
                #code
            }
        }
    }
}

/// Keeps a constant from capturing the name of a head's variable.
fn free_names(rule: &Rule) -> TokenStream {
    let variables = rule.heads.iter().flat_map(|head| head.pattern.variables());
    let names: BTreeSet<_> = variables.map(|id| rule.variable(id).name.clone()).collect();
    let names = names.into_iter().map(|mut name| {
        name.set_span(proc_macro2::Span::call_site());
        name
    });
    quote!(use __rt::{#(free_name as #names),*};)
}

pub(super) struct OccurrenceEmitter<'a> {
    pub code: RuleEmitter<'a>,
    pub procedure: &'a Procedure<'a>,
    position: usize,
}

impl<'a> OccurrenceEmitter<'a> {
    pub fn new(emitter: &'a Emitter<'a>, procedure: &'a Procedure<'a>, position: usize) -> Self {
        Self {
            code: RuleEmitter::new(emitter, procedure.rule),
            procedure,
            position,
        }
    }

    pub fn constraint(&self, head: usize) -> ConstraintId {
        self.code.rule.heads[head].pattern.constraint
    }

    /// The table of a head, and the local that has its slot.
    pub fn row(&self, head: usize) -> (TokenStream, syn::Ident) {
        (table(self.constraint(head)), numbered("slot", head))
    }

    /// The addresses of the constraints that have matched the heads.
    pub fn addresses(&self) -> TokenStream {
        let addresses = (0..self.code.rule.heads.len()).map(|head| {
            let (table, slot) = self.row(head);
            if head == self.procedure.active {
                quote!(__active.address)
            } else {
                quote!(#table.rows.address(#slot))
            }
        });
        quote!([#(#addresses),*])
    }

    pub fn condition(&self, when: When) -> TokenStream {
        let (emitter, position) = (self.code.emitter, self.position);
        match when {
            When::Always => quote!(true),
            When::Observed => {
                let part = emitter.program.id.number;
                quote!((<__Host as __rt::Includes<#part>>::OBSERVED[#position] || the_solver.core.is_size_limited()))
            }
            When::Nested => {
                let heads = self
                    .code
                    .rule
                    .heads
                    .iter()
                    .map(|head| emitter.args_type(head.pattern.constraint));
                quote!(((#(<#heads as __rt::Arguments>::may_nest())||*) && the_solver.core.has_nested))
            }
            When::Woken => {
                let table = table(self.constraint(self.procedure.active));
                quote!(the_solver.core.is_woken(#table))
            }
        }
    }

    fn only_if(&self, when: When, code: TokenStream) -> TokenStream {
        let condition = self.condition(when);
        if when == When::Always {
            code
        } else {
            quote!(if #condition { #code })
        }
    }

    fn store(&self) -> TokenStream {
        let active = self.constraint(self.procedure.active);
        or_return(
            &quote!(__steps::store(the_solver, <__Host as __rt::Hosts<#active>>::table_mut, __active)),
        )
    }

    fn emit(mut self) -> TokenStream {
        let Procedure {
            cursors,
            keeps_active,
            ..
        } = *self.procedure;
        let tables = self
            .procedure
            .needs_rows
            .iter()
            .map(|head| table(self.constraint(*head)));
        let start = quote!(#(if #tables.rows.is_empty() { return __rt::Ok(__rt::Step::Next); })*);
        let store = self.procedure.stores_first.then(|| self.store());
        let (caches, search) = self.search();
        // What follows the search may change the store, and later occurrences are still tried.
        let forget = (keeps_active || self.procedure.decision.is_some())
            .then(|| quote!(*__shared = __rt::Shared::NONE;));
        let decision = self.decision();
        let firing: TokenStream = self
            .procedure
            .firing
            .iter()
            .map(|step| self.firing(step))
            .collect();
        self.code.matched.clear();
        let (body, once) = (
            self.code.block(&self.procedure.body),
            quote!(#search #forget #decision #firing),
        );
        let (table, at) = (
            table(self.constraint(self.procedure.active)),
            if cursors > 0 {
                quote!(__cursors)
            } else {
                quote!([__rt::Cursor::START])
            },
        );
        let kept = quote! {
            let __flow: __rt::Flow = { #body };
            if let __rt::Some(__end) = __steps::after(__flow, __control, (&#table.rows, &__active.address), #at) {
                return __end;
            }
        };
        let resumed =
            quote!(#start #store #caches let mut __cursors = __steps::cursors::<#cursors>(__from););
        match (cursors > 0, keeps_active) {
            (true, true) => quote!(#resumed 'search: loop { #once #kept }),
            (true, false) => quote!(#resumed 'search: loop { #once break 'search ({ #body }); }),
            // With no partner there is one tuple, and a search with a cursor has fired it.
            (false, true) => {
                quote!(if !__from.is_empty() { return __rt::Ok(__rt::Step::Next); } #store #once #kept __rt::Ok(__rt::Step::Next))
            }
            (false, false) => quote!(#start #store #caches #once #body),
        }
    }

    /// A guard that has unwound leaves its answer, and the search comes back to the same tuple.
    fn decision(&mut self) -> TokenStream {
        let Some(decision) = &self.procedure.decision else {
            return TokenStream::new();
        };
        // The goals after a `not` are a closure, which cannot hold the active constraint.
        let mut slots = TokenStream::new();
        for (at, (_, slot)) in self.code.matched.iter_mut().enumerate() {
            let copy = numbered("aside", at);
            if decision.may_suspend {
                slots.extend(quote!(let #copy = #slot;));
                *slot = quote!(#copy);
            }
        }
        let (test, owners) = (
            self.code.block(&decision.test),
            self.code.own_all(&decision.finds),
        );
        let count = self.code.count_guard(decision.first);
        let (otherwise, at) = if self.procedure.cursors > 0 {
            (quote!(continue 'search), quote!(__tuple))
        } else {
            (quote!(return __rt::Ok(__rt::Step::Next)), quote!([]))
        };
        let answer = if decision.may_suspend {
            let store = self.store();
            quote! {{
                #store
                match __control.register.answer() {
                    __rt::None => { #count #slots #test }
                    __rt::Some(__answer) => __rt::Ok(__answer),
                }
            }}
        } else {
            quote!({ #count #test })
        };
        quote! {
            let __cause = the_solver.core.cause(__rule);
            let __answer: __rt::Result<_, __rt::Stop> = #answer;
            let #owners = match __answer {
                __rt::Ok(__rt::Passed(__rt::Some(__found))) => __found,
                __rt::Ok(_) => #otherwise,
                __rt::Err(__stop) => return __control.interrupt(__stop, #at),
            };
        }
    }

    fn firing(&mut self, step: &Firing) -> TokenStream {
        match step {
            Firing::Count => {
                let heads = &self.code.rule.heads;
                let serials = (0..heads.len()).map(|head| {
                    let (table, slot) = self.row(head);
                    if head == self.procedure.active {
                        quote!(__active.address.serial)
                    } else {
                        quote!(#table.rows.serial(#slot))
                    }
                });
                let kept = heads.iter().filter(|head| !head.is_removed).count();
                quote! {
                    let __cause = if the_solver.core.meter.step() {
                        let __heads = [#(#serials),*];
                        let __rt::Some(__cause) = the_solver.fire_slowly(__rule, &__heads, #kept) else {
                            return __rt::Err(__rt::Stop::Abort);
                        };
                        __cause
                    } else {
                        __rt::Cause::untraced(__rule)
                    };
                }
            }
            Firing::Remove(head, moved) => self.remove(*head, moved),
            Firing::Store(when) => self.only_if(*when, self.store()),
            Firing::Record { when, along } => {
                let addresses = self.addresses();
                let note = if let Some((head, lookup)) = along {
                    let list = self.code.list(self.constraint(*head), lookup);
                    quote!(the_solver.note_pair(__rule, &__heads, #head, #list);)
                } else {
                    quote!(the_solver.core.note_firing(__rule, &__heads);)
                };
                self.only_if(*when, quote!(let __heads = #addresses; #note))
            }
        }
    }

    fn remove(&mut self, head: usize, moved: &[Moved]) -> TokenStream {
        let (table, slot) = (table_mut(self.constraint(head)), numbered("slot", head));
        let row = match (head == self.procedure.active, moved.is_empty()) {
            (true, true) => return quote!(the_solver.core.retire(#table, __active);),
            (false, true) => return quote!(the_solver.core.remove(#table, #slot);),
            (true, false) => quote!(the_solver.core.take_active(#table, __active)),
            (false, false) => quote!(the_solver.core.take(#table, #slot)),
        };
        let values: Vec<_> = moved
            .iter()
            .map(|Moved { variable, arg, way }| {
                let at = number(*arg);
                if way.is_empty() {
                    return quote!(__row.0.#at);
                }
                let part = way.iter().fold(quote!(&mut __row.0.#at), |whole, step| {
                    step.select(&whole, &quote!(__rt::never()))
                });
                let taken = standing_for(self.code.local(*variable).span(), quote!(.taken()));
                quote!(__rt::Part(#part) #taken)
            })
            .collect();
        let owners = moved.iter().map(|one| self.code.own(one.variable));
        quote!(let (#(#owners,)*) = { let mut __row = #row; (#(#values,)*) };)
    }
}
