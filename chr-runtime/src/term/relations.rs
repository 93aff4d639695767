//! Whether terms could be made equal, without binding anything.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Term;
use super::repr::ANONYMOUS;
use super::seen::{Seen, address};

/// Which of the two terms a subterm is from: each has its own numbered wildcards.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Left,
    Right,
}

/// Something that can be given a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hole {
    Var(usize),
    Wildcard(Side, usize),
}

type Sided<'a> = (&'a Term, Side);

fn hole((term, side): Sided) -> Option<Hole> {
    match term.wildcard_code() {
        Some(ANONYMOUS) => None,
        Some(code) => Some(Hole::Wildcard(side, code)),
        None => term.is_var().then(|| Hole::Var(term.bits())),
    }
}

fn is_anonymous(term: &Term) -> bool {
    term.wildcard_code() == Some(ANONYMOUS)
}

/// The values of holes. Most terms have few, and those need no allocation.
struct Values<T> {
    few: SmallVec<[(Hole, T); FEW]>,
    more: FxHashMap<Hole, T>,
}

const FEW: usize = 4;

impl<T: Copy> Values<T> {
    #[inline]
    fn new() -> Self {
        Self {
            few: SmallVec::new(),
            more: FxHashMap::default(),
        }
    }

    #[inline]
    fn get(&self, hole: Hole) -> Option<T> {
        self.few
            .iter()
            .find(|(own, _)| *own == hole)
            .map(|(_, value)| value)
            .or_else(|| self.more.get(&hole))
            .copied()
    }

    /// `hole` must have no value yet.
    #[inline]
    fn set(&mut self, hole: Hole, value: T) {
        if self.few.len() < FEW {
            self.few.push((hole, value));
        } else {
            self.more.insert(hole, value);
        }
    }
}

struct Substitution<'a>(Values<Sided<'a>>);

