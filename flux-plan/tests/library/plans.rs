//! Whole plans: finding, saving and checking them.

use flux_plan::{Budget, Error, Format, Plan, Problem, Source};

use crate::random::Random;
use crate::reading::damaged;
use crate::{BUNDLED, bundled, cases, each, mistake, sections};

/// Files of format 1, which must keep opening.
const TEXT: &str = include_str!("../saved/ward-1.txt");
const JSON: &str = include_str!("../saved/ward-1.json");

fn read(problem: &Problem, text: &str) -> Result<Plan, Error> {
    problem.read_plan(&Source::new("plan", text))
}

fn plan(problem: &Problem) -> Plan {
    problem.plan(&Budget::unlimited()).unwrap().unwrap()
}

#[test]
fn a_plan_comes_back_from_its_files() {
    for problem in BUNDLED.map(bundled) {
        let plan = plan(&problem);
        for format in [Format::Text, Format::Json] {
            assert_eq!(
                read(&problem, &problem.write_plan(&plan, format)).unwrap(),
                plan
            );
        }
    }
}

#[test]
fn files_of_format_1_open_and_pass() {
    let problem = bundled("ward");
    let plan = read(&problem, JSON).unwrap();
    assert!(
        problem
            .check(&plan, &Budget::unlimited())
            .unwrap()
            .is_none()
    );
    assert_eq!(read(&problem, TEXT).unwrap(), plan);
    assert_eq!(problem.write_plan(&plan, Format::Text), TEXT);
    assert_eq!(problem.write_plan(&plan, Format::Json), JSON);
}

#[test]
fn equal_parts_are_shared_so_that_a_billion_worlds_take_a_short_plan() {
    let problem = sections(
        "(:predicates (at ?x) (next ?x ?y) (left ?x))
         (:action look :parameters (?x) :precondition (at ?x) :observe (left ?x))
         (:action go-left :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y) (left ?x))
           :effect (and (not (at ?x)) (at ?y)))
         (:action go-right :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y) (not (left ?x)))
           :effect (and (not (at ?x)) (at ?y)))",
        &format!(
            "(:objects {}) (:init (at n0) {}) (:goal (at n30))",
            each(31, |n| format!("n{n}")),
            each(30, |n| format!("(next n{n} n{}) (unknown (left n{n}))", n + 1)),
        ),
    )
    .unwrap();
    let plan = plan(&problem);
    assert!(plan.steps().len() < 130, "{}", plan.steps().len());
    assert_eq!(plan.depth(), 60);
}

#[test]
fn a_wrong_plan_is_shown_failing() {
    let problem = bundled("ward");
    let failure = |text: &str| {
        let plan = read(&problem, text).unwrap();
        problem
            .check(&plan, &Budget::unlimited())
            .unwrap()
            .unwrap()
            .to_string()
    };
    assert_eq!(
        failure(&TEXT.replace("(give green)", "(give red)")),
        "\
The plan fails in the world (:hidden (has coil))
  (incubate)
  (inspect rod) observes (not (grown rod))
  (inspect coil) observes (grown coil)
  (give red)
Then the plan ends short of the goal: (alive) is false."
    );
    assert!(
        failure(&TEXT.replace("if (grown rod) goto 3", "")).ends_with("no branch for (grown rod).")
    );
    assert!(
        failure("(incubate) (incubate)")
            .ends_with("the precondition of (incubate) fails: (sample) is false.")
    );
    assert!(failure("(inspect comma)").ends_with("fails: it can never hold."));
}

#[test]
fn mistakes_in_a_plan_are_placed() {
    let problem = bundled("ward");
    for (file, right, wrong, line, cause) in [
        (TEXT, "format 1", "format 2", 1, "has format 2"),
        (JSON, "\"format\":1", "\"format\":2", 1, "has format 2"),
        (JSON, "\"format\":1,", "", 8, "missing field `format`"),
        (TEXT, "give red", "sell red", 6, "`sell` is not declared"),
        (JSON, "give red", "give rod", 4, "has the type `germ`"),
        (TEXT, "goto 5", "goto 2", 8, "leads back"),
        (JSON, "\"next\":5", "\"next\":9", 5, "does not have"),
        (JSON, "\"next\":5", "\"next\":0", 5, "from 1"),
        (TEXT, "goto 5", "goto 9", 9, "no step has the label `9`"),
        (
            TEXT,
            "if (grown coil)",
            "if (alive)",
            9,
            "gives a value to (grown coil)",
        ),
        (JSON, "[true]", "[false]", 3, "two branches"),
        (JSON, "[true]", "[true,true]", 3, "a value for each"),
    ] {
        let found = mistake(read(&problem, &file.replacen(right, wrong, 1)));
        assert!(
            found.line() == line && found.cause().contains(cause),
            "{found}"
        );
    }
}

#[test]
fn damaged_plans_are_checked_or_refused() {
    let problem = bundled("ward");
    for seed in 0..cases(1000) {
        let mut random = Random::new(seed);
        let text = damaged([TEXT, JSON][random.below(2)], &mut random);
        match read(&problem, &text) {
            Ok(plan) => drop(problem.check(&plan, &Budget::unlimited()).unwrap()),
            refused => assert!(
                mistake(refused).excerpt().starts_with("error: "),
                "seed {seed}"
            ),
        }
    }
}

#[test]
fn names_stay_text_in_every_format() {
    let problem = sections(
        r#"(:predicates (p)) (:action "<b>\N&lt :effect (p))"#,
        "(:init) (:goal (p))",
    )
    .unwrap();
    let plan = plan(&problem);
    assert!(
        problem
            .write_plan(&plan, Format::Dot)
            .contains(r#"1 [label="(\"<b>\\n&amp;lt)"];"#)
    );
    assert_eq!(
        read(&problem, &problem.write_plan(&plan, Format::Json)).unwrap(),
        plan
    );
}
