//! The closure and pointsto workloads in Ascent.

use chr_workloads::input::{self, Statement};

ascent::ascent! {
    struct Closure;

    relation edge(i64, i64);
    relation path(i64, i64);

    path(x, y) <-- edge(x, y);
    path(x, z) <-- edge(x, y), path(y, z);
}

ascent::ascent! {
    struct Andersen;

    relation load(usize, usize);
    relation save(usize, usize);
    relation copy(usize, usize);
    relation points_to(usize, usize);

    points_to(p, x) <-- copy(p, q), points_to(q, x);
    copy(p, x) <-- load(p, q), points_to(q, x);
    copy(x, q) <-- save(p, q), points_to(p, x);
}

/// The number of pairs of a variable and a target, after `size` statements.
#[must_use]
pub fn pointsto(size: i64) -> i64 {
    let mut program = Andersen::default();
    for (statement, p, q) in input::statements(size) {
        match statement {
            Statement::Address => program.points_to.push((p, q)),
            Statement::Copy => program.copy.push((p, q)),
            Statement::Load => program.load.push((p, q)),
            Statement::Store => program.save.push((p, q)),
        }
    }
    // Ascent keeps the repeats in its input.
    program.points_to.sort_unstable();
    program.points_to.dedup();
    program.run();
    input::count(&program.points_to)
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
