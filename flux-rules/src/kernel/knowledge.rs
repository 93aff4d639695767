//! The knowledge queries. Something is known if its opposite fails.

use chr_runtime::{Term, chr};

use super::assertion::Assertion;

chr! {
    #[part]
    pub(super) program Knowledge;

    include Assertion;

    /// Internal. Fails unless the fluent `f` is known to hold.
    #[doc(hidden)]
    constraint knows(f: Term, z: Term);
    /// Internal. Fails unless the fluent `f` is known not to hold.
    #[doc(hidden)]
    constraint knows_not(f: Term, z: Term);
    /// Internal. Fails unless one of the fluents `v` is known to hold, without it being known
    /// which.
    #[doc(hidden)]
    constraint knows_or(v: Term, z: Term);
    /// Internal. Fails unless some instance of `pattern` is known to hold.
    #[doc(hidden)]
    constraint knows_some(pattern: Term, z: Term);

    knows_listed @ #[passive] listed(f) / knows(f, _) <=> true;
    knows      @ knows(f, z)      <=> if not { assert_not(f, z) } { true } else { fail };
    knows_not  @ knows_not(f, z)  <=> if not { suppose(f, z) } { true } else { fail };
    knows_or   @ knows_or(v, z)   <=> if not { for f in members(v) { assert_not(f, z) } } { true } else { fail };
    knows_some @ knows_some(f, z) <=> if not { assert_not_all(f, z) } { true } else { fail };

    /// Internal. Binds `found` to a listed instance of `pattern` that has a value wherever the
    /// pattern has a numbered wildcard. Fails if there is none.
    #[doc(hidden)]
    constraint knows_val(pattern: Term, found: Term);
    /// Internal. Binds `found` to a listed instance of `pattern`. Fails if there is none.
    #[doc(hidden)]
    constraint find(pattern: Term, found: Term);
    /// Internal. Binds `found` to the list of all listed instances of `pattern`.
    #[doc(hidden)]
    constraint instances(pattern: Term, found: Term);

    knows_val @ #[passive] listed(f) / knows_val(pattern, found) <=> covers(pattern, f), has_values(&pattern, &f) | found = f;
    no_value  @ knows_val(_, _) <=> fail;
    find      @ #[passive] listed(f) / find(pattern, found) <=> covers(pattern, f) | found = f;
    not_found @ find(_, _) <=> fail;
    instances @ instances(pattern, found) <=>
        fresh list, view([pattern], [], list), found = { Term::list(list.members().filter(|f| pattern.covers(f))) };
}

fn has_values(pattern: &Term, f: &Term) -> bool {
    let is_asked = |arg: &Term| arg.is_wildcard() && *arg != Term::wildcard();
    f.is_ground()
        || pattern
            .args()
            .iter()
            .zip(f.args())
            .all(|(arg, value)| value.is_ground() || !is_asked(arg))
}
