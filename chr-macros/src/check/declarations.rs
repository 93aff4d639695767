//! The constraints that a block can name.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Path, Token};

use super::attributes::{is_doc_hidden, keep_attributes, string_value, take_attributes, take_flag};
use super::types::{describe, plain_name};
use crate::diagnostics::{Diagnostics, counted, did_you_mean};
use crate::interface::{Constraint, ConstraintId, Interface, Parameter};
use crate::ir::Declaration;
use crate::parse::ast::{self, Call};
use crate::rust::{mentioned_names, one_line};

#[derive(Default)]
pub struct Constraints {
    all: BTreeMap<ConstraintId, Constraint>,
    by_name: BTreeMap<String, ConstraintId>,
    included: BTreeSet<ConstraintId>,
    /// Those whose declaration has a mistake. Their uses draw no further errors.
    broken: BTreeSet<String>,
    /// How the types of each of the block's own are spelt.
    declared: Vec<String>,
}

impl Constraints {
    pub fn into_all(self) -> BTreeMap<ConstraintId, Constraint> {
        self.all
    }

    pub fn include(
        &mut self,
        interface: &mut Interface,
        path: &Path,
        diagnostics: &mut Diagnostics,
    ) {
        for constraint in interface.iter_mut().flat_map(|part| &mut part.constraints) {
            if !constraint.is_private
                && *self
                    .by_name
                    .entry(constraint.name.clone())
                    .or_insert(constraint.id)
                    != constraint.id
            {
                diagnostics.error(
                    path,
                    format!(
                        "this program has a constraint `{}`, and that name is taken here",
                        constraint.name
                    ),
                );
                constraint.is_private = true;
            }
            self.included.insert(constraint.id);
            self.all.insert(constraint.id, constraint.clone());
        }
    }

    pub fn declare(
        &mut self,
        declaration: ast::Declaration,
        id: ConstraintId,
        aliases: &BTreeSet<Ident>,
        diagnostics: &mut Diagnostics,
    ) -> Option<Declaration> {
        let ast::Declaration {
            mut attributes,
            is_private,
            name,
            parameters,
            is_broken,
        } = declaration;
        let text = name.unraw().to_string();
        if self.is_declared(&name) {
            let is_included = self
                .by_name
                .get(&text)
                .is_some_and(|other| self.included.contains(other));
            let place = if is_included {
                " in an included program"
            } else {
                ""
            };
            diagnostics.error(
                &name,
                format!("there is already a constraint named `{name}`{place}"),
            );
            return None;
        }
        if name == "fail" && parameters.is_empty() {
            diagnostics.error(
                &name,
                "in a body `fail` is the goal that fails; choose another name",
            );
        }
        self.broken.extend(is_broken.then(|| text.clone()));
        keep_attributes(
            &mut attributes,
            &["obligatory", "exempt", "deprecated", "allow", "derived"],
            "a constraint",
            diagnostics,
        );
        let is_derived = take_flag(&mut attributes, "derived", diagnostics);
        let obligation = take_attributes(&mut attributes, "obligatory")
            .iter()
            .find_map(|attribute| {
                let reason = string_value(attribute).ok_or_else(|| {
                    syn::Error::new_spanned(attribute, "expected `#[obligatory = \"why\"]`")
                });
                diagnostics.take(reason)
            });
        let exemptions = take_attributes(&mut attributes, "exempt");
        let exemptions = exemptions.iter().filter_map(|list| {
            diagnostics.take(list.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated))
        });
        let exemptions = exemptions.flatten().collect();

        diagnostics.set_lint_levels(&attributes);
        let described = describe_all(&name, &parameters, is_derived, aliases, diagnostics);
        let docs = attributes
            .iter()
            .filter(|attribute| attribute.path().is_ident("doc"))
            .filter_map(string_value)
            .collect();
        self.by_name.insert(text.clone(), id);
        self.all.insert(
            id,
            Constraint {
                id,
                name: text,
                docs,
                is_hidden: attributes.iter().any(is_doc_hidden),
                is_private,
                is_derived,
                mirror_of: None,
                obligation,
                parameters: described,
            },
        );
        let types: Vec<_> = parameters.into_iter().map(|(_, ty)| ty).collect();
        let position = self.declared.len();
        let spelling = one_line(&quote::quote!(#(#types),*));
        let same_types_as = self
            .declared
            .iter()
            .position(|other| *other == spelling)
            .unwrap_or(position);
        self.declared.push(spelling);
        Some(Declaration {
            id,
            name,
            attributes,
            types,
            same_types_as,
            exemptions,
            is_broken,
        })
    }

    pub fn is_derived(&self, name: &Ident) -> bool {
        let id = self.by_name.get(&name.unraw().to_string());
        id.is_some_and(|id| self.all[id].is_derived)
    }

    pub fn is_declared(&self, name: &Ident) -> bool {
        self.by_name.contains_key(&name.unraw().to_string())
    }

    /// The constraint that `call` names, if it has that many arguments.
    pub fn resolve(&self, call: &Call, diagnostics: &mut Diagnostics) -> Option<&Constraint> {
        let name = call.name.unraw().to_string();
        if self.broken.contains(&name) {
            return None;
        }
        let Some(constraint) = self.by_name.get(&name).map(|id| &self.all[id]) else {
            if self.all.values().any(|constraint| constraint.name == name) {
                diagnostics.error(
                    &call.name,
                    format!("the constraint `{name}` is private to the program that declares it"),
                );
            } else {
                let mut hint = did_you_mean(&name, self.by_name.keys().cloned());
                if hint.is_empty() {
                    hint += "; declare it with `constraint`, or if it is Rust, put it in a guard before `|` or in `{ }`";
                }
                diagnostics.error(&call.name, format!("unknown constraint `{name}`{hint}"));
            }
            return None;
        };
        if constraint.parameters.len() != call.args.len() {
            let names = if constraint.parameters.is_empty() {
                String::new()
            } else {
                format!(" ({})", constraint.parameter_names())
            };
            let message = format!(
                "`{name}` takes {}{names}, but has {} here",
                counted(constraint.parameters.len(), "argument"),
                call.args.len()
            );
            diagnostics.error(&call.whole, message);
            return None;
        }
        Some(constraint)
    }
}

fn describe_all(
    name: &Ident,
    parameters: &[(Ident, syn::Type)],
    is_derived: bool,
    aliases: &BTreeSet<Ident>,
    diagnostics: &mut Diagnostics,
) -> Vec<Parameter> {
    let mut described: Vec<Parameter> = Vec::new();
    for (parameter, ty) in parameters {
        let is_alias = plain_name(ty).is_some_and(|name| aliases.contains(name));
        let mut next = describe(parameter, ty, is_alias, diagnostics);
        if described.iter().any(|earlier| earlier.name == next.name) {
            diagnostics.error(
                parameter,
                format!("`{name}` already has an argument named `{parameter}`"),
            );
            next.name = format!("{}_{}", next.name, described.len());
        }
        if is_derived && (next.is_term || mentioned_names(ty).iter().any(|name| name == "Term")) {
            diagnostics.error(
                ty,
                "a derived constraint has no logic variables, so no terms; use a Rust type",
            );
        }
        described.push(next);
    }
    described
}
