//! `all_holds` and `all_not_holds`. Each is about a *scope*: the instances of a pattern `p` that meet
//! a condition `c`, but for those of the exceptions `e`.

use chr_runtime::fd::{self, Formula};
use chr_runtime::{Term, chr, term};

use super::condition::{always, applied};
use crate::Kernel;
use crate::kernel::{is_equation, same};

chr! {
    /// The kernel with `all_holds` and `all_not_holds`. Post them through
    /// [`UniversalState`](super::UniversalState).
    ///
    /// Its own constraints are internal, and may change in any release.
    #[cfg_attr(feature = "serde", serde(by_name))]
    pub program Universal;

    include Kernel;

    /// Every fluent of the scope is in the list `z`.
    #[doc(hidden)]
    constraint all_holds(p: Term, c: Term, e: Term, z: Term);
    /// No fluent of the scope is in the list `z`.
    #[doc(hidden)]
    constraint all_not_holds(p: Term, c: Term, e: Term, z: Term);
    /// The same two, posted on the whole state.
    #[doc(hidden)]
    constraint flux_all_holds(p: Term, c: Term, z: Term), flux_all_not_holds(p: Term, c: Term, z: Term);
    /// As `flux_all_holds`, where the whole scope is among the ground fluents `v`.
    #[doc(hidden)]
    constraint flux_each_holds(p: Term, c: Term, v: Term, z: Term);

    assert_each @ flux_each_holds(p, c, v, z) <=>
        for f in members(v) { if entailed { {in_scope(&p, &c, &Term::nil(), &f)} } { assert_or([f], z) } };
    assert_all  @ flux_all_holds(p, c, z)     <=> fresh list, view([p], z, list), all_holds(p, c, [], { list }), settle(z);
    assert_none @ flux_all_not_holds(p, c, z) <=> fresh list, view([p], z, list), all_not_holds(p, c, [], { list }), settle(z);

    all_list @ all_holds(p, c, e, [f | z]) <=>
        if possible { {in_scope(&p, &c, &e, &f)} } { all_holds(p, c, [f | e], z) } else { all_holds(p, c, e, z) };
    all_closed  @ all_holds(p, c, e, []) <=> term!([p, c, e]).is_ground() | disjoint(p, [scope(p, c, e)]);
    none_list   @ all_not_holds(p, c, e, [f | z]) <=> post (!in_scope(&p, &c, &e, &f)).searched(), all_not_holds(p, c, e, z);
    none_closed @ all_not_holds(_, _, _, []) <=> true;

    // The same percept twice must not grow the store.
    all_weaker  @ all_holds(p, c, e, z)     / all_holds(p, c, more, z)     <=> is_within(&e, &more) | true;
    none_weaker @ all_not_holds(p, c, e, z) / all_not_holds(p, c, more, z) <=> is_within(&e, &more) | true;

    all_denied @ all_holds(p, c, e, z), not_holds(f, z) ==> unifiable(p, f) | post (!in_scope(&p, &c, &e, &f)).searched();
    all_denied_all @ all_holds(p, c, e, z), not_holds_all(q, z) ==> unifiable(p, q), term!([p, c, e, q]).is_ground() |
        disjoint(p, [scope(p, c, e), { whole(&q) }]);
    all_and_none @ all_holds(p, c, e, z), all_not_holds(q, d, other, z) ==> unifiable(p, q), term!([p, c, e, q, d, other]).is_ground() |
        disjoint(p, [scope(p, c, e), scope(q, d, other)]);
    // As rule 15.
    none_member @ all_not_holds(p, c, e, z) / or_holds(v, z) <=>
        for (f, w) in select(v), unifiable(p, f), !is_equation(&f), entailed { {in_scope(&p, &c, &e, &f)} } | or_holds(w, z);

    all_expose  @ expose(f, z, list) / all_holds(p, c, e, z)     <=> unifiable(f, p) | all_holds(p, c, e, list);
    none_expose @ expose(f, z, list) / all_not_holds(p, c, e, z) <=> unifiable(f, p) | all_not_holds(p, c, e, list);

    // A cancel takes its fluents out of the scope, and leaves all others.
    all_cancel  @ cancel(f, z) / #[passive] all_holds(p, c, e, z) <=> unifiable(f, p), possible { {touches(&p, &c, &e, &f)} } |
        if !(&f).covers(&p) { all_holds(p, c, { excepting(&e, &f) }, z) };
    none_cancel @ cancel(f, z) / #[passive] all_not_holds(p, c, e, z) <=> unifiable(f, p), possible { {touches(&p, &c, &e, &f)} } |
        if !(&f).covers(&p) { all_not_holds(p, c, { excepting(&e, &f) }, z) };

    /// Chooses a fluent `f` like `p` that is in all the ground `scopes`. It tries a few values for each
    /// argument, so it may miss one.
    #[doc(hidden)]
    constraint flux_witness(p: Term, scopes: Term, f: Term);
    private constraint disjoint(p: Term, scopes: Term);
    private constraint arguments(left: Term, args: Term, p: Term, scopes: Term, f: Term);

    disjoint @ disjoint(p, scopes) <=> if not { flux_witness(p, scopes, _) } { true } else { fail };
    witness  @ flux_witness(p, scopes, f) <=> arguments({ Term::list(p.args()) }, [], p, scopes, f);
    witness_argument @ arguments([_ | left], args, p, scopes, f) <=>
        fresh x, post Formula::within(&x, candidates(&scopes)), arguments(left, [x | args], p, scopes, f);
    witness_choice @ arguments(_, args, p, scopes, f) <=>
        let g = p.with_args(args.members()).unwrap_or_else(|| p.clone()), post in_all(&scopes, &g), label args, f = { g };
}