impl<'a> Substitution<'a> {
    fn walk(&self, mut term: Sided<'a>) -> Sided<'a> {
        while let Some(value) = hole(term).and_then(|hole| self.0.get(hole)) {
            term = value;
        }
        term
    }

    /// Binds `target` unless that would make a cyclic term.
    fn bind(&mut self, target: Hole, value: Sided<'a>) -> bool {
        let mut pending: SmallVec<[Sided; 4]> = smallvec![value];
        let mut seen = Seen::new();
        while let Some(term) = pending.pop() {
            let (term, side) = self.walk(term);
            if hole((term, side)) == Some(target) {
                return false;
            }
            if let Some(node) = term.node()
                && !term.is_rigid()
                && seen.visit((address(node), side))
            {
                pending.extend(node.args.iter().map(|arg| (arg, side)));
            }
        }
        self.0.set(target, value);
        true
    }
}

/// Settles the common case: two compound terms of which one is rigid, and the other has only
/// rigid arguments and wildcards that do not recur.
#[inline]
fn match_flat(pattern: &Term, term: &Term) -> Option<bool> {
    let (pattern, node) = (pattern.node()?, term.node().filter(|_| term.is_rigid())?);
    if !pattern.same_shape(node) {
        return Some(false);
    }
    let mut met = 0_u64;
    for (own, other) in pattern.args.iter().zip(&node.args) {
        match own.wildcard_code() {
            Some(ANONYMOUS) => {}
            Some(code) if met >> (code % 64) & 1 == 0 => met |= 1 << (code % 64),
            _ if !own.is_rigid() => return None,
            _ if own != other => return Some(false),
            _ => {}
        }
    }
    Some(true)
}

fn unifiable(left: &Term, right: &Term) -> bool {
    if let Some(answer) = match_flat(left, right).or_else(|| match_flat(right, left)) {
        return answer;
    }
    let mut substitution = Substitution(Values::new());
    let mut pending: SmallVec<[_; 4]> = smallvec![((left, Side::Left), (right, Side::Right))];
    let mut seen = Seen::new();
    while let Some((a, b)) = pending.pop() {
        let (a, b) = (substitution.walk(a), substitution.walk(b));
        if is_anonymous(a.0) || is_anonymous(b.0) {
            continue;
        }
        let agree = match (hole(a), hole(b), a.0.node().zip(b.0.node())) {
            (Some(x), Some(y), _) if x == y => true,
            (Some(x), ..) => substitution.bind(x, b),
            (_, Some(y), _) => substitution.bind(y, a),
            (.., Some((x, y))) => {
                if seen.visit((address(x), a.1, address(y), b.1)) {
                    pending.extend(
                        x.args
                            .iter()
                            .zip(&y.args)
                            .map(|(x, y)| ((x, a.1), (y, b.1))),
                    );
                }
                x.same_shape(y)
            }
            _ => a.0 == b.0,
        };
        if !agree {
            return false;
        }
    }
    true
}

/// What in a pattern may stand for something else.
#[derive(Clone, Copy, PartialEq)]
enum Open {
    Wildcards,
    WildcardsAndVariables,
}

/// Whether two subterms of one term stand for the same value. Each `_` is a value of its own.
fn same_value(a: &Term, b: &Term) -> bool {
    a == b && a.find(Term::has_wildcards, is_anonymous).is_none()
}

fn matches(pattern: &Term, term: &Term, open: Open) -> bool {
    if let Some(answer) = match_flat(pattern, term) {
        return answer;
    }
    let mut values = Values::new();
    let mut pending: SmallVec<[_; 4]> = smallvec![(pattern, term)];
    let mut seen = Seen::new();
    while let Some((pattern, part)) = pending.pop() {
        let may_vary = !pattern.is_var() || open == Open::WildcardsAndVariables;
        let agree = match (hole((pattern, Side::Left)), pattern.node().zip(part.node())) {
            (Some(hole), _) if may_vary => {
                // A variable that `term` mentions too cannot change without changing `term`.
                let is_shared = || term.find(|t| !t.is_ground(), |t| t == pattern).is_some();
                let earlier = values.get(hole);
                if earlier.is_none() {
                    values.set(hole, part);
                }
                let repeats = earlier.is_none_or(|earlier| same_value(earlier, part));
                repeats && (!pattern.is_var() || pattern == part || !is_shared())
            }
            (_, Some((x, y))) => {
                if seen.visit((address(x), address(y))) {
                    pending.extend(x.args.iter().zip(&y.args));
                }
                x.same_shape(y)
            }
            _ => is_anonymous(pattern) || pattern == part,
        };
        if !agree {
            return false;
        }
    }
    true
}

impl Term {
    /// Whether some values for the variables and wildcards make the two terms equal.
    /// Finite domains are not consulted.
    #[inline]
    #[must_use]
    pub fn unifiable(&self, other: &Self) -> bool {
        if self.is_rigid() && other.is_rigid() {
            self == other
        } else {
            unifiable(self, other)
        }
    }

    /// Whether some values for the variables and wildcards of `general` turn it into this term,
    /// leaving this term as it is.
    #[inline]
    #[must_use]
    pub fn instance_of(&self, general: &Self) -> bool {
        if general.is_rigid() {
            self == general
        } else {
            matches(general, self, Open::WildcardsAndVariables)
        }
    }

    /// Whether some values for this term's wildcards alone turn it into `specific`.
    ///
    /// Unlike [`instance_of`](Self::instance_of) it reads a variable as one unknown value, so
    /// a true answer stays true whatever is bound later.
    #[inline]
    #[must_use]
    pub fn covers(&self, specific: &Self) -> bool {
        if self.has_wildcards() {
            matches(self, specific, Open::Wildcards)
        } else {
            self == specific
        }
    }

    /// The leftmost subterm that is `wanted`, looking only inside those that `may_contain` it.
    pub(crate) fn find(
        &self,
        may_contain: impl Fn(&Self) -> bool,
        mut wanted: impl FnMut(&Self) -> bool,
    ) -> Option<&Self> {
        let mut pending: SmallVec<[&Self; 4]> = smallvec![self];
        let mut seen = Seen::new();
        while let Some(term) = pending.pop() {
            if wanted(term) {
                return Some(term);
            }
            if let Some(node) = term.node()
                && may_contain(term)
                && seen.visit(address(node))
            {
                pending.extend(node.args.iter().rev());
            }
        }
        None
    }

    /// The variables of this term from left to right, perhaps with repeats.
    pub(crate) fn variables(&self) -> Vec<Self> {
        let mut variables = Vec::new();
        self.find(
            |term| !term.is_ground(),
            |term| {
                variables.extend(term.is_var().then(|| term.share()));
                false
            },
        );
        variables
    }
}
