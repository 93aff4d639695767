//! Messages and exit codes.

use std::path::Path;
use std::{fs, io};

use crate::{Run, cleanbot, command, finish, scratch};

#[track_caller]
fn assert_refused(run: &Run, code: i32, message: &str) {
    assert!(run.stderr.contains(message), "{}", run.stderr);
    assert_eq!((run.code, run.stdout.as_str()), (Some(code), ""));
}

#[test]
fn a_bad_floor_names_its_file_line_column_and_cause() {
    let path = scratch("bad.txt");
    for (text, message) in [
        ("+..\n+.\n", ":2:3: ragged rows"),
        ("+.\n+#\n", ":2:2: unknown character '#'"),
        ("", ": the floor is empty"),
        ("++\nX+\n", ":2:1: the robot's home (1,1)"),
        (&".".repeat(100_000), ":1:2001: the floor is too wide"),
    ] {
        fs::write(&path, text).unwrap();
        assert_refused(&cleanbot(&[&path]), 1, &format!("error: {path}{message}"));
        let piped = finish(&mut command(&["-", "--json"]), text.as_bytes());
        assert_refused(&piped, 1, &format!("error: <stdin>{message}"));
    }
}

#[test]
fn an_unreadable_floor_is_named() {
    assert_refused(&cleanbot(&["missing.txt"]), 1, "error: missing.txt: ");
    assert_refused(&cleanbot(&["floors"]), 1, "error: floors: ");
}

#[test]
fn a_wrong_command_line_exits_with_2() {
    for (line, message) in [
        ("--random 2001x5", "from 1 to 2000 cells a side"),
        ("--random 5x99999999999999999999999", "2000 cells a side"),
        ("--random 0x5", "from 1 to 2000 cells a side"),
        ("--random 5", "such as 40x20"),
        ("--random 5x5 --density 1.5", "from 0 to 1"),
        ("--random 5x5 --density -0.1", "from 0 to 1"),
        ("--random 5x5 --density NaN", "from 0 to 1"),
        ("--random 5x5 --seed -1", "--seed"),
        ("--random 5x5 floors/paper.txt", "cannot be used with"),
        ("--seed 1 floors/paper.txt", "cannot be used with"),
        ("--seed 1", "--random"),
        ("--density 0.1", "--random"),
        ("--why 3", "such as 3,1"),
        ("--why 0,1", "from 1"),
        ("--why 6,1", "outside the 5x5 floor"),
        ("--watch --steps", "cannot be used with"),
        ("--delay 5", "--watch"),
        ("--json --svg -", "standard output"),
        ("--colour", "unexpected argument"),
    ] {
        let args: Vec<&str> = line.split(' ').collect();
        assert_refused(&cleanbot(&args), 2, message);
    }
}

#[test]
fn a_bad_picture_path_is_found_before_the_run() {
    for path in ["missing/run.svg", "floors"] {
        let run = cleanbot(&["--steps", "--svg", path]);
        assert_refused(&run, 1, &format!("cannot write {path}: "));
    }
}

#[test]
fn a_refused_command_changes_no_file() {
    let (floor, picture) = (scratch("kept.txt"), scratch("never.svg"));
    fs::write(&floor, "++\n").unwrap();
    assert_refused(&cleanbot(&[&floor, "--svg", &floor]), 2, "overwritten");
    assert_refused(&cleanbot(&["missing.txt", "--svg", &floor]), 1, "missing");
    assert_refused(
        &cleanbot(&["--why", "9,9", "--svg", &picture]),
        2,
        "outside",
    );
    assert_eq!(fs::read_to_string(floor).unwrap(), "++\n");
    assert!(!Path::new(&picture).exists());
}

#[test]
fn a_page_replaces_only_a_page() {
    let path = scratch("replaced.html");
    for text in ["++\n", "<!doctype html><title>Mine</title>"] {
        fs::write(&path, text).unwrap();
        assert_refused(&cleanbot(&["--html", &path]), 2, "not a trace page");
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    fs::remove_file(&path).unwrap();
    assert_refused(
        &cleanbot(&["--html", &path, "--svg", &path]),
        2,
        "of its own",
    );
    for _ in 0..2 {
        assert_eq!(cleanbot(&["--html", &path]).stdout, cleanbot(&[]).stdout);
        assert!(fs::read_to_string(&path).unwrap().contains("occupied(3,1)"));
    }
}

#[test]
fn a_picture_replaces_only_a_picture() {
    let path = scratch("replaced.svg");
    for text in ["++\n", "// <svg>\n++\n", "<html><svg/></html>", "\n"] {
        fs::write(&path, text).unwrap();
        for args in [&["--svg", &path][..], &["--svg", &path, "-"]] {
            let run = finish(&mut command(args), b"++\n");
            assert_refused(&run, 2, "not an SVG picture");
            assert_eq!(fs::read_to_string(&path).unwrap(), text);
        }
    }
    let picture = cleanbot(&["--svg", "-"]).stdout;
    let edited = "\u{FEFF}<?xml version=\"1.0\"?>\n<!-- a > b -->\n<!DOCTYPE svg>\n<svg/>";
    for text in ["", &picture, edited] {
        fs::write(&path, text).unwrap();
        assert_eq!(cleanbot(&["--svg", &path]).code, Some(0));
        assert_eq!(fs::read_to_string(&path).unwrap(), picture);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for args in [
        &[][..],
        &["--json"],
        &["--steps"],
        &["--trace"],
        &["--svg", "-"],
        &["--help"],
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let run = finish(command(args).stdout(writer), b"");
        assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""), "{args:?}");
    }
}

#[test]
fn a_closed_pipe_does_not_lose_the_picture() {
    let path = scratch("piped.svg");
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let run = finish(command(&["--steps", "--svg", &path]).stdout(writer), b"");
    assert_eq!(run.code, Some(0));
    assert_eq!(
        fs::read_to_string(path).unwrap(),
        cleanbot(&["--svg", "-"]).stdout
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = fs::File::create("/dev/full").unwrap();
    let run = finish(command(&[]).stdout(full), b"");
    assert_refused(&run, 1, "cannot write the output");
}
