//! The variables of one rule, and which of them are in scope.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::Ident;
use syn::Expr;

use super::mentioned_names;
use crate::ir::{Code, Kind, VarId, Variable};

#[derive(Default)]
pub struct Scope {
    pub variables: Vec<Variable>,
    /// How often each variable is written, its introduction included.
    pub counts: Vec<usize>,
    /// Innermost last.
    pub visible: Vec<VarId>,
    /// The type of each name that is a whole argument of a primitive type.
    pub primitives: BTreeMap<VarId, String>,
    /// The names that have been reported as unbound.
    pub unbound: BTreeSet<String>,
    /// Whether a mistake may have hidden the place where a name is bound.
    pub is_incomplete: bool,
}

impl Scope {
    pub fn introduce(&mut self, name: &Ident, kind: Kind) -> VarId {
        let id = VarId(self.variables.len());
        self.variables.push(Variable {
            name: name.clone(),
            kind,
            is_lent: false,
        });
        self.counts.push(1);
        self.visible.push(id);
        id
    }

    pub fn mention(&mut self, name: &Ident) -> Option<VarId> {
        let id = *self
            .visible
            .iter()
            .rfind(|id| self.variables[id.0].name == *name)?;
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
        let mentions = mentioned_names(&expr)
            .iter()
            .filter_map(|name| self.mention(name))
            .collect();
        Code { expr, mentions }
    }
}
