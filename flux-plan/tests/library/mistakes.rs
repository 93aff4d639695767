//! Each mistake is shown where it is, with its cause.

use crate::{mistake, parse, sections, texts};

const DOMAIN: &str = "(:types room key)
(:predicates (at ?r - room) (has ?k - key))
(:action go :parameters (?a ?b - room)
  :precondition (at ?a)
  :effect (and (not (at ?a)) (at ?b)))
(:action look :parameters (?k - key) :observe (has ?k))";

const PROBLEM: &str = "(:objects hall den - room brass - key)
(:init (at hall) (unknown (has brass)))
(:goal (at den))";

/// Replaces `right` by `wrong`, in which `^` stands before the place that must be shown.
fn expect(cases: &[(&str, &str, &str)]) {
    for &(right, wrong, cause) in cases {
        let in_domain = DOMAIN.contains(right);
        let marked = if in_domain { DOMAIN } else { PROBLEM }.replacen(right, wrong, 1);
        let (before, after) = marked.split_once('^').unwrap();
        let text = [before, after].concat();
        let found = mistake(if in_domain {
            sections(&text, PROBLEM)
        } else {
            sections(DOMAIN, &text)
        });
        let place = (
            if in_domain { "d" } else { "p" },
            before.split('\n').count() + 1,
            before.rsplit('\n').next().unwrap().len() + 1,
        );
        assert_eq!(
            (found.file(), found.line(), found.column()),
            place,
            "{found}"
        );
        assert!(found.cause().contains(cause), "{found}");
    }
}

#[test]
fn brackets() {
    expect(&[
        (
            ":precondition (at ?a)",
            ":precondition ^(at ?a",
            "not closed before `:effect` on line 6",
        ),
        (
            "(:init (at hall) (unknown (has brass)))",
            "^(:init (at hall) (unknown (has brass))",
            "not closed before `:goal`",
        ),
        (
            ":precondition (at ?a)",
            ":precondition (at ?a)^)",
            "a `)` too many",
        ),
        ("(:goal (at den))", "(:goal (at den)))^) ;", "closes no `(`"),
        (
            "(and (not (at ?a)) (at ?b))",
            "(not (at ?a)) ^(at ?b)",
            "is an `(and` missing",
        ),
        (
            "(at hall) (unknown (has brass))",
            "(at hall ^(unknown (has brass)))",
            "is a `)` missing",
        ),
    ]);
}

#[test]
fn names_arities_and_types() {
    expect(&[
        (
            "(at den)",
            "(^in den)",
            "the predicate `in` is not declared",
        ),
        (
            "(at den)",
            "(at ^attic)",
            "the object `attic` is not declared",
        ),
        ("(at ?b)", "(at ^?c)", "the variable `?c` is not declared"),
        (
            "brass - key",
            "brass - ^tool",
            "the type `tool` is not declared",
        ),
        (
            "(at den)",
            "^(at den hall)",
            "`at` takes 1 argument, but has 2",
        ),
        (
            "(at den)",
            "^(not (at den) (at hall))",
            "`not` takes 1 argument",
        ),
        (
            "(at den)",
            "(at ^brass)",
            "`brass` has the type `key`, but `at` takes the type `room`",
        ),
        (
            ":observe (has ?k)",
            ":observe (at ^?k)",
            "`?k` has the type `key`",
        ),
        ("(?a ?b - room)", "(?a ^?a - room)", "declared twice"),
        (":action look", ":action ^go", "declared twice"),
        (
            "room key)",
            "room - key key - ^room)",
            "a subtype of itself",
        ),
        (
            ":precondition",
            "^:precondtion",
            "expected one of `:parameters`",
        ),
        (
            "(:goal (at den))",
            "(:goal (at den)) ^(:goal (at hall))",
            "given twice",
        ),
    ]);
}

#[test]
fn an_initial_state_without_a_world() {
    expect(&[
        ("(at hall)", "(at hall) ^(not (at hall))", "no world"),
        (
            "(at hall)",
            "(at hall) (at den) ^(oneof (at hall) (at den))",
            "no world",
        ),
        ("(at hall)", "^(oneof)", "no world"),
        (
            "(at hall)",
            "(oneof (at hall) (at den)) (or (at hall)) ^(or (at den)) (or (has brass))",
            "no world",
        ),
    ]);
}

#[test]
fn missing_features_are_refused_by_name() {
    expect(&[
        (
            "(:types",
            "(:requirements :typing ^:numeric-fluents) (:types",
            "numbers",
        ),
        (
            "(:types",
            "(:requirements ^:telepathy) (:types",
            "`:telepathy` is not supported",
        ),
        ("(:types", "^(:functions (fuel)) (:types", "numbers"),
        ("(:action look", "^(:durative-action look", "durations"),
        (
            "(:action look",
            "^(:derived (at ?r) (and)) (:action look",
            "derived predicates",
        ),
        ("(at ?b)", "(^increase (cost) 1)", "numbers"),
        (
            "(at ?b)",
            "^(oneof (at ?b) (at ?a))",
            "nondeterministic effects",
        ),
        ("(at ?b)", "(^probabilistic 0.5 (at ?b))", "probabilities"),
        (
            ":precondition (at ?a)",
            ":precondition (= ^(fuel) 1)",
            "numbers",
        ),
        ("(at hall)", "^(= (fuel) 3)", "numbers"),
        ("(at hall)", "^(at 10 (at hall))", "timed initial literals"),
        (
            "(:goal",
            "^(:metric minimize (total-cost)) (:goal",
            "metrics",
        ),
    ]);
}

#[test]
fn swapped_and_empty_files() {
    let [domain, problem] = texts("vault");
    assert_eq!(
        mistake(parse(&problem, &domain)).excerpt(),
        "\
error: this is a problem, where the domain is expected: are the files swapped? The domain comes first
 --> d:1:9
  |
1 | (define (problem three-chutes)
  |         ^^^^^^^^^^^^^^^^^^^^^^"
    );
    assert_eq!(
        mistake(parse(&domain, "; nothing")).to_string(),
        "p:1:1: the file is empty: it defines no problem"
    );
}
