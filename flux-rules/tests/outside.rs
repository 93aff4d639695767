//! The optional rule sets, compiled again as modules of a crate that depends on `flux_rules`.
//! Here their `crate::` paths reach only what that crate publishes.

#[path = "../src/exclusive.rs"]
pub mod exclusive;
#[path = "../src/implication.rs"]
pub mod implication;

use exclusive::{Exclusive, ExclusiveState};
use flux_rules::{
    Error, Extends, Fluent, Kernel, Rules, State, Term, chr, fd, fluents, kernel, term,
};
use implication::{Implication, ImplicationState};

fluents! { key(drawer); locked(drawer); }

#[test]
fn another_crate_can_write_exclusive_disjunction() -> Result<(), Error> {
    let mut state = State::<Exclusive>::default();
    state.exactly_one([key(1), key(2), key(3)])?;
    state.or_holds([key(1), key(2)])?;
    assert!(state.knows_not(key(3))?);
    state.update([key(1)], [])?;
    assert!(!state.knows_not(key(2))?);
    Ok(())
}

#[test]
fn another_crate_can_write_implication() -> Result<(), Error> {
    let mut state = State::<Implication>::default();
    state.implies(key(1), locked(1))?;
    state.not_holds(locked(1))?;
    assert!(state.knows_not(key(1))?);
    Ok(())
}
