//! Domains and open formulas.

use chr_runtime::fd::Formula;
use chr_runtime::save::WithVariables;
use chr_runtime::{Solver, Term, chr, fd, term};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::reloaded;

chr! {
    #[serde]
    pub program Shown;
    constraint shown(variables: Term);
}

pub const KINDS: usize = 16;

pub fn formula(kind: usize, [x, y, z]: [&Term; 3], n: i64) -> Formula {
    match kind {
        0 => fd!(x in 0..=6),
        1 => fd!(x != y),
        2 => fd!(x != n),
        3 => fd!(x + y == z + n),
        4 => fd!(x * x * y <= z + n),
        5 => fd!(2 * x != y + z),
        6 => fd!(x < y),
        7 => Formula::all_different([x, y, z]),
        8 => fd!(x == n || y > z),
        9 => !fd!(x + 1 <= y),
        10 => Formula::not_equal(x, term!(f(y, "a"))),
        11 => fd!(x == "a" || x == "b" || x == n),
        12 => fd!(x == y || (z == n && x != z)),
        13 => fd!((x + n) * (y - z) == 2),
        14 => fd!(x == y),
        _ => fd!(x == n),
    }
}

type Goals = Vec<(usize, [usize; 3], i64)>;

fn go_on(solver: &mut Solver<Shown>, variables: &[Term; 5], goals: &Goals) -> Vec<String> {
    let mut seen = vec![solver.store_with_domains()];
    for &(kind, operands, n) in goals {
        let result = solver.tell(formula(kind, operands.map(|at| &variables[at]), n));
        seen.push(format!("{result:?}\n{}", solver.store_with_domains()));
    }
    seen
}

fn goals() -> impl Strategy<Value = Goals> {
    prop::collection::vec((0..KINDS, [0..5_usize, 0..5, 0..5], 0..4_i64), 0..8)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_loaded_solver_has_and_finds_the_same(before in goals(), after in goals()) {
        let mut solver = Solver::<Shown>::new();
        let variables: [Term; 5] = solver.fresh_array();
        solver.tell(Shown::shown(Term::list(&variables))).unwrap();
        for x in &variables[..3] {
            solver.tell(fd!(x in -9..=9 || x == "a")).unwrap();
        }
        go_on(&mut solver, &variables, &before);
        let loaded = reloaded::<WithVariables<Solver<Shown>, _>>(&WithVariables(&solver, &variables));
        let expected = go_on(&mut solver, &variables, &after);
        for WithVariables(mut solver, variables) in loaded {
            prop_assert_eq!(&go_on(&mut solver, &variables, &after), &expected);
        }
    }
}

#[test]
fn the_deepest_formula_needs_no_large_stack() {
    let run = || {
        let mut solver = Solver::<Shown>::new();
        let variables: [Term; 199] = solver.fresh_array();
        let nested = variables
            .iter()
            .zip(0..)
            .fold(Formula::from(false), |inner, (x, level)| {
                let parts = [inner, fd!(x == 1)];
                if level % 2 == 0 {
                    Formula::any(parts)
                } else {
                    Formula::all(parts)
                }
            });
        solver
            .tell(Shown::shown(Term::list(&variables)).and(nested))
            .unwrap();
        for loaded in reloaded::<Solver<Shown>>(&solver) {
            assert_eq!(loaded.store_with_domains(), solver.store_with_domains());
        }
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(run).unwrap().join().unwrap();
}
