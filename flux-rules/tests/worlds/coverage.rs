//! Every rule of the kernel, the optional rule sets and `Exact` fires in a test of what it does.
//!
//! The random histories fire most. The cases here are for those that they reach seldom or never.

use flux_rules::chr_runtime::trace::Coverage;
use flux_rules::exact::*;
use flux_rules::testing::__private::Tally;
use flux_rules::{Kernel, Rules, Solver, Term, fd, term};

use crate::exact::{EVERYTHING, exact, with_variables};
use crate::on_top::OnTop;
use crate::sequences::Both;

fluents! { f(x); g(x); at(x, y); }

type Outcome = Result<(), Error>;

fn fired<R: Rules<Context = ()>>(case: fn(&mut State<R>) -> Outcome) -> Coverage {
    let mut state = State::default();
    state.start_profile();
    case(&mut state).unwrap();
    state.profile().coverage()
}

#[test]
fn every_rule_fires() {
    let mut tally = Tally::with_coverage();
    for seed in 0..100 {
        for profile in [EVERYTHING, with_variables(EVERYTHING)] {
            exact().check(seed, profile, &mut tally).unwrap();
        }
    }
    let cases = [
        closed_lists(),
        probes(),
        fired(long_disjunction),
        fired(only_one_of_another_kind),
        fired(deleting_what_is_implied),
        fired(nothing_but_equations),
        fired(two_conclusions_that_may_be_one),
        fired(implication_beside_a_disjunction),
        fired(odd_cycle),
        fired(exception_that_the_kernel_rules_out),
        fired(a_place_that_is_one_of_its_instances),
        fired(listed_fluents_that_share_an_instance),
        fired(cancelled_counts),
        fired(pigeons),
        fired(changes_under_a_large_count),
        fired(moves_that_meet),
        fired(many_causes),
        fired(exclusion_beside_a_variable),
        fired(value_of_no_one_instance),
        fired(worlds_with_variables),
        fired(world_of_a_users_program),
    ];
    let all: Coverage = tally.coverage.into_iter().chain(cases).sum();
    let mut unfired = all.unfired();
    unfired.retain(|rule| !rule.starts_with("OnTop#"));
    assert_eq!(unfired, [""; 0]);
}

fn closed_lists() -> Coverage {
    let mut solver = Solver::<Both>::traced();
    let (one, other, both) = (term!([f(1)]), term!([f(2)]), term!([f(1), f(2)]));
    for (goal, is_true) in [
        (Both::not_holds(f(2), &one), true),
        (Both::not_holds_all(g(Any), &one), true),
        (Both::duplicate_free(&both), true),
        (Both::or_holds(&both, Term::nil()), false),
        (Both::at_most_one(&both, Term::nil()), true),
        (Both::implies(f(2), &one, Term::nil()), true),
        (Both::implies(f(1), term!([f(2), f(3)]), &one), false),
        (Both::holds(f(1), &other), false),
    ] {
        assert_eq!(solver.tell(goal).is_ok(), is_true);
    }
    let x = solver.fresh();
    solver.tell(fd!(x in 1..=2)).unwrap();
    solver
        .tell(Both::implies(f(1), &other, term!([f(x)])))
        .unwrap();
    assert_eq!(solver.resolve(&x).as_int(), Some(2));
    assert_eq!(solver.store().to_string(), "");
    solver.trace().coverage()
}

/// A state asks these before anyone can trace it.
fn probes() -> Coverage {
    let mut solver = Solver::<Exact>::traced();
    assert_eq!(
        solver.admits(Kernel::flux_probe(false).lift::<Exact>()),
        Ok(false)
    );
    assert_eq!(
        solver.admits(Kernel::flux_probe(true).lift::<Exact>()),
        Ok(true)
    );
    solver.trace().coverage()
}

