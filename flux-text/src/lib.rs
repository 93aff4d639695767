//! Reads text files and grids of cells as people save them.
//!
//! This crate serves the programs and examples of FLUX. It is not a stable API.
//!
//! ```
//! let utf16 = [0xFF, 0xFE, b'o', 0, b'k', 0];
//! assert_eq!(flux_text::read_to_string(&utf16[..])?, "ok");
//! # Ok::<(), flux_text::Error>(())
//! ```

mod decode;
mod error;
pub mod grid;
mod scan;

pub use decode::read_to_string;
pub use error::{Error, Position};
