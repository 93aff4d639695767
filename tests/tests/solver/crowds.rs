//! Many constraints on one variable: whom an aliasing wakes, and what that costs in memory.

use std::cell::{Cell, RefCell};

use chr_runtime::{Goal, Solver, Term, chr};

chr! {
    program Crowd;
    context log: RefCell<Vec<u32>>;

    constraint member(number: u32, x: Term), relay(x: Term, y: Term, z: Term);

    // With `absent`, a member wakes even if its own variable is the one that is left.
    member(number, x) <=> { log.borrow_mut().push(number); !x.is_var() }, absent relay(0, _, _) | true;
    relay(x, x, z) <=> x = z;
}

chr! {
    program Alias;
    context tries: Cell<usize>;

    constraint watch(x: Term), meet(x: Term), wait(x: Term), met(x: Term);

    watch(x) <=> { tries.set(tries.get() + 1); x.is_ground() } | true;
    meet(x), #[passive] wait(x) <=> met(x);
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
fn aliasing_many_variables_tries_few_guards_in_any_order() {
    const COUNT: usize = 1024;
    let orders: [fn(usize) -> usize; 3] = [|_| 0, |at| at - 1, |at| at & (at - 1)];
    for (partner, is_flipped, is_reversed) in orders.into_iter().flat_map(|order| {
        [
            (order, false, false),
            (order, true, false),
            (order, false, true),
            (order, true, true),
        ]
    }) {
        let mut solver = Solver::<Alias>::new();
        let variables: Vec<_> = (0..COUNT).map(|_| solver.fresh()).collect();
        solver
            .tell(variables.iter().map(Alias::watch).collect::<Goal<_>>())
            .unwrap();
        for step in 1..COUNT {
            let at = if is_reversed { COUNT - step } else { step };
            let mut pair = [at, partner(at)];
            pair.rotate_left(is_flipped.into());
            solver
                .tell(Goal::unify(&variables[pair[0]], &variables[pair[1]]))
                .unwrap();
        }
        assert!(solver.context().get() <= COUNT * COUNT.ilog2() as usize);
        solver.tell(Goal::unify(&variables[7], 1)).unwrap();
        assert_eq!(solver.store().watch().count(), 0);
    }
}

#[test]
fn a_passive_partner_is_met_whichever_variable_is_bound() {
    for is_flipped in [false, true] {
        let mut solver = Solver::<Alias>::new();
        let mut pair: [Term; 2] = solver.fresh_array();
        pair.rotate_left(is_flipped.into());
        let [x, y] = &pair;
        solver
            .tell([Alias::meet(x), Alias::wait(y), Goal::unify(x, y)])
            .unwrap();
        assert_eq!(solver.store().to_string(), "met(_0)\n");
    }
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
