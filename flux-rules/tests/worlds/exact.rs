//! `Exact` against the possible worlds, in both directions, and against the kernel.

use flux_rules::exact::Exact;
use flux_rules::testing::__private::{Names, Profile, Script, Step, Worlds};
use flux_rules::testing::Soundness;
use flux_rules::{Error, Kernel, Rules, State, Term};

use crate::on_top::{FAULT, Fault, OnTop};
use crate::sequences::{
    DECIDED, EXCLUSIONS, GROUND, IMPLICATIONS, LISTED, UNKNOWNS, check, factor, with_exclusion,
    with_implication,
};

pub fn exact() -> Soundness<Exact> {
    with_exclusion(with_implication(Soundness::new().exact()))
}

fn on_top() -> Soundness<OnTop> {
    with_exclusion(with_implication(Soundness::new().exact()))
}

const LONG: Profile = Profile {
    is_long: true,
    ..GROUND
};
pub const EVERYTHING: Profile = Profile {
    has_added: true,
    has_formulas: true,
    ..LONG
};
const FORMULAS: &[&str] = &[
    "Formula accepted",
    "Formula refused",
    "Exactly accepted",
    "Exactly refused",
    "AtLeast accepted",
    "AtLeast refused",
    "AtMost accepted",
    "AtMost refused",
    "Apply lossy",
    "Entails open",
    "World open",
    "Unknown open",
];

pub fn with_variables(profile: Profile) -> Profile {
    Profile {
        has_variables: true,
        ..profile
    }
}

#[test]
fn exact_gives_the_answers_of_the_possible_worlds() {
    let decided = &["Entails known as it must be", "World known as it must be"];
    check(
        &exact(),
        500,
        &[LONG, EVERYTHING],
        &[DECIDED, LISTED, EXCLUSIONS, IMPLICATIONS, FORMULAS, decided],
    );
}

#[test]
fn a_program_that_includes_exact_does_too() {
    check(
        &on_top(),
        200,
        &[LONG, EVERYTHING],
        &[DECIDED, LISTED, FORMULAS],
    );
}

#[test]
fn exact_is_sound_with_variables() {
    check(
        &exact(),
        250,
        &[LONG, EVERYTHING].map(with_variables),
        &[UNKNOWNS, FORMULAS],
    );
}

#[test]
fn planted_faults_are_found() {
    for (fault, complaint) in [
        (Fault::NoCaseSplits, "incomplete"),
        (Fault::NoConsistencyCheck, "no world allows it, yet"),
        (Fault::ClausesTooStrong, "unsound"),
        (Fault::ExceptionsLost, "unsound"),
    ] {
        FAULT.set(Some(fault));
        let test = on_top();
        let mut complaints = (0..500).filter_map(|seed| test.fault(&test.script(seed, EVERYTHING)));
        assert!(
            complaints.any(|found| found.starts_with(complaint)),
            "{fault:?}"
        );
    }
}

/// After each step that both accept, the answers for every fluent and variable.
fn answers<R: Rules<Context = ()>>(
    script: &Script,
    steps: &[&Step],
) -> Result<Vec<Vec<bool>>, Error> {
    let (subject, mut state) = (Soundness::new(), State::<R>::default());
    let names = Names::new(script, &mut state)?;
    let mut rounds = Vec::new();
    for step in steps {
        let outcome = match step {
            Step::Assert(assertion) => names.assert(&subject, &mut state, assertion),
            Step::Change(change) => names.change(&subject, &mut state, change),
            _ => Ok(()),
        };
        outcome?;
        let mut round = Vec::new();
        for f in names.fluents(&script.universe.fluents()) {
            round.extend([state.knows(f.clone())?, state.knows_not(f)?]);
        }
        for pattern in script.universe.patterns() {
            round.push(state.knows_some(names.fluent(&pattern))?);
            round.push(!state.instances(names.fluent(&pattern))?.is_empty());
        }
        round.extend(
            names
                .variables
                .iter()
                .map(|x| Term::is_ground(&state.resolve(x))),
        );
        rounds.push(round);
    }
    Ok(rounds)
}

#[test]
fn with_variables_exact_knows_what_the_kernel_does() {
    let mut compared = 0;
    for seed in 0..100 * factor() {
        let script = exact().script(
            seed,
            with_variables(if seed % 2 == 0 { GROUND } else { LONG }),
        );
        let fluents = script.universe.fluents();
        let mut worlds = Worlds::new(&script, &fluents);
        let is_possible = |step: &&Step| match step {
            Step::Assert(assertion) => worlds
                .allow(assertion)
                .then(|| worlds.assert(assertion))
                .is_some(),
            Step::Change(change) => {
                worlds.change(change);
                true
            }
            _ => false,
        };
        let steps: Vec<_> = script.steps.iter().filter(is_possible).collect();
        let (kernel, exact) = (
            answers::<Kernel>(&script, &steps),
            answers::<Exact>(&script, &steps),
        );
        for (at, (kernel, exact)) in kernel.unwrap().iter().zip(&exact.unwrap()).enumerate() {
            let missed = kernel
                .iter()
                .zip(exact)
                .position(|(kernel, exact)| kernel > exact);
            assert_eq!(
                missed,
                None,
                "seed {seed}, domains {:?}\n{:#?}",
                script.domains,
                steps[..=at]
                    .iter()
                    .map(|step| format!("{step:?}"))
                    .collect::<Vec<_>>()
            );
            compared += kernel.iter().filter(|is_known| **is_known).count();
        }
    }
    assert!(compared > 1000);
}
