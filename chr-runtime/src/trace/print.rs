//! A trace as text: one line per firing, which reads like the rule with its values filled in.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::{Constraint, Event, Firing, FiringId, MarkId, MarkKind, Trace};
use crate::ErrorKind;
use crate::argument::Nested;
use crate::term::brief::Cut;
use crate::term::print::{Numbering, WriteTerm};

enum Opening<'a> {
    Fired(&'a Firing),
    /// A body that goes on after a rollback into it, or inside a `not`.
    Resumed(&'a Firing),
    Word(&'a str),
    Note(&'a str),
}

struct Line<'a> {
    depth: usize,
    opening: Opening<'a>,
    goals: Vec<&'a Event>,
}

/// Gathers what each body did onto the line of its firing.
#[derive(Default)]
struct Lines<'a> {
    all: Vec<Line<'a>>,
    /// The line on which each body goes on.
    open: FxHashMap<FiringId, usize>,
    /// For each enclosing `not`: its mark, and `open` outside it.
    guards: Vec<(MarkId, FxHashMap<FiringId, usize>)>,
    latest: usize,
}

impl<'a> Lines<'a> {
    fn start(&mut self, opening: Opening<'a>) -> usize {
        self.all.push(Line {
            depth: self.guards.len(),
            opening,
            goals: Vec::new(),
        });
        self.all.len() - 1
    }

    fn add(&mut self, event: &'a Event, trace: &'a Trace) {
        match event {
            Event::Fired { firing } => {
                let line = self.start(Opening::Fired(firing));
                self.open.insert(firing.id, line);
            }
            Event::Marked {
                mark,
                kind: MarkKind::Guard,
            } => {
                self.start(Opening::Word("not {"));
                self.guards.push((*mark, std::mem::take(&mut self.open)));
            }
            Event::RolledBack { to } => {
                let guard = self.guards.pop_if(|(mark, _)| Some(*mark) == *to);
                self.start(Opening::Word(if guard.is_some() {
                    "}"
                } else {
                    "rollback"
                }));
                self.open = guard.map(|(_, open)| open).unwrap_or_default();
            }
            Event::Removed { .. } => {
                let line = self.start(Opening::Word("remove "));
                self.all[line].goals.push(event);
            }
            Event::Note { text } => drop(self.start(Opening::Note(text))),
            Event::Bound { .. } => self.all[self.latest].goals.push(event),
            Event::Added { .. }
            | Event::Unified { .. }
            | Event::Posted { .. }
            | Event::Failed { .. } => {
                self.latest = match trace.cause_of(event) {
                    Some(firing) if !self.open.contains_key(&firing.id) => {
                        let line = self.start(Opening::Resumed(firing));
                        *self.open.entry(firing.id).or_insert(line)
                    }
                    Some(firing) => self.open[&firing.id],
                    None if matches!(event, Event::Failed { .. }) => self.start(Opening::Word("")),
                    None => self.start(Opening::Word("tell ")),
                };
                self.all[self.latest].goals.push(event);
            }
            Event::Present { .. } | Event::Woken { .. } | Event::Marked { .. } => {}
        }
    }
}

fn write_heads(
    out: &mut dyn Write,
    heads: &[Constraint],
    numbering: &mut Numbering,
) -> fmt::Result {
    for (position, head) in heads.iter().enumerate() {
        out.write_str(if position == 0 { "" } else { ", " })?;
        head.write(out, Nested::ByDebug, &mut |out, term| {
            numbering.write(out, term)
        })?;
    }
    Ok(())
}

/// Writes an event that stands for a goal, as that goal.
pub(super) fn write_goal(out: &mut dyn Write, event: &Event, term: &mut WriteTerm) -> fmt::Result {
    match event {
        Event::Added { constraint, .. }
        | Event::Present { constraint }
        | Event::Removed { constraint } => constraint.write(out, Nested::ByDebug, term),
        Event::Unified { left, right, .. }
        | Event::Bound {
            variable: left,
            value: right,
            ..
        } => {
            term(out, left)?;
            out.write_str(" = ")?;
            term(out, right)
        }
        Event::Posted { formula, .. } => formula.write(out, term),
        Event::Failed {
            kind: ErrorKind::Failed,
            ..
        } => out.write_str("fail"),
        Event::Failed { kind, .. } => write!(out, "stop ({kind})"),
        _ => Ok(()),
    }
}

/// Deeper firings are indented no further, or the text would grow with the square of the depth.
const MOST_INDENT: usize = 1000;

impl Line<'_> {
    fn write(&self, out: &mut dyn Write, numbering: &mut Numbering) -> fmt::Result {
        write!(out, "{:1$}", "", 2 * self.depth.min(MOST_INDENT))?;
        match self.opening {
            Opening::Word(word) => out.write_str(word)?,
            Opening::Note(text) => write!(out, "# {}", text.replace('\n', "\n# "))?,
            Opening::Resumed(firing) => write!(out, "{} @ .. ", firing.rule)?,
            Opening::Fired(Firing {
                rule,
                kept,
                removed,
                ..
            }) => {
                write!(out, "{rule} @ ")?;
                write_heads(out, kept, numbering)?;
                out.write_str(if kept.is_empty() || removed.is_empty() {
                    ""
                } else {
                    " / "
                })?;
                write_heads(out, removed, numbering)?;
                out.write_str(if removed.is_empty() { " ==> " } else { " <=> " })?;
                out.write_str(if self.goals.is_empty() { "true" } else { "" })?;
            }
        }
        let mut goal: Option<&Event> = None;
        for event in &self.goals {
            match (event, goal) {
                (Event::Bound { variable, .. }, Some(Event::Unified { left, right, .. }))
                    if variable == left || variable == right =>
                {
                    continue;
                }
                (Event::Bound { .. }, _) => out.write_str(", so ")?,
                _ => out.write_str(if goal.replace(event).is_some() {
                    ", "
                } else {
                    ""
                })?,
            }
            write_goal(out, event, &mut |out, term| numbering.write(out, term))?;
        }
        out.write_char('\n')
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Lines::default();
        for event in &self.events {
            lines.add(event, self);
        }
        let mut numbering = Numbering::cutting(Cut::Repetitive);
        lines
            .all
            .iter()
            .try_for_each(|line| line.write(f, &mut numbering))
    }
}
