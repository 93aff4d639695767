//! Iterators whose items are borrowed. Those are cloned, as a body may outlive what lent them.

use syn::{Expr, Pat};

/// Whether the standard library's names say that the items are borrowed.
pub fn lends(expr: &Expr) -> bool {
    const LENDING: [&str; 10] = [
        "args", "chunks", "iter", "keys", "lines", "members", "range", "rsplit", "values",
        "windows",
    ];
    const PASSING_ON: [&str; 11] = [
        "chain",
        "enumerate",
        "filter",
        "flatten",
        "peekable",
        "rev",
        "skip",
        "skip_while",
        "step_by",
        "take",
        "take_while",
    ];
    match expr {
        Expr::Reference(_) => true,
        Expr::Paren(inner) => lends(&inner.expr),
        Expr::MethodCall(call) => match call.method.to_string().as_str() {
            "zip" => lends(&call.receiver) || call.args.iter().any(lends),
            name if PASSING_ON.contains(&name) => lends(&call.receiver),
            name => LENDING.contains(&name) || name.starts_with("split"),
        },
        _ => false,
    }
}

/// Drops the `&` of `for &x in ..`, which a cloned item no longer needs.
pub fn drop_references(pattern: &mut Pat) {
    match pattern {
        Pat::Reference(reference) => *pattern = (*reference.pat).clone(),
        Pat::Tuple(tuple) => tuple.elems.iter_mut().for_each(drop_references),
        _ => {}
    }
}
