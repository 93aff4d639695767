//! Values that are borrowed. They are cloned for a body, which may outlive what lent them.
//!
//! A macro sees no types, so this goes by the method names of the standard library and of terms.

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, parse_quote};

use super::bound_names;

const LENDING: &str = "args as_cons as_slice as_symbol chunks first first_key_value get iter keys \
    last_key_value lines members range values windows";
const LENDING_PREFIXES: &str = "rsplit split strip_ trim";
const PASSING_ON: &str = "chain enumerate expect filter find flatten max max_by max_by_key min \
    min_by min_by_key next nth peekable rev skip skip_while step_by take take_while unwrap";

/// Whether a method returns something borrowed from its receiver, which it takes as `&self`.
pub fn is_lending(method: &str) -> bool {
    let has_prefix = LENDING_PREFIXES
        .split(' ')
        .any(|prefix| method.starts_with(prefix));
    LENDING.split(' ').any(|name| name == method)
        || (has_prefix && method != "split_off" && !method.ends_with("_mut"))
}

/// Whether the value, or its items, are borrowed.
pub fn lends(expr: &Expr) -> bool {
    match expr {
        Expr::Reference(_) => true,
        Expr::Paren(inner) => lends(&inner.expr),
        Expr::MethodCall(call) => match call.method.to_string().as_str() {
            "zip" => lends(&call.receiver) || call.args.iter().any(lends),
            "last" => lends(&call.receiver) || !matches!(*call.receiver, Expr::MethodCall(_)),
            name if PASSING_ON.split(' ').any(|known| known == name) => lends(&call.receiver),
            name => is_lending(name),
        },
        _ => false,
    }
}

/// The names of a pattern that no `&` has already turned into values.
pub fn borrowing_names(pattern: &Pat) -> Vec<Ident> {
    struct Prune;

    impl VisitMut for Prune {
        fn visit_pat_mut(&mut self, pattern: &mut Pat) {
            match pattern {
                Pat::Reference(_) => *pattern = parse_quote!(_),
                _ => visit_mut::visit_pat_mut(self, pattern),
            }
        }
    }

    let mut pattern = pattern.clone();
    Prune.visit_pat_mut(&mut pattern);
    bound_names(&pattern)
        .iter()
        .map(|name| name.ident.clone())
        .collect()
}

/// Drops the `&` of `for &x in ..`, which a cloned item no longer needs.
pub fn drop_references(pattern: &mut Pat) {
    match pattern {
        Pat::Reference(reference) => *pattern = (*reference.pat).clone(),
        Pat::Tuple(tuple) => tuple.elems.iter_mut().for_each(drop_references),
        _ => {}
    }
}
