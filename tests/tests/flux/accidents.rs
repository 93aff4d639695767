//! Exogenous actions, and an agent that recovers from accidents.

use std::collections::BTreeMap;
use std::convert::Infallible;

use flux_rules::accident::{Accidents, Certainty, Recovering};
use flux_rules::exact::Exact;
use flux_rules::plan::{Followed, Planner, Planning, Program};
use flux_rules::{
    Agent, Domain, Effects, Environment, Error, Execute, ExecuteError, Kernel, Rules, State,
};

use crate::{Outcome, open};

const DOORS: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Act {
    Toggle(u8),
    Look(u8),
    /// Only through an open door, which it shuts.
    Pass(u8),
    /// Exogenous, and only of an open door.
    Slam(u8),
}

use Act::{Look, Pass, Slam, Toggle};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Slip {
    Stuck,
    NextDoor,
    Glare,
}

#[derive(Clone, Copy)]
struct Doors {
    has_glare: bool,
}

impl Doors {
    fn slips(self, action: Act) -> Vec<Slip> {
        match action {
            Toggle(_) => vec![Slip::Stuck, Slip::NextDoor],
            Look(_) if self.has_glare => vec![Slip::Glare],
            _ => Vec::new(),
        }
    }
}

impl<R: Rules> Domain<R> for Doors {
    type Action = Act;
    type Percept = bool;

    fn poss(&self, state: &State<R>, action: &Act) -> Result<bool, Error> {
        match *action {
            Pass(door) => state.knows(open(door)),
            other => Ok(!matches!(other, Slam(_))),
        }
    }

    fn state_update(&self, state: &mut State<R>, action: &Act) -> Result<(), Error> {
        match *action {
            Toggle(door) => state.update_if(
                open(door),
                Effects::new().minus(open(door)),
                Effects::new().plus(open(door)),
            ),
            Look(_) => Ok(()),
            Pass(door) => state.update([], [open(door)]),
            Slam(door) => state
                .holds(open(door))
                .and_then(|()| state.update([], [open(door)])),
        }
    }

    fn sense(&self, state: &mut State<R>, action: &Act, is_open: &bool) -> Result<(), Error> {
        match *action {
            Look(door) => state.observe([open(door)], *is_open),
            _ => Ok(()),
        }
    }
}

impl<R: Rules> Accidents<R> for Doors {
    type Accident = Slip;

    fn accidents(&self, _: &State<R>, action: &Act) -> Result<Vec<Slip>, Error> {
        Ok(self.slips(*action))
    }

    fn accident_update(
        &self,
        state: &mut State<R>,
        action: &Act,
        slip: &Slip,
    ) -> Result<(), Error> {
        match (*action, slip) {
            (Toggle(door), Slip::NextDoor) => self.state_update(state, &Toggle((door + 1) % DOORS)),
            _ => Ok(()),
        }
    }

    fn accident_sense(&self, _: &mut State<R>, _: &Act, _: &Slip, _: &bool) -> Result<(), Error> {
        Ok(())
    }
}

impl Planning for Doors {
    fn percepts(&self, _: &Act) -> Vec<bool> {
        vec![true, false]
    }
}

/// The open doors, one bit each, after `action`.
fn after(doors: u8, action: Act, slip: Option<Slip>) -> u8 {
    match (action, slip) {
        (Toggle(door), None) => doors ^ 1 << door,
        (Toggle(door), Some(Slip::NextDoor)) => doors ^ 1 << ((door + 1) % DOORS),
        (Pass(door) | Slam(door), _) => doors & !(1 << door),
        _ => doors,
    }
}

#[derive(Clone, Default)]
struct Hall {
    doors: u8,
    next_slip: Option<Slip>,
    reports: Vec<Act>,
    reports_after_next: Vec<Act>,
}

impl Environment for Hall {
    type Action = Act;
    type Percept = bool;
    type Error = Infallible;

    fn perform(&mut self, action: &Act) -> Result<bool, Infallible> {
        let slip = self.next_slip.take();
        self.doors = after(self.doors, *action, slip);
        self.reports.append(&mut self.reports_after_next);
        Ok(matches!(action, Look(door) if (self.doors >> door & 1 == 1) != slip.is_some()))
    }

    fn exogenous_actions(&mut self) -> Vec<Act> {
        let reports = std::mem::take(&mut self.reports);
        self.doors = reports
            .iter()
            .fold(self.doors, |doors, action| after(doors, *action, None));
        reports
    }
}

type Porter<R = Kernel> = Recovering<Doors, Hall, R>;

/// All doors are shut, and known to be but for the `unknown` one.
fn plain<R: Rules<Context = ()>>(has_glare: bool, unknown: Option<u8>) -> Agent<Doors, Hall, R> {
    let mut state = State::default();
    for door in (0..DOORS).filter(|door| Some(*door) != unknown) {
        state.not_holds(open(door)).unwrap();
    }
    Agent::new(Doors { has_glare }, Hall::default(), state)
}

