//! A crate that plays a planning problem, which `.ci/packages` builds outside the checkout.

use flux_plan::{Budget, Outcome, Problem, Source};

const DOMAIN: &str = "(define (domain lamp) (:predicates (lit) (done))
    (:action look :observe (lit))
    (:action switch :precondition (not (lit)) :effect (lit))
    (:action read :precondition (lit) :effect (done)))";
const PROBLEM: &str = "(define (problem night) (:domain lamp) (:init (unknown (lit))) (:goal (done)))";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (domain, problem) = (Source::new("domain", DOMAIN), Source::new("problem", PROBLEM));
    let budget = Budget::unlimited();
    let problem = Problem::parse(&domain, &problem, &budget)?;
    assert_eq!(problem.play(problem.draw_world(1, &budget)?)?, Outcome::Goal);
    #[cfg(feature = "serde")]
    serde_json::to_string(&flux_plan::flux_rules::State::new())?;
    Ok(())
}
