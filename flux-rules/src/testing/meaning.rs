//! How an author says what a constraint or an action means.

use std::fmt;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::referee::Duty;
use super::universe::Fluents;
use crate::Fluent;

/// One possible world of a test. No fluent outside the test's universe holds in it.
#[derive(Clone)]
pub struct World {
    pub(super) universe: Rc<[Fluent]>,
    pub(super) holding: Fluents,
}

impl World {
    fn bit(&self, fluent: &Fluent) -> Fluents {
        let at = self.universe.iter().position(|own| own == fluent);
        at.map_or(0, |at| 1 << at)
    }

    /// Whether the fluent holds here.
    #[must_use]
    pub fn holds(&self, fluent: &Fluent) -> bool {
        self.holding & self.bit(fluent) != 0
    }

    /// How many of the fluents hold here. One that is given twice counts twice.
    #[must_use]
    pub fn count(&self, fluents: &[Fluent]) -> usize {
        fluents.iter().filter(|fluent| self.holds(fluent)).count()
    }

    /// The instances of the pattern in the universe, whether they hold or not.
    #[must_use]
    pub fn instances(&self, pattern: &Fluent) -> Vec<Fluent> {
        let is_instance = |fluent: &&Fluent| pattern.term().covers(fluent.term());
        self.universe.iter().filter(is_instance).cloned().collect()
    }

    /// Makes the fluent true or false.
    pub fn set(&mut self, fluent: &Fluent, holds: bool) {
        let bit = self.bit(fluent);
        self.holding = self.holding & !bit | if holds { bit } else { 0 };
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let holding = self.universe.iter().filter(|fluent| self.holds(fluent));
        f.debug_list().entries(holding).finish()
    }
}

/// What is drawn for a constraint or an action: first patterns, then particular fluents.
///
/// A range such as `2..=4` stands for so many particular fluents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Arguments {
    pub(super) patterns: usize,
    pub(super) fewest: usize,
    pub(super) most: usize,
}

impl Arguments {
    /// So many patterns. Each has any number of wildcards, and may repeat one.
    pub fn patterns(count: usize) -> Self {
        Self {
            patterns: count,
            fewest: 0,
            most: 0,
        }
    }

    /// The same patterns, followed by so many particular fluents.
    pub fn and_fluents(self, count: RangeInclusive<usize>) -> Self {
        let (fewest, most) = count.into_inner();
        Self {
            fewest,
            most,
            ..self
        }
    }
}

impl From<RangeInclusive<usize>> for Arguments {
    fn from(count: RangeInclusive<usize>) -> Self {
        Self::patterns(0).and_fluents(count)
    }
}

pub type Truth = dyn Fn(&World, &[Fluent]) -> bool;
pub type Outcome = dyn Fn(&mut World, &[Fluent]);

/// A kind of constraint or action that the rules add to the kernel.
pub struct Added<M: ?Sized> {
    /// Of its call, among those of the test.
    pub position: usize,
    pub name: &'static str,
    pub arguments: Arguments,
    pub meaning: Rc<M>,
    /// The most that a state has to know after it.
    pub duty: Duty,
}

impl<M: ?Sized> Clone for Added<M> {
    fn clone(&self) -> Self {
        Self {
            meaning: Rc::clone(&self.meaning),
            ..*self
        }
    }
}

impl<M: ?Sized> fmt::Debug for Added<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// All that a test adds to the kernel's own calls.
#[derive(Default)]
pub struct Additions {
    pub constraints: Vec<Added<Truth>>,
    pub actions: Vec<Added<Outcome>>,
}
