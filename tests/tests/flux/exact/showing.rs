//! The printed state, and explanations.

use chr_runtime::order::OrderCheck;
use flux_rules::exact::*;

use super::{acid, alarm, at, exact, on, red};
use crate::{Outcome, open};

#[test]
fn a_printed_state_has_fluents_and_no_hidden_names() -> Outcome {
    let mut state = exact();
    state.not_holds_all(open(Any))?;
    state.update_if(alarm(), Effects::new().plus(open(1)), Effects::new())?;
    state.or_holds([acid(), red()])?;
    state.exactly(1, [on(1), on(2), on(3)])?;
    state.update([on(1)], [])?;
    state.assert(at(1).implies(at(2)))?;
    insta::assert_snapshot!(state, @"
    not_holds(on(1), _0)
    duplicate_free(_0)
    or_holds([acid,red], _0)
    listed(on(1))
    not_holds_all_but(open(_), [open(1)])
    same(open(1), alarm)
    at_least(1, [not(at(1)),at(2)])
    at_most(1, [on(2),on(3)])
    ");
    Ok(())
}

#[test]
fn an_order_check_compares_printed_states() {
    type Call = dyn Fn(&mut State<Exact>) -> Result<(), Error>;
    let calls: [(_, &Call); 4] = [
        ("two", &|state| state.exactly(2, (1..=4).map(on))),
        ("either", &|state| state.assert(on(1) | alarm())),
        ("ring", &|state| state.assert(!alarm() | red() | on(2))),
        ("dip", &|state| state.update([on(1)], [])),
    ];
    let check = OrderCheck::new().runs(20);
    exact().check_order(&check, &calls[..3]).unwrap();
    let report = exact().check_order(&check, &calls).unwrap_err().to_string();
    assert!(
        report.contains("dip") && report.contains("listed(on(1))"),
        "{report}"
    );
}

#[test]
fn an_explanation_has_the_calls_that_matter() -> Outcome {
    let mut state = exact();
    state.start_trace();
    state.not_holds(red())?;
    state.exactly(1, [on(1), on(2)])?;
    state.annotate("dip the paper");
    state.update_if(acid(), Effects::new().plus(red()), Effects::new())?;
    state.annotate("look");
    state.holds(red())?;
    insta::assert_snapshot!(state.why(acid())?.unwrap(), @"
    acid holds, because of
      not_holds(red)
      update_if(acid, effects([red],[]), effects([],[]))  [dip the paper]
      holds(red)  [look]
    ");
    Ok(())
}

#[test]
fn an_explanation_writes_formulas_with_operators() -> Outcome {
    let mut state = exact();
    state.start_trace();
    let odd = on("any([a,'b");
    state.at_least(2, [&odd & !(at(1) | at(2)), at(3) | false])?;
    let effects = Effects::new().plus(alarm()).minus(red());
    let condition = (&odd | at(1)) & at(3);
    state.apply(
        &Change::new()
            .when(condition, effects)
            .when(true, Effects::new().plus(acid())),
    )?;
    insta::assert_snapshot!(state.why(alarm())?.unwrap(), @r"
    alarm holds, because of
      at_least(2, [on('any([a,\'b') & !(at(1) | at(2)),at(3) | false])
      apply(when (on('any([a,\'b') | at(1)) & at(3): +alarm -red; when true: +acid)
    ");
    Ok(())
}

#[test]
fn a_case_split_is_explained_before_and_after_it_is_kept() -> Outcome {
    let mut state = exact();
    state.start_trace();
    state.assert(at(1) | at(2))?;
    state.exactly(1, [on(1), on(2)])?;
    state.assert(on(1).implies(alarm()))?;
    state.apply(&Change::new().when(on(2), Effects::new().plus(alarm())))?;
    for _ in 0..2 {
        let explanation = state.why(alarm())?.unwrap();
        let premises: Vec<_> = explanation.premises().map(ToString::to_string).collect();
        assert_eq!(
            premises,
            [
                "exactly(1, [on(1),on(2)])",
                "assert(!on(1) | alarm)",
                "apply(when on(2): +alarm)"
            ]
        );
        assert!(state.knows(alarm())?);
    }
    assert_eq!(state.why(on(1))?, None);
    Ok(())
}
