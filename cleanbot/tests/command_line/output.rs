//! The map, the picture and the table.

use std::fs;
use std::path::Path;

use crate::{cleanbot, command, finish, recorded, scratch};

const PAPER: &str = " 5 o o o o o
 4 X o o o o
 3 o o X o X
 2 o o o o o
 1 v o X o ?
   1 2 3 4 5

v robot   o cleaned   X occupied   . free, not cleaned   ? unknown

124 actions (38 go, 66 turn, 20 clean), ending at (1,1) facing south
20 cells cleaned, of 25
4 of 4 occupied offices known: (1,4) (3,1) (3,3) (5,3)
1 cell unknown: (5,1)
";

fn table(text: &str) -> Vec<Vec<&str>> {
    let rows = text.lines().take_while(|line| !line.is_empty());
    rows.map(|row| row.split('|').map(str::trim).collect())
        .collect()
}

#[test]
fn the_map_has_a_legend_and_a_summary() {
    let run = cleanbot(&[]);
    assert_eq!(run.stdout, PAPER);
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn a_hallway_out_of_reach_is_free_but_not_cleaned() {
    let run = finish(&mut command(&["-"]), b"++X+");
    assert!(run.stdout.starts_with(" 1 < o X .\n"), "{}", run.stdout);
    assert!(
        run.stdout
            .contains("1 cell known to be free, but not reached: (4,1)")
    );
}

#[test]
fn no_color_wins_over_forced_colour() {
    let mut forced = command(&[]);
    let coloured = finish(forced.env("CLICOLOR_FORCE", "1"), b"").stdout;
    assert!(coloured.contains("\x1b[31mX"));
    assert_eq!(anstream::adapter::strip_str(&coloured).to_string(), PAPER);
    assert_eq!(finish(forced.env("NO_COLOR", "1"), b"").stdout, PAPER);
}

#[test]
fn a_robot_that_cannot_leave_home_says_why() {
    let reason = "cannot leave home: there is no hallway (+) next to (1,1)";
    assert!(cleanbot(&["floors/no-hallway.txt"]).stdout.contains(reason));
    assert!(
        cleanbot(&["floors/single.txt"])
            .stdout
            .contains("no other cell")
    );
    let run = cleanbot(&["floors/no-hallway.txt", "--json"]);
    assert!(run.stderr.contains(reason));
    assert_eq!(run.result(), recorded("no-hallway"));
}

#[test]
fn steps_begin_with_the_papers_nine_rows() {
    let run = cleanbot(&["--steps"]);
    let expected = [
        ["At", "Choicepoints", "Backtrack", "Actions"],
        ["(1,1)", "[[1,2,3,4]]", "[]", "GC"],
        ["(1,2)", "[[1,2,3,4],[2,3,4]]", "[1]", "GC"],
        ["(1,3)", "[[1,2,3,4],[2,3,4],[2,3,4]]", "[1,1]", "-"],
        ["(1,3)", "[[2,3,4],[2,3,4],[2,3,4]]", "[1,1]", "-"],
        ["(1,3)", "[[3,4],[2,3,4],[2,3,4]]", "[1,1]", "-"],
        ["(1,3)", "[[4],[2,3,4],[2,3,4]]", "[1,1]", "-"],
        ["(1,3)", "[[],[2,3,4],[2,3,4]]", "[1,1]", "TTG"],
        ["(1,2)", "[[2,3,4],[2,3,4]]", "[1]", "TTTGC"],
        ["(2,2)", "[[1,2,3,4],[3,4],[2,3,4]]", "[2,1]", "TTTGC"],
    ];
    assert_eq!(table(&run.stdout)[..10], expected);
    assert!(run.stdout.ends_with(PAPER));
}

#[test]
fn a_long_table_has_every_action_and_short_rows() {
    let run = cleanbot(&["floors/office-15.txt", "--steps"]);
    let rows = table(&run.stdout);
    let actions: String = rows[1..].iter().map(|row| row[3]).collect();
    let actions = format!("C{}", actions.replace('-', ""));
    assert_eq!(actions, recorded("office-15")["actions"]);
    assert!(rows.iter().any(|row| row[1].ends_with(",+9 more]")));
    assert!(rows.iter().all(|row| row[1].len() < 180));
}

#[test]
fn json_has_standard_output_to_itself() {
    let run = cleanbot(&["--json", "--steps", "--why", "3,1"]);
    assert_eq!(run.result(), recorded("paper"));
    assert!(run.stderr.contains("Choicepoints") && run.stderr.contains("(3,1) is"));
}

#[test]
fn watch_without_a_terminal_shows_only_the_result() {
    let run = cleanbot(&["--watch", "--delay", "1"]);
    assert_eq!(run.stdout, PAPER);
    assert!(run.stderr.contains("--watch needs a terminal"));
}

#[test]
fn the_picture_shows_the_path_and_the_knowledge() {
    let path = scratch("paper.svg");
    assert_eq!(cleanbot(&["--svg", &path]).stdout, PAPER);
    let picture = fs::read_to_string(path).unwrap();
    assert_eq!(picture, cleanbot(&["--svg", "-"]).stdout);
    assert_eq!(picture.matches(r##"href="#occupied" x="##).count(), 4);
    assert_eq!(picture.matches(r##"href="#arrow""##).count(), 19);
    assert!(picture.contains(r##"href="#unknown" x="5" y="-1""##));
}

#[test]
fn the_manual_shows_the_current_picture() {
    // A published package has no manual beside it.
    if Path::new("../docs").is_dir() {
        let shown = fs::read_to_string("../docs/cleanbot.svg").unwrap();
        assert!(
            shown.lines().eq(cleanbot(&["--svg", "-"]).stdout.lines()),
            "run `cargo run -p cleanbot -- --svg docs/cleanbot.svg`"
        );
    }
}

#[test]
fn help_and_version() {
    let help = cleanbot(&["--help"]).stdout;
    for topic in [
        "[FLOOR]",
        "--random <WxH>",
        "--why <X,Y>",
        "hallway",
        "Examples:",
    ] {
        assert!(help.contains(topic), "{topic}");
    }
    let version = concat!("cleanbot ", env!("CARGO_PKG_VERSION"), "\n");
    assert_eq!(cleanbot(&["--version"]).stdout, version);
}
