//! Reclaims variables that no term mentions. A sweep is due when their number has doubled.

use smallvec::smallvec;

use super::Logic;
use super::trail::Boundary;
use super::variables::{RELEASED, Variables};
use crate::term::repr::{VarId, dismantle};

const SMALLEST_BATCH: usize = 256;
/// Most variables die young, and are cheapest to reclaim while they are still in the cache.
const YOUNG: u64 = 64;
/// Lost variables slow down every search near them, so this much work for each variable also
/// makes a sweep due, and pays for it.
const WORK_PER_VARIABLE: u64 = 32;

impl Logic {
    /// For use within a derivation, where older variables are out of reach behind the mark.
    #[inline]
    pub(super) fn sweep_new_if_due(&mut self) {
        if self.vars.by_age.len() >= self.vars.sweep_new_at {
            self.sweep();
        }
    }

    #[inline]
    pub(super) fn sweep_young_if_due(&mut self) {
        if self.vars.next_age().is_multiple_of(YOUNG) {
            self.sweep_young();
        }
    }

    /// Looks at the youngest variables, each of them twice.
    #[inline(never)]
    fn sweep_young(&mut self) {
        let age = self.vars.next_age().saturating_sub(2 * YOUNG);
        let boundary = Boundary {
            age: age.max(self.trail.boundary.age),
            ..self.trail.boundary
        };
        let is_older = |id: &VarId| self.vars.is_older(*id, boundary);
        let last_old = self.vars.by_age.iter().rposition(is_older);
        self.release_garbage(last_old.map_or(0, |at| at + 1), boundary);
    }

    /// For use between derivations.
    #[inline]
    pub(crate) fn sweep_all_if_due(&mut self) {
        if self.trail.boundary.time != 0 {
            // Under a checkpoint the older variables must stay, so their sweep stays due.
            return self.sweep_new_if_due();
        }
        let (count, work) = (
            self.vars.by_age.len(),
            self.domains.work - self.domains.swept_at,
        );
        if count >= self.vars.sweep_all_at || work > WORK_PER_VARIABLE * count as u64 {
            self.sweep();
            self.domains.swept_at = self.domains.work;
            self.vars.sweep_all_at = self.vars.sweep_new_at;
        }
    }

    /// Only variables newer than the latest mark go, as the trail never mentions those.
    #[cold]
    fn sweep(&mut self) {
        let boundary = self.trail.boundary;
        let first_new = self
            .vars
            .by_age
            .partition_point(|id| self.vars.is_older(*id, boundary));
        let new = self.vars.by_age[first_new..].to_vec();
        self.drop_unreachable_propagators(&new);
        self.release_garbage(first_new, boundary);
        let count = self.vars.by_age.len();
        self.vars.sweep_new_at = count + (count - first_new).max(SMALLEST_BATCH);
    }

    /// From `first_new` on, `by_age` holds the variables that are newer than `boundary`.
    fn release_garbage(&mut self, first_new: usize, boundary: Boundary) {
        let mut candidates = self.vars.by_age[first_new..].to_vec();
        while let Some(id) = candidates.pop() {
            let is_garbage = self.vars.table[id.index()].age != RELEASED
                && self.vars.is_unreachable(id)
                && !self.vars.is_older(id, boundary)
                && !self.domains.is_in_use(id);
            if is_garbage {
                self.domains.forget_variable(id);
                if let Some(value) = self.vars.release(id).filter(|value| !value.is_ground()) {
                    dismantle(smallvec![value], |id| {
                        // A foreign variable's id may be out of range.
                        candidates.extend((id.index() < self.vars.table.len()).then_some(id));
                    });
                }
            }
        }
        let Variables { by_age, table, .. } = &mut self.vars;
        let mut kept = first_new;
        for at in first_new..by_age.len() {
            by_age[kept] = by_age[at];
            kept += usize::from(table[by_age[at].index()].age != RELEASED);
        }
        by_age.truncate(kept);
    }
}
