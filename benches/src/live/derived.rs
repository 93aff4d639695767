//! The closure and pointsto workloads with derived constraints, and changes to a large closure.

use anyhow::{Result, ensure};
use chr_runtime::{Goal, Solver, chr};
use chr_workloads::input::{Statement, chain, count, statements};

chr! {
    program Closure;

    constraint edge(from: i64, to: i64);
    #[derived]
    constraint path(from: i64, to: i64);

    edge(x, y) ==> path(x, y);
    edge(x, y), path(y, z) ==> path(x, z);
}

chr! {
    program Andersen;

    constraint address(p: usize, x: usize), assign(p: usize, q: usize);
    constraint load(p: usize, q: usize), save(p: usize, q: usize);
    #[derived]
    constraint points_to(p: usize, x: usize), copy(p: usize, q: usize);

    address(p, x) ==> points_to(p, x);
    assign(p, q) ==> copy(p, q);
    copy(p, q), points_to(q, x) ==> points_to(p, x);
    load(p, q), points_to(q, x) ==> copy(p, x);
    save(p, q), points_to(p, x) ==> copy(x, q);
}

pub fn closure(size: i64) -> Result<i64> {
    let mut solver = Solver::<Closure>::new();
    let edges = chain(size).map(|(from, to)| Closure::edge(from, to));
    solver.tell(edges.collect::<Goal<_>>())?;
    Ok(count(solver.store().path()))
}

pub fn pointsto(size: i64) -> Result<i64> {
    let mut solver = Solver::<Andersen>::new();
    let facts = statements(size).map(|(statement, p, q)| match statement {
        Statement::Address => Andersen::address(p, q),
        Statement::Copy => Andersen::assign(p, q),
        Statement::Load => Andersen::load(p, q),
        Statement::Store => Andersen::save(p, q),
    });
    solver.tell(facts.collect::<Goal<_>>())?;
    Ok(count(solver.store().points_to()))
}

/// The closure of many short chains of edges, which change one at a time.
pub struct Chains {
    solver: Solver<Closure>,
    /// The chains are those from `first` to just before `end`.
    first: i64,
    end: i64,
}

impl Chains {
    const EDGES: i64 = 4;
    /// The derived constraints of each chain.
    pub const PATHS: i64 = Self::EDGES * (Self::EDGES + 1) / 2;

    /// Computes all paths from scratch.
    ///
    /// # Errors
    /// If the solver stops.
    pub fn new(chains: i64) -> Result<Self> {
        let mut solver = Solver::new();
        solver.tell((0..chains).flat_map(Self::edges).collect::<Goal<_>>())?;
        Ok(Self {
            solver,
            first: 0,
            end: chains,
        })
    }

    fn edges(number: i64) -> impl Iterator<Item = Goal<Closure>> {
        let start = number * (Self::EDGES + 1);
        chain(Self::EDGES).map(move |(from, to)| Closure::edge(start + from, start + to))
    }

    /// Retracts the edges of the oldest chain and tells those of a new one, each in a call of its
    /// own. Returns the number of calls.
    ///
    /// # Errors
    /// If the solver stops.
    pub fn replace_oldest(&mut self) -> Result<u32> {
        let mut calls = 0;
        for (old, new) in Self::edges(self.first).zip(Self::edges(self.end)) {
            ensure!(self.solver.retract(old)?, "an edge is missing");
            self.solver.tell(new)?;
            calls += 2;
        }
        (self.first, self.end) = (self.first + 1, self.end + 1);
        Ok(calls)
    }

    /// Reads all paths.
    ///
    /// # Errors
    /// Unless the paths are just those of the present chains.
    pub fn check(&self) -> Result<()> {
        let chain_of = |node: i64| node / (Self::EDGES + 1);
        let is_right = |&(from, to): &(i64, i64)| {
            from < to
                && chain_of(from) == chain_of(to)
                && (self.first..self.end).contains(&chain_of(from))
        };
        let paths = || self.solver.store().path();
        let found = [count(paths()), count(paths().filter(is_right))];
        ensure!(
            found == [(self.end - self.first) * Self::PATHS; 2],
            "the paths are wrong"
        );
        Ok(())
    }
}

#[test]
fn paths_follow_the_chains_that_are_replaced() -> Result<()> {
    let mut chains = Chains::new(3)?;
    for _ in 0..10 {
        chains.replace_oldest()?;
        chains.check()?;
    }
    Ok(())
}
