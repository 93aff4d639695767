//! A rule author's crate, which `.ci/packages` builds outside the checkout.

use chr_runtime::{Solver, chr};

chr! {
    #[cfg_attr(feature = "serde", serde)]
    program Gcd;
    constraint gcd(n: u64);
    gcd(0) <=> true;
    gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut solver = Solver::<Gcd>::new();
    solver.tell(Gcd::gcd(12))?;
    #[cfg(feature = "serde")]
    let mut solver: Solver<Gcd> = serde_json::from_str(&serde_json::to_string(&solver)?)?;
    solver.tell(Gcd::gcd(18))?;
    assert_eq!(solver.store().to_string(), "gcd(6)\n");
    Ok(())
}
