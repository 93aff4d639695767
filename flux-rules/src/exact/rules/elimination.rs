//! Getting rid of hidden names: those that no fluent stands for.

use chr_runtime::chr;

use super::literal::{FALSE, Lit, Lits, TRUE};
use super::resolution::{Bearing, Count, bearing, replacement};
use super::search::Search;

/// Hidden names wait until there are so many. An observation often settles them meanwhile.
const BATCH: usize = 32;

chr! {
    #[part]
    pub(super) program Elimination;

    include Search;

    /// Perhaps no fluent stands for this name any more.
    #[doc(hidden)]
    constraint flux_hide(name: Lit);
    /// Runs `flux_tidy` if enough names have been hidden since the last time.
    #[doc(hidden)]
    constraint flux_tidy_if_due;
    #[doc(hidden)]
    constraint flux_tidy;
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
    tidy_if_due @ flux_tidy_if_due <=> if absent flux_backlog(new, kept) if new >= BATCH.max(kept) { true } else { flux_tidy };

    tidy_restart @ flux_tidy / #[passive] flux_backlog(_, _) <=> true;
    tidy_name @ flux_tidy / #[passive] flux_hidden(name) <=>
        let opposite = !name,
        if absent flux_stands(_, name), absent flux_stands(_, opposite) {
            list(name), list(opposite), eliminate(name, Vec::new(), Vec::new())
        };
    tidy_end @ flux_tidy <=> anchor, sweep;

    private constraint list(l: Lit), side(l: Lit, count: Count);
    /// Replaces the counts with `name`, and those with its negation, by what they say of the others.
    private constraint eliminate(name: Lit, with: Vec<Count>, against: Vec<Count>);
    /// Takes `l` to be true in each count, which is all that the count alone says of its other members.
    private constraint relax(l: Lit);
    private constraint stuck(name: Lit);

    list     @ list(l), #[passive] flux_occurs(l, c), #[passive] flux_count(c, k, lits) ==> side(l, (k, lits));
    list_end @ list(_) <=> true;
    eliminate_side @ eliminate(name, with, against), #[passive] side(l, count) <=>
        let mut with = with, let mut against = against,
        { if l == name { with.push(count) } else { against.push(count) } },
        eliminate(name, with, against);
    eliminate @ eliminate(name, with, against) <=> let Some(clauses) = replacement(name, &with, &against) |
        relax(name), relax(!name), flux_discard(name), for lits in clauses { resolvent(lits), if absent shortened(_) { true } else { resume } };
    would_grow @ eliminate(name, _, _) <=> stuck(name);

    relax_clause @ relax(l) / #[passive] flux_occurs(l, c), #[passive] flux_count(c, 1, _) <=> flux_unlink(c);
    relax @ relax(l) / #[passive] flux_occurs(l, c), #[passive] flux_count(c, k, lits) <=>
        let (k, rest) = (&lits).given(k, l, TRUE), flux_count(c, k, rest);
    relax_end @ relax(_) <=> true;

    /// A clause to add, unless the store has a stronger one.
    private constraint resolvent(lits: Lits);
    /// Compares it with the clauses that share its member `l`, which is at that position.
    private constraint compare(lits: Lits, at: usize, l: Lit);

    resolvent @ resolvent(lits) <=> if let Some(l) = lits.first() { compare(lits, 0, l) } else { fail };
    older_stronger @ #[passive] flux_occurs(l, c), #[passive] flux_count(c, 1, old) / compare(new, _, l) <=>
        let Some(bearing) = bearing(&old, &new) |
        if let Bearing::Shortens(m) = bearing { resolvent((&new).given(1, m, FALSE).1) };
    // Such a clause has one of the first two members.
    newer_stronger @ compare(new, 0..2, l), #[passive] flux_occurs(l, c) / #[passive] flux_count(c, 1, old) <=>
        let Some(bearing) = bearing(&new, &old) |
        flux_unlink(c), if let Bearing::Shortens(m) = bearing { shortened((&old).given(1, m, FALSE).1) };
    compare_next @ compare(lits, at, _) <=>
        if let Some(l) = lits.get(at + 1) { compare(lits, at + 1, l) } else { flux_require(1, lits.to_vec()) };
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
