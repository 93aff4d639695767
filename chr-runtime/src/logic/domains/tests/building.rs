//! Domains, expressions and formulas as values.

use super::{all_within, shown, with_variables};
use crate::fd::{Domain, Expr, Formula};
use crate::logic::{Fault, Logic};
use crate::term::Term;

const LONG: i32 = 100_000;

#[test]
fn domains_print_and_measure() {
    let mixed = Domain::from(vec![
        Term::from("b"),
        7.into(),
        1.into(),
        "a".into(),
        2.into(),
        7.into(),
    ]);
    let cases = [
        (Domain::from(1..5), "1..=4", Some(1), Some(4), Some(4)),
        (Domain::from(3..3), "{}", None, None, Some(0)),
        (Domain::from(3..=3), "{3}", Some(3), Some(3), Some(1)),
        (Domain::from(..0), "..=-1", None, Some(-1), None),
        (Domain::from(2_u8..), "2..", Some(2), None, None),
        (Domain::from(..), "..", None, None, None),
        (mixed.clone(), "{1..=2, 7, a, b}", Some(1), Some(7), Some(5)),
    ];
    for (domain, text, min, max, size) in cases {
        assert_eq!(domain.to_string(), text);
        assert_eq!(
            (domain.min(), domain.max(), domain.size()),
            (min, max, size),
            "{text}"
        );
        assert_eq!(domain.values().map(|values| values.count() as u64), size);
    }
    assert_eq!(
        Term::list(mixed.values().unwrap()).to_string(),
        "[1,2,7,a,b]"
    );
}

#[test]
fn the_whole_of_i64_is_bounded() {
    let whole = Domain::from(i64::MIN..=i64::MAX);
    assert_ne!(whole, Domain::from(..));
    assert_eq!(whole.size(), Some(u64::MAX));
    assert_eq!(whole.values().unwrap().next(), Some(i64::MIN.into()));
}

#[test]
fn formulas_print_as_they_were_written() {
    let (_logic, [x, y]) = with_variables();
    let formula = (Formula::less(2 * &x - 1, (&y + 1) * &x) | Formula::not_equal(&y, "a"))
        & !Formula::at_least(-&x, 3 - &y)
        & Formula::all_different([&x, &y])
        & !Formula::within(&x, 1..=2);
    assert_eq!(
        formula.to_string(),
        "(2 * _0 - 1 < (_1 + 1) * _0 || _1 != a) && !(-_0 >= -_1 + 3) && all_different(_0, _1) && _0 not in 1..=2"
    );
    assert_eq!(Formula::less(&y, &x + 1).terms(), [y, x]);
}

#[test]
fn ground_formulas_are_decided_as_they_are_built() {
    let (_logic, [x]) = with_variables();
    let cases = [
        (Formula::equal(Expr::from(2) * 3, 6), true),
        (Formula::not_equal("a", 1), true),
        (Formula::less("a", &x), false),
        (!Formula::less("a", 1), true),
        (Formula::not_equal(Term::from("a") + 0, 1), false),
        (Formula::not_equal("a", Term::from(1) + 1), false),
        (Formula::all_different([1, 2, 1]), false),
        (Formula::less(&x, 1) | true, true),
        (Formula::less(&x, 1) & false, false),
        (Formula::any([]), false),
        (Formula::all([]), true),
    ];
    for (formula, truth) in cases {
        assert_eq!(formula.truth(), Some(truth), "{formula}");
    }
}

#[test]
fn a_variable_in_a_domain_stands_for_its_value() {
    let (mut logic, both @ [_, _]) = with_variables();
    logic
        .post(&Formula::within(&both[0], [both[1].clone(), 3.into()]))
        .unwrap();
    assert_eq!(shown(&logic, &both), ["_0 == 3 || _0 == _1"]);
}

#[test]
fn long_sums_need_no_deep_stack() {
    let mut logic = Logic::default();
    let bits: Vec<_> = (0..LONG).map(|_| logic.fresh()).collect();
    let alternating = bits.iter().fold(Expr::from(0), |rest, bit| bit - rest);
    let formula = all_within(&bits, 0..=1) & Formula::equal(alternating, LONG / 2);
    assert!(formula.to_string().ends_with("== 50000"));
    logic.post(&formula).unwrap();
    assert!(
        bits.iter()
            .zip([0, 1].iter().cycle())
            .all(|(bit, value)| logic.walk(bit) == value)
    );
}

#[test]
fn long_products_and_disjunctions_need_no_deep_stack() {
    let (mut logic, [x, y]) = with_variables();
    let even = (0..LONG).fold(Formula::from(false), |rest, n| {
        Formula::equal(&x, 2 * n) | rest
    });
    let power = (1..LONG).fold(Expr::from(&y), |power, _| power * &y);
    logic.post(&(even & Formula::equal(power, 1))).unwrap();
    assert_eq!(logic.domain_of(&x).unwrap().size(), Some(100_000));
    assert_eq!(logic.domain_of(&y), Some([-1, 1].into()));
}

#[test]
fn nesting_works_up_to_its_limit_on_a_small_stack() {
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    thread.spawn(nest).unwrap().join().unwrap();
}

fn nest() {
    let (mut logic, variables @ [_, _]) = with_variables();
    let [x, y] = &variables;
    let nested = |levels| {
        let polynomial = (0..levels).fold(Expr::from(x), |inner, _| inner * y + 1);
        (0..levels).fold(Formula::less(polynomial, y), |inner, n| {
            (inner | Formula::equal(x, y + n)) & Formula::not_equal(x + n + 1, y)
        })
    };
    assert_eq!(logic.post(&nested(LONG / 10)), Err(Fault::Diverged));
    assert_eq!(logic.post(&(nested(99) | Formula::equal(x, "a"))), Ok(()));
    assert!(shown(&logic, &variables).concat().len() > 99 * 20);
    assert_eq!(logic.is_possible(&Formula::equal(x, y)), Ok(true));
    assert_eq!(
        nested(99).clone().terms().len(),
        nested(99).to_string().matches('_').count()
    );
    assert_eq!(logic.unify(x, &"a".into()), Ok(()));
}

#[test]
fn the_solver_can_be_shared_between_threads() {
    fn is_shareable<T: Clone + Send + Sync + 'static>() {}
    is_shareable::<(Logic, Formula, Expr, Domain, crate::fd::Values)>();
}
