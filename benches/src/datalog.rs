//! The closure workload in Ascent.

use chr_workloads::input;

ascent::ascent! {
    struct Closure;

    relation edge(i64, i64);
    relation path(i64, i64);

    path(x, y) <-- edge(x, y);
    path(x, z) <-- edge(x, y), path(y, z);
}

/// The number of paths in a chain of `size` edges.
#[must_use]
pub fn closure(size: i64) -> i64 {
    let mut program = Closure {
        edge: input::chain(size).collect(),
        ..Closure::default()
    };
    program.run();
    input::count(&program.path)
}

#[test]
fn a_chain_has_a_path_for_each_pair_of_nodes() {
    assert_eq!(closure(10), 11 * 10 / 2);
}
