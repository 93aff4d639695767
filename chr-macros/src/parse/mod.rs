//! From tokens to a syntax tree.
//!
//! A block is split on tokens first (`;`, arrows, `|`, commas) and `syn` parses only the Rust
//! pieces. That keeps each mistake to its own piece, so parsing goes on after it. Arguments stay
//! as tokens, since their declared type decides whether they are Rust or terms.

mod aggregates;
pub mod ast;
mod bindings;
mod formulas;
mod goals;
mod guards;
mod items;
mod limits;
mod prolog;
mod rules;
mod terms;
mod tokens;

pub use formulas::formula;
pub use items::block;
pub use terms::term;
pub use tokens::Tokens;
