//! The store before and after each of the paper's 22 rules fires.

use std::collections::BTreeMap;

use flux_rules::chr_runtime::trace::{Argument, Constraint, Event, Firing, Trace};
use flux_rules::{Goal, Kernel, Solver, Term, fd, term};

/// Tells `goal`, and shows the first firing of `rule`.
///
/// A rule fires in the middle of a `tell`, so the store before it is replayed from the trace.
/// The store after it is the solver's own, once the rule's body has run to its end.
fn firing(rule: &str, goal: impl FnOnce([&Term; 3]) -> Goal<Kernel>) -> String {
    let mut solver = Solver::<Kernel>::traced();
    let variables = solver.fresh_array();
    solver.tell(goal(variables.each_ref())).unwrap();
    let trace = solver.trace();
    let Some(firing) = trace.firings().find(|firing| firing.rule() == rule) else {
        panic!("{rule} did not fire:\n{trace}");
    };
    let before = store_before(trace, firing);
    for head in firing.kept().iter().chain(firing.removed()) {
        assert!(before.contains(&head), "{head} was not in the store");
    }
    let mark = |constraint: &&Constraint| match constraint {
        _ if firing.kept().contains(constraint) => "  <- kept",
        _ if firing.removed().contains(constraint) => "  <- removed",
        _ => "",
    };
    let lines = print(&before).into_iter().zip(before.iter().map(mark));
    let before: Vec<_> = lines.map(|(line, mark)| line + mark).collect();

    let text = trace.to_string();
    let line = text.lines().find(|l| l.starts_with(&format!("{rule} @")));
    let after = solver.store_with_domains();
    format!(
        "before:\n{}\n\n{}\n\nafter:\n{}",
        before.join("\n"),
        line.unwrap(),
        if after.is_empty() { "(empty)" } else { &after }
    )
}

fn store_before<'a>(trace: &'a Trace, until: &Firing) -> Vec<&'a Constraint> {
    let mut store = BTreeMap::new();
    for event in trace.events() {
        match event {
            Event::Added { constraint, .. } | Event::Woken { constraint, .. } => {
                store.insert(constraint.id(), constraint);
            }
            Event::Fired { firing, .. } if firing == until => break,
            Event::Fired { firing, .. } => {
                for head in firing.removed() {
                    store.remove(&head.id());
                }
            }
            _ => {}
        }
    }
    store.into_values().collect()
}

/// As a store prints them, with one numbering of variables for all.
fn print(constraints: &[&Constraint]) -> Vec<String> {
    let term = |argument: &Argument| argument.as_term().unwrap().clone();
    let arguments = constraints.iter().flat_map(|constraint| constraint.args());
    let separator = Term::from("next");
    let all = Term::list(arguments.flat_map(|argument| [term(argument), separator.clone()]));
    let text = all.to_string();
    let mut arguments = text[1..].split(",next").map(|a| a.trim_start_matches(','));
    let line = |constraint: &&Constraint| {
        let own: Vec<_> = arguments.by_ref().take(constraint.args().len()).collect();
        format!("{}({})", constraint.name(), own.join(", "))
    };
    constraints.iter().map(line).collect()
}

/// The member of a disjunction that says `a = b`.
fn eq(a: impl Into<Term>, b: impl Into<Term>) -> Term {
    Term::compound("=", [term!([{ a }]), term!([{ b }])])
}

macro_rules! rules {
    ($($rule:ident: |$variables:pat_param| [$($goal:expr),+ $(,)?];)*) => {$(
        #[test]
        fn $rule() {
            let text = firing(stringify!($rule), |$variables| Goal::from([$(Goal::from($goal)),+]));
            insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(text) });
        }
    )*};
}

// Where a rule has a guard, the store also holds a near miss that must stay. A store prints the
// domains of its own variables only, so some hold a constraint just to mention `x`.
rules! {
    r1: |_| [Kernel::not_holds(term!(f(1)), term!([]))];
    r2: |[x, _, z]| [
        Kernel::listed(term!(f(x))),
        fd!(x in 1..=3),
        Kernel::not_holds(term!(f(1)), term!([f(x) | z])),
    ];
    r3: |_| [Kernel::not_holds_all(term!(f(*)), term!([]))];
    r4: |[x, _, z]| [
        Kernel::listed(term!(w(x, 5))),
        fd!(x in 1..=3),
        Kernel::not_holds_all(term!(w(1, *)), term!([w(x, 5) | z])),
    ];
    r5: |[.., z]| [
        Kernel::not_holds(term!(w(1, 2)), z),
        Kernel::not_holds(term!(w(2, 1)), z),
        Kernel::not_holds_all(term!(w(1, *)), z),
    ];
    r6: |[.., z]| [
        Kernel::not_holds_all(term!(h(1, 2, *)), z),
        Kernel::not_holds_all(term!(h(*, 2, 3)), z),
        Kernel::not_holds_all(term!(h(1, *, *)), z),
    ];
    r7: |_| [Kernel::duplicate_free(term!([]))];
    r8: |[.., z]| [Kernel::duplicate_free(term!([f(1) | z]))];
    r9: |[.., z]| [Kernel::or_holds(term!([f(1)]), z)];
    r10: |[x, _, z]| [
        Kernel::not_holds(term!(g(x)), z),
        Kernel::or_holds([eq(x, 1), eq(x, 3)], z),
    ];
    r11: |[x, _, z]| [
        Kernel::not_holds(term!(g(x)), z),
        Kernel::or_holds([term!(f(1)), eq(x, 2)], term!([])),
    ];
    r12: |[.., z]| [Kernel::or_holds([eq(1, 1), term!(f(2))], z)];
    r13: |[x, _, z]| [fd!(x in 1..=2), Kernel::or_holds([eq(x, 3), eq(x, 1), term!(f(2))], z)];
    r14: |[.., z]| [
        Kernel::or_holds(term!([f(1), f(2), f(3)]), z),
        Kernel::not_holds(term!(f(2)), z),
    ];
    r15: |[.., z]| [
        Kernel::or_holds(term!([w(1, 2), w(2, 1), w(3, 1)]), z),
        Kernel::not_holds_all(term!(w(1, *)), z),
    ];
    r16: |[.., z]| [Kernel::or_holds(term!([f(1), f(2)]), term!([g(1) | z]))];
    r17: |[x, _, z]| [Kernel::or_holds(term!([f(x), g(2)]), term!([f(1) | z]))];
    r18: |[.., z]| [Kernel::or_holds(term!([f(1), f(2)]), term!([g(1) | z]))];
    c1: |[.., z]| [
        Kernel::not_holds(term!(f(1)), z),
        Kernel::not_holds(term!(f(2)), z),
        Kernel::cancel(term!(f(1)), z),
    ];
    c2: |[.., z]| [
        Kernel::not_holds_all(term!(w(1, *)), z),
        Kernel::not_holds_all(term!(w(2, *)), z),
        Kernel::cancel(term!(w(1, 5)), z),
    ];
    c3: |[.., z]| [
        Kernel::or_holds(term!([f(1), f(2)]), z),
        Kernel::or_holds(term!([f(2), f(3)]), z),
        Kernel::cancel(term!(f(1)), z),
    ];
    c4: |[.., z]| [
        Kernel::not_holds(term!(f(2)), z),
        Kernel::cancel(term!(f(1)), z),
        Kernel::cancelled(term!(f(1)), z),
    ];
}
