//! The test kit finds the mistakes that the author of a constraint is likely to make.

use flux_rules::testing::{Arguments, Soundness, World};
use flux_rules::{Effects, Fluent, Kernel, Term, chr, fluents};
use insta::assert_snapshot;

#[derive(Clone, Copy, PartialEq)]
pub enum Mistake {
    None,
    CancelsByFirstMember,
    DeniesTooMuch,
    ForgetsVariables,
}

chr! {
    program Rivals;
    include flux_rules::Kernel;
    context mistake: Mistake;

    constraint at_most_one(v: Term, z: Term);

    at_most_one(v, [f | z]) <=> if for (g, w) in select(v), g == f { none_holds(w, z) } else { at_most_one(v, z) };
    expose(f, z, list) / at_most_one(v, z) <=> for g in members(v), f == g | at_most_one(v, list);
    give_up @ cancel(f, z) / at_most_one(v, z) <=> for g in members(v), unifiable(f, g), is_cancelled(*mistake, &f, &g, &v) | true;
    too_much @ not_holds(f, z) / at_most_one([f | w], z) <=> mistake == Mistake::DeniesTooMuch | none_holds(w, z);
}

fn is_cancelled(mistake: Mistake, f: &Term, member: &Term, v: &Term) -> bool {
    match mistake {
        Mistake::CancelsByFirstMember => v.members().next() == Some(member),
        Mistake::ForgetsVariables => f.covers(member),
        _ => true,
    }
}

fn test(mistake: Mistake) -> Soundness<Rivals> {
    with_variables(mistake).ground()
}

fn with_variables(mistake: Mistake) -> Soundness<Rivals> {
    Soundness::with_context(move || mistake).constraint(
        "at_most_one",
        2..=4,
        |world, v| world.count(v) <= 1,
        |state, fluents| state.constrain(fluents, Rivals::at_most_one),
    )
}

#[test]
fn sound_rules_pass() {
    let coverage = with_variables(Mistake::None).histories(200).run().unwrap();
    assert!(coverage.unfired().contains(&"too_much") && !coverage.unfired().contains(&"give_up"));
}

#[test]
fn a_missing_cancel_is_shown_in_a_short_history() {
    let found = test(Mistake::CancelsByFirstMember).run().unwrap_err();
    assert_snapshot!(found, @"
    after this history, from seed 3
      at_most_one([g(1), f(2)])
      cancel(f(2))
      holds(g(1))
    unsound: some world denies knows_not(f(2))
    in the state
    not_holds(f(2), _0)
    not_holds(g(1), _0)
    duplicate_free(_0)
    listed(g(1))
    ");
}

#[test]
fn so_is_a_wrong_conclusion() {
    let found = test(Mistake::DeniesTooMuch).run().unwrap_err();
    assert!(found.history().count() <= 3, "{found}");
}

#[test]
fn so_is_a_rule_that_is_wrong_only_with_variables() {
    test(Mistake::ForgetsVariables)
        .histories(200)
        .run()
        .unwrap();
    let found = with_variables(Mistake::ForgetsVariables).run().unwrap_err();
    assert!(found.history().any(|step| step.contains("variable")));
}

#[test]
fn a_constraint_can_take_a_pattern() {
    let test = |most| {
        let meaning =
            move |world: &World, v: &[Fluent]| world.count(&world.instances(&v[0])) <= most;
        Soundness::<Kernel>::new()
            .constraint("none", Arguments::patterns(1), meaning, |state, v| {
                state.not_holds_all(v[0].clone())
            })
            .histories(200)
    };
    test(0).run().unwrap();
    assert!(test(1).run().is_err());
}

fluents! { lamp(room); switch(); }

#[test]
fn an_action_on_the_authors_own_fluents_is_held_to_its_meaning() {
    let test = |otherwise: fn() -> Effects| {
        Soundness::<Kernel>::new()
            .universe([("lamp", 1), ("switch", 0)], 1..=2)
            .action(
                "power",
                0..=0,
                |world, _| world.set(&lamp(1), world.holds(&switch())),
                move |state, _| {
                    state.update_if(switch(), Effects::new().plus(lamp(1)), otherwise())
                },
            )
            .histories(200)
    };
    test(|| Effects::new().minus(lamp(1))).run().unwrap();
    let found = test(Effects::new).run().unwrap_err();
    assert!(found.history().any(|step| step == "power([])"), "{found}");
}

#[test]
fn a_test_that_would_show_nothing_is_refused() {
    let kernel = || Soundness::<Kernel>::new().histories(20);
    let never = |sizes: Arguments| {
        kernel().constraint("never", sizes, |_, _| false, |state, _| state.or_holds([]))
    };
    let backwards = std::ops::RangeInclusive::new(2, 1);
    let tests = [
        never((1..=2).into()),
        never(backwards.into()),
        kernel().universe([], [1]),
        kernel().universe([("f", 1)], 0..),
        kernel().universe([("f", usize::MAX)], [1]),
        kernel().universe([("=", 2)], [1]),
    ];
    let faults = tests.map(|test| test.run().unwrap_err().to_string());
    assert_snapshot!(faults.join("\n"), @"
    `never` was not tested: it was never drawn, or no world allowed it
    the range of sizes for `never` is empty
    a universe needs at least one signature and one value
    the universe has over 12 fluents
    `f` has over 12 arguments
    `=` cannot be the name of a fluent
    ");
}
