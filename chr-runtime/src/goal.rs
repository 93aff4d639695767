//! What can be told to a solver.

use std::any::Any;
use std::fmt;

use crate::argument::{Argument, Nested, write_constraint};
use crate::engine::program::{Extends, Program};
use crate::engine::{AnyMachine, Control, Core, Flow, Machine, RuleId};
use crate::fd::Formula;
use crate::ids::Address;
use crate::term::Term;

/// Something to [`tell`](crate::Solver::tell) a solver of program `P`.
///
/// The program's constructors make one for each constraint, as in `Gcd::gcd(12)`. A
/// [`Formula`] converts to one, and so does an array or a `Vec` of goals, which run in order.
/// An iterator of goals collects into one.
#[must_use = "a goal does nothing until it is told to a solver"]
pub struct Goal<P: Program>(Kind<P>);

enum Kind<P: Program> {
    Call(P::Call),
    Unify(Term, Term),
    Post(Formula),
    Label(Term),
    Retract(Vec<Address>),
    /// Never nested.
    All(Vec<Goal<P>>),
}

/// The goal that adds a constraint.
#[inline]
pub fn call<P: Program>(call: P::Call) -> Goal<P> {
    Goal(Kind::Call(call))
}

impl<P: Program> Goal<P> {
    /// The goal `a = b`.
    pub fn unify(a: impl Into<Term>, b: impl Into<Term>) -> Self {
        Self(Kind::Unify(a.into(), b.into()))
    }

    /// Chooses a value from the domain of each variable in `terms`, the variable with the
    /// fewest values first, and its values in ascending order.
    pub fn label(terms: impl IntoIterator<Item: Into<Term>>) -> Self {
        Self(Kind::Label(Term::list(terms)))
    }

    /// This goal, then `next`.
    pub fn and(self, next: impl Into<Self>) -> Self {
        let mut goals = self.into_list();
        goals.extend(next.into().into_list());
        Self(Kind::All(goals))
    }

    /// The same goal for a program that includes this one.
    #[inline]
    pub fn lift<Q: Extends<P>>(self) -> Goal<Q> {
        let mut goal = Some(self);
        let unchanged = (&mut goal as &mut dyn Any)
            .downcast_mut::<Option<Goal<Q>>>()
            .and_then(Option::take);
        unchanged
            .or_else(|| goal?.repack())
            .unwrap_or_else(|| Formula::from(false).into())
    }

    /// `None` if `Q` lacks one of the constraints, which `Extends` rules out.
    fn repack<Q: Program>(self) -> Option<Goal<Q>> {
        Some(Goal(match self.0 {
            Kind::Call(call) => {
                let (constraint, _, args) = P::unpack(&call);
                Kind::Call(Q::repack(constraint, args)?)
            }
            Kind::Unify(a, b) => Kind::Unify(a, b),
            Kind::Post(formula) => Kind::Post(formula),
            Kind::Label(term) => Kind::Label(term),
            Kind::Retract(_) => return None,
            Kind::All(goals) => {
                Kind::All(goals.into_iter().map(Self::repack).collect::<Option<_>>()?)
            }
        }))
    }

    /// The goal that removes these rows.
    pub(crate) fn retraction(rows: Vec<Address>) -> Self {
        Self(Kind::Retract(rows))
    }

    pub(crate) fn into_call(self) -> Option<P::Call> {
        match self.0 {
            Kind::Call(call) => Some(call),
            _ => None,
        }
    }

    pub(crate) fn into_list(self) -> Vec<Self> {
        match self.0 {
            Kind::All(goals) => goals,
            _ => vec![self],
        }
    }

    /// The name and arguments, if this is one constraint.
    pub(crate) fn describe(&self) -> Option<(&'static str, Vec<Argument>)> {
        match &self.0 {
            Kind::Call(call) => {
                Some(P::unpack(call)).map(|(_, name, args)| (name, args.describe()))
            }
            _ => None,
        }
    }

