//! What the reader accepts, and what it means.

use flux_plan::{Budget, Outcome, Problem};

use crate::random::Random;
use crate::{BUNDLED, bundled, cases, draw, parse, sections, texts, transcript};

fn actions(problem: &Problem) -> Vec<String> {
    let mut actions: Vec<_> = problem.actions().map(ToString::to_string).collect();
    actions.sort();
    actions
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let saved = |text: &str| -> [Vec<u8>; 8] {
        [
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            format!("\u{feff}{text}\x1a").into(),
            text.replace(' ', "\t").to_uppercase().into(),
            text.replace('\n', " ; (a comment\n")
                .replace("  ", "\u{a0}")
                .into(),
            [b"; caf\xe9\n", text.as_bytes()].concat(),
            utf_16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            utf_16(text, u16::to_be_bytes),
        ]
    };
    let clean = bundled("cellar");
    let expected = transcript(&clean, draw(&clean, 1));
    let folder = tempfile::tempdir().unwrap();
    let paths = ["d", "p"].map(|name| folder.path().join(name));
    let [domains, problems] = texts("cellar").map(|text| saved(&text));
    for (domain, problem) in domains.iter().zip(&problems) {
        std::fs::write(&paths[0], domain).unwrap();
        std::fs::write(&paths[1], problem).unwrap();
        let problem = Problem::load(&paths[0], &paths[1]).unwrap();
        assert_eq!(transcript(&problem, draw(&problem, 1)), expected);
    }
}

#[test]
fn types_and_equality_choose_the_ground_actions() {
    let problem = sections(
        "(:types car van - vehicle vehicle boat) (:constants ferry - boat) (:predicates (moved ?x))
         (:action drive :parameters (?v - vehicle) :effect (moved ?v))
         (:action load :parameters (?a - (either car boat) ?b -boat)
           :precondition (not (= ?a ?b)) :effect (moved?a))",
        "(:objects mini - car transit - van rock) (:init) (:goal ())",
    );
    assert_eq!(
        actions(&problem.unwrap()),
        ["(drive mini)", "(drive transit)", "(load mini ferry)"]
    );
}

#[test]
fn only_reachable_actions_are_grounded() {
    let problem = sections(
        "(:predicates (at ?x) (road ?x ?y) (toll) (coin))
         (:action go :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y))
           :effect (and (at ?y) (when (coin) (toll))))
         (:action pay :precondition (toll) :effect (coin))",
        "(:objects a b c d) (:init (at a) (road a b) (unknown (road b c)) (road d a)) (:goal (at c))",
    );
    assert_eq!(actions(&problem.unwrap()), ["(go a b)", "(go b c)"]);
}

/// Whether the goal is known after `effect`.
fn follows(init: &str, effect: &str, goal: &str) -> bool {
    let problem = sections(
        &format!("(:constants a b) (:predicates (p ?x) (q ?x) (done)) (:action act :precondition (not (done)) :effect (and (done) {effect}))"),
        &format!("(:init {init}) (:goal (and (done) {goal}))"),
    )
    .unwrap();
    transcript(&problem, draw(&problem, 0)).1 == Outcome::Goal
}

#[test]
fn formulas_mean_what_they_say() {
    let swap = "(when (p a) (and (not (p a)) (p b))) (when (p b) (and (not (p b)) (p a)))";
    for (init, effect, goal, known) in [
        ("", "", "(not (p a))", true),
        ("(unknown (p a))", "", "(not (p a))", false),
        ("(p a) (unknown (p a))", "", "(p a)", true),
        ("(or (p a) (p b))", "", "(exists (?x) (p ?x))", true),
        ("(or (p a) (p b))", "", "(not (forall (?x) (p ?x)))", false),
        (
            "(oneof (p a) (p b))",
            "",
            "(not (forall (?x) (p ?x)))",
            true,
        ),
        ("(oneof (p a) (p a))", "", "(p a)", true),
        ("(p a) (oneof (p a) (p b))", "", "(not (p b))", true),
        (
            "(oneof (and (p a) (q a)) (p b))",
            "",
            "(imply (not (p b)) (q a))",
            true,
        ),
        (
            "(oneof (and (p a) (q a)) (p b))",
            "",
            "(imply (q a) (p a))",
            false,
        ),
        ("(p a)", swap, "(and (p b) (not (p a)))", true),
        ("", "(p a) (not (p a))", "(p a)", true),
        (
            "(unknown (q a))",
            "(not (p a)) (when (q a) (p a))",
            "(imply (q a) (p a))",
            true,
        ),
        (
            "(p a)",
            "(forall (?x) (when (p ?x) (when (= ?x a) (q ?x))))",
            "(and (q a) (not (q b)))",
            true,
        ),
    ] {
        assert_eq!(
            follows(init, effect, goal),
            known,
            "{init} / {effect} / {goal}"
        );
    }
}

#[test]
fn one_file_may_hold_both_and_a_domain_may_use_the_problems_objects() {
    let both =
        "(define (problem p) (:domain other) (:objects home - place) (:init) (:goal (at home)))
                (define (domain d) (:action go :effect (at home)) (:predicates (at ?x - place)))";
    assert_eq!(actions(&parse(both, both).unwrap()), ["(go)"]);
}

/// Cuts, repeats, swaps or inserts a few words.
pub fn damaged(text: &str, random: &mut Random) -> String {
    const STRAYS: [&str; 16] = [
        "(", ")", "()", "-", "?", "?x", "not", "either", ":effect", "é", "\0", ";", "=", "\"", "{",
        "0",
    ];
    let mut words: Vec<_> = text.split_inclusive([' ', '(', ')', '\n', ',']).collect();
    for _ in 0..=random.below(3) {
        let (here, there) = (random.below(words.len()), random.below(words.len()));
        match random.below(5) {
            0 => words[here] = "",
            1 => words[here] = words[there],
            2 => words.swap(here, there),
            3 => words.insert(here, STRAYS[random.below(STRAYS.len())]),
            _ => words[here] = words[here].trim_end_matches(|c| c != ' '),
        }
    }
    words.concat()
}

#[test]
fn damaged_files_load_or_show_a_place() {
    let originals = BUNDLED.map(texts);
    let mut loaded = 0;
    for seed in 0..cases(2000) {
        let mut random = Random::new(seed);
        let mut files = originals[random.below(originals.len())].clone();
        let victim = &mut files[random.below(2)];
        *victim = damaged(victim, &mut random);
        match parse(&files[0], &files[1]) {
            Ok(problem) => {
                loaded += 1;
                if seed % 16 == 0 {
                    let mut game = problem.game(&Budget::unlimited()).unwrap();
                    game.turn(&mut draw(&problem, seed)).unwrap();
                }
            }
            Err(error) => {
                let mistake = crate::mistake::<()>(Err(error));
                let text = &files[usize::from(mistake.file() == "p")];
                let line = text.split('\n').nth(mistake.line() - 1).unwrap();
                assert!(mistake.column() <= line.chars().count() + 1, "seed {seed}");
                assert!(mistake.excerpt().starts_with("error: "), "seed {seed}");
            }
        }
    }
    assert!(loaded > 0);
}
