//! Terms and term patterns.

use proc_macro2::{Delimiter, TokenTree};
use syn::{Lit, Result};

use super::Tokens;
use super::ast::{Leaf, Term};
use super::tokens::Angles;

const EXPECTED: &str =
    "expected a term: a name, `_`, an integer, a \"symbol\", `name(..)`, `[..]`, or Rust in `{ }`";

pub fn term(tokens: &Tokens) -> Result<Term<Leaf>> {
    match &tokens[..] {
        [TokenTree::Ident(name)] if name == "_" => Ok(Term::Leaf(Leaf::Underscore(name.span()))),
        [TokenTree::Ident(name)] if name == "true" || name == "false" => {
            Ok(Term::Symbol(name.to_string()))
        }
        [TokenTree::Ident(_)] => Ok(Term::Leaf(Leaf::Name(tokens.parse("a name")?))),
        [TokenTree::Punct(star)] if star.as_char() == '*' => Ok(Term::Leaf(Leaf::Wildcard(star.clone()))),
        [TokenTree::Literal(_)] => literal(tokens),
        [TokenTree::Punct(sign), TokenTree::Literal(_)] if sign.as_char() == '-' => literal(tokens),
        [TokenTree::Group(group)] => match group.delimiter() {
            Delimiter::Brace => Ok(Term::Leaf(Leaf::Rust(embedded(tokens)?))),
            Delimiter::Bracket => list(&Tokens::inside(group)),
            Delimiter::Parenthesis | Delimiter::None => term(&Tokens::inside(group)),
        },
        [TokenTree::Ident(name), TokenTree::Group(args)]
            if args.delimiter() == Delimiter::Parenthesis =>
        {
            Ok(Term::Applied(name.clone(), terms(&Tokens::inside(args))?))
        }
        [TokenTree::Literal(_), TokenTree::Group(args)] if args.delimiter() == Delimiter::Parenthesis => {
            let name: syn::LitStr = tokens.slice(..1).parse("a name")?;
            Ok(Term::named(name.value(), terms(&Tokens::inside(args))?))
        }
        _ if tokens.find(&["+", "-", "*", "/", "%"]).is_some() => Err(tokens.error(
            "a term holds no arithmetic; compute it in Rust inside `{ }`, or relate a new variable to it with `==`",
        )),
        _ => Err(tokens.error(EXPECTED)),
    }
}

/// The Rust in `{ }`, without the braces if it is one expression.
pub fn embedded(tokens: &Tokens) -> Result<Box<syn::Expr>> {
    let inner = tokens
        .only_group(Delimiter::Brace)
        .and_then(|inner| inner.parse("Rust").ok());
    inner.map_or_else(|| tokens.parse("Rust"), Ok)
}

fn terms(tokens: &Tokens) -> Result<Vec<Term<Leaf>>> {
    tokens
        .commas(Angles::InExpressions)
        .iter()
        .map(term)
        .collect()
}

fn literal(tokens: &Tokens) -> Result<Term<Leaf>> {
    match tokens.parse("a literal")? {
        Lit::Int(value) => value
            .base10_parse()
            .map(Term::Int)
            .map_err(|_| tokens.error("a term holds an `i64`, and this is out of its range")),
        Lit::Str(text) => Ok(Term::Symbol(text.value())),
        _ => Err(tokens.error("a literal in a term is an integer or a \"symbol\"")),
    }
}

fn list(tokens: &Tokens) -> Result<Term<Leaf>> {
    match tokens.split_once("|") {
        Some((items, _)) if items.is_empty() => Err(items.error("expected an item before `|`")),
        Some((items, tail)) => Ok(Term::List(terms(&items)?, Some(Box::new(term(&tail)?)))),
        None => Ok(Term::List(terms(tokens)?, None)),
    }
}