fn porter() -> Porter {
    plain(false, None).recovering()
}

fn slip<R: Rules<Context = ()>>(agent: &mut Porter<R>, action: Act, slip: Slip) {
    agent.environment_mut().next_slip = Some(slip);
    agent.execute(action).unwrap();
}

fn beliefs(agent: &Porter) -> Vec<(u64, Slip)> {
    let mishaps = agent.mishaps();
    mishaps.iter().map(|m| (m.number, m.accident)).collect()
}

#[test]
fn an_old_accident_is_found_and_a_wrong_guess_is_taken_back() -> Outcome {
    let mut agent = porter();
    slip(&mut agent, Toggle(0), Slip::NextDoor);
    for action in [Toggle(2), Look(2), Pass(0), Toggle(0)] {
        agent.execute(action)?;
    }
    assert_eq!(beliefs(&agent), []);
    agent.execute(Look(1))?;
    assert_eq!(beliefs(&agent), [(5, Slip::NextDoor)]);
    agent.execute(Look(0))?;
    assert_eq!(beliefs(&agent), [(1, Slip::NextDoor)]);
    assert_eq!(agent.surprises(), 2);
    assert!(agent.state().knows(open(0))? && agent.state().knows(open(1))?);
    Ok(())
}

#[test]
fn without_an_explanation_the_error_is_a_plain_agents() -> Outcome {
    let (mut agent, mut other) = (porter(), plain::<Kernel>(false, None));
    agent.execute(Toggle(0))?;
    other.execute(Toggle(0))?;
    agent.environment_mut().doors = 0b100;
    other.environment_mut().doors = 0b100;
    let error = agent.execute(Look(2)).unwrap_err();
    assert!(matches!(error, ExecuteError::Percept { .. }) && !agent.gave_up());
    assert_eq!(Err(error), other.execute(Look(2)));
    assert_eq!(agent.state().to_string(), other.state().to_string());

    // The percept that was refused does not stand in the way of a later explanation.
    agent.execute(Look(0))?;
    assert_eq!(beliefs(&agent), [(1, Slip::Stuck)]);
    Ok(())
}

#[test]
fn the_history_and_the_search_are_bounded() -> Outcome {
    for (history, tries, is_found) in [(3, 9, true), (2, 9, false), (3, 0, false)] {
        let mut agent = porter().history(history).tries(tries);
        slip(&mut agent, Toggle(0), Slip::Stuck);
        agent.execute(Look(2))?;
        agent.execute(Look(2))?;
        assert_eq!(agent.execute(Look(0)).is_ok(), is_found);
        assert_eq!(agent.gave_up(), tries == 0);
    }
    Ok(())
}

#[test]
fn a_long_run_has_steady_memory() {
    let mut agent = porter().history(8);
    let mut run = |rounds| {
        for round in 0..rounds {
            agent.environment_mut().next_slip = (round % 5 == 0).then_some(Slip::Stuck);
            agent.execute(Toggle(0)).unwrap();
            agent.execute(Look(0)).unwrap();
            agent.execute(Look(1)).unwrap();
        }
    };
    run(200);
    let growth = allocation_counter::measure(|| run(2500)).bytes_current;
    // The store's garbage comes and goes by less than this. A history of all actions takes more.
    assert!(growth < 100_000, "{growth}");
}

#[test]
fn what_is_assumed_is_kept_apart_from_what_is_known() -> Outcome {
    let mut agent = porter().history(2);
    let of = |agent: &Porter, door| agent.certainty(|state| state.knows(open(door)));
    agent.execute(Toggle(0))?;
    assert_eq!(
        (of(&agent, 0)?, of(&agent, 1)?),
        (Certainty::Assumed, Certainty::Unknown)
    );
    assert_eq!(
        agent.certainty(|state| state.knows_not(open(2)))?,
        Certainty::Known
    );
    agent.execute(Look(0))?;
    assert_eq!(of(&agent, 0)?, Certainty::Known);
    agent.execute(Look(0))?;
    assert_eq!(of(&agent, 0)?, Certainty::Confirmed);
    Ok(())
}

#[test]
fn an_explanation_names_the_accident_that_it_assumes() -> Outcome {
    let mut agent = porter();
    agent.state_mut().start_trace();
    slip(&mut agent, Toggle(0), Slip::NextDoor);
    agent.execute(Look(1))?;
    let why = agent.state().why(open(1))?.unwrap().to_string();
    assert!(
        why.contains("Toggle(0), percept false, assumed accident NextDoor"),
        "{why}"
    );
    Ok(())
}

