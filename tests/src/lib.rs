//! Tests that use the crates from outside, as a user does.
