//! `Exact` against the possible worlds, in both directions, and against the kernel.

use flux_rules::exact::{self, Exact, ExactState, Proposition, World};
use flux_rules::{Error, Extends, Fluent, Kernel, Rules, State, Term};

use crate::generate::{Profile, script};
use crate::on_top::{FAULT, Fault, OnTop};
use crate::referee::{Duty, Referee, Tally, Verdict, run};
use crate::script::{Assertion, Effect, Formula, Query, Script, Step};
use crate::sequences::{
    DECIDED, EXCLUSIONS, GROUND, IMPLICATIONS, LISTED, UNKNOWNS, check, factor,
};
use crate::subject::{Names, RuleSet};
use crate::universe::Atom;

/// What only a state with `Exact` can do, as an object.
pub trait ExactSubject {
    fn post(&mut self, names: &Names, assertion: &Assertion) -> Result<(), Error>;
    fn apply(&mut self, names: &Names, cases: &[(Formula, Effect)]) -> Result<(), Error>;
    fn entails(&self, p: Proposition) -> Result<bool, Error>;
    fn world(&self, seed: u64, p: Proposition) -> Result<Option<World>, Error>;
    fn unknown(&self, pattern: Fluent) -> Result<Vec<Fluent>, Error>;
}

impl<R> ExactSubject for State<R>
where
    R: Rules + Extends<Exact>,
    Self: exact::ExclusiveState + exact::ImplicationState,
{
    fn post(&mut self, names: &Names, assertion: &Assertion) -> Result<(), Error> {
        match assertion {
            Assertion::Formula(p) => self.assert(proposition(names, p)),
            Assertion::Exactly(n, v) => self.exactly(*n, propositions(names, v)),
            Assertion::AtLeast(n, v) => self.at_least(*n, propositions(names, v)),
            Assertion::AtMost(n, v) => self.at_most(*n, propositions(names, v)),
            Assertion::Implies(..) => names.imply(self, assertion),
            _ => names.exclude(self, assertion),
        }
    }

    fn apply(&mut self, names: &Names, cases: &[(Formula, Effect)]) -> Result<(), Error> {
        let change = cases
            .iter()
            .fold(exact::Change::new(), |change, (p, effect)| {
                change.when(proposition(names, p), names.effects(effect))
            });
        ExactState::apply(self, &change)
    }

    fn entails(&self, p: Proposition) -> Result<bool, Error> {
        ExactState::entails(self, p)
    }

    fn world(&self, seed: u64, p: Proposition) -> Result<Option<World>, Error> {
        self.world_where(seed, p)
    }

    fn unknown(&self, pattern: Fluent) -> Result<Vec<Fluent>, Error> {
        self.unknown_instances(pattern)
    }
}

macro_rules! rule_sets {
    ($($program:ty),*) => {$(
        impl RuleSet for $program {
            fn post(state: &mut State<Self>, names: &Names, assertion: &Assertion) -> Result<(), Error> {
                ExactSubject::post(state, names, assertion)
            }

            fn exact(state: &mut State<Self>) -> Option<&mut dyn ExactSubject> {
                Some(state)
            }
        }
    )*};
}

rule_sets!(Exact, OnTop);

fn proposition(names: &Names, formula: &Formula) -> Proposition {
    match formula {
        Formula::Holds(f) => names.fluent(f).into(),
        Formula::Not(p) => !proposition(names, p),
        Formula::All(v) => Proposition::all(propositions(names, v)),
        Formula::Any(v) => Proposition::any(propositions(names, v)),
    }
}

fn propositions(names: &Names, formulas: &[Formula]) -> Vec<Proposition> {
    formulas.iter().map(|p| proposition(names, p)).collect()
}

impl<R: RuleSet> Referee<'_, R> {
    /// Whether the state has a positive answer, and whether the worlds have one.
    pub fn exact_answer(&mut self, query: &Query) -> Verdict<(bool, bool)> {
        let (names, worlds) = (self.names, &self.worlds);
        let state = R::exact(self.state).expect("only `Exact` is asked these");
        match query {
            Query::Entails(p) => Ok((
                state.entails(proposition(names, p))?,
                worlds.entail(&Assertion::Formula(p.clone())),
            )),
            // The model has only some of the worlds of such a variable.
            Query::World(..) if self.script.domains.contains(&None) => Ok((false, false)),
            Query::World(seed, p) => {
                let claim = Assertion::Formula(p.clone());
                let Some(world) = state.world(*seed, proposition(names, p))? else {
                    return Ok((true, !worlds.allow(&claim)));
                };
                let bits = worlds.fluents().iter().zip(0..);
                let drawn = bits.fold(0, |set, (f, bit)| {
                    set | u16::from(world.holds(&names.fluent(f))) << bit
                });
                let is_possible =
                    worlds.have(drawn, &claim) && world.satisfies(&proposition(names, p));
                if self.duty == Duty::Exact && !is_possible {
                    return Err(format!("unsound: {world} is no such world").into());
                }
                Ok((false, !worlds.allow(&claim)))
            }
            Query::Unknown(pattern) => {
                let unknown = state.unknown(names.fluent(pattern))?;
                let is_wrong =
                    |f: &Atom| unknown.contains(&names.fluent(f)) && worlds.truth(f).is_some();
                Ok((false, worlds.fluents().iter().any(is_wrong)))
            }
            _ => unreachable!("every state can answer {query:?}"),
        }
    }
}

const LONG: Profile = Profile {
    is_long: true,
    ..GROUND
};
const EVERYTHING: Profile = Profile {
    has_exclusion: true,
    has_implication: true,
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

fn with_variables(profile: Profile) -> Profile {
    Profile {
        has_variables: true,
        ..profile
    }
}

#[test]
fn exact_gives_the_answers_of_the_possible_worlds() {
    let decided = &["Entails known as it must be", "World known as it must be"];
    check::<Exact>(
        500,
        &[LONG, EVERYTHING],
        &[DECIDED, LISTED, EXCLUSIONS, IMPLICATIONS, FORMULAS, decided],
    );
}

#[test]
fn a_program_that_includes_exact_does_too() {
    check::<OnTop>(200, &[LONG, EVERYTHING], &[DECIDED, LISTED, FORMULAS]);
}

#[test]
fn exact_is_sound_with_variables() {
    check::<Exact>(
        200,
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
        let verdicts =
            (0..500).map(|seed| run::<OnTop>(&script(seed, EVERYTHING), &mut Tally::new()));
        let mut complaints = verdicts.filter_map(Result::err);
        assert!(
            complaints.any(|text| text.to_string().starts_with(complaint)),
            "{fault:?}"
        );
    }
}

/// After each step that both accept, the answers for every fluent and variable.
fn answers<R: RuleSet>(script: &Script, steps: &[&Step]) -> Result<Vec<Vec<bool>>, Error> {
    let mut state = State::<R>::default();
    let names = Names::new(script, &mut state)?;
    let mut rounds = Vec::new();
    for step in steps {
        let outcome = match step {
            Step::Assert(assertion) => names.assert(&mut state, assertion),
            Step::Change(change) => names.change(&mut state, change),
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
        let script = script(
            seed,
            with_variables(if seed % 2 == 0 { GROUND } else { LONG }),
        );
        let fluents = script.universe.fluents();
        let mut worlds = crate::model::Worlds::new(&script, &fluents);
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
