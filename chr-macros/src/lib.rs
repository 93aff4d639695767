//! The compiler behind chr-runtime's chr! macro.
