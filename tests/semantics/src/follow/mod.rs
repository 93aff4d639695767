//! The oracle that makes the choices which a compiled solver made, and objects to any that the
//! semantics does not allow.

mod steps;

use std::collections::{BTreeMap, VecDeque};

use chr_runtime::trace::{ConstraintId, Event, MarkKind};

use crate::model::{Constraint, Id, Occurrence, Oracle, Stop, Store, Tuple, Value};
use steps::Step;
pub use steps::{End, Snapshot};

#[derive(Default)]
pub struct Follower {
    /// What the solver did and the interpreter has yet to do.
    steps: VecDeque<Step>,
    /// How much of the trace has been read.
    read: usize,
    /// What the trace calls each of the interpreter's constraints.
    ids: BTreeMap<Id, ConstraintId>,
    /// The variables that the latest unification bound.
    bound: Vec<usize>,
    /// Every firing that has been checked.
    pub fired: Vec<Occurrence>,
    pub woken: usize,
}

impl Follower {
    /// Takes in what the solver did for one more query.
    pub fn load(&mut self, events: &[Event], solutions: Vec<Snapshot>, end: Option<End>) {
        self.steps.clear();
        for solution in solutions {
            self.read_up_to(&events[..solution.events]);
            self.steps.push_back(Step::Solution(solution));
        }
        self.read_up_to(events);
        self.steps.extend(end.map(Step::End));
    }

    /// It leaves out what happens inside a `not`, whose answer the interpreter finds for itself.
    fn read_up_to(&mut self, events: &[Event]) {
        let mut guard = None;
        for event in &events[self.read..] {
            match (event, guard) {
                (Event::RolledBack { to, .. }, Some(_)) if *to == guard => guard = None,
                (_, Some(_)) => {}
                (
                    Event::Marked {
                        mark,
                        kind: MarkKind::Guard,
                        ..
                    },
                    _,
                ) => guard = Some(*mark),
                (Event::Bound { variable, .. }, _) => {
                    if let Some(Step::Unified { bound, .. }) = self.steps.back_mut() {
                        bound.push(variable.clone());
                    }
                }
                _ => self.steps.extend(Step::of(event)),
            }
        }
        self.read = events.len();
    }

    fn peek(&self) -> Result<&Step, Stop> {
        self.steps.front().ok_or(Stop::Unfinished)
    }

    /// Takes the next step, if `accept` does.
    fn expect<T>(
        &mut self,
        wanted: impl FnOnce() -> String,
        accept: impl FnOnce(&Self, &Step) -> Option<T>,
    ) -> Result<T, Stop> {
        let step = self.peek()?;
        let Some(accepted) = accept(self, step) else {
            let (wanted, found, left) = (wanted(), step.describe(), self.steps.len());
            return Err(Stop::Violation(format!(
                "expected {wanted}, found {found}, {left} steps from the end"
            )));
        };
        self.steps.pop_front();
        Ok(accepted)
    }

    pub fn expect_end(&mut self) -> Result<(), Stop> {
        self.expect(
            || "the end of the search".into(),
            |_, step| matches!(step, Step::End(End::Exhausted)).then_some(()),
        )
    }

    /// The printed store shows which constraints there are, the arguments which variables they share.
    pub fn expect_solution(&mut self, store: &Store, variables: &[Value]) -> Result<(), Stop> {
        let lines = sorted_lines(store.constraints.values().map(ToString::to_string));
        let args = store
            .constraints
            .values()
            .flat_map(|constraint| constraint.args.clone());
        let terms = variables
            .iter()
            .map(|variable| store.resolve(variable))
            .chain(args);
        let terms = renumbered(&terms.map(|term| term.to_string() + " ").collect::<String>());
        let is_same = |this: &Self, seen: &Snapshot| {
            let args = store
                .constraints
                .keys()
                .map(|id| seen.args[&this.ids[id]].as_str());
            let seen_terms = std::iter::once(seen.variables.as_str()).chain(args);
            // The store numbers the variables inside Rust values in a way of their own.
            let is_mixed = seen.store.contains("_G");
            let plain = |line: &str| {
                if is_mixed {
                    unnumbered(line)
                } else {
                    line.to_owned()
                }
            };
            sorted_lines(seen.store.lines().map(plain))
                == sorted_lines(lines.iter().map(|line| plain(line)))
                && renumbered(&seen_terms.collect::<String>()) == terms
        };
        self.expect(
            || format!("the solution {lines:?} with the terms {terms}"),
            |this, step| matches!(step, Step::Solution(seen) if is_same(this, seen)).then_some(()),
        )
    }

