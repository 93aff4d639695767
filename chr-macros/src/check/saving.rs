//! The attribute `#[serde]`, plain or under `cfg_attr`.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Ident, Meta, Token};

use crate::diagnostics::Diagnostics;
use crate::ir::Saving;

/// The attribute itself, and the condition if it is `#[cfg_attr(condition, serde)]`.
fn serde_meta(attribute: &Attribute) -> Option<(Meta, Option<TokenStream>)> {
    let (meta, condition) = if attribute.path().is_ident("cfg_attr") {
        let parts = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
        let [condition, meta] = <[Meta; 2]>::try_from(Vec::from_iter(parts.ok()?)).ok()?;
        (meta, Some(condition.to_token_stream()))
    } else {
        (attribute.meta.clone(), None)
    };
    meta.path().is_ident("serde").then_some((meta, condition))
}

pub fn take(attributes: &mut Vec<Attribute>, diagnostics: &mut Diagnostics) -> Option<Saving> {
    let mut saving = None;
    attributes.retain(|attribute| {
        let Some((meta, condition)) = serde_meta(attribute) else {
            return true;
        };
        let word = meta
            .require_list()
            .and_then(syn::MetaList::parse_args::<Ident>);
        let is_by_name = word.is_ok_and(|word| word == "by_name");
        if !is_by_name && meta.require_path_only().is_err() {
            diagnostics.error(&meta, "expected `#[serde]` or `#[serde(by_name)]`");
        }
        saving = Some(Saving {
            span: meta.path().span(),
            condition,
            is_by_name,
        });
        false
    });
    saving
}
