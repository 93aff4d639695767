//! Assertions, and how knowledge passes between the kernel and the counts.

use chr_runtime::{Term, chr};

use super::literal::{FALSE, Lit, Lits, TRUE, count};
use super::naming::Naming;
use super::resolution::{LONG, forced};
use crate::exact::proposition::{Connective, disjunct_list, disjuncts};
use crate::kernel::is_equation;

/// No upper bound.
pub const ALL: usize = usize::MAX;

chr! {
    #[part]
    pub(super) program Assertion;

    // The rules of `Exclusive` take quadratic time, so they are spared what they need not see.
    exactly_one @ exactly_one(v, z) <=> is_var(z), is_plain(&v), absent flux_variables, absent flux_changing, not { any_listed(v) } |
        bound(1, 1, v, true);

    include Naming;

    /// The formula `p` is true.
    #[doc(hidden)]
    constraint flux_assert(p: Term, z: Term);
    /// The same for the counts alone, in a goal that is undone again.
    #[doc(hidden)]
    constraint flux_suppose(p: Term);
    /// From `least` to `most` of the formulas `v` are true.
    #[doc(hidden)]
    constraint flux_between(least: usize, most: usize, v: Term, z: Term);
    /// The fluent has that truth value.
    #[doc(hidden)]
    constraint flux_tell(f: Term, truth: bool, z: Term);
    /// An update is under way, so the kernel's constraints speak of neither state.
    #[doc(hidden)]
    constraint flux_changing;
    private constraint post(least: usize, most: usize);
    /// From `least` to `most` of the formulas `v` have that truth value.
    private constraint bound(least: usize, most: usize, v: Term, truth: bool);
    /// Some worlds may have been ruled out.
    private constraint narrowed, note_narrowed;

    assert @ flux_assert(p, z) <=>
        for (q, truth) in disjuncts(&p, false) {
            if Connective::of(&q).is_none() { claim(q, !truth, z) } else { let (v, sign) = disjunct_list(&q, !truth), bound(1, ALL, v, sign) }
        },
        settle(z);
    /// As `flux_tell`, where a `settle` follows.
    private constraint claim(f: Term, truth: bool, z: Term);
    claim_named  @ #[passive] flux_stands(f, l) / claim(f, truth, _) <=> absent flux_variables | note_narrowed, flux_fact(l.being(truth));
    claim_denied @ #[passive] not_holds(f, z) / claim(f, false, z) <=> absent flux_variables, absent listed(f) | true;
    claim        @ claim(f, truth, z) <=> flux_tell(f, truth, z);
    between    @ flux_between(least, most, v, z) <=> bound(least, most, v, true), settle(z);
    tell       @ flux_tell(f, truth, z) <=> if truth { assert_or([f], z) } else { assert_not(f, z) };
    suppose_formula @ flux_suppose(p) <=>
        for (q, truth) in disjuncts(&p, false) { let (v, sign) = disjunct_list(&q, !truth), bound(1, ALL, v, sign) }, flux_mend;

    bound @ bound(least, most, v, truth) <=> note_narrowed, flux_read(v, truth, truth, Vec::new()), post(least, most);
    post @ post(least, most), #[passive] flux_gathered(lits) <=>
        if most < lits.len() { flux_require(lits.len() - most, lits.iter().map(|l| !*l).collect()) },
        let (least, lits) = count(least, lits),
        flux_add(least, lits),
        if least > 0, least < lits.len(), lits.len() >= LONG { add_up(least, lits, !lits[0]) };
    // If one of some places is taken, and at most one of them all, the others are free. A search would
    // find that out for each place anew.
    private constraint add_up(k: usize, lits: Lits, l: Lit);
    add_up @ add_up(j, few, l), #[passive] flux_occurs(l, c), #[passive] flux_count(c, k, all) ==>
        let Some(rest) = forced(j, &few, k, &all) | for m in rest { flux_fact(m) };
    add_up_end @ add_up(_, _, _) <=> true;
    note_narrowed @ note_narrowed <=> if absent narrowed { narrowed }, if absent flux_unsettled { flux_unsettled };

    // What the kernel has of ground fluents is copied, whoever told it.
    copy_disjunction @ or_holds(v, _) ==> is_plain(&v), absent flux_changing, absent expose(_, _, _) | bound(1, ALL, v, true);
    copy_exclusion @ at_most_one(v, _) ==>
        is_plain(&v), absent flux_changing, absent expose(_, _, _), not { any_listed(v) } | bound(0, 1, v, true);
    copy_implication @ implies(p, v, _) ==>
        p.is_ground(), !is_equation(&p), is_plain(&v), absent flux_changing, absent expose(_, _, _), not { flux_may_be_listed(p) } |
        bound(1, ALL, [none([p]) | v], true);
    private constraint any_listed(v: Term);
    some_listed @ #[passive] listed(g) / any_listed(v) <=> for f in members(v), unifiable(f, g) | true;
    none_listed @ any_listed(_) <=> fail;

    learn_listed @ listed(f) / #[passive] flux_stands(f, l) <=> absent flux_changing | note_narrowed, flux_fact(l);
    learn_denied @ not_holds(f, _) / #[passive] flux_stands(f, l) <=>
        absent flux_changing, not { flux_may_be_listed(f) } | note_narrowed, flux_fact(!l);
    learn_denied_all @ not_holds_all(pattern, _) / #[passive] flux_stands(f, l) <=>
        covers(pattern, f), absent flux_changing, not { flux_may_be_listed(f) } | note_narrowed, flux_fact(!l);

    // The listed fluent `g` has variables, and is one of the fluents `v`.
    /// Of `[g | v]`: succeeds if another listed fluent may be one of them too.
    private constraint other_listed(g_and_v: Term);
    one_instance @ #[passive] not_holds_all(pattern, _) / flux_one_of(g, v, z) <=>
        covers(pattern, g), v.members().all(|f| pattern.covers(f)), not { other_listed([g | v]) } | flux_between(1, 1, v, z);
    some_instance @ flux_one_of(_, v, z) <=> flux_between(1, ALL, v, z);
    other_listed  @ #[passive] listed(f) / other_listed([g | v]) <=> for h in members(v), unifiable(f, h), f != g | true;
    only_listed_one @ other_listed(_) <=> fail;

    private constraint clear, reopen, hand_over(value: Lit, z: Term);

    finish @ flux_finish(z) <=> if absent flux_changing {
        flux_mend, flux_tidy_if_due, clear,
        if absent flux_variables { for value in [TRUE, FALSE] { if absent flux_stands(_, value) { true } else { hand_over(value, z) } } }
    };

    clear_meaning @ clear / #[passive] flux_means(_, _) <=> true;
    clear_fact    @ clear / #[passive] flux_is(l, value) <=> if value == TRUE { flux_discard(l.name()) };
    clear_open    @ clear, #[passive] narrowed <=> reopen;
    clear_end     @ clear <=> true;
    reopen        @ reopen / #[passive] flux_open(_) <=> true;
    reopen_end    @ reopen <=> true;

    // With variables, a further fact can make the kernel drop more at an update. So it is then told
    // only for the length of a question, and stays what it would be alone.
    variables_listed @ listed(f) ==> !f.is_ground() | flux_variables;
    variables_again @ #[passive] flux_variables / flux_variables <=> true;
    share     @ flux_share(z), #[passive] flux_variables <=> hand_over(TRUE, z), hand_over(FALSE, z);
    share_end @ flux_share(_) <=> true;

    hand_over @ hand_over(value, z) / #[passive] flux_stands(f, value) <=>
        if value == TRUE {
            if absent listed(f) { assert_or([f], z) }
        } else if absent flux_variables, absent listed(f) {
            not_holds(f, z)
        } else {
            assert_not(f, z)
        };
    hand_over_end @ hand_over(_, z) <=> settle(z);
}

/// Whether the list has only ground fluents.
fn is_plain(v: &Term) -> bool {
    v.is_ground() && !v.members().any(is_equation)
}
