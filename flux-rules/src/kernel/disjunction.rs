//! Rules 9-18 of the paper: fluents of which at least one holds.

use std::collections::HashSet;

use chr_runtime::fd::Formula;
use chr_runtime::{Term, chr};

use super::equations::is_equation;
use super::negation::Negation;
use super::{condition, equation, same};

chr! {
    #[part]
    pub(super) program Disjunction;

    include Negation;

    /// At least one member of `v` is a fluent in the list `z`, or an equation that is true.
    constraint or_holds(v: Term, z: Term);
    /// No member of `v` is a fluent in the list `z`, or an equation that is true.
    constraint none_holds(v: Term, z: Term);
    /// The fluent `f` is in the list `z`. On the tail of a state, it is `listed` by the end of the
    /// call that told it.
    constraint holds(f: Term, z: Term);
    /// The paper's `or_holds/3`: `w` has the members that have passed the head of `z`.
    private constraint or_holds_3(v: Term, w: Term, z: Term);
    /// Internal. `or_holds` of the members of `v` and `w`, where those of `w` have been sifted.
    #[doc(hidden)]
    constraint flux_sift(v: Term, w: Term, z: Term);

    // These come first, so that rule 9 meets only the tail and has nothing to guess.
    r16 @ or_holds(v, [f | z]) <=> or_holds_3(v, [], [f | z]);
    r17 @ or_holds_3([f1 | v], w, [f | z]) <=>
        if f1 == f {
            true
        } else if !unifiable(f1, f) {
            or_holds_3(v, [f1 | w], [f | z])
        } else {
            or_holds_3(v, [{ equation(&f1, &f) }, f1 | w], [f | z])
        };
    r18 @ or_holds_3([], w, [_ | z]) <=> if is_var(z), is_long(&w) { flux_sift(w, [], z) } else { or_holds(w, z) };

    // Rules 13-15 start afresh after each member that they strike out. On a long list that takes
    // quadratic time, so these do their work in one pass first.
    sift_denied  @ #[passive] not_holds(f, z) / flux_sift([f | v], w, z) <=> flux_sift(v, w, z);
    sift_covered @ #[passive] not_holds_all(f, z) / flux_sift([g | v], w, z) <=>
        covers(f, g), !is_equation(&g) | flux_sift(v, w, z);
    sift_false   @ flux_sift([eq | v], w, z) <=> let Some(equal) = condition(&eq), entailed { !{equal} } | flux_sift(v, w, z);
    sift_open    @ flux_sift([f | v], w, z)  <=> flux_sift(v, [f | w], z);
    sift_end     @ flux_sift(_, w, z)        <=> or_holds({ reversed(&w) }, z);

    r9  @ or_holds([f], z) <=> !is_equation(&f) | holds(f, z);
    r10 @ or_holds(v, _)   <=> v.members().all(is_equation) | post Formula::any(v.members().filter_map(condition)).searched();
    r11 @ or_holds(v, [])  <=> for (f, w) in select(v), !is_equation(&f) | or_holds(w, []);

    r12 @ or_holds(v, _) <=> for eq in members(v), let Some(equal) = condition(&eq), entailed { {equal} } | true;
    r13 @ or_holds(v, z) <=> for (eq, w) in select(v), let Some(equal) = condition(&eq), entailed { !{equal} } | or_holds(w, z);

    r14 @ not_holds(f, z)     / or_holds(v, z) <=> for (g, w) in select(v), f == g       | or_holds(w, z);
    r15 @ not_holds_all(f, z) / or_holds(v, z) <=> for (g, w) in select(v), covers(f, g), !is_equation(&g) | or_holds(w, z);

    // The same percept twice must not grow the store. The search through members finds the
    // candidates by index.
    repeated_member @ or_holds(v, z) <=> let Some(w) = without_repeats(&v) | or_holds(w, z);
    weaker_clause   @ or_holds([f | v], z) / or_holds(w, z) <=> for g in members(w), f == g, is_subset(&v, &w) | true;

    // The paper finds this by trying each member in turn: the variables cannot make all of them
    // the one fluent that is denied.
    not_all_denied @ not_holds(f, z), or_holds(v, z) ==>
        !v.is_ground(), for g in members(v), unifiable(f, g), let Some(formula) = escape(&f, &v) | post formula.searched();
    not_all_covered @ not_holds_all(f, z), or_holds(v, z) ==>
        !v.is_ground(), for g in members(v), unifiable(f, g), let Some(formula) = escape(&f, &v) | post formula.searched();

    none_holds @ none_holds(v, z) <=> for f in members(v) {
        if let Some(equal) = condition(&f) { post (!equal).searched() } else { not_holds(f, z) }
    };

    // The paper's `holds` tries each listed fluent in turn, which is a guess. This one keeps
    // the alternatives as a disjunction.
    holds_closed @ holds(_, [])       <=> fail;
    holds_list   @ holds(f, [f1 | z]) <=> or_holds([f], [f1 | z]);
    holds_denied     @ #[passive] not_holds(f, z), holds(f, z)     <=> fail;
    holds_denied_all @ #[passive] not_holds_all(g, z), holds(f, z) <=> covers(g, f) | fail;
}

/// The formula "a member of `v` is a true equation, or no instance of `f`". `None` if that is
/// plainly so.
fn escape(f: &Term, v: &Term) -> Option<Formula> {
    let case = |g| condition(g).unwrap_or_else(|| !same(f, g));
    let is_in_doubt = v.members().all(|g| is_equation(g) || f.unifiable(g));
    is_in_doubt.then(|| Formula::any(v.members().map(case)))
}

/// Whether a list is too long to compare each of its members with each other.
pub(super) fn is_long(v: &Term) -> bool {
    v.members().nth(16).is_some()
}

fn reversed(v: &Term) -> Term {
    v.members().fold(Term::nil(), |rest, f| Term::cons(f, rest))
}

fn is_subset(v: &Term, w: &Term) -> bool {
    let mut members = v.members();
    // Most lists that are no subset show it at once.
    members
        .by_ref()
        .take(8)
        .all(|f| w.members().any(|g| f == g))
        && {
            let mut all = None;
            members.all(|f| {
                all.get_or_insert_with(|| w.members().collect::<HashSet<_>>())
                    .contains(f)
            })
        }
}

/// `None` if no member is there twice.
fn without_repeats(v: &Term) -> Option<Term> {
    let is_repeat = |(at, f): (usize, &Term)| v.members().take(at).any(|g| g == f);
    if !is_long(v) && !v.members().enumerate().any(is_repeat) {
        return None;
    }
    let mut seen = HashSet::new();
    let firsts: Vec<_> = v.members().filter(|f| seen.insert(*f)).collect();
    (firsts.len() < v.members().count()).then(|| Term::list(firsts))
}