/// The formula "`f` is in the scope".
pub(super) fn in_scope(p: &Term, c: &Term, e: &Term, f: &Term) -> Formula {
    if !p.unifiable(f) {
        return false.into();
    }
    let exceptions = e.members().map(|exception| !same(exception, f));
    same(p, f) & applied(c, p, f) & Formula::all(exceptions)
}

fn in_all(scopes: &Term, f: &Term) -> Formula {
    Formula::all(scopes.members().map(|scope| match scope.args() {
        [p, c, e] => in_scope(p, c, e, f),
        _ => false.into(),
    }))
}

/// The scope of all instances of `pattern`.
pub(super) fn whole(pattern: &Term) -> Term {
    term!(scope(pattern, { always() }, []))
}

/// A formula that is true if some instance of `f` is in the scope.
fn touches(p: &Term, c: &Term, e: &Term, f: &Term) -> Formula {
    if e.members().any(|exception| exception.covers(f)) {
        false.into()
    } else if f.is_wildcard() || f.args().iter().any(Term::is_wildcard) {
        true.into()
    } else {
        in_scope(p, c, e, f)
    }
}

/// The exceptions `e` and `f`. A variable becomes a wildcard, or each action could add an exception.
fn excepting(e: &Term, f: &Term) -> Term {
    let wide = |arg: &Term| {
        if arg.is_var() {
            Term::wildcard()
        } else {
            arg.clone()
        }
    };
    let f = f
        .with_args(f.args().iter().map(wide))
        .unwrap_or_else(|| f.clone());
    let others = e.members().filter(|exception| !f.covers(exception));
    others.chain([&f]).collect()
}

fn is_within(e: &Term, more: &Term) -> bool {
    e.members().all(|f| more.members().any(|g| g.covers(f)))
}

/// The constants in `scopes`, the integers next to them, and a symbol that is new.
fn candidates(scopes: &Term) -> fd::Domain {
    let mut values = vec![Term::symbol("flux_other")];
    let mut pending = vec![scopes];
    while let Some(term) = pending.pop() {
        pending.extend(term.args());
        if let Some(n) = term.as_int() {
            values.extend(
                (-2..=2)
                    .filter_map(|step| n.checked_add(step))
                    .map(Term::from),
            );
        } else if term.as_symbol().is_some() {
            values.push(term.clone());
        }
    }
    values.extend((-2..=2).map(Term::from));
    values.into()
}
