//! Updates by renaming. The old value of a fluent stays in its counts under a hidden name, and the
//! new one is tied to the old values by the conditions of the effects.

use chr_runtime::{Term, chr};

use super::assertion::Assertion;
use super::literal::{FALSE, Lit, TRUE, hash};

/// What the kernel does in an update.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Part {
    /// It makes its own update, and so may forget a fluent that no effect touches.
    Leads,
    /// It makes the changes that are sure, and forgets the other fluents that change.
    Follows,
    /// The same, but it has no constraint on a fluent that stands for a literal.
    KnowsFactsOnly,
}

chr! {
    #[part]
    pub(super) program Renaming;

    include Assertion;

    /// `cases` is a list of `when(condition, positive, negative)`.
    #[doc(hidden)]
    constraint flux_apply(cases: Term, is_mixed: bool, z: Term);
    private constraint careful_update(positive: Term, negative: Term, z: Term);
    /// Works out the new values, and lets go of the old ones.
    private constraint prepare(cases: Term, part: Part);
    private constraint follow(z: Term);
    #[exempt(cancel, expose)]
    private constraint commit(z: Term);

    // A listed fluent is not in the tail. If that line outlived its deletion, the update would add
    // nothing new, and so be missing from every explanation.
    minus_anew @ flux_update(_, negative, z), #[passive] listed(f) / #[passive] not_holds(f, z) <=>
        for g in members(negative), f == g, absent flux_variables | true;
    plus_named @ #[passive] flux_stands(g, _) / flux_update(positive, negative, z) <=>
        for f in members(positive), f == g | careful_update(positive, negative, z);
    minus_named @ #[passive] flux_stands(g, _) / flux_update(positive, negative, z) <=>
        for f in members(negative), f == g | careful_update(positive, negative, z);
    update_known @ flux_update(positive, negative, z) <=>
        if absent flux_variables { update(positive, negative, z) } else { careful_update(positive, negative, z) };
    careful_update @ careful_update(positive, negative, z) <=>
        prepare([when(all([]), positive, negative)], Part::Leads), update(positive, negative, z), commit(z);

    update_if @ flux_update_if(f, effects(plus1, minus1), effects(plus2, minus2), is_mixed, z) <=>
        if is_mixed {
            prepare([when(f, plus1, minus1), when(none([f]), plus2, minus2)], Part::Leads),
            update_if(f, effects(plus1, minus1), effects(plus2, minus2), z),
            commit(z)
        } else {
            flux_apply([when(f, plus1, minus1), when(none([f]), plus2, minus2)], false, z)
        };
    apply @ flux_apply(cases, is_mixed, z) <=>
        if !is_mixed, absent or_holds(_, _), absent at_most_one(_, _), absent implies(_, _, _) {
            prepare(cases, Part::KnowsFactsOnly)
        } else {
            prepare(cases, Part::Follows)
        },
        if absent next(_, _, _) { true } else { follow(z) },
        commit(z);

    #[exempt(cancel, expose)]
    private constraint case(case: Term, part: Part);
    /// The fluent gets that truth value if `condition` is true.
    #[exempt(cancel, expose)]
    private constraint cause(f: Term, truth: bool, condition: Lit);
    private constraint work_out(part: Part);

    prepare @ prepare(cases, part) <=> for c in members(cases) { case(c, part) }, work_out(part);
    case_named @ #[passive] flux_stands(f, l) / case(when(f, positive, negative), part) <=> if l != FALSE || part == Part::Leads {
        for g in members(positive) { cause(g, true, l) }, for g in members(negative) { cause(g, false, l) }
    };
    case_false @ #[passive] not_holds(f, _) / case(when(f, _, _), part) <=> part != Part::Leads, absent listed(f), absent flux_variables | true;
    case_ready @ #[passive] flux_means(p, l) / case(when(p, positive, negative), part) <=> if l != FALSE || part == Part::Leads {
        for f in members(positive) { cause(f, true, l) }, for f in members(negative) { cause(f, false, l) }
    };
    case @ case(when(p, positive, negative), part) <=> flux_name(p), case(when(p, positive, negative), part);

    /// Collects the conditions on which the fluent is added, and those on which it is deleted.
    private constraint combine(f: Term, adds: Vec<Lit>, deletes: Vec<Lit>, part: Part);
    #[exempt(cancel, expose)]
    private constraint deleted(f: Term, adds: Vec<Lit>, old: Lit, part: Part), defined(f: Term, old: Lit, part: Part);
    private constraint revise(f: Term, adds: Vec<Lit>, old: Lit, deletes: Vec<Lit>, part: Part);
    private constraint define(adds: Vec<Lit>, old: Lit, deleted: Lit), tie(adds: Vec<Lit>, old: Lit, deleted: Lit);
    private constraint becomes(f: Term, old: Lit, new: Lit, part: Part), release(f: Term);
    /// The new value of the fluent. It `is_set` if that does not depend on the old one.
    #[exempt(cancel, expose)]
    private constraint next(f: Term, l: Lit, is_set: bool);
    /// The same for a fluent that the kernel need not hear of. It takes effect at once.
    #[exempt(cancel, expose)]
    private constraint rebind(f: Term, l: Lit);

    work_out @ work_out(part) / #[passive] cause(f, truth, l) <=>
        if truth { combine(f, vec![l], Vec::new(), part) } else { combine(f, Vec::new(), vec![l], part) };
    release_next @ work_out(_), #[passive] next(f, _, _) ==> release(f);
    work_out_end @ work_out(_) <=> flux_changing;

    combine_cause @ combine(f, adds, deletes, part), #[passive] cause(f, truth, l) <=>
        let mut adds = adds, let mut deletes = deletes,
        { if truth { adds.push(l) } else { deletes.push(l) } },
        combine(f, adds, deletes, part);
    surely_added   @ combine(f, adds, _, _) <=> adds.contains(&TRUE) | next(f, TRUE, true);
    surely_deleted @ combine(f, adds, deletes, _) <=> deletes.contains(&TRUE), adds.iter().all(|l| *l == FALSE) | next(f, FALSE, true);
    // A move or a toggle needs no new name: the fluent stands for a literal that there is.
    moved @ combine(f, adds, deletes, Part::KnowsFactsOnly), #[passive] flux_stands(f, old) <=>
        let Some(new) = existing(&adds, old, &deletes) |
        flux_stands(f, new), flux_hide(old.name()), if absent flux_is(_, _) { true } else { flux_refresh(new) };
    moved_in @ combine(f, [new], _, Part::KnowsFactsOnly), #[passive] not_holds(f, _) <=> absent listed(f) |
        flux_stands(f, new), if absent flux_is(_, _) { true } else { flux_refresh(new) };
    combine_named @ #[passive] flux_stands(f, old) / combine(f, adds, deletes, part) <=> revise(f, adds, old, deletes, part);
    combine_ready @ #[passive] flux_means(f, old) / combine(f, adds, deletes, part) <=> revise(f, adds, old, deletes, part);
    combine       @ combine(f, adds, deletes, part) <=> flux_name(f), combine(f, adds, deletes, part);
    revise @ revise(f, adds, old, deletes, part) <=>
        if let Some(new) = existing(&adds, old, &deletes) {
            becomes(f, old, new, part)
        } else if deletes.len() <= 1 {
            define(adds, old, deletes.first().copied().unwrap_or(FALSE)), defined(f, old, part)
        } else {
            flux_either(deletes), deleted(f, adds, old, part)
        };
    rename  @ deleted(f, adds, old, part), #[passive] flux_result(deleted) <=> define(adds, old, deleted), defined(f, old, part);
    renamed @ defined(f, old, part), #[passive] flux_result(new) <=> becomes(f, old, new, part);
    becomes @ becomes(f, old, new, part) <=>
        if new == old, part != Part::Leads, absent flux_variables {
            true
        } else if part == Part::KnowsFactsOnly, !old.is_constant() {
            rebind(f, new)
        } else {
            next(f, new, false)
        };

    rebind @ rebind(f, new), #[passive] flux_stands(f, old) <=>
        flux_stands(f, new), flux_hide(old.name()), if absent flux_is(_, _) { true } else { flux_refresh(new) };

    // The new value is true if it is added, or was true and is not deleted.
    define_simple @ define(adds, old, deleted) <=> let Some(kept) = kept(&adds, old, deleted) |
        let mut adds = adds, { adds.push(kept); adds.retain(|l| *l != FALSE) }, flux_either(adds);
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
    // Within an update the kernel may cancel more than changes.
    cancel_name @ cancel(f, _) / #[passive] flux_stands(g, l) <=> unifiable(f, g), absent flux_changing |
        flux_hide(l.name()), if absent flux_unsettled { flux_unsettled };

    follow_anew   @ follow(z), #[passive] next(f, l, true), #[passive] listed(f) / #[passive] not_holds(f, z) <=>
        l == FALSE, absent flux_variables | true;
    follow_minus  @ follow(z), #[passive] next(f, l, true) ==> l == FALSE | update([], [f], z);
    follow_cancel @ follow(z), #[passive] next(f, _, false) ==> cancel_3(f, z);
    follow_plus   @ follow(z), #[passive] next(f, l, true) ==> l == TRUE | update([f], [], z);
    follow_end    @ follow(_) <=> true;

    // Two fluents with variables may be the same one, and their values were worked out apart.
    private constraint find_aliases, install;
    #[exempt(cancel, expose)]
    private constraint aliased(f: Term);

    commit @ commit(z), #[passive] flux_changing <=>
        if absent flux_variables { true } else { find_aliases }, if absent next(_, _, _) { true } else { install },
        if absent flux_unsettled { flux_unsettled }, settle(z);
    alias     @ find_aliases, #[passive] next(f, _, _), #[passive] next(g, _, _) ==> (&f).unifiable(&g) | aliased(f);
    alias_end @ find_aliases <=> true;
    install_aliased @ install / #[passive] aliased(f), #[passive] next(f, _, _) <=> true;
    install_rest    @ install / #[passive] aliased(_) <=> true;
    install         @ install / #[passive] next(f, l, _) <=> flux_stands(f, l), if absent flux_is(_, _) { true } else { flux_refresh(l) };
    install_end     @ install <=> true;
}

/// One literal for "`old` and not `deleted`", where it only matters if none of `adds` is true.
fn kept(adds: &[Lit], old: Lit, deleted: Lit) -> Option<Lit> {
    let given = |l: Lit| match l {
        _ if adds.contains(&l) => FALSE,
        _ if adds.contains(&!l) => TRUE,
        _ => l,
    };
    match (given(old), !given(deleted)) {
        (FALSE, _) | (_, FALSE) => Some(FALSE),
        (TRUE, l) | (l, TRUE) => Some(l),
        (l, m) if l == m => Some(l),
        (l, m) => (l == !m).then_some(FALSE),
    }
}

/// The new value, if the old one is sure to go and at most one condition brings another.
fn existing(adds: &[Lit], old: Lit, deletes: &[Lit]) -> Option<Lit> {
    let is_gone = old == FALSE || deletes.iter().any(|l| kept(adds, old, *l) == Some(FALSE));
    (is_gone && adds.len() <= 1).then(|| adds.first().copied().unwrap_or(FALSE))
}
