//! Statements about every instance of a pattern whose arguments meet a condition.
//!
//! ```
//! use flux_rules::universal::{Universal, UniversalState};
//! use flux_rules::{Any, State, fluents};
//!
//! fluents! { dirty(x, y); wall(x, y); }
//!
//! let mut state = State::<Universal>::default();
//! state.all_holds(dirty(Any, Any))?;
//! state.all_not_holds(wall, |[x, y]| x.within(1..=5) & y.less(&x))?;
//! assert!(state.knows_not(wall(3, 2))? && !state.knows_not(wall(2, 3))?);
//!
//! state.update([], [dirty(1, 1)])?;
//! assert!(state.knows_not(dirty(1, 1))? && state.knows(dirty(1, 2))?);
//! # Ok::<(), flux_rules::Error>(())
//! ```

mod condition;
mod exact;
mod rules;

use chr_runtime::{Extends, Term};
pub use condition::{Condition, Operand};
pub use exact::ExactUniversal;
pub use rules::Universal;

use crate::question::pose;
use crate::state::ground_instances;
use crate::{Error, Fluent, Question, Rules, State};

/// Assertions for every [`State`] whose rules include [`Universal`].
///
/// When an instance changes or is cancelled, they stay true of all others.
///
/// If a condition without variables bounds the arguments to at most 1,024 combinations, the instances
/// that hold are listed. Otherwise `instances`, `knows_val` and `find` do not give them, `close`
/// contradicts them, and `Exact` can draw no world.
///
/// Each fails with [`Error::Contradiction`] if the rules find that no possible state allows it.
///
/// It is sealed: no other crate can implement it.
#[expect(clippy::missing_errors_doc, reason = "said once, above")]
pub trait UniversalState: sealed::Sealed {
    /// Every instance of the pattern holds.
    fn all_holds(&mut self, pattern: Fluent) -> Result<(), Error>;

    /// The fluent in `question` holds for all arguments that meet the condition.
    fn all_holds_where<const N: usize>(
        &mut self,
        question: impl Question<N>,
        condition: impl FnOnce([Operand; N]) -> Condition,
    ) -> Result<(), Error>;

    /// The fluent in `question` holds for no arguments that meet the condition.
    fn all_not_holds<const N: usize>(
        &mut self,
        question: impl Question<N>,
        condition: impl FnOnce([Operand; N]) -> Condition,
    ) -> Result<(), Error>;
}

impl<R: Rules + Extends<Universal>> UniversalState for State<R> {
    fn all_holds(&mut self, pattern: Fluent) -> Result<(), Error> {
        tell(self, true, (pattern.into_pattern()?, condition::always()))
    }

    fn all_holds_where<const N: usize>(
        &mut self,
        question: impl Question<N>,
        condition: impl FnOnce([Operand; N]) -> Condition,
    ) -> Result<(), Error> {
        tell(self, true, scope(question, condition)?)
    }

    fn all_not_holds<const N: usize>(
        &mut self,
        question: impl Question<N>,
        condition: impl FnOnce([Operand; N]) -> Condition,
    ) -> Result<(), Error> {
        tell(self, false, scope(question, condition)?)
    }
}

/// The pattern, with each wildcard numbered by its first position, and the condition on those.
fn scope<const N: usize>(
    question: impl Question<N>,
    condition: impl FnOnce([Operand; N]) -> Condition,
) -> Result<(Term, Term), Error> {
    let (pattern, positions) = pose(question)?;
    let renumbered = |arg: &Term| {
        let is_numbered = arg.is_wildcard() && *arg != Term::wildcard();
        let first = pattern.args().iter().position(|other| other == arg);
        let number = first.and_then(|at| u8::try_from(at).ok());
        number
            .filter(|_| is_numbered)
            .map_or_else(|| arg.clone(), Term::numbered_wildcard)
    };
    let args: Vec<_> = pattern.args().iter().map(renumbered).collect();
    let condition = condition(positions.map(|at| Operand(args[at].clone())));
    Ok((Term::compound(pattern.name(), args), condition.0))
}

fn tell<R: Rules + Extends<Universal>>(
    state: &mut State<R>,
    truth: bool,
    (pattern, condition): (Term, Term),
) -> Result<(), Error> {
    let (p, c, z) = (&pattern, &condition, state.tail());
    let (name, goal) = if !truth {
        ("all_not_holds", Universal::flux_all_not_holds(p, c, z))
    } else if let Some(candidates) = few_candidates(state, p, c) {
        ("all_holds", Universal::flux_each_holds(p, c, candidates, z))
    } else {
        ("all_holds", Universal::flux_all_holds(p, c, z))
    };
    state.tell(goal.lift(), |state| state.print_call(name, &[p, c]))
}

/// Ground fluents among which are all that meet the condition, if the rules can bound them to a few.
fn few_candidates<R: Rules>(state: &State<R>, pattern: &Term, condition: &Term) -> Option<Term> {
    let (p, c) = (state.resolve(pattern), state.resolve(condition));
    if !p.is_ground() || !c.is_ground() {
        return None;
    }
    let bounded = state.aside(|solver| {
        let unknown = |arg: &Term| {
            if arg.is_wildcard() {
                solver.fresh()
            } else {
                arg.clone()
            }
        };
        let args: Vec<_> = p.args().iter().map(unknown).collect();
        let f = p.with_args(args).unwrap_or_else(|| p.clone());
        solver.tell(rules::in_scope(&p, &c, &Term::nil(), &f))?;
        Ok(ground_instances(&solver.resolve(&f), |x| solver.domain(x)))
    });
    bounded.ok()?.unwrap_or_else(|| Some(Term::nil()))
}

mod sealed {
    pub trait Sealed {}

    impl<R: crate::Rules> Sealed for crate::State<R> {}
}
