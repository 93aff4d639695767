//! Floors and runs, in process. The library is no stable API, so these tests change with it.

mod floor_files;
mod random_floors;
mod results;
