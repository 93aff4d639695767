//! The queries that the paper prints, each with the paper's answer.

use flux_rules::chr_runtime::trace::{Argument, Event, Firing};
use flux_rules::{Any, Domain, Effects, Goal, Kernel, Solver, State, Term, fd, term};

use crate::office::{
    Action, Office, Percept, adjacent, at, cleaned, consistent, facing, init, light, occupied, zeta,
};
use crate::{Outcome, f, lines, open, truth};

/// The paper's `state_update`, which takes the percept too.
fn state_update(state: &mut State, action: Action, percept: Percept) -> Outcome {
    Office.state_update(state, &action)?;
    Ok(Office.sense(state, &action, &percept)?)
}

/// The members of the only disjunction in the state, sorted.
fn disjunction(state: &State) -> Vec<String> {
    let [line] = &lines(state, "or_holds(")[..] else {
        panic!("not one disjunction in\n{state}");
    };
    let members = &line["or_holds([".len()..line.rfind(")]").unwrap()];
    let mut members: Vec<_> = members.split("),").map(|f| format!("{f})")).collect();
    members.sort();
    members
}

#[test]
fn zeta_leaves_two_offices_in_doubt() -> Outcome {
    let state = zeta()?;
    assert_eq!(
        lines(&state, "listed("),
        [
            "listed(at(1,3))",
            "listed(cleaned(1,1))",
            "listed(cleaned(1,2))",
            "listed(cleaned(1,3))",
            "listed(facing(1))"
        ]
    );
    assert_eq!(disjunction(&state), ["occupied(1,4)", "occupied(2,3)"]);
    Ok(())
}

#[test]
fn no_light_at_2_2_settles_zeta() -> Outcome {
    let mut state = zeta()?;
    light(&mut state, 2, 2, false)?;
    assert_eq!(state.instances(occupied(Any, Any))?, [occupied(1, 4)]);
    assert_eq!(lines(&state, "not_holds(occupied(2,3), ").len(), 1);
    assert_eq!(lines(&state, "or_holds("), [""; 0]);
    assert_eq!(
        state.instances(cleaned(Any, Any))?,
        [1, 2, 3].map(|y| cleaned(1, y))
    );
    Ok(())
}

#[test]
fn the_three_knowledge_queries_on_zeta() -> Outcome {
    let state = zeta()?;
    assert!(state.knows_not(occupied(1, 3))?);
    assert!(!state.knows(occupied(1, 4))?);
    assert!(!state.knows_not(occupied(1, 4))?);
    Ok(())
}

#[test]
fn told_of_light_the_robot_knows_that_some_office_is_occupied_but_not_which() -> Outcome {
    let mut state = init()?;
    light(&mut state, 1, 3, true)?;
    assert!(state.knows(at(1, 1))? && state.knows_not(facing(2))?);
    assert!(!state.knows(occupied(1, 4))?);
    assert_eq!(state.knows_val(facing)?, Some([1]));
    assert!(state.knows_some(occupied(Any, Any))?);
    assert_eq!(state.knows_val(occupied)?, None::<[i64; 2]>);
    Ok(())
}

#[test]
fn knows_val_with_one_coordinate_unknown() -> Outcome {
    let mut state = State::new();
    let x = state.variable(..)?;
    state.holds(at(&x, 2))?;
    state.holds(facing(2))?;
    state.post(fd!(x == 1 || x == 2))?;

    assert_eq!(state.knows_val(facing)?, Some([2]));
    assert_eq!(state.knows_val(at)?, None::<[i64; 2]>);
    assert_eq!(state.knows_val(|y| at(Any, y))?, Some([2]));
    Ok(())
}

#[test]
fn going_north_twice() -> Outcome {
    let mut state = init()?;
    let listed = |y| [format!("listed(at(1,{y}))"), "listed(facing(1))".into()];
    assert_eq!(lines(&state, "listed("), listed(1));
    state_update(&mut state, Action::Go, Percept::Light(false))?;
    assert_eq!(lines(&state, "listed("), listed(2));
    state_update(&mut state, Action::Go, Percept::Light(true))?;
    assert_eq!(lines(&state, "listed("), listed(3));

    assert_eq!(lines(&state, "not_holds(occupied(1,3), ").len(), 1);
    assert_eq!(disjunction(&state), ["occupied(1,4)", "occupied(2,3)"]);
    Ok(())
}

#[test]
fn sensing_the_location_reveals_the_direction() -> Outcome {
    let mut state = State::new();
    let d = state.variable(..)?;
    state.post(fd!(d == 1 || d == 2))?;
    consistent(&mut state, (1, 1), &d)?;

    state_update(&mut state, Action::Go, Percept::Light(false))?;
    assert_eq!(state.knows_val(at)?, None::<[i64; 2]>);
    assert_eq!(state.knows_val(facing)?, None::<[i64; 1]>);
    assert_eq!(truth(&state, occupied(1, 3))?, None);

    state_update(&mut state, Action::SenseLoc, Percept::Location(1, 2))?;
    assert_eq!(
        lines(&state, "listed("),
        ["listed(at(1,2))", "listed(facing(1))"]
    );
    assert_eq!(lines(&state, "not_holds(occupied(1,3), ").len(), 1);
    assert!(state.knows_that(fd!(d == 1))?);
    Ok(())
}

