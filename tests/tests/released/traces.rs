//! Snapshots of traces, typed events, and asking why.

use chr_runtime::trace::{
    Argument, Constraint, ConstraintId, Derivation, Event, Firing, FiringId, MarkId, MarkKind,
    Premise, Trace,
};
use chr_runtime::{ErrorKind, Goal, Solver, Term, chr, fd};

chr! {
    program Builds;
    constraint needs(target: char, input: char), job(id: u32, state: Term), done(id: u32);

    cycle    @ needs(a, a) <=> fail;
    indirect @ needs(a, b), needs(b, c) ==> needs(a, c);
    finish   @ job(id, "ok") <=> not { needs('z', 'z') } | either { fail } or { done(id) };
}

#[test]
fn a_trace_prints_each_firing() {
    let mut solver = Solver::<Builds>::traced();
    solver.annotate("line 1");
    solver
        .tell([Builds::needs('a', 'b'), Builds::needs('b', 'c')])
        .unwrap();
    insta::assert_snapshot!(solver.trace(), @"
    # line 1
    tell needs('a', 'b')
    tell needs('b', 'c')
    indirect @ needs('a', 'b'), needs('b', 'c') ==> needs('a', 'c')
    ");
    assert_eq!(solver.trace().firing_counts(), [("indirect", 1)]);

    let why: Derivation = solver.why(Builds::needs('a', 'c')).unwrap();
    assert_eq!(why.rules().collect::<Vec<_>>(), ["indirect"]);
    let premises: Vec<Premise<'_>> = why.premises().collect();
    assert_eq!(
        (premises[1].goal(), premises[1].note()),
        ("needs('b', 'c')", Some("line 1"))
    );
    assert!(why.to_dot().starts_with("digraph") && why.to_string().contains("indirect"));

    assert_eq!(solver.trace().why_failed(), None);
    solver.tell(Builds::needs('c', 'a')).unwrap_err();
    assert!(
        solver
            .trace()
            .why_failed()
            .unwrap()
            .rules()
            .any(|rule| rule == "cycle")
    );
}

/// A job that is stored before the trace begins, and then finishes.
fn finished_job() -> Trace {
    let mut solver = Solver::<Builds>::new();
    let [state, other] = solver.fresh_array();
    solver.tell(Builds::job(7, &state)).unwrap();
    solver.start_trace();
    solver.annotate("go");
    solver
        .hypothetically(|solver| solver.tell(fd!(other in 1..=2)))
        .unwrap();
    solver.tell(Goal::unify(&state, "ok")).unwrap();
    assert!(solver.is_tracing());
    let trace = solver.stop_trace();
    assert!(!solver.is_tracing() && solver.trace().events().is_empty());
    trace
}

#[test]
fn a_firing_has_its_heads_and_its_effects() {
    let trace = finished_job();
    let firing: &Firing = trace.firings().last().unwrap();
    assert_eq!((firing.rule(), firing.kept().len()), ("finish", 0));
    let job: &Constraint = &firing.removed()[0];
    assert_eq!(
        (job.name(), job.to_string().as_str()),
        ("job", "job(7, ok)")
    );
    let [id, state]: &[Argument; 2] = job.args().try_into().unwrap();
    assert_eq!((id.as_term(), state.as_term()), (None, Some(&"ok".into())));
    assert_eq!(format!("{id} {state}"), "7 ok");

    let finish: FiringId = firing.id();
    let done: Option<ConstraintId> = trace.events().iter().find_map(|event| match event {
        Event::Added { constraint, by, .. } if *by == Some(finish) => Some(constraint.id()),
        _ => None,
    });
    assert!(trace.why(done.unwrap()).unwrap().rules().eq(["finish"]));
}

#[test]
fn every_kind_of_event_can_be_read() {
    let mut marks: Vec<(MarkId, MarkKind)> = Vec::new();
    let mut seen = Vec::new();
    for event in finished_job().events() {
        match event {
            Event::Present { constraint, .. } => seen.push(format!("present {constraint}")),
            Event::Woken { constraint, .. } => seen.push(format!("woken {constraint}")),
            Event::Fired { firing, .. } => seen.push(format!("fired {}", firing.rule())),
            Event::Note { text, .. } => seen.push(format!("note {text}")),
            Event::Unified {
                left,
                right,
                by: None,
                ..
            } => seen.push(format!("{left} = {right}")),
            Event::Posted {
                formula, by: None, ..
            } => seen.push(format!("posted {formula}")),
            Event::Bound {
                variable,
                value,
                by: None,
                ..
            } => seen.push(format!("{variable} is {value}")),
            Event::Failed {
                kind: ErrorKind::Failed,
                by: Some(_),
                ..
            } => seen.push("failed".to_owned()),
            Event::Marked { mark, kind, .. } => marks.push((*mark, *kind)),
            Event::RolledBack { to, .. } => {
                assert!(marks.iter().any(|(mark, _)| Some(*mark) == *to));
                seen.push("rolled back".to_owned());
            }
            _ => {}
        }
    }
    for expected in [
        "present job(7, _0)",
        "note go",
        "posted _0 in 1..=2",
        "_0 = ok",
        "_0 is ok",
        "woken job(7, ok)",
        "fired finish",
        "failed",
        "rolled back",
    ] {
        assert!(
            seen.iter().any(|line| line == expected),
            "{expected} is not in {seen:?}"
        );
    }
    for expected in [
        MarkKind::Tell,
        MarkKind::Choice,
        MarkKind::Guard,
        MarkKind::Checkpoint,
    ] {
        assert!(marks.iter().any(|(_, kind)| *kind == expected));
    }
}

#[test]
fn an_id_names_nothing_in_another_trace() {
    let tell = |solver: &mut Solver<Builds>, id| {
        solver.tell(Builds::done(id)).unwrap();
        let mut latest_first = solver.trace().events().iter().rev();
        let added = latest_first.find_map(|event| match event {
            Event::Added { constraint, .. } => Some(constraint.id()),
            _ => None,
        });
        added.unwrap()
    };
    let [mut solver, mut other] = [(); 2].map(|()| Solver::traced());
    let (shared, foreign) = (tell(&mut solver, 1), tell(&mut other, 1));
    let mut clone = solver.clone();
    let (own, clones) = (tell(&mut solver, 2), tell(&mut clone, 3));
    assert!(shared < own && shared != foreign && own != clones);

    let known = |trace: &Trace| [shared, foreign, own, clones].map(|id| trace.why(id).is_some());
    assert_eq!(known(solver.trace()), [true, false, true, false]);
    assert_eq!(known(clone.trace()), [true, false, false, true]);
    assert_eq!(known(other.trace()), [false, true, false, false]);
}
