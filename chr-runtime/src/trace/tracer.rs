//! Turns the engine's calls into events, and notes which event relied on which.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::Author;
use super::why::Support;
use super::{
    Argument, Constraint, ConstraintId, Derivation, Event, EventId, Firing, FiringId, MarkId,
    MarkKind, RuleInfo, Trace,
};
use crate::ErrorKind;
use crate::fd::Formula;
use crate::ids::Time;
use crate::logic::Logic;
use crate::term::Term;

pub(crate) struct Tracer {
    pub(crate) trace: Trace,
    author: Author,
    started: Time,
    by_serial: FxHashMap<Time, ConstraintId>,
    /// For each variable, the latest unification or formula that involved it and still stands.
    latest: FxHashMap<Term, EventId>,
    /// The changes to `latest`, with what was there before.
    replaced: Vec<(EventId, Term, Option<EventId>)>,
}

/// The clone goes its own way, so its later ids must differ.
impl Clone for Tracer {
    fn clone(&self) -> Self {
        Self {
            trace: self.trace.clone(),
            author: Author::new(),
            started: self.started,
            by_serial: self.by_serial.clone(),
            latest: self.latest.clone(),
            replaced: self.replaced.clone(),
        }
    }
}

impl Tracer {
    pub(crate) fn new(started: Time, rules: &'static [RuleInfo]) -> Self {
        Self {
            trace: Trace::empty(rules),
            author: Author::new(),
            started,
            by_serial: FxHashMap::default(),
            latest: FxHashMap::default(),
            replaced: Vec::new(),
        }
    }

    fn next(&self) -> EventId {
        self.trace.events.len()
    }

    pub(crate) fn id(&self, serial: Time) -> Option<ConstraintId> {
        self.by_serial.get(&serial).copied()
    }

    fn first_sight(
        &mut self,
        serial: Time,
        name: &'static str,
        args: &[Argument],
        logic: &Logic,
    ) -> Constraint {
        let id = ConstraintId {
            event: self.next(),
            author: self.author,
        };
        self.by_serial.insert(serial, id);
        let terms = args.iter().flat_map(Argument::terms);
        self.rely_on(self.bindings_of(terms, logic));
        Constraint {
            id,
            name,
            args: args.iter().map(|arg| arg.resolved(logic)).collect(),
        }
    }

    fn as_added(&self, serial: Time) -> Option<&Constraint> {
        self.trace.events[self.id(serial)?.event].as_new_constraint()
    }

    fn as_now(&self, serial: Time, logic: &Logic) -> Option<Constraint> {
        let added = self.as_added(serial)?;
        Some(Constraint {
            args: added.args.iter().map(|arg| arg.resolved(logic)).collect(),
            ..*added
        })
    }

