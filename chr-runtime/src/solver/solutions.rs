//! All solutions of a goal, one at a time.

use std::fmt;
use std::iter::FusedIterator;

use super::checkpoint::Scope;
use super::{Solver, first_solution};
use crate::engine::{Control, Stop};
use crate::trace::MarkKind;
use crate::{Error, Goal, Program};

impl<P: Program> Solver<P> {
    /// A lazy iterator over the solutions of `goal`. Each item is what `read` makes of the
    /// solver in that solution. When the iterator is dropped, the store is as it was.
    ///
    /// If the solver gives up, the error is the last item.
    ///
    /// ```
    /// use chr_runtime::{Solver, chr};
    ///
    /// chr! {
    ///     program Dice;
    ///     constraint roll;
    ///     constraint face(n: u8);
    ///     roll <=> choose n in 1..=6, face(n);
    /// }
    ///
    /// let mut solver = Solver::<Dice>::new();
    /// let totals = solver.solutions([Dice::roll(), Dice::roll()], |s| s.store().face().sum::<u8>());
    /// assert_eq!(totals.filter(|total| *total == Ok(7)).count(), 6);
    /// ```
    pub fn solutions<T, F: FnMut(&Self) -> T>(
        &mut self,
        goal: impl Into<Goal<P>>,
        read: F,
    ) -> Solutions<'_, P, F> {
        Solutions {
            search: Search::Unstarted(goal.into()),
            scope: Scope::new(self, MarkKind::Tell),
            read,
        }
    }
}

/// The solutions of a goal, from [`Solver::solutions`].
#[must_use = "iterators are lazy"]
pub struct Solutions<'a, P: Program, F> {
    search: Search<P>,
    scope: Scope<'a, P>,
    read: F,
}

enum Search<P: Program> {
    Unstarted(Goal<P>),
    AtSolution(Control),
    /// Also while a search runs, so that it stays so after a panic.
    Finished,
}

impl<P: Program, T, F: FnMut(&Solver<P>) -> T> Iterator for Solutions<'_, P, F> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let machine = &mut *self.scope.solver.machine;
        let (flow, control) = match std::mem::replace(&mut self.search, Search::Finished) {
            Search::Unstarted(mut goal) => {
                let mut control = Control::new();
                (first_solution(machine, &mut control, &mut goal), control)
            }
            Search::AtSolution(mut control) => (
                machine.core.start().and_then(|()| control.retry(machine)),
                control,
            ),
            Search::Finished => return None,
        };
        match flow {
            Ok(()) => {
                self.search = Search::AtSolution(control);
                Some(Ok((self.read)(self.scope.solver)))
            }
            Err(Stop::Fail) => None,
            Err(_) => Some(Err(machine.core.error())),
        }
    }
}

impl<P: Program, T, F: FnMut(&Solver<P>) -> T> FusedIterator for Solutions<'_, P, F> {}

impl<P: Program, F> fmt::Debug for Solutions<'_, P, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions").finish_non_exhaustive()
    }
}
