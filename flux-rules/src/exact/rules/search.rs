//! Case splitting: mending the guessed world, or finding that it cannot be done.
//!
//! Only a count that the guessed world breaks is looked at, so a search stays near its cause. Each
//! step makes one member of such a count true. At a dead end the steps are taken back as far as the
//! latest free choice that is to blame, and its opposite is tried.

use chr_runtime::chr;

use super::literal::{Id, Lit, Lits, count, hash, ids};
use super::propagation::Propagation;

/// Longer counts are split last, as they leave the most freedom.
const SHORT: usize = 16;
/// A longer lemma is used once and not stored. It would seldom apply again.
const LEMMA: usize = 12;

chr! {
    pub(super) program Search;

    include Propagation;

    /// Makes the guessed world satisfy every count. Fails if no world does.
    #[doc(hidden)]
    constraint flux_mend;
    /// Makes `l` a fact if it is true in every world.
    #[doc(hidden)]
    constraint flux_test(l: Lit);

    mend @ flux_mend <=> if absent flux_suspect(_) { true } else { search(0) };
    test @ flux_test(l) <=>
        let (name, opposite) = (l.name(), !l),
        if !l.is_constant(), absent flux_guess(opposite), absent flux_open(name), absent flux_is(l, _) {
            step(0, opposite, None)
        };

    /// The search has taken `n` steps.
    private constraint search(n: u32);
    /// Step `n` makes `l` true, by free choice or since the count of `reason` leaves no other way.
    private constraint step(n: u32, l: Lit, reason: Option<Lits>);
    private constraint taken(n: u32, l: Lit, reason: Option<Lits>, has_turned: bool);
    /// The guessed world breaks this count, and there are several ways to mend it.
    private constraint broken(c: Id, is_short: bool);
    private constraint examine(n: u32, c: Id, may_choose: bool);

    next_suspect @ search(n), #[passive] flux_suspect(c) <=> examine(n, c, false);
    next_short   @ search(n), #[passive] broken(c, true) <=> examine(n, c, true);
    next_long    @ search(n), #[passive] broken(c, _)    <=> examine(n, c, true);
    found        @ search(_) <=> adopt;

    split @ #[passive] flux_count(c, k, lits) / examine(n, c, may_choose) <=>
        let mut held = 0, let mut free = 0, let mut first = None,
        for l in lits {
            if held < k, absent flux_guess(l) {
                if let opposite = !l, absent taken(_, opposite, _, _) { { free += 1; first = first.or(Some(l)); } }
            } else {
                { held += 1 }
            }
        },
        if held >= k {
            search(n)
        } else if held + free > k, !may_choose {
            if absent broken(c, _) { broken(c, lits.len() <= SHORT) }, search(n)
        } else if held + free >= k, let Some(l) = first {
            if held + 1 < k { flux_suspect(c) },
            step(n, l, (held + free == k).then_some(lits))
        } else {
            flux_suspect(c), blame_steps(lits), back(n)
        };
    examine_gone @ examine(n, _, _) <=> search(n);

    step @ step(n, l, reason) <=>
        if absent flux_guess(l) {
            taken(n, l, reason, true), flux_falsify(!l)
        } else {
            taken(n, l, reason, false), flux_doubt(!l)
        },
        search(n + 1);

    /// The steps that made these literals true cannot all stand.
    private constraint blamed(l: Lit);
    private constraint blame_steps(lits: Lits);
    /// A dead end after `n` steps.
    private constraint back(n: u32);
    private constraint undo(n: u32);
    private constraint list_blamed;
    private constraint learn(n: u32, l: Lit);
    private constraint lemma(c: Id);
    private constraint proved(l: Lit);

    blame @ blame_steps(lits) <=> for l in lits {
        if let opposite = !l, absent blamed(opposite) { if absent taken(_, opposite, _, _) { true } else { blamed(opposite) } }
    };
    no_world @ back(0) <=> fail;
    back     @ back(n) <=> undo(n - 1);
    undo @ undo(n), #[passive] taken(n, l, reason, has_turned) <=>
        if has_turned { flux_falsify(l) },
        if absent blamed(l) {
            back(n)
        } else if let Some(lits) = reason {
            excuse(l), blame_steps(lits), back(n)
        } else {
            list_blamed, flux_gather(Vec::new()), learn(n, !l)
        };
    private constraint excuse(l: Lit);
    excuse      @ excuse(l), #[passive] blamed(l) <=> true;
    list_blamed @ list_blamed / #[passive] blamed(l) <=> flux_operand(!l);
    list_end    @ list_blamed <=> true;

    learn @ learn(n, l), #[passive] flux_gathered(lits) <=>
        let (_, lits) = count(1, lits),
        if lits.len() == 1 {
            proved(l)
        } else if lits.len() <= LEMMA, absent flux_count(_, 1, lits), for c in ids(hash(&lits)), absent flux_count(c, _, _) {
            lemma(c), flux_store(c, 1, lits)
        },
        step(n, l, Some(lits));

    private constraint adopt;

    adopt_step @ adopt / #[passive] taken(_, l, _, has_turned) <=>
        let name = l.name(), if has_turned, absent flux_open(name) { flux_open(name) };
    adopt_lemma @ adopt / #[passive] lemma(c), #[passive] flux_count(c, _, _) <=> flux_unlink(c);
    adopt_rest  @ adopt / #[passive] lemma(_) <=> true;
    refuted     @ adopt / #[passive] proved(l) <=> flux_fact(l);
    adopt_end   @ adopt <=> true;
}
