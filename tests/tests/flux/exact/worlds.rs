//! Drawing a world.

use std::collections::BTreeMap;

use flux_rules::exact::*;

use super::{alarm, at, exact, on};
use crate::Outcome;

fn tally(state: &State<Exact>, draws: u64) -> Outcome<BTreeMap<String, u64>> {
    let mut tally = BTreeMap::new();
    for seed in 0..draws {
        *tally.entry(state.world(seed)?.to_string()).or_default() += 1;
    }
    Ok(tally)
}

#[test]
fn every_world_comes_up() -> Outcome {
    let mut state = exact();
    state.not_holds_all(on(Any))?;
    state.cancel(on(1))?;
    state.holds(alarm())?;
    state.exactly(1, (1..=3).map(at))?;
    let tally = tally(&state, 300)?;
    assert_eq!(tally.len(), 6);
    assert!(
        tally.contains_key("[alarm,at(2),on(1)]") && tally.values().all(|times| *times > 25),
        "{tally:?}"
    );
    assert_eq!(state.unknown_instances(on(Any))?, [on(1)]);
    Ok(())
}

#[test]
fn a_seed_gives_the_same_world_whatever_was_asked() -> Outcome {
    let mut state = exact();
    state.exactly(3, (0..12).map(on))?;
    state.assert((on(1) & on(2)) | (on(1) & on(3)))?;
    let first = state.world(7)?;
    assert_eq!(state.unknown_instances(on(Any))?.len(), 11);
    assert_eq!(state.world(7)?, first);
    Ok(())
}

#[test]
fn a_world_can_be_asked_to_satisfy_a_formula() -> Outcome {
    let mut state = exact();
    state.exactly(1, (1..=50).map(at))?;
    let world = state.world_where(0, at(17) & alarm())?.unwrap();
    assert_eq!(world.fluents().collect::<Vec<_>>(), [alarm(), at(17)]);
    assert_eq!(state.world_where(0, at(17) & at(18))?, None);
    Ok(())
}

#[test]
fn a_variable_gets_a_value() -> Outcome {
    let mut state = exact();
    let x = state.variable(1..=3)?;
    state.holds_only(at(x), at(Any))?;
    state.not_holds(at(2))?;
    assert_eq!(
        tally(&state, 40)?.into_keys().collect::<Vec<_>>(),
        ["[at(1)]", "[at(3)]"]
    );
    Ok(())
}
