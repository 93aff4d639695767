//! Whether Rust reads or changes a variable, as far as a macro can tell without types.

use syn::{BinOp, Expr, Ident, Stmt};

use super::lending::is_lending;

/// How the names of the standard library's `&mut self` methods begin, up to a `_`.
const CHANGING: &str = "append clear dedup drain entry extend extract_if fill get_or_insert insert \
    next pop push remove resize retain reverse rotate sort splice split_off swap truncate";

/// Whether Rust's conventions say that a method takes `&self`, or `self` of a `Copy` type.
pub fn only_borrows(method: &Ident) -> bool {
    const NAMES: [&str; 13] = [
        "bytes",
        "chars",
        "clone",
        "concat",
        "covers",
        "ends_with",
        "instance_of",
        "join",
        "len",
        "name",
        "parse",
        "starts_with",
        "unifiable",
    ];
    let name = method.to_string();
    let is_conventional = ["as_", "is_", "to_", "has_", "contains"]
        .iter()
        .any(|prefix| name.starts_with(prefix));
    NAMES.contains(&name.as_str())
        || is_lending(&name)
        || (is_conventional
            && !["_and", "_or", "_mut"]
                .iter()
                .any(|suffix| name.ends_with(suffix)))
}

/// The place that `expr` assigns to.
fn assigned_by(expr: &Expr) -> Option<&Expr> {
    use BinOp::{
        AddAssign, BitAndAssign, BitOrAssign, BitXorAssign, DivAssign, MulAssign, RemAssign,
        ShlAssign, ShrAssign, SubAssign,
    };
    match expr {
        Expr::Assign(assignment) => Some(&assignment.left),
        Expr::Binary(binary) => match binary.op {
            AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_)
            | BitAndAssign(_) | BitOrAssign(_) | BitXorAssign(_) | ShlAssign(_) | ShrAssign(_) => {
                Some(&binary.left)
            }
            _ => None,
        },
        _ => None,
    }
}

/// The variable that `expr` assigns to or borrows mutably, as a whole or in part.
pub fn changed_by(expr: &Expr) -> Option<&Ident> {
    root(match expr {
        Expr::Reference(reference) if reference.mutability.is_some() => &reference.expr,
        Expr::MethodCall(call) if is_changing(call) => &call.receiver,
        _ => assigned_by(expr)?,
    })
}

/// The receiver of a call whose result is dropped, and which is so there for its effect.
pub fn changed_by_statement(statement: &Stmt) -> Option<&Ident> {
    match statement {
        Stmt::Expr(Expr::MethodCall(call), _) if !only_borrows(&call.method) => {
            root(&call.receiver)
        }
        _ => None,
    }
}

fn is_changing(call: &syn::ExprMethodCall) -> bool {
    let method = call.method.to_string();
    let has_stem = |stem| {
        let rest = method.strip_prefix(stem);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
    };
    // Those of `Option`, and not those of iterators and strings.
    matches!((&*method, call.args.len()), ("take", 0) | ("replace", 1))
        || method.ends_with("_mut")
        || CHANGING.split(' ').any(has_stem)
}

/// The variable that `place` is a part of, as in `p.items[i]`.
pub fn root(place: &Expr) -> Option<&Ident> {
    match place {
        Expr::Field(field) => root(&field.base),
        Expr::Index(index) => root(&index.expr),
        Expr::Paren(inner) => root(&inner.expr),
        Expr::Unary(deref) if matches!(deref.op, syn::UnOp::Deref(_)) => root(&deref.expr),
        Expr::Path(path) => path.path.get_ident(),
        _ => None,
    }
}
