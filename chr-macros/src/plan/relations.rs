//! Recognises the built-in tests on terms in a guard.

use syn::Expr;

use crate::ir::{Code, Kind, Rule, VarId};

/// Each test with its number of arguments. Those with two hold only of terms that unify.
pub const TERM_TESTS: [(&str, usize); 5] = [
    ("is_var", 1),
    ("is_ground", 1),
    ("unifiable", 2),
    ("instance_of", 2),
    ("covers", 2),
];

/// The arguments, if `expr` is such a test on term variables, as a function or as a method.
pub fn term_test(rule: &Rule, code: &Code, expr: &Expr) -> Option<Vec<VarId>> {
    let (name, args): (_, Vec<&Expr>) = match expr {
        Expr::Call(call) => match &*call.func {
            Expr::Path(function) => (function.path.get_ident()?, call.args.iter().collect()),
            _ => return None,
        },
        Expr::MethodCall(call) => (
            &call.method,
            std::iter::once(&*call.receiver).chain(&call.args).collect(),
        ),
        _ => return None,
    };
    TERM_TESTS
        .iter()
        .find(|(test, arity)| name == test && args.len() == *arity)?;
    args.into_iter()
        .map(|arg| {
            code.variable(arg, rule)
                .filter(|id| rule.variable(*id).kind == Kind::Term)
        })
        .collect()
}
