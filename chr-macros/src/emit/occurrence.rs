//! One occurrence: the search for partners, the commit, and the body.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::lookups::Start;
use super::rule::{Condition, RuleEmitter, enclose, table};
use super::{Emitter, number, numbered};
use crate::interface::ConstraintId;
use crate::ir::{ArgPattern, Guard, Node, Term, VarSet, free_variables};
use crate::plan::{History, Occurrence};

impl Emitter<'_> {
    /// ```text
    /// fn occurrence<Host>(machine, control, active, from) -> Result<Step, Stop> {
    ///     loop {
    ///         let (slots, variables) = 'found: {
    ///             for partner in table.lookup(key, cursor) { if guard { break 'found (..) } }
    ///             return Ok(Step::Next);
    ///         };
    ///         fire; remove heads; body
    ///     }
    /// }
    /// ```
    pub(super) fn occurrence(&self, position: usize) -> TokenStream {
        let occurrence = &self.plan.occurrences[position];
        let rule = &self.program.rules[occurrence.rule];
        let summary = &self.whole.parts[0].part.rules[occurrence.rule];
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
        let context =
            self.program.context.iter().map(
                |(_, ty)| quote!(<__Host as __rt::Program>::Context: ::core::borrow::Borrow<#ty>),
            );
        let (name, attributes, part) = (
            numbered("occurrence", position),
            &rule.attributes,
            self.program.id.number,
        );
        let args = self.args_type(rule.heads[occurrence.active()].pattern.constraint);
        let code = Firing {
            code: RuleEmitter::new(self, rule),
            occurrence,
            position,
        }
        .emit();
        quote! {
            #[inline]
            #[deny(non_snake_case)]
            #(#attributes)*
            pub fn #name<__Host>(
                __machine: &mut __rt::Machine<__Host>,
                __control: &mut __rt::Control<__Host>,
                __active: &mut __rt::Active<#args>,
                __from: &[__rt::Cursor],
                __shared: &mut __rt::Shared,
            ) -> __rt::Result<__rt::Step, __rt::Stop>
            where
                __Host: __rt::Includes<#part> #(+ #hosts)*,
                #(#context)*
            {
                #code
            }
        }
    }
}

struct Firing<'a> {
    code: RuleEmitter<'a>,
    occurrence: &'a Occurrence,
    position: usize,
}

