//! Finds the variables that no term mentions any more, and frees them from their propagators.

use rustc_hash::FxHashSet;

use super::constraint::Var;
use crate::fd::deep::with_room;
use crate::logic::Logic;
use crate::term::repr::VarId;

impl Logic {
    /// Frees from their propagators those of the `new` variables that no term mentions, where
    /// that loses nothing. It binds no variable, since no rule would be woken.
    pub(crate) fn drop_unreachable_propagators(&mut self, new: &[VarId]) {
        let lost: Vec<Var> = new
            .iter()
            .filter(|id| self.domains.is_in_use(**id) && self.vars.is_unreachable(**id))
            .map(|id| Var::new(*id, &self.vars))
            .filter(|var| !self.is_bound(*var))
            .collect();
        let is_lost: FxHashSet<Var> = lost.iter().copied().collect();
        self.drop_lost_components(&lost, &is_lost);

        // Oldest first, and then its neighbours, so that a chain is undone from its loose end.
        let mut pending = lost;
        pending.reverse();
        while let Some(var) = pending.pop().filter(|_| self.check_cancelled().is_ok()) {
            let neighbours =
                with_room(self.domains.is_deep(), || self.project_away(var)).unwrap_or_default();
            pending.extend(
                neighbours
                    .into_iter()
                    .rev()
                    .filter(|var| is_lost.contains(var)),
            );
        }
    }

    fn drop_lost_components(&mut self, lost: &[Var], is_lost: &FxHashSet<Var>) {
        let (mut seen, mut visited) = (FxHashSet::default(), FxHashSet::default());
        for start in lost {
            let mut pending = Vec::from_iter(seen.insert(*start).then_some(*start));
            let (mut members, mut is_observed) = (Vec::new(), false);
            while let Some(var) = pending.pop() {
                for watcher in self
                    .domains
                    .watchers(var)
                    .filter(|watcher| visited.insert(watcher.birth))
                {
                    for other in watcher
                        .variables
                        .iter()
                        .filter(|other| !self.is_bound(**other))
                    {
                        if is_lost.contains(other) {
                            pending.extend(seen.insert(*other).then_some(*other));
                        } else {
                            is_observed = true;
                        }
                    }
                    members.push(watcher.clone());
                }
            }
            if !is_observed {
                for member in &members {
                    self.remove_propagator(self.domains.place_of(member.birth));
                }
            }
        }
    }
}
