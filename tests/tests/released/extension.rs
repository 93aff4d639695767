//! A new constraint for FLUX, "not all of these hold", beside the two optional rule sets.

use flux_rules::exclusive::{Exclusive, ExclusiveState};
use flux_rules::implication::{Implication, ImplicationState};
use flux_rules::{Error, Extends, Fluent, Rules, State, Term, chr, fluents};

chr! {
    program Safety;
    include Exclusive;
    include Implication;

    /// Some member of `v` is not in the list `z`.
    constraint not_all(v: Term, z: Term);

    // The kernel has a private constraint of this name, which takes nothing from its users.
    constraint plus(n: u32);
    context valves: u32;

    broken  @ not_all([], _) <=> fail;
    last    @ not_all([f], z) <=> not_holds(f, z);
    met     @ not_all(v, [f | z]) <=> for (g, w) in select(v), f == g | not_all(w, z);
    unsure  @ not_all(v, [f | _]) <=> for g in members(v), unifiable(f, g) | true;
    pass    @ not_all(v, [_ | z]) <=> not_all(v, z);
    closed  @ not_all(_, []) <=> true;
    move_on @ expose(f, z, list) / not_all(v, z) <=> for g in members(v), unifiable(f, g) | not_all(v, list);
    give_up @ cancel(f, z) / not_all(v, z) <=> for g in members(v), unifiable(f, g) | true;
}

fn not_all<R: Rules + Extends<Safety>>(
    state: &mut State<R>,
    fluents: [Fluent; 2],
) -> Result<(), Error> {
    state.constrain(fluents, |v, z| Safety::not_all(v, z).lift())
}

fluents! { open(valve); }

#[test]
fn the_new_constraint_concludes_and_is_cancelled() -> Result<(), Error> {
    let mut state = State::<Safety>::default();
    not_all(&mut state, [open(1), open(2)])?;
    insta::assert_snapshot!(state, @"
    duplicate_free(_0)
    not_all([open(1),open(2)], _0)
    ");

    let mut sensed = state.clone();
    sensed.holds(open(1))?;
    assert!(sensed.knows_not(open(2))?);
    state.update([open(1)], [])?;
    assert!(!state.knows_not(open(2))?);
    Ok(())
}

#[test]
fn three_rule_sets_reason_together() -> Result<(), Error> {
    let mut state = State::<Safety>::with_context(4);
    *state.context_mut() += 2;
    assert_eq!(state.context(), 6);
    state.constrain([open(1), open(2)], Safety::not_all)?;
    state.exactly_one([open(2), open(3)])?;
    state.implies(open(3), open(4))?;
    state.at_most_one([open(4), open(5)])?;
    state.implies_or(open(4), [open(5), open(6)])?;
    assert!(!state.knows(open(4))?);
    state.holds(open(1))?;
    assert!(state.knows(open(4))? && state.knows_not(open(5))? && state.knows(open(6))?);
    Ok(())
}
