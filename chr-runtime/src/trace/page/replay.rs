//! Groups events into steps, and finds over which steps each constraint is stored and each
//! variable is bound. From those spans the page gets the store at any step, with no replay.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};

use super::json::{Quoted, template, write_list};
use crate::argument::Nested;
use crate::term::Term;
use crate::term::print::Numbering;
use crate::trace::print::write_goal;
use crate::trace::{Constraint, Event, EventId, Firing, FiringId, MarkId, MarkKind, Trace};

/// Browsers cannot scroll through many more rows.
const MOST_STEPS: usize = 700_000;
const MOST_BYTES: usize = 64 << 20;

type StepId = usize;
/// A constraint's position in [`Replay::constraints`].
type Item = usize;

enum Kind<'a> {
    Start,
    Tell,
    Fire(&'a Firing),
    /// The body of the firing at that step goes on.
    Resume(StepId),
    Choice,
    Checkpoint,
    Not,
    /// The end of the `not` at that step.
    EndNot(StepId),
    /// Back to the store of that step, if it is in the trace.
    Rollback(Option<StepId>),
    Remove,
    Note(&'a str),
}

struct Step<'a> {
    kind: Kind<'a>,
    /// How many `not` guards are around it.
    depth: usize,
    /// In JSON: an added constraint's number, or the template of another goal.
    goals: Vec<String>,
    has_failed: bool,
}

/// The steps `from..to`.
struct Span<T> {
    what: T,
    from: StepId,
    to: Option<StepId>,
}

#[derive(Clone, Copy)]
enum Undo {
    Came(Item),
    Left(Item),
    Bound(usize),
}

#[derive(Default)]
pub(super) struct Replay<'a> {
    steps: Vec<Step<'a>>,
    /// Name, template, and the step that added it.
    constraints: Vec<(&'static str, String, StepId)>,
    stays: Vec<Span<Item>>,
    /// A variable's number, and the template of its value.
    bindings: Vec<Span<(usize, String)>>,
    is_cut: bool,

    items: FxHashMap<EventId, Item>,
    /// The open span of each stored constraint.
    stored: FxHashMap<Item, usize>,
    firings: FxHashMap<FiringId, StepId>,
    /// The length of `undo` at each mark, and its step.
    marks: FxHashMap<MarkId, (usize, StepId)>,
    guards: Vec<MarkId>,
    undo: Vec<Undo>,
    numbering: Numbering,
    bytes: usize,
}

impl<'a> Replay<'a> {
    pub(super) fn of(trace: &'a Trace) -> Self {
        let mut replay = Self::default();
        replay.start(Kind::Start);
        for (at, event) in trace.events.iter().enumerate() {
            replay.is_cut = replay.steps.len() > MOST_STEPS
                || replay.bytes > MOST_BYTES
                || (event.as_firing().is_some() && replay.firings.len() == Trace::PAGE_FIRINGS);
            if replay.is_cut {
                break;
            }
            replay.add(event);
            if let Some(stored) = trace.stores.get(&at) {
                replay.reset_store(stored);
            }
        }
        replay
    }

    fn now(&self) -> StepId {
        self.steps.len() - 1
    }

    fn start(&mut self, kind: Kind<'a>) {
        self.steps.push(Step {
            kind,
            depth: self.guards.len(),
            goals: Vec::new(),
            has_failed: false,
        });
    }

    fn add(&mut self, event: &'a Event) {
        match event {
            Event::Present { constraint } => drop(self.introduce(constraint)),
            Event::Added { constraint, .. } => {
                let step = self.step_of(event);
                let item = self.introduce(constraint);
                self.steps[step].goals.push(item.to_string());
            }
            Event::Unified { .. } | Event::Posted { .. } | Event::Failed { .. } => {
                let step = self.step_of(event);
                let goal = template(&mut self.numbering, |out, term| {
                    write_goal(out, event, term)
                });
                self.bytes += goal.len();
                self.steps[step].goals.push(goal);
                self.steps[step].has_failed |= matches!(event, Event::Failed { .. });
            }
            Event::Bound {
                variable, value, ..
            } => self.bind(variable, value),
            Event::Fired { firing } => {
                self.start(Kind::Fire(firing));
                self.firings.insert(firing.id, self.now());
                firing.removed.iter().for_each(|head| self.remove(head));
            }
            Event::Removed { constraint } => {
                self.start(Kind::Remove);
                self.remove(constraint);
            }
            Event::Marked { mark, kind } => {
                match kind {
                    MarkKind::Tell => {}
                    MarkKind::Choice => self.start(Kind::Choice),
                    MarkKind::Checkpoint => self.start(Kind::Checkpoint),
                    MarkKind::Guard => {
                        self.start(Kind::Not);
                        self.guards.push(*mark);
                    }
                }
                self.marks.insert(*mark, (self.undo.len(), self.now()));
            }
            Event::RolledBack { to } => self.roll_back(*to),
            Event::Note { text } => {
                self.bytes += text.len();
                self.start(Kind::Note(text));
            }
            Event::Woken { .. } => {}
        }
    }

    /// A goal belongs to the latest step if that is of the same body.
    fn step_of(&mut self, goal: &Event) -> StepId {
        let firing = goal.by().and_then(|by| self.firings.get(&by).copied());
        match (firing, &self.steps[self.now()].kind) {
            (Some(firing), _) if firing == self.now() => {}
            (Some(firing), Kind::Resume(resumed)) if firing == *resumed => {}
            (Some(firing), _) => self.start(Kind::Resume(firing)),
            (None, Kind::Tell) if matches!(goal, Event::Failed { .. }) => {}
            (None, _) => self.start(Kind::Tell),
        }
        self.now()
    }

