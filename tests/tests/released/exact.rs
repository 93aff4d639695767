//! Exact knowledge: formulas, counts, conditional effects and worlds.

use flux_rules::exact::*;

fluents! { mine(cell); flag(cell); }

#[test]
fn every_method() -> Result<(), Error> {
    let mut state = State::<Exact>::default();
    state.exactly(2, [mine(1), mine(2), mine(3)])?;
    state.at_least(1, [!mine(1), !mine(2)])?;
    state.at_most(0, (1..=3).map(flag))?;
    assert_eq!(state.truth(mine(3))?, Some(true));
    assert_eq!(state.unknown_instances(mine(Any))?, [mine(1), mine(2)]);

    let mark = |change: Change, cell| change.when(mine(cell), Effects::new().plus(flag(cell)));
    state.apply(&(1..=3).fold(Change::new(), mark))?;
    assert!(state.entails(Proposition::any([flag(1), flag(2)]) & flag(1).implies(mine(1)))?);
    assert!(state.allows(flag(1))? && !state.allows(Proposition::all((1..=3).map(flag)))?);

    let world: World = state.world_where(5, flag(2))?.expect("it is possible");
    assert!(world.holds(&mine(2)) && world.satisfies(&!flag(1)));
    assert_eq!(state.world(5)?.fluents().count(), 4);

    state.observe_that(flag(1) | !flag(3), true)?;
    state.assert(Fluent::named("mine", [1])?)?;
    assert!(state.knows_not(mine(2))?);
    Ok(())
}
