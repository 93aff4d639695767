//! Playing.

use std::time::Duration;

use flux_plan::{Action, Budget, Environment, Error, Outcome, PlayError, Problem, Source, Turn};

use crate::{BUNDLED, bundled, draw, each, mistake, sections, transcript};

#[test]
fn every_bundled_problem_is_won_in_many_worlds() {
    for name in BUNDLED {
        let problem = bundled(name);
        for seed in 0..12 {
            assert_eq!(
                transcript(&problem, draw(&problem, seed)).1,
                Outcome::Goal,
                "{name} {seed}"
            );
        }
    }
}

#[test]
fn seeds_draw_every_world() {
    let problem = sections(
        "(:predicates (a) (b) (c))",
        "(:init (unknown (a)) (oneof (b) (c))) (:goal (a))",
    )
    .unwrap();
    let worlds: std::collections::BTreeSet<_> = (0..40)
        .map(|seed| draw(&problem, seed).to_string())
        .collect();
    assert_eq!(worlds.len(), 4);
}

#[test]
fn it_looks_before_a_step_that_cannot_be_taken_back() {
    let problem = bundled("vault");
    let (actions, _) = transcript(&problem, draw(&problem, 0));
    let first = |name| {
        actions
            .iter()
            .position(|action| action.starts_with(name))
            .unwrap()
    };
    assert!(first("(read-sign") < first("(slide"));
}

#[test]
fn it_halves_the_candidates_where_it_can() {
    let problem = sections(
        "(:predicates (is ?x) (below ?x ?y) (lower) (won))
         (:action ask :parameters (?x) :observe (lower)
           :effect (and (not (lower)) (forall (?y) (when (and (is ?y) (below ?y ?x)) (lower)))))
         (:action say :parameters (?x) :precondition (is ?x) :effect (won))",
        &format!(
            "(:objects {}) (:init {} (oneof {})) (:goal (won))",
            each(16, |n| format!("n{n}")),
            each(16, |high| each(high, |low| format!(
                "(below n{low} n{high})"
            ))),
            each(16, |n| format!("(is n{n})")),
        ),
    )
    .unwrap();
    for seed in 0..4 {
        assert!(transcript(&problem, draw(&problem, seed)).0.len() <= 7);
    }
}

fn reason(domain: &str, problem: &str) -> String {
    let problem = sections(domain, problem).unwrap();
    match transcript(&problem, draw(&problem, 0)).1 {
        Outcome::Stuck(reason) => reason,
        Outcome::Goal => panic!("there is no way to the goal"),
    }
}

#[test]
fn it_says_why_it_is_stuck_without_trying_a_billion_states() {
    let domain = "(:predicates (on ?x) (secret) (won))
        (:action set :parameters (?x) :effect (on ?x))
        (:action unset :parameters (?x) :effect (not (on ?x)))
        (:action win :precondition (secret) :effect (won))";
    let objects = each(30, |n| format!("n{n}"));
    let problem = |goal| format!("(:objects {objects}) (:init (unknown (secret))) (:goal {goal})");
    assert_eq!(
        reason(domain, &problem("(and (won) (on n1))")),
        "no safe actions make (won) hold; the nearest way relies on (secret), which may be false"
    );
    assert!(
        reason(domain, &problem("(secret)")).starts_with("nothing can tell whether (secret) holds")
    );
}

#[test]
fn it_tries_an_observation_that_helps_in_one_world_of_a_million() {
    let problem = sections(
        "(:predicates (dirty ?x) (spotless)) (:action scan :observe (spotless)
     :effect (when (forall (?x) (not (dirty ?x))) (spotless)))",
        &format!(
            "(:objects {}) (:init {}) (:hidden) (:goal (forall (?x) (not (dirty ?x))))",
            each(20, |n| format!("n{n}")),
            each(20, |n| format!("(unknown (dirty n{n}))"))
        ),
    )
    .unwrap();
    assert_eq!(
        transcript(&problem, problem.hidden_worlds().remove(0)).1,
        Outcome::Goal
    );
}

