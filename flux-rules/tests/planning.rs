//! Planning for domains written in Rust.

use std::convert::Infallible;
use std::time::Duration;

use flux_rules::exact::{Change, Exact, ExactState};
use flux_rules::plan::{
    Bound, Followed, Next, Plan, PlanError, Planner, Planning, Program, Target,
};
use flux_rules::{Agent, Domain, Effects, Environment, Error, Rules, State, fluents};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

fluents! { at(place); blocked(place); sick(germ); rash(); }

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Trip {
    /// From, to and cost.
    Drive(i64, i64, u32),
    Ask(i64),
}

use Trip::{Ask, Drive};

struct Roads;

impl<R: Rules> Domain<R> for Roads {
    type Action = Trip;
    type Percept = bool;

    fn poss(&self, state: &State<R>, action: &Trip) -> Result<bool, Error> {
        match *action {
            Drive(from, to, _) => Ok(state.knows(at(from))? && state.knows_not(blocked(to))?),
            Ask(_) => Ok(true),
        }
    }

    fn state_update(&self, state: &mut State<R>, action: &Trip) -> Result<(), Error> {
        match *action {
            Drive(from, to, _) => state.update([at(to)], [at(from)]),
            Ask(_) => Ok(()),
        }
    }

    fn sense(&self, state: &mut State<R>, action: &Trip, is_blocked: &bool) -> Result<(), Error> {
        match *action {
            Drive(..) => Ok(()),
            Ask(place) => state.observe([blocked(place)], *is_blocked),
        }
    }
}

impl<R: Rules> Planning<R> for Roads {
    fn percepts(&self, action: &Trip) -> Vec<bool> {
        if matches!(action, Ask(_)) {
            vec![true, false]
        } else {
            vec![false]
        }
    }

    fn cost(&self, action: &Trip) -> u32 {
        match *action {
            Drive(_, _, cost) => cost,
            Ask(_) => 1,
        }
    }
}

const PLACES: i64 = 6;

/// At place 0, knowing that only the places in `doubtful` may be blocked.
fn start<R: Rules<Context: Default>>(doubtful: &[i64]) -> State<R> {
    let mut state = State::default();
    state.holds(at(0)).unwrap();
    for place in 0..PLACES {
        state.observe([at(place)], place == 0).unwrap();
        if !doubtful.contains(&place) {
            state.not_holds(blocked(place)).unwrap();
        }
    }
    state
}

fn to_the_end<R: Rules<Context: Clone>>(
    planner: &Planner<Roads>,
    state: &State<R>,
    trips: &[Trip],
) -> Result<Option<Plan<Trip, bool>>, PlanError> {
    planner.reach(state, trips.iter().copied(), |state| {
        state.knows(at(PLACES - 1))
    })
}

fn worst_cost(plan: &Plan<Trip, bool>, at: Target) -> u32 {
    let Target::Step(position) = at else { return 0 };
    let step = &plan.steps()[position];
    let rest = step
        .next
        .branches()
        .map(|(_, target)| worst_cost(plan, target));
    Planning::<Exact>::cost(&Roads, &step.action) + rest.max().unwrap()
}

/// By trying everything. `doubtful` places have not been asked about, and `closed` ones are blocked.
fn least_cost(
    trips: &[Trip],
    here: i64,
    doubtful: &[i64],
    closed: &[i64],
    passed: &[i64],
) -> Option<u32> {
    let cost = |trip: &Trip| match *trip {
        Drive(from, to, cost)
            if from == here && ![doubtful, closed, passed].concat().contains(&to) =>
        {
            Some(cost + least_cost(trips, to, doubtful, closed, &[passed, &[here]].concat())?)
        }
        Ask(place) if doubtful.contains(&place) => {
            let rest: Vec<_> = doubtful
                .iter()
                .copied()
                .filter(|&other| other != place)
                .collect();
            let after = |closed: &[i64]| least_cost(trips, here, &rest, closed, &[]);
            // Of the doubtful places, not all are blocked.
            let may_be_closed = !rest.is_empty() || closed.is_empty();
            let if_closed = if may_be_closed {
                after(&[closed, &[place]].concat())?
            } else {
                0
            };
            Some(1 + if_closed.max(after(closed)?))
        }
        _ => None,
    };
    let unblocked_by_now = doubtful.len() == 1 && closed.len() == 1;
    match here {
        _ if here == PLACES - 1 => Some(0),
        _ if unblocked_by_now => least_cost(trips, here, &[], closed, passed),
        _ => trips.iter().filter_map(cost).min(),
    }
}

