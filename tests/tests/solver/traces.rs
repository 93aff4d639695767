use chr_runtime::trace::Event;
use chr_runtime::{Goal, Solver, Term, chr, fd};
use insta::assert_snapshot;

chr! {
    program Party;

    constraint guest(name: Term), seat(name: Term, table: Term), feud(a: Term, b: Term), spare(table: Term);
    constraint note(text: &str);

    invite @ guest(g) <=> fresh t, seat(g, t), either { t = 1 } or { t = 2 };
    apart  @ feud(a, b), seat(a, t), seat(b, t) ==> fail;
    spare  @ spare(t) <=> not { seat("bob", t) } | note("taken");
}

fn feuding() -> Solver<Party> {
    let mut solver = Solver::traced();
    solver
        .tell([Party::feud("ann", "bob"), Party::seat("ann", 1)])
        .unwrap();
    solver
}

#[test]
fn choices_bindings_and_rollbacks() {
    let mut solver = feuding();
    solver.tell(Party::guest("bob")).unwrap();
    assert_snapshot!(solver.trace(), @r"
    tell feud(ann, bob)
    tell seat(ann, 1)
    tell guest(bob)
    invite @ guest(bob) <=> seat(bob, _0), _0 = 1
    apart @ feud(ann, bob), seat(ann, 1), seat(bob, 1) ==> fail
    rollback
    invite @ .. _0 = 2
    ");
    assert_eq!(
        solver.trace().firing_counts(),
        [("apart", 1), ("invite", 1)]
    );
}

#[test]
fn the_goals_of_a_not_are_set_apart() {
    let mut solver = feuding();
    solver.start_trace();
    solver.tell([Party::spare(1), Party::spare(2)]).unwrap();
    assert_snapshot!(solver.trace(), @r#"
    tell spare(1)
    not {
      tell seat(bob, 1)
      apart @ feud(ann, bob), seat(ann, 1), seat(bob, 1) ==> fail
    }
    spare @ spare(1) <=> note("taken")
    tell spare(2)
    not {
      tell seat(bob, 2)
    }
    "#);
    assert_eq!(solver.trace().why_failed(), None);
}

#[test]
fn a_failure_is_explained_through_domains_and_notes() {
    let mut solver = feuding();
    let table = solver.fresh();
    solver.annotate("the plan");
    solver
        .tell([Party::seat("bob", &table), fd!(table in 1..=3).into()])
        .unwrap();
    solver.annotate("a late wish");
    solver.tell(fd!(table < 2)).unwrap_err();
    assert_snapshot!(solver.trace(), @r"
    tell feud(ann, bob)
    tell seat(ann, 1)
    # the plan
    tell seat(bob, _0)
    tell _0 in 1..=3
    # a late wish
    tell _0 < 2, so _0 = 1
    apart @ feud(ann, bob), seat(ann, 1), seat(bob, 1) ==> fail
    rollback
    ");

    let why = solver.trace().why_failed().unwrap();
    assert_snapshot!(why, @r"
    fail  [by apart]
      feud(ann, bob)  [told]
      seat(ann, 1)  [told]
      seat(bob, _0)  [told: the plan]
      _0 < 2  [told: a late wish]
        _0 in 1..=3  [told: the plan]
    ");
    assert_eq!(why.rules().collect::<Vec<_>>(), ["apart"]);
    let notes: Vec<_> = why
        .premises()
        .filter_map(|premise| premise.note())
        .collect();
    assert_eq!(notes, ["the plan", "the plan", "a late wish"]);

    solver.tell(fd!(table > 1)).unwrap();
    assert_eq!(solver.trace().why_failed(), None);
}

#[test]
fn a_failed_search_has_a_tree_for_each_branch() {
    let mut solver = feuding();
    solver
        .tell([Party::feud("cy", "bob"), Party::seat("cy", 2)])
        .unwrap();
    solver.tell(Party::guest("bob")).unwrap_err();
    assert_snapshot!(solver.trace().why_failed().unwrap(), @r"
    fail  [by apart]
      feud(ann, bob)  [told]
      seat(ann, 1)  [told]
      seat(bob, _0)  [by invite]
        guest(bob)  [told]
      _0 = 1  [by invite]
        guest(bob)  [told]
    fail  [by apart]
      feud(cy, bob)  [told]
      seat(cy, 2)  [told]
      seat(bob, _0)  [as above]
      _0 = 2  [by invite]
        guest(bob)  [told]
    ");
}

#[test]
fn a_query_that_succeeds_on_a_later_branch_has_not_failed() {
    let mut solver = feuding();
    assert_eq!(solver.admits(Party::guest("bob")), Ok(true));
    assert_eq!(solver.trace().why_failed(), None);
    assert_eq!(solver.solutions(Party::guest("bob"), |_| ()).count(), 1);
    assert_eq!(solver.trace().why_failed(), None);

    assert_eq!(solver.admits(Party::seat("bob", 1)), Ok(false));
    assert!(solver.trace().why_failed().unwrap().rules().eq(["apart"]));
    assert_eq!(solver.solutions(Party::seat("bob", 1), |_| ()).count(), 0);
    assert!(solver.trace().why_failed().unwrap().rules().eq(["apart"]));
}

#[test]
fn each_line_of_a_note_is_marked() {
    let mut solver = Solver::<Party>::traced();
    solver.annotate("first\nsecond");
    assert_eq!(solver.trace().to_string(), "# first\n# second\n");
}

#[test]
fn events_are_typed() {
    let mut solver = feuding();
    solver.tell(Party::guest("bob")).unwrap();
    let trace = solver.stop_trace();
    let [invite, apart] = trace.firings().collect::<Vec<_>>()[..] else {
        panic!("expected two firings in {trace}");
    };
    assert_eq!((invite.rule(), invite.kept().len()), ("invite", 0));
    assert_eq!(invite.removed()[0].args()[0].as_term().unwrap(), &"bob");
    let heads: Vec<_> = apart.kept().iter().map(ToString::to_string).collect();
    assert_eq!(heads, ["feud(ann, bob)", "seat(ann, 1)", "seat(bob, 1)"]);

    let outline = trace.events().iter().filter_map(|event| match event {
        Event::Added { constraint, by, .. } if *by == Some(invite.id()) => {
            Some(format!("add {}", constraint.name()))
        }
        Event::Bound { value, .. } => Some(format!("bind {value}")),
        Event::Woken { constraint, .. } if constraint.id() == apart.kept()[2].id() => {
            Some("wake".to_owned())
        }
        Event::Failed { by, .. } if *by == Some(apart.id()) => Some("fail".to_owned()),
        Event::RolledBack { .. } => Some("undo".to_owned()),
        _ => None,
    });
    assert_eq!(
        outline.collect::<Vec<_>>(),
        [
            "add seat", "bind 1", "wake", "fail", "undo", "bind 2", "wake"
        ]
    );

    solver.tell(Party::guest("cy")).unwrap();
    assert!(solver.trace().events().is_empty());
}

chr! {
    program Paths;
    constraint edge(from: String, to: String), path(from: String, to: String);
    direct @ edge(x, y) ==> path(x, y);
    extend @ path(x, y), edge(y, z) ==> path(x, z);
}

#[test]
fn why_a_constraint_is_in_the_store() {
    let edge = |x: &str, y: &str| Paths::edge(x.into(), y.into());
    let mut solver = Solver::new();
    solver.tell(edge("b", "c")).unwrap();
    assert_eq!(solver.why(edge("b", "c")), None);
    solver.start_trace();
    solver
        .tell(Goal::from([edge("a", "b"), edge("c", "d")]))
        .unwrap();
    assert_eq!(solver.why(edge("a", "c")), None);
    assert_eq!(
        solver.trace().firing_counts(),
        [("extend", 3), ("direct", 2)]
    );

    let why = solver.why(Paths::path("a".into(), "c".into())).unwrap();
    assert_snapshot!(why, @r#"
    path("a", "c")  [by extend]
      path("a", "b")  [by direct]
        edge("a", "b")  [told]
      edge("b", "c")  [from before the trace]
    "#);
    assert_snapshot!(why.to_dot(), @r#"
    digraph derivation {
      rankdir=BT;
      node [shape=box];
      n0 [label="path(\"a\", \"c\")\nby extend"];
      n1 -> n0;
      n3 -> n0;
      n1 [label="path(\"a\", \"b\")\nby direct"];
      n2 -> n1;
      n2 [label="edge(\"a\", \"b\")\ntold"];
      n3 [label="edge(\"b\", \"c\")\nfrom before the trace"];
    }
    "#);
}

#[test]
fn why_shows_the_bindings_since_a_constraint_was_added() {
    let mut solver = feuding();
    solver.tell(Party::guest("bob")).unwrap();
    assert_snapshot!(solver.why(Party::seat("bob", 2)).unwrap(), @r"
    seat(bob, _0)  [by invite]
      guest(bob)  [told]
    _0 = 2  [by invite]
      guest(bob)  [told]
    ");
}
