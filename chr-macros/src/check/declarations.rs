//! The constraints that a block can name.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Path, Token, Type};

use super::attributes::{is_doc_hidden, keep_attributes, string_value, take_attributes};
use super::mentioned_names;
use crate::diagnostics::{Diagnostics, counted, did_you_mean};
use crate::interface::{Constraint, ConstraintId, Interface, Parameter};
use crate::ir::Declaration;
use crate::parse::ast::{self, Call};

const PRIMITIVES: [&str; 15] = [
    "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize", "bool",
    "char", "String",
];

#[derive(Default)]
pub struct Constraints {
    all: BTreeMap<ConstraintId, Constraint>,
    by_name: BTreeMap<String, ConstraintId>,
    included: BTreeSet<ConstraintId>,
    /// Those whose declaration has a mistake. Their uses draw no further errors.
    broken: BTreeSet<String>,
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
            &["obligatory", "exempt", "deprecated", "allow"],
            "a constraint",
            diagnostics,
        );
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

        let mut described: Vec<Parameter> = Vec::new();
        for (parameter, ty) in &parameters {
            let mut next = describe(parameter, ty);
            if described.iter().any(|earlier| earlier.name == next.name) {
                diagnostics.error(
                    parameter,
                    format!("`{name}` already has an argument named `{parameter}`"),
                );
                next.name = format!("{}_{}", next.name, described.len());
            }
            described.push(next);
        }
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
                obligation,
                parameters: described,
            },
        );
        let types: Vec<_> = parameters.into_iter().map(|(_, ty)| ty).collect();
        Some(Declaration {
            id,
            name,
            attributes,
            types_text: quote::quote!(#(#types),*).to_string(),
            types,
            exemptions,
            is_broken,
        })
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
            let names: Vec<_> = constraint
                .parameters
                .iter()
                .map(|parameter| parameter.name.as_str())
                .collect();
            let names = if names.is_empty() {
                String::new()
            } else {
                format!(" ({})", names.join(", "))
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

fn path_of(ty: &Type) -> Option<&Path> {
    match ty {
        Type::Path(path) if path.qself.is_none() => Some(&path.path),
        Type::Group(group) => path_of(&group.elem),
        _ => None,
    }
}

fn describe(name: &Ident, ty: &Type) -> Parameter {
    let path = path_of(ty);
    Parameter {
        name: name.unraw().to_string(),
        is_term: path
            .and_then(|path| path.segments.last())
            .is_some_and(|last| last.ident == "Term" && last.arguments.is_none()),
        primitive: path
            .and_then(Path::get_ident)
            .map(Ident::to_string)
            .filter(|name| PRIMITIVES.contains(&name.as_str())),
        has_floats: mentioned_names(ty)
            .iter()
            .any(|name| name == "f32" || name == "f64"),
    }
}
