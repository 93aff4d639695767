//! Derived constraints.

use chr_runtime::{Solver, chr};

use crate::reloaded;

chr! {
    #[serde]
    program Graph;
    context least: u32;
    constraint edge(from: u32, to: u32), seen(from: u32, to: u32);
    #[derived]
    constraint path(from: u32, to: u32);

    edge(a, b) ==> a >= *least | path(a, b);
    path(a, b), path(b, c) ==> path(a, c);
    path(a, b) ==> seen(a, b);
}

chr! {
    #[serde]
    program Counted;
    include Graph;
    #[derived]
    constraint degree(of: u32, reach: usize);

    path(a, _) ==> let n = count of path(a, _) | degree(a, n);
}

chr! {
    #[serde]
    program Symmetric;
    include Graph;

    edge(a, b) ==> path(b, a);
}

fn graph(edges: &[(u32, u32)]) -> Solver<Graph> {
    let mut solver = Solver::new();
    solver
        .tell(
            edges
                .iter()
                .map(|&(a, b)| Graph::edge(a, b))
                .collect::<Vec<_>>(),
        )
        .unwrap();
    solver
}

#[test]
fn they_follow_changes_as_if_they_had_never_been_saved() {
    let go_on = |solver: &mut Solver<Graph>| {
        let mut seen = vec![solver.store().to_string()];
        assert!(solver.retract(Graph::edge(2, 3)).unwrap());
        seen.push(solver.store().to_string());
        solver.tell(Graph::edge(2, 4)).unwrap();
        seen.push(solver.store().to_string());
        seen
    };
    for least in [None, Some(2)] {
        let mut solver = graph(&[(1, 2), (2, 3), (3, 1), (3, 4)]);
        least.inspect(|least| *solver.context_mut() = *least);
        let (loaded, expected) = (reloaded(&solver), go_on(&mut solver));
        for mut loaded in loaded {
            assert_eq!(go_on(&mut loaded), expected);
        }
    }
}

#[test]
fn those_of_added_rules_are_there_at_once() {
    for loaded in reloaded::<Solver<Counted>>(&graph(&[(1, 2), (2, 3)])) {
        let mut degrees: Vec<_> = loaded.store().degree().collect();
        degrees.sort_unstable();
        assert_eq!(degrees, [(1, 2), (2, 1)]);
    }
}

#[test]
fn those_that_an_ordinary_rule_must_see_come_with_the_next_call() {
    for mut loaded in reloaded::<Solver<Symmetric>>(&graph(&[(1, 2)])) {
        assert!(loaded.store().path().eq([(1, 2)]));
        loaded.tell(Symmetric::seen(0, 0)).unwrap();
        let mut seen: Vec<_> = loaded.store().seen().collect();
        seen.sort_unstable();
        assert_eq!(seen, [(0, 0), (1, 1), (1, 2), (2, 1), (2, 2)]);
    }
}
