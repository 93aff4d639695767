//! Follows a trace backwards, from a constraint or a failure to the goals that were told.

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::{Node, Origin};
use super::print::write_goal;
use super::{ConstraintId, Derivation, Event, EventId, Firing, MarkKind, Trace};
use crate::ids::Time;
use crate::term::brief::Cut;
use crate::term::print::Numbering;

/// Why a derived constraint holds now, which need not be why it first came.
pub(crate) struct Support {
    pub row: Time,
    pub rule: &'static str,
    pub premises: Vec<Time>,
}

/// The same by events: for each derived constraint, its rule and its premises.
type Supports = FxHashMap<EventId, (&'static str, Vec<EventId>)>;

impl Trace {
    /// How the constraint came about. `None` if the id is from another trace.
    #[must_use]
    pub fn why(&self, id: ConstraintId) -> Option<Derivation> {
        let constraint = self.events.get(id.event)?.as_new_constraint()?;
        (constraint.id == id).then(|| self.derive(&[id.event], &Supports::default()))
    }

    /// How the latest goal given to `tell`, `admits` or `solutions` came to no solution, with one
    /// tree for each branch of its search. `None` if it had one.
    #[must_use]
    pub fn why_failed(&self) -> Option<Derivation> {
        self.has_failed.then_some(())?;
        let mut failures = Vec::new();
        let mut at = self.events.len();
        loop {
            at = at.checked_sub(1)?;
            match &self.events[at] {
                Event::Failed { .. } => failures.push(at),
                Event::RolledBack { to: Some(mark) }
                    if self.is_mark(mark.event, MarkKind::Guard) =>
                {
                    at = mark.event;
                }
                _ if self.is_mark(at, MarkKind::Tell) => break,
                _ => {}
            }
        }
        failures.reverse();
        (!failures.is_empty()).then(|| self.derive(&failures, &Supports::default()))
    }

    fn is_mark(&self, event: EventId, wanted: MarkKind) -> bool {
        matches!(self.events[event], Event::Marked { kind, .. } if kind == wanted)
    }

    /// The firing whose body caused `event`.
    pub(super) fn cause_of(&self, event: &Event) -> Option<&Firing> {
        self.events[event.by()?.event()].as_firing()
    }

    fn reasons(&self, event: EventId) -> Vec<EventId> {
        let supports = |event| self.supports.get(&event).into_iter().flatten().copied();
        let mut reasons: Vec<_> = Vec::new();
        let is_explained = matches!(self.events[event], Event::Failed { .. })
            && self.supports.contains_key(&event);
        if let Some(firing) = self.cause_of(&self.events[event]).filter(|_| !is_explained) {
            reasons.extend(
                firing
                    .kept
                    .iter()
                    .chain(&firing.removed)
                    .map(|head| head.id.event),
            );
            reasons.extend(supports(firing.id.event()));
        }
        let inherited: FxHashSet<_> = reasons.iter().copied().collect();
        reasons.extend(supports(event).filter(|support| !inherited.contains(support)));
        reasons
    }

    pub(super) fn derive(&self, roots: &[EventId], derived: &Supports) -> Derivation {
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
            let support = derived.get(&at);
            let rule = support
                .map(|(rule, _)| *rule)
                .or(self.cause_of(event).map(|firing| firing.rule));
            let origin = match rule {
                Some(rule) => Origin::Rule(rule),
                None if matches!(event, Event::Present { .. }) => Origin::BeforeTrace,
                None => Origin::Told(
                    annotations[..annotations.partition_point(|note| note.0 < at)]
                        .last()
                        .map(|note| note.1.clone()),
                ),
            };
            // Programs read the premises. The steps between are for people.
            numbering.1 = match origin {
                Origin::Rule(_) => Cut::Long,
                _ => Cut::Repetitive,
            };
            let mut goal = String::new();
            // Writing to a string cannot fail.
            let _ = write_goal(&mut goal, event, &mut |out, term| {
                numbering.write(out, term)
            });
            let reasons =
                support.map_or_else(|| self.reasons(at), |(_, premises)| premises.clone());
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
