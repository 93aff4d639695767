//! Getting rid of hidden names: those that no fluent stands for.

use chr_runtime::chr;

use super::literal::{FALSE, Id, Lit, Lits, TRUE, is_clause, with};
use super::resolution::{Bearing, Count, bearing, merged, replacement, sides};
use super::search::Search;

/// While some hidden names cannot be eliminated, all are tried again only after so many new ones.
const BATCH: usize = 32;
/// Once so many are kept, they cost more than the clauses that it takes to be rid of them.
const CROWD: usize = 256;

chr! {
    #[part]
    pub(super) program Elimination;

    include Search;

    /// Perhaps no fluent stands for this name any more.
    #[doc(hidden)]
    constraint flux_hide(name: Lit);
    /// Runs `flux_tidy` if names have been hidden since the last time, and enough of them if some were kept.
    #[doc(hidden)]
    constraint flux_tidy_if_due;
    /// If it `is_thorough`, it accepts many more clauses to be rid of a name.
    #[doc(hidden)]
    constraint flux_tidy(is_thorough: bool);
    #[doc(hidden)]
    constraint flux_hidden(name: Lit);
    /// How many names have been hidden since the last tidying, and how many that had to keep.
    #[doc(hidden)]
    constraint flux_backlog(new: usize, kept: usize);
    private constraint note_hidden, note_kept;

    hide @ flux_hide(name) <=> if name != TRUE, absent flux_hidden(name), absent flux_stands(_, name), let opposite = !name, absent flux_stands(_, opposite) {
        flux_hidden(name), note_hidden
    };
    backlog_new   @ note_hidden, #[passive] flux_backlog(new, kept) <=> flux_backlog(new + 1, kept);
    backlog_first @ note_hidden <=> flux_backlog(1, 0);
    backlog_kept  @ note_kept, #[passive] flux_backlog(new, kept) <=> flux_backlog(new, kept + 1);
    backlog_start @ note_kept <=> flux_backlog(0, 1);

    // Waiting for as many as were kept spreads the cost of trying those again. As a head, the backlog
    // would put every call that hid a name into the explanation of each resolvent.
    tidy_if_due @ flux_tidy_if_due <=>
        if let Some((new, kept)) = max (new, kept) of flux_backlog(new, kept), kept == 0 || new >= BATCH.max(kept) { flux_tidy(kept >= CROWD) };

    tidy_restart @ flux_tidy(_) / #[passive] flux_backlog(_, _) <=> true;
    tidy_name @ flux_tidy(is_thorough) / #[passive] flux_hidden(name) <=>
        let opposite = !name,
        if absent flux_stands(_, name), absent flux_stands(_, opposite) {
            eliminate(name, opposite, is_thorough, Vec::new(), Vec::new())
        };
    tidy_end @ flux_tidy(_) <=> anchor, sweep;

    /// Replaces the counts with `name`, and those with its `opposite`, by what they say of the others.
    private constraint eliminate(name: Lit, opposite: Lit, is_thorough: bool, with: Vec<Count>, against: Vec<Count>);
    /// Takes `l` to be true in the count, which is all that it alone says of its other members.
    private constraint relax(c: Id, l: Lit);
    private constraint stuck(name: Lit);

    take_with @ #[passive] flux_count(c, k, lits) / eliminate(name, opposite, is_thorough, counts, against), #[passive] flux_occurs(name, c) <=>
        eliminate(name, opposite, is_thorough, with(counts, (Some(c), k, lits)), against);
    take_against @ #[passive] flux_count(c, k, lits) / eliminate(name, opposite, is_thorough, counts, against), #[passive] flux_occurs(opposite, c) <=>
        eliminate(name, opposite, is_thorough, counts, with(against, (Some(c), k, lits)));
    eliminate @ eliminate(name, opposite, is_thorough, counts, against) <=>
        if let Some(clauses) = replacement(name, &counts, &against, is_thorough) {
            for (c, _, _) in counts { if let Some(c) = c { relax(c, name) } },
            for (c, _, _) in against { if let Some(c) = c { relax(c, opposite) } },
            flux_discard(name),
            for lits in clauses { resolvent(lits), if absent shortened(_) { true } else { resume } }
        } else {
            for count in counts { put_back(name, count) }, for count in against { put_back(opposite, count) }, stuck(name)
        };
    private constraint put_back(l: Lit, count: Count);
    put_back @ put_back(l, (id, k, lits)) <=> if let Some(c) = id { flux_occurs(l, c) } else { flux_add(k, lits) };
    relax @ relax(c, l), #[passive] flux_count(c, k, lits) <=>
        if k == 1 { flux_unlink(c) } else { let (k, rest) = (&lits).given(k, l, TRUE), flux_shrink(c, k, rest) };

    /// Adds clauses that the guessed world satisfies, and hides a name. If that can be eliminated, the
    /// clauses that have it are never stored.
    #[doc(hidden)]
    constraint flux_add_without(name: Lit, clauses: Vec<Vec<Lit>>);
    private constraint hide_stuck;

    add_without @ flux_add_without(name, clauses) <=>
        let (counts, against, others) = sides(name, clauses),
        for lits in others { flux_add(1, lits) },
        eliminate(name, !name, false, counts, against),
        if absent stuck(_) { true } else { hide_stuck };
    hide_stuck @ hide_stuck, #[passive] stuck(name) <=> flux_hide(name);

    /// `name` is new, and true just if `a` or `b` is. It takes their place in the long counts that only
    /// ask that much of them. Neither could be eliminated from such a count.
    #[doc(hidden)]
    constraint flux_merge(a: Lit, b: Lit, name: Lit);
    private constraint merge_rivals(a: Lit, b: Lit, name: Lit);

    merge_clause @ flux_merge(a, b, name), #[passive] flux_occurs(a, c) / #[passive] flux_count(c, k, lits) <=>
        is_clause(k), let Some(rest) = merged(&lits, [a, b], name) | flux_unlink(c), flux_require(1, rest);
    merge_end @ flux_merge(a, b, name) <=> merge_rivals(!a, !b, !name);
    // At most one of the negations of `lits` is true.
    merge_rivals @ merge_rivals(a, b, name), #[passive] flux_occurs(a, c) / #[passive] flux_count(c, k, lits) <=>
        lits.len().abs_diff(k) == 1, let Some(rest) = merged(&lits, [a, b], name) |
        flux_unlink(c), flux_require(k - 1, rest), flux_require(1, vec![a, b]);
    merge_rivals_end @ merge_rivals(_, _, _) <=> true;

    /// A clause to add, unless the store has a stronger one.
    private constraint resolvent(lits: Lits);
    /// Compares it with the clauses that share its member `l`, which is at that position.
    private constraint compare(lits: Lits, at: usize, l: Lit);

    resolvent @ resolvent(lits) <=> if let Some(l) = lits.first() { compare(lits, 0, l) } else { fail };
    older_stronger @ #[passive] flux_occurs(l, c), #[passive] flux_count(c, k, old) / compare(new, _, l) <=>
        is_clause(k), let Some(bearing) = bearing(&old, &new) |
        if let Bearing::Shortens(m) = bearing { resolvent((&new).given(1, m, FALSE).1) };
    // Such a clause has one of the first two members.
    newer_stronger @ compare(new, 0..2, l), #[passive] flux_occurs(l, c) / #[passive] flux_count(c, k, old) <=>
        is_clause(k), let Some(bearing) = bearing(&new, &old) |
        flux_unlink(c), if let Bearing::Shortens(m) = bearing { shortened((&old).given(1, m, FALSE).1) };
    compare_next @ compare(lits, at, _) <=>
        if let Some(l) = lits.get(at + 1) { compare(lits, at + 1, l) } else { flux_add(1, lits) };
    /// An older clause that has lost a member, and waits to be compared in its turn.
    private constraint shortened(lits: Lits), resume;
    resume     @ resume, #[passive] shortened(lits) <=> resolvent(lits), resume;
    resume_end @ resume <=> true;

    /// Finds the stuck names that share a count with a fluent, or with a name that is so anchored.
    private constraint anchor;
    private constraint look(name: Lit, l: Lit), keep(name: Lit), spread(l: Lit);
    /// The others can be what the guessed world says, as no fluent depends on them.
    private constraint sweep;
    private constraint remove(l: Lit);

    anchor     @ anchor, #[passive] stuck(name) ==> look(name, name), look(name, !name);
    anchor_end @ anchor <=> true;
    look @ #[passive] flux_occurs(l, c), #[passive] flux_count(c, _, lits) / look(name, l) <=>
        for m in lits.iter(), let other = m.name(), absent stuck(other) | keep(name);
    look_end   @ look(_, _) <=> true;
    keep       @ keep(name), #[passive] stuck(name) <=> flux_hidden(name), note_kept, spread(name), spread(!name);
    spread     @ spread(l), #[passive] flux_occurs(l, c), #[passive] flux_count(c, _, lits) ==>
        for m in lits { if let other = m.name(), absent stuck(other) { true } else { keep(m.name()) } };
    spread_end @ spread(_) <=> true;

    sweep      @ sweep / #[passive] stuck(name) <=> remove(name), remove(!name), flux_discard(name);
    sweep_end  @ sweep <=> true;
    remove     @ remove(l) / #[passive] flux_occurs(l, c), #[passive] flux_count(c, _, _) <=> flux_unlink(c);
    remove_end @ remove(_) <=> true;
}
