//! A test of whether a result depends on the order of goals, partners or wake-ups.
//!
//! ```
//! use chr_runtime::order::OrderCheck;
//! use chr_runtime::{Solver, chr};
//!
//! chr! {
//!     program Least;
//!     constraint least(n: u32);
//!     least(n) / least(m) <=> n <= m | true;
//! }
//!
//! let goals = [3, 1, 2].map(Least::least);
//! OrderCheck::new().run(&Solver::<Least>::new(), goals).unwrap();
//! ```

mod renaming;
mod report;
mod run;

pub use report::{Agreement, Counterexample, OrderError};
use run::{Perform, Run, Steps};

use crate::engine::shuffle::{Random, Shuffle};
use crate::{Goal, Limits, Program, Solver};

/// Runs goals in seeded variations of every order that the semantics leaves open, and compares
/// the results up to the renaming of variables. It tests, and proves nothing.
#[derive(Clone, Debug)]
#[must_use]
pub struct OrderCheck {
    runs: usize,
    seed: u64,
    limits: Limits,
    varied: Varied,
}

/// Which orders a run varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Varied {
    goals: bool,
    partners: bool,
    wake_ups: bool,
}

impl Varied {
    const NOTHING: Self = Self {
        goals: false,
        partners: false,
        wake_ups: false,
    };
    const ALL: Self = Self {
        goals: true,
        partners: true,
        wake_ups: true,
    };
}

impl Default for OrderCheck {
    fn default() -> Self {
        Self::new()
    }
}

impl OrderCheck {
    /// 100 variations from seed 0, each of at most 100,000 steps.
    pub fn new() -> Self {
        Self {
            runs: 100,
            seed: 0,
            limits: Limits::new().steps(100_000),
            varied: Varied::ALL,
        }
    }

    /// How many variations to try.
    pub fn runs(self, runs: usize) -> Self {
        Self { runs, ..self }
    }

    /// The same seed gives the same variations.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The limits of each run, in place of the solver's. Each run records a trace.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Varies only partners and wake-ups, for goals that are commands in a sequence.
    pub fn keep_goal_order(mut self) -> Self {
        self.varied.goals = false;
        self
    }

    /// Tells `goals` to clones of `solver`, which has their variables and whatever must come
    /// first. A goal made of several stays together, in its order.
    ///
    /// The results compared are failure or else the store, the values of the goals' variables, and
    /// the domains. Constraints that a rule takes by age, with `#[oldest]`, `#[newest]` or
    /// `collect`, keep their order, as goals and as partners.
    ///
    /// # Errors
    /// If two runs differ, or one gives up.
    pub fn run<P: Program<Context: Clone>>(
        &self,
        solver: &Solver<P>,
        goals: impl IntoIterator<Item: Into<Goal<P>>>,
    ) -> Result<Agreement, OrderError> {
        let goals: Vec<_> = goals.into_iter().map(Into::into).collect();
        let tell = |solver: &mut Solver<P>, order: &[usize]| {
            solver.tell(
                order
                    .iter()
                    .map(|at| goals[*at].clone())
                    .collect::<Goal<P>>(),
            )
        };
        let steps = goals.iter().map(|goal| run::Step::of_goal(goal, solver));
        self.check(&Steps::new(solver, &self.limits, steps.collect(), &tell))
    }

    /// As [`Self::run`], for a library whose calls are not goals. `perform` does the steps with
    /// these positions in `names`.
    #[doc(hidden)]
    pub fn run_steps<P: Program<Context: Clone>>(
        &self,
        solver: &Solver<P>,
        names: impl Iterator<Item = String>,
        perform: &Perform<'_, P>,
    ) -> Result<Agreement, OrderError> {
        let steps = names.map(run::Step::named).collect();
        self.check(&Steps::new(solver, &self.limits, steps, perform))
    }

    fn check(&self, steps: &Steps) -> Result<Agreement, OrderError> {
        let mut chosen: Vec<_> = (0..steps.all.len()).collect();
        let Some(mut runs) = self.find(steps, &chosen, self.varied)? else {
            return Ok(Agreement { runs: self.runs });
        };
        let differs = |chosen: &[usize], varied| self.find(steps, chosen, varied).ok().flatten();

        // Drops ever smaller blocks of goals, until no single one can go.
        let mut block = chosen.len().div_ceil(2);
        while block > 0 {
            let (before, mut start) = (chosen.len(), 0);
            while start < chosen.len() {
                let end = chosen.len().min(start + block);
                let fewer = [&chosen[..start], &chosen[end..]].concat();
                match differs(&fewer, self.varied) {
                    Some(found) => (chosen, runs) = (fewer, found),
                    None => start = end,
                }
            }
            block = if block == 1 && chosen.len() < before {
                1
            } else {
                block / 2
            };
        }

        let mut varied = self.varied;
        let orders: [fn(&mut Varied) -> &mut bool; 3] = [
            |it| &mut it.goals,
            |it| &mut it.wake_ups,
            |it| &mut it.partners,
        ];
        for order in orders {
            let mut fewer = varied;
            if std::mem::take(order(&mut fewer))
                && let Some(found) = differs(&chosen, fewer)
            {
                (varied, runs) = (fewer, found);
            }
        }
        Err(OrderError::Differs(Box::new(Counterexample::new(
            steps, varied, &runs,
        ))))
    }

    /// Two runs of the `chosen` steps that differ. The first is the plain one.
    fn find(
        &self,
        steps: &Steps,
        chosen: &[usize],
        varied: Varied,
    ) -> Result<Option<[Run; 2]>, OrderError> {
        let (mut random, mut gave_up) = (Random::new(self.seed), None);
        let first = (steps.run)(chosen, None).map_err(OrderError::GaveUp)?;
        for _ in 0..if varied == Varied::NOTHING {
            0
        } else {
            self.runs
        } {
            let mut order = chosen.to_vec();
            if varied.goals {
                steps.permute(&mut order, &mut random);
            }
            let shuffle = Shuffle::new(random.next(), varied.partners, varied.wake_ups);
            match (steps.run)(&order, Some(shuffle)) {
                Ok(run) if first.agrees_with(&run) => {}
                Ok(run) => return Ok(Some([first, run])),
                Err(error) => gave_up = Some(error),
            }
        }
        gave_up.map_or(Ok(None), |error| Err(OrderError::GaveUp(error)))
    }
}