#[test]
fn running_out_of_time_is_not_being_stuck() {
    let problem = bundled("cellar");
    let budget = Budget::time(Duration::ZERO);
    while budget.check().is_ok() {
        std::thread::yield_now();
    }
    assert!(matches!(problem.game(&budget), Err(Error::TimeLimit(_))));
    assert!(matches!(problem.plan(&budget), Err(Error::TimeLimit(_))));
}

/// Answers with what it is given.
struct Scripted(Result<Vec<bool>, &'static str>);

impl Environment for Scripted {
    type Action = Action;
    type Percept = Vec<bool>;
    type Error = &'static str;

    fn perform(&mut self, _: &Action) -> Result<Vec<bool>, &'static str> {
        self.0.clone()
    }
}

fn coin() -> Problem {
    sections(
        "(:predicates (heads) (tails) (won)) (:action look :observe (heads) (tails))
         (:action call-heads :precondition (heads) :effect (won))
         (:action call-tails :precondition (tails) :effect (won))",
        "(:init (oneof (heads) (tails))) (:hidden (tails)) (:goal (won))",
    )
    .unwrap()
}

#[test]
fn a_game_goes_on_after_a_failed_action_or_a_wrong_percept() {
    let problem = coin();
    let mut game = problem.game(&Budget::unlimited()).unwrap();
    let error = game.turn(&mut Scripted(Err("jammed"))).unwrap_err();
    assert!(matches!(
        error,
        PlayError::Environment {
            error: "jammed",
            ..
        }
    ));
    for (percept, cause) in [
        (vec![true], "wrong length"),
        (vec![true, true], "is impossible"),
    ] {
        let error = game.turn(&mut Scripted(Ok(percept))).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(
        game.truths().unwrap(),
        [("(heads)", None), ("(tails)", None)]
    );
    assert!(matches!(
        game.turn(&mut Scripted(Ok(vec![false, true]))),
        Ok(Turn::Acted(..))
    ));
    assert_eq!(
        game.truths().unwrap(),
        [("(heads)", Some(false)), ("(tails)", Some(true))]
    );
    assert_eq!(game.play(Scripted(Ok(Vec::new()))).unwrap(), Outcome::Goal);
}

#[test]
fn hidden_worlds_are_read_and_checked() {
    assert_eq!(
        format!("{:?}", coin().hidden_worlds()),
        "[(:hidden (tails))]"
    );
    let problem = bundled("cellar");
    let read = |text| problem.read_worlds(&Source::new("h", text), &Budget::unlimited());
    let full = "[(:hidden (flooded wine) (damp pantry) (leaks hot))]";
    for text in [
        "(define (problem leak) (:hidden (flooded wine) (damp pantry) (leaks hot)))",
        "(:hidden (leaks hot) (at stairs) (flooded wine) (not (damp laundry)))",
    ] {
        assert_eq!(format!("{:?}", read(text).unwrap()), full);
    }
    for (text, column, cause) in [
        ("(:hidden (leaks hot) (leaks cold))", 22, "rule it out"),
        ("(:hidden (flooded stairs))", 10, "rule it out"),
        (
            "(:hidden (flooded wine))",
            1,
            "does not say whether (leaks hot)",
        ),
        ("(:hidden (leaks gas))", 17, "`gas` is not declared"),
        ("(define (problem leak))", 1, "no `(:hidden ..)`"),
    ] {
        let mistake = mistake(read(text));
        assert!(
            mistake.column() == column && mistake.cause().contains(cause),
            "{mistake}"
        );
    }
}

#[test]
fn the_public_problems_load_and_their_listed_worlds_are_won() {
    let Some(folder) = std::env::var_os("FLUX_PROBLEMS") else {
        return eprintln!("skipped: FLUX_PROBLEMS does not name a folder of problems");
    };
    let folders = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for folder in folders.filter(|path| path.is_dir()) {
        let problem = Problem::load(folder.join("d.pddl"), folder.join("p.pddl")).unwrap();
        let mut worlds = problem.hidden_worlds();
        if let Ok(source) = Source::read(folder.join("hidden.pddl")) {
            worlds.extend(problem.read_worlds(&source, &Budget::unlimited()).unwrap());
        }
        for world in worlds {
            assert_eq!(
                transcript(&problem, world).1,
                Outcome::Goal,
                "{}",
                folder.display()
            );
        }
    }
}
