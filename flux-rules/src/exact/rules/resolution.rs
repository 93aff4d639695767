//! What two counts say together, apart from one name.

use super::literal::{Lit, Lits, count};

/// "At least so many of these".
pub type Count = (usize, Lits);

/// The most clauses that stand for one count.
const SPELT_OUT: usize = 64;

/// Among so few names the store cannot grow far, so elimination may add clauses.
const FEW_NAMES: usize = 24;
/// The most pairs of counts that are resolved for one name, and the most clauses that may come of it.
const MOST: usize = 4096;

/// The clauses that take the place of the counts `with` a name and those `against` it. `None` if
/// that would grow the store too much.
pub fn replacement(name: Lit, with: &[Count], against: &[Count]) -> Option<Vec<Lits>> {
    if with.is_empty() || against.is_empty() {
        return Some(Vec::new());
    }
    let is_repeated =
        |(_, lits): &Count| lits.windows(2).any(|l| l[0] == l[1] && l[0].name() == name);
    if with.len() * against.len() > MOST || with.iter().chain(against).any(is_repeated) {
        return None;
    }
    let (mut clauses, mut most) = (Vec::new(), with.len() + against.len());
    for (a, b) in with
        .iter()
        .flat_map(|a| against.iter().map(move |b| (a, b)))
    {
        clauses.extend(resolvents(name, a, b)?);
        if clauses.len() > most {
            let may_grow =
                clauses.len() <= MOST && breadth(with.iter().chain(against)) <= FEW_NAMES;
            most = may_grow.then_some(MOST)?;
        }
    }
    clauses.sort_by_key(|lits| lits.len());
    Some(clauses)
}

/// The clauses for "`a` holds without `name`, or `b` without its negation". `None` if there are
/// too many.
fn resolvents(name: Lit, (j, a): &Count, (k, b): &Count) -> Option<Vec<Lits>> {
    // Each other name that they have with opposite signs gives one of them a true member.
    let clashes = a
        .clone()
        .distinct()
        .filter(|l| *l != name && b.contains(!*l))
        .count();
    if clashes + 1 >= j + k {
        return Some(Vec::new());
    }
    let (left, right) = (clauses(*j, a, name)?, clauses(*k, b, !name)?);
    let joined = |x: &Vec<Lit>, y: &Vec<Lit>| {
        let (k, lits) = count(1, [&x[..], &y[..]].concat());
        (k == 1).then_some(lits)
    };
    let pairs = left.iter().flat_map(|x| right.iter().map(move |y| (x, y)));
    Some(pairs.filter_map(|(x, y)| joined(x, y)).collect())
}

/// At least `k` of the members other than `left_out` are true just if one is in every choice of all
/// but `k - 1` of them.
fn clauses(k: usize, lits: &Lits, left_out: Lit) -> Option<Vec<Vec<Lit>>> {
    let rest: Vec<_> = lits.iter().copied().filter(|l| *l != left_out).collect();
    if k == 1 {
        return Some(vec![rest]);
    }
    if rest.len() > SPELT_OUT {
        return None;
    }
    let size = (rest.len() + 1).saturating_sub(k);
    let mut choices = vec![Vec::new()];
    for (at, l) in rest.iter().enumerate() {
        let short = choices.iter().filter(|choice| choice.len() < size);
        let longer: Vec<_> = short.map(|choice| [choice, &[*l][..]].concat()).collect();
        choices.retain(|choice| choice.len() + rest.len() - at > size);
        choices.extend(longer);
        if choices.len() > SPELT_OUT {
            return None;
        }
    }
    Some(choices)
}

/// How one clause bears on another.
#[derive(Clone, Copy)]
pub enum Bearing {
    /// The other follows from it.
    Implies,
    /// Together they give the other without this literal.
    Shortens(Lit),
}

pub fn bearing(clause: &[Lit], other: &[Lit]) -> Option<Bearing> {
    if clause.len() > other.len() {
        return None;
    }
    let (mut others, mut bearing) = (other.iter(), Bearing::Implies);
    for l in clause {
        let m = others.find(|m| m.name() >= l.name())?;
        match bearing {
            _ if m == l => {}
            Bearing::Implies if *m == !*l => bearing = Bearing::Shortens(*m),
            _ => return None,
        }
    }
    Some(bearing)
}

/// How many different names the counts have.
fn breadth<'a>(counts: impl Iterator<Item = &'a Count>) -> usize {
    let mut names: Vec<_> = counts
        .flat_map(|(_, lits)| lits.iter().map(|l| l.name()))
        .collect();
    names.sort_unstable();
    names.dedup();
    names.len()
}
