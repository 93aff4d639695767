//! The solver against brute force.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::model::{Model, Problem, VARIABLES, model, value};
use super::{commit, labellings, roll_back, shown, with_variables};
use crate::fd::interval::{INFINITY, Interval};
use crate::fd::ranges::Ranges;
use crate::fd::{Domain, Formula};
use crate::logic::{Fault, Logic};
use crate::term::Term;

/// `PROPTEST_CASES` asks for a longer run.
fn config() -> ProptestConfig {
    let default = ProptestConfig::default();
    ProptestConfig {
        cases: 4 * default.cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..default
    }
}

/// Posts the problem. Without domains, squaring can run out of integers before it is refuted.
fn post(logic: &mut Logic, problem: &Problem, variables: &[Term]) -> Result<bool, TestCaseError> {
    match problem
        .formulas(variables)
        .iter()
        .try_for_each(|formula| logic.post(formula))
    {
        Ok(()) => Ok(true),
        Err(Fault::Fail) => Ok(false),
        Err(fault) => {
            prop_assert_eq!(problem.solutions().len(), 0, "{:?}", fault);
            Ok(false)
        }
    }
}

fn sorted_labellings(logic: &mut Logic, variables: &[Term]) -> Vec<Vec<Term>> {
    let mut found = labellings(logic, variables);
    found.sort();
    found
}

/// All that a rollback must restore.
fn state(logic: &Logic, variables: &[Term]) -> String {
    let values: Vec<_> = variables.iter().map(|term| logic.resolve(term)).collect();
    let propagators = super::live(logic);
    assert!(
        propagators
            .iter()
            .all(|constraint| logic.domains.has(constraint))
    );
    assert!(logic.domains.queue.is_empty());
    format!("{values:?} {:?} {propagators:?}", shown(logic, variables))
}

#[derive(Clone, Debug)]
enum Step {
    Mark,
    Commit,
    RollBack,
    Replace(usize),
    Post(Model),
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        3 => Just(Step::Mark),
        1 => Just(Step::Commit),
        2 => Just(Step::RollBack),
        2 => (0..VARIABLES).prop_map(Step::Replace),
        6 => model().prop_map(Step::Post),
    ]
}

fn interval() -> impl Strategy<Value = Interval> {
    (-9..=9_i128, 0..=9_i128, 0..5).prop_map(|(low, length, kind)| match kind {
        0 => Interval::new(low, INFINITY),
        1 => Interval::new(-INFINITY, low),
        _ => Interval::new(low, low + length),
    })
}

fn extreme() -> impl Strategy<Value = i64> {
    let centres =
        prop::sample::select(&[i64::MIN, -(1 << 32), 0, 0, 1 << 31, i64::MAX / 2, i64::MAX][..]);
    (centres, -2..=2_i64).prop_map(|(centre, offset)| centre.saturating_add(offset))
}

