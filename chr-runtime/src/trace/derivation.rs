//! Why a constraint is there, or why a goal failed.

use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::print::write_goal;
use super::{ConstraintId, Event, EventId, MarkKind, Trace};
use crate::term::print::Numbering;

/// Deeper lines are not indented further, or a long chain would print quadratically.
const MOST_INDENT: usize = 40;

/// The goals that led to a constraint or a failure, back to those that were told.
///
/// It prints as a tree: below each goal are the heads of the rule that added it, and the
/// unifications and formulas that bound or narrowed its variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    nodes: Vec<Node>,
    /// A search that failed has one root per branch.
    roots: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Node {
    event: EventId,
    goal: String,
    origin: Origin,
    reasons: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Origin {
    Rule(&'static str),
    Told(Option<String>),
    BeforeTrace,
}

/// A goal that a [`Derivation`] rests on, and that no rule in the trace added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Premise<'a> {
    goal: &'a str,
    note: Option<&'a str>,
}

impl<'a> Premise<'a> {
    /// The goal, printed.
    #[must_use]
    pub fn goal(&self) -> &'a str {
        self.goal
    }

    /// The latest [`Solver::annotate`](crate::Solver::annotate) before it was told.
    #[must_use]
    pub fn note(&self) -> Option<&'a str> {
        self.note
    }
}

impl Trace {
    /// How the constraint came about. An id from another trace gives `None`, or the derivation of
    /// some other constraint.
    #[must_use]
    pub fn why(&self, constraint: ConstraintId) -> Option<Derivation> {
        let event = self.events.get(constraint.0)?;
        matches!(event, Event::Added { .. } | Event::Present { .. })
            .then(|| self.derive(&[constraint.0]))
    }

    /// How the latest `tell` came to fail, with one tree for each branch of its search.
    /// `None` if it did not fail.
    #[must_use]
    pub fn why_failed(&self) -> Option<Derivation> {
        let mut failures = Vec::new();
        let mut is_undone = false;
        let mut at = self.events.len();
        loop {
            at = at.checked_sub(1)?;
            match &self.events[at] {
                Event::Marked {
                    kind: MarkKind::Tell,
                    ..
                } => break,
                Event::Failed { .. } => failures.push(at),
                Event::RolledBack { to: Some(mark) } => match self.events[mark.event] {
                    Event::Marked {
                        kind: MarkKind::Guard,
                        ..
                    } => at = mark.event,
                    Event::Marked {
                        kind: MarkKind::Tell,
                        ..
                    } => is_undone = true,
                    _ => {}
                },
                _ => {}
            }
        }
        failures.reverse();
        (is_undone && !failures.is_empty()).then(|| self.derive(&failures))
    }

    fn reasons(&self, event: EventId) -> Vec<EventId> {
        let supports = |event| self.supports.get(&event).into_iter().flatten().copied();
        let mut reasons: Vec<_> = Vec::new();
        let is_explained = matches!(self.events[event], Event::Failed { .. })
            && self.supports.contains_key(&event);
        if let Some(firing) = self.events[event]
            .by()
            .and_then(|id| self.events[id.event()].as_firing())
            .filter(|_| !is_explained)
        {
            reasons.extend(
                firing
                    .kept
                    .iter()
                    .chain(&firing.removed)
                    .map(|head| head.id.0),
            );
            reasons.extend(supports(firing.id.event()));
        }
        let own: Vec<_> = supports(event)
            .filter(|support| !reasons.contains(support))
            .collect();
        reasons.extend(own);
        reasons
    }

