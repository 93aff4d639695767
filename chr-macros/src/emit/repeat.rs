//! The loop of a rule that fires again on the same partners; see [`crate::plan`].

use proc_macro2::TokenStream;
use quote::quote;

use super::rule::{RuleEmitter, enclose, table};
use super::{Emitter, numbered};
use crate::ir::Goal;

impl Emitter<'_> {
    /// Runs after the occurrence has replaced the active constraint. It writes to nothing but
    /// that, so the optimiser can keep the whole loop in registers.
    pub(super) fn repeat(&self, position: usize) -> Option<TokenStream> {
        let occurrence = &self.plan.occurrences[position];
        let rule = &self.program.rules[occurrence.rule];
        let (Some(earlier), [Goal::Call(constraint, args)]) =
            (&occurrence.repeats_unless, &rule.body[..])
        else {
            return None;
        };
        let exits = earlier.iter().map(|other| {
            let rule = &self.program.rules[self.plan.occurrences[*other].rule];
            let mut code = RuleEmitter::new(self, rule);
            let mut conditions = code.pattern(&rule.heads[0].pattern, &quote!(__active.args));
            conditions.extend(code.guards(&rule.guard));
            enclose(conditions, quote!(break 'repeat;))
        });

        let mut code = RuleEmitter::new(self, rule);
        let (mut conditions, mut partners, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
        for (depth, level) in occurrence.levels.iter().enumerate() {
            let (pattern, partner) = (&rule.heads[level.head].pattern, numbered("partner", depth));
            if depth == 0 {
                conditions.extend(code.pattern(pattern, &quote!(__active.args)));
            } else {
                let (table, slot) = (table(pattern.constraint), numbered("slot", level.head));
                let list = code.list(pattern.constraint, &level.lookup);
                firsts.push(quote!(#table.if_first(#list, #slot)));
                conditions.extend(code.pattern(pattern, &quote!(#partner)));
                partners.push(partner);
            }
            conditions.extend(code.guards(level.guards.iter().map(|at| &rule.guard[*at])));
        }
        let args = code.arguments(*constraint, args);
        let search = enclose(conditions, quote!(#args break 'found __args;));
        let part = self.program.id.number;
        Some(quote! {
            if let (true, #(__rt::Some(#partners),)*) = (<__Host as __rt::Includes<#part>>::UNMIXED[#position], #(#firsts,)*) {
                let mut __spare = __machine.core.spare_steps();
                'repeat: while __spare > 0 {
                    #({ #exits })*
                    let __args = 'found: { #search break 'repeat; };
                    __active.args = __args;
                    __spare -= 1;
                }
                __machine.core.set_spare_steps(__spare);
            }
        })
    }
}
