//! Boolean gates that propagate in every direction, and a full adder that is run backwards.

use chr_runtime::{Error, Goal, Solver, Term, chr};

chr! {
    /// Gates over the terms `0` and `1`. The last argument of each is its output.
    pub program Gates;

    constraint neg(x: Term, y: Term);
    constraint and(x: Term, y: Term, z: Term), or(x: Term, y: Term, z: Term), xor(x: Term, y: Term, z: Term);
    /// Tries both values for each wire in a list.
    constraint search(wires: Term);

    neg(0, y) <=> y = 1;
    neg(1, y) <=> y = 0;
    neg(x, 0) <=> x = 1;
    neg(x, 1) <=> x = 0;
    neg(x, x) <=> fail;

    and(0, _, z) <=> z = 0;
    and(_, 0, z) <=> z = 0;
    and(1, y, z) <=> z = y;
    and(x, 1, z) <=> z = x;
    and(x, y, 1) <=> x = 1, y = 1;
    and(x, x, z) <=> z = x;

    or(x, y, z) <=> fresh (a, b, c), neg(x, a), neg(y, b), and(a, b, c), neg(c, z);

    xor(0, y, z) <=> z = y;
    xor(x, 0, z) <=> z = x;
    xor(x, y, 0) <=> x = y;
    xor(1, y, z) <=> neg(y, z);
    xor(x, 1, z) <=> neg(x, z);
    xor(x, y, 1) <=> neg(x, y);
    xor(x, x, z) <=> z = 0;

    search([]) <=> true;
    search([x | rest]) <=> either { x = 0 } or { x = 1 }, search(rest);
}

chr! {
    /// A circuit made of those gates.
    pub program Adder;

    include Gates;

    /// `a + b + c = sum + 2 * carry`.
    constraint add(a: Term, b: Term, c: Term, sum: Term, carry: Term);

    add(a, b, c, sum, carry) <=>
        fresh (half, first, second),
        xor(a, b, half), and(a, b, first),
        xor(half, c, sum), and(half, c, second),
        or(first, second, carry);
}

/// Every input that gives this output.
fn inputs(sum: u8, carry: u8) -> Result<Vec<String>, Error> {
    let mut solver = Solver::<Adder>::new();
    let [a, b, c] = solver.fresh_array();
    let wires = Term::list([&a, &b, &c]);
    let goal: Goal<_> = Adder::add(a, b, c, sum, carry).and(Adder::search(&wires));
    solver
        .solutions(goal, |solution| solution.resolve(&wires).to_string())
        .collect()
}

fn main() -> Result<(), Error> {
    println!("Sum 0 and carry 1 come from {}", inputs(0, 1)?.join(" "));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_adder_runs_backwards() -> Result<(), Error> {
        assert_eq!(inputs(0, 0)?, ["[0,0,0]"]);
        assert_eq!(inputs(1, 0)?, ["[0,0,1]", "[0,1,0]", "[1,0,0]"]);
        assert_eq!(inputs(0, 1)?, ["[0,1,1]", "[1,0,1]", "[1,1,0]"]);
        assert_eq!(inputs(1, 1)?, ["[1,1,1]"]);
        Ok(())
    }

    #[test]
    fn propagation_alone_can_settle_the_inputs() -> Result<(), Error> {
        let mut solver = Solver::<Adder>::new();
        let [a, b, sum] = solver.fresh_array();
        solver.tell(Adder::add(&a, &b, 0, &sum, 1))?;
        assert_eq!(
            solver.resolve(&Term::list([a, b, sum])),
            Term::list([1, 1, 0])
        );
        Ok(())
    }
}