    /// The events behind the bindings of the variables in `terms`, and in their values. A binding
    /// stands for those that its value had by then, or a chain of them would be listed n² times.
    fn bindings_of<'a>(
        &self,
        terms: impl Iterator<Item = &'a Term>,
        logic: &Logic,
    ) -> Vec<EventId> {
        let outermost = terms.flat_map(Term::variables);
        let mut pending: Vec<_> = outermost.map(|variable| (variable, None)).collect();
        let mut seen = FxHashSet::default();
        let mut events = Vec::new();
        while let Some((variable, outer)) = pending.pop() {
            if let Some(value) = logic
                .vars
                .binding(&variable)
                .filter(|_| seen.insert(variable.clone()))
            {
                let event = self.latest.get(&variable).copied();
                events.extend(event.filter(|_| event > outer));
                pending.extend(value.variables().into_iter().map(|inner| (inner, event)));
            }
        }
        events
    }

    /// How a stored constraint came about, and then each binding of its variables since.
    pub(crate) fn why(
        &self,
        serial: Time,
        logic: &Logic,
        derived: &[Support],
    ) -> Option<Derivation> {
        let event = |serial: &Time| Some(self.id(*serial)?.event);
        let as_events = |support: &Support| {
            Some((
                event(&support.row)?,
                (
                    support.rule,
                    support.premises.iter().filter_map(event).collect(),
                ),
            ))
        };
        let derived = derived.iter().filter_map(as_events).collect();
        let added = self.as_added(serial)?;
        let mut events = self.bindings_of(added.args.iter().flat_map(Argument::terms), logic);
        events.sort_unstable();
        events.dedup();
        events.insert(0, added.id.event);
        Some(self.trace.derive(&events, &derived))
    }

    /// Notes that the next event relies on `events`.
    fn rely_on(&mut self, mut events: Vec<EventId>) {
        events.sort_unstable();
        events.dedup();
        if !events.is_empty() {
            self.trace.supports.insert(self.next(), events);
        }
    }

    fn involve(&mut self, variable: Term, event: EventId) {
        let before = self.latest.insert(variable.clone(), event);
        self.replaced.push((event, variable, before));
    }

    fn builtin(&mut self, event: Event, terms: &[Term], logic: &Logic) {
        let open: Vec<_> = terms
            .iter()
            .flat_map(|term| logic.resolve(term).variables())
            .collect();
        let mut supports = self.bindings_of(terms.iter(), logic);
        supports.extend(open.iter().filter_map(|variable| self.latest.get(variable)));
        self.rely_on(supports);
        for variable in open {
            self.involve(variable, self.next());
        }
        self.trace.events.push(event);
    }

    pub(crate) fn present(
        &mut self,
        serial: Time,
        name: &'static str,
        args: &[Argument],
        logic: &Logic,
    ) {
        let constraint = self.first_sight(serial, name, args, logic);
        self.trace.events.push(Event::Present { constraint });
    }

    pub(crate) fn added(
        &mut self,
        serial: Time,
        name: &'static str,
        args: &[Argument],
        by: Option<FiringId>,
        logic: &Logic,
    ) {
        let constraint = self.first_sight(serial, name, args, logic);
        self.trace.events.push(Event::Added { constraint, by });
    }

    /// An active constraint has got its lasting serial.
    #[cold]
    pub(crate) fn stored(&mut self, traced_as: Time, serial: Time) {
        self.by_serial
            .extend(self.id(traced_as).map(|id| (serial, id)));
    }

    pub(crate) fn woken(&mut self, serial: Time, logic: &Logic) {
        let constraint = self.as_now(serial, logic);
        self.trace
            .events
            .extend(constraint.map(|constraint| Event::Woken { constraint }));
    }

    /// A constraint leaves the store, and not as the head of a rule.
    pub(crate) fn removed(&mut self, serial: Time, logic: &Logic) {
        let constraint = self.as_now(serial, logic);
        let event = constraint.map(|constraint| Event::Removed { constraint });
        self.trace.events.extend(event);
    }

    /// Whether the latest event went back to a store that the trace has not seen.
    pub(crate) fn has_lost_the_store(&self) -> bool {
        matches!(
            self.trace.events.last(),
            Some(Event::RolledBack { to: None })
        )
    }

    /// Notes what is in the store after the latest event.
    pub(crate) fn store_is(&mut self, serials: impl Iterator<Item = Time>) {
        let stored = serials
            .filter_map(|serial| Some(self.id(serial)?.event))
            .collect();
        if let Some(latest) = self.next().checked_sub(1) {
            self.trace.stores.insert(latest, stored);
        }
    }

    pub(crate) fn fired(
        &mut self,
        position: usize,
        kept: &[Time],
        removed: &[Time],
        logic: &Logic,
    ) -> Option<FiringId> {
        let id = FiringId::at(self.next())?;
        let heads = kept
            .iter()
            .chain(removed)
            .filter_map(|serial| self.as_added(*serial));
        self.rely_on(self.bindings_of(
            heads.flat_map(|head| &head.args).flat_map(Argument::terms),
            logic,
        ));
        let as_now = |serials: &[Time]| {
            serials
                .iter()
                .filter_map(|serial| self.as_now(*serial, logic))
                .collect()
        };
        let firing = Firing {
            id,
            rule: self.trace.rules[position].name,
            position,
            kept: as_now(kept),
            removed: as_now(removed),
        };
        self.trace.events.push(Event::Fired { firing });
        Some(id)
    }

    pub(crate) fn unified(&mut self, a: &Term, b: &Term, by: Option<FiringId>, logic: &Logic) {
        let (left, right) = (logic.resolve(a).into_owned(), logic.resolve(b).into_owned());
        self.builtin(
            Event::Unified { left, right, by },
            &[a.clone(), b.clone()],
            logic,
        );
    }

    pub(crate) fn posted(&mut self, formula: &Formula, by: Option<FiringId>, logic: &Logic) {
        if formula.truth() != Some(true) {
            let resolved = formula.map_terms(|term| logic.resolve(term).into_owned());
            self.builtin(
                Event::Posted {
                    formula: resolved,
                    by,
                },
                &formula.terms(),
                logic,
            );
        }
    }

    /// Records the bindings made by the latest event.
    pub(crate) fn bound(&mut self, by: Option<FiringId>, logic: &Logic) {
        let goal = self.next() - 1;
        for variable in logic.vars.bound.iter().map(|id| logic.vars.term(*id)) {
            self.involve(variable.clone(), goal);
            self.trace.events.push(Event::Bound {
                value: logic.resolve(&variable).into_owned(),
                variable,
                by,
            });
        }
    }

    pub(crate) fn failed(&mut self, kind: ErrorKind, by: Option<FiringId>) {
        self.trace.events.push(Event::Failed { kind, by });
    }

    /// Notes that the next failure is that of the latest unification or formula.
    pub(crate) fn blame_builtin(&mut self) {
        self.rely_on(vec![self.next() - 1]);
    }

    /// Events alone do not show this, as a query is also rolled back when it succeeds.
    pub(crate) fn goal_failed(&mut self) {
        self.trace.has_failed = true;
    }

    pub(crate) fn marked(&mut self, kind: MarkKind) -> MarkId {
        self.trace.has_failed &= kind != MarkKind::Tell;
        let mark = MarkId {
            event: self.next(),
            trace: self.started,
        };
        self.trace.events.push(Event::Marked { mark, kind });
        mark
    }

    pub(crate) fn rolled_back(&mut self, to: Option<MarkId>) {
        let to = to.filter(|mark| mark.trace == self.started);
        let since = to.map_or(0, |mark| mark.event);
        while let Some((_, variable, before)) = self.replaced.pop_if(|(event, ..)| *event >= since)
        {
            match before {
                Some(event) => self.latest.insert(variable, event),
                None => self.latest.remove(&variable),
            };
        }
        self.trace.events.push(Event::RolledBack { to });
    }

    pub(crate) fn note(&mut self, text: String) {
        self.trace.events.push(Event::Note { text });
    }
}
