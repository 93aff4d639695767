//! The header, declarations and includes.

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::format_ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Generics, Lifetime, LitInt, Result, Type, Visibility, parse_quote};

use super::ast::{Block, Declaration, Item};
use super::tokens::Angles;
use super::{Tokens, prolog, rules};
use crate::diagnostics::Diagnostics;

syn::custom_keyword!(program);

/// `None` if the block does not even say what it is called.
pub fn block(source: TokenStream, diagnostics: &mut Diagnostics) -> Option<Block> {
    let tokens = diagnostics.take(Tokens::checked(prolog::detach_full_stops(source)))?;
    let mut pieces = split_items(&tokens, diagnostics).into_iter();
    let mut block = diagnostics.take(header(&pieces.next().unwrap_or(tokens)))?;
    for piece in pieces {
        let parsed = item(&piece, diagnostics);
        block
            .items
            .extend(diagnostics.take(parsed).into_iter().flatten());
    }
    Some(block)
}

fn split_items(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Vec<Tokens> {
    let mut items = Vec::new();
    for mut rest in tokens.split(";") {
        while let Some(at) = prolog::full_stop(&rest) {
            // A clause or a directive is reported as a whole.
            if prolog::check_item(&rest.slice(..at)).is_ok() {
                diagnostics.error(&rest[at], prolog::FULL_STOP);
            }
            items.push(rest.slice(..at));
            rest = rest.slice(at + 1..);
        }
        items.push(rest);
    }
    items.retain(|item| !item.is_empty());
    items
}

fn header(tokens: &Tokens) -> Result<Block> {
    const EXPECTED: &str = "`program Name;` at the start of the block";
    let (attributes, rest) = tokens.attributes()?;
    rest.parse_with(EXPECTED, |input| {
        let visibility: Visibility = input.parse()?;
        input
            .parse::<program>()
            .map_err(|error| syn::Error::new(error.span(), format!("expected {EXPECTED}")))?;
        let name = input.parse()?;
        let mut generics: Generics = input.parse()?;
        generics.where_clause = input.parse()?;
        Ok(Block {
            attributes,
            visibility,
            name,
            generics,
            items: Vec::new(),
        })
    })
}

fn item(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Result<Vec<Item>> {
    prolog::check_item(tokens)?;
    let (attributes, rest) = tokens.attributes()?;
    let starts_with = |word| rest.is_keyword(0, word);
    let is_private = starts_with("private") && rest.is_word(1, "constraint");
    if starts_with("constraint") || is_private {
        let list = rest
            .slice(1 + usize::from(is_private)..)
            .commas(Angles::All);
        let declared = list
            .iter()
            .filter_map(|one| declaration(one, attributes.clone(), is_private, diagnostics));
        return Ok(declared.map(Item::Constraint).collect());
    }
    if starts_with("pub") && rest.is_word(1, "constraint") {
        diagnostics.error(
            &rest[0],
            "a constraint is as public as its program; drop `pub`",
        );
        return item(&rest.slice(1..), diagnostics);
    }
    if starts_with("context") {
        refuse_attributes(&attributes, "context", diagnostics);
        let (name, ty) = parameter(&rest.slice(1..))?;
        return Ok(vec![Item::Context(name, Box::new(ty))]);
    }
    if rest.is_word(0, "include") && rest.find(&["<=>", "==>"]).is_none() {
        refuse_attributes(&attributes, "include", diagnostics);
        let path = rest.slice(1..);
        return Ok(vec![Item::Include(
            path.only_group(Delimiter::None)
                .unwrap_or(path)
                .parse("the path of a program")?,
        )]);
    }
    if starts_with("program") || (starts_with("pub") && rest.is_word(1, "program")) {
        return Err(rest.error("a block holds one program; start another `chr!` block"));
    }
    Ok(rules::rule(tokens, diagnostics)?
        .map(Item::Rule)
        .into_iter()
        .collect())
}

fn refuse_attributes(attributes: &[Attribute], keyword: &str, diagnostics: &mut Diagnostics) {
    for attribute in attributes.iter().filter(|one| !one.path().is_ident("doc")) {
        diagnostics.error(attribute, format!("`{keyword}` takes no attributes"));
    }
}

fn declaration(
    tokens: &Tokens,
    attributes: Vec<Attribute>,
    is_private: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Declaration> {
    let name: Ident = diagnostics.take(tokens.slice(..1).parse("the name of a constraint"))?;
    let list = tokens.group(1, Delimiter::Parenthesis);
    let after = tokens.slice(1 + usize::from(list.is_some())..);
    let parameters = list
        .map(|list| list.commas(Angles::All))
        .unwrap_or_default();
    let errors = diagnostics.error_count();
    let unknown = |at: usize| (format_ident!("argument{at}"), parse_quote!(()));
    let mut parameters: Vec<_> = (parameters.iter().enumerate())
        .map(|(at, one)| {
            diagnostics
                .take(parameter(one))
                .unwrap_or_else(|| unknown(at))
        })
        .collect();
    if after.find(&["/"]).is_some_and(|(at, _)| at == 0) {
        diagnostics.error(
            &after,
            format!("an arity is Prolog; write `{name}(argument: Type, ..)`"),
        );
        let arity = after.slice(1..).parse::<LitInt>("an arity");
        let arity: u8 = arity.and_then(|arity| arity.base10_parse()).unwrap_or(0);
        parameters = (0..arity.into()).map(unknown).collect();
    }
    let is_broken = diagnostics.error_count() > errors;
    if let Some(next) = after.first().filter(|_| !is_broken) {
        diagnostics.error(next, "expected `;` after the declaration");
    }
    Some(Declaration {
        attributes,
        is_private,
        name,
        parameters,
        is_broken,
    })
}

fn parameter(tokens: &Tokens) -> Result<(Ident, Type)> {
    let (name, ty) = tokens
        .split_once(":")
        .ok_or_else(|| tokens.error("expected `name: Type`"))?;
    let (name, mut ty) = (name.parse("a name")?, ty.parse("a type")?);
    ElidedIsStatic.visit_type_mut(&mut ty);
    Ok((name, ty))
}

/// A solver owns its values, so `&str` can only mean `&'static str`, as in a `const`.
struct ElidedIsStatic;

impl VisitMut for ElidedIsStatic {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if let Type::Reference(reference) = ty {
            let span = reference.and_token.span;
            reference
                .lifetime
                .get_or_insert_with(|| Lifetime::new("'static", span));
        }
        // The arguments of a function have lifetimes of their own.
        if !matches!(ty, Type::FnPtr(_) | Type::TraitObject(_)) {
            visit_mut::visit_type_mut(self, ty);
        }
    }
}
