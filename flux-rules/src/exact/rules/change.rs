//! Updates by renaming. The old value of a fluent stays in its counts under a hidden name, and the
//! new one is tied to the old values by the conditions of the effects.

use chr_runtime::{Term, chr};

use super::assertion::Assertion;
use super::literal::{FALSE, Lit, TRUE, count, hash};

chr! {
    pub(super) program Renaming;

    include Assertion;

    /// `cases` is a list of `when(condition, positive, negative)`.
    #[doc(hidden)]
    constraint flux_apply(cases: Term, z: Term);
    /// Works out the new values. If the kernel is to make its own update, it may forget a fluent that no
    /// effect touches, and `is_thorough` asks for those too.
    private constraint prepare(cases: Term, is_thorough: bool);
    private constraint perform(z: Term);
    #[exempt(cancel, expose)]
    private constraint commit(z: Term);

    plus_named @ #[passive] flux_stands(g, _) / flux_update(positive, negative, z) <=>
        for f in members(positive), f == g | careful_update(positive, negative, z);
    minus_named @ #[passive] flux_stands(g, _) / flux_update(positive, negative, z) <=>
        for f in members(negative), f == g | careful_update(positive, negative, z);
    update_known @ flux_update(positive, negative, z) <=>
        if absent flux_variables { update(positive, negative, z) } else { careful_update(positive, negative, z) };
    private constraint careful_update(positive: Term, negative: Term, z: Term);
    careful_update @ careful_update(positive, negative, z) <=>
        prepare([when(all([]), positive, negative)], true), update(positive, negative, z), commit(z);

    update_if @ flux_update_if(f, effects(plus1, minus1), effects(plus2, minus2), z) <=>
        prepare([when(f, plus1, minus1), when(none([f]), plus2, minus2)], true),
        update_if(f, effects(plus1, minus1), effects(plus2, minus2), z),
        commit(z);
    apply @ flux_apply(cases, z) <=> prepare(cases, false), perform(z), commit(z);

    #[exempt(cancel, expose)]
    private constraint case(case: Term, is_thorough: bool);
    /// The fluent gets that truth value if `condition` is true.
    #[exempt(cancel, expose)]
    private constraint cause(f: Term, truth: bool, condition: Lit);
    private constraint work_out(is_thorough: bool);
    private constraint combine(f: Term, adds: Vec<Lit>, deletes: Vec<Lit>, is_thorough: bool);
    #[exempt(cancel, expose)]
    private constraint deleted(f: Term, adds: Vec<Lit>, is_thorough: bool), defined(f: Term, old: Lit, is_thorough: bool);
    private constraint define(adds: Vec<Lit>, old: Lit, deleted: Lit), tie(adds: Vec<Lit>, old: Lit, deleted: Lit);
    /// The new value of the fluent. It `is_set` if that does not depend on the old one.
    #[exempt(cancel, expose)]
    private constraint next(f: Term, l: Lit, is_set: bool);
    private constraint release(f: Term);

    prepare @ prepare(cases, is_thorough) <=>
        for c in members(cases) { flux_name({ c.args()[0].clone() }), case(c, is_thorough) },
        work_out(is_thorough);
    case @ #[passive] flux_means(condition, l) / case(when(condition, positive, negative), is_thorough) <=>
        if l != FALSE || is_thorough {
            for f in members(positive) { cause(f, true, l) }, for f in members(negative) { cause(f, false, l) }
        };
    work_out @ work_out(is_thorough) / #[passive] cause(f, truth, l) <=>
        if truth { combine(f, vec![l], Vec::new(), is_thorough) } else { combine(f, Vec::new(), vec![l], is_thorough) };
    release_next @ work_out(_), #[passive] next(f, _, _) ==> release(f);
    work_out_end @ work_out(_) <=> flux_changing;

    combine_cause @ combine(f, adds, deletes, is_thorough), #[passive] cause(f, truth, l) <=>
        let mut adds = adds, let mut deletes = deletes,
        { if truth { adds.push(l) } else { deletes.push(l) } },
        combine(f, adds, deletes, is_thorough);
    surely_added   @ combine(f, adds, _, _) <=> adds.contains(&TRUE) | next(f, TRUE, true);
    surely_deleted @ combine(f, adds, deletes, _) <=> deletes.contains(&TRUE), adds.iter().all(|l| *l == FALSE) | next(f, FALSE, true);
    combine        @ combine(f, adds, deletes, is_thorough) <=> flux_name(f), flux_either(deletes), deleted(f, adds, is_thorough);
    rename @ #[passive] flux_means(f, old) / deleted(f, adds, is_thorough), #[passive] flux_result(deleted) <=>
        define(adds, old, deleted), defined(f, old, is_thorough);
    renamed @ defined(f, old, is_thorough), #[passive] flux_result(l) <=>
        if l == old, !is_thorough, absent flux_variables { true } else { next(f, l, false) };

    // The new value is true if it is added, or was true and is not deleted.
    define_simple @ define(adds, old, deleted) <=> let Some(kept) = kept(&adds, old, deleted) |
        let mut adds = adds, { adds.push(kept) }, flux_either(adds);
    define @ define(adds, old, deleted) <=>
        let hash = hash(&(old, deleted, &adds)),
        if for l in adds.iter(), l != FALSE, let opposite = !l, absent flux_guess(opposite) {
            flux_new_name(hash, true)
        } else if let opposite = !old, absent flux_guess(opposite), absent flux_guess(deleted) {
            flux_new_name(hash, true)
        } else {
            flux_new_name(hash, false)
        },
        tie(adds, old, deleted);
    tie @ #[passive] flux_result(new) / tie(adds, old, deleted) <=>
        for l in adds { flux_require(1, vec![!l, new]) },
        flux_require(1, vec![!old, deleted, new]),
        flux_require(1, [&adds[..], &[!new, old]].concat()),
        flux_require(1, [&adds[..], &[!new, !deleted]].concat());

    release     @ release(f) / #[passive] flux_stands(g, l) <=> unifiable(f, g) | flux_hide(l.name());
    release_end @ release(_) <=> true;
    cancel_name @ cancel(f, _) / #[passive] flux_stands(g, l) <=> unifiable(f, g) |
        flux_hide(l.name()), if absent flux_unsettled { flux_unsettled };

    // The kernel makes the changes that are sure, and forgets the other fluents.
    perform_minus  @ perform(z), #[passive] next(f, l, true) ==> l == FALSE | update([], [f], z);
    perform_cancel @ perform(z), #[passive] next(f, _, false) ==> cancel_3(f, z);
    perform_plus   @ perform(z), #[passive] next(f, l, true) ==> l == TRUE | update([f], [], z);
    perform_end    @ perform(_) <=> true;

    // Two fluents with variables may be the same one, and their values were worked out apart.
    private constraint find_aliases, install;
    #[exempt(cancel, expose)]
    private constraint aliased(f: Term);

    commit @ commit(z), #[passive] flux_changing <=>
        if absent flux_variables { true } else { find_aliases }, install, if absent flux_unsettled { flux_unsettled }, settle(z);
    alias     @ find_aliases, #[passive] next(f, _, _), #[passive] next(g, _, _) ==> (&f).unifiable(&g) | aliased(f);
    alias_end @ find_aliases <=> true;
    install_aliased @ install / #[passive] aliased(f), #[passive] next(f, _, _) <=> true;
    install_rest    @ install / #[passive] aliased(_) <=> true;
    install         @ install / #[passive] next(f, l, _) <=> flux_stands(f, l), flux_refresh(l);
    install_end     @ install <=> true;
}

/// One literal for "`old` and not `deleted`", where it only matters if none of `adds` is true.
fn kept(adds: &[Lit], old: Lit, deleted: Lit) -> Option<Lit> {
    let given = |l: Lit| match l {
        _ if adds.contains(&l) => FALSE,
        _ if adds.contains(&!l) => TRUE,
        _ => l,
    };
    let (k, lits) = count(1, vec![!given(old), given(deleted)]);
    match lits[..] {
        _ if k == 0 => Some(FALSE),
        [] => Some(TRUE),
        [l] => Some(!l),
        _ => None,
    }
}
