//! Traces and explanations.

use crate::{cleanbot, command, finish};

/// What `--why` adds to the output.
fn why(floor: &str, cell: &str) -> String {
    let plain = cleanbot(&[floor]).stdout;
    let explained = cleanbot(&[floor, "--why", cell]).stdout;
    explained.strip_prefix(&plain).unwrap().trim().to_owned()
}

#[test]
fn an_occupied_office_is_explained_by_the_percepts_that_single_it_out() {
    let text = why("floors/paper.txt", "1,4");
    assert!(text.starts_with("(1,4) is occupied."), "{text}");
    for reason in [
        "[action 4: light at (1,3)]",
        "[action 12: no light at (2,2)]",
        "[initial knowledge: hallway]",
        "[initial knowledge: outside the walls]",
        "r14",
    ] {
        assert!(text.contains(reason), "{reason} in {text}");
    }
    assert_eq!(text.matches("[action").count(), 2, "{text}");
}

#[test]
fn a_cleaned_cell_is_explained_by_its_action_and_why_it_was_safe() {
    let text = why("floors/paper.txt", "(1, 3)");
    assert!(text.starts_with("(1,3) is cleaned, by action 5."), "{text}");
    assert!(text.contains("[action 2: no light at (1,2)]"), "{text}");
}

#[test]
fn an_unknown_cell_is_explained_by_what_is_missing() {
    assert_eq!(
        why("floors/paper.txt", "5,1"),
        "(5,1) is unknown: it may be occupied or free.\n\
         The light at (5,2) may come from the occupied office (5,3) or (5,1).\n\
         The light at (4,1) may come from (5,1) or the occupied office (3,1)."
    );
    assert!(why("floors/corridor.txt", "8,1").ends_with("sensed nothing next to it."));
}

#[test]
fn several_cells_can_be_explained() {
    let text = finish(
        &mut command(&["-", "--why", "4,1", "--why", "3,1"]),
        b"++X+",
    )
    .stdout;
    assert!(text.contains("(4,1) is free, but the robot did not reach it."));
    assert!(text.contains("(3,1) is occupied."));
}

#[test]
fn the_trace_shows_the_papers_rules_and_is_the_same_on_every_run() {
    let text = cleanbot(&["--trace"]).stdout;
    assert!(text.contains("# action 4: Go, percept Light\n"));
    for rule in ["r9 @ or_holds([occupied(1,4)]", "r14 @ ", "r15 @ "] {
        assert!(text.contains(rule), "{rule}");
    }
    assert!(text.ends_with(&cleanbot(&[]).stdout));
    assert_eq!(text, cleanbot(&["--trace"]).stdout);
}

#[test]
fn a_long_trace_has_every_action_once() {
    let text = cleanbot(&["floors/office-10.txt", "--trace"]).stdout;
    let percepts = text.lines().filter(|line| line.contains(", percept "));
    let numbers = percepts.map(|line| line.split([' ', ':']).nth(2).unwrap());
    assert!(numbers.eq((1..=488).map(|number| number.to_string())));
}
