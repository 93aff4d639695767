//! The macros of the standard library whose arguments are plain expressions.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Expr, Macro, Pat, Token, parse_quote_spanned};

const OF_EXPRESSIONS: [&str; 13] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "eprint",
    "eprintln",
    "format",
    "panic",
    "print",
    "println",
    "vec",
];

/// Applies `change` to each argument. False if they are not all expressions.
pub(super) fn change_items(call: &mut Macro, change: impl FnMut(&mut Expr)) -> bool {
    let tokens = &call.tokens;
    let is_known = OF_EXPRESSIONS.iter().any(|name| call.path.is_ident(name));
    let Some(mut list) = syn::parse2::<Expr>(quote!([#tokens]))
        .ok()
        .filter(|_| is_known)
    else {
        return false;
    };
    match &mut list {
        Expr::Array(it) if !it.elems.iter().any(|item| matches!(item, Expr::Assign(_))) => {
            it.elems.iter_mut().for_each(change);
        }
        Expr::Repeat(it) => [&mut *it.expr, &mut *it.len].into_iter().for_each(change),
        _ => return false,
    }
    call.tokens = match list.into_token_stream().into_iter().next() {
        Some(TokenTree::Group(brackets)) => brackets.stream(),
        _ => TokenStream::new(),
    };
    true
}

/// The `match` that a call of `matches!` stands for.
pub(super) fn as_match(call: &Macro) -> Option<Expr> {
    let name = call.path.get_ident().filter(|name| *name == "matches")?;
    let parts = |input: ParseStream| {
        let value: Expr = input.parse()?;
        input.parse::<Token![,]>()?;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard: Option<Expr> = input
            .parse::<Option<Token![if]>>()?
            .map(|_| input.parse())
            .transpose()?;
        input.parse::<Option<Token![,]>>()?;
        Ok((value, pattern, guard.into_iter()))
    };
    let (value, pattern, guard) = call.parse_body_with(parts).ok()?;
    Some(
        parse_quote_spanned!(name.span()=> (match (#value) { #pattern #(if #guard)* => true, _ => false })),
    )
}
