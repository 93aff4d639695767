//! The trace as a page. The tests that need a browser use `chromium`, or the one that `CHROMIUM` names.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use chr_runtime::trace::Trace;
use chr_runtime::{Goal, Solver, Term, chr, term};
use insta::assert_snapshot;

chr! {
    program Party;

    constraint guest(name: Term), seat(name: Term, table: Term), feud(a: Term, b: Term), spare(table: Term);
    constraint note(text: &str), count(n: usize), counted(n: usize);

    invite @ guest(g) <=> fresh t, seat(g, t), either { t = 1 } or { t = 2 };
    apart  @ feud(a, b), seat(a, t), seat(b, t) ==> fail;
    spare  @ spare(t) <=> not { seat("bob", t) } | note("taken");
    count  @ count(n) <=> n > 0 | counted(n), count(n - 1);
    markup @ note(text) ==> text.contains("</script><!--") | counted(0);
}

const HOSTILE: &str =
    "</script><!--<script><img src=x onerror=alert(1)>&amp;\"\\\u{2028}/*data*/ ü🦀";

/// What the script `check` says of the page, in a browser.
fn browse(name: &str, trace: &Trace, check: &str) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("page-{name}"));
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    let helpers = include_str!("page.js");
    let script = format!("<script>{{{helpers}\nreport(() => {{{check}}});}}</script>");
    fs::write(folder.join("trace.html"), trace.to_html() + &script).unwrap();

    let mut browser = Command::new(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
    ]);
    // Chromium does not start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!(
        "--user-data-dir={}",
        folder.join("profile").display()
    ));
    browser
        .args(["--window-size=1280,900", "--dump-dom"])
        .arg(folder.join("trace.html"));
    let output = browser.output().expect("Chromium is installed");
    let page = String::from_utf8_lossy(&output.stdout);
    let report = page
        .split_once("REPORT ")
        .and_then(|(_, rest)| rest.split_once(" END"));
    let (bytes, _) =
        report.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    let bytes = bytes.split_whitespace().map(|byte| byte.parse().unwrap());
    String::from_utf8(bytes.collect()).unwrap()
}

fn party() -> Trace {
    let mut solver = Solver::new();
    solver.tell(Party::feud("ann", "bob")).unwrap();
    solver.start_trace();
    solver
        .tell([Party::seat("ann", 1), Party::guest("bob"), Party::spare(1)])
        .unwrap();
    solver.stop_trace()
}

fn hostile() -> Trace {
    let mut solver = Solver::traced();
    solver.annotate(HOSTILE);
    solver
        .tell([Party::note(HOSTILE), Party::feud(HOSTILE, 0)])
        .unwrap();
    solver.stop_trace()
}

#[test]
fn no_text_becomes_markup_and_nothing_is_fetched() {
    let markup = |page: String| page.matches('<').count();
    assert_eq!(
        markup(hostile().to_html()),
        markup(Trace::default().to_html())
    );
    let page = party().to_html();
    assert!(page.starts_with("<!doctype html>"));
    for reference in ["src=", "href=", "url(", "@import", "://"] {
        assert!(!page.contains(reference), "{reference}");
    }
}