    fn derive(&self, roots: &[EventId]) -> Derivation {
        let annotations: Vec<(EventId, &String)> = (self.events.iter().enumerate())
            .filter_map(|(at, event)| {
                if let Event::Note { text } = event {
                    Some((at, text))
                } else {
                    None
                }
            })
            .collect();
        let mut nodes = Vec::new();
        let mut node_of: FxHashMap<EventId, usize> = FxHashMap::default();
        let mut numbering = Numbering::default();
        let mut pending: Vec<_> = roots.iter().rev().copied().collect();
        while let Some(at) = pending.pop() {
            if *node_of.entry(at).or_insert(nodes.len()) < nodes.len() {
                continue;
            }
            let event = &self.events[at];
            let origin = match event
                .by()
                .and_then(|id| self.events[id.event()].as_firing())
            {
                Some(firing) => Origin::Rule(firing.rule),
                None if matches!(event, Event::Present { .. }) => Origin::BeforeTrace,
                None => Origin::Told(
                    annotations[..annotations.partition_point(|note| note.0 < at)]
                        .last()
                        .map(|note| note.1.clone()),
                ),
            };
            let mut goal = String::new();
            // Writing to a string cannot fail.
            let _ = write_goal(&mut goal, event, &mut numbering);
            let reasons = self.reasons(at);
            pending.extend(reasons.iter().rev());
            nodes.push(Node {
                event: at,
                goal,
                origin,
                reasons,
            });
        }
        for reason in nodes.iter_mut().flat_map(|node| &mut node.reasons) {
            *reason = node_of[reason];
        }
        Derivation {
            nodes,
            roots: roots.iter().map(|root| node_of[root]).collect(),
        }
    }
}

impl Derivation {
    fn in_order_of_time(&self) -> Vec<&Node> {
        let mut nodes: Vec<_> = self.nodes.iter().collect();
        nodes.sort_unstable_by_key(|node| node.event);
        nodes
    }

    /// The goals that it rests on, in the order they were told.
    pub fn premises(&self) -> impl Iterator<Item = Premise<'_>> {
        self.in_order_of_time()
            .into_iter()
            .filter_map(|node| match &node.origin {
                Origin::Rule(_) => None,
                Origin::Told(note) => Some(Premise {
                    goal: &node.goal,
                    note: note.as_deref(),
                }),
                Origin::BeforeTrace => Some(Premise {
                    goal: &node.goal,
                    note: None,
                }),
            })
    }

    /// The rules that it uses, each once, in the order of their first use.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> {
        let mut seen = FxHashSet::default();
        self.in_order_of_time()
            .into_iter()
            .filter_map(move |node| match node.origin {
                Origin::Rule(rule) => seen.insert(rule).then_some(rule),
                _ => None,
            })
    }

    /// The derivation as a Graphviz graph, with an arrow from each reason to what it led to.
    #[must_use]
    pub fn to_dot(&self) -> String {
        let escape = |text: &str| {
            text.replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('\n', "\\n")
        };
        let mut dot = String::from("digraph derivation {\n  rankdir=BT;\n  node [shape=box];\n");
        for (id, node) in self.nodes.iter().enumerate() {
            let _ = writeln!(
                dot,
                "  n{id} [label=\"{}\\n{}\"];",
                escape(&node.goal),
                escape(&node.origin.to_string())
            );
            for reason in &node.reasons {
                let _ = writeln!(dot, "  n{reason} -> n{id};");
            }
        }
        dot + "}\n"
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(rule) => write!(f, "by {rule}"),
            Self::Told(None) => f.write_str("told"),
            Self::Told(Some(note)) => write!(f, "told: {note}"),
            Self::BeforeTrace => f.write_str("from before the trace"),
        }
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut is_shown = vec![false; self.nodes.len()];
        let mut pending: Vec<_> = self.roots.iter().rev().map(|root| (*root, 0)).collect();
        while let Some((id, depth)) = pending.pop() {
            let node = &self.nodes[id];
            write!(f, "{:1$}", "", 2 * MOST_INDENT.min(depth))?;
            if std::mem::replace(&mut is_shown[id], true) && !node.reasons.is_empty() {
                writeln!(f, "{}  [as above]", node.goal)?;
            } else {
                writeln!(f, "{}  [{}]", node.goal, node.origin)?;
                pending.extend(node.reasons.iter().rev().map(|reason| (*reason, depth + 1)));
            }
        }
        Ok(())
    }
}