    fn is_firing(&self, step: &Step, rule: usize, tuple: &Tuple) -> bool {
        let Step::Fired(firing) = step else {
            return false;
        };
        let heads = firing.kept().iter().chain(firing.removed());
        heads
            .map(chr_runtime::trace::Constraint::id)
            .eq(tuple.iter().map(|id| self.ids[id]))
            && firing.rule() == format!("r{rule}")
    }
}

impl Oracle for Follower {
    fn wakes(&mut self, waiting: &[Id]) -> Result<usize, Stop> {
        self.woken += 1;
        self.expect(
            || format!("one of the constraints {waiting:?} to be woken"),
            |this, step| {
                waiting
                    .iter()
                    .position(|id| matches!(step, Step::Woken(woken) if *woken == this.ids[id]))
            },
        )
    }

    /// A firing that is none of these is left for a later occurrence. If none has it, it is in the
    /// way of whatever is expected next.
    fn fires(
        &mut self,
        at: Occurrence,
        tuples: &[Tuple],
        may_pass: bool,
    ) -> Result<Option<usize>, Stop> {
        let find = |this: &Self, step: &Step| {
            tuples
                .iter()
                .position(|tuple| this.is_firing(step, at.rule, tuple))
        };
        if may_pass && find(self, self.peek()?).is_none() {
            return Ok(None);
        }
        let chosen = self.expect(|| format!("{at:?} to fire on one of {tuples:?}"), find)?;
        self.fired.push(at);
        Ok(Some(chosen))
    }

    fn may_panic(&mut self) -> Result<(), Stop> {
        match self.peek()? {
            Step::End(End::Panicked) => Err(Stop::Unfinished),
            _ => Ok(()),
        }
    }

    fn panics(&mut self) -> Stop {
        let is_panic =
            |_: &Self, step: &Step| matches!(step, Step::End(End::Panicked)).then_some(());
        self.expect(|| "a panic".into(), is_panic)
            .err()
            .unwrap_or(Stop::Unfinished)
    }

    fn adds(&mut self, id: Id, constraint: &Constraint) -> Result<(), Stop> {
        let wanted = renumbered(&constraint.to_string());
        let traced = self.expect(
            || format!("{wanted} to be added"),
            |_, step| match step {
                Step::Added(traced, text) if renumbered(text) == wanted => Some(*traced),
                _ => None,
            },
        )?;
        self.ids.insert(id, traced);
        Ok(())
    }

    fn unifies(&mut self, variables: &[usize]) -> Result<(), Stop> {
        self.bound = self.expect(
            || format!("a unification over the variables {variables:?}"),
            |_, step| match step {
                Step::Unified { sides, bound } if sides.len() == variables.len() => {
                    let pairs = variables.iter().zip(sides);
                    Some(
                        pairs
                            .filter(|(_, traced)| bound.contains(traced))
                            .map(|(own, _)| *own)
                            .collect(),
                    )
                }
                _ => None,
            },
        )?;
        Ok(())
    }

    fn binds(&mut self, variable: usize) -> Result<bool, Stop> {
        Ok(self.bound.contains(&variable))
    }

    fn fails(&mut self) -> Result<(), Stop> {
        self.expect(
            || "a failure".into(),
            |_, step| matches!(step, Step::Failed).then_some(()),
        )
    }
}

fn sorted_lines(lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<_> = lines.map(|line| renumbered(&line)).collect();
    lines.sort();
    lines
}

fn unnumbered(line: &str) -> String {
    let pieces = line.split('_');
    let pieces =
        pieces.map(|piece| piece.trim_start_matches(|c: char| c == 'G' || c.is_ascii_digit()));
    pieces.collect::<Vec<_>>().join("_")
}

/// `text` with its variables numbered by first appearance.
pub fn renumbered(text: &str) -> String {
    let text = text.replace("_G", "_");
    let mut pieces = text.split('_');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    let mut numbers = BTreeMap::new();
    for piece in pieces {
        let (number, rest) = piece.split_at(piece.bytes().take_while(u8::is_ascii_digit).count());
        result.push('_');
        if !number.is_empty() {
            let next = numbers.len();
            result += &numbers.entry(number).or_insert(next).to_string();
        }
        result += rest;
    }
    result
}