fn long_disjunction(state: &mut State) -> Outcome {
    let x = state.variable(30..=31)?;
    state.holds(f(&x))?;
    state.not_holds_all(g(Any))?;
    (1..10).try_for_each(|n| state.not_holds(f(n)))?;
    state.or_holds((1..=10).flat_map(|n| [f(n), g(n)]))?;
    assert!(state.knows(f(10))?);
    state.holds(at(1, 1))?;
    assert!(state.knows(at(1, 1))?);
    Ok(())
}

fn only_one_of_another_kind(state: &mut State) -> Outcome {
    let x = state.variable(1..=2)?;
    state.holds(f(&x))?;
    state.holds_only(f(1), g(Any))?;
    assert!(state.knows_not(g(1))?);
    Ok(())
}

fn deleting_what_is_implied(state: &mut State<Both>) -> Outcome {
    state.or_holds([g(1), g(2)])?;
    state.implies(g(1), f(1))?;
    state.implies(g(2), f(1))?;
    state.update([], [f(1)])?;
    assert!(state.knows_not(f(1))? && state.knows_or([g(1), g(2)])?);
    Ok(())
}

fn nothing_but_equations(state: &mut State<Both>) -> Outcome {
    let (x, y) = (state.variable(1..=3)?, state.variable(1..=3)?);
    state.holds_only(f(&x), f(Any))?;
    state.holds_only(g(&y), g(Any))?;
    state.at_most_one([f(1), g(1)])?;
    state.implies(f(2), g(2))?;
    assert!(state.knows_that(fd!(x != 1 || y != 1, x != 2 || y == 2))?);
    Ok(())
}

fn two_conclusions_that_may_be_one(state: &mut State) -> Outcome {
    let x = state.variable(1..=2)?;
    state.or_holds([f(&x), g(1)])?;
    state.or_holds([f(1), g(1)])?;
    state.not_holds(g(1))?;
    assert!(state.knows(f(&x))? && state.knows(f(1))? && !state.knows(f(2))?);
    Ok(())
}

fn implication_beside_a_disjunction(state: &mut State<Both>) -> Outcome {
    state.implies(f(1), g(1))?;
    state.or_holds([f(1), g(1), g(2)])?;
    assert!(state.knows_or([g(1), g(2)])?);
    Ok(())
}

fn a_place_that_is_one_of_its_instances(state: &mut State<Exact>) -> Outcome {
    let x = state.variable(1..=2)?;
    state.holds_only(f(&x), f(Any))?;
    state.not_holds_all(g(Any))?;
    let copy = |change: Change, n| change.when(f(n), Effects::new().plus(g(n)));
    state.apply(&(1..=2).fold(Change::new(), copy))?;
    assert!(state.entails((g(1) | g(2)) & !(g(1) & g(2)))?);

    state.holds(at(&x, 1))?;
    state.holds_only(at(1, 1), at(Any, 1))?;
    assert!(state.knows(at(1, 1))?);
    Ok(())
}

fn listed_fluents_that_share_an_instance(state: &mut State<Exact>) -> Outcome {
    let x = state.variable(2..=3)?;
    state.close()?;
    state.update([at(&x, 2), at(3, &x)], [])?;
    state.apply(&Change::new().when(at(2, 2), Effects::new().plus(g(1))))?;
    assert!(!state.entails(!(at(2, 2) & at(3, 2)))?);
    Ok(())
}

fn exception_that_the_kernel_rules_out(state: &mut State<Exact>) -> Outcome {
    let x = state.variable(1..=2)?;
    state.not_holds_all(f(3))?;
    state.cancel(f(&x))?;
    assert!(state.knows_not(f(3))? && !state.to_string().contains("flux_"));
    Ok(())
}

fn odd_cycle(state: &mut State<Exact>) -> Outcome {
    state.exactly(1, [f(1), f(2)])?;
    state.exactly(1, [f(2), f(3)])?;
    assert!(state.exactly(1, [f(3), f(1)]).is_err());
    Ok(())
}

