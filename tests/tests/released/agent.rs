//! An agent that cuts a wire only if it knows that the wire is dead.

use flux_rules::{
    Agent, Domain, Environment, Error, Execute, ExecuteError, Project, State, fluents,
};

fluents! {
    /// The wire carries a current.
    pub live(wire);
    cut(wire);
}

#[derive(Clone, Copy, Debug)]
enum Action {
    Probe(&'static str),
    Cut(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
struct Model;

impl Domain for Model {
    type Action = Action;
    type Percept = bool;

    fn poss(&self, state: &State, action: &Action) -> Result<bool, Error> {
        match *action {
            Action::Probe(_) => Ok(true),
            Action::Cut(wire) => state.knows_not(live(wire)),
        }
    }

    fn state_update(&self, state: &mut State, action: &Action) -> Result<(), Error> {
        match *action {
            Action::Probe(_) => Ok(()),
            Action::Cut(wire) => state.update([cut(wire)], []),
        }
    }

    fn sense(&self, state: &mut State, action: &Action, is_live: &bool) -> Result<(), Error> {
        match *action {
            Action::Probe(wire) => state.observe([live(wire)], *is_live),
            Action::Cut(_) => Ok(()),
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Panel {
    is_locked: bool,
    actions: u32,
}

impl Environment for Panel {
    type Action = Action;
    type Percept = bool;
    type Error = &'static str;

    fn perform(&mut self, action: &Action) -> Result<bool, Self::Error> {
        if self.is_locked {
            return Err("locked");
        }
        self.actions += 1;
        Ok(matches!(action, Action::Probe("red")))
    }
}

fn cut_dead_wires<A: Project<Action = Action, Percept = bool>>(
    mut agent: A,
) -> Result<(), A::Error> {
    for wire in ["red", "blue"] {
        if !agent.execute(Action::Probe(wire))? {
            assert!(agent.project([Action::Cut(wire)], |state| state.knows(cut(wire)))?);
            assert!(!agent.state().knows(cut(wire))?);
            agent.execute(Action::Cut(wire))?;
        }
    }
    Ok(())
}

#[test]
fn it_cuts_only_the_dead_wire() {
    let mut agent = Agent::new(Model, Panel::default(), State::new());
    let untouched = agent.clone();
    cut_dead_wires(&mut agent).unwrap();
    assert_eq!(untouched.environment().actions, 0);
    assert_eq!(agent.domain(), &Model);

    let (Model, panel, state) = agent.into_parts();
    assert_eq!(panel.actions, 3);
    assert_eq!(state.knows_val(cut), Ok(Some(["blue".to_owned()])));
}

#[test]
fn it_can_borrow_or_box_its_parts() {
    let mut panel = Panel::default();
    cut_dead_wires(Agent::new(&Model, &mut panel, State::new())).unwrap();
    assert_eq!(panel.actions, 3);

    let model: Box<dyn Domain<Action = Action, Percept = bool>> = Box::new(Model);
    let mut agent = Agent::new(model, Box::new(panel), State::new());
    assert_eq!(agent.execute(Action::Probe("red")), Ok(true));
}

#[test]
fn it_stays_usable_after_each_error() {
    let mut agent = Agent::new(Model, Panel::default(), State::new());
    let guess = Action::Cut("red");
    assert!(agent.project([guess], |_| Ok(())).is_err());
    assert!(matches!(agent.execute(guess),
        Err(ExecuteError::NotPossible { action, .. }) if action == "Cut(\"red\")"));
    assert_eq!(agent.environment().actions, 0);

    agent.state_mut().not_holds(live("red")).unwrap();
    assert!(matches!(agent.execute(Action::Probe("red")),
        Err(ExecuteError::Percept { action, percept, error: Error::Contradiction { .. }, .. })
        if action == "Probe(\"red\")" && percept == "true"));

    agent.environment_mut().is_locked = true;
    assert!(matches!(agent.execute(guess),
        Err(ExecuteError::Environment { action, error: "locked", .. }) if action == "Cut(\"red\")"));
    assert_eq!(agent.state().knows(cut("red")), Ok(false));
    assert_eq!(
        agent.project([], |_| Err::<(), _>(Error::NotTracing)),
        Err(ExecuteError::State(Error::NotTracing))
    );
}

/// A model that leaves `sense` out.
struct Blind;

impl Domain for Blind {
    type Action = Action;
    type Percept = bool;

    fn poss(&self, _: &State, _: &Action) -> Result<bool, Error> {
        Ok(true)
    }

    fn state_update(&self, _: &mut State, _: &Action) -> Result<(), Error> {
        Ok(())
    }
}

#[test]
fn a_percept_tells_nothing_by_default() {
    let mut agent = Agent::new(Blind, Panel::default(), State::new());
    assert_eq!(agent.execute(Action::Probe("red")), Ok(true));
    assert_eq!(agent.state().knows(live("red")), Ok(false));
}

#[test]
fn the_error_of_an_environment_need_only_print() {
    let mut agent = Agent::new(Model, Panel::default(), State::new());
    agent.environment_mut().is_locked = true;
    let error: Box<dyn std::error::Error> = agent.execute(Action::Probe("red")).unwrap_err().into();
    assert!(error.to_string().contains("locked"));
}
