//! Finds the aliases of `Term` that a block's own heads use as terms.
//!
//! An alias works as any Rust type with terms inside does. But the syntax of terms must be chosen
//! before rustc knows a type, so a head that is no Rust pattern, such as `c(f(x))`, decides. rustc
//! then checks that the type is `Term`.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, Ident};

use super::types::{is_named_term, plain_name};
use crate::parse::Tokens;
use crate::parse::ast::Item;
use crate::rust::is_variable_name;

pub fn of_term(items: &[Item]) -> BTreeSet<Ident> {
    let declared = |name: &Ident| {
        items.iter().find_map(|item| match item {
            Item::Constraint(declaration) if declaration.name == *name => Some(declaration),
            _ => None,
        })
    };
    let rules = items.iter().filter_map(|item| match item {
        Item::Rule(rule) => Some(rule),
        _ => None,
    });
    let heads = rules.flat_map(|rule| &rule.heads).map(|head| &head.call);
    heads
        .filter_map(|call| Some(call.args.iter().zip(&declared(&call.name)?.parameters)))
        .flatten()
        .filter(|(arg, (_, ty))| !is_named_term(ty) && is_term_only(arg))
        .filter_map(|(_, (_, ty))| plain_name(ty).cloned())
        .collect()
}

fn is_term_only(pattern: &Tokens) -> bool {
    let is_compound = pattern.len() == 2
        && pattern.ident(0).is_some_and(is_variable_name)
        && pattern.group(1, Delimiter::Parenthesis).is_some();
    // Alternatives would have to bind the same names.
    let has_tail = |list: Tokens| {
        list.split_once("|")
            .is_some_and(|(_, tail)| tail.len() == 1 && tail.ident(0).is_some_and(is_variable_name))
    };
    is_compound || pattern.only_group(Delimiter::Bracket).is_some_and(has_tail)
}
