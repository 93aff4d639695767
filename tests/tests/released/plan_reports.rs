//! What `flux-plan` tells of a problem, a plan and a failure.

use std::time::Duration;

use flux_plan::{Action, Budget, Environment, Error, Format, Outcome, PlayError, Problem, Source};
use flux_rules::plan::Target;

fn coin() -> Problem {
    let domain = "(define (domain coin) (:predicates (heads) (won))
        (:action look :observe (heads))
        (:action call-heads :precondition (heads) :effect (won))
        (:action call-tails :precondition (not (heads)) :effect (won)))";
    let problem = "(define (problem toss) (:domain coin)
        (:init (unknown (heads))) (:goal (won)) (:hidden (heads)))";
    let [domain, problem] = [domain, problem].map(|text| Source::new("coin", text));
    Problem::parse(&domain, &problem, &Budget::unlimited()).unwrap()
}

#[test]
fn a_plan_is_walked_and_printed() {
    let (problem, budget) = (coin(), Budget::unlimited());
    assert_eq!((problem.name(), problem.actions().len()), ("toss", 3));
    let plan = problem.plan(&budget).unwrap().unwrap();
    assert_eq!((plan.start(), plan.depth()), (Target::Step(0), 2));

    let look = &plan.steps()[0];
    assert_eq!(look.action.describe(&[false]), "(not (heads))");
    let Some(Target::Step(next)) = look.next.after(&vec![false]) else {
        panic!("a call follows");
    };
    assert_eq!(plan.steps()[next].action.to_string(), "(call-tails)");
    assert!(
        problem
            .write_plan(&plan, Format::Text)
            .starts_with("format 1")
    );
    assert!(
        problem
            .write_plan(&plan, Format::Dot)
            .starts_with("digraph")
    );

    let mut game = problem.game(&budget).unwrap();
    let drawn = problem.draw_world(3, &budget).unwrap();
    assert_eq!(game.play(drawn).unwrap(), Outcome::Goal);
    assert_eq!(problem.hidden_worlds()[0].to_string(), "(:hidden (heads))");
}

#[test]
fn a_failure_has_its_world_and_history() {
    let problem = coin();
    let plan = problem
        .read_plan(&Source::new("plan", "(look) (call-heads)"))
        .unwrap();
    let mut failure = problem.check(&plan, &Budget::unlimited()).unwrap().unwrap();
    let (look, percept) = &failure.performed[0];
    assert_eq!((look.name(), &percept[..]), ("look", &[false][..]));
    assert!(failure.to_string().contains(&failure.cause));
    assert!(failure.world.perform(&plan.steps()[1].action).is_err());
}

struct Replies(Result<Vec<bool>, &'static str>);

impl Environment for Replies {
    type Action = Action;
    type Percept = Vec<bool>;
    type Error = &'static str;

    fn perform(&mut self, _: &Action) -> Result<Vec<bool>, &'static str> {
        self.0.clone()
    }
}

#[test]
fn errors_can_be_told_apart() {
    let problem = coin();
    assert!(matches!(
        problem.play(Replies(Err("jammed"))),
        Err(PlayError::Environment {
            error: "jammed",
            ..
        })
    ));
    assert!(matches!(
        problem.play(Replies(Ok(vec![]))),
        Err(PlayError::Agent(Error::Percept { .. }))
    ));
    assert!(matches!(
        Problem::load("missing", "missing"),
        Err(Error::Read { .. })
    ));

    let Err(Error::Mistake(mistake)) = problem.read_plan(&Source::new("plan", "(jump)")) else {
        panic!("there is no such action");
    };
    assert!(mistake.excerpt().contains(mistake.cause()));

    let spent = Budget::time(Duration::ZERO);
    while spent.check().is_ok() {
        std::thread::yield_now();
    }
    assert!(matches!(problem.plan(&spent), Err(Error::TimeLimit(_))));
}