#[test]
fn the_plan_is_the_cheapest_and_there_is_none_only_if_there_is_none() {
    let (mut forks, mut impossible) = (0, 0);
    for seed in 0..120 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut trips = vec![Ask(2), Ask(3)];
        for (from, to) in (0..PLACES).flat_map(|from| (0..PLACES).map(move |to| (from, to))) {
            if from != to && (to - from).abs() <= 3 && random.next_u32() % 2 == 0 {
                let is_doubtful = [from, to].iter().any(|place| [2, 3].contains(place));
                trips.push(Drive(
                    from,
                    to,
                    random.next_u32() % if is_doubtful { 3 } else { 12 },
                ));
            }
        }
        let mut state = start::<Exact>(&[2, 3]);
        state.at_most(1, [blocked(2), blocked(3)]).unwrap();
        let plan = to_the_end(&Planner::new(Roads), &state, &trips).unwrap();
        let cost = plan.as_ref().map(|plan| worst_cost(plan, plan.start()));
        assert_eq!(
            cost,
            least_cost(&trips, 0, &[2, 3], &[], &[]),
            "seed {seed}"
        );
        forks += plan
            .iter()
            .flat_map(Plan::steps)
            .filter(|step| matches!(step.next, Next::ByPercept(_)))
            .count();
        impossible += usize::from(plan.is_none());
    }
    assert!(forks > 5 && impossible > 5, "{forks} {impossible}");
}

#[test]
fn giving_up_is_not_having_no_plan() {
    let state: State = start(&[]);
    let line: Vec<_> = (0..5).map(|from| Drive(from, from + 1, 1)).collect();
    let planner = || Planner::new(Roads);
    assert_eq!(
        to_the_end(&planner(), &state, &[Drive(0, 1, 0), Drive(1, 0, 0)]),
        Ok(None)
    );
    assert_eq!(
        to_the_end(&planner().depth(5), &state, &line)
            .unwrap()
            .unwrap()
            .depth(),
        5
    );
    for (planner, bound) in [
        (planner().depth(4), Bound::Depth),
        (planner().states(3), Bound::States),
        (planner().time(Duration::ZERO), Bound::Time),
    ] {
        assert_eq!(
            to_the_end(&planner, &state, &line),
            Err(PlanError::GaveUp(bound))
        );
    }
}

#[test]
fn a_dearer_way_is_taken_if_only_it_fits_the_depth() {
    let trips = [
        Drive(0, 1, 0),
        Drive(1, 2, 0),
        Drive(0, 2, 9),
        Drive(2, 3, 1),
        Drive(3, 5, 1),
    ];
    let state: State = start(&[]);
    for (depth, cost) in [(3, 11), (4, 2)] {
        let plan = to_the_end(&Planner::new(Roads).depth(depth), &state, &trips);
        let plan = plan.unwrap().unwrap();
        assert_eq!(
            (plan.depth(), worst_cost(&plan, plan.start())),
            (depth, cost)
        );
    }
}

#[test]
fn a_program_narrows_the_search_and_reads_what_is_sensed() {
    let onwards = Program::pick(|state: &State| {
        let [here] = state.knows_val(at)?.unwrap();
        Ok([1, 2].map(|step| Program::act(Drive(here, here + step, 1))))
    });
    let program = Program::sequence([
        Program::act(Ask(2)),
        Program::repeat(onwards),
        Program::test(|state| state.knows(at(4))),
        Program::choice([Program::act(Drive(4, 0, 5)), Program::act(Drive(4, 5, 2))]),
    ]);
    let plan = Planner::new(Roads)
        .plan(&start(&[2]), &program)
        .unwrap()
        .unwrap();
    assert_eq!(
        plan.to_string(),
        "\
1: Ask(2)
     if true goto 2
     if false goto 5
2: Drive(0, 1, 1)
3: Drive(1, 3, 1)
4: Drive(3, 4, 1)
     goto 7
5: Drive(0, 2, 1)
6: Drive(2, 4, 1)
7: Drive(4, 5, 2)
     goto goal
"
    );
}

