//! A user of `flux-plan`, and of planning in `flux-rules`.

use std::convert::Infallible;
use std::time::Duration;

use flux_plan::{Action, Budget, Environment, Error, Format, Outcome, Problem, Source, Turn};
use flux_rules::plan::{
    Bound, Builder, Followed, Next, PlanError, Planner, Planning, Program, Target,
};
use flux_rules::{Agent, Domain, State, fluents};

const DOMAIN: &str = "(define (domain keys) (:predicates (under ?mat) (inside))
    (:action lift :parameters (?mat) :observe (under ?mat))
    (:action unlock :parameters (?mat) :precondition (under ?mat) :effect (inside)))";
const PROBLEM: &str = "(define (problem porch) (:domain keys) (:objects red blue)
    (:init (oneof (under red) (under blue))) (:goal (inside)))";

fn parse(problem: &str) -> Result<Problem, Error> {
    let budget = Budget::time(Duration::from_secs(60));
    Problem::parse(
        &Source::new("d", DOMAIN),
        &Source::new("p", problem),
        &budget,
    )
}

struct Porch;

impl Environment for Porch {
    type Action = Action;
    type Percept = Vec<bool>;
    type Error = Infallible;

    fn perform(&mut self, action: &Action) -> Result<Vec<bool>, Infallible> {
        let is_blue = action.arguments().eq(["blue"]);
        assert!(action.name() == "lift" || is_blue);
        Ok(vec![is_blue; action.observed().len()])
    }
}

#[test]
fn a_problem_is_played() {
    let (problem, budget) = (parse(PROBLEM).unwrap(), Budget::unlimited());
    assert_eq!(problem.play(Porch).unwrap(), Outcome::Goal);

    let mut world = problem
        .read_worlds(&Source::new("h", "(:hidden (under red))"), &budget)
        .unwrap()
        .remove(0);
    let mut game = problem.game(&budget).unwrap();
    while let Turn::Acted(..) = game.turn(&mut world).unwrap() {}
    assert!(
        world.is_goal()
            && game
                .truths()
                .unwrap()
                .contains(&("(under blue)", Some(false)))
    );

    let Err(Error::Mistake(mistake)) = parse("(define (problem p) (:init)\n(:goal (out)))") else {
        panic!("`out` is not declared");
    };
    assert_eq!(
        (mistake.file(), mistake.line(), mistake.column()),
        ("p", 2, 9)
    );
}

#[test]
fn plans_are_saved_and_checked() {
    let (problem, budget) = (parse(PROBLEM).unwrap(), Budget::unlimited());
    let check = |text: &str| {
        problem
            .check(
                &problem.read_plan(&Source::new("plan", text)).unwrap(),
                &budget,
            )
            .unwrap()
    };
    let plan = problem.plan(&budget).unwrap().unwrap();
    assert!(check(&problem.write_plan(&plan, Format::Json)).is_none());
    let text = "format 1 (lift red) if (under red) goto 2 if (not (under red)) goto 3
                2: (unlock red) goto goal 3: (unlock blue)";
    assert!(check(text).is_none());
    let json = r#"{"format":1,"steps":[{"action":"(unlock red)","next":"goal"}]}"#;
    assert!(check(json).unwrap().world.hidden().eq(["(under blue)"]));
}

fluents! { done(task); }

struct Chores;

impl Domain for Chores {
    type Action = i64;
    type Percept = ();

    fn poss(&self, _: &State, _: &i64) -> Result<bool, flux_rules::Error> {
        Ok(true)
    }

    fn state_update(&self, state: &mut State, task: &i64) -> Result<(), flux_rules::Error> {
        state.update([done(*task)], [])
    }
}

impl Planning for Chores {
    fn percepts(&self, _: &i64) -> Vec<()> {
        vec![()]
    }

    fn cost(&self, task: &i64) -> u32 {
        if *task == 1 { 5 } else { 1 }
    }
}

impl Environment for Chores {
    type Action = i64;
    type Percept = ();
    type Error = Infallible;

    fn perform(&mut self, _: &i64) -> Result<(), Infallible> {
        Ok(())
    }
}

#[test]
fn a_domain_in_rust_is_planned_for() {
    let mut agent = Agent::new(Chores, Chores, State::new());
    let program = Program::sequence([
        Program::repeat(Program::pick(|_| Ok([1, 2].map(Program::act)))),
        Program::choice(
            [1, 2].map(|task| Program::test(move |state: &State| state.knows(done(task)))),
        ),
    ]);
    let planner = Planner::new(Chores)
        .states(100)
        .time(Duration::from_secs(60));
    let plan = planner.plan(agent.state(), &program).unwrap().unwrap();
    let mut builder = Builder::new();
    let start = builder.step(2, Next::Always(Target::Goal));
    assert_eq!(plan, builder.finish(start));
    assert_eq!(plan.follow(&mut agent), Ok(Followed::Goal));

    let third = |state: &State| state.knows(done(3));
    assert_eq!(planner.reach(agent.state(), [1, 2], third), Ok(None));
    assert_eq!(
        planner.depth(0).reach(agent.state(), [3], third),
        Err(PlanError::GaveUp(Bound::Depth))
    );
}
