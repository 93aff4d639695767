//! What a `State` tells only if its rules include `Exact`. The kernel has no rules for these.
//!
//! They are declared here since a state can name no other program than the kernel. `Exact` thus
//! overrides no rule, and works wherever it stands among a program's includes.

use chr_runtime::{Term, chr};

use super::update::Update;

chr! {
    pub(super) program Hooks;

    include Update;

    /// Internal. Fails if the rules include `Exact`, or, with `true`, if the state has variables too.
    #[doc(hidden)]
    constraint flux_probe(for_variables: bool);
    /// Internal. The state has variables.
    #[doc(hidden)]
    constraint flux_variables;

    /// Internal. As `update` and `update_if`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_update(positive: Term, negative: Term, z: Term),
        flux_update_if(condition: Term, then: Term, otherwise: Term, z: Term);
    /// Internal. The listed fluent `g` has variables, and is one of the fluents `v`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_one_of(g: Term, v: Term, z: Term);
    /// Internal. Another program's constraint is about the fluents `v`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_mention(v: Term, z: Term);

    /// Internal. Binds `answer` if the fluent has that truth value in every world.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_ask(f: Term, truth: bool, z: Term, answer: Term);
    /// Internal. Fails if the formula is true in no world. It is for a goal that is undone again.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_suppose(p: Term);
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
