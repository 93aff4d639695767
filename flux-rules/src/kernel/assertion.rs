//! The state constraints, posted on the whole state: the listed fluents and the tail `z`.
//!
//! Each of these is removed before its body binds anything, so none is ever woken halfway.

use chr_runtime::{Term, chr};

use super::disjunction::is_long;
use super::listing::Listing;
use super::same;

chr! {
    #[part]
    pub(super) program Assertion;

    include Listing;

    /// Internal. The fluent `f` does not hold.
    #[doc(hidden)]
    constraint assert_not(f: Term, z: Term);
    /// Internal. No instance of `f` holds.
    #[doc(hidden)]
    constraint assert_not_all(f: Term, z: Term);
    /// Internal. At least one of the fluents `v` holds.
    #[doc(hidden)]
    constraint assert_or(v: Term, z: Term);
    /// Internal. The fluent `f` holds, and no other instance of `pattern` does.
    #[doc(hidden)]
    constraint assert_only(f: Term, pattern: Term, z: Term);
    private constraint close_pattern(f: Term, pattern: Term, z: Term);

    // `{ list }` passes on the view's value, so the store does not keep its variable alive.
    assert_not_listed @ #[passive] listed(g) / assert_not(f, z) <=> unifiable(f, g) |
        fresh list, view([f], z, list), not_holds(f, { list }), settle(z);
    assert_not_tail @ assert_not(f, z) <=> not_holds(f, z), settle(z);
    assert_not_all @ assert_not_all(f, z) <=> fresh list, view([f], z, list), not_holds_all(f, { list }), settle(z);
    assert_or      @ assert_or(v, z)      <=>
        fresh list,
        view(v, z, list),
        if is_long(&v), is_var(list) { flux_sift(v, [], z) } else { or_holds(v, { list }) },
        settle(z);

    assert_only @ assert_only(f, pattern, z) <=>
        assert_or([f], z),
        fresh list,
        view([pattern], z, list),
        for g in members(list) { post (!same(&pattern, &g) | same(&f, &g)).searched() },
        settle(z),
        close_pattern(f, pattern, z);
    only_listed @ #[passive] listed(f) / close_pattern(f, pattern, z) <=> not_holds_all(pattern, z), settle(z);
    only_apart @ close_pattern(f, pattern, z) <=> !unifiable(f, pattern) | not_holds_all(pattern, z), settle(z);
    // While `f` itself may be in the tail, nothing can be said of the tail.
    only_unlisted @ close_pattern(_, _, _) <=> true;

    /// Internal. The fluent `f` holds, by the paper's `holds`: a choice among the listed fluents
    /// and the tail. A choice is a guess, so this is for goals that are undone again.
    #[doc(hidden)]
    constraint suppose(f: Term, z: Term);
    private constraint guess(f: Term, list: Term);

    suppose_listed @ #[passive] listed(g) / suppose(f, z) <=> unifiable(f, g) |
        fresh list, view([f], z, list), guess(f, { list }), settle(z);
    suppose_tail @ suppose(f, z) <=> holds(f, z), settle(z);
    guess_head @ guess(f, [g | z]) <=> either { post same(&f, &g).searched() } or { guess(f, z) };
    guess_tail @ guess(f, z) <=> holds(f, z);
}
