//! The ways in which a history can have gone, those with fewer accidents first.
//!
//! It only proposes accidents. Whether they fit the percepts is for the rules to say.

use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use super::Accidents;
use super::history::EntryOf;
use crate::{Error, Rules, State};

/// Accidents by their positions in the history, and the state that they lead to.
pub struct Course<S, X> {
    pub state: S,
    pub accidents: Vec<(usize, X)>,
}

pub enum Outcome<R: Rules, X> {
    Fits(Box<Course<State<R>, X>>),
    NoMore,
    GaveUp,
}

pub struct Courses<'a, D: Accidents<R>, R: Rules> {
    domain: &'a D,
    entries: &'a VecDeque<EntryOf<D, R>>,
    /// Each has the state just before its last accident.
    queue: VecDeque<Course<Rc<State<R>>, D::Accident>>,
    /// The printed states from which a position has been tried, and so with no more accidents.
    seen: HashSet<(usize, String)>,
    tries_left: usize,
    is_cut: bool,
}

impl<'a, D: Accidents<R>, R: Rules<Context: Clone>> Courses<'a, D, R> {
    pub fn new(
        domain: &'a D,
        base: Option<State<R>>,
        entries: &'a VecDeque<EntryOf<D, R>>,
        tries: usize,
    ) -> Self {
        let uneventful = |state| Course {
            state: Rc::new(state),
            accidents: Vec::new(),
        };
        Self {
            domain,
            entries,
            queue: base.map(uneventful).into_iter().collect(),
            seen: HashSet::new(),
            tries_left: tries,
            is_cut: false,
        }
    }

    pub fn next(&mut self) -> Result<Outcome<R, D::Accident>, Error> {
        while let Some(Course { state, accidents }) = self.queue.pop_front() {
            let (mut state, mut longer) = (Rc::unwrap_or_clone(state), Vec::new());
            let outcome = self.run(&mut state, &accidents, &mut longer);
            // Later accidents come first. What there is no try left for is not kept.
            let room = longer.len().min(self.tries_left);
            self.is_cut |= room < longer.len();
            self.tries_left -= room;
            self.queue.extend(longer.into_iter().rev().take(room));
            match outcome {
                Ok(true) => return Ok(Outcome::Fits(Box::new(Course { state, accidents }))),
                Ok(false) | Err(Error::Contradiction { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(if self.is_cut {
            Outcome::GaveUp
        } else {
            Outcome::NoMore
        })
    }

    /// Runs from the last of `accidents` to the end with no further one, and notes in `longer` where
    /// there could be one. `false` if it meets a course that has been tried.
    fn run(
        &mut self,
        state: &mut State<R>,
        accidents: &[(usize, D::Accident)],
        longer: &mut Vec<Course<Rc<State<R>>, D::Accident>>,
    ) -> Result<bool, Error> {
        let mut start = 0;
        if let Some((position, accident)) = accidents.last() {
            self.entries[*position].replay(self.domain, state, Some(accident))?;
            start = position + 1;
        }
        for (position, entry) in self.entries.iter().enumerate().skip(start) {
            let possible = entry.accidents(self.domain, state)?;
            if !possible.is_empty() && !self.is_cut {
                if !self.seen.insert((position, state.to_string())) {
                    return Ok(false);
                }
                let before = Rc::new(state.clone());
                longer.extend(possible.into_iter().rev().map(|accident| Course {
                    state: Rc::clone(&before),
                    accidents: [accidents, &[(position, accident)]].concat(),
                }));
            }
            entry.replay(self.domain, state, None)?;
        }
        Ok(true)
    }
}
