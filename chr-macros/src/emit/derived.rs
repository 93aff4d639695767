//! A deriving rule: a join from each of its heads, and its guard and body for the tuples found.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::guards::newest;
use super::occurrence::OccurrenceEmitter;
use super::rule::{Condition, RuleEmitter, enclose, table};
use super::{Emitter, number, numbered};
use crate::analyse::Item;
use crate::plan::lower;

fn join_name(rule: usize, head: usize) -> syn::Ident {
    format_ident!("__join{rule}_{head}")
}

impl Emitter<'_> {
    /// ```text
    /// fn join<Host>(view, slot) -> Flow { for partner in .. { view.found([slot, partner]) } }
    /// fn evaluate<Host>(view, tuples) -> Flow { for tuple in tuples { if guard { view.derive(..) } } }
    /// ```
    pub(super) fn deriver(&self, position: usize) -> TokenStream {
        let occurrence = &self.plan.occurrences[position];
        let (procedure, active) = (&lower(self.program, occurrence), occurrence.active());
        let mut emitter = OccurrenceEmitter::new(self, procedure, position);
        let (slot, join) = (numbered("slot", active), emitter.join());
        let join = self.rule_function(
            &join_name(occurrence.rule, active),
            occurrence.rule,
            &quote!(#slot: __rt::Slot),
            &quote!(()),
            &join,
        );
        if active > 0 {
            return join;
        }

        let (rule, mut code, mut conditions) = (
            procedure.rule,
            RuleEmitter::new(self, procedure.rule),
            Vec::new(),
        );
        for (at, head) in rule
            .heads
            .iter()
            .enumerate()
            .filter(|(_, head)| !head.is_query)
        {
            let (table, args) = (table(head.pattern.constraint), numbered("row", at));
            conditions.push(Condition::Statement(
                quote!(let #args = #table.at(__tuple[#at]);),
            ));
            conditions.extend(code.pattern(&head.pattern, &quote!(#args)));
            code.matched
                .push((head.pattern.constraint, quote!(__tuple[#at])));
        }
        conditions.extend(rule.guard.iter().flat_map(|guard| code.guard(guard, false)));
        let needed = rule.read_by_body();
        let values = code.hand_over(&needed, newest(&rule.guard));
        let (tests, owners) = (
            enclose(conditions, quote!(break 'found #values;)),
            code.own_all(&needed),
        );
        code.matched.clear();
        let body = code.block(&procedure.body);
        let width = rule.heads.iter().filter(|head| !head.is_query).count();
        let evaluate = quote! {
            the_solver.each_tuple::<#width>(__rule, __tuples, |the_solver, __tuple| {
                let #owners = 'found: { #tests return __rt::Ok(()); };
                let __cause = __rt::Cause::untraced(__rule);
                #body
            })
        };
        let name = numbered("evaluate", occurrence.rule);
        let evaluate = self.rule_function(
            &name,
            occurrence.rule,
            &quote!(__tuples: &[__rt::Slot]),
            &quote!(()),
            &evaluate,
        );
        quote!(#join #evaluate)
    }

    /// `Program::DERIVATION`, if the whole program has derived constraints.
    pub(super) fn derivation(&self) -> Option<TokenStream> {
        let whole = self.whole;
        let id = |table: usize| {
            let position = number(table);
            quote!(__rt::TableId(#position))
        };
        let mirrors = whole.tables.iter().enumerate().filter_map(|(at, table)| {
            let mirror = whole.constraint(table);
            let (source, constraint, own) =
                (id(whole.table_of[&mirror.mirror_of?]), mirror.id, id(at));
            Some(quote!((#source, #constraint, #own)))
        });
        let deriver = |item: &Item, tables: &[usize]| {
            let ((deriver, rule), part) = (whole.deriver(*item), self.part_type(item.part));
            let joins = rule.heads.iter().enumerate().map(|(head, read)| {
                let (table, join) = (id(whole.table_of[read]), join_name(deriver.rule, head));
                quote!((#table, <#part>::#join::<Self>))
            });
            let (joins, evaluate): (Vec<_>, _) =
                (joins.collect(), numbered("evaluate", deriver.rule));
            // A rule that derives for several strata is run in each.
            let results = tables
                .iter()
                .map(|at| whole.constraint(&whole.tables[*at]).id)
                .filter(|id| rule.calls.contains(id));
            let ((heads, queries), rule) = (
                joins.split_at(deriver.heads),
                number(whole.parts[item.part].rule_ids[deriver.rule]),
            );
            quote!(__rt::Deriver { rule: __rt::RuleId(#rule), heads: &[#(#heads),*], queries: &[#(#queries),*], evaluate: <#part>::#evaluate::<Self>, results: &[#(__rt::Counter::of::<#results>()),*] })
        };
        let strata = whole.strata.iter().map(|stratum| {
            let (tables, rules) = (
                stratum.tables.iter().copied().map(id),
                stratum
                    .rules
                    .iter()
                    .map(|item| deriver(item, &stratum.tables)),
            );
            quote!(__rt::Stratum { tables: &[#(#tables),*], rules: &[#(#rules),*] })
        });
        let tables = whole
            .strata
            .iter()
            .flat_map(|stratum| stratum.tables.iter().copied());
        let is_head = |at: &usize| {
            !(whole.tables[*at].occurrences.is_empty() && whole.tables[*at].dead.is_empty())
        };
        let active = tables.filter(is_head).map(id);
        (!whole.strata.is_empty()).then(|| quote! {
            const DERIVATION: __rt::Option<&'static __rt::Derivation<Self>> =
                __rt::Some(&__rt::Derivation { mirrors: &[#(#mirrors),*], active: &[#(#active),*], strata: &[#(#strata),*] });
        })
    }
}
