//! A derivation, and the ways to read and print it.

use std::fmt::{self, Write};

use rustc_hash::FxHashSet;

use super::EventId;

/// Deeper lines are not indented further, or a long chain would print quadratically.
const MOST_INDENT: usize = 40;
/// Graphviz refuses a quoted string over 16 KiB, so a longer label is a sum of strings.
const DOT_STRING: usize = 1000;
/// It also fails to lay out very wide nodes, so longer lines are wrapped.
const DOT_LINE: usize = 200;

/// The goals that led to a constraint or a failure, back to those that were told.
///
/// It prints as a tree: below each goal are the heads of the rule that added it, and the
/// unifications and formulas that bound or narrowed its variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub(super) nodes: Vec<Node>,
    /// A search that failed has one root per branch.
    pub(super) roots: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) event: EventId,
    pub(super) goal: String,
    pub(super) origin: Origin,
    pub(super) reasons: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Origin {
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
        let mut dot = String::from("digraph derivation {\n  rankdir=BT;\n  node [shape=box];\n");
        for (id, node) in self.nodes.iter().enumerate() {
            let _ = writeln!(
                dot,
                "  n{id} [label=\"{}\\n{}\"];",
                dot_label(&node.goal),
                dot_label(&node.origin.to_string())
            );
            for reason in &node.reasons {
                let _ = writeln!(dot, "  n{reason} -> n{id};");
            }
        }
        dot + "}\n"
    }
}

/// The inside of a quoted string that Graphviz draws as `text`.
fn dot_label(text: &str) -> String {
    let (mut label, mut column) = (String::new(), 0);
    for (position, character) in text.chars().enumerate() {
        if position > 0 && position % DOT_STRING == 0 {
            label.push_str("\" + \"");
        }
        if column == DOT_LINE {
            label.push_str("\\n");
            column = 0;
        }
        column = if character == '\n' { 0 } else { column + 1 };
        match character {
            '\n' => label.push_str("\\n"),
            '&' => label.push_str("&amp;"),
            '"' | '\\' => label.extend(['\\', character]),
            // These cannot be drawn, and SVG cannot hold them.
            _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
                label.push('\\');
                label.extend(character.escape_default());
            }
            _ => label.push(character),
        }
    }
    label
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
