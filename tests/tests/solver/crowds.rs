//! Many constraints on one variable: whom an aliasing wakes, and what that costs in memory.

use std::cell::RefCell;

use chr_runtime::{Goal, Solver, Term, chr};

chr! {
    program Crowd;
    context log: RefCell<Vec<u32>>;

    constraint member(number: u32, x: Term), relay(x: Term, y: Term, z: Term);

    member(number, x) <=> { log.borrow_mut().push(number); !x.is_var() } | true;
    relay(x, x, z) <=> x = z;
}

chr! {
    program Order;

    constraint leq(x: Term, y: Term);

    leq(x, x) <=> true;
    leq(x, y), leq(y, x) <=> x = y;
    leq(x, y) / leq(x, y) <=> true;
    leq(x, y), leq(y, z) ==> leq(x, z);
}

const MEMBERS: u32 = 3000;

#[test]
fn an_aliasing_wakes_each_once_and_the_oldest_first() {
    let mut solver = Solver::<Crowd>::new();
    let variables @ [x, y, z] = &solver.fresh_array();
    for number in 0..MEMBERS {
        if number == 10 {
            solver.tell(Crowd::relay(x, y, z)).unwrap();
        }
        let variable = &variables[number as usize % 3];
        solver.tell(Crowd::member(number, variable)).unwrap();
    }
    solver.context().take();
    solver.tell(Goal::unify(x, y)).unwrap();

    // The relay's own aliasing wakes all. Those on `z` were not on `x` for the first one.
    let is_on_x_or_y = |number: &u32| number % 3 != 2;
    let expected: Vec<_> = (0..10)
        .filter(is_on_x_or_y)
        .chain(0..MEMBERS)
        .chain((10..MEMBERS).filter(is_on_x_or_y))
        .collect();
    assert_eq!(solver.context().take(), expected);
}

#[test]
fn a_cycle_that_collapses_needs_memory_for_its_pairs_and_not_its_triples() {
    let peak_bytes = |length| {
        let measured = allocation_counter::measure(|| {
            let mut solver = Solver::<Order>::new();
            let cycle: Vec<_> = (0..length).map(|_| solver.fresh()).collect();
            for (x, y) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                solver.tell(Order::leq(x, y)).unwrap();
            }
            assert_eq!(solver.store().leq().count(), 0);
        });
        measured.bytes_max
    };
    let [short, long] = [32, 128].map(peak_bytes);
    assert!(
        long < 20 * short,
        "the peak grew from {short} to {long} bytes"
    );
}
