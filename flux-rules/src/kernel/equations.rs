//! From pairs of fluents to finite-domain formulas on their arguments.

use chr_runtime::Term;
use chr_runtime::fd::Formula;

/// The paper calls it `eq`. No declared fluent can have this name.
const EQUATION: &str = "=";

/// The formula "`f` and `g` are the same fluent".
///
/// With wildcards in `f` it reads "`g` is an instance of `f`". A wildcard in `g` matches anything.
pub fn same(f: &Term, g: &Term) -> Formula {
    if f.unifiable(g) {
        same_arguments(f.args().iter(), g.args().iter())
    } else {
        false.into()
    }
}

fn same_arguments<'a>(
    xs: impl Iterator<Item = &'a Term> + Clone,
    ys: impl Iterator<Item = &'a Term> + Clone,
) -> Formula {
    let pairs = xs
        .zip(ys)
        .filter(|(x, y)| **x != Term::wildcard() && !y.is_wildcard());
    Formula::all(pairs.clone().map(|(x, y)| {
        // A numbered wildcard stands for whatever it met first.
        let first = pairs
            .clone()
            .find(|(other, _)| x.is_wildcard() && *other == x);
        Formula::equal(first.map_or(x, |(_, value)| value), y)
    }))
}

/// The member of a disjunction that says "`f` and `g` have the same arguments". It unifies
/// with no fluent.
pub(super) fn equation(f: &Term, g: &Term) -> Term {
    Term::compound(EQUATION, [Term::list(f.args()), Term::list(g.args())])
}

/// What an equation says, or `None` if `member` is a fluent.
#[must_use]
pub fn condition(member: &Term) -> Option<Formula> {
    match member.args() {
        [xs, ys] if is_equation(member) => Some(same_arguments(xs.members(), ys.members())),
        _ => None,
    }
}

/// Whether a member of a disjunction is an equation and not a fluent. An equation says that two
/// fluents have the same arguments, and prints as `'='([..],[..])`.
#[inline]
#[must_use]
pub fn is_equation(member: &Term) -> bool {
    member.name() == Some(EQUATION)
}

/// Takes members past the head of a list `[f | z]`, as rule 17 does: each member of `v` that may
/// be `f` gains the equation that says so, and one that is `f` leaves only that equation.
///
/// As `f` is not in `z`, as many of the result hold of `z` as members of `v` hold of the list.
#[must_use]
pub fn passed(v: &Term, f: &Term) -> Term {
    let cases = |g: &Term| {
        [
            g.unifiable(f).then(|| equation(g, f)),
            (g != f).then(|| g.clone()),
        ]
    };
    v.members().flat_map(cases).flatten().collect()
}
