//! How the layers name a moment, a stored constraint and a rule.

/// A reading of the solver's clock, which never runs backwards. Zero is never read.
pub(crate) type Time = u64;

/// A table's position among those of its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableId(pub u32);

impl TableId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A row's place in its table. It is reused after the row is gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub(crate) u32);

impl Slot {
    /// Ends a list. It is out of range for every table, so one check finds both.
    pub(crate) const NONE: Self = Self(u32::MAX);

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Names one constraint for good: no other ever has its serial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address {
    /// Its table.
    pub table: TableId,
    pub(crate) slot: Slot,
    /// When the constraint was stored.
    pub serial: Time,
}

/// A rule's position in the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RuleId(pub u32);

impl RuleId {
    /// For goals that come from Rust.
    pub const NONE: Self = Self(u32::MAX);
    /// For a constraint that a binding makes active.
    pub(crate) const WAKING: Self = Self(u32::MAX - 1);
}
