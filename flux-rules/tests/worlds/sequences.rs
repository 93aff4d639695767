//! The random sequences. `FLUX_WORLDS=50` runs fifty times as many.

use flux_rules::Kernel;
use flux_rules::exclusive::Exclusive;
use flux_rules::implication::Implication;

use crate::generate::{Profile, script};
use crate::referee::{Tally, run};
use crate::script::Script;
use crate::subject::{Both, RuleSet};

pub const GROUND: Profile = Profile {
    has_variables: false,
    has_exclusion: false,
    has_implication: false,
    is_long: false,
    has_formulas: false,
};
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

/// Runs `count` scripts of each profile, and demands that each of `cases` occurs.
pub fn check<R: RuleSet>(count: u64, profiles: &[Profile], cases: &[&[&str]]) {
    let mut tally = Tally::new();
    for seed in 0..count * factor() {
        for profile in profiles {
            let script = script(seed, *profile);
            if run::<R>(&script, &mut tally).is_err() {
                let script = shrink::<R>(script);
                let fault = run::<R>(&script, &mut tally).expect_err("a script always runs alike");
                let steps: Vec<_> = script
                    .steps
                    .iter()
                    .map(|step| format!("{step:?}"))
                    .collect();
                panic!(
                    "seed {seed}, domains {:?}\n{}\n\n{fault}",
                    script.domains,
                    steps.join("\n")
                );
            }
        }
    }
    println!("{tally:#?}");
    for case in ALWAYS.iter().chain(&cases.concat()) {
        let alike = tally.iter().filter(|(name, _)| name.starts_with(case));
        assert!(
            alike.map(|(_, times)| times).sum::<usize>() >= 5,
            "too few cases of: {case}"
        );
    }
}

/// Drops steps for as long as the script still shows a fault.
fn shrink<R: RuleSet>(script: Script) -> Script {
    let mut shorter = (0..script.steps.len()).map(|at| {
        let mut shorter = script.clone();
        shorter.steps.remove(at);
        shorter
    });
    shorter
        .find(|script| run::<R>(script, &mut Tally::new()).is_err())
        .map_or(script, shrink::<R>)
}

#[test]
fn the_kernel_is_sound_and_complete_on_ground_fluents() {
    check::<Kernel>(4000, &[GROUND], &[DECIDED, LISTED]);
}

#[test]
fn the_kernel_is_sound_with_variables() {
    check::<Kernel>(4000, &[VARIABLES], &[UNKNOWNS]);
}

#[test]
fn exclusive_disjunction_is_sound() {
    let profiles = [GROUND, VARIABLES].map(|profile| Profile {
        has_exclusion: true,
        ..profile
    });
    check::<Exclusive>(400, &profiles, &[UNKNOWNS, EXCLUSIONS]);
}

#[test]
fn implication_is_sound_and_decides_ground_queries() {
    let profiles = [GROUND, VARIABLES].map(|profile| Profile {
        has_implication: true,
        ..profile
    });
    check::<Implication>(400, &profiles, &[UNKNOWNS, IMPLICATIONS, DECIDED]);
}

#[test]
fn both_rule_sets_are_sound_together() {
    let profiles = [GROUND, VARIABLES].map(|profile| Profile {
        has_exclusion: true,
        has_implication: true,
        ..profile
    });
    check::<Both>(400, &profiles, &[UNKNOWNS, EXCLUSIONS, IMPLICATIONS]);
}
