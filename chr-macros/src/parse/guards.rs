//! The goals of a guard.

use proc_macro2::Delimiter;
use syn::{BinOp, Expr, Result};

use super::ast::{Guard, Question};
use super::bindings::{assignment, iteration};
use super::goals::goals;
use super::tokens::Angles;
use super::{Tokens, aggregates, formulas, prolog};
use crate::diagnostics::Diagnostics;

pub fn guards(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Vec<Guard> {
    let mut guards = Vec::new();
    for piece in tokens.commas(Angles::InExpressions) {
        let parsed = guard(&piece, diagnostics);
        match diagnostics.take(parsed) {
            Some(Guard::Test(test)) => guards.extend(
                conjuncts(*test)
                    .into_iter()
                    .map(|test| Guard::Test(Box::new(test))),
            ),
            other => guards.extend(other),
        }
    }
    guards
}

/// `a && b` as two goals, so that each can be placed and indexed on its own.
pub fn conjuncts(mut test: Expr) -> Vec<Expr> {
    let mut parts = Vec::new();
    loop {
        match test {
            Expr::Binary(binary) if matches!(binary.op, BinOp::And(_)) => {
                parts.push(*binary.right);
                test = *binary.left;
            }
            first => {
                return std::iter::once(first)
                    .chain(parts.into_iter().rev())
                    .collect();
            }
        }
    }
}

fn guard(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Result<Guard> {
    prolog::check_goal(tokens)?;
    let rest = tokens.slice(1..);
    let keyword = tokens.ident(0).map(ToString::to_string).unwrap_or_default();
    Ok(
        match (keyword.as_str(), rest.only_group(Delimiter::Brace)) {
            ("let", _) => match aggregates::find(&rest) {
                Some(places) => Guard::Aggregate(aggregates::aggregate(&rest, places)?),
                None => Guard::Let(assignment(&rest)?),
            },
            ("for", _) => Guard::For(iteration(&rest)?),
            ("not", Some(inner)) => Guard::Not(tokens[0].span(), goals(&inner, diagnostics)),
            ("entailed", Some(inner)) => Guard::Ask(Question::Entailed, formulas::formula(&inner)?),
            ("possible", Some(inner)) => Guard::Ask(Question::Possible, formulas::formula(&inner)?),
            ("absent", _) if tokens.is_keyword(0, "absent") => {
                Guard::Absent(aggregates::query(&rest, "absent")?)
            }
            ("fresh" | "choose", _) if tokens.is_keyword(0, &keyword) => {
                return Err(
                    tokens.error(format!("a guard only tests; move `{keyword}` to the body"))
                );
            }
            _ if tokens.find(&["="]).is_some() => {
                return Err(tokens.error("a guard cannot bind; test with `==` or `unifiable(a, b)`, or move `=` to the body"));
            }
            _ => Guard::Test(tokens.parse("a guard")?),
        },
    )
}
