//! Putting a plan together.

use std::collections::HashMap;
use std::hash::Hash;

use super::{Next, Plan, Step, Target};

/// Builds a plan from its end to its start. Equal parts are stored once.
///
/// ```
/// use flux_rules::plan::{Builder, Next, Target};
///
/// let mut builder = Builder::new();
/// let enter = builder.step("enter", Next::Always(Target::Goal));
/// let open = builder.step("open", Next::Always(enter));
/// let look = builder.step("look", Next::ByPercept(vec![(true, enter), (false, open)]));
/// let plan = builder.finish(look);
/// assert_eq!((plan.steps().len(), plan.depth()), (3, 3));
/// ```
#[derive(Clone, Debug)]
pub struct Builder<A, P> {
    numbers: HashMap<Step<A, P>, usize>,
}

impl<A, P> Default for Builder<A, P> {
    fn default() -> Self {
        Self {
            numbers: HashMap::new(),
        }
    }
}

impl<A: Eq + Hash, P: Eq + Hash> Builder<A, P> {
    /// A builder with no steps.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The step that does `action` and goes on as `next` says.
    ///
    /// # Panics
    /// If a target in `next` is not from this builder.
    pub fn step(&mut self, action: A, next: Next<P>) -> Target {
        let count = self.numbers.len();
        assert!(
            next.steps().all(|step| step < count),
            "a target is not from this builder"
        );
        Target::Step(*self.numbers.entry(Step { action, next }).or_insert(count))
    }

    /// The plan that begins at `start`, without the steps that it never reaches.
    ///
    /// # Panics
    /// If `start` is not from this builder.
    #[must_use]
    pub fn finish(self, start: Target) -> Plan<A, P> {
        let mut numbered: Vec<_> = self.numbers.into_iter().collect();
        numbered.sort_unstable_by_key(|(_, number)| *number);
        let steps: Vec<_> = numbered.into_iter().map(|(step, _)| step).collect();

        let mut positions = vec![None; steps.len()];
        for (position, number) in reading_order(&steps, start).enumerate() {
            positions[number] = Some(position);
        }
        let moved = |target| match target {
            Target::Step(number) => positions[number].map_or(Target::Goal, Target::Step),
            Target::Goal => Target::Goal,
        };
        let place = |(Step { action, next }, position): (Step<A, P>, &Option<usize>)| {
            let next = next.map(moved);
            Some(((*position)?, Step { action, next }))
        };
        let mut placed: Vec<_> = steps
            .into_iter()
            .zip(&positions)
            .filter_map(place)
            .collect();
        placed.sort_unstable_by_key(|(position, _)| *position);
        Plan {
            steps: placed.into_iter().map(|(_, step)| step).collect(),
        }
    }
}

/// Reverse postorder: a step stands before all that follow it, and a branch stays in one piece.
fn reading_order<A, P>(steps: &[Step<A, P>], start: Target) -> impl Iterator<Item = usize> {
    let mut order = Vec::new();
    let mut entered = vec![false; steps.len()];
    let mut pending = Vec::new();
    if let Target::Step(first) = start {
        pending.push((first, false));
    }
    while let Some((number, leaving)) = pending.pop() {
        if leaving {
            order.push(number);
        } else if !std::mem::replace(&mut entered[number], true) {
            pending.push((number, true));
            pending.extend(steps[number].next.steps().map(|next| (next, false)));
        }
    }
    order.into_iter().rev()
}
