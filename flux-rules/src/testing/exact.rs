//! The assertions, changes and queries that only a state with `Exact` has.

use crate::exact::{self, Exact, ExactState, Proposition, World};
use crate::{Error, Extends, Fluent, Rules, State};

use super::referee::{Duty, Referee, Verdict};
use super::script::{Assertion, Effect, Formula, Query};
use super::subject::Names;
use super::universe::Atom;

/// What only a state with `Exact` can do, as an object.
pub trait ExactSubject {
    fn post(&mut self, names: &Names, assertion: &Assertion) -> Result<(), Error>;
    fn apply(&mut self, names: &Names, cases: &[(Formula, Effect)]) -> Result<(), Error>;
    fn entails(&self, p: Proposition) -> Result<bool, Error>;
    fn world(&self, seed: u64, p: Proposition) -> Result<Option<World>, Error>;
    fn unknown(&self, pattern: Fluent) -> Result<Vec<Fluent>, Error>;
}

impl<R: Rules + Extends<Exact>> ExactSubject for State<R> {
    fn post(&mut self, names: &Names, assertion: &Assertion) -> Result<(), Error> {
        match assertion {
            Assertion::Formula(p) => self.assert(proposition(names, p)),
            Assertion::Exactly(n, v) => self.exactly(*n, propositions(names, v)),
            Assertion::AtLeast(n, v) => self.at_least(*n, propositions(names, v)),
            Assertion::AtMost(n, v) => self.at_most(*n, propositions(names, v)),
            _ => unreachable!("every state takes {assertion:?}"),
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

impl<R: Rules> Referee<'_, R> {
    /// Whether the state has a positive answer, and whether the worlds have one.
    pub fn exact_answer(&mut self, query: &Query) -> Verdict<(bool, bool)> {
        let (names, worlds) = (self.names, &self.worlds);
        let state = (self.subject.exact)(self.state).expect("only `Exact` is asked these");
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
