//! The state of emitting one rule: where its variables are held.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;

use super::Emitter;
use crate::interface::ConstraintId;
use crate::ir::{Kind, Rule, VarId, VarSet};

#[derive(Clone)]
pub enum Holding {
    /// Its local is a reference into the store, or into another variable.
    Reference,
    Owned,
    /// It has no local, and is computed by this expression if it is needed.
    Deferred(TokenStream),
}

/// A test or a loop that encloses the code after it. That code is skipped if it does not hold.
pub enum Condition {
    /// `if ..`, `if let ..` or `for ..`, without the block.
    Opens(TokenStream),
    Statement(TokenStream),
}

pub fn enclose(conditions: Vec<Condition>, inner: TokenStream) -> TokenStream {
    conditions
        .into_iter()
        .rfold(inner, |inner, condition| match condition {
            Condition::Opens(head) => quote!(#head { #inner }),
            Condition::Statement(statement) => quote!(#statement #inner),
        })
}

pub struct RuleEmitter<'a> {
    pub emitter: &'a Emitter<'a>,
    pub rule: &'a Rule,
    /// `None` until the variable has a value.
    pub holdings: Vec<Option<Holding>>,
    /// Owned variables at their last use, which need no clone.
    pub movable: VarSet,
    /// The slot of each matched head, while a guard must set those aside.
    pub matched: Vec<(ConstraintId, TokenStream)>,
    /// The slot of a partner that the next call is to remove, or to overwrite.
    pub replaced: Option<Ident>,
    temporaries: usize,
}

impl<'a> RuleEmitter<'a> {
    pub fn new(emitter: &'a Emitter<'a>, rule: &'a Rule) -> Self {
        Self {
            emitter,
            rule,
            holdings: vec![None; rule.variables.len()],
            movable: VarSet::new(),
            matched: Vec::new(),
            replaced: None,
            temporaries: 0,
        }
    }

    pub fn temporary(&mut self, prefix: &str) -> Ident {
        self.temporaries += 1;
        super::numbered(prefix, self.temporaries)
    }

    pub fn kind(&self, id: VarId) -> Kind {
        self.rule.variable(id).kind
    }

    pub fn local(&self, id: VarId) -> Ident {
        let name = &self.rule.variable(id).name;
        match self.kind(id) {
            Kind::Mutable => name.clone(),
            _ => format_ident!(
                "__{}_{}",
                name.unraw(),
                id.0,
                span = super::located(name.span())
            ),
        }
    }

    /// A pattern that binds the variable's local, which from here on owns its value.
    pub fn own(&mut self, id: VarId) -> TokenStream {
        self.holdings[id.0] = Some(Holding::Owned);
        let local = self.local(id);
        if self.kind(id) == Kind::Mutable {
            quote!(mut #local)
        } else {
            quote!(#local)
        }
    }

    /// A reference to the variable's value. A term is as it was stored, not resolved.
    pub fn reference(&self, id: VarId) -> TokenStream {
        let local = self.local(id);
        match &self.holdings[id.0] {
            Some(Holding::Reference) => quote!(#local),
            Some(Holding::Deferred(value)) => quote!(&#value),
            _ => quote!(&#local),
        }
    }

    /// The variable's value, owned.
    pub fn value(&self, id: VarId) -> TokenStream {
        let (local, reference) = (self.local(id), self.reference(id));
        match &self.holdings[id.0] {
            Some(Holding::Deferred(value)) => value.clone(),
            Some(Holding::Owned) if self.movable.contains(&id) => quote!(#local),
            _ => quote_spanned!(local.span()=> __rt::copy(#reference)),
        }
    }

    /// `value`, which is the variable's, in a form that borrows nothing.
    pub fn detached(&self, id: VarId, value: TokenStream) -> TokenStream {
        if self.rule.variable(id).is_lent {
            quote!(__rt::Owned(#value).detached())
        } else {
            value
        }
    }

    /// The values of `variables` as a tuple, and a pattern that takes them over from it.
    pub fn hand_over(&mut self, variables: &VarSet) -> (TokenStream, TokenStream) {
        let values: Vec<_> = variables
            .iter()
            .map(|id| self.detached(*id, self.value(*id)))
            .collect();
        let patterns = variables.iter().map(|id| self.own(*id));
        (quote!((#(#values,)*)), quote!((#(#patterns,)*)))
    }
}

pub fn table(constraint: ConstraintId) -> TokenStream {
    quote!(<__Host as __rt::Hosts<#constraint>>::table(&__machine.tables))
}

pub fn logic() -> TokenStream {
    quote!(__machine.core.logic)
}
