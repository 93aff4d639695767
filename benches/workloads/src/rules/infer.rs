//! Type inference. Expressions, environments and types are terms.

use anyhow::Result;
use chr_runtime::{Solver, Term, chr, term};

use crate::input::{Expr, checksum, programs};

chr! {
    program Types;

    constraint type_of(expr: Term, env: Term, ty: Term);
    constraint lookup(name: Term, env: Term, ty: Term);

    type_of("number", _, ty) <=> ty = "int";
    type_of(name(x), env, ty) <=> lookup(x, env, ty);
    type_of(lambda(x, body), env, ty) <=>
        fresh (from, to), ty = fun(from, to), type_of(body, [has(x, from) | env], to);
    type_of(apply(f, arg), env, ty) <=>
        fresh from, type_of(f, env, fun(from, ty)), type_of(arg, env, from);
    type_of(define(x, value, body), env, ty) <=>
        fresh of, type_of(value, env, of), type_of(body, [has(x, of) | env], ty);
    type_of(add(a, b), env, ty) <=> ty = "int", type_of(a, env, "int"), type_of(b, env, "int");
    type_of(pair(a, b), env, ty) <=>
        fresh (s, t), ty = product(s, t), type_of(a, env, s), type_of(b, env, t);
    type_of(first(p), env, ty) <=> type_of(p, env, product(ty, _));

    lookup(x, [has(x, known) | _], ty) <=> ty = known;
    lookup(x, [_ | env], ty) <=> lookup(x, env, ty);
    lookup(_, [], _) <=> fail;
}

fn to_term(expr: &Expr) -> Term {
    let name = |number: &usize| Term::symbol(format!("x{number}"));
    match expr {
        Expr::Number => term!("number"),
        Expr::Name(x) => Term::compound("name", [name(x)]),
        Expr::Lambda(x, body) => Term::compound("lambda", [name(x), to_term(body)]),
        Expr::Apply(f, arg) => Term::compound("apply", [to_term(f), to_term(arg)]),
        Expr::Let(x, a, b) => Term::compound("define", [name(x), to_term(a), to_term(b)]),
        Expr::Add(a, b) => Term::compound("add", [to_term(a), to_term(b)]),
        Expr::Pair(a, b) => Term::compound("pair", [to_term(a), to_term(b)]),
        Expr::First(p) => Term::compound("first", [to_term(p)]),
    }
}

fn shape(ty: &Term) -> i64 {
    let tag = match ty.name() {
        None => 1,
        Some("int") => 2,
        Some("fun") => 3,
        Some(_) => 4,
    };
    checksum([tag].into_iter().chain(ty.args().iter().map(shape)))
}

pub fn run(size: i64) -> Result<i64> {
    let mut solver = Solver::<Types>::new();
    let mut shapes = Vec::new();
    for program in programs(size) {
        let ty = solver.fresh();
        solver.tell(Types::type_of(to_term(&program), Term::nil(), &ty))?;
        shapes.push(shape(&solver.resolve(&ty)));
    }
    Ok(checksum(shapes))
}
