//! Ramifications: the indirect effects of an action, by causal rules.
//!
//! ```
//! use flux_rules::causal::CausalRules;
//! use flux_rules::{Effects, State, fluents};
//!
//! fluents! { closed(switch); light(); }
//!
//! let circuit = CausalRules::new()
//!     .when(closed(1) & closed(2), Effects::new().plus(light()))
//!     .when(!closed(1) | !closed(2), Effects::new().minus(light()));
//!
//! let mut state = State::new();
//! state.not_holds(closed(1))?;
//! state.holds(closed(2))?;
//! state.ramify(Effects::new().plus(closed(1)), &circuit)?;
//! assert!(state.knows(light())?);
//! # Ok::<(), flux_rules::Error>(())
//! ```

mod rounds;
mod signal;

use std::collections::BTreeSet;

use chr_runtime::Term;
use rustc_hash::{FxHashMap, FxHashSet};
use signal::Circuit;

use crate::exact::proposition::Connective;
use crate::exact::{Change, Proposition};
use crate::{Effects, Error, Rules, State};

/// A fluent, and a truth value that it has or gets.
type Literal = (Term, bool);

/// Rules by which one change brings about others, for [`State::ramify`].
///
/// They run in rounds. A rule fires if the round before, or at first the action itself, has made its
/// trigger true, which was false. All rules of a round read the same state, and a fluent that one makes
/// true and another false is true afterwards.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct CausalRules {
    rules: Vec<Rule>,
    /// The rules whose triggers each change may make true.
    watchers: FxHashMap<Literal, Vec<usize>>,
    has_variables: bool,
    rounds: Option<usize>,
    /// The first fluent that is not valid, to be reported when the rules are used.
    fault: Option<Error>,
}

#[derive(Clone, Debug)]
struct Rule {
    trigger: Term,
    condition: Term,
    effects: Vec<Literal>,
}

impl CausalRules {
    /// No rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// When `trigger` becomes true, it causes `effects`.
    pub fn when(self, trigger: impl Into<Proposition>, effects: Effects) -> Self {
        self.when_if(trigger, true, effects)
    }

    /// When `trigger` becomes true, it causes `effects` if `condition` is then true. A change of the
    /// condition causes nothing.
    pub fn when_if(
        mut self,
        trigger: impl Into<Proposition>,
        condition: impl Into<Proposition>,
        effects: Effects,
    ) -> Self {
        if let Err(error) = self.add(trigger.into(), condition.into(), effects) {
            self.fault.get_or_insert(error);
        }
        self
    }

    /// Allows this many rounds. By default that is 64 more than there are rules, which is enough
    /// unless they form a cycle.
    pub fn rounds(mut self, most: usize) -> Self {
        self.rounds = Some(most);
        self
    }

    fn add(
        &mut self,
        trigger: Proposition,
        condition: Proposition,
        effects: Effects,
    ) -> Result<(), Error> {
        let (trigger, condition) = (trigger.into_term()?, condition.into_term()?);
        let (positive, negative) = effects.into_lists()?;
        self.has_variables |= !trigger.is_ground();
        for literal in occurrences(&trigger) {
            let watchers = self.watchers.entry(literal).or_default();
            watchers.push(self.rules.len());
        }
        self.rules.push(Rule {
            trigger,
            condition,
            effects: literals(&positive, &negative),
        });
        Ok(())
    }

    fn most_rounds(&self) -> usize {
        self.rounds.unwrap_or(self.rules.len() + 64)
    }

    /// The rules whose triggers these changes may make true.
    fn stirred_by(&self, changes: &[Literal]) -> BTreeSet<usize> {
        let mut stirred = BTreeSet::new();
        for change @ (f, truth) in changes {
            if f.is_ground() && !self.has_variables {
                stirred.extend(self.watchers.get(change).into_iter().flatten());
            } else {
                let all = self.watchers.iter();
                let fitting = all.filter(|((g, wanted), _)| wanted == truth && f.unifiable(g));
                stirred.extend(fitting.flat_map(|(_, rules)| rules));
            }
        }
        stirred
    }
}

fn literals(positive: &Term, negative: &Term) -> Vec<Literal> {
    let added = positive.members().map(|f| (f.clone(), true));
    added
        .chain(negative.members().map(|f| (f.clone(), false)))
        .collect()
}

/// The fluents in `formula`, each with the truth value by which it helps to make it true.
fn occurrences(formula: &Term) -> Vec<Literal> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = vec![(formula, true)];
    while let Some((formula, truth)) = pending.pop() {
        match Connective::of(formula) {
            _ if !seen.insert((formula, truth)) => {}
            Some((connective, list)) => {
                let truth = truth != (connective == Connective::None);
                pending.extend(list.members().map(|part| (part, truth)));
            }
            None => found.push((formula.clone(), truth)),
        }
    }
    found
}

/// Ramifications.
impl<R: Rules> State<R> {
    /// Updates the state by the `direct` effects of an action, which are [`Effects`] or a [`Change`],
    /// and then by all that they cause under `rules`.
    ///
    /// If it is not known whether a rule fires, the kernel forgets the fluents that it may change, and
    /// [`Exact`](crate::exact::Exact) keeps how they depend on it.
    ///
    /// # Errors
    /// [`Error::Unsettled`] if the rules do not come to rest; otherwise as for any update.
    pub fn ramify(&mut self, direct: impl Into<Change>, rules: &CausalRules) -> Result<(), Error> {
        if let Some(fault) = &rules.fault {
            return Err(fault.clone());
        }
        let direct = direct.into().to_term()?;
        let run = |state: &mut Self, has_wires| {
            state.transaction(|state| rounds::run(Circuit::new(state, has_wires), &direct, rules))
        };
        match run(self, self.is_exact()) {
            // With variables `Exact` may fail to show that they settle, and then does as the kernel.
            Err(Error::Unsettled { .. }) if self.has_variables() => run(self, false),
            outcome => outcome,
        }
    }
}
