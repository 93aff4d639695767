//! The explanations of `Exact` name enough, and little else.

use std::collections::BTreeSet;

use chr_histories::{Call, History, Kind};
use flux_rules::Explanation;
use flux_rules::exact::*;

use crate::sequences::factor;

fluents! { on(n); acid(); red(); }

fn steps_named(why: &Explanation) -> BTreeSet<usize> {
    let notes = why.premises().filter_map(|premise| premise.note());
    notes.map(|note| note.parse().unwrap()).collect()
}

/// With actions this need not hold, as an effect whose condition is known to be false leaves no trace.
#[test]
fn the_assertions_that_are_named_give_the_conclusion() -> Result<(), Error> {
    let mut explained = 0;
    for seed in 0..2 * factor() {
        let steps: Vec<_> = History::new(Kind::Survey, seed)
            .take(60)
            .flatten()
            .collect();
        let mut state = State::<Exact>::default();
        state.start_trace();
        for (at, step) in steps.iter().enumerate() {
            state.annotate(at);
            Call::from(step).on(&mut state)?;
        }
        let known = (0..100)
            .map(on)
            .filter(|f| state.truth(f).unwrap().is_some());
        for fluent in known.take(12) {
            let why = state.why(fluent.clone())?.unwrap();
            let (named, mut replay) = (steps_named(&why), State::<Exact>::default());
            for (at, step) in steps.iter().enumerate() {
                if named.contains(&at) {
                    Call::from(step).on(&mut replay)?;
                }
            }
            assert_eq!(
                replay.truth(&fluent)?,
                Some(why.holds()),
                "seed {seed}: {why}"
            );
            explained += 1;
        }
    }
    assert!(explained >= 10);
    Ok(())
}

#[test]
fn a_deletion_is_named() -> Result<(), Error> {
    let mut state = State::<Exact>::default();
    state.start_trace();
    state.assert(red() & acid() & on(1))?;
    state.annotate(1);
    state.update([], [red()])?;
    state.annotate(2);
    state.update_if(on(1), Effects::new().minus(acid()), Effects::new())?;
    assert!(steps_named(&state.why(red())?.unwrap()).contains(&1));
    assert!(steps_named(&state.why(acid())?.unwrap()).contains(&2));
    Ok(())
}

#[test]
fn a_long_history_on_other_fluents_stays_out() -> Result<(), Error> {
    let mut state = State::<Exact>::default();
    state.start_trace();
    state.assert(!red() | acid())?;
    state.update_if(acid(), Effects::new().plus(red()), Effects::new())?;
    for step in History::new(Kind::Circuit, 0).take(100).flatten() {
        Call::from(&step).on(&mut state)?;
    }
    state.holds(red())?;
    let why = state.why(acid())?.unwrap();
    // The call in which the old value of `red` was eliminated may be among them.
    assert!((3..=4).contains(&why.premises().count()), "{why}");
    Ok(())
}
