//! The fixed limits. `docs/planning.md` lists them.

/// Bytes in a file.
pub const FILE_BYTES: usize = 16 << 20;
/// Brackets within brackets. Formulas are walked recursively, and this keeps that shallow.
pub const NESTING: usize = 100;
/// Types in a domain.
pub const TYPES: usize = 1000;
/// Variables in scope, and arguments of a predicate.
pub const VARIABLES: usize = 64;
/// Actions with objects for their parameters.
pub const GROUND_ACTIONS: usize = 250_000;
/// Atoms in the initial state, the ground actions and the goal, each time that they stand there.
pub const GROUND_SIZE: usize = 4_000_000;
/// Bindings tried and subformulas visited while grounding.
pub const GROUNDING_STEPS: usize = 50_000_000;
/// Bytes of states in one search.
pub const SEARCH_BYTES: usize = 384 << 20;
