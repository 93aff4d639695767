//! Implication between fluents: if one holds, so does another.
//!
//! ```
//! use flux_rules::implication::{Implication, ImplicationState};
//! use flux_rules::{State, fluents};
//!
//! fluents! { raining(); wet(place); }
//!
//! let mut state = State::<Implication>::default();
//! state.implies(raining(), wet("street"))?;
//! state.not_holds(wet("street"))?;
//! assert!(state.knows_not(raining())?);
//! # Ok::<(), flux_rules::Error>(())
//! ```
//!
//! This module uses only the public API, so it is also a model for rules of your own.

use std::iter;

use crate::fd::Formula;
use crate::kernel::{condition, is_equation, passed, same};
use crate::{Error, Extends, Fluent, Kernel, Rules, State, Term, chr, term};

chr! {
    /// The kernel with implication. Post it through [`ImplicationState`].
    #[cfg_attr(feature = "serde", serde(by_name))]
    pub program Implication;

    include Kernel;

    /// If `p` is a fluent in the list `z`, or an equation that is true, so is a member of `v`.
    constraint implies(p: Term, v: Term, z: Term);

    implication_list @ implies(p, v, [f | z]) <=>
        let cases = passed(&term!([p]), &f), for case in cases.members() { implies({ case }, { passed(&v, &f) }, z) };
    premise_closed    @ implies(p, _, []) <=> !is_equation(&p) | true;
    conclusion_closed @ implies(p, v, []) <=> for (f, w) in select(v), !is_equation(&f) | implies(p, w, []);

    implication_trivial @ implies(p, v, _)  <=> for f in members(v), f == p | true;
    no_conclusion       @ implies(p, [], z) <=> none_holds([p], z);

    premise_true     @ implies(p, v, z) <=> let Some(equal) = condition(&p), entailed { {equal} } | or_holds(v, z);
    premise_false    @ implies(p, _, _) <=> let Some(equal) = condition(&p), entailed { !{equal} } | true;
    conclusion_true  @ implies(_, v, _) <=> for eq in members(v), let Some(equal) = condition(&eq), entailed { {equal} } | true;
    conclusion_false @ implies(p, v, z) <=>
        for (eq, w) in select(v), let Some(equal) = condition(&eq), entailed { !{equal} } | implies(p, w, z);
    implication_equations @ implies(p, v, _) <=> let Some(premise) = condition(&p), v.members().all(is_equation) |
        post (!premise | Formula::any(v.members().filter_map(condition))).searched();

    premise_denied        @ not_holds(p, z)     / implies(p, _, z) <=> true;
    premise_denied_all    @ not_holds_all(f, z) / implies(p, _, z) <=> covers(f, p), !is_equation(&p) | true;
    conclusion_denied     @ not_holds(f, z)     / implies(p, v, z) <=> for (g, w) in select(v), f == g       | implies(p, w, z);
    conclusion_denied_all @ not_holds_all(f, z) / implies(p, v, z) <=> for (g, w) in select(v), covers(f, g), !is_equation(&g) | implies(p, w, z);

    implication_weaker @ implies(p, v, z) / implies(p, w, z) <=> is_subset(&v, &w) | true;
    // The search through members finds the candidates by index.
    conclusion_known @ or_holds(w, z) / implies(_, v, z) <=>
        for f in members(v), for g in members(w), f == g, is_subset(&w, &v) | true;
    // Of "`p` or `q`" and "if `p` then `q`", `q` follows.
    premise_needless @ implies(p, v, z) / or_holds(w, z) <=>
        for (f, rest) in select(w), f == p, is_subset(&v, &rest) | or_holds(rest, z);

    premise_expose    @ expose(f, z, list) / implies(p, v, z) <=> unifiable(f, p) | implies(p, v, list);
    conclusion_expose @ expose(f, z, list) / implies(p, v, z) <=> for g in members(v), unifiable(f, g) | implies(p, v, list);

    premise_cancel    @ cancel(f, z) / #[passive] implies(p, _, z) <=> unifiable(f, p), possible { {same(&f, &p)} } | true;
    conclusion_cancel @ cancel(f, z) / #[passive] implies(_, v, z) <=>
        for g in members(v), unifiable(f, g), possible { {same(&f, &g)} } | true;
}

fn is_subset(v: &Term, w: &Term) -> bool {
    v.members().all(|f| w.members().any(|g| f == g))
}

/// Assertions for every [`State`] whose rules include [`Implication`].
///
/// Like all assertions they speak of the present state. They are no laws: an update does not
/// obey them, and drops those about a fluent that it changes.
///
/// It is sealed: no other crate can implement it.
pub trait ImplicationState: sealed::Sealed {
    /// If `premise` holds, so does `conclusion`.
    ///
    /// # Errors
    /// [`Error::Contradiction`] if the rules find that no possible state allows it.
    fn implies(&mut self, premise: Fluent, conclusion: Fluent) -> Result<(), Error> {
        self.implies_or(premise, [conclusion])
    }

    /// If `premise` holds, so does at least one of the `conclusions`.
    ///
    /// # Errors
    /// [`Error::Contradiction`] if the rules find that no possible state allows it.
    fn implies_or(
        &mut self,
        premise: Fluent,
        conclusions: impl IntoIterator<Item = Fluent>,
    ) -> Result<(), Error>;
}

impl<R: Rules + Extends<Implication>> ImplicationState for State<R> {
    fn implies_or(
        &mut self,
        premise: Fluent,
        conclusions: impl IntoIterator<Item = Fluent>,
    ) -> Result<(), Error> {
        self.constrain(iter::once(premise.clone()).chain(conclusions), |all, z| {
            Implication::implies(premise, Term::list(all.members().skip(1)), z).lift()
        })
    }
}

mod sealed {
    pub trait Sealed {}

    impl<R: crate::Rules> Sealed for crate::State<R> {}
}
