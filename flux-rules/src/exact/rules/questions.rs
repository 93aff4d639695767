//! Questions whose findings are kept, and drawing a world.

use chr_runtime::{Term, chr};

use super::change::Renaming;
use super::literal::{FALSE, Lit, TRUE, count};
use crate::exact::proposition::{Connective, as_literal, flat_disjuncts};
use crate::kernel::is_equation;

chr! {
    #[part]
    pub(super) program Questions;

    include Renaming;

    probe @ flux_probe(false) <=> fail;
    probe_variables @ flux_probe(true) <=> if absent flux_variables { true } else { fail };

    private constraint verdict(p: Term, wanted: Option<bool>, answer: Term);
    private constraint judge(l: Lit, wanted: Option<bool>, answer: Term);
    #[exempt(cancel, expose)]
    private constraint report(l: Lit, answer: Term);
    /// Tries the formula and its negation, and undoes that with the names that it needed.
    private constraint suppose_both(p: Term, wanted: Option<bool>, answer: Term);
    /// The formula has that truth value just if one of the `flux_gathered` is true.
    #[exempt(cancel, expose)]
    private constraint weigh(truth: bool, wanted: Option<bool>, answer: Term);
    private constraint keep_findings(z: Term);

    ask_listed  @ #[passive] listed(f) / flux_ask(f, _, _, answer) <=> answer = 1;
    ask_named   @ #[passive] flux_stands(f, l) / flux_ask(f, wanted, z, answer) <=> judge(l, wanted, answer), keep_findings(z);
    ask_denied  @ #[passive] not_holds(f, _) / flux_ask(f, _, _, answer) <=> absent flux_variables | answer = 0;
    ask_formula @ flux_ask(p, wanted, z, answer) <=> let Some((connective, _)) = Connective::of(&p), let truth = connective == Connective::Any |
        if let Some((v, sign)) = flat_disjuncts(&p, truth) {
            if for q in members(v), let Some((f, _)) = as_literal(&q), let f = f.clone(), absent flux_stands(f, _), absent not_holds(f, _) {
                suppose_both(p, wanted, answer)
            } else {
                flux_read(v, sign, sign, Vec::new()), weigh(truth, wanted, answer), keep_findings(z)
            }
        } else {
            suppose_both(p, wanted, answer)
        };
    ask_fluent  @ flux_ask(f, wanted, _, answer) <=> flux_look_up(f), verdict(f, wanted, answer);
    suppose_both @ suppose_both(p, wanted, answer) <=>
        if wanted != Some(false), not { flux_suppose(none([p])) } {
            answer = 1
        } else if wanted != Some(true), not { flux_suppose(p) } {
            answer = 0
        };
    weigh @ weigh(truth, wanted, answer), #[passive] flux_gathered(lits) <=>
        let (k, lits) = count(1, lits),
        if k == 0 {
            answer = { i64::from(truth) }
        } else if lits.len() <= 1 {
            judge(lits.first().copied().unwrap_or(FALSE).being(truth), wanted, answer)
        } else if for l in lits.iter(), let opposite = !l, absent flux_guess(opposite) {
            if wanted != Some(!truth), not { for l in lits { flux_fact(!l) }, flux_mend } { answer = { i64::from(truth) } }
        } else if wanted != Some(truth) {
            let mut is_refuted = true,
            for l in lits { if is_refuted { flux_test(!l), if absent flux_is(l, FALSE) { { is_refuted = false } } } },
            if is_refuted { answer = { i64::from(!truth) } }
        };
    verdict      @ verdict(p, wanted, answer), #[passive] flux_means(p, l) <=> judge(l, wanted, answer);
    verdict_none @ verdict(_, _, _) <=> true;
    judge @ judge(l, wanted, answer) <=>
        if l.is_constant() {
            answer = { i64::from(l == TRUE) }
        } else {
            if wanted != Some(false) { flux_test(l) },
            if wanted != Some(true) { flux_test(!l) },
            if absent flux_is(l, _) { true } else { report(l, answer) }
        };
    report        @ #[passive] flux_is(l, value) / report(l, answer) <=> answer = { i64::from(value == TRUE) };
    keep_findings @ keep_findings(z) <=> if absent flux_is(_, _) { true } else { flux_finish(z), settle(z) };

    decide @ flux_decide(pattern, is_two_sided, _), #[passive] flux_stands(f, l) ==> covers(pattern, f) |
        flux_test(l), if is_two_sided { flux_test(!l) };
    decide_end @ flux_decide(_, _, z) <=> keep_findings(z);

    // Such values are those of some instance in any world, so in the guessed one.
    find_projected @ #[passive] flux_stands(f, l) / flux_find(pattern, z, found) <=>
        covers(pattern, f), f.is_ground(), !l.is_constant(), let opposite = !l, absent flux_guess(opposite),
        let Some(narrower) = with_values(&pattern, &f), not { assert_not_all({ narrower.clone() }, z) } | found = { narrower };
    find_none @ flux_find(_, _, _) <=> fail;

    mention @ flux_mention(v, z) <=> for f in members(v) { flux_name(f) }, flux_finish(z);

    /// One member for the next `flux_list`, which binds `list` to them all.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_item(term: Term);
    #[doc(hidden)]
    constraint flux_list(so_far: Term, list: Term);

    list_item @ flux_list(rest, list), #[passive] flux_item(term) <=> flux_list([term | rest], list);
    list_end  @ flux_list(all, list) <=> list = all;

    /// Names the instances that were cancelled out of a pattern, and lists those that are not decided.
    #[doc(hidden)]
    constraint flux_undecided(pattern: Term, found: Term);
    /// Gives the fluent that truth value if some world does, and else the other. If the counts are
    /// not all that is known, the kernel is told too.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_pick(f: Term, truth: bool), flux_pick_slowly(f: Term, truth: bool, z: Term);
    /// Prefers that value for a variable.
    #[doc(hidden)]
    constraint flux_prefer(x: Term, value: Term, z: Term);
    /// Lists the fluents that are known to hold, without a search.
    #[doc(hidden)]
    constraint flux_holding(found: Term);
    /// Gives values to the variables in all fluents that may hold.
    #[doc(hidden)]
    constraint flux_label(z: Term);

    undecided_exception @ flux_undecided(pattern, _), #[passive] flux_except(_, f) ==>
        covers(pattern, f), !f.args().iter().any(Term::is_wildcard), absent flux_stands(f, _), absent listed(f), absent not_holds(f, _) | flux_name(f);
    // An effect with variables can take the names from a ground disjunction that the kernel keeps.
    undecided_member @ flux_undecided(pattern, _), #[passive] or_holds(v, _) ==> if v.is_ground(), absent flux_variables {
        true
    } else {
        for f in members(v) { if !is_equation(&f), covers(pattern, f) { flux_name(f) } }
    };
    undecided_named @ flux_undecided(pattern, _), #[passive] flux_stands(f, l) ==> covers(pattern, f), !l.is_constant() | flux_item(f);
    undecided_end   @ flux_undecided(_, found) <=> flux_list([], found);

    pick @ #[passive] flux_stands(f, l) / flux_pick(f, truth) <=>
        if !l.is_constant() { either { flux_fact(l.being(truth)), flux_mend } or { flux_fact(l.being(!truth)), flux_mend } };
    pick_slowly  @ flux_pick_slowly(f, truth, z) <=> either { flux_tell(f, truth, z) } or { flux_tell(f, !truth, z) };
    prefer       @ flux_prefer(x, value, z) <=> either { x = value } or { x != value }, settle(z);

    label_listed @ flux_label(z), #[passive] listed(f) ==> !f.is_ground() | label [f], settle(z);
    label_named  @ flux_label(z), #[passive] flux_stands(f, _) ==> !f.is_ground() | label [f], settle(z);
    label_end    @ flux_label(_) <=> true;

    holding_listed @ flux_holding(_), #[passive] listed(f) ==> flux_item(f);
    holding_named  @ flux_holding(_), #[passive] flux_stands(f, l) ==> l == TRUE | flux_item(f);
    holding_end    @ flux_holding(found) <=> flux_list([], found);
}

/// The pattern with the arguments that are asked for taken from `f`. `None` if that is `f` itself.
fn with_values(pattern: &Term, f: &Term) -> Option<Term> {
    let is_asked = |arg: &Term| (250..=255).any(|n| *arg == Term::numbered_wildcard(n));
    let args = pattern.args().iter().zip(f.args());
    let narrower =
        pattern.with_args(args.map(|(arg, value)| if is_asked(arg) { value } else { arg }))?;
    (narrower != *f).then_some(narrower)
}
