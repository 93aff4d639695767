//! Rules 1-8 of the paper: fluents that do not hold.

use chr_runtime::{Term, chr};

use super::same;

chr! {
    #[part]
    pub(super) program Negation;

    /// The fluent `f` is not in the list `z`.
    constraint not_holds(f: Term, z: Term);
    /// No instance of `f` is in the list `z`. Only its wildcards stand for every value: a
    /// variable is one unknown value.
    constraint not_holds_all(f: Term, z: Term);
    /// No fluent is in the list `z` twice.
    constraint duplicate_free(z: Term);
    /// `f` and `g` are different fluents.
    constraint neq(f: Term, g: Term);
    /// `g` is no instance of `f`.
    constraint neq_all(f: Term, g: Term);

    r1 @ not_holds(_, [])           <=> true;
    r2 @ not_holds(f, [f1 | z])     <=> neq(f, f1), not_holds(f, z);

    r3 @ not_holds_all(_, [])       <=> true;
    r4 @ not_holds_all(f, [f1 | z]) <=> neq_all(f, f1), not_holds_all(f, z);

    r5 @ not_holds_all(f, z) / not_holds(g, z)     <=> covers(f, g) | true;
    r6 @ not_holds_all(f, z) / not_holds_all(g, z) <=> covers(f, g) | true;

    r7 @ duplicate_free([])         <=> true;
    r8 @ duplicate_free([f | z])    <=> not_holds(f, z), duplicate_free(z);

    // The same percept twice must not grow the store.
    repeated_negation @ not_holds(f, z) / not_holds(f, z) <=> true;

    neq_identical @ neq(f, f)     <=> fail;
    neq_arguments @ neq(f, g)     <=> post (!same(&f, &g)).searched();
    neq_instances @ neq_all(f, g) <=> post (!same(&f, &g)).searched();
}
