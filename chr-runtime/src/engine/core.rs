//! The state of a solver that is the same for every program.

use std::mem::needs_drop;

use super::memory::Memory;
use super::meter::Meter;
use super::shuffle::Shuffle;
use super::{Active, Cause, Flow, RuleId, Stop};
use crate::error::{Error, ErrorKind};
use crate::fd::Formula;
use crate::ids::{Address, Slot, Time};
use crate::limits::{Interrupt, Limits};
use crate::logic::{Fault, Logic};
use crate::store::history::History;
use crate::store::supports::Supports;
use crate::store::{AnyTables, Arguments, Log, Role, Rows, Table};
use crate::term::Term;
use crate::trace::{FiringId, RuleInfo, Tracer};

/// The state of a solver that is the same for every program.
#[derive(Clone)]
pub struct Core {
    /// Variables, domains and the trail.
    pub logic: Logic,
    /// The limits.
    pub meter: Meter,
    /// Whether a Rust value has ever had a variable inside. Until then none is looked into.
    pub has_nested: bool,
    pub(super) history: History,
    pub(crate) log: Log,
    pub(crate) supports: Supports,
    pub(super) memory: Memory,
    pub(crate) tracer: Option<Box<Tracer>>,
    pub(crate) shuffle: Option<Box<Shuffle>>,
    /// How many constraints are stored.
    pub(crate) size: usize,
    size_limit: usize,
    rules: &'static [RuleInfo],
}

/// Most active constraints are removed before they are stored.
#[cold]
#[inline]
fn seldom() {}

impl Core {
    pub(super) fn new(rules: &'static [RuleInfo]) -> Self {
        Self {
            logic: Logic::default(),
            meter: Meter::new(&Limits::new()),
            has_nested: false,
            history: History::default(),
            log: Log::default(),
            supports: Supports::default(),
            memory: Memory::default(),
            tracer: None,
            shuffle: None,
            size: 0,
            size_limit: usize::MAX,
            rules,
        }
    }

    pub(crate) fn set_limits(&mut self, limits: &Limits) {
        let profile = self.meter.set_profile(None);
        (self.meter, self.memory) = (Meter::new(limits), Memory::default());
        self.meter.set_profile(profile);
        self.size_limit = limits.store_size.unwrap_or(usize::MAX);
        self.logic.interrupt = Interrupt::new(limits);
    }

    /// Whether the store has a limit, which must see even the constraints that no rule can.
    #[inline]
    #[must_use]
    pub fn is_size_limited(&self) -> bool {
        self.size_limit != usize::MAX
    }

    /// Whether each firing and each new constraint must take the slow path.
    #[inline]
    pub(super) fn is_observed(&self) -> bool {
        self.tracer.is_some() || self.meter.memory_limit.is_some()
    }

    /// Begins a derivation, with a fresh allowance of steps and time.
    #[inline]
    pub(crate) fn start(&mut self) -> Flow {
        self.memory.is_exceeded = false;
        self.meter.start(self.is_observed());
        if self.meter.is_polling() {
            return self.start_clock();
        }
        Ok(())
    }

    #[cold]
    fn start_clock(&mut self) -> Flow {
        self.meter.interrupt.start();
        self.logic.interrupt.clone_from(&self.meter.interrupt);
        self.logic
            .check_cancelled()
            .map_err(|fault| self.fault(Cause::untraced(RuleId::NONE), fault))
    }

