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
        let print_arg = |arg: &Argument| arg.as_term().map_or_else(|| format!("{arg} "), print);
        let events = solver.trace().events();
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
    /// The solver said that there is no further solution.
    Exhausted,
}

impl Step {
    pub(super) fn of(event: &Event) -> Option<Self> {
        Some(match event {
            Event::Added { constraint, .. } => Self::Added(constraint.id(), constraint.to_string()),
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
            Self::Exhausted => "the end of the search".into(),
        }
    }
}

fn variables(term: &Term) -> Vec<Term> {
    let inside = term.args().iter().flat_map(variables);
    inside.chain(term.is_var().then(|| term.clone())).collect()
}
