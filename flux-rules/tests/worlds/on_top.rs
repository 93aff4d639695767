//! A user's program on top of `Exact`. It is the only one, since each takes a while to compile.

use std::cell::Cell;

use flux_rules::exact::{Any, Effects, Error, Exact, ExactState, State, fluents};
use flux_rules::{Kernel, Term, chr};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    NoCaseSplits,
    NoConsistencyCheck,
    ClausesTooStrong,
    ExceptionsLost,
}

thread_local! {
    /// The fault that is planted.
    pub static FAULT: Cell<Option<Fault>> = const { Cell::new(None) };
}

fn has(fault: Fault) -> bool {
    FAULT.get() == Some(fault)
}

chr! {
    pub program OnTop;

    flux_test(_) <=> has(Fault::NoCaseSplits) | true;
    flux_mend <=> has(Fault::NoCaseSplits) || has(Fault::NoConsistencyCheck) | true;
    flux_require(1, lits) <=> has(Fault::ClausesTooStrong), lits.len() == 3 | flux_require(1, lits[1..].to_vec());
    flux_except(_, _) <=> has(Fault::ExceptionsLost) | true;

    // The kernel comes first, as it does where another rule set is included before `Exact`.
    include Kernel;
    include Exact;

    /// No two of the ground fluents `v` hold.
    constraint rivals(v: Term, z: Term);

    rivals(v, [f | z]) <=> if for (g, w) in select(v), g == f { none_holds(w, z) } else { rivals(v, z) };
    expose(f, z, list) / rivals(v, z) <=> for g in members(v), f == g | rivals(v, list);
    cancel(f, z) / rivals(v, z) <=> for g in members(v), unifiable(f, g) | true;

    listed(fire(room)), #[passive] duplicate_free(z) ==> holds({ smoke(room) }, z);
}

fluents! { fire(room); smoke(room); key(drawer); beep(); }

#[test]
fn a_users_rule_sees_what_exact_concludes() -> Result<(), Error> {
    let mut state = State::<OnTop>::default();
    state.not_holds(beep())?;
    state.update_if(fire(1), Effects::new().plus(beep()), Effects::new())?;
    state.assert(smoke(1).implies(!key(1)))?;
    assert_eq!(state.truth(key(1))?, None);
    state.holds(beep())?;
    assert!(state.knows(smoke(1))? && state.knows_not(key(1))?);
    Ok(())
}

#[test]
fn exact_sees_what_a_users_constraint_concludes() -> Result<(), Error> {
    let mut state = State::<OnTop>::default();
    state.constrain((1..=3).map(key), OnTop::rivals)?;
    state.assert(key(1) | key(2))?;
    assert!(state.knows_not(key(3))? && state.entails(!key(1) | !key(2))?);
    assert_eq!(state.unknown_instances(key(Any))?, [key(1), key(2)]);
    for seed in 0..20 {
        assert_eq!(state.world(seed)?.fluents().count(), 1);
    }
    Ok(())
}
