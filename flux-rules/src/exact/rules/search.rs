//! Case splitting: mending the guessed world, or finding that it cannot be done.
//!
//! Only a count that the guessed world breaks is looked at, so a search stays near its cause. Each
//! step makes one member of such a count true. At a dead end the steps are taken back as far as the
//! latest free choice that is to blame, and its opposite is tried.

use chr_runtime::chr;

use super::literal::{Id, Lit, Lits, count, hash, ids, is_clause};
use super::propagation::Propagation;

/// Longer counts are split last, as they leave the most freedom.
const SHORT: usize = 16;
/// A count that forces so many members at once does that in a single step.
const MANY: usize = 8;
/// A longer lemma is used once and not stored. It would seldom apply again.
const LEMMA: usize = 12;
/// After so many dead ends a search counts as hard.
const PATIENCE: u64 = 16;

chr! {
    #[part]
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
    /// Step `n` keeps all of `forced` true, since the count `c` of `reason` has no member to spare.
    private constraint tight(n: u32, c: Id, forced: Lits, reason: Lits);
    /// The guessed world breaks this count, and there are several ways to mend it.
    private constraint broken(c: Id, is_short: bool);
    private constraint examine(n: u32, c: Id, may_choose: bool);

    next_suspect @ search(n), #[passive] flux_suspect(c) <=> examine(n, c, false);
    next_implied @ search(n), #[passive] implied(l, lits) <=>
        if let opposite = !l, absent taken(_, l, _, _), absent taken(_, opposite, _, _) { step(n, l, Some(lits)) } else { search(n) };
    next_blamed @ #[passive] hard, #[passive] activity(name, level) / search(n) <=>
        let opposite = !name, absent taken(_, name, _, _), absent taken(_, opposite, _, _) | most_blamed(n, name, level);
    next_short   @ search(n), #[passive] broken(c, true) <=> examine(n, c, true);
    next_long    @ search(n), #[passive] broken(c, _)    <=> examine(n, c, true);
    found        @ search(_) <=> adopt;

    split @ #[passive] flux_count(c, k, lits) / examine(n, c, may_choose) <=>
        let mut held = 0, let mut free = 0, let mut first = None,
        for l in lits {
            if held < k, absent flux_guess(l) {
                if let opposite = !l, absent taken(_, opposite, _, _), absent tight(_, _, forced, _) if (&forced).contains(opposite) {
                    { free += 1; first = first.or(Some(l)); }
                }
            } else {
                { held += 1 }
            }
        },
        if held >= k {
            search(n)
        } else if held + free > k, !may_choose {
            if absent broken(c, _) { broken(c, lits.len() <= SHORT) }, search(n)
        } else if held + free >= k, let Some(l) = first {
            if held + 1 < k, absent flux_suspect(c) { flux_suspect(c) },
            if held + free == k, held >= MANY, absent tight(_, c, _, _) {
                tighten(n, c, lits), step(n + 1, l, Some(lits))
            } else {
                step(n, l, (held + free == k).then_some(lits))
            }
        } else {
            if absent flux_suspect(c) { flux_suspect(c) }, blame_steps(lits), back(n)
        };
    examine_gone @ examine(n, _, _) <=> search(n);

    private constraint tighten(n: u32, c: Id, lits: Lits);
    tighten @ tighten(n, c, lits) <=>
        let mut forced = Vec::new(),
        for l in lits { if let opposite = !l, absent flux_guess(opposite) { { forced.push(l) } } },
        tight(n, c, Lits::from(forced), lits);

    step @ step(n, l, reason) <=>
        if absent flux_guess(l) {
            taken(n, l, reason, true), flux_falsify(!l)
        } else {
            taken(n, l, reason, false), flux_doubt(!l)
        },
        if absent hard { true } else { watch(!l) },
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
        if let opposite = !l, absent flux_guess(l), absent blamed(opposite) {
            if absent taken(_, opposite, _, _), absent tight(_, _, forced, _) if (&forced).contains(opposite) {
                true
            } else {
                blamed(opposite), if absent hard { true } else { bump(l.name()) }
            }
        }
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
    undo_tight @ undo(n), #[passive] tight(n, _, forced, lits) <=>
        let mut is_blamed = false,
        for l in forced { if absent blamed(l) { true } else if absent taken(_, l, _, _) { excuse(l), { is_blamed = true } } },
        if is_blamed { blame_steps(lits) },
        back(n);
    private constraint excuse(l: Lit);
    excuse      @ excuse(l), #[passive] blamed(l) <=> true;
    list_blamed @ list_blamed / #[passive] blamed(l) <=> flux_operand(!l);
    list_end    @ list_blamed <=> true;

    learn @ learn(n, l), #[passive] flux_gathered(lits) <=>
        let (k, lits) = count(1, lits),
        if lits.len() == 1 {
            proved(l)
        } else if lits.len() <= LEMMA, absent flux_count(_, k, lits), for c in ids(hash(&lits)), absent flux_count(c, _, _) {
            lemma(c), flux_store(c, k, lits)
        },
        note_dead_end,
        step(n, l, Some(lits));

    /// The search has met many dead ends. It now also takes the steps that are forced but agree with
    /// the guess, and chooses the names that have been blamed most of late.
    private constraint hard;
    private constraint dead_ends(count: u64), note_dead_end;
    private constraint watch(l: Lit), check(c: Id), implied(l: Lit, reason: Lits);
    private constraint activity(name: Lit, level: u64), bump(name: Lit), most_blamed(n: u32, name: Lit, level: u64);

    implied_stale  @ note_dead_end / #[passive] implied(_, _) <=> true;
    dead_end       @ note_dead_end, #[passive] dead_ends(count) <=> dead_ends(count + 1), if count == PATIENCE { hard };
    dead_end_first @ note_dead_end <=> dead_ends(1);

    watch     @ watch(l), #[passive] flux_occurs(l, c) ==> check(c);
    watch_end @ watch(_) <=> true;
    check @ #[passive] flux_count(c, k, lits) / check(c) <=> is_clause(k) |
        let mut left = 0, let mut last = None,
        for l in lits { if left < 2, let opposite = !l, absent taken(_, opposite, _, _) { { left += 1; last = Some(l); } } },
        if left == 1, let Some(l) = last, absent taken(_, l, _, _) { implied(l, lits) };
    check_none @ check(_) <=> true;

    // A name's level drifts towards the time at which it was last blamed, counted in sixteenths.
    bump       @ #[passive] dead_ends(now) / bump(name), #[passive] activity(name, level) <=> activity(name, (15 * level + 256 * now) / 16);
    bump_first @ #[passive] dead_ends(now) / bump(name) <=> activity(name, 16 * now);
    more_blamed @ #[passive] activity(name, higher) / most_blamed(n, _, level) <=>
        higher > level, let opposite = !name, absent taken(_, name, _, _), absent taken(_, opposite, _, _) | most_blamed(n, name, higher);
    most_blamed @ most_blamed(n, name, _) <=> if absent flux_guess(name) { step(n, !name, None) } else { step(n, name, None) };

    private constraint adopt;

    adopt_step @ adopt / #[passive] taken(_, l, _, has_turned) <=>
        let name = l.name(), if has_turned, absent flux_open(name) { flux_open(name) };
    adopt_tight @ adopt / #[passive] tight(_, _, _, _) <=> true;
    adopt_lemma @ adopt / #[passive] lemma(c), #[passive] flux_count(c, _, _) <=> flux_unlink(c);
    adopt_hard  @ adopt / #[passive] hard <=> true;
    adopt_count @ adopt / #[passive] dead_ends(_) <=> true;
    adopt_level @ adopt / #[passive] activity(_, _) <=> true;
    refuted     @ adopt / #[passive] proved(l) <=> flux_fact(l);
    adopt_end   @ adopt <=> true;
}
