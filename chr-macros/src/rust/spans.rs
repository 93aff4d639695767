//! Where rustc reports generated code, and how it resolves the names in it.

use proc_macro2::{Group, Span, TokenStream, TokenTree};

/// Reports errors at `span`, but resolves names as generated code does.
pub fn located(span: Span) -> Span {
    Span::call_site().located_at(span)
}

/// Makes generated `code` stand for the user's tokens at `span`, so that rustc reports it there
/// as it would plain Rust. Only names that may be variables keep their own hygiene.
pub fn standing_for(span: Span, code: TokenStream) -> TokenStream {
    let mut is_member = false;
    let place = |mut token: TokenTree| {
        let own = match &mut token {
            TokenTree::Group(group) => {
                *group = Group::new(group.delimiter(), standing_for(span, group.stream()));
                span
            }
            TokenTree::Ident(name) if !is_member && name != "__rt" => name.span().located_at(span),
            _ => span,
        };
        is_member =
            matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), '.' | ':'));
        token.set_span(own);
        token
    };
    code.into_iter().map(place).collect()
}
