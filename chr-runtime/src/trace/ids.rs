//! How one event refers to another.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::atomic::{AtomicUsize, Ordering};

/// An event's position in its trace.
pub(super) type EventId = usize;

/// Tells apart all tracers of the process.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Author(usize);

impl Author {
    pub(super) fn new() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// Tells constraints apart, even equal ones and those of different traces.
///
/// A clone of a solver or of a trace shares the ids made before it. Within a trace, ids are
/// ordered by age.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstraintId {
    pub(super) event: EventId,
    pub(super) author: Author,
}

/// Leaves out the author, which differs from run to run.
impl fmt::Debug for ConstraintId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ConstraintId").field(&self.event).finish()
    }
}

/// Tells the firings of one trace apart. Comparing those of two traces means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FiringId(pub(crate) NonZeroU32);

impl FiringId {
    /// Stands for the lack of a firing, where `None` has another meaning.
    pub(crate) const OUTSIDE: Self = Self(NonZeroU32::MAX);

    pub(super) fn at(event: EventId) -> Option<Self> {
        u32::try_from(event + 1)
            .ok()
            .and_then(NonZeroU32::new)
            .map(Self)
    }

    pub(super) fn event(self) -> EventId {
        self.0.get() as usize - 1
    }
}

/// Tells the marks of one trace apart. Comparing those of two traces means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkId {
    pub(super) event: EventId,
    /// Which of a solver's traces it is from, as a checkpoint can outlive one.
    pub(super) trace: u64,
}
