//! From the syntax tree to the checked program: names, arities and kinds.
//!
//! Rust's own types are left to rustc, which sees each expression with the user's spans. A goal
//! with a mistake is dropped and the rest is kept, so that rustc reports its share at once too.

mod aliases;
mod attributes;
mod bindings;
mod declarations;
mod derived;
mod docs;
mod generics;
mod goals;
mod guards;
mod mirrors;
mod patterns;
mod rules;
mod saving;
mod scope;
mod terms;
pub mod types;

use std::collections::BTreeSet;

use syn::ext::IdentExt;
use syn::{Attribute, Generics, Ident};

use crate::diagnostics::Diagnostics;
use crate::interface::{self, Interface, PartId};
use crate::ir::{CompiledWhere, Include, Program};
use crate::parse::ast::{Block, Item, Order};
use attributes::{keep_attributes, take_flag};
use declarations::Constraints;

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
    let saving = saving::take(&mut attributes, diagnostics);
    keep_attributes(
        &mut attributes,
        &["allow", "newest", "part", "precompiled", "serde"],
        "a program",
        diagnostics,
    );
    let is_newest_first = take_flag(&mut attributes, "newest", diagnostics);
    let compiled = take_compiled(&mut attributes, &name, &generics, diagnostics);
    let aliases = aliases::of_term(&items);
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
                    &aliases,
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

    refuse_repeated_names(&written_rules, diagnostics);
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
        .map(|(mut rule, number)| {
            for head in rule.heads.iter_mut().filter(|_| is_newest_first) {
                head.order.get_or_insert(Order::Newest);
            }
            let title = rule.title(&name, number);
            checker.rule(rule, title)
        })
        .collect();
    for include in &mut includes {
        include.place.rules_before = rules[..include.place.rules_before].iter().flatten().count();
    }
    let mut rules: Vec<_> = rules.into_iter().flatten().collect();

    generics::add_implied_bounds(&mut generics, &declarations, diagnostics);
    let mut constraints = constraints.into_all();
    for rule in rules.iter_mut().filter(|rule| rule.is_deriving) {
        mirrors::read_mirrors(rule, &mut constraints);
    }
    Program {
        id,
        attributes,
        visibility,
        name,
        generics,
        context,
        saving,
        compiled,
        includes,
        declarations,
        constraints,
        rules,
    }
}

fn take_compiled(
    attributes: &mut Vec<Attribute>,
    name: &Ident,
    generics: &Generics,
    diagnostics: &mut Diagnostics,
) -> CompiledWhere {
    let is_part = take_flag(attributes, "part", diagnostics);
    let is_precompiled = take_flag(attributes, "precompiled", diagnostics);
    if is_precompiled && (is_part || !generics.params.is_empty()) {
        diagnostics.error(
            name,
            "a `#[part]` or a generic program is compiled only where it is used, so it cannot be `#[precompiled]`",
        );
    }
    match (is_part, is_precompiled) {
        (true, _) => CompiledWhere::Included,
        (false, true) => CompiledWhere::Declared,
        (false, false) => CompiledWhere::Run,
    }
}

fn refuse_repeated_names(rules: &[crate::parse::ast::Rule], diagnostics: &mut Diagnostics) {
    let mut rule_names = BTreeSet::new();
    for rule_name in rules.iter().filter_map(|rule| rule.name.as_ref()) {
        if !rule_names.insert(rule_name.unraw().to_string()) {
            diagnostics.error(
                rule_name,
                format!("there is already a rule named `{rule_name}`"),
            );
        }
    }
}
