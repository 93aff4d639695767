//! The start of a run as one trace. A run is the same every time, so this makes its own.

use flux_rules::chr_runtime::trace::Trace;
use flux_rules::{Agent, Execute, State};

use crate::domain::Cleaning;
use crate::run::robot_at_home;
use crate::{Action, Floor, Percept, RunError, Simulator, strategy};

/// The trace of a run on `floor`, to its end or to somewhat over `firings` firings.
pub fn record(floor: &Floor, firings: usize) -> Result<Trace, RunError> {
    let mut state = State::new();
    state.start_trace();
    let mut robot = Recorded {
        agent: robot_at_home(floor, state)?,
        firings,
        count_due: 0,
    };
    match strategy::clean_floor(&mut robot, floor.size(), |_, _| Ok(())) {
        Ok(()) | Err(Halt::Enough) => Ok(robot.agent.state_mut().stop_trace()),
        Err(Halt::Failed(error)) => Err(error),
    }
}

struct Recorded<'a> {
    agent: Agent<Cleaning, Simulator<'a>>,
    firings: usize,
    /// The number of actions at which the firings are next counted, which copies the trace.
    count_due: usize,
}

enum Halt {
    Enough,
    Failed(RunError),
}

impl From<flux_rules::Error> for Halt {
    fn from(error: flux_rules::Error) -> Self {
        Self::Failed(error.into())
    }
}

impl Execute for Recorded<'_> {
    type Action = Action;
    type Percept = Percept;
    type Error = Halt;

    fn state(&self) -> &State {
        self.agent.state()
    }

    fn execute(&mut self, action: Action) -> Result<Percept, Halt> {
        let done = self.agent.environment().actions().len();
        if done >= self.count_due {
            self.count_due = done + done / 2 + 1;
            if self.state().trace().firings().count() > self.firings {
                return Err(Halt::Enough);
            }
        }
        let percept = self.agent.execute(action);
        percept.map_err(|error| Halt::Failed(error.into()))
    }
}
