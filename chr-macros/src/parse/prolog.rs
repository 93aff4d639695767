//! Hints for habits from Prolog.

use proc_macro2::{Literal, Punct, Spacing, TokenStream, TokenTree};
use syn::{Error, Result};

use super::Tokens;

pub const FULL_STOP: &str = "this ends with `;` in `chr!`, not with a full stop as in Prolog";

/// Refuses a goal with a Prolog operator outside brackets.
pub fn check_goal(tokens: &Tokens) -> Result<()> {
    if let Some((at, operator)) = tokens.find(&["=<", "=:=", ":-", ";"]) {
        let hint = match operator {
            "=<" => "`=<` is Prolog; write `<=`",
            "=:=" => "`=:=` is Prolog; write `==`",
            ";" => {
                "`;` between goals is Prolog; write `either { .. } or { .. }`, or `if .. { .. } else { .. }`"
            }
            _ => "`:-` is Prolog; a rule is written with `<=>` or `==>`",
        };
        return Err(tokens.slice(at..at + operator.len()).error(hint));
    }
    if let Some((at, _)) = tokens
        .find(&["#"])
        .filter(|(at, _)| matches!(tokens.get(at + 1), Some(TokenTree::Punct(_))))
    {
        return Err(tokens.slice(at..at + 2).error(
            "`#` is Prolog; a comparison in a body is a finite-domain constraint as it stands",
        ));
    }
    if let Some(at) = tokens.find_word("mod") {
        return Err(tokens
            .slice(at..=at)
            .error("`mod` is Prolog; write `%`, or `rem_euclid`"));
    }
    if let Some(at) = (0..tokens.len()).find(|at| tokens.is_keyword(*at, "pragma")) {
        return Err(tokens
            .slice(at..)
            .error("`pragma` is Prolog; write `#[passive]` before the head"));
    }
    if let [TokenTree::Ident(name), TokenTree::Ident(is), _, ..] = &tokens[..]
        && is == "is"
        && !["let", "for", "if", "choose", "fresh", "absent", "post"]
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

/// Refuses a head with an identifier, as in `c(x) # id`.
pub fn check_head(tokens: &Tokens) -> Result<()> {
    match tokens.find(&["#"]) {
        Some((at, _)) => Err(tokens
            .slice(at..)
            .error("`#` after a head is Prolog; write `#[passive]` before it")),
        None => Ok(()),
    }
}

/// Rust reads the end of `leq/2.` as a float. Before the start of another item it cannot be one.
pub fn detach_full_stops(source: TokenStream) -> TokenStream {
    let mut detached = Vec::new();
    let mut tokens = source.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_before_item = match tokens.peek() {
            Some(TokenTree::Ident(word)) => word != "as" && word != "in",
            Some(TokenTree::Punct(punct)) => matches!(punct.as_char(), ':' | '#'),
            _ => false,
        };
        let whole = match &token {
            TokenTree::Literal(literal) if is_before_item => literal
                .to_string()
                .strip_suffix('.')
                .and_then(|digits| digits.parse().ok()),
            _ => None,
        };
        match whole.map(Literal::u64_unsuffixed) {
            Some(whole) => {
                detached.extend([whole.into(), Punct::new('.', Spacing::Alone).into()].map(
                    |mut part: TokenTree| {
                        part.set_span(token.span());
                        part
                    },
                ));
            }
            None => detached.push(token),
        }
    }
    detached.into_iter().collect()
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
        .find(|at| tokens.is_keyword(at + 1, "constraint"));
    let before_rule = stops
        .clone()
        .rfind(|at| arrows.get(1).is_some_and(|arrow| at < arrow));
    let at_end = stops.find(|at| at + 1 == tokens.len());
    [first, before_declaration, before_rule, at_end]
        .into_iter()
        .flatten()
        .min()
}