fn cancelled_counts(state: &mut State<Exact>) -> Outcome {
    state.at_least(15, (0..30).map(f))?;
    state.at_least(15, (30..60).map(f))?;
    state.at_most(40, (0..60).map(f))?;
    state.cancel(f(Any))?;
    assert_eq!(state.to_string(), "duplicate_free(_0)\n");
    Ok(())
}

/// Unless `g(0)` holds, six pigeons sit in five holes.
fn pigeons(state: &mut State<Exact>) -> Outcome {
    for pigeon in 0..6 {
        state.assert(Proposition::any((0..5).map(|hole| at(pigeon, hole))) | g(0))?;
    }
    (0..5).try_for_each(|hole| state.at_most(1, (0..6).map(|pigeon| at(pigeon, hole))))?;
    assert!(state.knows(g(0))?);
    Ok(())
}

fn changes_under_a_large_count(state: &mut State<Exact>) -> Outcome {
    state.assert(Proposition::any((100..110).map(f)))?;
    state.exactly(1, (100..140).map(f))?;
    assert!(state.knows_not(f(139))? && state.truth(f(105))?.is_none());

    state.exactly(15, (0..30).map(f))?;
    (0..3).try_for_each(|n| state.update_if(g(n), Effects::new().plus(f(n)), Effects::new()))?;
    assert!(state.to_string().contains("at_least(15"));
    state.at_most(0, (15..30).map(f))?;
    assert!(state.knows(f(0))?);
    Ok(())
}

fn moves_that_meet(state: &mut State<Exact>) -> Outcome {
    state.exactly(1, (0..40).map(f))?;
    let step = |change: Change, n| change.when(f(n), Effects::new().minus(f(n)).plus(f(n + 1)));
    let forward = (0..39).fold(Change::new(), step);
    (0..3).try_for_each(|_| state.apply(&forward))?;
    let mut fresh = State::<Exact>::default();
    fresh.exactly(1, (3..40).map(f))?;
    (0..3).try_for_each(|n| fresh.not_holds(f(n)))?;
    assert_eq!(state.to_string(), fresh.to_string());
    Ok(())
}

fn many_causes(state: &mut State<Exact>) -> Outcome {
    state.holds(g(0))?;
    let delete = |change: Change, n| change.when(f(n) & at(n, n), Effects::new().minus(g(0)));
    state.apply(&(0..12).fold(Change::new(), delete))?;
    state.assert(g(0) & f(7))?;
    assert!(state.knows_not(at(7, 7))? && state.truth(at(8, 8))?.is_none());
    Ok(())
}

fn exclusion_beside_a_variable(state: &mut State<Exact>) -> Outcome {
    let x = state.variable(1..=3)?;
    state.holds(f(&x))?;
    state.post(fd!(x != 1))?;
    state.at_most_one([f(1), g(1)])?;
    state.holds(g(1))?;
    assert!(state.knows_not(f(1))?);
    Ok(())
}

fn value_of_no_one_instance(state: &mut State<Exact>) -> Outcome {
    state.or_holds([at(1, 2), at(3, 2)])?;
    assert_eq!(state.knows_val(|y| at(Any, y))?, Some([2]));
    Ok(())
}

fn worlds_with_variables(state: &mut State<Exact>) -> Outcome {
    let (x, y, z) = (
        state.variable(1..=4)?,
        state.variable(1..=4)?,
        state.variable(1..=4)?,
    );
    state.post(fd!(x != y, x != z, y != z))?;
    state.holds(at(&x, &y))?;
    state.or_holds([f(&z), g(0)])?;
    for seed in 0..20 {
        let world = state.world(seed)?;
        assert!(world.fluents().all(|f| Term::from(f).is_ground()));
        assert!((1..=4).all(|n| !world.holds(&at(n, n))), "{world}");
    }
    Ok(())
}

fn world_of_a_users_program(state: &mut State<OnTop>) -> Outcome {
    state.exactly(1, [f(1), f(2)])?;
    assert_eq!(state.world(0)?.fluents().count(), 1);
    Ok(())
}
