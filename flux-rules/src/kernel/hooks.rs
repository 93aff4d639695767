//! What a `State` tells only if its rules include `Exact`. The kernel has no rules for these.
//!
//! They are declared here since a state can name no other program than the kernel. `Exact` thus
//! overrides no rule, and works wherever it stands among a program's includes.

use chr_runtime::{Term, chr};

use super::update::Update;

chr! {
    #[part]
    pub(super) program Hooks;

    include Update;

    /// Internal. Fails if the rules include `Exact`, or, with `true`, if the state has variables too.
    #[doc(hidden)]
    constraint flux_probe(for_variables: bool);
    /// Internal. The state has variables.
    #[doc(hidden)]
    constraint flux_variables;

    /// Internal. As `update` and `update_if`. `is_mixed` says that the kernel may know more than `Exact`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_update(positive: Term, negative: Term, z: Term),
        flux_update_if(condition: Term, then: Term, otherwise: Term, is_mixed: bool, z: Term);
    /// Internal. The listed fluent `g` has variables, and is one of the fluents `v`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_one_of(g: Term, v: Term, z: Term);
    /// Internal. Another program's constraint is about the fluents `v`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_mention(v: Term, z: Term);

    /// Internal. Binds `answer` to 1 if the fluent or formula is true in every world, and to 0 if in
    /// none. It searches only for the `wanted` answer, if there is one.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_ask(p: Term, wanted: Option<bool>, z: Term, answer: Term);
    /// Internal. Finds the instances that hold in every world, and if `is_two_sided` those that hold
    /// in none.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_decide(pattern: Term, is_two_sided: bool, z: Term);
    /// Internal. As `knows_val`, for values that no one known instance has.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_find(pattern: Term, z: Term, found: Term);
    /// Internal. From now on the kernel is told all that is decided, even if there are variables.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_share(z: Term);
    /// Internal. Rewrites the store for printing.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_show(z: Term);
}
