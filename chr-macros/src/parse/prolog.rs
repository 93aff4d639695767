//! Hints for habits from Prolog.

use proc_macro2::TokenTree;
use syn::{Error, Result};

use super::Tokens;

pub const FULL_STOP: &str = "this ends with `;` in `chr!`, not with a full stop as in Prolog";

/// Refuses a goal with a Prolog operator outside brackets.
pub fn check_goal(tokens: &Tokens) -> Result<()> {
    if let Some((at, operator)) = tokens.find(&["=<", "=:=", ":-"]) {
        let hint = match operator {
            "=<" => "`=<` is Prolog; write `<=`",
            "=:=" => "`=:=` is Prolog; write `==`",
            _ => "`:-` is Prolog; a rule is written with `<=>` or `==>`",
        };
        return Err(tokens.slice(at..at + operator.len()).error(hint));
    }
    if let [TokenTree::Ident(name), TokenTree::Ident(is), _, ..] = &tokens[..]
        && is == "is"
        && !["let", "for", "if", "choose", "fresh", "absent"]
            .iter()
            .any(|keyword| name == keyword)
    {
        let hint = format!(
            "`is` is Prolog; write `let {name} = ..`, or put the expression straight into an argument"
        );
        return Err(Error::new(is.span(), hint));
    }
    Ok(())
}

/// Refuses a clause or a directive.
pub fn check_item(tokens: &Tokens) -> Result<()> {
    let Some((at, ":-")) = tokens.find(&[":-", "<=>", "==>"]) else {
        return Ok(());
    };
    Err(tokens.slice(at..at + 2).error(if at == 0 {
        "`:-` is Prolog; declare a constraint as `constraint name(argument: Type);`"
    } else {
        "`:-` is Prolog; a rule is written with `<=>` or `==>`"
    }))
}

/// The position of a full stop that ends the first item in `tokens`.
pub fn full_stop(tokens: &Tokens) -> Option<usize> {
    let operators = tokens.operators();
    let is_arrow = |operator: &str| matches!(operator, "<=>" | "==>" | ":-");
    let arrows: Vec<_> = operators
        .iter()
        .filter(|(_, operator)| is_arrow(operator))
        .map(|(at, _)| *at)
        .collect();
    let mut stops = operators
        .iter()
        .filter(|(_, operator)| operator == ".")
        .map(|(at, _)| *at);
    // Only a guard or a body has other dots, and the heads of the next rule have none.
    let first = stops
        .clone()
        .next()
        .filter(|at| arrows.first().is_none_or(|arrow| at < arrow));
    let before_declaration = stops
        .clone()
        .find(|at| tokens.is_word(at + 1, "constraint") && tokens.ident(at + 2).is_some());
    let before_rule = stops
        .clone()
        .rfind(|at| arrows.get(1).is_some_and(|arrow| at < arrow));
    let at_end = stops.find(|at| at + 1 == tokens.len());
    [first, before_declaration, before_rule, at_end]
        .into_iter()
        .flatten()
        .min()
}
