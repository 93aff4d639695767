//! The stages of the compiler, in order.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use crate::diagnostics::Diagnostics;
use crate::interface::{self, PartId};
use crate::{analyse, check, emit, parse, plan};

/// Compiles `[runtime path] [interfaces of the includes so far] block`.
pub fn compile(input: TokenStream, place_of: impl Fn(&Ident) -> String) -> TokenStream {
    let mut input = input.into_iter();
    let (runtime, fetched) = (bracketed(input.next()), bracketed(input.next()));
    let source: TokenStream = input.collect();
    let mut diagnostics = Diagnostics::default();

    let Some(block) = parse::block(source.clone(), &mut diagnostics) else {
        return diagnostics.into_bare_errors();
    };
    let Some(included) = interface::decode_all(fetched.clone()) else {
        let message = "an included program was compiled by another version of chr-runtime";
        return syn::Error::new(Span::call_site(), message).into_compile_error();
    };
    if let Some(next) = block.includes().nth(included.len()) {
        return emit::fetch_interface(next, &runtime, &fetched, &source);
    }

    let id = PartId::new(&place_of(&block.name), &source);
    let program = check::program(block, id, included, &mut diagnostics);
    let plan = plan::program(&program);
    let whole = analyse::program(&program, &plan, &mut diagnostics);
    let code = emit::program(&runtime, &program, &plan, &whole);
    quote!(#diagnostics #code)
}

/// Expands `[runtime path] term`.
pub fn term(input: TokenStream) -> TokenStream {
    expression(input, |runtime, tokens| {
        Ok(emit::standalone_term(runtime, &parse::term(tokens)?))
    })
}

/// Expands `[runtime path] formula`.
pub fn formula(input: TokenStream) -> TokenStream {
    expression(input, |runtime, tokens| {
        Ok(emit::standalone_formula(runtime, &parse::formula(tokens)?))
    })
}

fn expression(
    input: TokenStream,
    expand: impl Fn(&TokenStream, &parse::Tokens) -> syn::Result<TokenStream>,
) -> TokenStream {
    let mut input = input.into_iter();
    let runtime = bracketed(input.next());
    let tokens = parse::Tokens::checked(input.collect());
    tokens
        .and_then(|tokens| expand(&runtime, &tokens))
        .unwrap_or_else(syn::Error::into_compile_error)
}

fn bracketed(token: Option<TokenTree>) -> TokenStream {
    match token {
        Some(TokenTree::Group(group)) => group.stream(),
        _ => TokenStream::new(),
    }
}
