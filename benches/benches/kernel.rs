//! The kernel's queries and updates, on states that know more and more.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use flux_rules::{Any, Error, State, fluents};

fluents! {
    at(x, y);
    cleaned(x, y);
    occupied(x, y);
}

/// For each of `columns`: a fluent that holds, one that does not, and a disjunction.
fn knowledge(columns: i64) -> Result<State, Error> {
    let mut state = State::new();
    state.holds_only(at(1, 1), at(Any, Any))?;
    state.not_holds_all(occupied(Any, 0))?;
    for x in 1..=columns {
        state.holds(cleaned(x, 1))?;
        state.not_holds(occupied(x, 1))?;
        state.or_holds([occupied(x, 2), occupied(x, 3)])?;
    }
    Ok(state)
}

/// Each leaves the state as it was, and returns whether it got the right result.
type Operation = fn(&mut State) -> Result<bool, Error>;

const OPERATIONS: [(&str, Operation); 9] = [
    ("knows/yes", |state| state.knows(cleaned(5, 1))),
    ("knows/no", |state| Ok(!state.knows(occupied(5, 2))?)),
    ("knows_not/yes", |state| state.knows_not(occupied(5, 1))),
    (
        "knows_not/no",
        |state| Ok(!state.knows_not(occupied(5, 2))?),
    ),
    ("knows_or", |state| {
        state.knows_or([occupied(5, 2), occupied(5, 3)])
    }),
    ("knows_val", |state| {
        Ok(state.knows_val(at)? == Some([1_i64, 1]))
    }),
    ("update/there_and_back", |state| {
        state.update([at(2, 1)], [at(1, 1)])?;
        state.update([at(1, 1)], [at(2, 1)])?;
        state.knows(at(1, 1))
    }),
    ("update/unknown_fluent", |state| {
        state.hypothetically(|state| {
            state.update([], [occupied(5, 2)])?;
            Ok(!state.knows(occupied(5, 3))?)
        })
    }),
    ("not_holds/resolving_a_disjunction", |state| {
        state.hypothetically(|state| {
            state.not_holds(occupied(5, 2))?;
            state.knows(occupied(5, 3))
        })
    }),
];

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for columns in [10, 1000, 100_000] {
        // Built on demand, so that a filter on the command line saves the time.
        let mut state = None;
        for (name, operation) in OPERATIONS {
            criterion.bench_with_input(BenchmarkId::new(name, columns), &(), |bencher, ()| {
                let state =
                    state.get_or_insert_with(|| knowledge(columns).expect("it is consistent"));
                bencher.iter(|| assert_eq!(operation(black_box(&mut *state)), Ok(true)));
            });
        }
    }
    criterion.final_summary();
}
