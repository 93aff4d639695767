//! Euclid's algorithm in two rules, with a trace of each firing.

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_greatest_number_that_divides_both() -> Result<(), Error> {
        for (a, b) in (0..30).flat_map(|a| (0..30).map(move |b| (a, b))) {
            let mut solver = Solver::<Gcd>::new();
            solver.tell([a, b].map(Gcd::gcd))?;
            let expected = (1..=a.max(b)).rfind(|d| a % d == 0 && b % d == 0);
            assert!(solver.store().gcd().eq(expected), "{a}, {b}");
        }
        Ok(())
    }
}