impl Firing<'_> {
    fn constraint(&self, head: usize) -> ConstraintId {
        self.code.rule.heads[head].pattern.constraint
    }

    fn keeps_active(&self) -> bool {
        !self.code.rule.heads[self.occurrence.active()].is_removed
    }

    fn partners(&self) -> usize {
        self.occurrence.levels.len() - 1
    }

    /// Whether the search may go on after it has found a tuple.
    fn is_resumable(&self) -> bool {
        self.partners() > 0 && (self.keeps_active() || !self.occurrence.late_guards.is_empty())
    }

    /// The address of the constraint that matched a head.
    fn address(&self, head: usize) -> TokenStream {
        let (table, slot) = (table(self.constraint(head)), numbered("slot", head));
        if head == self.occurrence.active() {
            quote!(__active.address)
        } else {
            quote!(#table.rows.address(#slot))
        }
    }

    fn serial(&self, head: usize) -> TokenStream {
        let (table, slot) = (table(self.constraint(head)), numbered("slot", head));
        if head == self.occurrence.active() {
            quote!(__active.address.serial)
        } else {
            quote!(#table.rows.serial(#slot))
        }
    }

    fn addresses(&self) -> TokenStream {
        let addresses = (0..self.code.rule.heads.len()).map(|head| self.address(head));
        quote!([#(#addresses),*])
    }

    fn emit(mut self) -> TokenStream {
        let (part, rule, partners) = (
            self.code.emitter.program.id.number,
            self.occurrence.rule,
            self.partners(),
        );
        let (search, late_guards, commit, body) = (
            self.search(),
            self.late_guards(),
            self.commit(),
            self.body(),
        );
        let rule = quote!(let __rule = <__Host as __rt::Includes<#part>>::RULES[#rule];);
        // A partner's table is often empty, and that is cheaper to see than to hash a key.
        let is_cheap_anyway = self.occurrence.shared_lookup.is_some()
            || (partners == 1 && self.occurrence.levels[1].lookup.is_scan());
        let tables = self.occurrence.levels[1..]
            .iter()
            .filter(|_| !is_cheap_anyway)
            .map(|level| table(self.constraint(level.head)));
        let shortcut =
            quote!(#(if #tables.rows.is_empty() { return __rt::Ok(__rt::Step::Next); })*);
        // What follows the search may change the store, and later occurrences are still tried.
        let forget = (self.keeps_active() || !self.occurrence.late_guards.is_empty())
            .then(|| quote!(*__shared = __rt::Shared::NONE;));
        let once = quote!(#search #forget #late_guards #commit #body);
        if self.is_resumable() {
            quote!(#rule #shortcut let mut __cursors = __rt::cursors::<#partners>(__from); 'search: loop { #once })
        } else if self.keeps_active() {
            // With no partner there is one tuple, and a paused search has fired it.
            quote!(#rule if !__from.is_empty() { return __rt::Ok(__rt::Step::Next); } #once __rt::Ok(__rt::Step::Next))
        } else {
            quote!(#rule #shortcut #once)
        }
    }

    fn search(&mut self) -> TokenStream {
        let (rule, is_resumable) = (self.code.rule, self.is_resumable());
        let (mut conditions, mut cursors, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        let mut outer: Option<TokenStream> = None;
        for (depth, level) in self.occurrence.levels.iter().enumerate() {
            let (pattern, slot) = (
                &rule.heads[level.head].pattern,
                numbered("slot", level.head),
            );
            if depth == 0 {
                conditions.extend(self.code.pattern(pattern, &quote!(__active.args)));
                self.code
                    .matched
                    .push((pattern.constraint, quote!(__active.slot())));
            } else {
                let (from, table, at) = (
                    numbered("from", depth),
                    table(pattern.constraint),
                    depth - 1,
                );
                let start = match outer
                    .replace(quote!(#from.then(&#table.rows, #slot, __cursors[#depth])))
                {
                    _ if !is_resumable => quote!(__rt::Cursor::START),
                    Some(within_outer) => within_outer,
                    None => quote!(__cursors[#at]),
                };
                conditions.push(Condition::Statement(quote!(let #from = #start;)));
                conditions.extend(
                    self.code.candidates(
                        pattern,
                        &level.lookup,
                        &slot,
                        &match self.occurrence.shared_lookup.filter(|_| depth == 1) {
                            Some(first) => Start::Shared(
                                self.code
                                    .emitter
                                    .program
                                    .id
                                    .number
                                    .wrapping_add(first as u64),
                            ),
                            None => Start::Cursor(quote!(#from)),
                        },
                    ),
                );
                if self.occurrence.history == History::NewestFires {
                    conditions.push(Condition::Opens(
                        quote!(if #table.rows.address(#slot).serial < __active.address.serial),
                    ));
                }
                self.code.matched.push((pattern.constraint, quote!(#slot)));
                cursors.push(self.code.cursor(pattern.constraint, &level.lookup, &slot));
                slots.push(slot);
            }
            conditions.extend(
                self.code
                    .guards(level.guards.iter().map(|at| &rule.guard[*at])),
            );
        }
        if self.occurrence.history == History::Recorded {
            let addresses = self.addresses();
            conditions.push(Condition::Opens(
                quote!(if !__machine.has_fired(__rule, &#addresses)),
            ));
        }

        let late = self
            .occurrence
            .late_guards
            .iter()
            .map(|at| Node::Guard(&rule.guard[*at]));
        let mut needed = free_variables(rule, late.chain(rule.body.iter().map(Node::Goal)));
        let takes = self.take_from_active(&mut needed);
        let (values, owners) = self.code.hand_over(&needed);
        let advance = is_resumable.then(|| quote!(__cursors = [#(#cursors),*.advanced()];));
        let search = enclose(
            conditions,
            quote!(#advance break 'found ((#(#slots,)*), #values);),
        );
        quote! {
            let ((#(#slots,)*), #owners) = 'found: {
                #search
                return __rt::Ok(__rt::Step::Next);
            };
            #takes
        }
    }

    /// Statements that move terms out of an active constraint that is sure to be removed, which
    /// spares cloning them. Their variables leave `needed`.
    fn take_from_active(&mut self, needed: &mut VarSet) -> TokenStream {
        let mut takes = TokenStream::new();
        if self.keeps_active() || !self.occurrence.late_guards.is_empty() {
            return takes;
        }
        let active = &self.code.rule.heads[self.occurrence.active()];
        for (at, arg) in (0..).map(number).zip(&active.pattern.args) {
            if let ArgPattern::Term(Term::Leaf(Some(id))) = arg
                && needed.remove(id)
            {
                let owner = self.code.own(*id);
                takes.extend(quote!(let #owner = __rt::take(&mut __active.args.0.#at);));
            }
        }
        takes
    }

    fn late_guards(&mut self) -> TokenStream {
        let rule = self.code.rule;
        let guards: Vec<_> = self
            .occurrence
            .late_guards
            .iter()
            .map(|at| &rule.guard[*at])
            .collect();
        if guards.is_empty() {
            return TokenStream::new();
        }
        let active = self.constraint(self.occurrence.active());
        let store = guards
            .iter()
            .any(|guard| matches!(guard, Guard::Not(_)))
            .then(|| quote!(__machine.store::<#active>(__active)?;));
        let conditions = self.code.guards(guards.iter().copied());
        let (values, owners) = self
            .code
            .hand_over(&self.code.introduced_for(guards, &rule.body));
        let tests = enclose(conditions, quote!(break 'guard #values;));
        let otherwise = if self.is_resumable() {
            quote!(continue 'search)
        } else {
            quote!(return __rt::Ok(__rt::Step::Next))
        };
        quote! {
            #store
            let __cause = __machine.core.cause(__rule);
            let #owners = 'guard: { #tests #otherwise; };
        }
    }

    fn commit(&self) -> TokenStream {
        let (heads, active) = (
            &self.code.rule.heads,
            self.constraint(self.occurrence.active()),
        );
        let those =
            |is_removed| (0..heads.len()).filter(move |head| heads[*head].is_removed == is_removed);
        let [kept, removed] = [false, true].map(|is_removed| {
            those(is_removed)
                .map(|head| self.serial(head))
                .collect::<Vec<_>>()
        });
        let removals = those(true)
            .filter(|head| Some(*head) != self.occurrence.replaced)
            .map(|head| {
                let (id, slot) = (self.constraint(head), numbered("slot", head));
                if head == self.occurrence.active() {
                    quote!(__machine.retire::<#id>(__active);)
                } else {
                    quote!(__machine.remove::<#id>(#slot);)
                }
            });
        let (part, position) = (self.code.emitter.program.id.number, self.position);
        let store = quote!(__machine.store::<#active>(__active)?;);
        let store = match self.occurrence.history {
            History::Recorded => {
                let note = self.note_firing();
                quote!(#store #note)
            }
            _ if self.keeps_active() => {
                quote!(if <__Host as __rt::Includes<#part>>::OBSERVED[#position] || __machine.core.is_size_limited() { #store })
            }
            _ => TokenStream::new(),
        };
        quote! {
            let __cause = if __machine.core.is_slow_firing() {
                __machine.core.fire_slowly(__rule, &[#(#kept),*], &[#(#removed),*])?
            } else {
                __rt::Cause::untraced(__rule)
            };
            #(#removals)*
            #store
        }
    }

    fn note_firing(&self) -> TokenStream {
        let addresses = self.addresses();
        let any = quote!(let __heads = #addresses; __machine.core.note_firing(__rule, &__heads););
        match &self.occurrence.levels[..] {
            // With one head, only a wake-up could bring the tuple up again.
            [active] => {
                let active = self.constraint(active.head);
                quote!(if __machine.is_woken::<#active>() { #any })
            }
            [_, partner] if partner.lookup.near.is_none() => {
                let (head, id) = (partner.head, self.constraint(partner.head));
                let list = self.code.list(id, &partner.lookup);
                quote!(let __heads = #addresses; __machine.note_pair::<#id>(__rule, &__heads, #head, #list);)
            }
            _ => any,
        }
    }

    fn body(&mut self) -> TokenStream {
        let (goals, active) = (
            &self.code.rule.body,
            self.constraint(self.occurrence.active()),
        );
        self.code.matched.clear();
        self.code.replaced = self.occurrence.replaced.map(|head| numbered("slot", head));
        if !self.keeps_active() {
            let looping = self.occurrence.loops.then_some(active);
            let mut body = self.code.last_goals(goals, looping);
            if let Some(repeat) = self.code.emitter.repeat(self.position) {
                body = quote!(let __step = { #body }; #repeat __step);
            }
            return if self.is_resumable() {
                quote!(break 'search ({ #body });)
            } else {
                body
            };
        }
        let body = self.code.goals(goals, &VarSet::new());
        let cursors = if self.is_resumable() {
            quote!(__cursors)
        } else {
            quote!([__rt::Cursor::START])
        };
        quote! {
            let __flow: __rt::Flow = { #body };
            if !__machine.is_alive::<#active>(__active) {
                return __rt::done(__flow);
            }
            if let __rt::Err(__stop) = __flow {
                return __control.interrupt(__stop, #cursors);
            }
        }
    }
}
