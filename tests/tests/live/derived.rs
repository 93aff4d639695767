use chr_runtime::{ErrorKind, Goal, Limits, Solver, chr};

chr! {
    pub program Shop;

    constraint item(order: u32, price: u64), hold(order: u32), close(order: u32), bill(order: u32, total: u64);
    #[derived]
    constraint large(order: u32), ready(order: u32);

    item(o, _) ==> let total = sum p of item(o, p), total > 100 | large(o);
    large(o) ==> absent hold(o) | ready(o);
    close(o) <=> absent item(o, p) if p == 0, let total = sum p of item(o, p) | bill(o, total);
}

chr! {
    pub program Graph;

    constraint edge(from: u32, to: u32), cut(from: u32), guess;
    #[derived]
    constraint path(from: u32, to: u32);

    base @ edge(a, b) ==> path(a, b);
    step @ path(a, b), edge(b, c) ==> path(a, c);
    cut(a), edge(a, _) <=> true;
    guess <=> either { edge(2, 1) } or { edge(2, 3) } or { cut(1) };
}

fn paths(solver: &Solver<Graph>) -> Vec<(u32, u32)> {
    let mut paths: Vec<_> = solver.store().path().collect();
    paths.sort_unstable();
    paths
}

fn graph(edges: &[(u32, u32)]) -> Solver<Graph> {
    let mut solver = Solver::new();
    solver.start_trace();
    for (a, b) in edges {
        solver.tell(Graph::edge(*a, *b)).unwrap();
    }
    solver
}

#[test]
fn they_follow_aggregates_and_absent() {
    let mut solver = Solver::<Shop>::new();
    let state = |solver: &Solver<Shop>| {
        (
            solver.store().large().count(),
            solver.store().ready().count(),
        )
    };
    solver.tell([Shop::hold(7), Shop::item(7, 60)]).unwrap();
    assert_eq!(state(&solver), (0, 0));
    solver.tell(Shop::item(7, 60)).unwrap();
    assert_eq!(state(&solver), (1, 0));
    assert_eq!(solver.retract(Shop::hold(7)), Ok(true));
    assert_eq!(state(&solver), (1, 1));
    assert_eq!(
        solver.store().to_string(),
        "item(7, 60)\nitem(7, 60)\nlarge(7)\nready(7)\n"
    );
    assert_eq!(solver.retract(Shop::item(7, 60)), Ok(true));
    assert_eq!(state(&solver), (0, 0));
}

#[test]
fn a_cycle_does_not_support_itself() {
    let mut solver = graph(&[(0, 1), (1, 2), (2, 1)]);
    solver.retract(Graph::edge(0, 1)).unwrap();
    assert_eq!(paths(&solver), [(1, 1), (1, 2), (2, 1), (2, 2)]);
    solver.tell(Graph::cut(2)).unwrap();
    assert_eq!(paths(&solver), [(1, 2)]);
}

#[test]
fn each_solution_has_its_own() {
    let mut solver = graph(&[(1, 2)]);
    let solutions = solver.solutions(Graph::guess(), |it| it.store().path().count());
    let counts: Vec<_> = solutions.map(Result::unwrap).collect();
    assert_eq!(counts, [4, 3, 0]);
    assert_eq!(paths(&solver), [(1, 2)]);
}

#[test]
fn why_gives_the_support_of_now() {
    let mut solver = graph(&[(1, 3), (1, 2), (2, 3)]);
    let why = |solver: &Solver<Graph>| solver.why(Graph::path(1, 3)).map(|why| why.to_string());
    assert!(why(&solver).unwrap().contains("edge(1, 3)"));
    solver.retract(Graph::edge(1, 3)).unwrap();
    let text = why(&solver).unwrap();
    assert!(
        text.contains("edge(1, 2)") && text.contains("edge(2, 3)") && !text.contains("edge(1, 3)"),
        "{text}"
    );
    solver.retract(Graph::edge(1, 2)).unwrap();
    assert_eq!(why(&solver), None);
}

chr! {
    program Guarded;
    include Graph;

    constraint seen(from: u32, to: u32);
    #[derived]
    constraint degree(of: u32, reach: usize);

    path(a, _) ==> let n = count of path(a, _) | degree(a, n);
    acyclic @ path(a, a) ==> fail;
    path(a, b) ==> seen(a, b);
}

