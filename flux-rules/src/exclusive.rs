//! Exclusive disjunction: exactly one of some fluents holds.
//!
//! ```
//! use flux_rules::exclusive::{Exclusive, ExclusiveState};
//! use flux_rules::{State, fluents};
//!
//! fluents! { prize(door); }
//!
//! let mut state = State::<Exclusive>::default();
//! state.exactly_one([prize(1), prize(2), prize(3)])?;
//! state.or_holds([prize(1), prize(2)])?;
//! assert!(state.knows_not(prize(3))?);
//!
//! state.holds(prize(1))?;
//! assert!(state.knows_not(prize(2))?);
//! # Ok::<(), flux_rules::Error>(())
//! ```
//!
//! This module uses only the public API, so it is also a model for rules of your own.

use crate::fd::Formula;
use crate::kernel::{condition, is_equation, passed, same};
use crate::{Error, Extends, Fluent, Kernel, Rules, State, Term, chr};

chr! {
    /// The kernel with exclusive disjunction. Post it through [`ExclusiveState`].
    #[cfg_attr(feature = "serde", serde(by_name))]
    pub program Exclusive;

    include Kernel;

    /// Exactly one member of `v` is a fluent in the list `z`, or an equation that is true.
    constraint exactly_one(v: Term, z: Term);
    /// At most one member of `v` is a fluent in the list `z`, or an equation that is true.
    constraint at_most_one(v: Term, z: Term);

    exactly_one @ exactly_one(v, z) <=> or_holds(v, z), at_most_one(v, z);

    exclusion_list   @ at_most_one(v, [f | z]) <=> at_most_one({ passed(&v, &f) }, z);
    exclusion_closed @ at_most_one(v, [])      <=> for (f, w) in select(v), !is_equation(&f) | at_most_one(w, []);
    exclusion_single @ at_most_one(v, _)       <=> v.members().nth(1).is_none() | true;

    exclusion_true @ at_most_one(v, z) <=>
        for (eq, w) in select(v), let Some(equal) = condition(&eq), entailed { {equal} } | none_holds(w, z);
    exclusion_false @ at_most_one(v, z) <=>
        for (eq, w) in select(v), let Some(equal) = condition(&eq), entailed { !{equal} } | at_most_one(w, z);
    exclusion_equations @ at_most_one(v, _) <=> v.members().all(is_equation) | post no_two(&v).searched();

    exclusion_denied     @ not_holds(f, z)     / at_most_one(v, z) <=> for (g, w) in select(v), f == g       | at_most_one(w, z);
    exclusion_denied_all @ not_holds_all(f, z) / at_most_one(v, z) <=> for (g, w) in select(v), covers(f, g), !is_equation(&g) | at_most_one(w, z);

    // In the next two, the search through members finds the candidates by index.
    exclusion_weaker @ at_most_one(v, z) / at_most_one(w, z) <=>
        for f in members(v), for g in members(w), f == g, without(&v, &w).is_some() | true;
    // The one that holds is in `w`, so the others do not.
    exclusion_narrowed @ or_holds(w, z) / at_most_one(v, z) <=>
        for f in members(v), for g in members(w), f == g, let Some(others) = without(&v, &w), !others.is_nil() |
        at_most_one(w, z), none_holds(others, z);

    exclusion_expose @ expose(f, z, list) / at_most_one(v, z) <=> for g in members(v), unifiable(f, g) | at_most_one(v, list);
    exclusion_cancel @ cancel(f, z) / #[passive] at_most_one(v, z) <=>
        for g in members(v), unifiable(f, g), possible { {same(&f, &g)} } | true;
}

/// No two of the equations `v` are true.
fn no_two(v: &Term) -> Formula {
    let conditions: Vec<_> = v.members().filter_map(condition).collect();
    Formula::all(
        conditions
            .iter()
            .enumerate()
            .map(|(at, one)| !(one.clone() & Formula::any(conditions[..at].iter().cloned()))),
    )
}

/// `v` less one occurrence of each member of `w`, or `None` if it lacks one.
fn without(v: &Term, w: &Term) -> Option<Term> {
    let mut rest: Vec<_> = v.members().collect();
    for f in w.members() {
        rest.remove(rest.iter().position(|g| *g == f)?);
    }
    Some(Term::list(rest))
}

/// Assertions for every [`State`] whose rules include [`Exclusive`].
///
/// The fluents are counted as given: one that is there twice, or two whose variables make them
/// the same, count twice and so cannot hold.
///
/// It is sealed: no other crate can implement it.
pub trait ExclusiveState: sealed::Sealed {
    /// Exactly one of the fluents holds.
    ///
    /// # Errors
    /// [`Error::Contradiction`] if the rules find that no possible state allows it.
    fn exactly_one(&mut self, fluents: impl IntoIterator<Item = Fluent>) -> Result<(), Error>;

    /// No two of the fluents hold.
    ///
    /// # Errors
    /// [`Error::Contradiction`] if the rules find that no possible state allows it.
    fn at_most_one(&mut self, fluents: impl IntoIterator<Item = Fluent>) -> Result<(), Error>;
}

impl<R: Rules + Extends<Exclusive>> ExclusiveState for State<R> {
    fn exactly_one(&mut self, fluents: impl IntoIterator<Item = Fluent>) -> Result<(), Error> {
        self.constrain(fluents, |v, z| Exclusive::exactly_one(v, z).lift())
    }

    fn at_most_one(&mut self, fluents: impl IntoIterator<Item = Fluent>) -> Result<(), Error> {
        self.constrain(fluents, |v, z| Exclusive::at_most_one(v, z).lift())
    }
}

mod sealed {
    pub trait Sealed {}

    impl<R: crate::Rules> Sealed for crate::State<R> {}
}