    pub(super) fn rule_name(&self, rule: RuleId) -> Option<&'static str> {
        self.rules.get(rule.0 as usize).map(|rule| rule.name)
    }

    pub(crate) fn error(&self) -> Error {
        let (kind, rule) = self.meter.stopped;
        Error::new(kind, self.rule_name(rule))
    }

    #[inline]
    pub(crate) fn stop(&mut self, cause: Cause, kind: ErrorKind) -> Stop {
        (self.meter.stopped, self.meter.is_unreported) = ((kind, cause.rule()), false);
        if let Some(tracer) = &mut self.tracer {
            tracer.failed(kind, cause.firing());
        }
        if kind == ErrorKind::Failed {
            Stop::Fail
        } else {
            Stop::Abort
        }
    }

    /// Tells the trace why the meter gave up, if it has.
    pub(super) fn report_abort(&mut self, cause: Cause) -> Stop {
        if self.meter.is_unreported {
            let (kind, rule) = self.meter.stopped;
            self.stop(Cause::new(rule, cause.firing()), kind);
        }
        Stop::Abort
    }

    pub(super) fn fault(&mut self, cause: Cause, fault: Fault) -> Stop {
        self.stop(cause, fault.into())
    }

    /// The cause of goals outside any firing: in a rule's guard, or told from Rust.
    #[inline]
    #[must_use]
    pub fn cause(&self, rule: RuleId) -> Cause {
        Cause::new(rule, self.is_observed().then_some(FiringId::OUTSIDE))
    }

    /// The cause of the goals of a firing, which the trace records.
    pub(super) fn trace_firing(&mut self, rule: RuleId, kept: &[Time], removed: &[Time]) -> Cause {
        self.meter.count(rule, |work| &mut work.firings);
        let Some(tracer) = &mut self.tracer else {
            return self.cause(rule);
        };
        let observed = tracer.fired(rule.0 as usize, kept, removed, &self.logic);
        if let Some(shuffle) = &mut self.shuffle {
            shuffle.fired(tracer.trace.events().last());
        }
        Cause::new(rule, observed)
    }

    /// The goal `fail`.
    #[inline]
    pub fn fail(&mut self, cause: Cause) -> Stop {
        self.stop(cause, ErrorKind::Failed)
    }

    #[inline]
    pub(super) fn has_fired(
        &self,
        tables: &dyn AnyTables,
        rule: RuleId,
        heads: &[Address],
    ) -> bool {
        heads.iter().all(|head| head.slot != Slot::NONE)
            && self
                .history
                .contains(rule, heads, &|table| tables.rows(table))
    }

    /// Refuses a term of a goal from Rust that has a variable of another solver.
    #[inline]
    pub(crate) fn admit(&mut self, term: &Term) -> Flow {
        if self.logic.vars.has_foreign(term) {
            return Err(self.stop(Cause::untraced(RuleId::NONE), ErrorKind::ForeignTerm));
        }
        Ok(())
    }

    /// The same for the arguments of a constraint, even where no rule looks.
    #[inline]
    pub(crate) fn admit_arguments(&mut self, args: &dyn Arguments) -> Flow {
        if args.has_foreign(&self.logic, &mut self.has_nested) {
            return Err(self.stop(Cause::untraced(RuleId::NONE), ErrorKind::ForeignTerm));
        }
        Ok(())
    }

    /// Notes that a propagation rule fires on `heads`, which are all stored.
    #[inline(never)]
    pub fn note_firing(&mut self, rule: RuleId, heads: &[Address]) {
        self.history
            .insert(rule, heads, &self.logic.trail, &mut self.log);
    }

    /// A new variable.
    #[inline]
    pub fn fresh(&mut self) -> Term {
        self.logic.fresh()
    }

    /// Looks for variables inside the Rust values of `args`, where a rule could have put some.
    #[inline]
    pub fn notice<A: Arguments>(&mut self, args: &A) {
        if A::may_nest() && !self.has_nested && self.logic.vars.has_made_any() {
            args.each_nested(&mut |_| self.has_nested = true);
        }
    }

    /// Unwraps the conversion of a Rust value to a term.
    ///
    /// # Errors
    /// If there is no term.
    #[inline]
    pub fn converted(&mut self, cause: Cause, term: Option<Term>) -> Result<Term, Stop> {
        term.ok_or_else(|| self.stop(cause, ErrorKind::Conversion))
    }

    /// The guard `possible(formula)`.
    ///
    /// # Errors
    /// If the finite-domain solver gives up.
    pub fn is_possible(&mut self, cause: Cause, formula: &Formula) -> Result<bool, Stop> {
        self.logic
            .is_possible(formula)
            .map_err(|fault| self.fault(cause, fault))
    }

    /// The guard `entailed(formula)`.
    ///
    /// # Errors
    /// If the finite-domain solver gives up.
    pub fn is_entailed(&mut self, cause: Cause, formula: &Formula) -> Result<bool, Stop> {
        self.logic
            .is_entailed(formula)
            .map_err(|fault| self.fault(cause, fault))
    }
}