#[test]
fn a_rule_on_a_derived_head_can_refuse_a_tell() {
    let mut solver = Solver::<Guarded>::new();
    solver
        .tell([Guarded::edge(1, 2), Guarded::edge(2, 3)])
        .unwrap();
    let before = solver.store().to_string();
    assert!(
        before.contains("degree(1, 2)\n") && !before.contains("degree(1, 1)"),
        "{before}"
    );
    assert_eq!(
        solver.tell(Guarded::edge(3, 1)).unwrap_err().rule(),
        Some("acyclic")
    );
    assert_eq!(solver.store().to_string(), before);
    // The search goes on to the branch without a cycle.
    solver.tell(Guarded::guess()).unwrap();
    assert_eq!(solver.store().edge().count(), 3);
}

#[test]
fn one_that_keeps_some_support_is_not_active_again() {
    let mut solver = Solver::<Guarded>::new();
    solver
        .tell([
            Guarded::edge(1, 3),
            Guarded::edge(1, 2),
            Guarded::edge(2, 3),
        ])
        .unwrap();
    solver.retract(Guarded::edge(1, 3)).unwrap();
    assert_eq!(solver.store().seen().count(), 3);
    solver.retract(Guarded::edge(1, 2)).unwrap();
    solver.tell(Guarded::edge(1, 3)).unwrap();
    assert_eq!(solver.store().seen().count(), 4);
}

#[test]
fn an_endless_derivation_meets_each_limit() {
    chr! {
        program Naturals;
        constraint start, other;
        #[derived]
        constraint natural(n: u64);
        start ==> natural(0);
        natural(n) ==> natural(n + 1);
    }
    for (limits, kind) in [
        (Limits::new().steps(100), ErrorKind::StepLimit),
        (Limits::new().store_size(100), ErrorKind::StoreLimit),
        (Limits::new().memory(1 << 20), ErrorKind::MemoryLimit),
        (
            Limits::new().time(std::time::Duration::from_millis(5)),
            ErrorKind::TimeLimit,
        ),
    ] {
        let mut solver = Solver::<Naturals>::new();
        solver.set_limits(limits);
        assert_eq!(solver.tell(Naturals::start()).unwrap_err().kind(), kind);
        solver.set_limits(Limits::new());
        solver.tell(Naturals::other()).unwrap();
        assert_eq!(solver.store().to_string(), "other\n");
    }
}

#[test]
fn they_follow_the_context_and_take_any_values() {
    chr! {
        program Words;
        context shortest: usize;
        constraint line(text: String);
        #[derived]
        constraint word(text: String), short(count: usize);
        line(text) ==> for word in text.split(' ') { if word.len() >= *shortest { word(word.to_owned()) } };
        line(_) ==> let n = count of word(w) if w.len() < 3 | short(n);
    }
    let mut solver = Solver::<Words>::with_context(2);
    solver
        .tell(Words::line("a to be to come".to_owned()))
        .unwrap();
    assert_eq!(
        solver.store().word().collect::<Vec<_>>(),
        ["to", "be", "come"]
    );
    assert_eq!(solver.store().short().collect::<Vec<_>>(), [2]);
    *solver.context_mut() = 3;
    solver.tell(Vec::<Goal<_>>::new()).unwrap();
    assert_eq!(solver.store().word().collect::<Vec<_>>(), ["come"]);
    assert_eq!(solver.store().short().collect::<Vec<_>>(), [0]);
}

#[test]
fn a_steady_store_has_steady_memory() {
    let mut solver = Solver::<Graph>::new();
    let mut slide = |range: std::ops::Range<u32>| {
        for n in range {
            solver.tell(Graph::edge(n, n + 1)).unwrap();
            solver
                .retract(Graph::edge(n.wrapping_sub(5), n.wrapping_sub(4)))
                .unwrap();
        }
    };
    slide(0..2000);
    let growth = allocation_counter::measure(|| slide(2000..12_000)).bytes_current;
    assert!(growth < 10_000, "{growth}");
    assert_eq!(paths(&solver).len(), 15);
}

#[test]
fn a_small_change_takes_few_steps() {
    let mut solver = Solver::<Graph>::new();
    solver
        .tell((0..200).map(|n| Graph::edge(n, n + 1)).collect::<Vec<_>>())
        .unwrap();
    solver.set_limits(Limits::new().steps(20));
    solver
        .tell([Graph::edge(500, 501), Graph::edge(501, 502)])
        .unwrap();
    solver.retract(Graph::edge(500, 501)).unwrap();
    assert_eq!(solver.store().path().count(), 200 * 201 / 2 + 1);
}
