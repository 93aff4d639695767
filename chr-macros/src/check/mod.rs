//! From the syntax tree to the checked program: names, arities and kinds.
//!
//! Rust's own types are left to rustc, which sees each expression with the user's spans. A goal
//! with a mistake is dropped and the rest is kept, so that rustc reports its share at once too.

mod declarations;
mod docs;
mod effects;
mod goals;
mod lending;
mod names;
mod patterns;
mod rules;
mod scope;

use std::collections::BTreeSet;

use proc_macro2::Ident;
use syn::{Attribute, Generics, parse_quote_spanned};

use crate::diagnostics::Diagnostics;
use crate::interface::{self, Interface, PartId};
use crate::ir::{Include, Program};
use crate::parse::ast::{Block, Item};
use declarations::Constraints;
pub use lending::is_lending;
pub use names::{bound_names, mentioned_names};

pub fn program(
    block: Block,
    id: PartId,
    fetched: Vec<Interface>,
    diagnostics: &mut Diagnostics,
) -> Program {
    let Block {
        mut attributes,
        visibility,
        name,
        mut generics,
        items,
    } = block;
    let is_traced = take_attributes(&mut attributes, "untraced").is_empty();
    let mut constraints = Constraints::default();
    let (mut context, mut includes, mut declarations, mut written_rules) =
        (None, Vec::new(), Vec::new(), Vec::new());
    let mut fetched = fetched.into_iter();
    for item in items {
        match item {
            Item::Constraint(declaration) => {
                declarations.extend(constraints.declare(
                    declaration,
                    id.constraint(declarations.len()),
                    diagnostics,
                ));
            }
            Item::Context(name, _) if context.is_some() => diagnostics.error(
                name,
                "a program has one context; put both values in a struct",
            ),
            Item::Context(name, ty) => context = Some((name, *ty)),
            Item::Include(path) => {
                let Some(mut interface) = fetched.next() else {
                    continue;
                };
                constraints.include(&mut interface, &path, diagnostics);
                let place = interface::Include {
                    part: interface[0].id,
                    constraints_before: declarations.len(),
                    rules_before: written_rules.len(),
                };
                includes.push(Include {
                    path,
                    interface,
                    place,
                });
            }
            Item::Rule(rule) => written_rules.push(rule),
        }
    }

    let mut rule_names = BTreeSet::new();
    for rule_name in written_rules.iter().filter_map(|rule| rule.name.as_ref()) {
        if !rule_names.insert(rule_name.to_string()) {
            diagnostics.error(
                rule_name,
                format!("there is already a rule named `{rule_name}`"),
            );
        }
    }
    docs::describe_program(&mut attributes, &name, &written_rules);
    let mut checker = rules::Checker::new(
        &constraints,
        &generics,
        context.as_ref().map(|(name, _)| name),
        diagnostics,
    );
    let rules: Vec<_> = written_rules
        .into_iter()
        .zip(1..)
        .map(|(rule, number)| checker.rule(rule, format!("{name}#{number}")))
        .collect();
    for include in &mut includes {
        include.place.rules_before = rules[..include.place.rules_before].iter().flatten().count();
    }
    let rules = rules.into_iter().flatten().collect();

    let stored = declarations
        .iter()
        .flat_map(|declaration| &declaration.types)
        .flat_map(mentioned_names)
        .collect::<Vec<_>>();
    add_implied_bounds(&mut generics, &stored, diagnostics);
    let constraints = constraints.into_all();
    Program {
        id,
        attributes,
        is_traced,
        visibility,
        name,
        generics,
        context,
        includes,
        declarations,
        constraints,
        rules,
    }
}

/// Every argument type needs the same few traits, so users need not repeat them.
fn add_implied_bounds(generics: &mut Generics, stored: &[Ident], diagnostics: &mut Diagnostics) {
    for lifetime in generics.lifetimes() {
        diagnostics.error(
            lifetime,
            "a solver owns its constraints, so a program has no lifetime parameters",
        );
    }
    for parameter in generics.type_params_mut() {
        // They go first, and at the parameter, so that rustc suggests a further bound there.
        let span = parameter.ident.span();
        let implied = if stored.contains(&parameter.ident) {
            parse_quote_spanned!(span=> 'static + ::core::clone::Clone + ::core::cmp::PartialEq + ::core::fmt::Debug)
        } else {
            parse_quote_spanned!(span=> 'static)
        };
        let written = std::mem::replace(&mut parameter.bounds, implied);
        parameter.bounds.extend(written);
    }
}

fn take_attributes(attributes: &mut Vec<Attribute>, name: &str) -> Vec<Attribute> {
    attributes
        .extract_if(.., |attribute| attribute.path().is_ident(name))
        .collect()
}

/// Drops and reports all but doc comments and the attributes in `allowed`.
fn keep_attributes(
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
