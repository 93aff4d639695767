//! All shortest paths in a graph, kept up to date as edges are added. Nodes are of any type.

use std::hash::Hash;

use chr_runtime::{Error, Solver, chr};

chr! {
    /// The shortest path between every two nodes that have one.
    pub program Paths<Node: Eq + Hash>;

    /// A one-way edge.
    constraint edge(from: Node, to: Node, length: u32);
    /// The shortest path known, with the nodes on the way.
    constraint path(from: Node, to: Node, length: u32, via: Vec<Node>);

    shorter @ path(x, y, a, _) / path(x, y, b, _) <=> a <= b | true;
    direct  @ edge(x, y, a) ==> path(x, y, a, Vec::new());
    extend  @ edge(x, y, a), path(y, z, b, via) ==> x != z | path(x, z, a + b, [vec![y], via].concat());
}

fn main() -> Result<(), Error> {
    let roads = [
        ("mill", "ford", 4),
        ("mill", "inn", 1),
        ("inn", "ford", 2),
        ("ford", "keep", 5),
    ];
    let mut solver = Solver::<Paths<&str>>::new();
    solver.tell(roads.map(|(from, to, length)| Paths::edge(from, to, length)))?;
    for (from, to, length, via) in solver.store().path() {
        println!("{from} to {to}: {length}, via {via:?}");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_those_of_floyd_and_warshall() -> Result<(), Error> {
        const NODES: usize = 12;
        let mut solver = Solver::<Paths<usize>>::new();
        let mut best = [[None::<u32>; NODES]; NODES];
        let pairs = (0..NODES).flat_map(|x| (0..NODES).map(move |y| (x, y)));
        let pairs = pairs.filter(|(x, y)| x != y);
        for ((x, y), length) in pairs.clone().step_by(5).zip((1..12).cycle()) {
            solver.tell(Paths::edge(x, y, length))?;
            best[x][y] = Some(length);
        }
        for (via, (x, y)) in (0..NODES).flat_map(|via| pairs.clone().map(move |pair| (via, pair))) {
            let detour = best[x][via].zip(best[via][y]).map(|(a, b)| a + b);
            best[x][y] = best[x][y].into_iter().chain(detour).min();
        }

        let expected = pairs.filter_map(|(x, y)| Some((x, y, best[x][y]?)));
        let mut found: Vec<_> = solver.store().path().map(|p| (p.0, p.1, p.2)).collect();
        found.sort_unstable();
        assert_eq!(found, expected.collect::<Vec<_>>());
        Ok(())
    }

    #[test]
    fn a_new_edge_replaces_a_longer_path() -> Result<(), Error> {
        let mut solver = Solver::<Paths<char>>::new();
        solver.tell([Paths::edge('a', 'c', 9), Paths::edge('a', 'b', 1)])?;
        solver.tell(Paths::edge('b', 'c', 2))?;
        let to_c = solver.store().path().filter(|p| (p.0, p.1) == ('a', 'c'));
        assert_eq!(to_c.collect::<Vec<_>>(), [('a', 'c', 3, vec!['b'])]);
        Ok(())
    }
}