#[test]
#[ignore = "needs a browser"]
fn keys_and_the_slider_step_through_the_store() {
    let check = r##"
        for (const row of rows()) { say(row.trimEnd(), "|", store()); press("ArrowRight"); }
        press("Home"); press("ArrowDown", 7); press("ArrowLeft");
        say(...texts("#step > *").map((text) => `[${text}]`));
        enter("#slider", 3);
        say($("#position").value, store());
        say($("#notice").hidden);
    "##;
    assert_snapshot!(browse("steps", &party(), check), @r#"
    start | feud(ann, bob)
    tell seat(ann, 1) | +seat(ann, 1) feud(ann, bob)
    tell guest(bob) | +guest(bob) feud(ann, bob) seat(ann, 1)
    invite @ guest(bob) <=> seat(bob, _0), .. | -guest(bob) +seat(bob, _0) feud(ann, bob) seat(ann, 1)
    choice | feud(ann, bob) seat(ann, 1) seat(bob, _0)
    invite @ .. _0 = 1 | ~seat(bob, 1) feud(ann, bob) seat(ann, 1)
    apart @ feud(ann, bob), seat(ann, 1), seat(bob, 1) ==> fail | feud(ann, bob) seat(ann, 1) seat(bob, 1)
    rollback to step 4 | ~seat(bob, _0) feud(ann, bob) seat(ann, 1)
    invite @ .. _0 = 2 | ~seat(bob, 2) feud(ann, bob) seat(ann, 1)
    tell spare(1) | +spare(1) feud(ann, bob) seat(ann, 1) seat(bob, 2)
    not { | feud(ann, bob) seat(ann, 1) seat(bob, 2) spare(1)
      tell seat(bob, 1) | +seat(bob, 1) feud(ann, bob) seat(ann, 1) seat(bob, 2) spare(1)
      apart @ feud(ann, bob), seat(ann, 1), seat(bob, 1) ==> fail | feud(ann, bob) seat(ann, 1) seat(bob, 2) seat(bob, 1) spare(1)
    } | -seat(bob, 1) feud(ann, bob) seat(ann, 1) seat(bob, 2) spare(1)
    spare @ spare(1) <=> note("taken") | -spare(1) +note("taken") feud(ann, bob) seat(ann, 1) seat(bob, 2)
    [Step 6: apart fires] [apart @ feud(a, b), seat(a, t), seat(b, t) ==> fail] [Kept heads] [feud(ann, bob)] [seat(ann, 1)] [seat(bob, 1)] [Goals] [fail]
    step 3 of 14 -guest(bob) +seat(bob, _0) feud(ann, bob) seat(ann, 1)
    true
    "#);
}

#[test]
#[ignore = "needs a browser"]
fn steps_can_be_filtered_and_constraints_followed_back() {
    let check = r##"
        enter("#rule-filter", 1);
        say(rows().join("; "));
        press("End"); say($("#position").value);
        enter("#rule-filter", "");
        enter("#constraint-filter", "guest");
        say(rows().join("; "));
        enter("#constraint-filter", "nobody");
        press("ArrowRight");
        say($("#matches").textContent);
        enter("#constraint-filter", "bob, 2");
        press("End");
        $("#store .item").click();
        say(...texts("#origin :is(.goal, .link)").map((text) => `[${text}]`));
        $("#origin .leaf .link").click();
        say($("#position").value);
    "##;
    assert_snapshot!(browse("filters", &party(), check), @r"
    apart @ feud(ann, bob), seat(ann, 1), seat(bob, 1) ==> fail;   apart @ feud(ann, bob), seat(ann, 1), seat(bob, 1) ==> fail
    step 12 of 14
    tell guest(bob); invite @ guest(bob) <=> seat(bob, _0), ..
    0 steps found
    [seat(bob, _0)] [by invite, step 3] [guest(bob)] [told, step 2]
    step 2 of 14
    ");
}

#[test]
#[ignore = "needs a browser"]
fn the_store_follows_bindings_and_rollbacks_to_before_the_trace() {
    let mut solver = Solver::new();
    let [x, y] = solver.fresh_array();
    solver.tell(Party::spare(term!([1 | x]))).unwrap();
    let checkpoint = solver.checkpoint();
    solver.tell(Party::counted(1)).unwrap();
    solver.start_trace();
    solver
        .tell([
            Goal::unify(&x, term!([2 | y])),
            Goal::unify(&y, Term::nil()),
        ])
        .unwrap();
    solver.rollback(checkpoint).unwrap();
    let check = r#"
        for (const row of rows()) {
            if (/^(start|tell _|rollback)/.test(row)) say(row.trimEnd(), "|", store());
            press("ArrowRight");
        }
    "#;
    assert_snapshot!(browse("bindings", solver.trace(), check), @r"
    start | counted(1) spare([1|_0])
    tell _0 = [2|_1] | ~spare([1,2|_1]) counted(1)
    tell _1 = [] | ~spare([1,2]) counted(1)
    rollback to before the trace | -counted(1) ~spare([1|_0])
    ");
}

#[test]
#[ignore = "needs a browser"]
fn a_users_text_stays_text() {
    let check = r##"
        press("ArrowRight"); say(texts("#step pre"));
        press("End"); say(texts("#store .item").at(-1));
        say(document.querySelectorAll("img").length, document.scripts.length);
    "##;
    assert_eq!(
        browse("text", &hostile(), check),
        format!("{HOSTILE}\nnote({HOSTILE:?})\n0 3")
    );
}

#[test]
#[ignore = "needs a browser"]
fn a_long_trace_stays_small_on_screen_and_a_longer_one_is_cut() {
    let check = r##"
        press("End");
        say($("#position").value, $("#store h2").textContent, rows().at(-1));
        say(document.querySelectorAll("*").length < 1000, $("#notice").hidden || $("#notice").textContent);
    "##;
    let reports = [0, 1].map(|more| {
        let mut solver = Solver::traced();
        solver
            .tell(Party::count(Trace::PAGE_FIRINGS + more))
            .unwrap();
        browse("long", solver.trace(), check)
    });
    assert_snapshot!(reports.join("\n"), @r"
    step 100001 of 100001 Store: 100,001 constraints count @ count(1) <=> counted(1), count(0)
    true true
    step 100001 of 100001 Store: 100,001 constraints count @ count(2) <=> counted(2), count(1)
    true This trace is cut after step 100001. The page has the first 100,000 of 100,001 recorded firings.
    ");
}
