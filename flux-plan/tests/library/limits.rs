//! What is too large is refused, and what is merely long needs no deep stack.

use flux_plan::{Budget, Format, Source};

use crate::{each, mistake, sections};

#[test]
fn deep_nesting_is_refused() {
    let goal = |depth: usize| {
        format!(
            "(:init) (:goal {}(p){})",
            "(not ".repeat(depth),
            ")".repeat(depth)
        )
    };
    assert!(sections("(:predicates (p))", &goal(97)).is_ok());
    let refusal = mistake(sections("(:predicates (p))", &goal(1_000_000)));
    assert_eq!(
        refusal.cause(),
        "brackets are nested deeper than the limit of 100"
    );
}

#[test]
fn an_action_with_too_many_instances_is_named() {
    let refusal = mistake(sections(
        "(:predicates (p ?a))\n(:action huge :parameters (?a ?b ?c ?d ?e ?f) :effect (p ?a))",
        &format!(
            "(:objects {}) (:init) (:goal (p n0))",
            each(100, |n| format!("n{n}"))
        ),
    ));
    assert_eq!((refusal.line(), refusal.column()), (3, 10));
    assert!(
        refusal.cause().contains("limit of 250000 actions"),
        "{refusal}"
    );
}

#[test]
fn a_large_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(17 << 20).unwrap();
    let error = Source::read(file.path()).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("larger than the limit of 16 MiB")
    );
}

#[test]
fn a_long_plan_is_read_checked_and_written() {
    let problem = sections(
        "(:predicates (p)) (:action a :effect (p))",
        "(:init) (:goal (p))",
    )
    .unwrap();
    let plan = problem
        .read_plan(&Source::new("plan", &"(a)".repeat(5_000)))
        .unwrap();
    assert_eq!(plan.depth(), 5_000);
    assert!(
        problem
            .check(&plan, &Budget::unlimited())
            .unwrap()
            .is_none()
    );
    assert_eq!(
        problem.write_plan(&plan, Format::Text).lines().count(),
        5_002
    );
}
