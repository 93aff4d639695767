//! How `all_holds` and `all_not_holds` reach the counts of `Exact`.

use chr_runtime::{Term, chr, term};

use super::rules::{Universal, in_scope, whole};
use crate::exact::Exact;

chr! {
    /// [`Exact`] with `all_holds` and `all_not_holds`, which its case splits and conditional effects
    /// then see. Post them through [`UniversalState`](super::UniversalState).
    #[cfg_attr(feature = "serde", serde(by_name))]
    pub program ExactUniversal;

    // A fluent that stands for a literal already learns its value.
    named_all @ flux_all_holds(p, c, z), #[passive] flux_stands(f, _) ==>
        covers(p, f), entailed { {in_scope(&p, &c, &Term::nil(), &f)} } | flux_tell(f, true, z);
    named_none @ flux_all_not_holds(p, c, z), #[passive] flux_stands(f, _) ==>
        covers(p, f), entailed { {in_scope(&p, &c, &Term::nil(), &f)} } | flux_tell(f, false, z);

    // Any other needs no name. The disjunction of nothing is the false literal.
    #[exempt(cancel, expose)]
    private constraint decided(f: Term, truth: bool);
    look_up_all @ #[passive] all_holds(p, c, e, _) / flux_look_up(f) <=>
        covers(p, f), absent flux_stands(f, _), entailed { {in_scope(&p, &c, &e, &f)} } |
        flux_either(Vec::new()), decided(f, true);
    look_up_no @ #[passive] all_not_holds(p, c, e, _) / flux_look_up(f) <=>
        covers(p, f), absent flux_stands(f, _), entailed { {in_scope(&p, &c, &e, &f)} }, not { flux_may_be_listed(f) } |
        flux_either(Vec::new()), decided(f, false);
    decided @ decided(f, truth), #[passive] flux_result(l) <=> flux_means(f, l.being(!truth));

    include Exact;
    include Universal;

    // As `all_denied_all`, for what is left of a `not_holds_all` after a cancel.
    private constraint regular(q: Term, f: Term);
    all_denied_most @ all_holds(p, c, e, _), #[passive] flux_none(q) ==> unifiable(p, q), term!([p, c, e]).is_ground(), absent flux_changing |
        if not { fresh f, flux_witness(p, [scope(p, c, e), { whole(&q) }], f), regular(q, f) } { true } else { fail };
    regular_witness @ regular(q, f) <=> if not { flux_is_excepted(q, f) } { true } else { fail };
}
