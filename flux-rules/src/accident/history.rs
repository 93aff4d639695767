//! The latest events, how each is believed to have gone, and the state before them.

use std::collections::VecDeque;

use super::Accidents;
use super::search::{Courses, Outcome};
use crate::agent::{Event, Memory};
use crate::{Error, Rules, State};

#[derive(Clone)]
pub struct Entry<A, P, X> {
    pub event: Event<A, P>,
    /// Whether the percept is left out, since nothing explained it.
    is_percept_refused: bool,
    pub believed: Option<X>,
}

pub type EntryOf<D, R> = Entry<
    <D as crate::Domain<R>>::Action,
    <D as crate::Domain<R>>::Percept,
    <D as Accidents<R>>::Accident,
>;

impl<A: std::fmt::Debug, P: std::fmt::Debug, X: std::fmt::Debug> Entry<A, P, X> {
    /// Whether it had its usual effects, if it had no accident.
    fn is_possible<D, R: Rules>(&self, domain: &D, state: &State<R>) -> Result<bool, Error>
    where
        D: Accidents<R, Action = A>,
    {
        Ok(self.event.percept.is_none() || domain.poss(state, &self.event.action)?)
    }

    /// What can have gone wrong with it in `state`.
    pub fn accidents<D, R: Rules>(&self, domain: &D, state: &State<R>) -> Result<Vec<X>, Error>
    where
        D: Accidents<R, Action = A, Accident = X>,
    {
        if self.is_possible(domain, state)? {
            domain.accidents(state, &self.event.action)
        } else {
            Ok(Vec::new())
        }
    }

    /// Takes it in again, with that accident or none.
    pub fn replay<D, R: Rules>(
        &self,
        domain: &D,
        state: &mut State<R>,
        accident: Option<&X>,
    ) -> Result<(), Error>
    where
        D: Accidents<R, Action = A, Percept = P, Accident = X>,
    {
        let (event, action) = (&self.event, &self.event.action);
        let percept = event.percept.as_ref().filter(|_| !self.is_percept_refused);
        if let Some(accident) = accident {
            state.annotate(format_args!("{event}, assumed accident {accident:?}"));
            domain.accident_update(state, action, accident)?;
            return percept.map_or(Ok(()), |p| {
                domain.accident_sense(state, action, accident, p)
            });
        }
        state.annotate(event);
        if self.is_possible(domain, state)? {
            domain.state_update(state, action)?;
        } else {
            domain.impossible_update(state, action)?;
        }
        percept.map_or(Ok(()), |percept| domain.sense(state, action, percept))
    }
}

pub struct History<D: Accidents<R>, R: Rules> {
    /// The state before the first entry. It is copied when it is first needed.
    pub base: Option<State<R>>,
    pub entries: VecDeque<EntryOf<D, R>>,
    pub most_entries: usize,
    pub most_tries: usize,
    /// Whether `base` takes it for granted how some action went.
    pub has_assumptions: bool,
    pub gave_up: bool,
}

impl<D: Accidents<R>, R: Rules<Context: Clone>> History<D, R> {
    pub fn new() -> Self {
        Self {
            base: None,
            entries: VecDeque::new(),
            most_entries: 32,
            most_tries: 10_000,
            has_assumptions: false,
            gave_up: false,
        }
    }

    /// Takes for granted all that is believed.
    pub fn clear(&mut self) {
        self.has_assumptions |= !self.entries.is_empty();
        self.entries.clear();
        self.base = None;
    }

    pub fn courses<'a>(&'a self, domain: &'a D) -> Courses<'a, D, R> {
        Courses::new(domain, self.base.clone(), &self.entries, self.most_tries)
    }

    /// Moves the oldest entries into the base.
    fn trim(&mut self, domain: &D) -> Result<(), Error> {
        while self.entries.len() > self.most_entries
            && let Some(base) = &mut self.base
            && let Some(oldest) = self.entries.front()
        {
            self.has_assumptions =
                self.has_assumptions || !oldest.accidents(domain, base)?.is_empty();
            oldest.replay(domain, base, oldest.believed.as_ref())?;
            self.entries.pop_front();
        }
        Ok(())
    }

    /// The state after a smallest set of accidents that fits every entry, which are then believed.
    fn explain(&mut self, domain: &D) -> Result<Option<State<R>>, Error> {
        let outcome = self.courses(domain).next()?;
        self.gave_up = matches!(outcome, Outcome::GaveUp);
        let Outcome::Fits(course) = outcome else {
            return Ok(None);
        };
        for entry in &mut self.entries {
            entry.believed = None;
        }
        for (position, accident) in course.accidents {
            self.entries[position].believed = Some(accident);
        }
        Ok(Some(course.state))
    }
}

impl<D, R> Memory<D, R> for History<D, R>
where
    D: Accidents<R, Action: Clone, Percept: Clone>,
    R: Rules<Context: Clone>,
{
    fn prepare(&mut self, state: &State<R>) {
        self.base.get_or_insert_with(|| state.clone());
    }

    fn record(
        &mut self,
        domain: &D,
        state: &mut State<R>,
        event: &Event<&D::Action, &D::Percept>,
        outcome: Result<(), Error>,
    ) -> Result<bool, Error> {
        self.entries.push_back(Entry {
            event: Event {
                number: event.number,
                action: event.action.clone(),
                percept: event.percept.cloned(),
            },
            is_percept_refused: false,
            believed: None,
        });
        let outcome = match outcome {
            Err(error @ Error::Contradiction { .. }) => self.explain(domain).and_then(|repaired| {
                *state = repaired.ok_or(error)?;
                Ok(true)
            }),
            other => other.map(|()| false),
        };
        // The history keeps just what the state has taken in.
        if outcome.is_err()
            && let Some(mut refused) = self.entries.pop_back()
            && event.percept.is_some()
        {
            refused.is_percept_refused = true;
            self.entries.push_back(refused);
        }
        // The entry went through once, so this is a limit of the solver. The state itself is intact.
        if self.trim(domain).is_err() {
            self.clear();
        }
        outcome
    }
}

impl<D, R> Clone for History<D, R>
where
    D: Accidents<R, Action: Clone, Percept: Clone>,
    R: Rules<Context: Clone>,
{
    fn clone(&self) -> Self {
        Self {
            base: self.base.clone(),
            entries: self.entries.clone(),
            ..*self
        }
    }
}
