//! Reclaims variables that no term mentions. A sweep is due when their number has doubled.

use super::Logic;
use super::trail::Boundary;
use crate::term::repr::VarId;

pub(super) const SMALLEST_BATCH: usize = 256;
/// Most variables die young, and are cheapest to reclaim while they are still in the cache.
const YOUNG: u16 = 64;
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
        if self.vars.next_age().is_multiple_of(YOUNG.into()) {
            self.sweep_young();
        }
    }

    /// Looks at the youngest variables, each of them twice.
    #[inline(never)]
    fn sweep_young(&mut self) {
        let age = self.vars.next_age().saturating_sub(2 * u64::from(YOUNG));
        let boundary = Boundary {
            age: age.max(self.trail.boundary.age),
            ..self.trail.boundary
        };
        let by_age = &self.vars.by_age;
        let start = by_age.len().saturating_sub(2 * usize::from(YOUNG));
        let old = by_age[start..].partition_point(|id| self.vars.is_older(*id, boundary));
        self.release_garbage(start + old, boundary);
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
        self.vars.summaries.sweep();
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
        let (mut by_age, mut orphans) = (std::mem::take(&mut self.vars.by_age), Vec::new());
        let (new, mut kept) = (&mut by_age[first_new..], 0);
        for at in 0..new.len() {
            let id = new[at];
            if !self.release_if_garbage(id, &mut orphans) {
                new[kept] = id;
                kept += 1;
            }
        }
        by_age.truncate(first_new + kept);
        // Most were younger than the variable whose value mentioned them, and are gone by now.
        let mut has_released = false;
        while let Some(id) = orphans.pop() {
            // A foreign variable's id may be out of range.
            has_released |= id.index() < self.vars.table.len()
                && !self.vars.is_older(id, boundary)
                && self.release_if_garbage(id, &mut orphans);
        }
        if has_released {
            let is_free = |id: &mut VarId| !self.vars.table[id.index()].is_used;
            by_age.extract_if(first_new.., is_free).for_each(drop);
        }
        self.vars.by_age = by_age;
    }

    /// Adds the variables that only its value mentioned to `orphans`.
    #[inline(always)]
    #[expect(clippy::inline_always, reason = "most calls end at the first test")]
    fn release_if_garbage(&mut self, id: VarId, orphans: &mut Vec<VarId>) -> bool {
        if !self.vars.is_unreachable(id) || !self.domains.forget_if_unused(id) {
            return false;
        }
        if let Some(value) = self.vars.release(id).filter(|value| !value.is_ground()) {
            value.dismantle(|id| orphans.push(id));
        }
        true
    }
}
