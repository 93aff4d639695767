//! The search of an occurrence, as nested loops that break out with the first tuple.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::guards::newest;
use super::lookups::{Start, table_of};
use super::numbered;
use super::occurrence::OccurrenceEmitter;
use super::rule::{Condition, enclose, table};
use crate::ir::Guard;
use crate::plan::steps::{Search, When};
use crate::plan::{Lookup, Method};
use crate::rust::Form;

/// What the steps so far have found, on one way through the search.
#[derive(Clone, Default)]
struct Found<'a> {
    /// Each partner's head and look-up, outermost first.
    partners: Vec<(usize, &'a Lookup)>,
    /// The cursor that says which of two ways this is.
    way: Option<TokenStream>,
}

fn label(depth: usize) -> Lifetime {
    Lifetime::new(&format!("'partner{depth}"), Span::call_site())
}

impl<'a> OccurrenceEmitter<'a> {
    /// What must be declared before the search is first run, and the search.
    pub(super) fn search(&mut self) -> (TokenStream, TokenStream) {
        let (procedure, mut caches) = (self.procedure, TokenStream::new());
        let steps = self.steps(&procedure.search, Found::default(), &mut caches);
        let (slots, owners) = (self.slots(), self.code.own_all(&procedure.copied));
        let search = quote! {
            let (#slots, #owners, __tuple) = 'found: { #steps return __rt::Ok(__rt::Step::Next); };
        };
        (caches, search)
    }

    /// The search of a deriving rule, which collects every tuple.
    pub(super) fn join(&mut self) -> TokenStream {
        let mut caches = TokenStream::new();
        let steps = self.steps(&self.procedure.search, Found::default(), &mut caches);
        quote!(#caches { #steps } __rt::Ok(()))
    }

    fn slots(&self) -> TokenStream {
        let partners =
            (0..self.code.rule.heads.len()).filter(|head| *head != self.procedure.active);
        let slots = partners.map(|head| numbered("slot", head));
        quote!((#(#slots,)*))
    }

    fn steps(
        &mut self,
        steps: &'a [Search<'a>],
        mut found: Found<'a>,
        caches: &mut TokenStream,
    ) -> TokenStream {
        let (rule, mut conditions) = (self.code.rule, Vec::new());
        for step in steps {
            match step {
                Search::Match => {
                    let pattern = &rule.heads[self.procedure.active].pattern;
                    let table = table(pattern.constraint);
                    let (args, slot) = if rule.is_deriving {
                        let slot = numbered("slot", self.procedure.active);
                        (quote!(#table.at(#slot)), quote!(#slot))
                    } else {
                        (quote!(__active.args(#table)), quote!(__active.slot()))
                    };
                    conditions.push(Condition::Statement(quote!(let __args = #args;)));
                    conditions.extend(self.code.pattern(pattern, &quote!(__args)));
                    let is_head = !rule.heads[self.procedure.active].is_query;
                    self.code
                        .matched
                        .extend(is_head.then_some((pattern.constraint, slot)));
                }
                Search::Find {
                    head,
                    depth,
                    lookup,
                    shared,
                } => {
                    conditions.push(Condition::Statement(self.memos(steps, depth - 1)));
                    let start = self.start(*depth, *shared, &found, &mut conditions);
                    let (pattern, slot) = (&rule.heads[*head].pattern, numbered("slot", *head));
                    let cache = matches!(lookup.method, Method::Within(_))
                        .then(|| self.code.temporary("found"));
                    caches.extend(cache.iter().map(|cache| quote!(let mut #cache = <__rt::Found as ::core::default::Default>::default();)));
                    conditions.extend(self.code.candidates(
                        pattern,
                        lookup,
                        &slot,
                        &start,
                        Some((label(*depth), cache)),
                    ));
                    self.code.matched.push((pattern.constraint, quote!(#slot)));
                    found.partners.push((*head, lookup));
                }
                Search::SkipNewer(head) => {
                    let slot = numbered("slot", *head);
                    let table = table_of(&slot);
                    let is_nested = steps
                        .iter()
                        .any(|step| matches!(step, Search::Unfired(When::Nested)));
                    let woken = is_nested.then(|| quote!(|| __active.is_woken()));
                    conditions.push(Condition::Opens(
                        quote!(if __steps::is_older(&#table.rows, #slot, &__active.address) #woken),
                    ));
                }
                Search::Estimate(position) => {
                    conditions.extend(self.estimate(&rule.guard[*position]));
                }
                Search::Guard {
                    position,
                    only_reads,
                } => {
                    conditions.push(Condition::Statement(self.code.count_guard(*position)));
                    conditions.extend(self.guard(*position, *only_reads));
                }
                Search::Unfired(when) => {
                    let (addresses, applies) = (self.addresses(), self.condition(*when));
                    conditions.push(Condition::Opens(
                        quote!(if !(#applies && the_solver.has_fired(__rule, &#addresses))),
                    ));
                }
                Search::Shorter(ways) => return enclose(conditions, self.shorter(ways, caches)),
            }
        }
        enclose(conditions, self.success(&found))
    }

    /// Where the look-up at `depth` starts: at its cursor, as long as those outside it are at theirs.
    fn start(
        &self,
        depth: usize,
        shared: Option<usize>,
        found: &Found,
        conditions: &mut Vec<Condition>,
    ) -> Start {
        if let Some(first) = shared {
            let part = self.code.emitter.program.id.number;
            return Start::Shared(part.wrapping_add(first as u64).max(1));
        } else if self.procedure.cursors == 0 {
            return Start::First;
        }
        let (from, at) = (numbered("from", depth), depth - 1);
        let cursor = if let Some((outer, _)) = found.partners.last() {
            let (slot, outer) = (numbered("slot", *outer), numbered("from", at));
            let table = table_of(&slot);
            quote!(#outer.then(&#table.rows, #slot, __cursors[#at]))
        } else {
            quote!(__cursors[#at])
        };
        conditions.push(Condition::Statement(quote!(let #from = #cursor;)));
        let is_innermost = depth + 1 == self.code.rule.heads.len();
        Start::Cursor { from, is_innermost }
    }

    /// Declares, at `depth`, whether each test that reads no deeper head has been seen to hold.
    fn memos(&self, steps: &[Search], depth: usize) -> TokenStream {
        let memo = |step: &Search| match step {
            Search::Guard {
                position,
                only_reads,
            } if *only_reads == Some(depth) => {
                let held = numbered("held", *position);
                matches!(self.code.rule.guard[*position], Guard::Test(_))
                    .then(|| quote!(let mut #held = false;))
            }
            _ => None,
        };
        steps.iter().filter_map(memo).collect()
    }

    fn guard(&mut self, position: usize, only_reads: Option<usize>) -> Vec<Condition> {
        let guard = &self.code.rule.guard[position];
        let give_up = match only_reads {
            None => return self.code.guard(guard, false),
            Some(0) => quote!(return __rt::Ok(__rt::Step::Next);),
            Some(depth) => {
                let label = label(depth);
                quote!(break #label;)
            }
        };
        if let Guard::Test(code) = guard {
            let (held, test) = (numbered("held", position), self.code.code(code));
            return vec![
                Condition::Unless(quote!(if #held || (#test)), give_up),
                Condition::Statement(quote!(#held = true;)),
            ];
        }
        let conditions = self.code.guard(guard, false).into_iter();
        conditions
            .map(|condition| match condition {
                Condition::Opens(test) => Condition::Unless(test, give_up.clone()),
                other => other,
            })
            .collect()
    }

    fn estimate(&self, guard: &Guard) -> Option<Condition> {
        let Guard::Test(code) = guard else {
            return None;
        };
        let Form::Comparison(test) = &code.form else {
            return None;
        };
        let ty = self
            .code
            .rule
            .variable(code.variables().next()?)
            .primitive
            .as_deref();
        let [left, right] = [&test.left, &test.right].map(|side| self.code.arithmetic(side, ty));
        let operator = match test.outcomes.0 {
            [true, false, false] => quote!(<),
            [true, true, _] => quote!(<=),
            [true, ..] => quote!(!=),
            [_, true, false] => quote!(==),
            [_, true, _] => quote!(>=),
            _ => quote!(>),
        };
        Some(Condition::Opens(quote!(if #left #operator #right)))
    }

    /// A search that goes on keeps to the way that it began with.
    fn shorter(&mut self, ways: &'a [Vec<Search<'a>>; 2], caches: &mut TokenStream) -> TokenStream {
        let [first, second] = ways.each_ref().map(|way| match way.first() {
            Some(Search::Find { head, lookup, .. }) => {
                self.code.chain(self.constraint(*head), lookup)
            }
            _ => Default::default(),
        });
        let ((rows, index, key), (other_rows, other_index, other_key)) = (second, first);
        let mut is_second =
            quote!(#rows.is_shorter(#index, #key, (&#other_rows, #other_index, #other_key)));
        if let Some(last) = self.procedure.cursors.checked_sub(1) {
            is_second = quote!(match __cursors[#last].way() { __rt::Some(__way) => __way, __rt::None => #is_second });
        }
        let (site, matched) = (self.code.site.clone(), self.code.matched.clone());
        let [first, second] = [false, true].map(|is_second| {
            (self.code.site, self.code.matched) = (site.clone(), matched.clone());
            let way = Some(quote!(__rt::Cursor::of_way(#is_second)));
            self.steps(
                &ways[usize::from(is_second)],
                Found {
                    partners: Vec::new(),
                    way,
                },
                caches,
            )
        });
        quote!(if (#is_second) { #second } else { #first })
    }

    /// Moves the cursors past the tuple, and breaks out with its slots, variables and place.
    fn success(&self, found: &Found) -> TokenStream {
        let heads = &self.code.rule.heads;
        if self.code.rule.is_deriving {
            let slots = (0..heads.len())
                .filter(|head| !heads[*head].is_query)
                .map(|head| numbered("slot", head));
            return quote!(the_solver.found(__rule, [#(#slots),*])?;);
        }
        let cursors = |is_after: bool| {
            let all = found
                .partners
                .iter()
                .enumerate()
                .map(|(at, (head, lookup))| {
                    let is_after = is_after && at + 1 == found.partners.len();
                    self.code.cursor(
                        self.constraint(*head),
                        lookup,
                        &numbered("slot", *head),
                        is_after,
                    )
                });
            let all = all.chain(found.way.clone());
            quote!([#(#all),*])
        };
        let (procedure, after) = (self.procedure, cursors(true));
        let advance = (procedure.cursors > 0).then(|| quote!(__cursors = #after;));
        let tuple = if procedure.cursors > 0 && procedure.decision.is_some() {
            cursors(false)
        } else {
            quote!(())
        };
        let early = procedure
            .decision
            .as_ref()
            .map_or(procedure.rule.guard.len(), |one| one.first);
        let (slots, values) = (
            self.slots(),
            self.code
                .hand_over(&procedure.copied, newest(&procedure.rule.guard[..early])),
        );
        quote!(#advance break 'found (#slots, #values, #tuple);)
    }
}
