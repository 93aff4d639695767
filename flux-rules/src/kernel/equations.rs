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

/// The member of a disjunction that says "`f` and `g` have the same arguments". It prints as
/// `'='([..],[..])`, and unifies with no fluent.
#[must_use]
pub fn equation(f: &Term, g: &Term) -> Term {
    Term::compound(EQUATION, [Term::list(f.args()), Term::list(g.args())])
}

/// What an [`equation`] says, or `None` if `member` is a fluent.
#[must_use]
pub fn condition(member: &Term) -> Option<Formula> {
    match member.args() {
        [xs, ys] if is_equation(member) => Some(same_arguments(xs.members(), ys.members())),
        _ => None,
    }
}

pub(super) fn is_equation(member: &Term) -> bool {
    member.name() == Some(EQUATION)
}
