//! The random sequences. `FLUX_WORLDS=50` runs fifty times as many.

use flux_rules::exclusive::{Exclusive, ExclusiveState};
use flux_rules::implication::{Implication, ImplicationState};
use flux_rules::testing::__private::{Duty, Profile, Tally};
use flux_rules::testing::{Soundness, World};
use flux_rules::{Fluent, Kernel, Rules, State, chr};

chr! {
    /// A diamond: each of the two includes the kernel.
    pub program Both;

    include Exclusive;
    include Implication;
}

pub const GROUND: Profile = Profile::GROUND;
const VARIABLES: Profile = Profile {
    has_variables: true,
    ..GROUND
};

/// What every run must meet, or it would prove little.
const ALWAYS: &[&str] = &[
    "Holds accepted",
    "Holds refused",
    "HoldsOnly accepted",
    "HoldsOnly refused",
    "NotHolds accepted",
    "NotHolds refused",
    "NotHoldsAll accepted",
    "NotHoldsAll refused",
    "OrHolds accepted",
    "OrHolds refused",
    "Closed accepted",
    "Closed refused",
    "Update lossless",
    "Update lossy",
    "UpdateIf lossless",
    "UpdateIf lossy",
    "Cancel lossy",
    "hypothetically",
    "repeated",
    "explained",
    "Knows known",
    "Knows open",
    "KnowsNot known",
    "KnowsNot open",
    "KnowsOr known",
    "KnowsOr open",
    "KnowsSome known",
    "KnowsSome open",
    "KnowsVal known",
    "KnowsVal open",
    "Find known",
    "Find open",
    "Instances known",
    "Instances open",
];
pub const DECIDED: &[&str] = &[
    "Knows known as it must be",
    "KnowsNot known as it must be",
    "KnowsOr known as it must be",
    "KnowsSome known as it must be",
];
pub const LISTED: &[&str] = &[
    "KnowsVal known as it must be",
    "Find known as it must be",
    "Instances known as it must be",
];
pub const UNKNOWNS: &[&str] = &[
    "Post accepted",
    "Post refused",
    "KnowsThat known",
    "KnowsThat open",
    "Domain known",
    "Domain open",
];
pub const EXCLUSIONS: &[&str] = &[
    "ExactlyOne accepted",
    "ExactlyOne refused",
    "AtMostOne accepted",
    "AtMostOne refused",
];
pub const IMPLICATIONS: &[&str] = &["Implies accepted", "Implies refused"];

pub fn factor() -> u64 {
    std::env::var("FLUX_WORLDS").map_or(1, |text| {
        text.parse().expect("FLUX_WORLDS is a whole number")
    })
}

pub fn with_exclusion<R: Rules>(test: Soundness<R>) -> Soundness<R>
where
    State<R>: ExclusiveState,
{
    test.constraint(
        "ExactlyOne",
        1..=4,
        |world, v| world.count(v) == 1,
        State::exactly_one,
    )
    .constraint(
        "AtMostOne",
        2..=4,
        |world, v| world.count(v) <= 1,
        State::at_most_one,
    )
}

pub fn with_implication<R: Rules>(test: Soundness<R>) -> Soundness<R>
where
    State<R>: ImplicationState,
{
    let meaning = |world: &World, v: &[Fluent]| !world.holds(&v[0]) || world.count(&v[1..]) > 0;
    test.constraint("Implies", 2..=2, meaning, |state, v| {
        state.implies(v[0].clone(), v[1].clone())
    })
    .leaving(Duty::Decisive)
    .constraint("Implies", 1..=4, meaning, |state, mut v| {
        state.implies_or(v.remove(0), v)
    })
    .leaving(Duty::Decisive)
}

/// Runs `count` scripts of each profile, and demands that each of `cases` occurs.
pub fn check<R: Rules>(test: &Soundness<R>, count: u64, profiles: &[Profile], cases: &[&[&str]]) {
    let mut tally = Tally::default();
    for seed in 0..count * factor() {
        for profile in profiles {
            test.check(seed, *profile, &mut tally).unwrap();
        }
    }
    for case in ALWAYS.iter().chain(&cases.concat()) {
        let alike = tally
            .cases
            .iter()
            .filter(|(name, _)| name.starts_with(case));
        assert!(
            alike.map(|(_, times)| times).sum::<usize>() >= 5,
            "too few cases of {case} in {:#?}",
            tally.cases
        );
    }
}

fn complete<R: Rules<Context = ()>>() -> Soundness<R> {
    Soundness::new().complete()
}

fn with_added() -> [Profile; 2] {
    [GROUND, VARIABLES].map(|profile| Profile {
        has_added: true,
        ..profile
    })
}

#[test]
fn the_kernel_is_sound_and_complete_on_ground_fluents() {
    check(&complete::<Kernel>(), 2000, &[GROUND], &[DECIDED, LISTED]);
}

#[test]
fn the_kernel_is_sound_with_variables() {
    check(&complete::<Kernel>(), 2000, &[VARIABLES], &[UNKNOWNS]);
}

#[test]
fn exclusive_disjunction_is_sound() {
    let test = with_exclusion(complete::<Exclusive>());
    check(&test, 400, &with_added(), &[UNKNOWNS, EXCLUSIONS]);
}

#[test]
fn implication_is_sound_and_decides_ground_queries() {
    let test = with_implication(complete::<Implication>());
    check(
        &test,
        400,
        &with_added(),
        &[UNKNOWNS, IMPLICATIONS, DECIDED],
    );
}

#[test]
fn both_rule_sets_are_sound_together() {
    let test = with_exclusion(with_implication(complete::<Both>()));
    check(
        &test,
        400,
        &with_added(),
        &[UNKNOWNS, EXCLUSIONS, IMPLICATIONS],
    );
}