/// Follows each set of open doors with the fewest accidents that lead to it.
fn random_run<R: Rules<Context = ()>>(seed: u64, unknown: Option<u8>, history: usize) -> usize {
    let mut random = seed;
    let mut below = |n: u8| {
        random = random
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        random.to_be_bytes()[0] % n
    };
    let mut agent: Porter<R> = plain(seed.is_multiple_of(2), unknown)
        .recovering()
        .history(history);
    let domain = *agent.domain();
    let mut fewest = BTreeMap::from([(0, 0), (unknown.map_or(0, |door| 1 << door), 0)]);
    for _ in 0..12 {
        let action = [Toggle, Look][usize::from(below(2))](below(DOORS));
        let slips = domain.slips(action);
        agent.environment_mut().next_slip = slips.get(usize::from(below(6))).copied();
        let outcome = agent.execute(action);
        let mut next = BTreeMap::new();
        for (doors, count) in fewest {
            for slip in slips.iter().copied().map(Some).chain([None]) {
                let fits = |door: u8| slip.is_some() || Ok(doors >> door & 1 == 1) == outcome;
                if !matches!(action, Look(door) if !fits(door)) {
                    let least = next.entry(after(doors, action, slip)).or_insert(usize::MAX);
                    *least = (count + usize::from(slip.is_some())).min(*least);
                }
            }
        }
        fewest = next;
        let door = below(DOORS);
        let is_known = agent.certainty(|state| state.knows(open(door))) == Ok(Certainty::Known);
        assert!(
            !is_known || agent.environment().doors >> door & 1 == 1,
            "seed {seed}"
        );
        if history >= 12 {
            assert!(outcome.is_ok(), "seed {seed}");
            assert_eq!(
                Some(&agent.mishaps().len()),
                fewest.values().min(),
                "seed {seed}"
            );
            assert_eq!(
                is_known,
                fewest.keys().all(|doors| doors >> door & 1 == 1),
                "seed {seed}"
            );
        }
    }
    agent.mishaps().len()
}

#[test]
fn the_accidents_are_as_few_as_can_be_and_nothing_false_is_known() {
    let most = |run: fn(u64) -> usize| (0..25).map(run).max();
    assert!(most(|seed| random_run::<Kernel>(seed, None, 12)) >= Some(2));
    assert!(most(|seed| random_run::<Exact>(seed, Some(1), 12)) >= Some(2));
    assert!(most(|seed| random_run::<Kernel>(seed, Some(1), 3)) >= Some(1));
}

#[test]
fn reports_are_taken_in_before_the_precondition_and_after_the_percept() -> Outcome {
    let mut agent = plain::<Kernel>(false, None);
    agent.environment_mut().reports = vec![Toggle(1)];
    agent.execute(Pass(1))?;
    agent.environment_mut().reports_after_next = vec![Toggle(0)];
    assert!(!agent.execute(Look(0))? && agent.state().knows(open(0))?);
    agent.environment_mut().reports = vec![Slam(0)];
    assert_eq!(agent.catch_up()?, [Slam(0)]);
    assert!(agent.state().knows_not(open(0))?);
    assert_eq!(agent.surprises(), 3);
    Ok(())
}

#[test]
fn a_report_that_does_not_fit_is_an_error_and_the_others_are_kept() -> Outcome {
    for is_after in [false, true] {
        let mut agent = plain::<Kernel>(false, None);
        let hall = agent.environment_mut();
        *if is_after {
            &mut hall.reports_after_next
        } else {
            &mut hall.reports
        } = vec![Slam(0), Toggle(1)];
        let error = agent.execute(Toggle(2)).unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("the exogenous action Slam(0) does not fit")
        );
        assert!(
            matches!(error, ExecuteError::Exogenous { was_performed, .. } if was_performed == is_after)
        );
        assert!(agent.state().knows(open(1))?);
        assert_eq!(agent.state().knows(open(2))?, is_after);
    }
    Ok(())
}

#[test]
fn a_report_can_reveal_an_accident_and_outlasts_a_repair() -> Outcome {
    let mut agent = porter();
    slip(&mut agent, Toggle(0), Slip::NextDoor);
    agent.environment_mut().reports = vec![Toggle(2), Slam(1)];
    agent.catch_up()?;
    assert_eq!(beliefs(&agent).len(), 1);
    agent.execute(Look(0))?;
    assert_eq!(beliefs(&agent), [(1, Slip::NextDoor)]);
    assert!(agent.state().knows(open(2))? && agent.state().knows_not(open(1))?);
    Ok(())
}

#[test]
fn a_plan_stops_at_a_repair_or_a_report() -> Outcome {
    let program = Program::sequence([Toggle(0), Look(0), Pass(0)].map(Program::act));
    let mut agent = porter();
    let plan = Planner::new(*agent.domain())
        .plan(agent.state(), &program)?
        .unwrap();
    assert_eq!(plan.follow(&mut agent)?, Followed::Goal);
    agent.environment_mut().next_slip = Some(Slip::Stuck);
    assert_eq!(plan.follow(&mut agent)?, Followed::Surprised(false));
    agent.environment_mut().reports_after_next = vec![Slam(0)];
    assert_eq!(plan.follow(&mut agent)?, Followed::Surprised(false));
    Ok(())
}