#[test]
fn a_program_that_never_acts_ends() {
    fn forever() -> Program<'static, Trip> {
        Program::sequence([Program::pick(|_| Ok([forever()])), Program::act(Ask(1))])
    }
    let idle: Program<Trip> = Program::repeat(Program::repeat(Program::sequence([])));
    let planner = Planner::new(Roads).time(Duration::MAX);
    assert_eq!(
        planner.plan(&start(&[]), &Program::sequence([idle, Program::choice([])])),
        Ok::<Option<Plan<_, _>>, _>(None)
    );
    assert_eq!(
        planner.plan(&start(&[]), &forever()),
        Err(PlanError::GaveUp(Bound::States))
    );
}

/// Says whether a place is this one.
struct Blocked(i64);

impl Environment for Blocked {
    type Action = Trip;
    type Percept = bool;
    type Error = Infallible;

    fn perform(&mut self, action: &Trip) -> Result<bool, Infallible> {
        Ok(*action == Ask(self.0))
    }
}

#[test]
fn an_agent_plans_acts_and_plans_again() {
    let trips = [
        Ask(1),
        Drive(0, 1, 1),
        Drive(1, 5, 1),
        Drive(0, 5, 9),
        Drive(5, 0, 1),
    ];
    for closed in [1, 4] {
        let state: State = start(&[1]);
        let mut agent = Agent::new(Roads, Blocked(closed), state);
        let planner = Planner::new(Roads);
        let ask = planner
            .plan(agent.state(), &Program::act(Ask(1)))
            .unwrap()
            .unwrap();
        assert_eq!(ask.follow(&mut agent), Ok(Followed::Goal));
        let drive = to_the_end(&planner, agent.state(), &trips)
            .unwrap()
            .unwrap();
        assert_eq!(drive.depth(), if closed == 1 { 1 } else { 2 });
        assert_eq!(drive.follow(&mut agent), Ok(Followed::Goal));
        assert!(agent.state().knows(at(5)).unwrap());
    }
}

/// A test gives a rash if the flu is the cause, and only the right drug may be given.
struct Clinic;

impl Domain<Exact> for Clinic {
    type Action = &'static str;
    type Percept = bool;

    fn poss(&self, state: &State<Exact>, action: &&str) -> Result<bool, Error> {
        action
            .strip_prefix("cure ")
            .map_or(Ok(true), |germ| state.knows(sick(germ)))
    }

    fn state_update(&self, state: &mut State<Exact>, action: &&str) -> Result<(), Error> {
        match action.strip_prefix("cure ") {
            Some(germ) => state.update([], [sick(germ)]),
            None => state.apply(&Change::new().when(sick("flu"), Effects::new().plus(rash()))),
        }
    }

    fn sense(&self, state: &mut State<Exact>, _: &&str, seen: &bool) -> Result<(), Error> {
        state.observe([rash()], *seen)
    }
}

impl Planning<Exact> for Clinic {
    fn percepts(&self, _: &&str) -> Vec<bool> {
        vec![true, false]
    }
}

#[test]
fn on_exact_a_plan_may_rest_on_the_cause_of_an_effect() {
    let mut state = State::<Exact>::default();
    state.not_holds(rash()).unwrap();
    state.exactly(1, [sick("flu"), sick("cold")]).unwrap();
    let healthy = |state: &State<Exact>| state.entails(!sick("flu") & !sick("cold"));
    let plan = Planner::new(Clinic)
        .reach(&state, ["cure flu", "cure cold", "test"], healthy)
        .unwrap()
        .unwrap();
    let actions: Vec<_> = plan.steps().iter().map(|step| step.action).collect();
    assert_eq!(actions, ["test", "cure flu", "cure cold"]);
}
