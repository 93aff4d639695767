//! A partial order on logic variables: a cycle of inequalities makes them all equal.

use chr_runtime::{Error, Solver, Term, chr};

chr! {
    /// The axioms of a partial order.
    pub program Order;

    /// `x` is at most `y`.
    constraint leq(x: Term, y: Term);

    reflexive     @ leq(x, x) <=> true;
    antisymmetric @ leq(x, y), leq(y, x) <=> x = y;
    idempotent    @ leq(x, y) / leq(x, y) <=> true;
    transitive    @ leq(x, y), leq(y, z) ==> leq(x, z);
}

fn main() -> Result<(), Error> {
    let mut solver = Solver::<Order>::new();
    let [a, b, c] = solver.fresh_array();
    solver.tell([Order::leq(&a, &b), Order::leq(&b, &c)])?;
    print!("a <= b and b <= c give:\n{}", solver.store());
    solver.tell(Order::leq(&c, &a))?;
    println!(
        "With c <= a, [a,b,c] is {}",
        solver.resolve(&Term::list([a, b, c]))
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_is_closed_and_a_cycle_collapses() -> Result<(), Error> {
        let mut solver = Solver::<Order>::new();
        let chain: [Term; 10] = solver.fresh_array();
        for pair in chain.windows(2) {
            solver.tell(Order::leq(&pair[0], &pair[1]))?;
        }
        assert_eq!(solver.store().leq().count(), 10 * 9 / 2);
        solver.tell(Order::leq(&chain[9], &chain[0]))?;
        assert_eq!(solver.store().to_string(), "");
        assert!(
            chain
                .iter()
                .all(|x| solver.resolve(x) == solver.resolve(&chain[0]))
        );
        Ok(())
    }
}
