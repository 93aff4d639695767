//! Rewrites the store for people to read. It is undone once it has been printed.

use chr_runtime::{Term, chr};

use super::literal::{FALSE, Lit, TRUE};
use super::questions::Questions;

chr! {
    #[part]
    pub(super) program Printing;

    include Questions;

    #[exempt(cancel, expose)]
    private constraint not_holds_all_but(pattern: Term, exceptions: Term), same(f: Term, value: Term),
        at_least(k: usize, v: Term), at_most(k: usize, v: Term);
    #[exempt(cancel, expose)]
    private constraint spelt(l: Lit, term: Term);
    private constraint show, spell(l: Lit), show_count(k: usize, v: Term), show_exceptions(pattern: Term);

    show @ flux_show(z) <=> flux_tidy(true), flux_finish(z), show;

    show_constants @ show ==> spelt(TRUE, "true"), spelt(FALSE, "false");
    show_fluent @ show / #[passive] flux_stands(f, l) <=>
        if absent spelt(l, _) { spelt(l, f), spelt(!l, not(f)) } else { show_same(f, l) };
    #[exempt(cancel, expose)]
    private constraint show_same(f: Term, l: Lit);
    show_same @ #[passive] spelt(l, value) / show_same(f, l) <=> same(f, value);
    show_count @ show / #[passive] flux_count(_, k, lits) <=> for l in lits { spell(l) }, fresh v, flux_list([], v), show_count(k, { sorted(&v) });
    show_pattern @ show / #[passive] flux_none(pattern) <=> if absent not_holds_all(pattern, _) { show_exceptions(pattern) };

    spell_known  @ #[passive] spelt(l, term) / spell(l) <=> flux_item(term);
    spell_hidden @ spell(l) <=> fresh hidden, spelt(l, hidden), spelt(!l, not(hidden)), flux_item(hidden);

    shown_already @ #[passive] or_holds(w, _) / show_count(1, v) <=> for f in members(v), for g in members(w), f == g, sorted(&w) == v | true;
    show_at_most  @ show_count(k, v) <=> let Some(w) = v.members().map(negated).collect::<Option<Term>>() | at_most(v.members().count() - k, { sorted(&w) });
    show_at_least @ show_count(k, v) <=> at_least(k, v);

    show_exception @ show_exceptions(pattern) / #[passive] flux_except(pattern, f) <=> flux_item(f);
    show_all_but   @ show_exceptions(pattern) <=> fresh v, flux_list([], v), not_holds_all_but(pattern, { sorted(&v) });

    hide_spelt     @ show / #[passive] spelt(_, _)        <=> true;
    hide_exception @ show / #[passive] flux_except(_, _)  <=> true;
    hide_occurs    @ show / #[passive] flux_occurs(_, _)  <=> true;
    hide_guess     @ show / #[passive] flux_guess(_)      <=> true;
    hide_open      @ show / #[passive] flux_open(_)       <=> true;
    hide_hidden    @ show / #[passive] flux_hidden(_)     <=> true;
    hide_backlog   @ show / #[passive] flux_backlog(_, _) <=> true;
    hide_variables @ show / #[passive] flux_variables     <=> true;
    show_end       @ show <=> true;
}

fn sorted(v: &Term) -> Term {
    let mut members: Vec<_> = v.members().collect();
    members.sort_by_key(|member| negated(member).unwrap_or(member));
    Term::list(members)
}

fn negated(member: &Term) -> Option<&Term> {
    member
        .args()
        .first()
        .filter(|_| member.name() == Some("not"))
}