/// Starts and lengths, in all a little wider than a word.
fn runs() -> impl Strategy<Value = Vec<(i64, i64)>> {
    vec((-70..135_i64, 1..9_i64), 0..4)
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn labelling_finds_exactly_the_solutions(problem in Problem::any()) {
        let (mut logic, variables) = with_variables::<VARIABLES>();
        let found = if post(&mut logic, &problem, &variables)? { sorted_labellings(&mut logic, &variables) } else { Vec::new() };
        prop_assert_eq!(found, problem.solutions());
    }

    #[test]
    fn unification_keeps_exactly_the_solutions_that_agree(problem in Problem::any(), a in value(), b in value()) {
        let (mut logic, variables) = with_variables::<VARIABLES>();
        let holds = post(&mut logic, &problem, &variables)? && logic.unify(&a.term(&variables), &b.term(&variables)).is_ok();
        let found = if holds { sorted_labellings(&mut logic, &variables) } else { Vec::new() };
        let mut expected = problem.solutions();
        expected.retain(|row| a.term(row) == b.term(row));
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn queries_are_exact_and_leave_no_trace(problem in Problem::any(), query in model()) {
        let (mut logic, variables) = with_variables::<VARIABLES>();
        let solutions = problem.solutions();
        if post(&mut logic, &problem, &variables)? && !solutions.is_empty() {
            let (before, formula) = (state(&logic, &variables), query.formula(&variables));
            prop_assert_eq!(logic.is_possible(&formula), Ok(solutions.iter().any(|row| query.holds(row))));
            prop_assert_eq!(logic.is_entailed(&formula), Ok(solutions.iter().all(|row| query.holds(row))));
            prop_assert_eq!(state(&logic, &variables), before);
        }
    }

    #[test]
    fn queries_without_domains_are_sound(problem in Problem::any(), query in model()) {
        let (mut logic, variables) = with_variables::<VARIABLES>();
        if problem.solutions().iter().any(|row| query.holds(row)) {
            prop_assert_eq!(logic.is_possible(&query.formula(&variables)), Ok(true));
            prop_assert_eq!(logic.is_entailed(&!query.formula(&variables)), Ok(false));
        }
    }

    #[test]
    fn a_searched_formula_leaves_only_values_in_solutions(problem in Problem::any()) {
        let (mut logic, variables) = with_variables::<VARIABLES>();
        let solutions = problem.solutions();
        let outcome = logic.post(&Formula::all(problem.formulas(&variables)).searched());
        prop_assert_eq!(outcome, if solutions.is_empty() { Err(Fault::Fail) } else { Ok(()) });
        for (at, variable) in variables.iter().enumerate().filter(|_| outcome.is_ok()) {
            if let Some(domain) = logic.domain_of(variable) {
                prop_assert_eq!(domain, solutions.iter().map(|row| &row[at]).collect::<Domain>());
            }
        }
    }

    #[test]
    fn forgetting_variables_keeps_the_solutions_of_the_others(problem in Problem::any(), kept in 1..VARIABLES, turn in 0..VARIABLES) {
        let (mut logic, variables) = with_variables::<VARIABLES>();
        let solutions = problem.solutions();
        if post(&mut logic, &problem, &variables)? && !solutions.is_empty() {
            let select = |row: &[Term]| row.iter().cycle().skip(turn).take(kept).cloned().collect::<Vec<_>>();
            let ids: Vec<_> = variables.iter().map(|term| logic.vars.id(term).unwrap().unwrap()).collect();
            let remaining = select(&variables);
            drop(variables);
            logic.vars.bound.clear();
            logic.drop_unreachable_propagators(&ids);
            prop_assert!(logic.vars.bound.is_empty());

            let mut found = BTreeSet::new();
            let everything: Vec<_> = ids.iter().map(|id| logic.vars.term(*id)).collect();
            prop_assert_eq!(&select(&everything), &remaining);
            found.extend(labellings(&mut logic, &everything).iter().map(|row| select(row)));
            prop_assert_eq!(found, solutions.iter().map(|row| select(row)).collect());
        }
    }

    #[test]
    fn rollback_restores_exactly(steps in vec(step(), 1..24)) {
        let (mut logic, mut variables) = with_variables::<VARIABLES>();
        logic.post(&super::all_within(&variables, -3..=4)).unwrap();
        let mut marks = Vec::new();
        let unwinding = std::iter::repeat_n(Step::RollBack, steps.len());
        for step in steps.into_iter().chain(unwinding) {
            match step {
                Step::Mark => marks.push((logic.mark(), variables.clone(), state(&logic, &variables))),
                Step::Commit => marks.pop().into_iter().for_each(|(mark, ..)| commit(&mut logic, mark)),
                Step::RollBack => if let Some((mark, old, before)) = marks.pop() {
                    roll_back(&mut logic, mark);
                    variables = old;
                    prop_assert_eq!(state(&logic, &variables), before);
                },
                Step::Replace(at) => {
                    variables[at] = logic.fresh();
                    logic.post(&Formula::within(&variables[at], -3..=4)).unwrap();
                }
                Step::Post(model) => {
                    let before = state(&logic, &variables);
                    let mark = logic.mark();
                    if logic.post(&model.formula(&variables)).is_ok() {
                        commit(&mut logic, mark);
                    } else {
                        roll_back(&mut logic, mark);
                        prop_assert_eq!(state(&logic, &variables), before);
                    }
                }
            }
        }
    }

    #[test]
    fn extreme_numbers_give_the_right_answer_or_an_overflow(
        [a, c, x, y] in [extreme(), extreme(), extreme(), extreme()],
        miss in -1..=1_i128,
        (is_product, comparison) in (any::<bool>(), 0..3),
        shapes in [0..4, 0..4, 0..4],
    ) {
        let exact = i128::from(if is_product { y } else { a }) * i128::from(x) + i128::from(c);
        let z = i64::try_from(exact + miss).unwrap_or(y);
        let (mut logic, variables) = with_variables::<3>();
        let left = if is_product { &variables[1] * &variables[0] } else { a * &variables[0] } + c;
        let (formula, holds) = match comparison {
            0 => (Formula::equal(left, &variables[2]), exact == z.into()),
            1 => (Formula::not_equal(left, &variables[2]), exact != z.into()),
            _ => (Formula::less(left, &variables[2]), exact < z.into()),
        };
        let witness = || variables.iter().zip([x, y, z]);
        let domains = witness().zip(shapes).map(|((variable, value), shape)| match shape {
            0 => Formula::within(variable, value..),
            1 => Formula::within(variable, ..=value),
            2 => Formula::within(variable, [value, 0, i64::MIN]),
            _ => true.into(),
        });
        let values = witness().map(|(variable, value)| Formula::equal(variable, value));
        let outcome = domains.chain([formula]).chain(values).try_for_each(|formula| logic.post(&formula));
        if outcome == Err(Fault::Diverged) {
            // Narrowing the factors of a huge number is trial division.
            prop_assert!(is_product);
        } else if holds {
            let may_overflow = i64::try_from(exact - i128::from(c)).is_err();
            prop_assert!(outcome.is_ok() || (may_overflow && outcome == Err(Fault::Overflow)), "{:?}", outcome);
        } else {
            prop_assert!(matches!(outcome, Err(Fault::Fail | Fault::Overflow)), "{:?}", outcome);
        }
    }

    #[test]
    fn bits_and_ranges_are_the_same_sets(centre in extreme(), a in runs(), b in runs(), sign in prop::sample::select(&[1, -1][..])) {
        let members = |runs: &[(i64, i64)]| -> BTreeSet<i64> {
            let offsets = runs.iter().flat_map(|&(start, length)| start..start + length);
            offsets.filter_map(|offset| centre.checked_add(offset)).collect()
        };
        let ranges = |members: &BTreeSet<i64>| -> Ranges {
            members.iter().map(|&member| Interval::point(member.into())).collect()
        };
        let (a, b) = (members(&a), members(&b));
        let (x, y) = (ranges(&a), ranges(&b));
        prop_assert!(x.spans().flat_map(|(low, high)| low..=high).eq(a.iter().map(|&n| n.into())));
        prop_assert_eq!(x.size(), a.len().try_into().ok());
        prop_assert!(b.iter().all(|n| x.contains(*n) == a.contains(n)));
        prop_assert_eq!(x.intersection(&y), ranges(&(&a & &b)));
        prop_assert_eq!(x.intersection(&y.complement()), ranges(&(&a - &b)));
        prop_assert_eq!(x.without(&y), ranges(&(&a - &b)));
        prop_assert_eq!(x.union(&y), ranges(&(&a | &b)));
        let moved = a.iter().map(|&n| Interval::point(sign * i128::from(n) + 100));
        prop_assert_eq!(x.image(sign, 100), moved.collect());
    }

    #[test]
    fn interval_arithmetic_loses_no_value(a in interval(), b in interval(), exponent in 1..5_u32) {
        let any_contains = |parts: Vec<Interval>, value| parts.iter().any(|part| part.contains(value));
        for x in -20..=20_i128 {
            prop_assert_eq!(any_contains(a.roots(exponent), x), a.contains(x.pow(exponent)));
            prop_assert!(!a.contains(x) || a.power(exponent).contains(x.pow(exponent)));
            for y in (-20..=20).filter(|y| b.contains(*y)) {
                prop_assert!(!a.contains(x) || (a.plus(b).contains(x + y) && a.times(b).contains(x * y)));
                prop_assert!(!a.contains(x * y) || any_contains(a.quotients(b), x));
            }
        }
    }
}
