//! Data of format 1, which every later release must open. The files are never written again.

use chr_runtime::save::{WithVariables, explained};
use chr_runtime::{Goal, Solver, Term, chr, fd, term};
use flux_rules::exact::{Exact, ExactState};
use flux_rules::exclusive::{Exclusive, ExclusiveState};
use flux_rules::implication::{Implication, ImplicationState};
use flux_rules::{Any, Error, Kernel, Rules, State, fluents};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The value in the two files of this name, and `fresh` after a trip through each format.
fn versions<T: DeserializeOwned>(name: &str, fresh: &impl Serialize) -> [T; 4] {
    let path = format!(
        "{}/tests/released/format-1/{name}",
        env!("CARGO_MANIFEST_DIR")
    );
    let (text, bytes) = (
        serde_json::to_vec(fresh).unwrap(),
        postcard::to_stdvec(fresh).unwrap(),
    );
    let file = |extension| std::fs::read(format!("{path}.{extension}")).unwrap();
    [
        serde_json::from_slice(&file("json")).unwrap(),
        explained(|| postcard::from_bytes(&file("postcard"))).unwrap(),
        serde_json::from_slice(&text).unwrap(),
        explained(|| postcard::from_bytes(&bytes)).unwrap(),
    ]
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Note {
    About { subject: Term, tag: &'static str },
    Weight(f64, Option<i128>),
}

chr! {
    #[serde]
    program Sample;
    context step: u8;
    constraint edge(x: Term, y: Term), path(x: Term, y: Term), note(note: Note), number(n: u8);
    #[derived]
    constraint next(n: u8);

    join @ edge(x, y), edge(y, z) ==> path(x, z);
    number(n) ==> next(n + *step);
}

#[test]
#[allow(clippy::many_single_char_names)]
fn a_solver_goes_on() -> Result<(), chr_runtime::Error> {
    let mut solver = Solver::<Sample>::with_context(10);
    let [a, b, c, x, y, z] = solver.fresh_array();
    let (subject, odd) = (x.clone(), term!(f("long symbol", [-1, *])));
    solver.tell([
        Sample::edge(&a, &b),
        Sample::edge(&b, &c),
        Sample::number(1),
    ])?;
    solver.tell(Sample::note(Note::About { subject, tag: "x" }))?;
    solver.tell(Sample::note(Note::Weight(0.5, Some(-3))))?;
    solver.tell(Goal::unify(&a, &odd))?;
    solver
        .tell(fd!(x in 1..=9, y in 1..=9, z in 1..=9, x * y == z + 1, x != 3, x < y || z == 8))?;
    solver.tell(fd::Formula::all_different([&x, &y, &z]))?;
    solver.tell(fd!(c != "end", b != c))?;

    for WithVariables(mut solver, [b, c, x, y, z]) in
        versions::<WithVariables<Solver<Sample>, [Term; 5]>>(
            "solver",
            &WithVariables(&solver, [b, c, x, y, z]),
        )
    {
        assert!(!solver.admits(fd!(c == "end"))? && !solver.admits(fd!(b == c))?);
        solver.tell([Goal::unify(b, 1), Goal::unify(c, 2)])?;
        assert!(solver.store().path().eq([(odd.clone(), 2.into())]));

        solver.tell(fd!(x == 2, y == 4))?;
        assert_eq!(solver.resolve(&z), 7);
        let notes: Vec<_> = solver.store().note().collect();
        assert!(notes.contains(&Note::About {
            subject: 2.into(),
            tag: "x"
        }));
        assert!(notes.contains(&Note::Weight(0.5, Some(-3))));

        solver.tell(Sample::number(2))?;
        solver.retract(Sample::number(1))?;
        assert!(solver.store().next().eq([12]));
    }
    Ok(())
}

fluents! { at(x); mine(x); }

/// Tells a state what the kernel can hold, and returns the unknown place.
fn explore<R: Rules>(state: &mut State<R>) -> Result<Term, Error> {
    let x = state.variable(1..=3)?;
    state.holds_only(at(&x), at(Any))?;
    state.or_holds([mine(7), mine(8)])?;
    Ok(x)
}

fn go_on<R: Rules>(state: &mut State<R>, x: &Term) -> Result<(), Error> {
    assert!(state.knows_not(at(4))? && !state.knows(at(3))? && !state.knows(mine(8))?);
    state.post(fd!(x > 2))?;
    state.not_holds(mine(7))?;
    assert!(state.knows(at(3))? && state.knows(mine(8))?);
    state.update([at(4)], [at(3)])?;
    assert!(state.knows(at(4))? && state.knows_not(at(3))?);
    Ok(())
}

#[test]
fn a_state_of_the_kernel_goes_on() -> Result<(), Error> {
    let mut state = State::new();
    let x = explore(&mut state)?;
    for WithVariables(mut state, x) in
        versions::<WithVariables<State<Kernel>, _>>("kernel", &WithVariables(&state, x))
    {
        go_on(&mut state, &x)?;
    }
    Ok(())
}

chr! {
    #[serde]
    program Extended;
    include Exclusive;
    include Implication;
    context name: String;
}

#[test]
fn a_state_of_a_program_that_includes_the_rule_sets_goes_on() -> Result<(), Error> {
    let mut state = State::<Extended>::with_context("cave".into());
    state.exactly_one([mine(1), mine(2)])?;
    state.implies(mine(2), mine(3))?;
    let x = explore(&mut state)?;
    for WithVariables(mut state, x) in
        versions::<WithVariables<State<Extended>, _>>("extended", &WithVariables(&state, x))
    {
        go_on(&mut state, &x)?;
        state.not_holds(mine(1))?;
        assert!(state.knows(mine(3))? && state.context() == "cave");
    }
    Ok(())
}

#[test]
fn an_exact_state_goes_on() -> Result<(), Error> {
    let mut state = State::<Exact>::default();
    state.exactly(2, [mine(1), mine(2), mine(3), mine(4)])?;
    state.cancel(mine(4))?;
    let x = explore(&mut state)?;
    for WithVariables(mut state, x) in
        versions::<WithVariables<State<Exact>, _>>("exact", &WithVariables(&state, x))
    {
        go_on(&mut state, &x)?;
        assert!(state.knows_or([mine(1), mine(2), mine(3)])?);
        state.holds(mine(1))?;
        state.holds(mine(2))?;
        assert!(state.knows_not(mine(3))? && !state.knows_not(mine(4))?);
    }
    Ok(())
}
