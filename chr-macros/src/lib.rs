//! The compiler behind `chr_runtime::chr!`. Use it through that crate: nothing here is an API.
//!
//! A block goes through `parse`, `check`, `plan`, `analyse` and `emit`, in the order
//! that `driver` shows.

mod analyse;
mod check;
mod diagnostics;
mod driver;
mod emit;
mod interface;
mod ir;
mod parse;
mod plan;
#[cfg(test)]
mod tests;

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
    let package =
        ["CARGO_CRATE_NAME", "CARGO_PKG_VERSION"].map(|key| std::env::var(key).unwrap_or_default());
    // `Debug` begins with the expansion, which differs when a user's macro writes a block twice.
    let debug = format!("{name:?}");
    let expansion = debug.split(' ').next().unwrap_or_default();
    format!(
        "{package:?} {} {}:{} {expansion}",
        name.file(),
        name.line(),
        name.column()
    )
}
