//! The testing kit: diffs, coverage, the order check, profiles, the page and the possible worlds.

use chr_runtime::order::{Agreement, Counterexample, OrderCheck, OrderError};
use chr_runtime::trace::{Coverage, Profile, Work};
use chr_runtime::{Diff, Limits, Snapshot, Solver, chr};
use flux_rules::testing::{Arguments, Report, Soundness, World};
use flux_rules::{Error, Fluent, Kernel, State, fluents};

chr! {
    program Stock;
    constraint item(id: u32), sell(id: u32), sold(id: u32), price(cents: u32);

    sell   @ sell(id), item(id) <=> sold(id);
    refuse @ sell(_) <=> fail;
    first  @ price(_) / price(_) <=> true;
}

fluents! { on(lamp); }

type Call = dyn Fn(&mut State) -> Result<(), Error>;

#[test]
fn diffs() {
    let mut solver = Solver::<Stock>::new();
    solver.tell([7, 7, 8].map(Stock::item)).unwrap();
    let before: Snapshot = solver.snapshot();
    let (result, diff): (_, Diff) = solver.diff(|s| s.tell(Stock::sell(7)));
    assert_eq!(result, Ok(()));
    assert_eq!(diff.to_string(), "- item(7)\n+ sold(7)\n");
    assert!(diff.removed().eq(["item(7)"]) && diff.added().eq(["sold(7)"]));
    assert_eq!(solver.diff_since(&before), diff);
    assert!(solver.diff(|s| s.tell(Stock::sell(9))).1.is_empty());

    let (result, diff) = State::new().diff(|state| state.not_holds(on(1)));
    assert_eq!(result, Ok(()));
    assert_eq!(diff.to_string(), "+ not_holds(on(1), _0)\n");
}

#[test]
fn coverage_and_the_page() {
    let run = |id| {
        let mut solver = Solver::<Stock>::traced();
        let outcome = solver.tell([Stock::item(1), Stock::sell(id)]);
        assert_eq!(outcome.is_ok(), id == 1);
        solver.stop_trace()
    };
    assert_eq!(run(1).unfired(), ["refuse", "first"]);
    let mut all: Coverage = [1, 2].into_iter().map(|id| run(id).coverage()).sum();
    all.merge(&run(1).coverage());
    all.merge(&Coverage::new());
    assert_eq!(all.unfired(), ["first"]);
    assert!(all.counts().eq([("sell", 2), ("refuse", 1), ("first", 0)]));

    let page: String = run(1).to_html();
    assert!(page.contains("<html") && page.contains("sold(1)"));
}

#[test]
fn the_order_check() {
    let check = OrderCheck::new()
        .runs(20)
        .seed(1)
        .limits(Limits::new().steps(1000));
    let (solver, prices) = (Solver::<Stock>::new(), || [1, 2].map(Stock::price));
    let _: Agreement = check.run(&solver, [1, 2].map(Stock::item)).unwrap();
    let Err(OrderError::Differs(found)) = check.run(&solver, prices()) else {
        panic!("the first price stays");
    };
    let found: &Counterexample = &found;
    assert_eq!(found.goals().count(), 2);
    assert_eq!(found.rules(), [Some("first"); 2]);

    let state = State::new();
    let on_then_off: [(_, &Call); 2] = [
        ("on", &|state| state.update([on(1)], [])),
        ("off", &|state| state.update([], [on(1)])),
    ];
    assert!(state.check_order(&check, &on_then_off).is_err());
    let check = check.keep_goal_order();
    assert!(state.check_order(&check, &on_then_off).is_ok());
    assert!(check.run(&solver, prices()).is_ok());
}

#[test]
fn profiles() {
    let mut solver = Solver::<Stock>::new();
    solver.start_profile();
    solver.tell([Stock::item(1), Stock::sell(1)]).unwrap();
    let profile: Profile = solver.profile();
    let work: &Work = profile.rule("sell").unwrap();
    assert_eq!((work.name(), work.guards(), work.firings()), ("sell", 0, 1));
    assert!(work.candidates() >= 1 && profile.rules().count() == 3);
    assert_eq!(
        solver.stop_profile().coverage().unfired(),
        ["refuse", "first"]
    );

    let mut state = State::new();
    state.start_profile();
    state.or_holds([on(1)]).unwrap();
    assert_eq!(state.profile().rule("r9").map(Work::firings), Some(1));
    assert!(!state.stop_profile().coverage().unfired().contains(&"r9"));
}

#[test]
fn the_possible_worlds() {
    let only = |world: &World, v: &[Fluent]| {
        let mut others = world.instances(&v[0]);
        others.retain(|f| *f != v[1]);
        world.holds(&v[1]) && world.count(&others) == 0
    };
    let test = Soundness::<Kernel>::with_context(|| ())
        .universe([("on", 1)], 1..=3)
        .constraint(
            "only",
            Arguments::patterns(1).and_fluents(1..=1),
            only,
            |state, v| state.holds_only(v[1].clone(), v[0].clone()),
        )
        .action(
            "light",
            1..=1,
            |world, v| world.set(&v[0], true),
            |state, v| state.update(v, []),
        )
        .histories(20)
        .seed(5);
    let coverage: Coverage = test.run().unwrap();
    assert!(!coverage.unfired().contains(&"r9"));

    let report: Report = Soundness::<Kernel>::new()
        .constraint("maybe", 1..=2, |_, _| true, State::or_holds)
        .ground()
        .run()
        .unwrap_err();
    assert!(report.history().any(|step| step.starts_with("maybe")));
    assert!(report.to_string().contains(report.fault()));
}
