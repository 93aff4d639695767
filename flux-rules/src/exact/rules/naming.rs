//! From fluents and formulas to literals.

use chr_runtime::{Term, chr};

use super::literal::{FALSE, Lit, TRUE, count, hash, names};
use super::patterns::Patterns;
use crate::exact::proposition::{Connective, disjuncts};

chr! {
    #[part]
    pub(super) program Naming;

    include Patterns;

    /// The fluent or formula `p` is true just if `l` is. This is kept to the end of the call.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_means(p: Term, l: Lit);
    /// Adds `flux_means` for the fluent, if anything is known of it.
    #[doc(hidden)]
    constraint flux_look_up(f: Term);

    look_up_listed @ #[passive] listed(f) / flux_look_up(f) <=> flux_means(f, TRUE);
    look_up_named  @ #[passive] flux_stands(f, l) / flux_look_up(f) <=> flux_means(f, l);
    look_up_denied @ #[passive] not_holds(f, _) / flux_look_up(f) <=> absent flux_variables | flux_means(f, FALSE);
    look_up_apart  @ #[passive] not_holds(f, _) / flux_look_up(f) <=> not { flux_may_be_listed(f) } | flux_means(f, FALSE);
    look_up_none @ #[passive] flux_none(pattern) / flux_look_up(f) <=>
        covers(pattern, f), not { flux_is_excepted(pattern, f) }, not { flux_may_be_listed(f) } | flux_means(f, FALSE);
    look_up_end @ flux_look_up(_) <=> true;

    /// Adds `flux_means` for the fluent or formula, with new names where it needs them.
    #[doc(hidden)]
    constraint flux_name(p: Term);
    /// Leaves the literals of these claims as `flux_gathered`.
    #[doc(hidden)]
    constraint flux_literals(claims: Vec<(Term, bool)>);
    private constraint join;
    #[exempt(cancel, expose)]
    private constraint operand(p: Term, truth: bool), define(p: Term, truth: bool);

    name_known @ #[passive] flux_means(p, _) / flux_name(p) <=> true;
    name_formula @ flux_name(p) <=> let Some((connective, _)) = Connective::of(&p), let truth = connective == Connective::Any |
        flux_literals(disjuncts(&p, truth)), join, define(p, truth);
    name_fluent @ flux_name(f) <=>
        flux_look_up(f),
        if absent flux_means(f, _), for (l, opposite) in names(hash(&f)), absent flux_guess(l), absent flux_guess(opposite) {
            flux_guess(opposite), flux_stands(f, l), flux_means(f, l)
        };
    join   @ join, #[passive] flux_gathered(lits) <=> flux_either(lits);
    define @ define(p, truth), #[passive] flux_result(l) <=> flux_means(p, l.being(truth));

    literals @ flux_literals(claims) <=>
        for (p, _) in claims { if absent flux_stands(p, _) { flux_name(p) } },
        for (p, truth) in claims { operand(p, truth) },
        flux_gather(Vec::new());
    operand_named @ #[passive] flux_stands(f, l) / operand(f, truth) <=> flux_operand(l.being(truth));
    operand       @ #[passive] flux_means(p, l) / operand(p, truth)  <=> flux_operand(l.being(truth));

    /// Leaves as `flux_result` a literal that is true just if one of these is.
    #[doc(hidden)]
    constraint flux_either(lits: Vec<Lit>);
    /// Leaves as `flux_result` a new hidden name with that truth value in the guessed world.
    #[doc(hidden)]
    constraint flux_new_name(hash: u64, guess: bool);
    #[doc(hidden)]
    constraint flux_result(l: Lit);
    private constraint tie(lits: Vec<Lit>);

    either_single @ flux_either(lits) <=> lits.len() <= 1 | flux_result(lits.first().copied().unwrap_or(FALSE));
    either @ flux_either(lits) <=>
        let (k, lits) = count(1, lits),
        if k == 0 {
            flux_result(TRUE)
        } else if lits.len() <= 1 {
            flux_result(lits.first().copied().unwrap_or(FALSE))
        } else {
            let hash = hash(&lits),
            if for l in lits.iter(), let opposite = !l, absent flux_guess(opposite) { flux_new_name(hash, true) } else { flux_new_name(hash, false) },
            tie(lits.to_vec())
        };
    new_name @ flux_new_name(hash, guess) <=> for (l, opposite) in names(hash), absent flux_guess(l), absent flux_guess(opposite) |
        flux_guess(l.being(guess)), flux_hide(l), flux_result(l);
    tie @ #[passive] flux_result(name) / tie(lits) <=>
        for l in lits { flux_require(1, vec![!l, name]) }, flux_require(1, [&lits[..], &[!name]].concat());
}
