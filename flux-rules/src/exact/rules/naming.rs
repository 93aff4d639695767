//! From fluents and formulas to literals.

use chr_runtime::{Term, chr};

use super::definition::Definition;
use super::literal::{FALSE, Lit, TRUE, hash, names, with};
use super::patterns::Patterns;
use crate::exact::proposition::{Connective, disjunct_list};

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
    #[exempt(cancel, expose)]
    private constraint join(p: Term, truth: bool), define(p: Term, truth: bool);

    name_known @ #[passive] flux_means(p, _) / flux_name(p) <=> true;
    name_formula @ flux_name(p) <=> let Some((connective, _)) = Connective::of(&p), let truth = connective == Connective::Any |
        let (v, sign) = disjunct_list(&p, truth), flux_read(v, sign, sign, Vec::new()), join(p, truth);
    name_fluent @ flux_name(f) <=>
        flux_look_up(f),
        if absent flux_means(f, _), for (l, opposite) in names(hash(&f)), absent flux_guess(l), absent flux_guess(opposite) {
            flux_guess(opposite), flux_stands(f, l), flux_means(f, l)
        };
    join   @ join(p, truth), #[passive] flux_gathered(lits) <=> flux_either(lits), define(p, truth);
    define @ define(p, truth), #[passive] flux_result(l) <=> flux_hide(l.name()), flux_means(p, l.being(truth));

    /// Adds a literal to `lits` for each formula in `v`, and leaves them as `flux_gathered`. It is true
    /// if the formula has the value `truth`, or for the first one `first`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_read(v: Term, first: bool, truth: bool, lits: Vec<Lit>);

    read_end     @ flux_read([], _, _, lits) <=> flux_gathered(lits);
    read_negated @ flux_read([none([p]) | v], first, truth, lits) <=> flux_read([p | v], !first, truth, lits);
    read_named   @ #[passive] flux_stands(f, l) / flux_read([f | v], first, truth, lits) <=> flux_read(v, truth, truth, with(lits, l.being(first)));
    read_listed  @ #[passive] listed(f) / flux_read([f | v], first, truth, lits) <=> flux_read(v, truth, truth, with(lits, TRUE.being(first)));
    read_denied  @ #[passive] not_holds(f, _) / flux_read([f | v], first, truth, lits) <=>
        absent flux_variables | flux_read(v, truth, truth, with(lits, FALSE.being(first)));
    read_known   @ #[passive] flux_means(p, l) / flux_read([p | v], first, truth, lits) <=> flux_read(v, truth, truth, with(lits, l.being(first)));
    read_new     @ flux_read([p | v], first, truth, lits) <=> flux_name(p), flux_read([p | v], first, truth, lits);

    /// Leaves as `flux_result` a literal that is true just if one of these is.
    #[doc(hidden)]
    constraint flux_either(lits: Vec<Lit>);
    /// Leaves as `flux_result` a literal with that value, which may be a new name. The caller hides
    /// that, or lets a fluent stand for it. It follows the value `old`, which may be a constant. If
    /// that `is_spent`, nothing but counts has its name.
    #[doc(hidden)]
    constraint flux_define(value: Definition, old: Lit, is_spent: bool);
    #[doc(hidden)]
    constraint flux_result(l: Lit);

    either @ flux_either(lits) <=>
        if lits.len() <= 1 { flux_result(lits.first().copied().unwrap_or(FALSE)) } else { flux_define(Definition::any(&lits), FALSE, false) };
    old_name @ flux_define(value, _, _) <=> let Some(l) = value.literal() | flux_result(l);
    new_name @ flux_define(value, old, is_spent) <=>
        for (name, opposite) in names(hash(&value)), absent flux_guess(name), absent flux_guess(opposite) |
        let mut guess = opposite,
        for at in 0..value.unless_true.len() {
            if for l in value.unless_true[at].iter(), let opposite = !l, absent flux_guess(opposite) { true } else { { guess = name } }
        },
        flux_guess(guess),
        if let Some(added) = value.alternative_to(old) { flux_merge(old, added, name) },
        if is_spent { flux_add_without(old.name(), value.clauses(name)) } else { for lits in value.clauses(name) { flux_require(1, lits) } },
        flux_result(name);
}
