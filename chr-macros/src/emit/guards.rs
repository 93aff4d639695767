//! Guard goals, as conditions around the code that runs if they all hold.

use proc_macro2::TokenStream;
use quote::quote;

use super::lookups::Start;
use super::rule::{Condition, Holding, RuleEmitter, enclose, logic};
use super::terms;
use crate::ir::{
    Absent, Binding, Goal, Guard, Node, Question, RustPattern, VarId, VarSet, free_variables,
};
use crate::plan::{Lookup, needs_machine};

impl RuleEmitter<'_> {
    pub fn guards<'g>(&mut self, guards: impl IntoIterator<Item = &'g Guard>) -> Vec<Condition> {
        let guards: Vec<_> = guards.into_iter().collect();
        self.movable.clear();
        // Before a goal that changes the solver, nothing may go on borrowing from it.
        let last_change = guards.iter().rposition(|guard| needs_machine(guard));
        guards
            .iter()
            .enumerate()
            .flat_map(|(at, guard)| self.guard(guard, last_change.is_some_and(|last| at < last)))
            .collect()
    }

    /// The variables that `guards` introduce and `goals` read.
    pub fn introduced_for<'g>(
        &self,
        guards: impl IntoIterator<Item = &'g Guard>,
        goals: &[Goal],
    ) -> VarSet {
        let needed = free_variables(self.rule, goals.iter().map(Node::Goal));
        guards
            .into_iter()
            .flat_map(|guard| Node::Guard(guard).own_bindings())
            .filter(|id| needed.contains(id))
            .collect()
    }

    fn guard(&mut self, guard: &Guard, is_detached: bool) -> Vec<Condition> {
        let test = |test: TokenStream| vec![Condition::Opens(quote!(if (#test)))];
        match guard {
            Guard::Test(code) => test(self.code(code)),
            Guard::Let(binding) if is_detached => {
                let (value, (pattern, names, owners)) = (
                    self.typed_value(binding),
                    self.destructure(&binding.pattern),
                );
                vec![
                    Condition::Statement(
                        quote!(let __matched = match #value { #pattern => __rt::Some(#names), _ => __rt::None };),
                    ),
                    Condition::Opens(quote!(if let __rt::Some(#owners) = __matched)),
                ]
            }
            Guard::Let(binding) => {
                let value = self.typed_value(binding);
                self.take_apart(&binding.pattern, &value)
            }
            Guard::For(binding) => {
                let items = if is_detached {
                    self.owned_items(binding)
                } else {
                    self.items(binding)
                };
                let mut conditions = vec![Condition::Opens(quote!(for __item in (#items)))];
                conditions.extend(self.take_apart(&binding.pattern, &quote!(__item)));
                conditions
            }
            Guard::Members { list, item, rest } => self.members(*list, *item, *rest, is_detached),
            Guard::Absent(absent) => test(self.absent(absent)),
            Guard::Not(goals) => {
                // As in a body, an `absent` among these goals sets no head aside.
                let matched = std::mem::take(&mut self.matched);
                let goals = self.goals(
                    goals,
                    &free_variables(self.rule, goals.iter().map(Node::Goal)),
                );
                self.matched = matched;
                self.movable.clear();
                test(
                    quote!(__machine.refutes(__control, __cause, |__machine, __control| { #goals })?),
                )
            }
            Guard::Ask(question, formula) => {
                let formula = terms::formula(self, formula);
                let method = match question {
                    Question::Entailed => quote!(is_entailed),
                    Question::Possible => quote!(is_possible),
                };
                test(
                    quote!({ let __formula = #formula; __machine.core.#method(__cause, &__formula)? }),
                )
            }
        }
    }

    /// The value of a `let`, with its type if one is written.
    pub fn typed_value(&mut self, binding: &Binding) -> TokenStream {
        let value = self.code(&binding.value);
        binding.ty.as_ref().map_or_else(
            || quote!((#value)),
            |ty| quote!(::core::convert::identity::<#ty>(#value)),
        )
    }

    /// The user's pattern, a tuple of its names, and a pattern that gives those to our locals.
    pub fn destructure(
        &mut self,
        pattern: &RustPattern,
    ) -> (TokenStream, TokenStream, TokenStream) {
        let value = |(name, id): &(_, _)| self.detached(*id, quote!(#name));
        let (pat, names): (_, Vec<_>) = (&pattern.pat, pattern.names.iter().map(value).collect());
        let owners = pattern.variables().map(|id| self.own(id));
        (quote!(#pat), quote!((#(#names,)*)), quote!((#(#owners,)*)))
    }

    pub fn take_apart(&mut self, pattern: &RustPattern, value: &TokenStream) -> Vec<Condition> {
        let (pat, names) = (&pattern.pat, pattern.names.iter().map(|(name, _)| name));
        let owners = pattern.variables().map(|id| self.own(id));
        vec![
            Condition::Opens(quote!(if let #pat = #value)),
            Condition::Statement(quote!(let (#(#owners,)*) = (#(#names,)*);)),
        ]
    }

    /// The list of the other members is built only once it is needed.
    fn members(
        &mut self,
        list: VarId,
        item: Option<VarId>,
        rest: Option<VarId>,
        is_detached: bool,
    ) -> Vec<Condition> {
        let (resolved, position, logic, list) = (
            self.temporary("list"),
            self.temporary("position"),
            logic(),
            self.reference(list),
        );
        let owned = is_detached.then(|| quote!(.into_owned()));
        let local = item.map_or_else(
            || quote!(_),
            |item| quote::ToTokens::into_token_stream(self.local(item)),
        );
        if let Some(item) = item {
            self.holdings[item.0] = Some(Holding::Reference);
        }
        if let Some(rest) = rest {
            self.holdings[rest.0] = Some(Holding::Deferred(
                quote!(__rt::without(&#resolved, #position)),
            ));
        }
        vec![
            Condition::Statement(
                quote!(let #resolved = #list; let #resolved = #logic.resolve(#resolved) #owned;),
            ),
            Condition::Opens(
                quote!(for (#position, #local) in ::core::iter::Iterator::enumerate(#resolved.members())),
            ),
        ]
    }

    fn absent(&mut self, absent: &Absent) -> TokenStream {
        let (scan, slot) = (Lookup::default(), self.temporary("other"));
        let lookup = self
            .emitter
            .plan
            .absents
            .get(&absent.number)
            .unwrap_or(&scan);
        let outside = self.holdings.clone();
        let search = enclose(
            self.candidates(
                &absent.pattern,
                lookup,
                &slot,
                &Start::Cursor(quote!(__rt::Cursor::START)),
            ),
            quote!(break 'absent false;),
        );
        self.holdings = outside;
        quote!('absent: { #search true })
    }
}
