//! Constraint Handling Rules, compiled to Rust by a macro.
