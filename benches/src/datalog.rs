//! The closure workload in Ascent.

use crate::input;

ascent::ascent! {
    struct Closure;

    relation edge(i64, i64);
    relation path(i64, i64);

    path(x, y) <-- edge(x, y);
    path(x, z) <-- edge(x, y), path(y, z);
}

pub fn closure(size: i64) -> i64 {
    let mut program = Closure {
        edge: input::chain(size).collect(),
        ..Closure::default()
    };
    program.run();
    input::count(&program.path)
}
