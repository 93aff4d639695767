//! The compiler behind `chr_runtime::chr!`. Use it through that crate: nothing here is an API.
//!
//! A block goes through `parse`, `check`, `plan`, `analyse` and `emit`, in the order
//! that `driver` shows. Only `rust` looks inside the user's Rust.

mod analyse;
mod check;
mod diagnostics;
mod driver;
mod emit;
mod incidental;
mod interface;
mod ir;
mod parse;
mod plan;
mod rust;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use proc_macro::TokenStream;

#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    driver::compile(input.into(), |name| place_of(name.span().unwrap())).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn term(input: TokenStream) -> TokenStream {
    driver::term(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn formula(input: TokenStream) -> TokenStream {
    driver::formula(input.into()).into()
}

/// Tells apart two programs with the same text.
fn place_of(name: proc_macro::Span) -> String {
    /// How often each place has been compiled. A user's macro can write the same block twice.
    static SEEN: Mutex<BTreeMap<String, u32>> = Mutex::new(BTreeMap::new());
    let package =
        ["CARGO_CRATE_NAME", "CARGO_PKG_VERSION"].map(|key| std::env::var(key).unwrap_or_default());
    let place = format!(
        "{package:?} {} {}:{}",
        name.file(),
        name.line(),
        name.column()
    );
    let mut seen = SEEN.lock().unwrap_or_else(PoisonError::into_inner);
    let times = seen.entry(place.clone()).or_default();
    *times += 1;
    format!("{place} {times}")
}
