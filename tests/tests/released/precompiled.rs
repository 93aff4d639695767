//! A program that is compiled where it is declared.

use chr_runtime::{Solver, chr};

chr! {
    #[precompiled]
    pub program Least;
    constraint least(n: u32);

    keep @ least(a) / least(b) <=> a <= b | true;
}

chr! {
    #[precompiled]
    program Offers;
    include Least;
    constraint offer(price: u32, postage: u32);

    total @ offer(price, postage) <=> least(price + postage);
}

#[test]
fn it_runs_as_it_is() {
    let mut solver = Solver::<Least>::new();
    solver.tell([7, 3, 5].map(Least::least)).unwrap();
    assert_eq!(solver.store().to_string(), "least(3)\n");
}

#[test]
fn it_can_be_included() {
    let mut solver = Solver::<Offers>::new();
    let goals = [Offers::offer(10, 4), Offers::offer(12, 1)];
    solver.tell(goals).unwrap();
    assert_eq!(solver.store().to_string(), "least(13)\n");
}
