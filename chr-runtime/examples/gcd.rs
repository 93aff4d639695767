//! Euclid's algorithm in two rules.

use chr_runtime::{Error, Solver, chr};

chr! {
    /// The greatest common divisor of every number told.
    pub program Gcd;

    constraint gcd(n: u64);

    zero   @ gcd(0) <=> true;
    reduce @ gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
}

fn main() -> Result<(), Error> {
    let mut solver = Solver::<Gcd>::traced();
    solver.tell(Gcd::gcd(12))?;
    solver.tell(Gcd::gcd(18))?;
    print!("{}\n{}", solver.trace(), solver.store());
    Ok(())
}
