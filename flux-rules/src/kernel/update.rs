//! State update. Each fluent is known to hold, known not to, or else cancelled first.

use chr_runtime::{Term, chr};

use super::knowledge::Knowledge;
use super::{equation, same};

chr! {
    #[part]
    pub(super) program Update;

    include Knowledge;

    /// Internal. Makes the fluents in `negative` false, then those in `positive` true.
    #[doc(hidden)]
    constraint update(positive: Term, negative: Term, z: Term);
    /// Makes the fluent `f` false.
    private constraint minus(f: Term, z: Term);
    /// Makes the fluent `f` true.
    private constraint plus(f: Term, z: Term);
    private constraint minus_once_asserted(f: Term, z: Term);

    update @ update(positive, negative, z) <=>
        for f in members(negative) { minus(f, z) }, for f in members(positive) { plus(f, z) };

    minus_listed @ #[passive] listed(f), minus(f, z) <=> not_holds(f, z), settle(z);
    minus @ minus(f, z) <=>
        if not { suppose(f, z) } {
            true
        } else {
            // If it is known to hold, saying so may show which listed fluent it is.
            if not { assert_not(f, z) } { assert_or([f], z) },
            minus_once_asserted(f, z)
        };
    minus_found   @ #[passive] listed(f), minus_once_asserted(f, z) <=> not_holds(f, z), settle(z);
    minus_unknown @ minus_once_asserted(f, z) <=> cancel_3(f, z), not_holds(f, z), settle(z);

    plus_listed @ #[passive] listed(f) / plus(f, _) <=> true;
    plus @ plus(f, z) <=>
        if not { suppose(f, z) } {
            listed(f), not_holds(f, z), settle(z)
        } else if not { assert_not(f, z) } {
            true
        } else {
            cancel_3(f, z), listed(f), not_holds(f, z), settle(z)
        };

    /// Internal. The paper's `cancel/3`: gives up all knowledge of `f`, which may have wildcards.
    #[doc(hidden)]
    constraint cancel_3(f: Term, z: Term);
    private constraint unlist(f: Term, z: Term);
    /// Takes the disjunctions that may mention `g` out of the reach of `cancel`.
    private constraint spare(g: Term, z: Term);
    #[exempt(cancel, expose)]
    private constraint spared(v: Term);

    cancel_3 @ cancel_3(f, z) <=> cancel(f, z), cancelled(f, z), unlist(f, z), settle(z);

    unlist_instance @ unlist(f, _) / #[passive] listed(g) <=> covers(f, g) | true;
    // Unless `g` is `f`, it still holds, and is now in the tail. So what the tail's constraints say
    // of it must go, which the paper's listing misses. A disjunction stays true of a larger tail.
    unlist_doubtful @ unlist(f, z) / #[passive] listed(g) <=> unifiable(f, g), possible { {same(&f, &g)} } |
        spare(g, z), cancel(g, z), cancelled(g, z), spared([{ equation(&f, &g) }, g]);
    unlist_restore @ unlist(_, z) / #[passive] spared(v) <=> or_holds(v, z);
    unlist_end     @ unlist(_, _) <=> true;

    spare_one @ spare(g, z) / #[passive] or_holds(v, z) <=> for f in members(v), unifiable(g, f) | spared(v);
    spare_end @ spare(_, _) <=> true;

    /// Internal. Conditional effects, as in the paper's `alter`. `then` and `otherwise` are each
    /// `effects(positive, negative)`.
    #[doc(hidden)]
    #[exempt(cancel, expose)]
    constraint update_if(condition: Term, then: Term, otherwise: Term, z: Term);
    private constraint perhaps_minus(v: Term, certain: Term, z: Term);
    private constraint perhaps_plus(v: Term, certain: Term, z: Term);

    update_if @ update_if(f, effects(plus1, minus1), effects(plus2, minus2), z) <=>
        if not { assert_not(f, z) } {
            update(plus1, minus1, z)
        } else if not { suppose(f, z) } {
            update(plus2, minus2, z)
        } else {
            perhaps_minus(minus1, minus2, z), perhaps_minus(minus2, minus1, z),
            perhaps_plus(plus1, plus2, z), perhaps_plus(plus2, plus1, z)
        };
    // An effect of one branch alone leaves its fluent known only if that is already so.
    perhaps_minus @ perhaps_minus(v, certain, z) <=> for f in members(v) {
        if for g in members(certain), g == f { minus(f, z) } else if not { suppose(f, z) } { true } else { cancel_3(f, z) }
    };
    perhaps_plus @ perhaps_plus(v, certain, z) <=> for f in members(v) {
        if for g in members(certain), g == f { plus(f, z) } else if not { assert_not(f, z) } { true } else { cancel_3(f, z) }
    };
}
