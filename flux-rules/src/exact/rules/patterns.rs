//! What is left of a `not_holds_all` when some of its instances become unknown.

use chr_runtime::{Term, chr};

use super::elimination::Elimination;
use crate::exclusive::Exclusive;
use crate::implication::Implication;

chr! {
    #[part]
    pub(super) program Patterns;

    include Exclusive;
    include Implication;
    include Elimination;

    /// A copy of `not_holds_all` that outlives a cancel: no instance of `pattern` is in the tail,
    /// but for its exceptions.
    #[doc(hidden)]
    #[exempt(expose)]
    constraint flux_none(pattern: Term);
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint flux_except(pattern: Term, exception: Term);
    private constraint renew(pattern: Term), retire(pattern: Term);

    copy_pattern @ not_holds_all(pattern, _) ==> pattern.is_ground() | renew(pattern);
    renew_narrower  @ renew(pattern) / #[passive] flux_none(other) <=> covers(pattern, other) | retire(other);
    renew_exception @ renew(pattern) / #[passive] flux_except(_, f) <=> covers(pattern, f) | true;
    renew           @ renew(pattern) <=> flux_none(pattern);
    retire          @ retire(pattern) / #[passive] flux_except(pattern, _) <=> true;
    retire_end      @ retire(_) <=> true;

    cancel_pattern @ cancel(f, _) / #[passive] flux_none(pattern) <=> covers(f, pattern) | retire(pattern);
    cancel_part    @ cancel(f, _), #[passive] flux_none(pattern) ==> unifiable(f, pattern) | flux_except(pattern, { widened(&f) });
    wider_exception @ flux_except(pattern, f) / flux_except(pattern, g) <=> covers(f, g) | true;

    /// Succeeds if `f` may be an exception.
    #[doc(hidden)]
    constraint flux_is_excepted(pattern: Term, f: Term);
    /// Succeeds if `f` may be a listed fluent. If not, what the tail says of it is so of the state.
    #[doc(hidden)]
    constraint flux_may_be_listed(f: Term);

    excepted @ #[passive] flux_except(pattern, g) / flux_is_excepted(pattern, f) <=> unifiable(f, g) | true;
    regular  @ flux_is_excepted(_, _) <=> fail;
    overlaps @ #[passive] listed(g) / flux_may_be_listed(f) <=> unifiable(f, g) | true;
    unlisted @ flux_may_be_listed(_) <=> fail;

    // As the kernel's `holds_denied_all` and `r5`, once it has dropped the pattern.
    holds_none @ #[passive] flux_none(pattern), holds(f, _) <=> covers(pattern, f), not { flux_is_excepted(pattern, f) } | fail;
    // A negation that is being exposed has yet to meet the new fluent.
    none_already @ #[passive] flux_none(pattern) / not_holds(f, _) <=>
        covers(pattern, f), absent flux_variables, absent expose(_, _, _), not { flux_is_excepted(pattern, f) } | true;
}

/// The pattern with a wildcard for each variable.
fn widened(f: &Term) -> Term {
    let wide = |arg: &Term| {
        if arg.is_var() {
            Term::wildcard()
        } else {
            arg.clone()
        }
    };
    let changed = (!f.is_ground()).then(|| f.with_args(f.args().iter().map(wide)));
    changed.flatten().unwrap_or_else(|| f.clone())
}
