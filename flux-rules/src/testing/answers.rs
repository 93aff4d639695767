//! Holds the answers to queries against the possible worlds.

use crate::{Rules, Term};

use super::referee::{Duty, Referee, Verdict};
use super::script::{Assertion, Query, kind};
use super::universe::{Arg, Atom};

impl<R: Rules> Referee<'_, R> {
    pub fn ask(&mut self, query: &Query) -> Verdict {
        let (is_known, is_true) = self.answer(query)?;
        let duty = match query {
            Query::KnowsVal(..) | Query::Find(..) | Query::Instances(_) => Duty::Complete,
            _ => Duty::Decisive,
        };
        let outcome = match (is_known, is_true) {
            (true, false) => return Err(format!("unsound: some world denies {query}").into()),
            (false, true) if self.duty >= duty => {
                return Err(format!("incomplete: all worlds agree on {query}").into());
            }
            (false, true) => "missed",
            (false, false) => "open",
            (true, true) if self.duty >= duty => "known as it must be",
            (true, true) => "known",
        };
        self.count(format!("{} {outcome}", kind(query)));
        Ok(())
    }

    /// Asks for what the state has just been told.
    pub fn expect(&mut self, query: &Query) -> Verdict {
        match self.answer(query)? {
            (true, true) => Ok(()),
            (is_known, is_true) => {
                Err(format!("{query} was just told; known: {is_known}, true: {is_true}").into())
            }
        }
    }

    pub fn ask_about_everything(&mut self) -> Verdict {
        for f in self.worlds.fluents() {
            self.ask(&Query::Knows(f.clone()))?;
            self.ask(&Query::KnowsNot(f.clone()))?;
            if self.script.is_traced {
                self.explain(f)?;
            }
        }
        (0..self.script.domains.len()).try_for_each(|variable| self.ask(&Query::Domain(variable)))
    }

    fn explain(&mut self, f: &Atom) -> Verdict {
        let claim = self.state.why(self.names.fluent(f))?.map(|why| why.holds());
        if claim != self.worlds.truth(f) && (claim.is_some() || self.duty >= Duty::Decisive) {
            return Err(format!("the explanation of {f:?} says {claim:?}").into());
        }
        self.count(if claim.is_some() {
            "explained"
        } else {
            "unexplained"
        });
        Ok(())
    }

    /// Whether the state has a positive answer, and whether the worlds have one.
    fn answer(&mut self, query: &Query) -> Verdict<(bool, bool)> {
        let (state, names) = (&*self.state, self.names);
        let (is_known, claim) = match query {
            Query::Knows(f) => (state.knows(names.fluent(f))?, Assertion::Holds(f.clone())),
            Query::KnowsNot(f) => (
                state.knows_not(names.fluent(f))?,
                Assertion::NotHolds(f.clone()),
            ),
            Query::KnowsOr(v) => (
                state.knows_or(names.fluents(v))?,
                Assertion::OrHolds(v.clone()),
            ),
            Query::KnowsSome(f) => (
                state.knows_some(names.fluent(f))?,
                Assertion::Holds(f.clone()),
            ),
            Query::KnowsThat(condition) => (
                state.knows_that(names.formula(condition))?,
                Assertion::Post(condition.clone()),
            ),
            Query::KnowsVal(pattern, at) => {
                let found = state
                    .knows_val::<Term, 1>(|asked| names.question(pattern, Some(&(*at, asked))))?;
                if found.as_ref().is_some_and(|[value]| !value.is_ground()) {
                    return Err("a variable is no known value".into());
                }
                return self.found(pattern, *at, found);
            }
            Query::Find(pattern, at) => {
                return self.found(
                    pattern,
                    *at,
                    state.find(|asked| names.question(pattern, Some(&(*at, asked))))?,
                );
            }
            Query::Instances(pattern) => {
                let (listed, known) = (self.instances(pattern)?, self.known_instances(pattern));
                let is_all = known.iter().all(|f| listed.contains(f));
                return Ok((is_all && !known.is_empty(), !known.is_empty()));
            }
            Query::Entails(_) | Query::World(..) | Query::Unknown(_) => {
                return self.exact_answer(query);
            }
            Query::Domain(variable) => {
                let domain = state.domain(&names.variables[*variable]);
                let is_kept = |value| {
                    domain
                        .as_ref()
                        .is_none_or(|domain| domain.contains(&Term::from(value)))
                };
                if !self.worlds.values(*variable).all(is_kept) {
                    return Err(
                        format!("unsound: some world has a value outside {domain:?}").into(),
                    );
                }
                let first = self.worlds.values(*variable).next();
                let is_fixed = self
                    .worlds
                    .values(*variable)
                    .all(|value| Some(value) == first);
                return Ok((domain.and_then(|domain| domain.size()) == Some(1), is_fixed));
            }
        };
        Ok((is_known, self.worlds.entail(&claim)))
    }

    fn found(&self, pattern: &Atom, at: usize, found: Option<[Term; 1]>) -> Verdict<(bool, bool)> {
        Ok(match found {
            Some([term]) => (
                true,
                self.worlds
                    .entail(&Assertion::Holds(pattern.with_arg(at, self.arg(&term)?))),
            ),
            None if self.duty == Duty::Exact => {
                let mut values = self.script.universe.values.iter();
                let is_known = |value: &_| {
                    self.worlds
                        .entail(&Assertion::Holds(pattern.with_arg(at, Arg::Value(*value))))
                };
                (false, values.any(is_known))
            }
            None => (
                false,
                !self
                    .known_instances(&pattern.with_arg(at, Arg::Any))
                    .is_empty(),
            ),
        })
    }

    pub fn arg(&self, term: &Term) -> Verdict<Arg> {
        self.names
            .arg(term)
            .ok_or_else(|| format!("unsound: no world has the value {term}").into())
    }

    /// The ground instances that hold in all worlds. With a variable in the pattern, none.
    fn known_instances(&self, pattern: &Atom) -> Vec<&Atom> {
        let has_variables = pattern
            .args
            .iter()
            .any(|arg| matches!(arg, Arg::Variable(_)));
        let instances = self
            .worlds
            .fluents()
            .iter()
            .filter(|f| !has_variables && pattern.covers(f, &[]));
        instances
            .filter(|f| self.worlds.truth(f) == Some(true))
            .collect()
    }

    /// What the state lists for the pattern, each checked to hold and to be an instance.
    pub fn instances(&self, pattern: &Atom) -> Verdict<Vec<Atom>> {
        let mut atoms = Vec::new();
        for fluent in self.state.instances(self.names.fluent(pattern))? {
            let args = fluent
                .args()
                .iter()
                .map(|term| self.arg(term))
                .collect::<Verdict<_>>()?;
            let atom = Atom {
                name: pattern.name,
                args,
            };
            let is_instance =
                fluent.name() == pattern.name && self.worlds.always_cover(pattern, &atom);
            if !is_instance || self.worlds.truth(&atom) != Some(true) || atoms.contains(&atom) {
                return Err(format!("unsound: {fluent} is listed for {pattern:?}").into());
            }
            atoms.push(atom);
        }
        Ok(atoms)
    }
}
