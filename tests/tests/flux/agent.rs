//! Executing and projecting actions.

use flux_rules::{Agent, Environment, Error, Execute, ExecuteError, Project, State};

use crate::office::Action::{Clean, Go, SenseLoc, Turn};
use crate::office::Percept::{Light, Location, Nothing};
use crate::office::{Action, Office, Percept, at, cleaned, consistent, facing, init, occupied};
use crate::{Outcome, truth};

/// A world that gives these percepts in turn, and then breaks down.
#[derive(Clone, Debug)]
pub struct Script {
    percepts: Vec<Percept>,
    attempts: usize,
}

impl Environment for Script {
    type Action = Action;
    type Percept = Percept;
    type Error = std::io::Error;

    fn perform(&mut self, _: &Action) -> std::io::Result<Percept> {
        self.attempts += 1;
        let percept = self.percepts.get(self.attempts - 1).copied();
        percept.ok_or_else(|| std::io::Error::other("the battery is flat"))
    }
}

pub fn robot(state: State, percepts: &[Percept]) -> Agent<Office, Script> {
    let script = Script {
        percepts: percepts.to_vec(),
        attempts: 0,
    };
    Agent::new(Office, script, state)
}

#[test]
fn execute_applies_effects_and_percepts() -> Outcome {
    let mut robot = robot(init()?, &[Nothing, Light(false), Nothing]);
    assert_eq!(robot.execute(Clean)?, Nothing);
    assert_eq!(robot.execute(Go)?, Light(false));
    robot.execute(Turn)?;
    let (_, script, state) = robot.into_parts();
    assert_eq!(script.attempts, 3);
    assert_eq!(state.knows_val(at)?, Some([1, 2]));
    assert_eq!(state.knows_val(facing)?, Some([2]));
    assert!(state.knows(cleaned(1, 1))? && state.knows_not(occupied(1, 3))?);
    Ok(())
}

#[test]
fn a_sensed_value_settles_what_depends_on_it() -> Outcome {
    let mut state = State::new();
    let d = state.variable(1..=2)?;
    consistent(&mut state, (1, 1), d)?;
    let mut robot = robot(state, &[Light(false), Nothing, Nothing, Location(2, 1)]);
    for action in [Go, Clean, Turn] {
        robot.execute(action)?;
    }
    assert!(robot.state().knows_or([cleaned(1, 2), cleaned(2, 1)])?);
    assert_eq!(robot.state().knows_val(facing)?, None::<[i64; 1]>);
    robot.execute(SenseLoc)?;
    assert_eq!(robot.state().knows_val(facing)?, Some([3]));
    assert!(robot.state().knows(cleaned(2, 1))?);
    Ok(())
}

#[test]
fn an_action_that_may_be_impossible_never_reaches_the_world() -> Outcome {
    // Facing the wall for certain, and perhaps.
    for directions in [vec![4], vec![1, 4]] {
        let mut state = State::new();
        let d = state.variable(directions)?;
        consistent(&mut state, (1, 1), d)?;
        let before = state.to_string();
        let mut robot = robot(state, &[Light(false)]);
        let error = robot.execute(Go).unwrap_err();
        assert!(matches!(error, ExecuteError::NotPossible { .. }));
        assert_eq!(error.to_string(), "Go is not known to be possible");
        assert_eq!(robot.environment().attempts, 0);
        assert_eq!(robot.state().to_string(), before);
    }
    Ok(())
}

#[test]
fn an_action_that_the_world_refuses_has_no_effect() -> Outcome {
    let mut robot = robot(init()?, &[]);
    let error = robot.execute(Go).unwrap_err();
    assert!(matches!(error, ExecuteError::Environment { .. }));
    assert_eq!(
        error.to_string(),
        "Go could not be performed: the battery is flat"
    );
    assert_eq!(robot.state().to_string(), init()?.to_string());
    Ok(())
}

#[test]
fn a_failed_update_never_reaches_the_world() -> Outcome {
    let mut robot = robot(init()?, &[Light(false)]);
    let limits = flux_rules::Limits::new().steps(1);
    robot.state_mut().set_limits(limits);
    let error = robot.execute(Go).unwrap_err();
    assert!(matches!(error, ExecuteError::State(Error::Solver(_))));
    assert_eq!(robot.environment().attempts, 0);
    Ok(())
}

#[test]
fn a_contradicting_percept_is_named_with_its_rule_and_the_agent_goes_on() -> Outcome {
    let mut state = init()?;
    state.holds(occupied(2, 3))?;
    state.holds(occupied(1, 4))?;
    let mut robot = robot(state, &[Light(false), Light(false), Nothing]);
    robot.execute(Go)?;
    let error = robot.execute(Go).unwrap_err();
    assert!(matches!(error, ExecuteError::Percept { .. }));
    assert_eq!(
        error.to_string(),
        "the percept Light(false) after Go does not fit the model: \
         not_holds(occupied(2,3)) contradicts what is known (rule `neq_identical`)"
    );
    robot.execute(Clean)?;
    assert!(robot.state().knows(cleaned(1, 3))?);
    Ok(())
}

#[test]
fn nothing_is_kept_of_a_contradicting_percept() -> Outcome {
    let mut state = init()?;
    state.holds(occupied(1, 4))?;
    let mut robot = robot(state, &[Light(false), Light(false)]);
    robot.execute(Go)?;
    // It denies (2,3) before it comes to (1,4).
    assert!(robot.execute(Go).is_err());
    assert_eq!(truth(robot.state(), occupied(2, 3))?, None);
    assert_eq!(robot.state().knows_val(at)?, Some([1, 3]));
    Ok(())
}

#[test]
fn projection_touches_neither_the_world_nor_the_state() -> Outcome {
    let mut robot = robot(init()?, &[]);
    let place = robot.project([Go, Turn, Go, Go], |state| state.knows_val(at))?;
    assert_eq!(place, Some([3, 2]));
    let sensed = robot.project([Go], |state| state.knows_not(occupied(1, 3)))?;
    assert!(!sensed, "there is no percept");

    let through_the_wall = robot.project([Go; 5], |_| Ok(()));
    assert!(matches!(
        through_the_wall,
        Err(ExecuteError::NotPossible { .. })
    ));
    assert_eq!(robot.environment().attempts, 0);
    assert_eq!(robot.state().to_string(), init()?.to_string());
    Ok(())
}

#[test]
fn a_strategy_looks_ahead_with_a_shared_model_and_a_borrowed_world() -> Outcome {
    fn go_if_it_leads_to<A: Project<Action = Action>>(
        mut agent: A,
        y: i64,
    ) -> Result<(), A::Error> {
        if agent.project([Go], |state| state.knows(at(1, y)))? {
            agent.execute(Go)?;
        }
        Ok(())
    }
    let (_, mut world, state) = robot(init()?, &[Light(false)]).into_parts();
    let mut robot = Agent::new(Box::new(&Office), Box::new(&mut world), state);
    go_if_it_leads_to(&mut robot, 3)?;
    go_if_it_leads_to(&mut robot, 2)?;
    assert!(robot.state().knows_not(occupied(1, 3))?);
    assert_eq!(world.attempts, 1);
    Ok(())
}

#[test]
fn a_clone_of_an_agent_acts_alone_on_another_thread() -> Outcome {
    let robot = robot(init()?, &[Light(false)]);
    let mut clone = robot.clone();
    let thread = std::thread::spawn(move || clone.execute(Go).map(|_| clone));
    assert!(thread.join().unwrap()?.state().knows(at(1, 2))?);
    assert!(robot.state().knows(at(1, 1))?);
    Ok(())
}
