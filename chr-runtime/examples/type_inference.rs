//! Type inference for a small lambda calculus. Expressions are a Rust enum, and types are terms.

use chr_runtime::{Error, Solver, Term, chr};

#[derive(Clone, Debug, PartialEq)]
enum Expr {
    Number(i64),
    Name(&'static str),
    Lambda(&'static str, Box<Expr>),
    Apply(Box<Expr>, Box<Expr>),
    Add(Box<Expr>, Box<Expr>),
}

chr! {
    program Types;

    /// `expr` has the type `ty`, where `scope` is a list of `has(name, type)`, innermost first.
    constraint typed(scope: Term, expr: Expr, ty: Term);

    private constraint declared(scope: Term, name: Term, ty: Term);

    number @ typed(_, Expr::Number(_), ty) <=> ty = "int";
    name   @ typed(scope, Expr::Name(x), ty) <=> declared(scope, x, ty);
    lambda @ typed(scope, Expr::Lambda(x, body), ty) <=>
             fresh (from, to), ty = fun(from, to), typed([has(x, from) | scope], *body, to);
    apply  @ typed(scope, Expr::Apply(f, arg), ty) <=>
             fresh from, typed(scope, *f, fun(from, ty)), typed(scope, *arg, from);
    add    @ typed(scope, Expr::Add(a, b), ty) <=>
             ty = "int", typed(scope, *a, ty), typed(scope, *b, ty);

    found   @ declared([has(x, known) | _], x, ty) <=> ty = known;
    outer   @ declared([_ | scope], x, ty) <=> declared(scope, x, ty);
    unbound @ declared([], _, _) <=> fail;
}

/// The most general type of `expr`.
fn infer(expr: Expr) -> Result<String, Error> {
    let mut solver = Solver::<Types>::new();
    let ty = solver.fresh();
    solver.tell(Types::typed(Term::nil(), expr, &ty))?;
    Ok(solver.resolve(&ty).to_string())
}

fn lambda(name: &'static str, body: Expr) -> Expr {
    Expr::Lambda(name, Box::new(body))
}

fn apply(function: Expr, argument: Expr) -> Expr {
    Expr::Apply(Box::new(function), Box::new(argument))
}

fn main() {
    use Expr::{Add, Name, Number};

    let twice = lambda(
        "f",
        lambda("x", apply(Name("f"), apply(Name("f"), Name("x")))),
    );
    let next = lambda("n", Add(Box::new(Name("n")), Box::new(Number(1))));
    let examples = [
        ("twice", twice.clone()),
        ("twice next", apply(twice, next)),
        ("1 2", apply(Number(1), Number(2))),
    ];
    for (text, expr) in examples {
        match infer(expr) {
            Ok(ty) => println!("{text}: {ty}"),
            Err(error) => println!("{text} has no type ({error})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Expr::{Add, Name, Number};
    use super::*;

    #[test]
    fn types_are_the_most_general() -> Result<(), Error> {
        let body = apply(Name("f"), apply(Name("g"), Name("x")));
        let compose = lambda("f", lambda("g", lambda("x", body)));
        assert_eq!(
            infer(compose)?,
            "fun(fun(_0,_1),fun(fun(_2,_0),fun(_2,_1)))"
        );
        let shadowing = lambda("x", lambda("x", Name("x")));
        assert_eq!(infer(shadowing)?, "fun(_0,fun(_1,_1))");
        let next = lambda("n", Add(Box::new(Name("n")), Box::new(Number(1))));
        assert_eq!(infer(next)?, "fun(int,int)");
        Ok(())
    }

    #[test]
    fn each_mistake_is_found_by_its_rule() {
        let rule = |expr| infer(expr).unwrap_err().rule();
        assert_eq!(rule(Name("x")), Some("unbound"));
        assert_eq!(rule(apply(Number(1), Number(2))), Some("number"));
        // The type of `x` would have to contain itself.
        assert_eq!(
            rule(lambda("x", apply(Name("x"), Name("x")))),
            Some("found")
        );
    }
}