    fn introduce(&mut self, constraint: &Constraint) -> Item {
        let text = template(&mut self.numbering, |out, term| {
            constraint.write(out, Nested::AsOthers, term)
        });
        let item = self.constraints.len();
        self.bytes += text.len();
        self.constraints.push((constraint.name, text, self.now()));
        self.items.insert(constraint.id.event, item);
        self.enter(item);
        self.undo.push(Undo::Came(item));
        item
    }

    fn remove(&mut self, constraint: &Constraint) {
        if let Some(&item) = self.items.get(&constraint.id.event) {
            self.leave(item);
            self.undo.push(Undo::Left(item));
        }
    }

    fn span<T>(&mut self, what: T) -> Span<T> {
        self.bytes += size_of::<Span<T>>();
        Span {
            what,
            from: self.now(),
            to: None,
        }
    }

    fn enter(&mut self, item: Item) {
        if !self.stored.contains_key(&item) {
            self.stored.insert(item, self.stays.len());
            let stay = self.span(item);
            self.stays.push(stay);
        }
    }

    fn leave(&mut self, item: Item) {
        if let Some(stay) = self.stored.remove(&item) {
            self.stays[stay].to = Some(self.now());
        }
    }

    fn bind(&mut self, variable: &Term, value: &Term) {
        let variable = self.numbering.number(variable);
        let value = template(&mut self.numbering, |out, term| term(out, value));
        self.bytes += value.len();
        self.undo.push(Undo::Bound(self.bindings.len()));
        let binding = self.span((variable, value));
        self.bindings.push(binding);
    }

    fn roll_back(&mut self, to: Option<MarkId>) {
        let mark = to.and_then(|mark| self.marks.get(&mark).copied());
        let ends_guard = to.is_some() && self.guards.last() == to.as_ref();
        self.guards.retain(|guard| Some(*guard) < to);
        self.start(match mark {
            Some((_, step)) if ends_guard => Kind::EndNot(step),
            _ => Kind::Rollback(mark.map(|(_, step)| step)),
        });
        let kept = mark.map_or(0, |(length, _)| length.min(self.undo.len()));
        for change in self.undo.split_off(kept).into_iter().rev() {
            match change {
                Undo::Bound(binding) => self.bindings[binding].to = Some(self.now()),
                // The trace has the store that follows a rollback to before its start.
                _ if mark.is_none() => {}
                Undo::Came(item) => self.leave(item),
                Undo::Left(item) => self.enter(item),
            }
        }
    }

    fn reset_store(&mut self, stored: &[EventId]) {
        let stored: FxHashSet<_> = stored
            .iter()
            .filter_map(|id| self.items.get(id))
            .copied()
            .collect();
        for item in 0..self.constraints.len() {
            if stored.contains(&item) {
                self.enter(item);
            } else {
                self.leave(item);
            }
        }
    }

    /// Writes the fields of a JSON object.
    pub(super) fn write(&self, out: &mut String) {
        let _ = write!(out, "\"isCut\":{},\"constraints\":", self.is_cut);
        write_list(out, &self.constraints, |out, (name, text, step)| {
            write!(out, "[{},{text},{step}]", Quoted(name))
        });
        out.push_str(",\"stays\":");
        let stays = self.stays.iter().filter(|stay| stay.to != Some(stay.from));
        write_list(out, stays, |out, stay| {
            write!(out, "[{},{}]", stay.what, stay.bounds())
        });
        out.push_str(",\"bindings\":");
        write_list(out, &self.bindings, |out, binding| {
            let (variable, value) = &binding.what;
            write!(out, "[{variable},{},{value}]", binding.bounds())
        });
        out.push_str(",\"steps\":");
        write_list(out, &self.steps, |out, step| self.write_step(out, step));
    }

    fn write_step(&self, out: &mut String, step: &Step) -> std::fmt::Result {
        let (kind, detail) = match step.kind {
            Kind::Start => ("start", String::new()),
            Kind::Tell => ("tell", String::new()),
            Kind::Choice => ("choice", String::new()),
            Kind::Checkpoint => ("checkpoint", String::new()),
            Kind::Not => ("not", String::new()),
            Kind::Remove => ("remove", String::new()),
            Kind::Rollback(None) => ("rollback", String::new()),
            Kind::Rollback(Some(to)) => ("rollback", format!(",{to}")),
            Kind::EndNot(to) => ("endNot", format!(",{to}")),
            Kind::Resume(firing) => ("resume", format!(",{firing}")),
            Kind::Note(text) => ("note", format!(",{}", Quoted(text))),
            Kind::Fire(firing) => {
                let [kept, removed] = [&firing.kept, &firing.removed].map(|heads| {
                    let items = heads
                        .iter()
                        .filter_map(|head| self.items.get(&head.id.event));
                    items.collect::<Vec<_>>()
                });
                ("fire", format!(",{},{kept:?},{removed:?}", firing.position))
            }
        };
        let (goals, has_failed) = (step.goals.join(","), u8::from(step.has_failed));
        write!(
            out,
            "[\"{kind}\",{},{has_failed},[{goals}]{detail}]",
            step.depth
        )
    }
}

impl<T> Span<T> {
    /// The first step and the one after the last, which is `null` if the span never ends.
    fn bounds(&self) -> String {
        match self.to {
            Some(to) => format!("{},{to}", self.from),
            None => format!("{},null", self.from),
        }
    }
}
