//! A user's text stays text in a derivation's graph.

use std::io::Write;
use std::process::{Command, Stdio};

use chr_runtime::{Solver, chr};

chr! {
    program Pages;
    constraint page(html: &str), seen;
    page(_) ==> seen;
}

fn graph(value: &'static str, note: &str) -> String {
    let mut solver = Solver::traced();
    solver.annotate(note);
    solver.tell(Pages::page(value)).unwrap();
    solver.why(Pages::seen()).unwrap().to_dot()
}

/// The lines of text in the picture, joined.
fn drawn(graph: &str) -> String {
    let mut dot = Command::new("dot")
        .arg("-Tjson")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("Graphviz is installed");
    let mut input = dot.stdin.take().unwrap();
    input.write_all(graph.as_bytes()).unwrap();
    drop(input);
    let output = dot.wait_with_output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let picture: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let operations = picture["objects"][1]["_ldraw_"].as_array().unwrap();
    let lines = operations.iter().filter_map(|op| op["text"].as_str());
    lines.collect()
}

#[test]
fn entities_are_escaped() {
    assert!(graph("a&lt;b", "").contains("a&amp;lt;b"));
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_text_as_it_is() {
    let long = "&é\\\"".repeat(10_000).leak();
    for text in [
        "a&lt;b &amp; &#65; &#x41; &nbsp; & ;",
        r#"\N \G \l \n \\ "]; evil [label=" \"#,
        "<b>bold</b> {a|b} ü 🦀",
        long,
    ] {
        assert_eq!(
            drawn(&graph(text, text)),
            format!("page({text:?})told: {text}")
        );
    }
    assert_eq!(
        drawn(&graph("", "a\0b\u{1b}c\r\nd")),
        r#"page("")told: a\u{0}b\u{1b}c\rd"#
    );
}
