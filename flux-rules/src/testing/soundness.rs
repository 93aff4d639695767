//! What is under test, and the histories that it is given.

use std::fmt;
use std::rc::Rc;

use chr_runtime::trace::Coverage;

use super::exact::ExactSubject;
use super::generate::{Profile, script};
use super::meaning::{Added, Additions, Arguments, World};
use super::referee::{Duty, Tally, run};
use super::report::Report;
use super::script::Script;
use super::universe::{Universe, Value};
use crate::exact::Exact;
use crate::{Error, Extends, Fluent, Limits, Rules, State};

/// Rules that never stop are a fault to report, not to wait for.
const MOST_STEPS: u64 = 1_000_000;

type Call<R> = Box<dyn Fn(&mut State<R>, Vec<Fluent>) -> Result<(), Error>>;

/// A test of the rules `R` on seeded random histories. It finds faults, and proves nothing.
#[must_use]
pub struct Soundness<R: Rules> {
    pub(super) state: Box<dyn Fn() -> State<R>>,
    additions: Additions,
    pub(super) calls: Vec<Call<R>>,
    pub(super) exact: fn(&mut State<R>) -> Option<&mut dyn ExactSubject>,
    /// The most that is asked of the state. Above soundness, a repeat must not grow it either.
    pub(super) duty: Duty,
    universes: Vec<Rc<Universe>>,
    histories: u64,
    seed: u64,
    has_variables: bool,
}

impl<R: Rules<Context: Default>> Soundness<R> {
    /// A test of 1,000 histories from seed 0. Half of them have variables in their fluents.
    pub fn new() -> Self {
        Self::with_context(R::Context::default)
    }
}

impl<R: Rules<Context: Default>> Default for Soundness<R> {
    fn default() -> Self {
        Self::new()
    }
}

impl<R: Rules> Soundness<R> {
    /// The same for rules that read a context, which `context` makes for each history.
    pub fn with_context(context: impl Fn() -> R::Context + 'static) -> Self {
        Self {
            state: Box::new(move || {
                let mut state = State::with_context(context());
                state.set_limits(Limits::new().steps(MOST_STEPS));
                state
            }),
            additions: Additions::default(),
            calls: Vec::new(),
            exact: |_| None,
            duty: Duty::Sound,
            universes: Universe::standard(),
            histories: 1000,
            seed: 0,
            has_variables: true,
        }
    }

    /// Adds a constraint to the histories.
    ///
    /// `meaning` says whether it is true in a world, and gets the arguments with that world's values
    /// for their variables. `post` tells it to a state. A fluent may be drawn twice.
    pub fn constraint(
        mut self,
        name: &'static str,
        arguments: impl Into<Arguments>,
        meaning: impl Fn(&World, &[Fluent]) -> bool + 'static,
        post: impl Fn(&mut State<R>, Vec<Fluent>) -> Result<(), Error> + 'static,
    ) -> Self {
        let added = self.added(
            name,
            arguments.into(),
            Rc::new(meaning) as _,
            Box::new(post),
        );
        self.additions.constraints.push(added);
        self
    }

    /// Adds an action to the histories: `meaning` does it to one world, and `update` to a state.
    pub fn action(
        mut self,
        name: &'static str,
        arguments: impl Into<Arguments>,
        meaning: impl Fn(&mut World, &[Fluent]) + 'static,
        update: impl Fn(&mut State<R>, Vec<Fluent>) -> Result<(), Error> + 'static,
    ) -> Self {
        let added = self.added(
            name,
            arguments.into(),
            Rc::new(meaning) as _,
            Box::new(update),
        );
        self.additions.actions.push(added);
        self
    }

    fn added<M: ?Sized>(
        &mut self,
        name: &'static str,
        arguments: Arguments,
        meaning: Rc<M>,
        call: Call<R>,
    ) -> Added<M> {
        self.calls.push(call);
        Added {
            position: self.calls.len() - 1,
            name,
            arguments,
            meaning,
            duty: Duty::Sound,
        }
    }

