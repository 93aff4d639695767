//! Takeuchi's function with a table of results.

use rustc_hash::FxHashMap;

use crate::input::tak_arguments;

type Table = FxHashMap<(i64, i64, i64), i64>;

fn tak(table: &mut Table, call @ (x, y, z): (i64, i64, i64)) -> i64 {
    if let Some(&result) = table.get(&call) {
        return result;
    }
    let result = if x <= y {
        z
    } else {
        let inner = (
            tak(table, (x - 1, y, z)),
            tak(table, (y - 1, z, x)),
            tak(table, (z - 1, x, y)),
        );
        tak(table, inner)
    };
    table.insert(call, result);
    result
}

pub fn run(size: i64) -> i64 {
    tak(&mut Table::default(), tak_arguments(size))
}
