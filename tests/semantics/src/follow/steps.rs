//! What a compiled solver did, as far as the semantics has a say in it.

use std::collections::BTreeMap;

use chr_runtime::trace::{Argument, ConstraintId, Event, Firing};
use chr_runtime::{ErrorKind, Term};

use crate::subject::Subject;

/// What a solver held at a solution.
pub struct Snapshot {
    /// The length of its trace.
    pub(super) events: usize,
    pub(super) store: String,
    /// The arguments of each constraint that it ever added, printed as they are bound now.
    pub(super) args: BTreeMap<ConstraintId, String>,
    pub(super) variables: String,
}

impl Snapshot {
    pub fn take(solver: &dyn Subject, variables: &[Term]) -> Self {
        let print = |term: &Term| format!("{:?} ", solver.resolve(term)).replace("_G", "_");
        let events = solver.trace().events();
        let bound = events.iter().filter_map(|event| match event {
            Event::Bound { variable, .. } => Some((variable, solver.resolve(variable))),
            _ => None,
        });
        let values = bound.filter(|(variable, value)| *variable != value);
        let values =
            values.map(|(variable, value)| (format!("{variable:?}"), format!("{value:?}")));
        let values = values.collect();
        let print_value = |arg: &Argument| substituted(&arg.to_string(), &values) + " ";
        let print_arg = |arg: &Argument| arg.as_term().map_or_else(|| print_value(arg), print);
        let args = events.iter().filter_map(|event| match event {
            Event::Added { constraint, .. } => Some((
                constraint.id(),
                constraint.args().iter().map(print_arg).collect(),
            )),
            _ => None,
        });
        Self {
            events: events.len(),
            store: solver.store(),
            args: args.collect(),
            variables: variables.iter().map(print).collect(),
        }
    }
}

/// The text of a Rust value, with the variables inside it replaced by their `values`.
fn substituted(text: &str, values: &BTreeMap<String, String>) -> String {
    let mut pieces = text.split("_G");
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let variable = format!("_G{}", &piece[..piece.len() - rest.len()]);
        let mut value = values.get(&variable).unwrap_or(&variable).as_str();
        if result.ends_with('|') && value.starts_with('[') {
            value = &value[1..value.len() - 1];
            result.pop();
            result += if value.is_empty() { "" } else { "," };
        }
        result = result + value + rest;
    }
    result
}

pub(super) enum Step {
    Added(ConstraintId, String),
    Woken(ConstraintId),
    Fired(Firing),
    /// With the variables of both sides from left to right, and those that it bound.
    Unified {
        sides: Vec<Term>,
        bound: Vec<Term>,
    },
    Failed,
    Solution(Snapshot),
    End(End),
}

#[derive(Clone, Copy, Debug)]
pub enum End {
    /// The solver said that there is no further solution.
    Exhausted,
    Panicked,
}

impl Step {
    pub(super) fn of(event: &Event) -> Option<Self> {
        Some(match event {
            Event::Added { constraint, .. } => {
                // `Debug` names a variable alike inside a Rust value and outside.
                let args: Vec<_> = constraint
                    .args()
                    .iter()
                    .map(|arg| format!("{arg:?}"))
                    .collect();
                let text = format!("{}({})", constraint.name(), args.join(", "));
                Self::Added(constraint.id(), text.replace("()", ""))
            }
            Event::Woken { constraint, .. } => Self::Woken(constraint.id()),
            Event::Fired { firing, .. } => Self::Fired(firing.clone()),
            Event::Unified { left, right, .. } => Self::Unified {
                sides: [variables(left), variables(right)].concat(),
                bound: Vec::new(),
            },
            Event::Failed {
                kind: ErrorKind::Failed,
                ..
            } => Self::Failed,
            _ => return None,
        })
    }

    pub(super) fn describe(&self) -> String {
        match self {
            Self::Added(_, text) => format!("{text} added"),
            Self::Woken(id) => format!("{id:?} woken"),
            Self::Fired(firing) => {
                let heads = firing.kept().iter().chain(firing.removed());
                let heads: Vec<_> = heads.map(ToString::to_string).collect();
                format!("{} fired on {heads:?}", firing.rule())
            }
            Self::Unified { .. } => "a unification".into(),
            Self::Failed => "a failure".into(),
            Self::Solution(seen) => {
                format!("the solution {:?} with {:?}", seen.store, seen.variables)
            }
            Self::End(end) => format!("the end: {end:?}"),
        }
    }
}

fn variables(term: &Term) -> Vec<Term> {
    let inside = term.args().iter().flat_map(variables);
    inside.chain(term.is_var().then(|| term.clone())).collect()
}
