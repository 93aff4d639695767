//! Building and searching lists.

use smallvec::SmallVec;

use crate::term::Term;

/// The list `[items | tail]`.
#[inline(never)]
#[must_use]
pub fn list<const N: usize>(items: [Term; N], tail: Term) -> Term {
    items
        .into_iter()
        .rfold(tail, |tail, head| Term::cons(head, tail))
}

/// `list` without its item at `position`.
fn without(list: &Term, position: usize) -> Term {
    let mut members = list.members();
    let before: SmallVec<[&Term; 8]> = members.by_ref().take(position).collect();
    members.next();
    Term::list_with_tail(before, members.rest())
}

/// The items of a list, as `members` gives them to a rule.
pub fn members(list: &Term) -> impl Iterator<Item = Term> + Clone + use<> {
    let mut rest = list.clone();
    std::iter::from_fn(move || {
        let (head, tail) = rest
            .as_cons()
            .map(|(head, tail)| (head.clone(), tail.clone()))?;
        rest = tail;
        Some(head)
    })
}

/// Each item of a list with the list of the others, as `select` gives them to a rule.
pub fn select(list: &Term) -> impl Iterator<Item = (Term, Term)> + Clone + use<> {
    let whole = list.clone();
    members(list)
        .enumerate()
        .map(move |(position, item)| (item, without(&whole, position)))
}
