//! Guard goals, as conditions around the code that runs if they all hold.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::bindings::{Lasting, typed};
use super::lookups::Start;
use super::rule::{Condition, RuleEmitter, enclose, poll, table};
use super::terms;
use crate::ir::{
    Aggregate, Code, Function, Guard, Node, Query, Question, RustPattern, VarId, VarSet,
};
use crate::rust::{Holding, logic};

impl RuleEmitter<'_> {
    /// `Some` of the values of `finds` if the goals hold, none of which may suspend.
    pub fn test(&mut self, guards: &[Guard], finds: &VarSet) -> TokenStream {
        // Before a goal that changes the solver, nothing may go on borrowing from it.
        let last_change = guards
            .iter()
            .rposition(|guard| matches!(guard, Guard::Ask(..)));
        let mut conditions = Vec::new();
        for (at, guard) in guards.iter().enumerate() {
            conditions.extend(self.guard(guard, last_change.is_some_and(|last| at < last)));
        }
        let values = self.hand_over(finds, newest(guards));
        let tests = enclose(conditions, quote!(break 'guard __rt::Some(#values);));
        quote!('guard: { #tests __rt::None })
    }

    pub fn guard(&mut self, guard: &Guard, is_detached: bool) -> Vec<Condition> {
        self.begin(Node::Guard(guard), &VarSet::new());
        let test = |test: TokenStream| vec![Condition::Opens(quote!(if (#test)))];
        match guard {
            Guard::Test(code) => test(self.code(code)),
            Guard::Let(binding) => {
                let value = typed(&self.code(&binding.value), binding.ty.as_ref());
                self.take_apart(&binding.pattern, &value, is_detached)
            }
            Guard::For(binding) => {
                let items = self.items(
                    binding,
                    if is_detached {
                        Lasting::Apart
                    } else {
                        Lasting::Briefly
                    },
                );
                let owners = self.owners(&binding.pattern);
                vec![
                    Condition::Opens(quote!(for __item in (#items))),
                    Condition::Statement(poll()),
                    Condition::Opens(quote!(if let __rt::Some(#owners) = __item)),
                ]
            }
            Guard::Members { list, item, rest } => self.members(*list, *item, *rest, is_detached),
            Guard::Absent(query) => {
                let search = self.query(query, |_, _| quote!(break 'absent false;));
                test(quote!('absent: { #search true }))
            }
            Guard::Aggregate(aggregate) => {
                let (value, total) = (self.aggregate(aggregate), self.temporary("total"));
                let value = typed(&value, aggregate.ty.as_ref());
                let mut conditions = vec![Condition::Statement(quote!(let #total = #value;))];
                conditions.extend(self.take_apart(&aggregate.pattern, &quote!(#total), false));
                conditions
            }
            Guard::Ask(question, formula) => {
                let formula = terms::formula(self, formula);
                let method = match question {
                    Question::Entailed => quote!(is_entailed),
                    Question::Possible => quote!(is_possible),
                };
                test(
                    quote!({ let __formula = #formula; the_solver.core.#method(__cause, &__formula)? }),
                )
            }
            // The plan makes it a step of its own.
            Guard::Not(..) => Vec::new(),
        }
    }

    fn take_apart(
        &mut self,
        pattern: &RustPattern,
        value: &TokenStream,
        is_detached: bool,
    ) -> Vec<Condition> {
        if is_detached {
            let (matched, owners) = (self.matched_values(pattern, value), self.owners(pattern));
            return vec![
                Condition::Statement(quote!(let __matched = #matched;)),
                Condition::Opens(quote!(if let __rt::Some(#owners) = __matched)),
            ];
        }
        let (pat, logic, mut resolved) = (self.local_pattern(pattern), logic(), TokenStream::new());
        for id in pattern.variables() {
            self.site.holdings[id.0] = Some(Holding::Lent);
            let (variable, local) = (self.rule.variable(id), self.local(id));
            if variable.is_from_context && variable.becomes.is_none() {
                resolved.extend(
                    quote!(let mut #local = __rt::Outside(__rt::Some(#local), 0).current(&#logic);),
                );
            }
        }
        vec![
            Condition::Opens(quote!(if let #pat = #value)),
            Condition::Statement(resolved),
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
        let (whole, position) = (self.temporary("list"), self.temporary("position"));
        let (logic, list) = (logic(), self.site.reference(list));
        let local = item.map_or_else(|| quote!(_), |item| self.local(item).to_token_stream());
        if let Some(item) = item {
            self.site.holdings[item.0] = Some(Holding::Reference);
        }
        if let Some(rest) = rest {
            self.site.holdings[rest.0] =
                Some(Holding::Deferred(quote!(#logic.without(#whole, #position))));
        }
        let (list, members) = if is_detached {
            (
                quote!(&#logic.resolve(#list).into_owned()),
                quote!(#whole.members()),
            )
        } else {
            (list, quote!(#logic.members(#whole)))
        };
        vec![
            Condition::Statement(quote!(let #whole = #list;)),
            Condition::Opens(
                quote!(for (#position, #local) in ::core::iter::Iterator::enumerate(#members)),
            ),
            Condition::Statement(poll()),
        ]
    }

    /// An iterator that borrows nothing over the matches of a `for`, and a pattern for each.
    pub fn lasting_search(&mut self, guard: &Guard) -> (TokenStream, TokenStream) {
        self.begin(Node::Guard(guard), &VarSet::new());
        match guard {
            Guard::Members { list, item, rest } => {
                let (logic, list) = (logic(), self.site.reference(*list));
                let search = if rest.is_some() {
                    quote!(select)
                } else {
                    quote!(members)
                };
                let [item, others] =
                    [item, rest].map(|id| id.map_or_else(|| quote!(_), |id| self.own(id)));
                let pattern = if rest.is_some() {
                    quote!((#item, #others))
                } else {
                    item
                };
                (
                    quote!(::core::iter::Iterator::map(__rt::#search(&#logic.resolve(#list)), __rt::Some)),
                    pattern,
                )
            }
            Guard::For(binding) => (
                self.items(binding, Lasting::Cloneable),
                self.owners(&binding.pattern),
            ),
            _ => Default::default(),
        }
    }

    /// A loop that runs `each` for every stored constraint that passes, given its slot.
    fn query(
        &mut self,
        query: &Query,
        each: impl FnOnce(&mut Self, &Ident) -> TokenStream,
    ) -> TokenStream {
        let (slot, outside) = (self.temporary("other"), self.site.holdings.clone());
        let lookup = &self.emitter.plan.queries[&query.number];
        let mut conditions = self.candidates(&query.pattern, lookup, &slot, &Start::First, None);
        conditions.extend(
            query
                .filter
                .iter()
                .map(|test| self.code(test))
                .map(|test| Condition::Opens(quote!(if (#test)))),
        );
        let search = enclose(conditions, each(self, &slot));
        self.site.holdings = outside;
        search
    }

    fn aggregate(&mut self, aggregate: &Aggregate) -> TokenStream {
        // Unlike `absent`, it counts the rule's own heads.
        let (matched, table) = (
            std::mem::take(&mut self.matched),
            table(aggregate.query.pattern.constraint),
        );
        let search = self.query(&aggregate.query, |this, slot| {
            let span = aggregate.value.as_ref().map_or_else(proc_macro2::Span::call_site, Code::span);
            let (value, all) = (aggregate.value.as_ref().map(|value| this.code(value)), quote!(__all));
            match aggregate.function {
                Function::Count => quote!(__all += 1;),
                Function::Sum => quote_spanned!(span=> __rt::Addend(#value).add_to(&mut #all);),
                Function::Min => quote_spanned!(span=> __rt::keep_best(&mut #all, #value, ::core::cmp::Ordering::Less);),
                Function::Max => quote_spanned!(span=> __rt::keep_best(&mut #all, #value, ::core::cmp::Ordering::Greater);),
                Function::Collect => quote!(__all.push((#table.rows.address(#slot).serial, #value));),
            }
        });
        self.matched = matched;
        let (start, end) = match aggregate.function {
            Function::Count => (quote!(0_usize), quote!(__all)),
            Function::Sum => (
                quote!(__rt::Sum::EMPTY),
                quote!(match __all.total() {
                    __rt::Some(__total) => __total,
                    __rt::None =>
                        return __rt::Err(
                            the_solver
                                .core
                                .meter
                                .abort(__rule, __rt::ErrorKind::Overflow)
                        ),
                }),
            ),
            Function::Min | Function::Max => (quote!(__rt::None), quote!(__all)),
            Function::Collect => (quote!(__rt::Vec::new()), quote!(__rt::oldest_first(__all))),
        };
        quote!({ let mut __all = #start; #search #end })
    }
}

/// The variable that `guards` bind last.
pub fn newest(guards: &[Guard]) -> Option<VarId> {
    let last = guards
        .iter()
        .rfind(|guard| !matches!(guard, Guard::Test(_) | Guard::Absent(_)))?;
    Node::Guard(last).own_bindings().last().copied()
}
