//! The store.
#[derive(Clone)]
pub(crate) enum Undo {}
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Address {
    pub(crate) serial: u64,
}
