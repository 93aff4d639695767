//! One possible world, and how it is drawn.

use std::fmt;

use chr_runtime::{Extends, Goal, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::proposition::Connective;
use super::rules::hash;
use super::{Exact, Proposition};
use crate::{Error, Fluent, Kernel, Rules, State};

/// One possible world, from [`ExactState::world`](super::ExactState::world): the fluents that hold
/// in it. It prints as their list.
#[derive(Clone, PartialEq, Eq)]
pub struct World(FxHashSet<Term>);

impl World {
    /// Whether the fluent holds here.
    #[must_use]
    pub fn holds(&self, fluent: &Fluent) -> bool {
        self.0.contains(fluent.term())
    }

    /// Whether the formula is true here.
    #[must_use]
    pub fn satisfies(&self, proposition: &Proposition) -> bool {
        let mut truths = FxHashMap::default();
        let mut pending = vec![proposition.term()];
        while let Some(&formula) = pending.last() {
            let truth = if let Some((connective, list)) = Connective::of(formula) {
                let before = pending.len();
                pending.extend(list.members().filter(|part| !truths.contains_key(part)));
                if pending.len() > before {
                    continue;
                }
                let has = |truth| list.members().any(|part| truths[part] == truth);
                match connective {
                    Connective::All => !has(false),
                    Connective::Any => has(true),
                    Connective::None => !has(true),
                }
            } else {
                self.0.contains(formula)
            };
            truths.insert(formula, truth);
            pending.pop();
        }
        truths[proposition.term()]
    }

    /// The fluents that hold, sorted.
    pub fn fluents(&self) -> impl Iterator<Item = Fluent> {
        let mut terms: Vec<_> = self.0.iter().collect();
        terms.sort_unstable();
        terms.into_iter().cloned().map(Fluent::new)
    }
}

impl fmt::Display for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Term::list(self.fluents()), f)
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Takes the undecided fluents in a random order, and tosses a coin for each that is still open.
pub(super) fn draw<R: Rules + Extends<Exact>>(
    state: &State<R>,
    seed: u64,
    condition: Term,
) -> Result<Option<World>, Error> {
    let (z, is_mixed) = (state.tail(), state.is_mixed());
    let toss = |term: &Term| scrambled(scrambled(seed) ^ hash(term));
    state.aside(|solver| {
        let (undecided, listed, holding) = (solver.fresh(), solver.fresh(), solver.fresh());
        let supposition = if is_mixed {
            Exact::flux_assert(condition, z).and(Exact::flux_holding(&listed))
        } else {
            Exact::flux_suppose(condition)
        };
        solver.tell(
            supposition
                .and(Exact::flux_undecided(Term::wildcard(), &undecided))
                .lift(),
        )?;
        let (undecided, listed) = (solver.resolve(&undecided), solver.resolve(&listed));
        let mut order: Vec<_> = undecided.members().map(|f| (toss(f), f)).collect();
        order.sort_unstable();

        let mut goals: Vec<Goal<Exact>> = Vec::new();
        if is_mixed {
            goals.push(Kernel::flux_share(z).lift());
            let arguments = listed
                .members()
                .chain(undecided.members())
                .flat_map(Term::args);
            for (x, n) in arguments.filter(|arg| arg.is_var()).zip(0..) {
                let value = solver.domain(x).and_then(|domain| {
                    let at = toss(&Term::from(n)) % domain.size()?.min(MOST_VALUES);
                    domain.values()?.nth(usize::try_from(at).ok()?)
                });
                goals.extend(value.map(|value| Exact::flux_prefer(x, value, z)));
            }
            goals.push(Exact::flux_label(z));
            goals.extend(
                order
                    .iter()
                    .map(|(coin, f)| Exact::flux_pick_slowly(*f, coin & 1 == 1, z)),
            );
            goals.extend([Exact::not_holds_all(Term::wildcard(), z), Exact::settle(z)]);
        } else {
            goals.extend(
                order
                    .iter()
                    .map(|(coin, f)| Exact::flux_pick(*f, coin & 1 == 1)),
            );
        }
        goals.push(Exact::flux_holding(&holding));
        solver.tell(Goal::from(goals).lift())?;
        Ok(World(solver.resolve(&holding).members().cloned().collect()))
    })
}

/// A variable's value is drawn from so many of the first in its domain.
const MOST_VALUES: u64 = 1 << 16;

/// One step of `SplitMix64`, so that seeds which are alike give worlds that are not.
pub(crate) fn scrambled(n: u64) -> u64 {
    let n = n.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let n = (n ^ (n >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let n = (n ^ (n >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    n ^ (n >> 31)
}
