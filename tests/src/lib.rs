//! Tests that use the crates from outside, as a user does.

/// Compiles and runs the Rust examples in the manual.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    mod readme {}
    #[doc = include_str!("../../docs/architecture.md")]
    mod architecture {}
    #[doc = include_str!("../../docs/language.md")]
    mod language {}
    #[doc = include_str!("../../docs/live-data.md")]
    mod live_data {}
    #[doc = include_str!("../../docs/from-prolog.md")]
    mod from_prolog {}
    #[doc = include_str!("../../docs/testing.md")]
    mod testing {}
    #[doc = include_str!("../../docs/saving.md")]
    mod saving {}
    #[doc = include_str!("../../docs/adding-a-constraint.md")]
    mod adding_a_constraint {}
    #[doc = include_str!("../../docs/incompleteness.md")]
    mod incompleteness {}
    #[doc = include_str!("../../docs/agents.md")]
    mod agents {}
    #[doc = include_str!("../../docs/changing-world.md")]
    mod changing_world {}
    #[doc = include_str!("../../docs/kernel.md")]
    mod kernel {}
    #[doc = include_str!("../../docs/planning.md")]
    mod planning {}
}
