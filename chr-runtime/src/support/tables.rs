//! Reading and cloning the tables of a program.

use crate::engine::Machine;
use crate::engine::program::Hosts;
use crate::logic::Logic;
use crate::store::{Arguments, Table};

/// The stored constraints `C`, for a typed reader.
pub fn read<P: Hosts<C>, const C: u64, T>(
    machine: &Machine<P>,
    item: fn(&P::Args, &Logic) -> T,
) -> impl Iterator<Item = T> {
    P::table(&machine.tables)
        .scan()
        .map(move |(_, args)| item(args, &machine.core.logic))
}

/// Clones a table out of line, as a program may have hundreds.
#[inline(never)]
#[must_use]
pub fn copy_table<A: Arguments + Clone>(table: &Table<A>) -> Table<A> {
    table.clone()
}
