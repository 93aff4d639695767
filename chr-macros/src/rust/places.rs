//! Where generated code holds a rule's variables, and how it reads them.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Type;

use super::standing_for;
use crate::ir::{Kind, VarId, VarSet, Variable};

/// Errors about borrowing the context name the `Machine`, so it has a plain name.
pub fn logic() -> TokenStream {
    quote!(the_solver.core.logic)
}

impl Variable {
    /// A clone of its value, which `reference` refers to.
    pub fn copy(&self, reference: &TokenStream) -> TokenStream {
        if self.kind == Kind::Term {
            quote!(__rt::share(#reference))
        } else {
            quote!(__rt::copy(#reference))
        }
    }
}

#[derive(Clone)]
pub enum Holding {
    /// Its local is a reference into the store, or into another variable.
    Reference,
    Owned,
    /// Its local is its own, but may borrow. Only a guard has such.
    Lent,
    /// Its local is a closure's own copy, with terms resolved, or a reference if it is the context.
    Captured,
    /// It has no local, and is computed by this expression if it is needed.
    Deferred(TokenStream),
}

/// What the code at some point may do with the variables.
#[derive(Clone)]
pub struct Site<'a> {
    pub variables: &'a [Variable],
    pub context: Option<&'a Type>,
    /// `None` until the variable has a value.
    pub holdings: Vec<Option<Holding>>,
    /// The variables that nothing after this code reads.
    pub dying: VarSet,
    /// Whether a change to a variable lasts, as it does in a body.
    pub keeps_changes: bool,
}

impl<'a> Site<'a> {
    /// Where no variable has a value yet.
    pub fn new(variables: &'a [Variable], context: Option<&'a Type>) -> Self {
        Self {
            variables,
            context,
            holdings: vec![None; variables.len()],
            dying: VarSet::new(),
            keeps_changes: false,
        }
    }

    pub(super) fn is_captured(&self, id: VarId) -> bool {
        matches!(self.holdings[id.0], Some(Holding::Captured))
    }

    pub fn is_owned(&self, id: VarId) -> bool {
        matches!(self.holdings[id.0], Some(Holding::Owned | Holding::Lent))
    }

    /// A reference to the variable's value. A term is as it was stored, not resolved.
    pub fn reference(&self, id: VarId) -> TokenStream {
        let local = &self.variables[id.0].local;
        match &self.holdings[id.0] {
            Some(Holding::Reference) => quote!(#local),
            Some(Holding::Deferred(value)) => quote!(&#value),
            _ => quote!(&#local),
        }
    }

    /// The same by value, which is a clone unless it `may_move`.
    pub fn value(&self, id: VarId, may_move: bool) -> TokenStream {
        let (variable, reference) = (&self.variables[id.0], self.reference(id));
        let local = &variable.local;
        match &self.holdings[id.0] {
            Some(Holding::Deferred(value)) => value.clone(),
            Some(Holding::Reference) if variable.is_scalar => quote!((*#local)),
            _ if variable.is_scalar || (may_move && self.is_owned(id)) => quote!(#local),
            _ => {
                let copy = variable.copy(&reference);
                standing_for(local.span(), quote!(__rt::Value(#copy).0))
            }
        }
    }

    /// Whether a change to the variable can have an effect.
    pub(super) fn can_change(&self, id: VarId) -> bool {
        let variable = &self.variables[id.0];
        let is_lost = variable.is_kept && self.dying.contains(&id);
        self.is_owned(id)
            && variable.kind != Kind::Term
            && (variable.is_mut || (self.keeps_changes && !is_lost))
    }

    /// The variable as a place expression, resolved if it is a term.
    pub(super) fn place(&self, id: VarId, span: Span, can_change: bool) -> TokenStream {
        let (variable, reference, logic) = (&self.variables[id.0], self.reference(id), logic());
        let (local, is_captured) = (&variable.local, self.is_captured(id));
        let place = match (variable.kind, self.context) {
            (Kind::Context, _) if is_captured => quote!((*#local)),
            (Kind::Context, Some(ty)) => {
                let context = standing_for(span, quote!((&the_solver.context)));
                let own = standing_for(span, quote!(<__Host as __rt::Program>::Context));
                return quote::quote_spanned!(span=> (*<#own as ::core::borrow::Borrow<#ty>>::borrow #context));
            }
            (Kind::Term, _) if !is_captured => quote!((*#logic.resolve(#reference))),
            _ if can_change => quote!(#local),
            _ => quote!((*#reference)),
        };
        standing_for(span, place)
    }

    /// The variable's value as Rust sees it: resolved, and a reference if it is the context.
    pub(super) fn current(&self, id: VarId, span: Span, may_move: bool) -> TokenStream {
        let place = self.place(id, span, false);
        match self.variables[id.0].kind {
            Kind::Context => quote::quote_spanned!(span=> (&#place)),
            Kind::Term => standing_for(span, quote!(__rt::Value(__rt::copy(&#place)).0)),
            _ => standing_for(span, self.value(id, may_move)),
        }
    }
}
