//! Reading attributes, and refusing those that mean nothing where they stand.

use syn::{Attribute, Expr, Ident, Lit};

use crate::diagnostics::Diagnostics;

pub fn take_attributes(attributes: &mut Vec<Attribute>, name: &str) -> Vec<Attribute> {
    attributes
        .extract_if(.., |attribute| attribute.path().is_ident(name))
        .collect()
}

/// Whether there was a `#[name]`.
pub fn take_flag(
    attributes: &mut Vec<Attribute>,
    name: &str,
    diagnostics: &mut Diagnostics,
) -> bool {
    let flags = take_attributes(attributes, name);
    for flag in flags
        .iter()
        .filter(|flag| flag.meta.require_path_only().is_err())
    {
        diagnostics.error(flag, format!("expected `#[{name}]`"));
    }
    !flags.is_empty()
}

/// Drops and reports all but doc comments and the attributes in `allowed`.
pub fn keep_attributes(
    attributes: &mut Vec<Attribute>,
    allowed: &[&str],
    place: &str,
    diagnostics: &mut Diagnostics,
) {
    let is_allowed = |attribute: &Attribute| {
        allowed
            .iter()
            .chain(&["doc"])
            .any(|name| attribute.path().is_ident(name))
    };
    for attribute in attributes.extract_if(.., |attribute| !is_allowed(attribute)) {
        let names: Vec<_> = allowed.iter().map(|name| format!("`{name}`")).collect();
        diagnostics.error(
            attribute,
            format!(
                "{place} takes doc comments and these attributes: {}",
                names.join(", ")
            ),
        );
    }
}

/// The text of `#[name = "text"]`.
pub fn string_value(attribute: &Attribute) -> Option<String> {
    match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(syn::ExprLit {
            lit: Lit::Str(text),
            ..
        }) => Some(text.value()),
        _ => None,
    }
}

pub fn is_doc_hidden(attribute: &Attribute) -> bool {
    let word = attribute.parse_args::<Ident>();
    attribute.path().is_ident("doc") && word.is_ok_and(|word| word == "hidden")
}
