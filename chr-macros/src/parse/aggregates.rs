//! What ranges over the store in a guard: `sum e of c(x) if test`, and `absent c(x) if test`.

use syn::Result;

use super::ast::{Aggregate, Function, Query};
use super::bindings::typed_pattern;
use super::guards::conjuncts;
use super::{Tokens, limits, rules};

/// If `pattern = value` has an aggregate for its value: the positions of `=` and of `of`.
pub fn find(tokens: &Tokens) -> Option<(usize, usize)> {
    // In `let v: Vec<u8> = ..` nothing comes between, but in `Vec<u8>= ..` it ends another operator.
    let is_start = |at: &usize| tokens.is_punct(*at, '=') && tokens.ident(at + 1).is_some();
    let equals = (0..tokens.len()).find(is_start)?;
    let is_of = |at: &usize| {
        tokens.is_keyword(*at, "of")
            && !tokens.is_punct(at - 1, '.')
            && !tokens.is_word(at + 1, "if")
    };
    Some((equals, (equals + 2..tokens.len()).find(is_of)?))
}

pub fn aggregate(tokens: &Tokens, (equals, of): (usize, usize)) -> Result<Box<Aggregate>> {
    let (word, value) = (
        tokens.slice(equals + 1..equals + 2),
        tokens.slice(equals + 2..of),
    );
    let known = Function::NAMES
        .iter()
        .find(|(name, _)| word.is_word(0, name));
    let (name, function) = *known.ok_or_else(|| {
        word.error("the aggregates are `count`, `sum`, `min`, `max` and `collect`")
    })?;
    let value = match function {
        Function::Count if value.is_empty() => None,
        Function::Count => return Err(value.error("`count` takes no value; write `count of ..`")),
        _ => Some(value.parse(&format!("a value between `{name}` and `of`"))?),
    };
    let (pattern, ty) = tokens
        .slice(..equals)
        .parse_with("a pattern", typed_pattern)?;
    Ok(Box::new(Aggregate {
        pattern,
        ty,
        function,
        value,
        query: query(&tokens.slice(of + 1..), "of")?,
    }))
}

pub fn query(tokens: &Tokens, keyword: &str) -> Result<Query> {
    let end = tokens.find_word("if").unwrap_or(tokens.len());
    let pattern = tokens.slice(..end);
    limits::check_head(&pattern)?;
    let call = rules::call(&pattern)
        .ok_or_else(|| pattern.error(format!("expected `name(patterns)` after `{keyword}`")))?;
    let filter = if end < tokens.len() {
        conjuncts(tokens.slice(end + 1..).parse("a test after `if`")?)
    } else {
        Vec::new()
    };
    Ok(Query { call, filter })
}
