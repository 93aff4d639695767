//! The generic parameters of a program.

use syn::{Generics, parse_quote_spanned};

use crate::diagnostics::Diagnostics;
use crate::ir::Declaration;
use crate::rust::mentioned_names;

/// Every argument type needs the same few traits, so users need not repeat them.
pub fn add_implied_bounds(
    generics: &mut Generics,
    declarations: &[Declaration],
    diagnostics: &mut Diagnostics,
) {
    let stored = declarations
        .iter()
        .flat_map(|declaration| &declaration.types)
        .flat_map(mentioned_names)
        .collect::<Vec<_>>();
    for lifetime in generics.lifetimes() {
        diagnostics.error(
            lifetime,
            "a solver owns its constraints, so a program has no lifetime parameters",
        );
    }
    for parameter in generics.type_params_mut() {
        // They go first, and at the parameter, so that rustc suggests a further bound there.
        let span = parameter.ident.span();
        let implied = if stored.contains(&parameter.ident) {
            parse_quote_spanned!(span=> 'static + ::core::clone::Clone + ::core::cmp::PartialEq + ::core::fmt::Debug)
        } else {
            parse_quote_spanned!(span=> 'static)
        };
        let written = std::mem::replace(&mut parameter.bounds, implied);
        parameter.bounds.extend(written);
    }
}
