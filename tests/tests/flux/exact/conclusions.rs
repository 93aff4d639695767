//! What the kernel misses, and two classic problems.

use flux_rules::exact::*;

use super::{acid, alarm, at, exact, on, red};
use crate::{Outcome, open, w};

fluents! { ill(); hydrated(); dead(); blue(); bomb(package); armed(); clogged(); }

#[test]
fn a_test_tells_the_cause() -> Outcome {
    for is_red in [true, false] {
        let mut state = exact();
        state.not_holds(red())?;
        state.update_if(acid(), Effects::new().plus(red()), Effects::new())?;
        assert_eq!(state.truth(acid())?, None);
        state.observe_that(red(), is_red)?;
        assert_eq!(state.truth(acid())?, Some(is_red));
    }
    Ok(())
}

/// The medicine cures a patient who has drunk, and kills one who is well or has not.
#[test]
fn medical() -> Outcome {
    let stain = Change::new().when(ill(), Effects::new().plus(blue()));
    let drink = Change::new().when(true, Effects::new().plus(hydrated()));
    let medicate = Change::new()
        .when(hydrated(), Effects::new().minus(ill()))
        .when(!hydrated() | !ill(), Effects::new().plus(dead()));
    let goal = !ill() & !dead();

    let mut start = exact();
    start.assert(!dead() & !blue())?;
    let mut rash = start.clone();
    rash.apply(&drink)?;
    rash.apply(&medicate)?;
    assert!(rash.knows_not(ill())? && rash.truth(&goal)?.is_none());

    start.apply(&stain)?;
    for is_blue in [true, false] {
        let mut state = start.clone();
        state.observe([blue()], is_blue)?;
        assert_eq!(state.truth(ill())?, Some(is_blue));
        if is_blue {
            state.apply(&drink)?;
            state.apply(&medicate)?;
        }
        assert!(state.entails(&goal)?);
    }
    Ok(())
}

#[test]
fn bomb_in_the_toilet() -> Outcome {
    for packages in [2, 5, 100] {
        let mut state = exact();
        state.assert(armed() & !clogged())?;
        state.exactly(1, (1..=packages).map(bomb))?;
        for package in 1..=packages {
            assert!(!state.knows_not(armed())? && state.knows_not(clogged())?);
            let dunk = Effects::new().plus(clogged());
            state.update_if(bomb(package), dunk.clone().minus(armed()), dunk)?;
            state.update([], [clogged()])?;
        }
        assert!(state.knows_not(armed())?);
        assert_eq!(state.truth(bomb(1))?, None);
    }
    Ok(())
}

#[test]
fn a_wall_merges_the_values_of_a_variable() -> Outcome {
    let mut state = exact();
    let x = state.variable(1..=3)?;
    state.holds_only(at(x), at(Any))?;
    for _ in 0..2 {
        assert!(!state.knows(at(1))?);
        for from in 2..=3 {
            state.update_if(
                at(from),
                Effects::new().minus(at(from)).plus(at(from - 1)),
                Effects::new(),
            )?;
        }
    }
    assert!(state.knows(at(1))? && state.knows_not(at(2))?);
    assert_eq!(state.knows_val(at)?, Some([1]));
    Ok(())
}

#[test]
fn an_update_keeps_the_rest_of_an_exactly_one() -> Outcome {
    let mut state = exact();
    state.exactly_one([on(1), on(2), on(3)])?;
    state.update([], [on(1)])?;
    state.holds(on(2))?;
    assert!(state.knows_not(on(3))?);
    Ok(())
}

#[test]
fn a_change_keeps_the_rest_of_a_not_holds_all() -> Outcome {
    let mut state = exact();
    state.not_holds_all(open(Any))?;
    state.update_if(alarm(), Effects::new().plus(open(1)), Effects::new())?;
    assert!(state.knows_not(open(2))? && !state.knows_not(open(1))?);

    state.not_holds_all(w(Any, Any))?;
    state.cancel(w(1, Any))?;
    assert!(state.knows_not(w(2, 7))? && !state.knows_not(w(1, 7))?);
    assert!(state.holds(w(2, 7)).is_err());
    Ok(())
}

#[test]
fn instances_and_values_need_not_have_been_told() -> Outcome {
    let mut state = exact();
    state.or_holds([on(1), on(2)])?;
    for (premise, conclusion) in [
        (on(1), alarm()),
        (alarm(), at(7)),
        (on(2), open(1)),
        (open(1), at(7)),
    ] {
        state.implies(premise, conclusion)?;
    }
    assert_eq!(state.clone().instances(at(Any))?, [at(7)]);
    assert_eq!(state.knows_val(at)?, Some([7]));

    state.or_holds([w(1, 2), w(3, 2)])?;
    assert_eq!(state.knows_val(|y| w(Any, y))?, Some([2]));
    assert_eq!(state.knows_val(|x| w(x, Any))?, None::<[i64; 1]>);
    Ok(())
}

#[test]
fn a_refusal_names_the_assertion_and_changes_nothing() -> Outcome {
    let mut state = exact();
    state.exactly(1, [on(1), on(2)])?;
    state.exactly(1, [on(2), on(3)])?;
    let before = state.to_string();
    let error = state.exactly(1, [on(3), on(1)]).unwrap_err().to_string();
    assert!(
        error.starts_with("exactly(1, [on(3),on(1)]) contradicts"),
        "{error}"
    );
    assert_eq!(state.to_string(), before);

    assert!(matches!(
        state.assert(on(1) | !on(Any)),
        Err(Error::Pattern { .. })
    ));
    let change = Change::new().when(true, Effects::new().plus(on(Any)));
    assert!(matches!(state.apply(&change), Err(Error::Pattern { .. })));
    assert!(matches!(
        Fluent::named("=", [1, 2]),
        Err(Error::Name { .. })
    ));
    Ok(())
}

#[test]
fn a_fluent_may_be_named_like_a_connective() -> Outcome {
    let [any, none] = ["any", "none"].map(|name| Fluent::named(name, ["red"]).unwrap());
    let mut state = exact();
    state.assert(&any & &none)?;
    assert!(state.knows(any)? && state.knows(none)? && state.truth(red())?.is_none());
    Ok(())
}
