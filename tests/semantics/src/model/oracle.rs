//! The choices that the semantics leaves open.

use super::store::{Constraint, Id};

/// The constraints that match a rule's heads, in the order of the heads.
pub type Tuple = Vec<Id>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub rule: usize,
    pub head: usize,
}

/// Why the interpreter did not come to a solution or to the end of the search.
#[derive(Debug)]
pub enum Stop {
    /// The solver did something that the semantics does not allow.
    Violation(String),
    /// The solver reached a limit, panicked where it may, or was not asked for more solutions.
    Unfinished,
    /// What happens next depends on a `not` whose answer the interpreter cannot settle.
    Undecided,
}

/// Hears of each step, and makes the open choices.
pub trait Oracle {
    /// Which of the constraints that wait to be woken is next.
    fn wakes(&mut self, waiting: &[Id]) -> Result<usize, Stop>;

    /// Whether the latest unification bound this variable, and not its alias.
    fn binds(&mut self, variable: usize) -> Result<bool, Stop>;

    /// Which of the tuples fires, if any. Unless `may_pass`, one must.
    fn fires(
        &mut self,
        at: Occurrence,
        tuples: &[Tuple],
        may_pass: bool,
    ) -> Result<Option<usize>, Stop>;

    /// The guard of a rule panics on a tuple that matches all heads, or might.
    fn may_panic(&mut self) -> Result<(), Stop> {
        Err(Stop::Undecided)
    }

    /// The test of an `if` panics.
    fn panics(&mut self) -> Stop {
        Stop::Undecided
    }

    fn adds(&mut self, _: Id, _: &Constraint) -> Result<(), Stop> {
        Ok(())
    }

    /// It gets the variables of the two sides, from left to right.
    fn unifies(&mut self, _: &[usize]) -> Result<(), Stop> {
        Ok(())
    }

    fn fails(&mut self) -> Result<(), Stop> {
        Ok(())
    }
}

/// Makes the choices in every possible way, one way in each run.
pub struct EveryWay {
    /// Each choice of this run: the option taken, and how many there are.
    choices: Vec<(usize, usize)>,
    made: usize,
    /// How many more questions it answers, over all runs.
    patience: usize,
}

impl EveryWay {
    pub fn new(patience: usize) -> Self {
        Self {
            choices: Vec::new(),
            made: 0,
            patience,
        }
    }

    /// Sets up the next run, if there is one.
    pub fn advance(&mut self) -> bool {
        self.made = 0;
        while let Some((taken, options)) = self.choices.pop() {
            if taken + 1 < options {
                self.choices.push((taken + 1, options));
                return true;
            }
        }
        false
    }

    fn choose(&mut self, options: usize) -> Result<usize, Stop> {
        self.patience = self.patience.checked_sub(1).ok_or(Stop::Undecided)?;
        if self.made == self.choices.len() {
            self.choices.push((0, options));
        }
        self.made += 1;
        Ok(self.choices[self.made - 1].0)
    }
}

impl Oracle for EveryWay {
    fn binds(&mut self, _: usize) -> Result<bool, Stop> {
        Ok(self.choose(2)? == 1)
    }

    fn wakes(&mut self, waiting: &[Id]) -> Result<usize, Stop> {
        self.choose(waiting.len())
    }

    fn fires(
        &mut self,
        _: Occurrence,
        tuples: &[Tuple],
        may_pass: bool,
    ) -> Result<Option<usize>, Stop> {
        let option = self.choose(tuples.len() + usize::from(may_pass))?;
        Ok((option < tuples.len()).then_some(option))
    }
}
