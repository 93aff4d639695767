//! Union-find with path compression and union by rank. Logic variables carry the results of `find`.

use chr_runtime::{Error, Solver, Term, chr};

chr! {
    /// Disjoint sets.
    pub program Sets;

    /// Makes a set that holds just `item`.
    constraint make(item: Term);
    /// Merges the sets of `a` and `b`.
    constraint union(a: Term, b: Term);
    /// Binds `root` to the item that stands for the set of `item`.
    constraint find(item: Term, root: Term);

    private constraint root(item: Term, rank: u32), parent(item: Term, parent: Term);
    private constraint link(a: Term, b: Term);

    make  @ make(a) <=> root(a, 0);
    union @ union(a, b) <=> fresh (x, y), find(a, x), find(b, y), link(x, y);

    compress @ parent(a, b), find(a, x) <=> find(b, x), parent(a, x);
    found    @ root(a, _) / find(a, x) <=> x = a;
    unknown  @ find(_, _) <=> fail;

    same  @ link(a, a) <=> true;
    left  @ link(a, b), root(a, n), root(b, m) <=> n >= m | parent(b, a), root(a, n.max(m + 1));
    right @ link(a, b), root(a, n), root(b, m) <=> n < m | parent(a, b), root(b, m);
}

fn find(solver: &mut Solver<Sets>, item: impl Into<Term>) -> Result<Term, Error> {
    let root = solver.fresh();
    solver.tell(Sets::find(item, &root))?;
    Ok(solver.resolve(&root))
}

fn main() -> Result<(), Error> {
    let items = ["a", "b", "c", "d", "e"];
    let mut solver = Solver::<Sets>::new();
    solver.tell(items.map(Sets::make))?;
    solver.tell([("a", "b"), ("c", "d"), ("e", "c")].map(|(a, b)| Sets::union(a, b)))?;
    for item in items {
        println!("{item} is in the set of {}", find(&mut solver, item)?);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_share_a_root_exactly_when_they_are_joined() -> Result<(), Error> {
        let mut solver = Solver::<Sets>::new();
        (0..60).try_for_each(|item| solver.tell(Sets::make(item)))?;
        for step in [30, 12, 3] {
            (step..60).try_for_each(|item| solver.tell(Sets::union(item, item - step)))?;
        }
        for (a, b) in (0..60).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let are_joined = find(&mut solver, a)? == find(&mut solver, b)?;
            assert_eq!(are_joined, a % 3 == b % 3, "{a}, {b}");
        }
        Ok(())
    }

    #[test]
    fn an_item_that_was_never_made_is_refused() {
        let error = find(&mut Solver::new(), "a").unwrap_err();
        assert_eq!(error.rule(), Some("unknown"));
    }
}
