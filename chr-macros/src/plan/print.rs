//! A plan as text.

use std::fmt::Write;

use quote::ToTokens;

use super::{History, Inside, Lookup, Occurrence, Place, Plan};
use crate::interface::Constraint;
use crate::ir::{Guard, Pattern, Program, Question, Rule};

/// A place within the argument called `arg`.
pub fn place(place: &Place, arg: &str) -> String {
    match &place.inside {
        Inside::Value => arg.to_owned(),
        Inside::Pattern(pattern) => format!(
            "{arg} as {}",
            pattern.to_token_stream().to_string().replace("__key", "?")
        ),
        Inside::Term(path) => path
            .iter()
            .fold(arg.to_owned(), |text, step| match &step.functor {
                Some(name) => format!("{text}.{name:?}/{}.{}", step.arity, step.child + 1),
                None => format!("{text}.{}", ["head", "tail"][step.child]),
            }),
    }
}

fn places(lookup: &Lookup, name: impl Fn(usize) -> String) -> String {
    let equal = lookup.equal.iter().map(|(at, _)| place(at, &name(at.arg)));
    let near = lookup.near.iter().map(|near| {
        format!(
            "near {}{}",
            if near.in_members { "a member of " } else { "" },
            place(&near.place, &name(near.place.arg))
        )
    });
    equal.chain(near).collect::<Vec<_>>().join(", ")
}

/// The same for look-ups that can share an index.
pub fn signature(lookup: &Lookup) -> String {
    places(lookup, |arg| arg.to_string())
}

pub fn index(lookup: &Lookup, constraint: &Constraint) -> String {
    format!(
        "({})",
        places(lookup, |arg| constraint.parameters[arg].name.clone())
    )
}

fn find(program: &Program, pattern: &Pattern, lookup: Option<&Lookup>) -> String {
    match lookup.filter(|lookup| !lookup.is_scan()) {
        Some(lookup) => format!(
            "{} by index {}",
            pattern.text,
            index(lookup, &program.constraints[&pattern.constraint])
        ),
        None => format!("{} by scan", pattern.text),
    }
}

fn guard(program: &Program, plan: &Plan, rule: &Rule, guard: &Guard) -> String {
    let text = |code: &dyn ToTokens| {
        code.to_token_stream()
            .to_string()
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    match guard {
        Guard::Test(code) => format!("test {}", text(&code.expr)),
        Guard::Let(binding) => format!(
            "let {} = {}",
            text(&binding.pattern.pat),
            text(&binding.value.expr)
        ),
        Guard::For(binding) => format!(
            "for {} in {}",
            text(&binding.pattern.pat),
            text(&binding.value.expr)
        ),
        Guard::Members { list, .. } => format!("for each member of {}", rule.variable(*list).name),
        Guard::Not(_) => "not { .. }".to_owned(),
        Guard::Ask(Question::Entailed, _) => "entailed { .. }".to_owned(),
        Guard::Ask(Question::Possible, _) => "possible { .. }".to_owned(),
        Guard::Absent(absent) => format!(
            "absent {}",
            find(program, &absent.pattern, plan.absents.get(&absent.number))
        ),
    }
}

/// A heading, then one indented line per step.
pub fn occurrence(program: &Program, plan: &Plan, occurrence: &Occurrence) -> String {
    let rule = &program.rules[occurrence.rule];
    let active = &rule.heads[occurrence.active()];
    let guards = |positions: &[usize]| {
        positions
            .iter()
            .map(|at| guard(program, plan, rule, &rule.guard[*at]))
            .collect::<Vec<_>>()
    };
    let mut steps = Vec::new();
    for (depth, level) in occurrence.levels.iter().enumerate() {
        steps.extend((depth > 0).then(|| {
            format!(
                "find {}",
                find(
                    program,
                    &rule.heads[level.head].pattern,
                    Some(&level.lookup)
                )
            )
        }));
        steps.extend(guards(&level.guards));
    }
    steps.extend(
        occurrence
            .shared_lookup
            .map(|_| "share the first look-up with other rules".to_owned()),
    );
    steps.extend(
        occurrence
            .replaced
            .map(|head| format!("update {} in place", rule.heads[head].pattern.text)),
    );
    match occurrence.history {
        History::Recorded => steps.push("check the history".to_owned()),
        History::NewestFires => steps.push("no history: skip newer partners".to_owned()),
        History::Needless => steps.extend(
            rule.is_propagation()
                .then(|| "no history: no tuple comes up twice".to_owned()),
        ),
    }
    steps.extend(guards(&occurrence.late_guards));
    steps.extend(occurrence.loops.then(|| "loop on the last call".to_owned()));
    steps.extend(
        occurrence
            .repeats_unless
            .as_ref()
            .map(|_| "repeat without a search".to_owned()),
    );
    let heading = format!(
        "{} as {} {}\n",
        rule.name,
        if active.is_removed { "removed" } else { "kept" },
        active.pattern.text
    );
    steps.iter().fold(heading, |mut text, step| {
        let _ = writeln!(text, "    {step}");
        text
    })
}