#[test]
fn adjacent_has_just_the_steps_that_stay_on_the_floor() -> Outcome {
    let mut solver = Solver::<Kernel>::new();
    let [x1, y1] = solver.fresh_array();
    for (d, (east, north)) in (1..).zip([(0, 1), (1, 0), (0, -1), (-1, 0)]) {
        for (x, y) in (1..=5).flat_map(|x| (1..=5).map(move |y| (x, y))) {
            let step = adjacent([&x.into(), &y.into()], &Term::from(d), [&x1, &y1]);
            let reached = solver.hypothetically(|solver| {
                solver.tell(step).ok()?;
                solver
                    .resolve(&x1)
                    .as_int()
                    .zip(solver.resolve(&y1).as_int())
            });
            let on_floor = |(x, y): &(i64, i64)| [x, y].iter().all(|c| (1..=5).contains(*c));
            assert_eq!(reached, Some((x + east, y + north)).filter(on_floor));
        }
    }
    let d = solver.fresh();
    solver.tell(adjacent([&1.into(), &1.into()], &d, [&x1, &y1]))?;
    assert_eq!(solver.domain(&d), Some((1..=2).into()));
    Ok(())
}

#[test]
fn altering_two_switches() -> Outcome {
    let alter = |state: &mut State, switch: &str| {
        let (close_it, open_it) = (
            Effects::new().minus(open(switch)),
            Effects::new().plus(open(switch)),
        );
        state.update_if(open(switch), close_it, open_it)
    };
    let mut state = State::new();
    state.not_holds(open("t1"))?;
    state.or_holds([open("t2"), open("t3")])?;
    alter(&mut state, "t1")?;
    assert!(state.knows_or([open("t2"), open("t3")])?);
    alter(&mut state, "t2")?;
    assert_eq!(
        state.to_string(),
        "not_holds(open(t1), _0)\nduplicate_free(_0)\nlisted(open(t1))\n"
    );
    Ok(())
}

#[test]
fn removing_an_uncertain_fluent_cancels_all_that_it_may_touch() -> Outcome {
    let mut state = State::new();
    let y = state.variable(["a", "b", "c"])?;
    state.holds(f(&y))?;
    state.or_holds([f("a"), f("b")])?;
    assert_eq!(truth(&state, f("a"))?, None);

    state.update([], [f("a")])?;
    assert_eq!(truth(&state, f("a"))?, Some(false));
    assert_eq!(truth(&state, f(&y))?, None);
    assert_eq!(truth(&state, f("b"))?, None);
    Ok(())
}

/// The triples of `values`, by position, that `neq_all(pattern, f(u, v, w))` allows.
fn neq_all(pattern: &Term, values: &[Term; 3]) -> Outcome<Vec<[usize; 3]>> {
    let mut solver = Solver::<Kernel>::new();
    let [u, v, w] = solver.fresh_array();
    solver.tell(Kernel::neq_all(pattern, term!(f(u, v, w))))?;
    assert_eq!(solver.store().to_string(), "", "only a formula is left");
    let mut allowed = Vec::new();
    for triple in triples() {
        if solver.admits(Goal::unify([&u, &v, &w], triple.map(|at| &values[at])))? {
            allowed.push(triple);
        }
    }
    Ok(allowed)
}

fn triples() -> impl Iterator<Item = [usize; 3]> {
    (0..27).map(|n| [n / 9, n / 3 % 3, n % 3])
}

#[test]
fn neq_all_discards_the_wildcards() -> Outcome {
    let expected: Vec<_> = triples().filter(|[_, v, _]| *v != 0).collect();
    let values = ["a", "b", "c"].map(Term::from);
    assert_eq!(neq_all(&term!(f(*, "a", *)), &values)?, expected);
    Ok(())
}

#[test]
fn neq_all_with_a_repeated_wildcard_relates_the_other_arguments() -> Outcome {
    let x = Term::numbered_wildcard(0);
    let expected: Vec<_> = triples().filter(|[u, v, w]| u != v || v != w).collect();
    let values = [1, 2, 3].map(Term::from);
    assert_eq!(neq_all(&term!(f(x, x, x)), &values)?, expected);
    Ok(())
}

#[test]
fn a_disjunction_passes_a_listed_fluent_step_by_step() -> Outcome {
    let mut solver = Solver::<Kernel>::traced();
    let [x, y, z] = solver.fresh_array();
    solver.tell(Kernel::or_holds(term!([f(x), f(1)]), term!([f(y) | z])))?;

    let rules: Vec<_> = solver.trace().firings().map(Firing::rule).collect();
    assert_eq!(rules, ["r16", "r17", "r17", "r18"]);

    let eq = |left: &Term| Term::compound("=", [term!([left]), term!([y])]);
    let (x_is_y, one_is_y) = (eq(&x), eq(&1.into()));
    let steps = [
        term!(or_holds([f(x), f(1)], [f(y) | z])),
        term!(or_holds_3([f(x), f(1)], [], [f(y) | z])),
        term!(or_holds_3([f(1)], [x_is_y, f(x)], [f(y) | z])),
        term!(or_holds_3([], [one_is_y, f(1), x_is_y, f(x)], [f(y) | z])),
        term!(or_holds([one_is_y, f(1), x_is_y, f(x)], z)),
    ];
    let added = solver.trace().events().iter().filter_map(|event| {
        let Event::Added { constraint, .. } = event else {
            return None;
        };
        let args = constraint.args().iter().filter_map(Argument::as_term);
        Some(Term::compound(constraint.name(), args))
    });
    assert_eq!(added.collect::<Vec<_>>(), steps);
    assert_eq!(
        solver.store().to_string(),
        "or_holds(['='([1],[_0]),f(1),'='([_1],[_0]),f(_1)], _2)\n"
    );
    Ok(())
}
