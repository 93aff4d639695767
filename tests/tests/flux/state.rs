//! One state from its first assertion to an update, on rules that include the kernel.

use flux_rules::{Any, Error, Kernel, State, chr, fd, fluents};
use insta::assert_snapshot;

fluents! {
    at(x, y);
    occupied(x, y);
}

chr! {
    program Extended;
    include Kernel;
}

#[test]
fn a_state_prints_and_explains_what_it_knows() -> Result<(), Error> {
    let mut state = State::<Extended>::default();
    state.start_trace();
    let x = state.variable(1..=3)?;
    state.holds_only(at(&x, 1), at(Any, Any))?;
    state.post(fd!(x != 2))?;
    state.annotate("light");
    state.or_holds([occupied(1, 4), occupied(2, 3)])?;
    state.annotate("no light");
    state.not_holds(occupied(2, 3))?;
    assert_snapshot!(state, @"
    not_holds(occupied(1,4), _0)
    not_holds(occupied(2,3), _0)
    not_holds_all(at(_,_), _0)
    duplicate_free(_0)
    listed(at(_1,1))
    listed(occupied(1,4))
    _1 in {1, 3}
    ");
    assert_snapshot!(state.why(occupied(1, 4))?.unwrap(), @"
    occupied(1,4) holds, because of
      or_holds([occupied(1,4),occupied(2,3)])  [light]
      not_holds(occupied(2,3))  [no light]
    by the rules r14, r9, r2, neq_identical
    ");
    assert_snapshot!(state.holds(at(2, 1)).unwrap_err(), @"holds(at(2,1)) contradicts what is known (rule `holds_denied_all`)");

    let [x, y] = state.find(at)?.unwrap();
    state.update([at(5, 5)], [at(x, y)])?;
    assert_eq!(state.knows_val(at)?, Some([5, 5]));
    assert!(state.knows_not(at(1, 1))?);
    Ok(())
}
