//! `all_holds` and `all_not_holds` against the possible worlds.

use flux_rules::chr_runtime::trace::Coverage;
use flux_rules::exact::{Change, Exact, ExactState};
use flux_rules::testing::{Soundness, World};
use flux_rules::universal::{Condition, ExactUniversal, Operand, Universal, UniversalState};
use flux_rules::{Any, Effects, Error, Extends, Fluent, Rules, Solver, State, Term, fluents, term};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::sequences::factor;

fluents! { f(x, y); }

/// A set of cells that depends on one cell, as a condition and in plain Rust.
type Shape = (
    fn([Operand; 2], &[Term]) -> Condition,
    fn([i64; 2], [i64; 2]) -> bool,
);

const SHAPES: [Shape; 3] = [
    (
        |[x, y], at| x.at_most(&at[0]) & y.greater(&at[1]),
        |[x, y], [a, b]| x <= a && y > b,
    ),
    (
        |[x, y], at| x.equal(&at[0]) & !y.equal(&at[1]),
        |[x, y], [a, b]| x == a && y != b,
    ),
    (
        |[x, y], at| (&x + &y).less(&at[0]) | (x * 2 - y - 2).at_least(&at[1]),
        |[x, y], [a, b]| x + y < a || x * 2 - y - 2 >= b,
    ),
];

fn cell(fluent: &Fluent) -> [i64; 2] {
    [0, 1].map(|at| fluent.args()[at].as_int().unwrap())
}

fn cells(shape: Shape, at: &Fluent) -> impl Iterator<Item = Fluent> {
    let all = (1..=3).flat_map(|x| (1..=3).map(move |y| f(x, y)));
    all.filter(move |fluent| shape.1(cell(fluent), cell(at)))
}

/// In the worlds nothing holds outside the universe, so `all_holds` has to stay within it.
fn with_shapes<R: Rules + Extends<Universal>>(test: Soundness<R>) -> Soundness<R> {
    let test = test.universe([("f", 2)], 1..=3);
    SHAPES.into_iter().fold(test, |test, shape| {
        let all_are = move |truth| {
            move |world: &World, v: &[Fluent]| cells(shape, &v[0]).all(|f| world.holds(&f) == truth)
        };
        test.constraint("all_holds", 1..=1, all_are(true), move |state, v| {
            state.all_holds_where(f, |[x, y]| {
                x.within(1..=3) & y.within(1..=3) & shape.0([x, y], v[0].args())
            })
        })
        .constraint("all_not_holds", 1..=1, all_are(false), move |state, v| {
            state.all_not_holds(f, |cell| shape.0(cell, v[0].args()))
        })
    })
}

#[test]
fn they_are_sound_on_the_kernel() {
    let test = with_shapes(Soundness::<Universal>::new());
    test.histories(120 * factor()).run().unwrap();
}

#[test]
fn they_are_exact_on_ground_fluents_and_sound_with_variables() {
    let test = with_shapes(Soundness::<ExactUniversal>::new().exact());
    test.histories(100 * factor()).run().unwrap();
}

/// A call that any exact state takes.
fn call<R: Rules + Extends<Exact>>(
    state: &mut State<R>,
    kind: u32,
    [a, b, c]: [Fluent; 3],
) -> Result<(), Error> {
    match kind {
        0 => state.assert(a | !b),
        1 => state.exactly(1, [a, b, c]),
        2 => state.update([a], [b]),
        3 => state.cancel(a),
        4 => state.cancel(f(&a.args()[0], Any)),
        5 => state.update_if(a, Effects::new().plus(b), Effects::new().minus(c)),
        _ => state.apply(&Change::new().when(&a & !b, Effects::new().plus(c).minus(a))),
    }
}

/// `Exact`, which the worlds judge elsewhere, is told the instances among nine fluents one by one.
#[test]
fn an_endless_all_holds_says_what_its_instances_do() -> Result<(), Error> {
    let (mut refusals, mut known) = (0, 0);
    for seed in 0..40 * factor() {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut below = |n| random.next_u32() % n;
        let (mut whole, mut listed) = (
            State::<ExactUniversal>::default(),
            State::<Exact>::default(),
        );
        for _ in 0..15 {
            let v = [(); 3].map(|()| f(1 + below(3), 1 + below(3)));
            let (kind, shape) = (below(10), SHAPES[below(3) as usize]);
            let each = |truth| {
                let v = &v;
                move |state: &mut State<Exact>| {
                    cells(shape, &v[0]).try_for_each(|f| state.observe([f], truth))
                }
            };
            // The two kinds meet only among the nine.
            let inside = |[x, y]: [Operand; 2]| {
                x.within(1..=3) & y.within(1..=3) & shape.0([x, y], v[0].args())
            };
            let outcomes = match kind {
                7 => [
                    whole.all_not_holds(f, inside),
                    listed.transaction(each(false)),
                ],
                8 | 9 => [
                    whole.all_holds_where(f, |cell| shape.0(cell, v[0].args())),
                    listed.transaction(each(true)),
                ],
                _ => [
                    call(&mut whole, kind, v.clone()),
                    call(&mut listed, kind, v.clone()),
                ],
            };
            assert_eq!(
                outcomes[0].is_ok(),
                outcomes[1].is_ok(),
                "seed {seed}: {outcomes:?}\n{whole}"
            );
            refusals += u32::from(outcomes[0].is_err());
            let [a, b, c] = v;
            for p in [(&a).into(), &b | !c, a & b] {
                let truth = whole.truth(&p)?;
                assert_eq!(truth, listed.truth(&p)?, "seed {seed}: {p}\n{whole}");
                known += u32::from(truth.is_some());
            }
        }
    }
    assert!(refusals > 10 && known > 100, "{refusals} {known}");
    Ok(())
}

#[test]
fn every_rule_of_theirs_fires() -> Result<(), Box<dyn std::error::Error>> {
    let random = with_shapes(Soundness::<ExactUniversal>::new())
        .histories(40)
        .run()?;

    let mut state = State::<ExactUniversal>::default();
    state.start_profile();
    state.not_holds_all(f(1, Any))?;
    assert!(state.all_holds(f(Any, 1)).is_err());
    // Only `Exact` keeps the pattern through this.
    state.cancel(f(1, 1))?;
    assert!(state.all_holds(f(Any, 2)).is_err());
    state.assert(!f(2, 1) | f(0, 0))?;
    state.all_holds(f(Any, 1))?;
    state.all_holds(f(Any, 1))?;
    assert!(state.knows(f(0, 0))? && state.knows(f(1, 1))? && state.knows(f(3, 1))?);
    assert!(state.all_not_holds(f, |[x, y]| x.equal(y * 5)).is_err());

    let mut solver = Solver::<ExactUniversal>::traced();
    let (p, nil) = (f(Any, 1), Term::nil());
    assert!(
        solver
            .tell(ExactUniversal::all_holds(&p, "true", &nil, &nil))
            .is_err()
    );
    solver.tell(ExactUniversal::all_not_holds(
        &p,
        "true",
        &nil,
        term!([f(1, 2)]),
    ))?;

    let all: Coverage = [
        random,
        state.profile().coverage(),
        solver.trace().coverage(),
    ]
    .into_iter()
    .sum();
    let of_exact = Solver::<Exact>::new().profile().coverage();
    let (mut unfired, of_exact) = (all.unfired(), of_exact.unfired());
    unfired.retain(|rule| !of_exact.contains(rule));
    assert_eq!(unfired, [""; 0]);
    Ok(())
}
