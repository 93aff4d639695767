//! What two counts say together, apart from one name.

use super::literal::{Id, Lit, Lits, count};

/// "At least so many of these", with its id if it is stored.
pub type Count = (Option<Id>, usize, Lits);

/// The most clauses that stand for one count.
const SPELT_OUT: usize = 64;

/// A count with so many members is worth keeping in one piece.
pub const LONG: usize = 4;

/// Among so few names the store cannot grow far, so elimination may add clauses.
const FEW_NAMES: usize = 10;
/// The same for a thorough elimination.
const SOME_NAMES: usize = 24;
/// The most pairs of counts that are resolved for one name, and the most clauses that may come of it.
const MOST: usize = 4096;

/// The clauses with the name, those with its negation, and the others.
pub fn sides(name: Lit, clauses: Vec<Vec<Lit>>) -> (Vec<Count>, Vec<Count>, Vec<Lits>) {
    let (mut with, mut against, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for (_, lits) in clauses.into_iter().map(|lits| count(1, lits)) {
        if lits.contains(name) {
            with.push((None, 1, lits));
        } else if lits.contains(!name) {
            against.push((None, 1, lits));
        } else {
            others.push(lits);
        }
    }
    (with, against, others)
}

/// The clauses that take the place of the counts `with` a name and those `against` it. `None` if
/// that would grow the store too much.
pub fn replacement(
    name: Lit,
    with: &[Count],
    against: &[Count],
    is_thorough: bool,
) -> Option<Vec<Lits>> {
    if with.is_empty() || against.is_empty() {
        return Some(Vec::new());
    }
    let is_repeated =
        |(_, _, lits): &Count| lits.windows(2).any(|l| l[0] == l[1] && l[0].name() == name);
    if with.len() * against.len() > MOST || with.iter().chain(against).any(is_repeated) {
        return None;
    }
    let few = if is_thorough { SOME_NAMES } else { FEW_NAMES };
    let (mut clauses, mut most) = (Vec::new(), with.len() + against.len());
    for (a, b) in with
        .iter()
        .flat_map(|a| against.iter().map(move |b| (a, b)))
    {
        resolve(name, a, b, &mut clauses)?;
        if clauses.len() > most {
            let may_grow = clauses.len() <= MOST && breadth(with.iter().chain(against)) <= few;
            most = may_grow.then_some(MOST)?;
        }
    }
    clauses.sort_by_key(|lits| lits.len());
    Some(clauses)
}

/// Adds the clauses for "`a` holds without `name`, or `b` without its negation". `None` if there
/// are too many.
fn resolve(name: Lit, (_, j, a): &Count, (_, k, b): &Count, found: &mut Vec<Lits>) -> Option<()> {
    // Each other name that they have with opposite signs gives one of them a true member.
    let distinct = a.chunk_by(Lit::eq).map(|same| same[0]);
    let clashes = distinct.filter(|l| *l != name && b.contains(!*l)).count();
    if clashes + 1 >= j + k {
        return Some(());
    }
    let mut join = |x: &[Lit], y: &[Lit]| {
        let mut lits = [x, y].concat();
        lits.retain(|l| l.name() != name);
        let (k, lits) = count(1, lits);
        found.extend((k == 1).then_some(lits));
    };
    if (*j, *k) == (1, 1) {
        join(a, b);
        return Some(());
    }
    let (left, right) = (clauses(*j, a, name)?, clauses(*k, b, !name)?);
    for x in left {
        for y in &right {
            join(&x, y);
        }
    }
    Some(())
}

/// At least `k` of the members other than `left_out` are true just if one is in every choice of all
/// but `k - 1` of them.
fn clauses(k: usize, lits: &Lits, left_out: Lit) -> Option<Vec<Vec<Lit>>> {
    let rest: Vec<_> = lits.iter().copied().filter(|l| *l != left_out).collect();
    if k == 1 {
        return Some(vec![rest]);
    }
    let size = (rest.len() + 1).saturating_sub(k);
    // The binomial coefficient, as long as it is small.
    (0..size.min(k - 1)).try_fold(1, |ways, n| {
        Some(ways * (rest.len() - n) / (n + 1)).filter(|ways| *ways <= SPELT_OUT)
    })?;
    let mut choices = vec![Vec::new()];
    for (at, l) in rest.iter().enumerate() {
        let short = choices.iter().filter(|choice| choice.len() < size);
        let longer: Vec<_> = short.map(|choice| [choice, &[*l][..]].concat()).collect();
        choices.retain(|choice| choice.len() + rest.len() - at > size);
        choices.extend(longer);
    }
    Some(choices)
}

/// The members of a long count, with `name` in place of the `pair`. `None` unless it has each of the
/// two just once.
pub fn merged(lits: &Lits, pair: [Lit; 2], name: Lit) -> Option<Vec<Lit>> {
    if lits.len() < LONG || !pair.iter().all(|l| lits.contains(*l)) {
        return None;
    }
    let others = lits.iter().copied().filter(|l| !pair.contains(l));
    Some(others.chain([name]).collect::<Vec<_>>()).filter(|rest| rest.len() + 1 == lits.len())
}

/// The literals that must all be true if "at least `j` of `a`" and "at least `k` of `b`" are, since
/// the sum of the two has no member to spare.
pub fn forced(j: usize, a: &Lits, k: usize, b: &Lits) -> Option<Lits> {
    let spare = (a.len() + b.len()).checked_sub(j + k)?;
    if spare > a.len().min(b.len()) || !a.iter().all(|l| b.contains(!*l)) {
        return None;
    }
    let (needed, rest) = count(j + k, [&a[..], &b[..]].concat());
    (needed == rest.len()).then_some(rest)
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
        .flat_map(|(_, _, lits)| lits.iter().map(|l| l.name()))
        .collect();
    names.sort_unstable();
    names.dedup();
    names.len()
}
