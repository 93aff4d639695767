//! Updates by renaming. The old value of a fluent stays in its counts under a hidden name, and the
//! new one is tied to the old values by the conditions of the effects.

use std::iter;

use chr_runtime::{Term, chr};

use super::assertion::Assertion;
use super::definition::{Cause, Definition, certain, is_wide, moved};
use super::literal::{FALSE, Lit, TRUE, with};
use crate::exact::proposition::disjunct_list;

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
    private constraint prepare(cases: Term, part: Part, z: Term);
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
        prepare([when(all([]), positive, negative)], Part::Leads, z), flux_changing, update(positive, negative, z), commit(z);

    update_if @ flux_update_if(f, effects(plus1, minus1), effects(plus2, minus2), is_mixed, z) <=>
        if is_mixed {
            prepare([when(f, plus1, minus1), when(none([f]), plus2, minus2)], Part::Leads, z), flux_changing,
            update_if(f, effects(plus1, minus1), effects(plus2, minus2), z),
            commit(z)
        } else {
            flux_apply([when(f, plus1, minus1), when(none([f]), plus2, minus2)], false, z)
        };
    apply @ flux_apply(cases, is_mixed, z) <=>
        if !is_mixed, absent or_holds(_, _), absent at_most_one(_, _), absent implies(_, _, _) {
            prepare(cases, Part::KnowsFactsOnly, z)
        } else {
            prepare(cases, Part::Follows, z)
        },
        if absent next(_, _, _) { flux_finish(z), settle(z) } else { flux_changing, follow(z), commit(z) };

    #[exempt(cancel, expose)]
    private constraint case(case: Term, part: Part);
    #[exempt(cancel, expose)]
    private constraint cause(f: Term, cause: Cause);
    /// The condition is that none of the `flux_gathered` is true, or that the `flux_result` is `value`.
    #[exempt(cancel, expose)]
    private constraint cause_unless(f: Term, truth: bool, part: Part), cause_if(f: Term, truth: bool, value: bool);
    private constraint work_out(part: Part, z: Term);

    prepare @ prepare(cases, part, z) <=>
        if part != Part::Leads, absent flux_variables { sift(cases, part) } else { for c in members(cases) { case(c, part) } },
        work_out(part, z);
    /// Passes over the cases whose condition is a fluent that is known not to hold.
    private constraint sift(cases: Term, part: Part);
    sift @ sift(cases, part) <=>
        for (f, from) in conditions(&cases), let denials = count of not_holds(f, _), let listings = count of listed(f), denials <= listings,
        let Some((c, rest)) = from.as_cons() | case(c, part), sift(rest, part);
    sift_end @ sift(_, _) <=> true;
    case_move @ #[passive] flux_stands(f, l) / case(when(f, [to], [from]), _) <=>
        l != FALSE | cause(to, Cause::new(true, l)), cause(from, Cause::new(false, l));
    case_named @ #[passive] flux_stands(f, l) / case(when(f, positive, negative), part) <=> if l != FALSE || part == Part::Leads {
        for g in members(positive) { cause(g, Cause::new(true, l)) }, for g in members(negative) { cause(g, Cause::new(false, l)) }
    };
    // A short conjunction that only one fluent depends on needs no name.
    case_single @ case(when(p, positive, negative), part) <=> let Some((f, truth)) = only_effect(&positive, &negative) |
        let (v, sign) = disjunct_list(&p, false), flux_read(v, sign, sign, Vec::new()), cause_unless(f, truth, part);
    case_ready @ #[passive] flux_means(p, l) / case(when(p, positive, negative), part) <=> if l != FALSE || part == Part::Leads {
        for f in members(positive) { cause(f, Cause::new(true, l)) }, for f in members(negative) { cause(f, Cause::new(false, l)) }
    };
    case @ case(when(p, positive, negative), part) <=> flux_name(p), case(when(p, positive, negative), part);
    cause_unless @ cause_unless(f, truth, part), #[passive] flux_gathered(lits) <=>
        if let Some(cause) = Cause::unless(truth, &lits) {
            if !cause.is_void() || part == Part::Leads { cause(f, cause) }
        } else {
            flux_either(lits), cause_if(f, truth, false)
        };
    cause_if @ cause_if(f, truth, value), #[passive] flux_result(l) <=> flux_hide(l.name()), cause(f, Cause::new(truth, l.being(value)));

    /// Collects the causes of a change to the fluent.
    private constraint combine(f: Term, causes: Vec<Cause>, part: Part, z: Term);
    private constraint revise(f: Term, causes: Vec<Cause>, old: Lit, part: Part, z: Term);
    #[exempt(cancel, expose)]
    private constraint defined(f: Term, old: Lit, part: Part, z: Term);
    private constraint release(f: Term);
    /// The new value of the fluent. It `is_set` if that does not depend on the old one.
    #[exempt(cancel, expose)]
    private constraint next(f: Term, l: Lit, is_set: bool);
    /// As `next`, but it takes effect at once if the kernel has no more to do than note it.
    private constraint becomes(f: Term, l: Lit, is_set: bool, part: Part, z: Term);
    #[exempt(cancel, expose)]
    private constraint unbind(f: Term), bind(f: Term, l: Lit, z: Term);

    work_out @ work_out(part, z) / #[passive] cause(f, cause) <=> combine(f, with(Vec::with_capacity(2), cause), part, z);
    release_next @ work_out(_, _), #[passive] next(f, _, _) ==> release(f);
    work_out_end @ work_out(_, _) <=> true;

    combine_cause @ combine(f, causes, part, z), #[passive] cause(f, cause) <=> combine(f, with(causes, cause), part, z);
    certain @ combine(f, causes, part, z) <=> let Some(value) = certain(&causes) | becomes(f, value, true, part, z);
    // A move needs no new name: the fluent stands for a literal that there is.
    moved @ combine(f, causes, Part::KnowsFactsOnly, z), #[passive] flux_stands(f, old) <=> let Some(new) = moved(&causes, old) |
        bind(f, new, z), if absent flux_stands(_, old) { flux_hide(old.name()) };
    moved_in @ combine(f, causes, Part::KnowsFactsOnly, z), #[passive] not_holds(f, _) <=>
        let Some(new) = moved(&causes, FALSE), absent listed(f) | bind(f, new, z);
    name_conditions @ combine(f, causes, part, z) <=> is_wide(&causes) |
        if causes.iter().all(|cause| cause.literal().is_some()) {
            for cause in causes { if cause.truth { cause(f, cause) } },
            flux_either(causes.iter().filter(|cause| !cause.truth).filter_map(|cause| cause.literal()).collect()),
            cause_if(f, false, true)
        } else {
            for cause in causes { flux_either(cause.obstacles().collect()), cause_if(f, cause.truth, false) }
        },
        combine(f, Vec::new(), part, z);
    // Nothing else waits to read the old value, so it need not be hidden first.
    last_use @ combine(f, causes, Part::KnowsFactsOnly, z), #[passive] flux_stands(f, old) <=>
        absent cause(_, _), absent next(_, _, _), absent flux_stands(_, old), let opposite = !old, absent flux_stands(_, opposite),
        let value = Definition::after(&causes, old), value.literal().is_none() |
        flux_define(value, old, !old.is_constant()), redefined(f, z);
    #[exempt(cancel, expose)]
    private constraint redefined(f: Term, z: Term);
    redefined @ redefined(f, z), #[passive] flux_result(new) <=> bind(f, new, z);
    combine_named  @ #[passive] flux_stands(f, old) / combine(f, causes, part, z) <=> revise(f, causes, old, part, z);
    combine_listed @ #[passive] listed(f) / combine(f, causes, part, z) <=> revise(f, causes, TRUE, part, z);
    combine_ready  @ #[passive] flux_means(f, old) / combine(f, causes, part, z) <=> revise(f, causes, old, part, z);
    combine        @ combine(f, causes, part, z) <=> flux_name(f), combine(f, causes, part, z);
    revise @ revise(f, causes, old, part, z) <=>
        if let Some(new) = moved(&causes, old) { flux_result(new) } else { flux_define(Definition::after(&causes, old), old, false) },
        defined(f, old, part, z);
    defined @ defined(f, old, part, z), #[passive] flux_result(new) <=>
        if new == old, part != Part::Leads, absent flux_variables { true } else { becomes(f, new, false, part, z) };

    becomes @ becomes(f, new, is_set, part, z) <=>
        if part != Part::KnowsFactsOnly {
            next(f, new, is_set)
        } else if absent flux_stands(f, _), absent not_holds(f, _) {
            next(f, new, is_set)
        } else {
            unbind(f), bind(f, new, z)
        };
    unbind_named  @ unbind(f), #[passive] flux_stands(f, l) <=> flux_hide(l.name());
    unbind_listed @ unbind(f) / #[passive] listed(f) <=> true;
    unbind_denied @ unbind(f), #[passive] not_holds(f, _) <=> true;
    bind @ bind(f, l, z) <=>
        if l.is_constant() {
            if l == TRUE { listed(f) }, not_holds(f, z)
        } else {
            flux_stands(f, l), if absent flux_is(_, _) { true } else { flux_refresh(l) }
        };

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
    install_aliased @ install / #[passive] aliased(f), #[passive] next(f, l, _) <=> flux_hide(l.name());
    install_rest    @ install / #[passive] aliased(_) <=> true;
    install         @ install / #[passive] next(f, l, _) <=> flux_stands(f, l), if absent flux_is(_, _) { true } else { flux_refresh(l) };
    install_end     @ install <=> true;
}

/// The condition of each case, and the list from that case on.
fn conditions(cases: &Term) -> impl Iterator<Item = (&Term, &Term)> + Clone {
    let lists = iter::successors(Some(cases), |list| Some(list.as_cons()?.1));
    lists.map_while(|list| Some((list.as_cons()?.0.args().first()?, list)))
}

/// The fluent and the truth value that it gets, if there is no other effect.
fn only_effect(positive: &Term, negative: &Term) -> Option<(Term, bool)> {
    let added = positive.members().map(|f| (f, true));
    let mut effects = added.chain(negative.members().map(|f| (f, false)));
    let (f, truth) = effects.next()?;
    effects.next().is_none().then(|| (f.clone(), truth))
}
