//! Remembers what a walk found in a large term, so that the next goes on from there.
//!
//! Between rollbacks variables only get bound, so all that can change in a term is at the
//! variables that were unbound in it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::variables::Variables;
use crate::ids::Time;
use crate::term::Term;

struct Summary {
    /// Keeps the key from being used again.
    term: Term,
    /// Its unbound variables when it was last walked, the leftmost last.
    open: Vec<Term>,
    /// The term as it was bound then.
    resolved: Option<Term>,
}

#[derive(Default)]
struct Cache {
    by_word: FxHashMap<usize, Summary>,
    /// The steps that all summaries took, which bounds their memory, and the most that one took.
    weight: usize,
    heaviest: usize,
    /// When the latest mark was set, now and as of the latest summary.
    now: Time,
    written: Time,
}

/// Guards have only a shared reference. Nothing else waits for the lock.
#[derive(Default)]
pub(super) struct Summaries(Mutex<Cache>);

impl Clone for Summaries {
    fn clone(&self) -> Self {
        let now = self.lock().now;
        Self(Mutex::new(Cache {
            now,
            ..Cache::default()
        }))
    }
}

impl Summaries {
    fn lock(&self) -> MutexGuard<'_, Cache> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    fn cache(&mut self) -> &mut Cache {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    pub(super) fn mark(&mut self, time: Time) {
        self.cache().now = time;
    }

    /// Forgets all if something was found out since the mark set at `time`.
    #[inline]
    pub(super) fn undo(&mut self, time: Time) {
        if self.cache().written >= time {
            self.cache().clear();
        }
    }

    /// Lets go of the terms that nothing else holds.
    pub(super) fn sweep(&mut self) {
        self.cache()
            .by_word
            .retain(|_, Summary { term, resolved, .. }| {
                term.sharers() > 1 + u64::from(resolved.as_ref().is_some_and(|same| same.is(term)))
            });
    }
}

impl Cache {
    #[cold]
    fn clear(&mut self) {
        *self = Self {
            now: self.now,
            ..Self::default()
        };
    }

    /// The unbound variables of `roots`, both with the leftmost last, and the steps to find them.
    fn walk(&self, vars: &Variables, roots: &[Term]) -> (Vec<Term>, usize) {
        let (mut open, mut steps, mut seen) = (Vec::new(), 0, FxHashSet::default());
        let mut pending: Vec<&Term> = roots.iter().collect();
        while let Some(part) = pending.pop() {
            let term = vars.walk(part);
            let is_shared = !term.is(part) || term.sharers() > 1;
            steps += 1;
            if term.is_ground() || (is_shared && !seen.insert(term.bits())) {
                continue;
            }
            match self.by_word.get(&term.bits()) {
                _ if term.is_var() => open.push(term.share()),
                Some(summary) => pending.extend(&summary.open),
                None => pending.extend(term.args().iter().rev()),
            }
        }
        open.reverse();
        (open, steps)
    }

    /// The summary of `term`, brought up to date.
    fn summarise(&mut self, vars: &Variables, term: &Term) -> &mut Summary {
        let is_unchanged =
            |summary: &Summary| summary.open.iter().all(|var| vars.walk(var).is(var));
        if !self.by_word.get(&term.bits()).is_some_and(is_unchanged) {
            let (open, steps) = self.walk(vars, std::slice::from_ref(term));
            self.weigh(vars, steps);
            let (term, resolved) = (term.share(), None);
            self.by_word.insert(
                term.bits(),
                Summary {
                    term,
                    open,
                    resolved,
                },
            );
        }
        self.written = self.now;
        self.by_word
            .get_mut(&term.bits())
            .expect("it was there, or has just been put there")
    }

    fn weigh(&mut self, vars: &Variables, steps: usize) {
        self.heaviest = self.heaviest.max(steps);
        if self.weight > 8 * (self.heaviest + vars.by_age.len()) {
            self.clear();
        }
        self.weight += steps;
    }
}

/// These take a walked compound term that is too large to be walked afresh each time.
impl Variables {
    #[cold]
    pub(super) fn unbound_in_large(&self, term: &Term) -> Vec<Term> {
        let mut cache = self.summaries.lock();
        let open = &cache.summarise(self, term).open;
        open.iter().rev().map(Term::share).collect()
    }

    /// Looks only as far as the first variable that is still unbound.
    #[cold]
    pub(super) fn is_large_ground(&self, term: &Term) -> bool {
        let cache = &mut *self.summaries.lock();
        if !cache.by_word.contains_key(&term.bits()) {
            return cache.summarise(self, term).open.is_empty();
        }
        while let Some(first) = cache.by_word[&term.bits()].open.last() {
            if self.walk(first).is_var() {
                return false;
            }
            let (inner, _) = cache.walk(self, std::slice::from_ref(first));
            cache.written = cache.now;
            cache.by_word.entry(term.bits()).and_modify(|summary| {
                summary.open.pop();
                summary.open.extend(inner);
                summary.resolved = None;
            });
        }
        true
    }

    #[cold]
    pub(super) fn resolve_large(&self, term: &Term) -> Term {
        let cache = &mut *self.summaries.lock();
        if let Some(resolved) = &cache.summarise(self, term).resolved {
            return resolved.share();
        }
        let (resolved, steps) = self.rebuild(term);
        cache.weigh(self, steps);
        cache
            .by_word
            .entry(term.bits())
            .and_modify(|summary| summary.resolved = Some(resolved.share()));
        resolved
    }

    /// `root` with every bound variable replaced by its value, and the steps that it took.
    fn rebuild(&self, root: &Term) -> (Term, usize) {
        let mut done: FxHashMap<usize, Term> = FxHashMap::default();
        // Each unfinished term, whether it may be met again, and where its arguments begin.
        let (mut parents, mut args) = (vec![(root, false, 0)], Vec::new());
        let mut steps = 0;
        while let Some(&(term, is_shared, start)) = parents.last() {
            steps += 1;
            if let Some(part) = term.args().get(args.len() - start) {
                let next = self.walk(part);
                let is_shared = !next.is(part) || next.sharers() > 1;
                match next.open_node().map(|_| done.get(&next.bits())) {
                    Some(None) => parents.push((next, is_shared, args.len())),
                    result => args.push(result.flatten().unwrap_or(next).share()),
                }
                continue;
            }
            let result = term
                .with_parts(&mut args[start..])
                .unwrap_or_else(|| term.share());
            done.extend(is_shared.then(|| (term.bits(), result.share())));
            args.truncate(start);
            args.push(result);
            parents.pop();
        }
        (args.swap_remove(0), steps)
    }
}
