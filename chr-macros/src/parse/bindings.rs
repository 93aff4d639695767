//! What follows `let`, `for` and `choose`.

use syn::{Pat, Result, Token};

use super::Tokens;
use super::ast::Binding;

pub fn assignment(tokens: &Tokens) -> Result<Box<Binding>> {
    tokens.parse_with("`pattern = value`", |input| {
        let pattern = Pat::parse_multi(input)?;
        let ty = input
            .parse::<Option<Token![:]>>()?
            .map(|_| input.parse())
            .transpose()?;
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
