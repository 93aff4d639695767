//! The listed fluents: views of them, and how a fluent moves from the tail to join them.

use chr_runtime::{Term, chr};

use super::cancel::Cancel;

chr! {
    #[part]
    pub(super) program Listing;

    include Cancel;

    /// The fluent `f` holds, and is not in the tail.
    #[exempt(cancel)]
    constraint listed(f: Term);

    /// Internal. Binds `list` to the listed fluents that may unify with a member of `v`, ending in
    /// `z`. A constraint on the fluents `v` says the same of that list as of the whole state.
    #[doc(hidden)]
    constraint view(v: Term, z: Term, list: Term);
    #[exempt(cancel)]
    private constraint in_view(f: Term);
    private constraint collect(so_far: Term, list: Term);

    view_member @ view(v, _, _), #[passive] listed(g) ==> for f in members(v), unifiable(f, g) | in_view(g);
    view_done   @ view(_, z, list) <=> collect(z, list);
    collect_one @ collect(rest, list), #[passive] in_view(f) <=> collect([f | rest], list);
    collect_end @ collect(all, list) <=> list = all;

    /// Internal. Lists each fluent that is known to be in the tail `z`. It comes last in every
    /// operation, as a constraint that is still on its way through a view would miss the new
    /// fluent.
    #[doc(hidden)]
    constraint settle(z: Term);
    /// The fluent `f` is leaving the tail `z`. Every constraint on `z` that mentions a fluent
    /// which may unify with `f` moves to `list`, which then becomes `[f | z]`.
    #[obligatory = "without an expose rule it would miss a fluent that becomes known to hold, and give wrong knowledge"]
    #[exempt(cancel)]
    constraint expose(f: Term, z: Term, list: Term);
    private constraint exposed;
    /// Internal. Rules that include the kernel have work left, which they do at `flux_finish`.
    #[doc(hidden)]
    constraint flux_unsettled;
    #[doc(hidden)]
    #[exempt(cancel)]
    constraint flux_finish(z: Term);

    // The paper binds the tail, which wakes every constraint. Binding `list` wakes those that care.
    settle_one @ settle(z), #[passive] holds(f, z) <=>
        fresh list, expose(f, z, list), exposed, listed(f), list = [f | z], settle(z);
    settle_rest @ settle(z), #[passive] flux_unsettled <=> flux_finish(z), settle(z);
    settle_end @ settle(_) <=> true;

    expose_negation    @ expose(f, z, list) / not_holds(g, z)     <=> unifiable(f, g) | not_holds(g, list);
    expose_negations   @ expose(f, z, list) / not_holds_all(g, z) <=> unifiable(f, g) | not_holds_all(g, list);
    expose_disjunction @ expose(f, z, list) / or_holds(v, z)      <=> for g in members(v), unifiable(f, g) | or_holds(v, list);
    expose_holds       @ expose(f, z, list) / holds(g, z)         <=> unifiable(f, g) | holds(g, list);
    expose_duplicates  @ expose(_, z, list) / #[passive] duplicate_free(z) <=> duplicate_free(list);
    expose_end         @ #[passive] expose(_, _, _), exposed <=> true;
}
