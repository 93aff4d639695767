//! Tests of the compiler's own output. What compiled programs do is tested from outside.

mod expansion;
mod passes;
mod robustness;

use proc_macro2::TokenStream;
use quote::quote;

use crate::diagnostics::Diagnostics;
use crate::interface::PartId;
use crate::ir::Program;
use crate::{check, driver, parse};

/// Compiles a block, given the interfaces of its includes.
fn compile(interfaces: &[String], source: &TokenStream) -> TokenStream {
    driver::compile(quote!([::chr_runtime] [#(#interfaces)*] #source), |_| {
        String::new()
    })
}

/// A block without includes or mistakes, checked.
fn checked(source: &str) -> Program {
    let mut diagnostics = Diagnostics::default();
    let block = parse::block(source.parse().unwrap(), &mut diagnostics).unwrap();
    let program = check::program(block, PartId { number: 0 }, Vec::new(), &mut diagnostics);
    assert_eq!(diagnostics.error_count(), 0, "{}", quote!(#diagnostics));
    program
}
