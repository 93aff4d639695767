//! The goals of a body.

use proc_macro2::{Delimiter, TokenTree};
use syn::{Expr, Result};

use super::ast::{Formula, Goal, Leaf};
use super::bindings::{assignment, iteration};
use super::guards::guards;
use super::tokens::Angles;
use super::{Tokens, aggregates, formulas, limits, prolog, rules, term};
use crate::diagnostics::Diagnostics;
use crate::rust::is_update;

pub fn goals(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Vec<Goal> {
    let mut goals = Vec::new();
    let mut start = 0;
    for end in tokens
        .comma_positions(Angles::InExpressions)
        .into_iter()
        .chain([tokens.len()])
    {
        let piece = tokens.slice(start..end);
        let is_last = end == tokens.len();
        // The commas between the guard goals of an `if` do not end it.
        if (is_last && piece.is_empty())
            || (!is_last && piece.is_word(0, "if") && final_block(&piece).is_none())
        {
            continue;
        }
        let parsed = goal(&piece, diagnostics);
        goals.extend(diagnostics.take(parsed).flatten());
        start = end + 1;
    }
    goals
}

/// The contents of the block that ends `tokens`, unless it belongs to a guard goal.
fn final_block(tokens: &Tokens) -> Option<Tokens> {
    let last = tokens.len().checked_sub(1)?;
    let before = last.wrapping_sub(2);
    let is_guard = ["not", "entailed", "possible"]
        .iter()
        .any(|word| tokens.is_word(last.wrapping_sub(1), word))
        && (last == 1 || tokens.is_word(before, "if") || tokens.is_punct(before, ','));
    tokens.group(last, Delimiter::Brace).filter(|_| !is_guard)
}

/// What comes before the final block, and the goals in it.
fn with_block(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Result<(Tokens, Vec<Goal>)> {
    let block = final_block(tokens)
        .ok_or_else(|| tokens.error("expected `{ goals }` at the end of this"))?;
    Ok((tokens.slice(..tokens.len() - 1), goals(&block, diagnostics)))
}

fn only_block(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Result<Vec<Goal>> {
    let block = tokens
        .only_group(Delimiter::Brace)
        .ok_or_else(|| tokens.error("expected `{ goals }`"))?;
    Ok(goals(&block, diagnostics))
}

/// Whether the first word is that of a constraint, a variable or a compound term. The words that
/// Rust does not reserve remain free for those.
fn starts_with_name(tokens: &Tokens) -> bool {
    let is_related = || formulas::has_comparison(tokens) || tokens.find_word("in").is_some();
    rules::call(tokens).is_some()
        || matches!(tokens.get(1), Some(TokenTree::Punct(_)))
        || tokens.is_word(1, "in")
        || (tokens.group(1, Delimiter::Parenthesis).is_some() && is_related())
}

/// Whether `tokens` start with `pattern in`.
fn is_iteration(tokens: &Tokens) -> bool {
    tokens
        .find_word("in")
        .is_some_and(|at| at > 0 && !formulas::has_comparison(&tokens.slice(..at)))
}

/// `Ok(None)` for `true`.
fn goal(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Result<Option<Goal>> {
    let rest = tokens.slice(1..);
    let keyword = tokens.ident(0).map(ToString::to_string).unwrap_or_default();
    if keyword != "if" {
        prolog::check_goal(tokens)?;
    }
    let is_keyword = !starts_with_name(tokens);
    Ok(Some(match keyword.as_str() {
        "true" if rest.is_empty() => return Ok(None),
        "fail" | "false" if rest.is_empty() => Goal::Fail,
        "let" if aggregates::find(&rest).is_some() => {
            return Err(tokens.error("an aggregate is a guard goal; put it before `|`, or after `if`"));
        }
        "let" => Goal::Let(assignment(&rest)?),
        "if" => conditional(tokens, diagnostics)?,
        "match" => return Err(tokens.slice(..1).error("`match` is not a goal; write `if let .. { goals } else { goals }`, or one rule per case")),
        "for" => {
            let (binding, body) = with_block(&rest, diagnostics)?;
            Goal::For(iteration(&binding)?, body)
        }
        "choose" if is_iteration(&rest) => {
            Goal::Choose(iteration(&rest)?)
        }
        "either" if is_keyword => {
            let branches = rest
                .split_word("or")
                .into_iter()
                .map(|branch| only_block(&branch, diagnostics));
            Goal::Either(branches.collect::<Result<_>>()?)
        }
        "fresh" if is_keyword => Goal::Fresh(vec![rest.parse("the name of a variable")?]),
        "label" if is_keyword => Goal::Label(term(&rest)?),
        "post" if is_keyword => Goal::Post(Formula::Rust(Leaf::Rust(rest.parse("a formula")?)), None),
        "not" | "absent" if is_keyword => {
            return Err(tokens.error(format!(
                "`{keyword}` is a guard goal; put it before `|`, or after `if`"
            )));
        }
        _ if tokens.ident(0).is_some() && tokens.find(&["="]).is_some_and(|(at, _)| at == 1) => {
            Goal::Assign(tokens.clone(), Box::new(plain_goal(tokens)))
        }
        _ => plain_goal(tokens)?,
    }))
}

fn plain_goal(tokens: &Tokens) -> Result<Goal> {
    if let Some(call) = rules::call(tokens) {
        return Ok(Goal::Call(call));
    }
    if tokens.only_group(Delimiter::Brace).is_some() {
        return Ok(Goal::Statements(tokens.parse("statements")?));
    }
    if let Ok(update) = tokens.parse::<Expr>("")
        && is_update(&update)
    {
        return Ok(Goal::Statements(Box::new(update)));
    }
    if let Some((at, _)) = tokens.find(&["|"]) {
        return Err(tokens
            .slice(at..=at)
            .error("only the first `|` ends a guard; for a disjunction write `||` or `either`"));
    }
    if rules::call(&tokens.slice(..2)).is_some() && tokens.ident(2).is_some_and(|next| next != "in")
    {
        return Err(tokens.slice(2..3).error("expected `,` before this goal"));
    }
    match tokens.split_once("=").map(|(a, b)| (term(&a), term(&b))) {
        Some((Ok(a), Ok(b))) => Ok(Goal::Unify(a, b)),
        None if matches!(tokens.parse(""), Ok(Expr::Macro(_) | Expr::MethodCall(_) | Expr::Call(_))) && !formulas::has_relation(tokens) => {
            Err(tokens.error("in a body, Rust goes in `{ }`; a test goes in the guard, before `|`"))
        }
        None if !formulas::has_relation(tokens) => {
            Err(tokens.error("expected a goal: a constraint, `x = term`, a comparison, `let`, `if`, or Rust in `{ }`"))
        }
        _ => formulas::formula(tokens).map(|formula| Goal::Post(formula, Some(tokens.clone()))),
    }
}

fn conditional(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Result<Goal> {
    let mut branches = tokens.split_word("else");
    limits::check_goals(branches.len(), &tokens.slice(..1))?;
    let last = branches.pop_if(|last| !last.is_word(0, "if"));
    let mut parsed = Vec::new();
    for branch in branches {
        if !branch.is_word(0, "if") {
            return Err(branch.error("expected `if` after this `else`, as another follows"));
        }
        let (condition, then) = with_block(&branch.slice(1..), diagnostics)?;
        if condition.is_empty() {
            return Err(condition.error("expected guard goals after `if`"));
        }
        parsed.push((guards(&condition, diagnostics), then));
    }
    let otherwise = last
        .map(|last| only_block(&last, diagnostics))
        .transpose()?
        .unwrap_or_default();
    let mut nested = parsed
        .into_iter()
        .rfold(otherwise, |otherwise, (condition, then)| {
            vec![Goal::If(condition, then, otherwise)]
        });
    nested.pop().ok_or_else(|| tokens.error("expected `if`"))
}
