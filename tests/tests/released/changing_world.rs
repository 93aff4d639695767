//! Exogenous actions, accidents, causal rules, and claims about all instances.

use flux_rules::accident::{Accidents, Certainty, Mishap, Recovering};
use flux_rules::causal::CausalRules;
use flux_rules::exact::{Change, ExactState};
use flux_rules::universal::{Condition, ExactUniversal, Operand, Universal, UniversalState};
use flux_rules::{
    Agent, Any, Domain, Effects, Environment, Error, Execute, ExecuteError, Project, State, fluents,
};

fluents! { closed(switch); light(); dirty(x, y); }

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Close(i64),
    Look,
    /// Someone else opens a closed switch.
    Opened(i64),
}

#[derive(Clone, Debug)]
struct Circuit(CausalRules);

impl Domain for Circuit {
    type Action = Action;
    type Percept = bool;

    fn poss(&self, _: &State, action: &Action) -> Result<bool, Error> {
        Ok(!matches!(action, Action::Opened(_)))
    }

    fn state_update(&self, state: &mut State, action: &Action) -> Result<(), Error> {
        match *action {
            Action::Close(n) => state.ramify(Effects::new().plus(closed(n)), &self.0),
            Action::Look => Ok(()),
            Action::Opened(n) => {
                state.holds(closed(n))?;
                state.ramify(
                    Change::new().when(closed(n), Effects::new().minus(closed(n))),
                    &self.0,
                )
            }
        }
    }

    fn sense(&self, state: &mut State, action: &Action, is_lit: &bool) -> Result<(), Error> {
        match action {
            Action::Look => state.observe([light()], *is_lit),
            _ => Ok(()),
        }
    }
}

impl Accidents for Circuit {
    type Accident = &'static str;

    fn accidents(&self, _: &State, action: &Action) -> Result<Vec<&'static str>, Error> {
        Ok(Vec::from_iter(
            (*action == Action::Close(1)).then_some("stuck"),
        ))
    }

    fn accident_update(&self, _: &mut State, _: &Action, _: &&str) -> Result<(), Error> {
        Ok(())
    }

    fn accident_sense(&self, _: &mut State, _: &Action, _: &&str, _: &bool) -> Result<(), Error> {
        Ok(())
    }

    fn impossible_update(&self, _: &mut State, _: &Action) -> Result<(), Error> {
        Ok(())
    }
}

/// It stays dark, and has these reports.
#[derive(Clone, Debug)]
struct Cellar(Vec<Action>);

impl Environment for Cellar {
    type Action = Action;
    type Percept = bool;
    type Error = String;

    fn perform(&mut self, _: &Action) -> Result<bool, String> {
        Ok(false)
    }

    fn exogenous_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.0)
    }
}

fn agent() -> Agent<Circuit, Cellar> {
    let rules = CausalRules::new()
        .when(closed(1) & closed(2), Effects::new().plus(light()))
        .when_if(
            !closed(1) | !closed(2),
            light(),
            Effects::new().minus(light()),
        )
        .rounds(5);
    let mut state = State::new();
    state.close().unwrap();
    Agent::new(Circuit(rules), Cellar(Vec::new()), state)
}

#[test]
fn exogenous_actions() -> Result<(), ExecuteError<String>> {
    let mut agent = agent();
    agent.execute(Action::Close(1))?;
    agent.execute(Action::Close(2))?;
    assert!(agent.state().knows(light())?);
    agent.environment_mut().0.push(Action::Opened(2));
    assert_eq!(agent.catch_up()?, [Action::Opened(2)]);
    assert!(agent.state().knows_not(light())? && agent.surprises() == 1);

    agent.environment_mut().0.push(Action::Opened(2));
    assert!(matches!(
        agent.execute(Action::Look),
        Err(ExecuteError::Exogenous {
            error: Error::Contradiction { .. },
            was_performed: false,
            ..
        })
    ));
    Ok(())
}

#[test]
fn accidents() -> Result<(), ExecuteError<String>> {
    let mut agent: Recovering<Circuit, Cellar> = agent().recovering().history(8).tries(100);
    agent.execute(Action::Close(1))?;
    assert!(agent.project([Action::Close(2)], |state| state.knows(light()))?);
    agent.execute(Action::Close(2))?;
    assert_eq!(
        agent.certainty(|state| state.knows(light()))?,
        Certainty::Assumed
    );
    assert_eq!(
        agent.certainty(|state| state.knows(closed(2)))?,
        Certainty::Known
    );

    agent.execute(Action::Look)?;
    assert!(matches!(
        agent.clone().mishaps()[..],
        [Mishap {
            number: 1,
            action: Action::Close(1),
            accident: "stuck",
            ..
        }]
    ));
    assert!(agent.catch_up()?.is_empty() && !agent.gave_up());

    agent.state_mut().update([closed(3)], [])?;
    assert_eq!(
        agent.certainty(|state| state.knows_not(closed(1)))?,
        Certainty::Confirmed
    );
    assert!(Certainty::Unknown < Certainty::Assumed);
    assert!(agent.into_agent().state().knows_not(light())?);
    Ok(())
}

#[test]
fn rules_that_do_not_settle() {
    let (on, off) = (Effects::new().plus(light()), Effects::new().minus(light()));
    let rules = CausalRules::default()
        .when(light(), off)
        .when(!light(), on.clone());
    let outcome = agent().state_mut().ramify(on, &rules.rounds(7));
    assert!(
        matches!(outcome, Err(Error::Unsettled { rounds: 7, fluent, .. }) if fluent == light())
    );
}

fn outside([x, y]: [Operand; 2]) -> Condition {
    !x.within(1..=5)
        | y.less(1)
        | y.greater(5)
        | (&x * 2 - &y).equal(0) & (x + 1).at_least(3) & y.at_most(4)
}

#[test]
fn all_instances() -> Result<(), Error> {
    let mut state = State::<Universal>::default();
    state.all_not_holds(dirty, outside)?;
    state.all_holds_where(|y| dirty(1, y), |[y]| y.within(1..=2))?;
    assert!(state.knows_not(dirty(0, 3))? && state.knows_not(dirty(2, 4))?);
    assert_eq!(
        state.instances(dirty(Any, Any))?,
        [dirty(1, 1), dirty(1, 2)]
    );

    let mut state = State::<ExactUniversal>::default();
    state.all_holds(dirty(Any, Any))?;
    state.apply(&Change::new().when(light(), Effects::new().minus(dirty(1, 1))))?;
    assert!(state.entails(dirty(1, 2) & (light() | dirty(1, 1)))?);
    Ok(())
}
