//! Runs a script on a state and on the possible worlds, and compares the two.

use std::collections::BTreeMap;

use chr_runtime::trace::Coverage;

use crate::{Error, Rules, State};

use super::Soundness;
use super::model::Worlds;
use super::script::{Assertion, Change, Effect, Query, Script, Step, kind};
use super::subject::Names;

/// How the state and the worlds disagree.
pub type Verdict<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// What the scripts have met.
#[derive(Default)]
pub struct Tally {
    /// How often each kind of case has occurred.
    pub cases: BTreeMap<String, usize>,
    /// The rules that have fired, if that is wanted.
    pub coverage: Option<Coverage>,
}

impl Tally {
    #[must_use]
    pub fn with_coverage() -> Self {
        Self {
            cases: BTreeMap::new(),
            coverage: Some(Coverage::default()),
        }
    }
}

/// How much of what is true in all worlds the state has to know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Duty {
    /// Only what it has just been told.
    Sound,
    /// The answer to every yes-or-no query, and every contradiction.
    Decisive,
    /// It also lists every fluent that holds.
    Complete,
    /// And nothing lessens that.
    Exact,
}

pub struct Referee<'a, R: Rules> {
    pub subject: &'a Soundness<R>,
    pub script: &'a Script,
    pub names: &'a Names,
    pub state: &'a mut State<R>,
    pub worlds: Worlds<'a>,
    pub duty: Duty,
    pub tally: &'a mut Tally,
}

pub fn run<R: Rules>(
    subject: &Soundness<R>,
    script: &Script,
    tally: &mut Tally,
) -> Result<(), String> {
    let mut state = (subject.state)();
    if tally.coverage.is_some() {
        state.start_profile();
    }
    if script.is_traced {
        state.start_trace();
    }
    let names = Names::new(script, &mut state).map_err(|error| error.to_string())?;
    let fluents = script.universe.fluents();
    let duty = if script.domains.is_empty() {
        subject.duty
    } else {
        Duty::Sound
    };
    let mut referee = Referee {
        subject,
        script,
        names: &names,
        state: &mut state,
        worlds: Worlds::new(script, &fluents),
        duty,
        tally,
    };
    let verdict = referee
        .steps(&script.steps)
        .and_then(|()| referee.ask_about_everything());
    if let Some(coverage) = &mut tally.coverage {
        coverage.merge(&state.profile().coverage());
    }
    verdict.map_err(|fault| format!("{fault}\nin the state\n{state}"))
}

