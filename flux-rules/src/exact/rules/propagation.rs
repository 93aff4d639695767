//! Counts of literals, what a fact does to them, and the guessed world that satisfies them.

use chr_runtime::{Term, chr};

use super::literal::{FALSE, Id, Lit, Lits, TRUE, count, hash, ids, with};

chr! {
    #[part]
    pub(super) program Propagation;

    /// The fluent `f` holds just if `l` is true.
    #[doc(hidden)]
    constraint flux_stands(f: Term, l: Lit);
    /// At least `k` of `lits` are true. With `k = 1` it is a clause.
    #[doc(hidden)]
    constraint flux_count(c: Id, k: usize, lits: Lits);
    #[doc(hidden)]
    constraint flux_occurs(l: Lit, c: Id);

    /// Adds a count, or does what it comes to.
    #[doc(hidden)]
    constraint flux_require(k: usize, lits: Vec<Lit>);
    /// The same for a count in its normal form.
    #[doc(hidden)]
    constraint flux_add(k: usize, lits: Lits);
    /// Adds a count that is new, and has members to spare.
    #[doc(hidden)]
    constraint flux_store(c: Id, k: usize, lits: Lits);
    /// Puts back what is left of the count `c`, whose `flux_occurs` are still there.
    #[doc(hidden)]
    constraint flux_shrink(c: Id, k: usize, lits: Lits);
    #[doc(hidden)]
    constraint flux_unlink(c: Id);

    require @ flux_require(k, lits) <=> let (k, lits) = count(k, lits), flux_add(k, lits);
    too_few    @ flux_add(k, lits) <=> k > lits.len() | fail;
    all_needed @ flux_add(k, lits) <=> k == lits.len() | for l in lits { flux_fact(l) };
    add @ flux_add(k, lits) <=>
        if k > 0, absent flux_count(_, k, lits), for c in ids(hash(&lits)), absent flux_count(c, _, _) { flux_store(c, k, lits) };
    store @ flux_store(c, k, lits) <=>
        flux_count(c, k, lits),
        for l in lits.distinct() { flux_occurs(l, c) },
        if k == 1, for l in lits.iter(), let opposite = !l, absent flux_guess(opposite) { true } else if absent flux_suspect(c) { flux_suspect(c) },
        if absent flux_is(_, _) { true } else { for l in lits { flux_refresh(l) } };
    shrink @ flux_shrink(c, k, lits) <=>
        if k > 0, k < lits.len(), absent flux_count(_, k, lits) { flux_count(c, k, lits) } else { flux_unlink(c), flux_add(k, lits) };
    unlink     @ flux_unlink(c) / #[passive] flux_occurs(_, c) <=> true;
    unlink_end @ flux_unlink(_) <=> true;

    /// The literal is true in every world. Its name leaves all counts.
    #[doc(hidden)]
    constraint flux_fact(l: Lit);
    /// `l` has become that constant. This is kept to the end of the call, for literals on their way.
    #[doc(hidden)]
    constraint flux_is(l: Lit, value: Lit);
    /// Applies what is known of `l` to what has been stored since.
    #[doc(hidden)]
    constraint flux_refresh(l: Lit);
    private constraint strike(l: Lit, value: Lit);

    fact_true  @ flux_fact(TRUE)  <=> true;
    fact_false @ flux_fact(FALSE) <=> fail;
    fact_known @ #[passive] flux_is(l, value) / flux_fact(l) <=> flux_fact(value);
    fact @ flux_fact(l) <=>
        if absent flux_guess(l) { flux_falsify(!l) }, flux_is(l, TRUE), flux_is(!l, FALSE), strike(l, TRUE), strike(!l, FALSE);

    refresh      @ #[passive] flux_is(l, value) / flux_refresh(l) <=> strike(l, value);
    refresh_none @ flux_refresh(_) <=> true;

    strike_fluent @ strike(l, value) / #[passive] flux_stands(f, l) <=> flux_stands(f, value);
    strike_member @ strike(l, value) / #[passive] flux_occurs(l, c), #[passive] flux_count(c, k, lits) <=>
        let (k, rest) = (&lits).given(k, l, value), flux_shrink(c, k, rest);
    strike_end @ strike(_, _) <=> true;

    /// `l` is true in the guessed world. Between calls that world satisfies every count.
    ///
    /// Rules read it only through `absent`, since a guess is no reason for what they conclude.
    #[doc(hidden)]
    constraint flux_guess(l: Lit);
    /// Makes `l` false in the guessed world.
    #[doc(hidden)]
    constraint flux_falsify(l: Lit);
    /// The guessed world may break this count.
    #[doc(hidden)]
    constraint flux_suspect(c: Id);
    /// Suspects every count that `l` is in, but for the clauses that the guessed world satisfies.
    #[doc(hidden)]
    constraint flux_doubt(l: Lit);
    private constraint turn(l: Lit);

    falsify   @ flux_falsify(l) <=> turn(l), flux_doubt(l);
    turn      @ turn(l), #[passive] flux_guess(l) <=> flux_guess(!l);
    doubt @ flux_doubt(l), #[passive] flux_occurs(l, c), #[passive] flux_count(c, k, lits) ==>
        absent flux_suspect(c) |
        if k == 1, for m in lits.iter(), let opposite = !m, absent flux_guess(opposite) { true } else { flux_suspect(c) };
    doubt_end @ flux_doubt(_) <=> true;

    /// Forgets a name that is in no count.
    #[doc(hidden)]
    constraint flux_discard(name: Lit);
    /// This name has been seen to go both ways since the last assertion.
    #[doc(hidden)]
    constraint flux_open(name: Lit);
    private constraint unguess(l: Lit);

    discard_open @ flux_discard(name) / #[passive] flux_open(name) <=> true;
    discard      @ flux_discard(name) <=> unguess(name), unguess(!name);
    unguess      @ unguess(l), #[passive] flux_guess(l) <=> true;
    unguess_none @ unguess(_) <=> true;

    /// One literal for the next `flux_gather`, which leaves them all as `flux_gathered`.
    #[doc(hidden)]
    constraint flux_operand(l: Lit);
    #[doc(hidden)]
    constraint flux_gather(so_far: Vec<Lit>);
    #[doc(hidden)]
    constraint flux_gathered(lits: Vec<Lit>);

    gather     @ flux_gather(lits), #[passive] flux_operand(l) <=> flux_gather(with(lits, l));
    gather_end @ flux_gather(lits) <=> flux_gathered(lits);
}
