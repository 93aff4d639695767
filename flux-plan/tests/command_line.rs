//! The `flux` command.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Output, Stdio};

use serde_json::{Value, json};

const WARD: [&str; 2] = ["problems/ward/domain.pddl", "problems/ward/problem.pddl"];

fn start(verb: &str, files: &[&str], flags: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_flux"));
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .arg(verb)
        .args(files)
        .args(flags);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// The exit code, standard output and standard error.
fn finish(child: Child) -> (i32, String, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = child.wait_with_output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (status.code().unwrap(), stdout, stderr)
}

fn flux(verb: &str, files: &[&str], flags: &[&str]) -> (i32, String, String) {
    finish(start(verb, files, flags))
}

fn file(text: &str) -> tempfile::TempPath {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    fs::write(&path, text).unwrap();
    path
}

#[test]
fn without_files_it_plays_a_bundled_problem_and_shows_what_it_learns() {
    let (code, output, errors) = flux("run", &[], &[]);
    assert_eq!((code, &*errors), (0, ""));
    for part in [
        "   1. (walk stairs ",
        "observes (",
        "learns   (",
        "The goal is reached after ",
    ] {
        assert!(output.contains(part), "{output}");
    }
}

#[test]
fn runs_count_up_from_the_seed() {
    let games = |flags| serde_json::from_str::<Value>(&flux("run", &WARD, flags).1).unwrap();
    let many = games(&["--json", "--seed", "5", "--runs", "3"]);
    assert_eq!(
        (&many["problem"], &many["won"]),
        (&json!("fever"), &json!(3))
    );
    assert_eq!(
        many["games"][2],
        games(&["--json", "--seed", "7"])["games"][0]
    );
    assert_eq!(
        many["games"][0]["actions"][0],
        json!({"action": "(incubate)", "observe": [], "observed": []})
    );
}

#[test]
fn it_plays_each_world_of_a_file() {
    let hidden = file("(:hidden (has rod)) (:hidden (has comma))");
    let hidden = hidden.to_str().unwrap();
    let (code, output, _) = flux("run", &WARD, &["--hidden", hidden]);
    assert!(code == 0 && output.contains("Won 2 of 2 games"), "{output}");
    assert!(
        flux("run", &WARD, &["--hidden", hidden, "--runs", "1"])
            .1
            .contains("(give red)")
    );
    assert_eq!(
        flux("run", &WARD, &["--hidden", hidden, "--runs", "3"]).0,
        2
    );
}

#[test]
fn a_trace_page_replaces_only_its_like() {
    let page = file("");
    for _ in 0..2 {
        assert_eq!(flux("run", &WARD, &["--html", page.to_str().unwrap()]).0, 0);
    }
    let text = fs::read_to_string(&page).unwrap();
    assert!(text.starts_with("<!doctype html>") && text.contains("action 1: (incubate)"));

    for text in ["my notes", "A page has <title>CHR trace</title>."] {
        let notes = file(text);
        assert_eq!(
            flux("run", &WARD, &["--html", notes.to_str().unwrap()]).0,
            2
        );
        assert_eq!(fs::read_to_string(&notes).unwrap(), text);
    }
}

#[test]
fn the_protocol_is_one_line_each_way() {
    let mut child = start("run", &WARD, &["--interactive"]);
    let mut input = child.stdin.take().unwrap();
    let mut lines = Vec::new();
    for line in BufReader::new(child.stdout.take().unwrap()).lines() {
        lines.push(line.unwrap());
        let line: Value = serde_json::from_str(lines.last().unwrap()).unwrap();
        if let Some(atoms) = line["observe"].as_array() {
            let reply: Value = atoms.iter().map(|atom| atom == "(grown rod)").collect();
            write!(input, " {reply}\r\n").unwrap();
        }
    }
    assert_eq!(lines[0], r#"{"action":"(incubate)","observe":[]}"#);
    assert_eq!(
        lines[lines.len() - 3..],
        [
            r#"{"action":"(inspect rod)","observe":["(grown rod)"]}"#,
            r#"{"action":"(give red)","observe":[]}"#,
            r#"{"result":"goal"}"#
        ]
    );
    assert_eq!(finish(child).0, 0);
}

#[test]
fn a_bad_reply_or_a_closed_pipe_is_an_error() {
    for (replies, cause) in [
        ("", "no reply to (incubate): the input was closed"),
        ("yes\n", "the reply \"yes\" to (incubate) is malformed"),
        ("[]\n[1]\n", "such as [true]"),
        ("[true]\n", "wrong length"),
    ] {
        let mut child = start("run", &WARD, &["--interactive"]);
        child
            .stdin
            .take()
            .unwrap()
            .write_all(replies.as_bytes())
            .unwrap();
        let (code, output, errors) = finish(child);
        assert!(
            code == 1 && errors.contains(cause) && !output.contains("result"),
            "{errors}"
        );
    }
    let mut child = start("run", &WARD, &["--interactive"]);
    let mut output = BufReader::new(child.stdout.take().unwrap());
    output.read_line(&mut String::new()).unwrap();
    drop(output);
    child.stdin.take().unwrap().write_all(b"[]\n").unwrap();
    assert_eq!(finish(child).0, 1);
}

#[test]
fn the_time_limit_ends_a_wait_for_a_reply() {
    let mut child = start("run", &WARD, &["--interactive", "--time-limit", "0.2"]);
    let _silent = child.stdin.take();
    let (code, _, errors) = finish(child);
    assert!(code == 4 && errors.contains("time limit"), "{errors}");
}

#[test]
fn having_no_way_has_its_own_code() {
    let both = file(
        "(define (domain d) (:predicates (p))) (define (problem p) (:init (unknown (p))) (:goal (p)))",
    );
    let files = [both.to_str().unwrap(); 2];
    let (code, output, errors) = flux("run", &files, &["--interactive"]);
    assert_eq!((code, &*output), (3, "{\"result\":\"stuck\"}\n"));
    assert!(
        errors.contains("nothing can tell whether (p) holds"),
        "{errors}"
    );
    assert_eq!(
        (flux("run", &files, &[]).0, flux("plan", &files, &[]).0),
        (3, 3)
    );
}

#[test]
fn check_accepts_what_plan_prints_and_not_a_wrong_plan() {
    for flags in [&[][..], &["--json"]] {
        let plan = flux("plan", &WARD, flags).1;
        let check = |plan: &str| flux("check", &WARD, &[file(plan).to_str().unwrap()]);
        assert!(
            check(&plan)
                .1
                .starts_with("The plan reaches the goal in every world")
        );
        let (code, output, _) = check(&plan.replace("give red", "give blue"));
        assert!(
            code == 3 && output.contains("(:hidden (has rod))"),
            "{output}"
        );
    }
    assert!(
        flux("plan", &WARD, &["--dot"])
            .1
            .starts_with("digraph plan {")
    );
    assert_eq!(
        flux("check", &WARD, &[]).1,
        "The files are in order: fever has 6 ground actions.\n"
    );
}

#[test]
fn check_reads_the_plans_of_format_1() {
    for plan in ["tests/saved/ward-1.txt", "tests/saved/ward-1.json"] {
        let (code, _, errors) = flux("check", &WARD, &[plan]);
        assert_eq!((code, &*errors), (0, ""));
    }
}

#[test]
fn a_game_in_json_has_the_documented_keys() {
    let hidden = file("(:hidden (has rod))");
    let output = flux(
        "run",
        &WARD,
        &["--json", "--hidden", hidden.to_str().unwrap()],
    )
    .1;
    let report: Value = serde_json::from_str(&output).unwrap();
    let game = &report["games"][0];
    assert_eq!(
        ["seed", "hidden", "result", "reason"].map(|key| game.get(key).unwrap().clone()),
        [
            json!(null),
            json!(["(has rod)"]),
            json!("goal"),
            json!(null)
        ]
    );
    let actions = game["actions"].as_array().unwrap();
    assert!(actions.contains(
        &json!({"action": "(inspect rod)", "observe": ["(grown rod)"], "observed": [true]})
    ));
    let length = u32::try_from(actions.len()).unwrap();
    assert_eq!(report["mean_actions"], json!(f64::from(length)));
}

#[test]
fn wrong_files_and_wrong_command_lines_differ() {
    let (code, _, errors) = flux("check", &[WARD[1], WARD[0]], &[]);
    assert!(code == 1 && errors.contains("problem.pddl:1:9"), "{errors}");
    let (code, _, errors) = flux("run", &["missing.pddl", WARD[1]], &[]);
    assert!(
        code == 1 && errors.contains("cannot read missing.pddl"),
        "{errors}"
    );
    for flags in [
        &[WARD[0]][..],
        &["--runs", "0"],
        &["--time-limit", "nan"],
        &["--interactive", "--json"],
    ] {
        assert_eq!(flux("run", &[], flags).0, 2);
    }
}
