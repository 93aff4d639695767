//! Size and effort, counted in constraints and steps.

use flux_rules::Limits;
use flux_rules::exact::*;

use super::{exact, on};
use crate::{Outcome, w};

#[test]
fn one_of_a_thousand_takes_linear_space() -> Outcome {
    let mut state = exact();
    state.set_limits(Limits::new().store_size(8000));
    state.exactly(1, (0..1000).map(on))?;
    assert!(state.entails(!on(3) | !on(997))?);
    state.cancel(on(0))?;
    state.holds(on(500))?;
    assert!(state.knows_not(on(999))? && state.truth(on(0))?.is_none());
    Ok(())
}

#[test]
fn a_long_run_of_conditional_effects_stays_small() -> Outcome {
    let mut state = exact();
    state.set_limits(Limits::new().store_size(8000));
    state.exactly(2, (0..6).map(on))?;
    for n in 0..600 {
        let [switch, a, b] = [n % 6, (n + 1 + n / 6 % 2) % 6, (n + 3 + n / 12 % 3) % 6].map(on);
        let swap = Change::new()
            .when(
                &switch & &a & !&b,
                Effects::new().minus(a.clone()).plus(b.clone()),
            )
            .when(&switch & &b & !&a, Effects::new().minus(b).plus(a));
        state.apply(&swap)?;
    }
    state.assert(on(0) & on(4))?;
    assert_eq!(state.unknown_instances(on(Any))?, []);
    Ok(())
}

#[test]
fn what_is_cancelled_leaves_nothing_behind() -> Outcome {
    let mut state = exact();
    state.set_limits(Limits::new().store_size(2000));
    for round in 0..100 {
        state.exactly(5, (0..20).map(|n| w(round, n)))?;
        state.at_most(3, (0..20).step_by(2).map(|n| w(round, n)))?;
        state.cancel(w(round, Any))?;
    }
    assert_eq!(state.to_string(), "duplicate_free(_0)\n");
    Ok(())
}

#[test]
fn a_question_too_hard_for_the_limits_is_an_error() -> Outcome {
    // If the lamp is off, nine pigeons sit in eight holes.
    let mut state = exact();
    for pigeon in 0..9 {
        state.assert(Proposition::any((0..8).map(|hole| w(pigeon, hole))) | on(pigeon))?;
        state.assert(on(pigeon).implies(on(99)))?;
    }
    for hole in 0..8 {
        state.at_most(1, (0..9).map(|pigeon| w(pigeon, hole)))?;
    }
    state.set_limits(Limits::new().steps(5000));
    assert!(matches!(state.knows(on(99)), Err(Error::Solver(_))));
    assert!(matches!(state.instances(on(Any)), Err(Error::Solver(_))));
    assert!(matches!(state.not_holds(on(99)), Err(Error::Solver(_))));
    assert!(!state.knows_not(on(99))? && !state.to_string().contains("flux_"));
    Ok(())
}

#[test]
fn formulas_may_be_deep_or_share_their_parts() -> Outcome {
    let mut state = exact();
    let nested = (1..2000).fold(Proposition::from(on(0)), |p, n| {
        if n % 2 == 0 { p | on(1) } else { p & on(2) }
    });
    state.assert(!on(1) & nested.clone())?;
    assert!(state.knows(on(0))? && state.world(0)?.satisfies(&nested));

    let odd = (11..60).fold(Proposition::from(on(10)), |p, n| {
        (&p & !on(n)) | (!&p & on(n))
    });
    state.assert(odd)?;
    state.assert(Proposition::all((11..60).map(|n| !on(n))))?;
    assert!(state.knows(on(10))?);
    Ok(())
}
