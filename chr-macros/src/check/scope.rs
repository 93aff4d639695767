//! The variables of one rule, and which of them are in scope.

use std::collections::BTreeSet;

use proc_macro2::Ident;
use quote::format_ident;
use syn::Expr;
use syn::ext::IdentExt;

use crate::ir::{Code, Kind, VarId, Variable};
use crate::rust::located;

#[derive(Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    /// How often each variable is written, its introduction included.
    pub counts: Vec<usize>,
    /// Innermost last.
    pub visible: Vec<VarId>,
    /// The names that have been reported as unbound.
    pub unbound: BTreeSet<String>,
    /// Whether a mistake may have hidden the place where a name is bound.
    pub is_incomplete: bool,
    pub functors: Vec<Ident>,
}

impl Scope {
    pub fn introduce(&mut self, name: &Ident, kind: Kind) -> VarId {
        let id = VarId(self.variables.len());
        self.variables.push(Variable {
            name: name.clone(),
            local: name.clone(),
            kind,
            primitive: None,
            is_scalar: false,
            is_mut: false,
            is_kept: false,
            is_lent: false,
            is_from_context: false,
            becomes: None,
        });
        self.counts.push(1);
        self.visible.push(id);
        id
    }

    /// Gives variables of the same name different locals. The last `mut` one keeps it, as a macro
    /// can change it only by that name.
    pub fn name_locals(&mut self) {
        let mut order: Vec<_> = (0..self.variables.len()).rev().collect();
        order.sort_by_key(|at| !self.variables[*at].is_mut);
        let mut taken = BTreeSet::new();
        for at in order {
            let Variable { name, local, .. } = &mut self.variables[at];
            if !taken.insert(name.unraw()) {
                *local = format_ident!("{}_{at}", name.unraw(), span = located(name.span()));
            }
        }
    }

    pub fn find(&self, name: &Ident) -> Option<VarId> {
        self.visible
            .iter()
            .copied()
            .rfind(|id| self.variables[id.0].name == *name)
    }

    pub fn mention(&mut self, name: &Ident) -> Option<VarId> {
        let id = self.find(name)?;
        self.counts[id.0] += 1;
        Some(id)
    }

    pub fn kind(&self, id: VarId) -> Kind {
        self.variables[id.0].kind
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        self.visible
            .iter()
            .map(|id| self.variables[id.0].name.to_string())
    }

    pub fn code(&mut self, expr: Expr) -> Code {
        let code = Code::new(expr, &self.variables, |name| self.find(name));
        for id in code.variables() {
            self.counts[id.0] += 1;
        }
        code
    }
}