impl<R: Rules> Referee<'_, R> {
    pub fn count(&mut self, case: impl Into<String>) {
        *self.tally.cases.entry(case.into()).or_default() += 1;
    }

    fn steps(&mut self, steps: &[Step]) -> Verdict {
        steps.iter().try_for_each(|step| {
            self.step(step)
                .map_err(|fault| format!("{fault}\nat {step}").into())
        })
    }

    fn step(&mut self, step: &Step) -> Verdict {
        match step {
            Step::Assert(assertion) => self.assert(assertion),
            Step::Repeat(assertion) => self.repeat(assertion),
            Step::Sense(f) if self.worlds.truth(f) == Some(false) => {
                self.assert(&Assertion::NotHolds(f.clone()))
            }
            Step::Sense(f) => self.assert(&Assertion::Holds(f.clone())),
            Step::Close => {
                let mut listed = Vec::new();
                for pattern in self.script.universe.patterns() {
                    listed.extend(self.instances(&pattern)?);
                }
                self.assert(&Assertion::Closed(listed))
            }
            Step::Change(change) => self.change(change),
            Step::Ask(query) => self.ask(query),
            Step::Hypothetically(steps) => self.hypothetically(steps),
        }
    }

    fn assert(&mut self, assertion: &Assertion) -> Verdict {
        let duty = match assertion {
            _ if self.duty == Duty::Exact => Duty::Exact,
            Assertion::Added(added, _) => self.duty.min(added.duty),
            _ => self.duty,
        };
        if !self.worlds.allow(assertion) {
            return self.contradict(assertion, duty);
        }
        self.names
            .assert(self.subject, self.state, assertion)
            .map_err(|error| format!("some world allows it, but: {error}"))?;
        self.worlds.assert(assertion);
        self.duty = duty;
        self.count(format!("{} accepted", assertion.name()));
        match assertion {
            Assertion::Holds(f) | Assertion::HoldsOnly(f, _) => {
                self.expect(&Query::Knows(f.clone()))
            }
            Assertion::NotHolds(f) => self.expect(&Query::KnowsNot(f.clone())),
            Assertion::OrHolds(v) => self.expect(&Query::KnowsOr(v.clone())),
            _ => Ok(()),
        }
    }

    /// Tells what no world allows. A refusal has to clean up after itself; if there is none, the
    /// assertion is undone so that the script can go on.
    fn contradict(&mut self, assertion: &Assertion, duty: Duty) -> Verdict {
        let refusal = self.state.transaction(|state| {
            self.names
                .assert(self.subject, state, assertion)
                .err()
                .ok_or(())
        });
        match refusal {
            Ok(Error::Contradiction { .. }) => self.count(format!("{} refused", assertion.name())),
            Ok(error) => return Err(error.into()),
            Err(()) if duty >= Duty::Decisive => {
                return Err("no world allows it, yet it was accepted".into());
            }
            Err(()) => self.count("contradiction missed"),
        }
        Ok(())
    }

    /// The second time may wake rules that conclude more. After that the store must not grow.
    fn repeat(&mut self, assertion: &Assertion) -> Verdict {
        self.assert(assertion)?;
        self.assert(assertion)?;
        let before = self.state.to_string();
        self.assert(assertion)?;
        self.count("repeated");
        // A formula may leave a hidden name that is not worth eliminating.
        let may_grow = self.subject.duty == Duty::Sound
            || matches!(
                assertion,
                Assertion::Exactly(..)
                    | Assertion::AtLeast(..)
                    | Assertion::AtMost(..)
                    | Assertion::Formula(_)
            );
        if !may_grow && self.state.to_string().lines().count() > before.lines().count() {
            return Err(format!("the store has grown from\n{before}").into());
        }
        Ok(())
    }

    fn change(&mut self, change: &Change) -> Verdict {
        let is_known = |effect: &Effect| {
            effect
                .positive
                .iter()
                .chain(&effect.negative)
                .all(|f| self.worlds.truth(f).is_some())
        };
        let is_lossless = match change {
            Change::Update(effect) => is_known(effect),
            Change::UpdateIf(f, then, otherwise) => self
                .worlds
                .truth(f)
                .is_some_and(|holds| is_known(if holds { then } else { otherwise })),
            Change::Cancel(_) | Change::Apply(_) | Change::Added(..) => false,
        };
        if !is_lossless && self.duty != Duty::Exact {
            if self.script.is_lossless {
                return Ok(());
            }
            self.duty = Duty::Sound;
        }
        self.names.change(self.subject, self.state, change)?;
        self.worlds.change(change);
        self.count(format!(
            "{} {}",
            kind(change),
            if is_lossless { "lossless" } else { "lossy" }
        ));
        match change {
            Change::Update(effect) => match (effect.positive.last(), effect.negative.last()) {
                (Some(f), _) => self.expect(&Query::Knows(f.clone())),
                (None, Some(f)) => self.expect(&Query::KnowsNot(f.clone())),
                (None, None) => Ok(()),
            },
            Change::Added(added, _) => {
                self.count(format!("{} accepted", added.name));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn hypothetically(&mut self, steps: &[Step]) -> Verdict {
        let before = self.state.to_string();
        if self.subject.duty == Duty::Exact && before.contains("flux_") {
            return Err("the printed state has an internal constraint".into());
        }
        self.state.hypothetically(|state| {
            let (worlds, tally) = (self.worlds.clone(), &mut *self.tally);
            Referee {
                subject: self.subject,
                script: self.script,
                names: self.names,
                state,
                worlds,
                duty: self.duty,
                tally,
            }
            .steps(steps)
        })?;
        self.count("hypothetically");
        if self.state.to_string() != before {
            return Err(format!("the state was not restored to\n{before}").into());
        }
        Ok(())
    }
}
