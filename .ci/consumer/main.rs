//! A user's crate, which `.ci/packages` builds outside the checkout.

use chr_runtime::{Solver, chr};
use flux_rules::{Kernel, State, fluents};

chr! {
    program Gcd;
    constraint gcd(n: u64);
    gcd(0) <=> true;
    gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
}

chr! {
    program Extended;
    include Kernel;
}

fluents! { open(door); }

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut solver = Solver::<Gcd>::new();
    solver.tell([Gcd::gcd(12), Gcd::gcd(18)])?;
    assert_eq!(solver.store().to_string(), "gcd(6)\n");

    let mut state = State::<Extended>::default();
    state.or_holds([open("front"), open("back")])?;
    state.not_holds(open("front"))?;
    assert!(state.knows(open("back"))?);
    Ok(())
}