/// These are generic over argument types alone, so constraints of the same types share their code.
impl Core {
    /// Stores a constraint that the trace knows as `traced_as`. True if its variables have yet to
    /// be watched. Its serial is the present time.
    #[inline(never)]
    pub(super) fn insert<A: Arguments + Clone>(
        &mut self,
        table: &mut Table<A>,
        mut args: A,
        cause: Cause,
        traced_as: Time,
    ) -> Result<(Slot, bool), Stop> {
        let mut has_variables = A::may_nest() && self.has_nested;
        args.each_term_mut(&mut |term| {
            self.logic.shorten(term);
            has_variables |= !term.is_ground();
        });
        let row = if self.size < self.size_limit {
            table.open_row(&args, &mut self.logic, &mut self.log)
        } else {
            None
        };
        let Some(row) = row else {
            return Err(self.stop(cause, ErrorKind::StoreLimit));
        };
        table.fill(row.slot, args);
        self.size += 1;
        if let Some(tracer) = &mut self.tracer {
            tracer.stored(traced_as, row.serial);
        }
        Ok((row.slot, has_variables && self.is_woken(table)))
    }

    /// Whether a constraint that is stored now may be woken. A trace shows even idle wake-ups.
    #[inline]
    #[must_use]
    pub fn is_woken<A: Arguments>(&self, table: &Table<A>) -> bool {
        table.layout.is_woken || self.tracer.is_some()
    }

    /// True if its slot is free, as no rollback can need it.
    #[inline]
    fn unlink<A: Arguments>(&mut self, table: &mut Table<A>, slot: Slot) -> bool {
        self.size -= 1;
        if table.layout.role == Role::Source {
            return self.unlink_source(&mut table.rows, slot);
        }
        table.rows.remove(slot, &self.logic.trail, &mut self.log)
    }

    #[inline(never)]
    fn unlink_source(&mut self, rows: &mut Rows, slot: Slot) -> bool {
        self.supports.note(rows.address(slot), &mut self.log);
        rows.remove(slot, &self.logic.trail, &mut self.log)
    }

    /// Removes a row.
    #[inline(never)]
    pub fn remove<A: Arguments + Clone>(&mut self, table: &mut Table<A>, slot: Slot) {
        if self.unlink(table, slot) && needs_drop::<A>() {
            table.vacate(slot);
        }
    }

    /// Removes a row, and returns its arguments. They are cloned only if a rollback may need them.
    #[inline(never)]
    pub fn take<A: Arguments + Clone>(&mut self, table: &mut Table<A>, slot: Slot) -> A {
        let is_gone = self.unlink(table, slot);
        let args = is_gone.then(|| table.vacate(slot)).flatten();
        args.unwrap_or_else(|| table.at(slot).clone())
    }

    /// Removes the active constraint.
    #[inline]
    pub fn retire<A: Arguments + Clone>(&mut self, table: &mut Table<A>, active: &Active<A>) {
        if active.is_stored() {
            seldom();
            self.remove(table, active.slot());
        }
    }

    /// Removes the active constraint, and returns its arguments.
    #[inline(always)]
    #[expect(
        clippy::inline_always,
        reason = "the arguments can then stay in registers"
    )]
    pub fn take_active<A: Arguments + Clone>(
        &mut self,
        table: &mut Table<A>,
        active: &mut Active<A>,
    ) -> A {
        if active.is_stored() {
            seldom();
            // As a copy, it does not force the arguments of the other branch into memory.
            std::hint::black_box(self.take(table, active.slot()))
        } else {
            active.give_args()
        }
    }

    /// Gives a new constraint an identity in the trace.
    pub(super) fn trace_added(
        &mut self,
        cause: Cause,
        name: &'static str,
        args: &dyn Arguments,
    ) -> Time {
        let Some(tracer) = &mut self.tracer else {
            return Time::MAX;
        };
        let serial = self.logic.trail.tick();
        tracer.added(serial, name, &args.describe(), cause.firing(), &self.logic);
        serial
    }
}