    /// Visits the name and arguments of each constraint.
    pub(crate) fn each_call(&self, visit: &mut dyn FnMut(&'static str, Vec<Argument>)) {
        match &self.0 {
            Kind::All(goals) => goals.iter().for_each(|goal| goal.each_call(visit)),
            _ => self
                .describe()
                .into_iter()
                .for_each(|(name, args)| visit(name, args)),
        }
    }

    /// Visits its terms, but for those inside Rust values.
    pub(crate) fn each_term(&self, visit: &mut dyn FnMut(&Term)) {
        match &self.0 {
            Kind::Call(call) => P::unpack(call).2.each_term(visit),
            Kind::Unify(a, b) => [a, b].into_iter().for_each(visit),
            Kind::Post(formula) => formula.terms().iter().for_each(visit),
            Kind::Label(term) => visit(term),
            Kind::Retract(_) => {}
            Kind::All(goals) => goals.iter().for_each(|goal| goal.each_term(visit)),
        }
    }

    /// Refuses it if it has a variable of another solver.
    #[inline]
    pub(crate) fn admit(&self, core: &mut Core) -> Flow {
        match &self.0 {
            Kind::Call(call) => core.admit_arguments(P::unpack(call).2),
            _ => self.admit_any(core),
        }
    }

    fn admit_any(&self, core: &mut Core) -> Flow {
        match &self.0 {
            Kind::Call(call) => core.admit_arguments(P::unpack(call).2),
            Kind::Unify(a, b) => {
                core.admit(a)?;
                core.admit(b)
            }
            Kind::Post(formula) => formula.terms().iter().try_for_each(|term| core.admit(term)),
            Kind::Label(term) => core.admit(term),
            Kind::Retract(_) => Ok(()),
            Kind::All(goals) => {
                for goal in goals {
                    goal.admit_any(core)?;
                }
                Ok(())
            }
        }
    }

    /// It leaves an empty goal. Taking all of it by value would copy it, which stalls.
    pub(crate) fn run(&mut self, machine: &mut Machine<P>, control: &mut Control) -> Flow {
        let cause = machine.core.cause(RuleId::NONE);
        match std::mem::replace(&mut self.0, Kind::Retract(Vec::new())) {
            Kind::Call(call) => P::tell(machine, control, cause, call),
            Kind::Unify(a, b) => machine.unify(control, cause, a, b),
            Kind::Post(formula) => machine.post(control, cause, &formula),
            Kind::Label(term) => machine.label(control, cause, &term),
            Kind::Retract(rows) => {
                for row in rows {
                    machine.parts().retract(row);
                }
                Ok(())
            }
            Kind::All(goals) => machine.for_each(
                control,
                None,
                goals.into_iter(),
                (),
                |machine, control, mut goal, ()| goal.run(machine, control),
            ),
        }
    }
}

impl<P: Program> From<Formula> for Goal<P> {
    fn from(formula: Formula) -> Self {
        Self(Kind::Post(formula))
    }
}

impl<P: Program, G: Into<Self>> FromIterator<G> for Goal<P> {
    fn from_iter<I: IntoIterator<Item = G>>(goals: I) -> Self {
        let goals = goals.into_iter();
        let mut all = Vec::with_capacity(goals.size_hint().0);
        for goal in goals {
            match goal.into() {
                Self(Kind::All(inner)) => all.extend(inner),
                goal => all.push(goal),
            }
        }
        Self(Kind::All(all))
    }
}

impl<P: Program, G: Into<Self>> From<Vec<G>> for Goal<P> {
    fn from(goals: Vec<G>) -> Self {
        goals.into_iter().collect()
    }
}

impl<P: Program, G: Into<Self>, const N: usize> From<[G; N]> for Goal<P> {
    fn from(goals: [G; N]) -> Self {
        goals.into_iter().collect()
    }
}

impl<P: Program> Clone for Goal<P> {
    fn clone(&self) -> Self {
        Self(match &self.0 {
            Kind::Call(call) => Kind::Call(call.clone()),
            Kind::Unify(a, b) => Kind::Unify(a.clone(), b.clone()),
            Kind::Post(formula) => Kind::Post(formula.clone()),
            Kind::Label(term) => Kind::Label(term.clone()),
            Kind::Retract(rows) => Kind::Retract(rows.clone()),
            Kind::All(goals) => Kind::All(goals.clone()),
        })
    }
}

impl<P: Program> fmt::Debug for Goal<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Call(call) => {
                let (_, name, args) = P::unpack(call);
                write_constraint(
                    f,
                    name,
                    &args.describe(),
                    Nested::ByDebug,
                    &mut |out, term| write!(out, "{term:?}"),
                )
            }
            Kind::Unify(a, b) => write!(f, "{a:?} = {b:?}"),
            Kind::Post(formula) => formula.fmt(f),
            Kind::Label(term) => write!(f, "label {term:?}"),
            Kind::Retract(_) => f.write_str("retract"),
            Kind::All(goals) => goals.fmt(f),
        }
    }
}
