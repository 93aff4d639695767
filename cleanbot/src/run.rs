//! One run: the domain, the strategy and the simulated floor put together.

use std::io;
use std::time::Instant;

use flux_rules::{Agent, Execute, ExecuteError, Rules, State};

use crate::domain::{self, Cleaning};
use crate::{
    Action, Collision, Floor, Knowledge, Observer, Outcome, Percept, Room, Simulator, Step,
    strategy,
};

/// The fewest actions in a part of the trace. Each part numbers its variables anew.
const TRACE_PART: usize = 256;

/// Why a run ended early.
#[derive(Debug, thiserror::Error)]
pub enum RunError {
    /// An action did not go through.
    #[error(transparent)]
    Execute(#[from] ExecuteError<Collision>),
    /// An assertion or a query did not.
    #[error(transparent)]
    State(#[from] flux_rules::Error),
    /// An observer could not write.
    #[error(transparent)]
    Observer(#[from] io::Error),
}

/// Lets the robot clean a floor.
pub fn run(floor: &Floor) -> Result<Outcome, RunError> {
    run_observed(floor, &mut [])
}

/// The actions of a run that reasons with the rules `R`, to compare them with the kernel's.
pub fn run_on<R: Rules<Context = ()>>(floor: &Floor) -> Result<Vec<Action>, RunError> {
    let mut agent = robot_at_home(floor, State::<R>::default())?;
    strategy::clean_floor(&mut agent, floor.size(), |_, _| Ok(()))?;
    Ok(agent.into_parts().1.into_actions())
}

/// Lets the robot clean a floor, with onlookers.
pub fn run_observed(
    floor: &Floor,
    observers: &mut [Box<dyn Observer>],
) -> Result<Outcome, RunError> {
    let start = Instant::now();
    let size = floor.size();
    let tracing = observers.iter().any(|observer| observer.wants_trace());
    let mut state = State::new();
    if tracing {
        state.start_trace();
    }
    let mut robot = Observed {
        agent: robot_at_home(floor, state)?,
        observers,
        trace_due: tracing.then_some(TRACE_PART),
    };
    strategy::clean_floor(&mut robot, size, Observed::report)?;
    let elapsed = start.elapsed();

    if tracing {
        robot.hand_over_trace()?;
    }
    robot.notify(|observer| observer.finished())?;
    let (_, body, state) = robot.agent.into_parts();
    let statuses = size.cells().map(|cell| domain::status(&state, cell));
    Ok(Outcome {
        size,
        statuses: statuses.collect::<Result<_, _>>()?,
        pose: body.pose(),
        actions: body.into_actions(),
        elapsed,
    })
}

/// The robot before its first action, with its initial knowledge in `state`.
pub(crate) fn robot_at_home<R: Rules>(
    floor: &Floor,
    mut state: State<R>,
) -> Result<Agent<Cleaning, Simulator<'_>, R>, flux_rules::Error> {
    let domain = Cleaning { size: floor.size() };
    domain.init(&mut state, floor.cells(Room::Hallway))?;
    Ok(Agent::new(domain, Simulator::new(floor), state))
}

/// The agent, telling its observers of all that it does.
struct Observed<'a> {
    agent: Agent<Cleaning, Simulator<'a>>,
    observers: &'a mut [Box<dyn Observer>],
    /// The number of actions at which the trace is next handed over, if there is one.
    trace_due: Option<usize>,
}

impl Observed<'_> {
    fn notify(
        &mut self,
        event: impl FnMut(&mut Box<dyn Observer>) -> Result<(), RunError>,
    ) -> Result<(), RunError> {
        self.observers.iter_mut().try_for_each(event)
    }

    fn report(&mut self, step: Step<'_>) -> Result<(), RunError> {
        let at = self.agent.environment().pose().at;
        self.notify(|observer| observer.step(at, step))
    }

    fn hand_over_trace(&mut self) -> Result<(), RunError> {
        let trace = self.agent.state_mut().stop_trace();
        self.notify(|observer| observer.traced(&trace))
    }
}

impl Execute for Observed<'_> {
    type Action = Action;
    type Percept = Percept;
    type Error = RunError;

    fn state(&self) -> &State {
        self.agent.state()
    }

    fn execute(&mut self, action: Action) -> Result<Percept, RunError> {
        let percept = self.agent.execute(action)?;
        let body = self.agent.environment();
        for observer in &mut *self.observers {
            observer.acted(action, body.pose(), Knowledge(self.agent.state()))?;
        }
        let done = body.actions().len();
        if self.trace_due.is_some_and(|due| done >= due) {
            self.hand_over_trace()?;
            self.agent.state_mut().start_trace();
            // Starting a trace reads the whole store, so the parts grow as the store does.
            self.trace_due = Some(done + TRACE_PART.max(done / 64));
        }
        Ok(percept)
    }
}
