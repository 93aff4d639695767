//! The paper's four cancel rules: dropping what is known of a fluent that is about to change.

use chr_runtime::{Term, chr};

use super::disjunction::Disjunction;
use super::same;

chr! {
    #[part]
    pub(super) program Cancel;

    include Disjunction;

    /// Removes every constraint on the tail `z` that mentions a fluent which may be `f`.
    #[obligatory = "without a cancel rule it would outlive an update of its fluents, and give wrong knowledge"]
    constraint cancel(f: Term, z: Term);
    /// Ends a `cancel`, once the rules of all including programs have seen it.
    constraint cancelled(f: Term, z: Term);

    c1 @ cancel(f, z) / #[passive] not_holds(g, z)     <=> unifiable(f, g), possible { {same(&f, &g)} } | true;
    c2 @ cancel(f, z) / #[passive] not_holds_all(g, z) <=> unifiable(f, g), possible { {same(&f, &g) & same(&g, &f)} } | true;
    c3 @ cancel(f, z) / #[passive] or_holds(v, z)      <=> for g in members(v), unifiable(f, g), possible { {same(&f, &g)} } | true;
    c4 @ #[passive] cancel(f, z), cancelled(f, z)      <=> true;
}
