//! What follows `let`, `for` and `choose`.

use syn::parse::ParseStream;
use syn::{Pat, Result, Token, Type};

use super::Tokens;
use super::ast::Binding;

/// `pattern` or `pattern: Type`.
pub fn typed_pattern(input: ParseStream) -> Result<(Pat, Option<Type>)> {
    let pattern = Pat::parse_multi(input)?;
    let colon = input.parse::<Option<Token![:]>>()?;
    Ok((pattern, colon.map(|_| input.parse()).transpose()?))
}

pub fn assignment(tokens: &Tokens) -> Result<Box<Binding>> {
    tokens.parse_with("`pattern = value`", |input| {
        let (pattern, ty) = typed_pattern(input)?;
        input.parse::<Token![=]>()?;
        Ok(Box::new(Binding {
            pattern,
            ty,
            value: input.parse()?,
        }))
    })
}

pub fn iteration(tokens: &Tokens) -> Result<Box<Binding>> {
    tokens.parse_with("`pattern in items`", |input| {
        let pattern = Pat::parse_multi(input)?;
        input.parse::<Token![in]>()?;
        Ok(Box::new(Binding {
            pattern,
            ty: None,
            value: input.parse()?,
        }))
    })
}
