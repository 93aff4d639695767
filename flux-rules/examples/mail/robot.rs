//! The robot's day: plan a round, follow it until something unforeseen happens, check the bags.

use std::error::Error;

use flux_rules::accident::Recovering;
use flux_rules::plan::{Plan, Planner, Program};
use flux_rules::{Agent, Any, Execute, Fluent, Rules, State};

use crate::model::{
    Action, BAGS, Bag, Mail, Parcel, Percept, at, in_bag, is_empty, morning, waiting,
};
use crate::office::Office;

pub type Robot<R> = Recovering<Mail, Office, R>;
pub type Round = Plan<Action, Percept>;
type Outcome<T> = Result<T, Box<dyn Error>>;

/// Works until the office has closed and the bags are seen to be empty. `watch` sees the robot with
/// each round that it has planned, and after each stretch of acting.
pub fn work<R: Rules<Context: Clone + Default>>(
    office: Office,
    mut watch: impl FnMut(&Robot<R>, Option<&Round>),
) -> Outcome<Robot<R>> {
    // The bags are checked after each round, which is far shorter than the history.
    let mut robot = Agent::new(Mail, office, morning()?).recovering();
    robot.catch_up()?;
    loop {
        watch(&robot, None);
        let parcels = next_parcels(robot.state())?;
        if !parcels.is_empty() {
            let round = plan_round(robot.state(), &parcels)?;
            watch(&robot, Some(&round));
            let _ = round.follow(&mut robot)?;
            watch(&robot, None);
            robot.execute(Action::CheckBags)?;
        } else if robot.environment().is_open() {
            robot.execute(Action::Wait)?;
        } else {
            return Ok(robot);
        }
    }
}

/// Those in the bags, and the oldest waiting ones that there is room for.
fn next_parcels<R: Rules>(state: &State<R>) -> Outcome<Vec<Parcel>> {
    let mut fluents = state.instances(in_bag(Any, Any, Any, Any))?;
    fluents.extend(state.instances(waiting(Any, Any, Any))?);
    fluents.iter().take(BAGS.len()).map(parcel_of).collect()
}

fn parcel_of(fluent: &Fluent) -> Outcome<Parcel> {
    let arg = |at: usize| -> Outcome<u8> {
        let value = fluent.args()[at].as_int().ok_or("a label is unknown")?;
        Ok(value.try_into()?)
    };
    Ok(Parcel {
        number: arg(0)?,
        from: arg(1)?,
        to: arg(2)?,
    })
}

/// The shortest way to deliver `parcels`: take any of them one step further, until none is left.
fn plan_round<R: Rules<Context: Clone>>(state: &State<R>, parcels: &[Parcel]) -> Outcome<Round> {
    let errand = Program::pick(|state| errands(state, parcels));
    let is_done = Program::test(|state| Ok(errands(state, parcels)?.is_empty()));
    let program = Program::sequence([Program::repeat(errand), is_done]);
    let round = Planner::new(Mail).plan(state, &program)?;
    Ok(round.ok_or("no round delivers the parcels")?)
}

/// The next step for each parcel that is not delivered, or the way to the room for it.
fn errands<'a, R: Rules>(
    state: &State<R>,
    parcels: &[Parcel],
) -> Result<Vec<Program<'a, Action, R>>, flux_rules::Error> {
    let Some([here]) = state.knows_val(at)? else {
        return Ok(Vec::new());
    };
    let mut errands = Vec::new();
    for &parcel in parcels {
        let Parcel { number, from, to } = parcel;
        let (room, action) = match state.knows_val(|bag| in_bag(number, from, to, bag))? {
            Some([bag]) => (to, Action::HandOver(parcel, bag)),
            None if state.knows(waiting(number, from, to))? => {
                (from, Action::Collect(parcel, first_empty(state)?))
            }
            None => continue,
        };
        let way = (room != here).then_some(Action::Go(here, room));
        errands.push(Program::sequence(
            way.into_iter().chain([action]).map(Program::act),
        ));
    }
    Ok(errands)
}

/// A round has no more parcels than there are bags, so if the others are full the last is empty.
fn first_empty<R: Rules>(state: &State<R>) -> Result<Bag, flux_rules::Error> {
    let [others @ .., last] = BAGS;
    for bag in others {
        if is_empty(state, bag)? {
            return Ok(bag);
        }
    }
    Ok(last)
}
