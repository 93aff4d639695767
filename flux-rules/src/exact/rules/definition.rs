//! The clauses that tie a new name to the conditions of effects.

use super::literal::{FALSE, Lit, TRUE};

/// A longer conjunction gets a name of its own.
const MOST_CONJUNCTS: usize = 3;
/// The most clauses that come of multiplying out the conditions of one fluent.
const MOST_CLAUSES: usize = 12;

/// A fluent gets that truth value if a few literals are all true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cause {
    pub truth: bool,
    /// Filled up with `TRUE`.
    condition: [Lit; MOST_CONJUNCTS],
}

impl Cause {
    pub fn new(truth: bool, l: Lit) -> Self {
        let mut condition = [TRUE; MOST_CONJUNCTS];
        condition[0] = l;
        Self { truth, condition }
    }

    /// Its condition is that none of `obstacles` is true. `None` if they are too many.
    pub fn unless(truth: bool, obstacles: &[Lit]) -> Option<Self> {
        if obstacles.contains(&TRUE) {
            return Some(Self::new(truth, FALSE));
        }
        let (mut condition, mut length) = ([TRUE; MOST_CONJUNCTS], 0);
        for l in obstacles {
            if !condition.contains(&!*l) && *l != FALSE {
                *condition.get_mut(length)? = !*l;
                length += 1;
            }
        }
        Some(Self { truth, condition })
    }

    /// It takes effect just if none of these is true.
    pub fn obstacles(self) -> impl Iterator<Item = Lit> + Clone {
        let conjuncts = self.condition.into_iter().take_while(|l| *l != TRUE);
        conjuncts.map(|l| !l)
    }

    /// The condition, if it is one literal.
    pub fn literal(self) -> Option<Lit> {
        (self.condition[1] == TRUE).then_some(self.condition[0])
    }

    pub fn is_void(self) -> bool {
        self.condition[0] == FALSE
    }
}

/// The new value, if it is the same whatever the old one and the conditions are.
pub fn certain(causes: &[Cause]) -> Option<Lit> {
    if causes.contains(&Cause::new(true, TRUE)) {
        return Some(TRUE);
    }
    let is_never_added = || causes.iter().all(|cause| !cause.truth || cause.is_void());
    (causes.contains(&Cause::new(false, TRUE)) && is_never_added()).then_some(FALSE)
}

/// The new value, if the old one is sure to go and at most one literal brings another.
pub fn moved(causes: &[Cause], old: Lit) -> Option<Lit> {
    let mut adds = causes.iter().filter(|cause| cause.truth);
    let new = adds.next().map_or(Some(FALSE), |cause| cause.literal())?;
    let is_gone = old == FALSE || causes.contains(&Cause::new(false, old));
    (is_gone && adds.next().is_none()).then_some(new)
}

/// Whether a [`Definition`] by these would have too many clauses.
pub fn is_wide(causes: &[Cause]) -> bool {
    let of = |truth| causes.iter().filter(move |cause| cause.truth == truth);
    let ways_to_fail = |truth| {
        let counts = of(truth).map(|cause| cause.obstacles().count().max(1));
        counts.fold(1, usize::saturating_mul)
    };
    let for_false = ways_to_fail(true).saturating_mul(1 + of(false).count());
    for_false.saturating_add(ways_to_fail(false)) > MOST_CLAUSES
}

/// A truth value that other literals determine. It is true if one of the clauses `unless_true` is
/// false, and false if one of `unless_false` is. In each world just one of the two happens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Definition {
    pub unless_true: Vec<Vec<Lit>>,
    unless_false: Vec<Vec<Lit>>,
}

impl Definition {
    /// One of `lits` is true.
    pub fn any(lits: &[Lit]) -> Self {
        Self {
            unless_true: lits.iter().filter_map(|l| clause([!*l])).collect(),
            unless_false: clause(lits.iter().copied()).into_iter().collect(),
        }
    }

    /// The fluent is added, or was true and is not deleted.
    pub fn after(causes: &[Cause], old: Lit) -> Self {
        let of = |truth| causes.iter().filter(move |cause| cause.truth == truth);
        let (mut unless_true, mut unless_false) = (Vec::new(), Vec::new());
        unless_true.extend(of(true).filter_map(|add| clause(add.obstacles())));
        each_choice(&of(false), |kept| {
            unless_true.extend(clause(kept.chain([!old])));
        });
        each_choice(&of(true), |not_added| {
            unless_false.extend(clause(not_added.clone().chain([old])));
            let deleted = |delete: &Cause| clause(not_added.clone().chain(delete.obstacles()));
            unless_false.extend(of(false).filter_map(deleted));
        });
        Self {
            unless_true,
            unless_false,
        }
    }

    /// The literal that has this value already, if that is plain to see.
    pub fn literal(&self) -> Option<Lit> {
        if self.unless_true.is_empty() || self.unless_false.is_empty() {
            return Some(TRUE.being(self.unless_false.is_empty()));
        }
        let mut units = self.unless_false.iter().filter_map(|lits| unit(lits));
        let is_enough = |l: &Lit| self.unless_true.iter().any(|lits| unit(lits) == Some(!*l));
        units.find(is_enough)
    }

    /// The other literal, if the value is that `l` or that one is true.
    pub fn alternative_to(&self, l: Lit) -> Option<Lit> {
        match self.unless_false[..] {
            [ref only] if only.len() == 2 && only.contains(&l) => {
                only.iter().copied().find(|m| *m != l)
            }
            _ => None,
        }
    }

    /// The clauses that give `name` this value.
    pub fn clauses(self, name: Lit) -> Vec<Vec<Lit>> {
        let (mut clauses, mut others) = (self.unless_true, self.unless_false);
        for (clauses, l) in [(&mut clauses, name), (&mut others, !name)] {
            for lits in clauses {
                lits.push(l);
            }
        }
        clauses.append(&mut others);
        clauses
    }
}

fn unit(lits: &[Lit]) -> Option<Lit> {
    lits.first().copied().filter(|_| lits.len() == 1)
}

/// Without constants or repeats. `None` if it cannot be false.
fn clause(members: impl IntoIterator<Item = Lit>) -> Option<Vec<Lit>> {
    let mut lits = Vec::with_capacity(MOST_CONJUNCTS + 2);
    lits.extend(members.into_iter().filter(|l| *l != FALSE));
    lits.sort_unstable();
    lits.dedup();
    let is_true = lits.first() == Some(&TRUE) || lits.windows(2).any(|l| l[0] == !l[1]);
    (!is_true).then_some(lits)
}

/// Visits each way to take one conjunct from the condition of every cause.
fn each_choice<'a>(
    causes: &(impl Iterator<Item = &'a Cause> + Clone),
    mut visit: impl FnMut(std::iter::Copied<std::slice::Iter<Lit>>),
) {
    let width = |cause: &Cause| cause.obstacles().count();
    let mut choice = Vec::new();
    for mut number in 0..causes.clone().map(width).product() {
        choice.clear();
        for cause in causes.clone() {
            choice.push(cause.condition[number % width(cause)]);
            number /= width(cause);
        }
        visit(choice.iter().copied());
    }
}