    /// For rules about particular fluents: uses those with these names and arities, and arguments
    /// from `values`. That may give up to 12 fluents.
    ///
    /// Otherwise each history has up to nine that are named `f`, `g` or `eq`, with up to two
    /// integers or symbols as arguments.
    pub fn universe(
        self,
        signatures: impl IntoIterator<Item = (&'static str, usize)>,
        values: impl IntoIterator<Item = i64>,
    ) -> Self {
        let universe = Universe::new(signatures, values.into_iter().map(Value::Int));
        Self {
            universes: vec![universe],
            ..self
        }
    }

    /// How many histories to run.
    pub fn histories(self, histories: u64) -> Self {
        Self { histories, ..self }
    }

    /// The seed of the first history. The others count up from it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Leaves out variables, for rules that are only meant for ground fluents.
    pub fn ground(self) -> Self {
        Self {
            has_variables: false,
            ..self
        }
    }

    /// Runs the histories, and gives the rules that they fired.
    ///
    /// # Errors
    /// With the first in which the state knows what some world denies, refuses what some world
    /// allows, or gives up. Also if the universe or some [`Arguments`] cannot be used, or if no
    /// history came to use one of the constraints or actions.
    pub fn run(&self) -> Result<Coverage, Report> {
        let constraints = self.additions.constraints.iter();
        let actions = self.additions.actions.iter();
        let added: Vec<_> = constraints
            .map(|added| (added.name, added.arguments))
            .chain(actions.map(|added| (added.name, added.arguments)))
            .collect();
        let refuse = |fault| Err(Report::of_the_test(fault));
        if let Some(fault) = self.universes.iter().find_map(|universe| universe.fault()) {
            return refuse(fault);
        }
        if let Some((name, _)) = added.iter().find(|(_, drawn)| drawn.fewest > drawn.most) {
            return refuse(format!("the range of sizes for `{name}` is empty"));
        }
        let mut tally = Tally::with_coverage();
        for seed in (0..self.histories).map(|number| self.seed.wrapping_add(number)) {
            let profile = Profile {
                has_variables: self.has_variables && seed % 2 == 1,
                has_added: true,
                has_walks: true,
                ..Profile::GROUND
            };
            self.check(seed, profile, &mut tally)?;
        }
        let is_used = |name| tally.cases.contains_key(&format!("{name} accepted"));
        match added.iter().find(|(name, _)| !is_used(name)) {
            Some((name, _)) => refuse(format!(
                "`{name}` was not tested: it was never drawn, or no world allowed it"
            )),
            None => Ok(tally.coverage.unwrap_or_default()),
        }
    }
}

impl<R: Rules> fmt::Debug for Soundness<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Soundness")
            .field("constraints", &self.additions.constraints)
            .field("actions", &self.additions.actions)
            .field("histories", &self.histories)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

/// These go with [`super::__private`], and are not part of the API either.
#[doc(hidden)]
impl<R: Rules> Soundness<R> {
    /// Also demands what the kernel promises to know.
    pub fn complete(self) -> Self {
        let duty = Duty::Complete;
        Self { duty, ..self }
    }

    /// Demands all that `Exact` promises.
    pub fn exact(self) -> Self
    where
        R: Extends<Exact>,
    {
        Self {
            exact: |state| Some(state),
            duty: Duty::Exact,
            ..self
        }
    }

    /// What the state still has to know once it has been told the latest constraint.
    pub fn leaving(mut self, duty: Duty) -> Self {
        if let Some(added) = self.additions.constraints.last_mut() {
            added.duty = duty;
        }
        self
    }

    #[must_use]
    pub fn script(&self, seed: u64, profile: Profile) -> Script {
        let mut script = script(seed, profile, &self.universes, &self.additions);
        script.is_lossless &= self.duty > Duty::Sound;
        script
    }

    #[must_use]
    pub fn fault(&self, script: &Script) -> Option<String> {
        run(self, script, &mut Tally::default()).err()
    }

    pub fn check(&self, seed: u64, profile: Profile, tally: &mut Tally) -> Result<(), Report> {
        let script = self.script(seed, profile);
        let fault_of = |script: &Script| self.fault(script);
        run(self, &script, tally).map_err(|fault| Report::shrunk(seed, script, fault, &fault_of))
    }
}
