//! The state of emitting one rule: where its variables are held, and which may be moved.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::{Emitter, or_return};
use crate::interface::ConstraintId;
use crate::ir::{Code, Kind, Node, Rule, VarId, VarSet};
use crate::rust::{Holding, Site, located, logic, standing_for};

/// A test or a loop that encloses the code after it. That code is skipped if it does not hold.
pub enum Condition {
    /// `if ..`, `if let ..`, `for ..` or a label, without the block.
    Opens(TokenStream),
    /// `while let ..`, and what is done after each round.
    Repeats(TokenStream, TokenStream),
    /// `if ..` or `if let ..`, and what is done instead.
    Unless(TokenStream, TokenStream),
    Statement(TokenStream),
}

pub fn enclose(conditions: Vec<Condition>, inner: TokenStream) -> TokenStream {
    conditions
        .into_iter()
        .rfold(inner, |inner, condition| match condition {
            Condition::Opens(head) => quote!(#head { #inner }),
            Condition::Repeats(head, step) => quote!(#head { { #inner } #step }),
            Condition::Unless(head, otherwise) => quote!(#head { #inner } else { #otherwise }),
            Condition::Statement(statement) => quote!(#statement #inner),
        })
}

pub struct RuleEmitter<'a> {
    pub emitter: &'a Emitter<'a>,
    pub rule: &'a Rule,
    pub site: Site<'a>,
    /// For each variable that dies in the goal at hand, how many of its uses are yet to come.
    uses_left: BTreeMap<VarId, usize>,
    /// The slot of each matched head, while a guard must set those aside.
    pub matched: Vec<(ConstraintId, TokenStream)>,
    pub temporaries: usize,
}

impl<'a> RuleEmitter<'a> {
    pub fn new(emitter: &'a Emitter<'a>, rule: &'a Rule) -> Self {
        let context = emitter.program.context.as_ref().map(|(_, ty)| ty);
        Self {
            emitter,
            rule,
            site: Site::new(&rule.variables, context),
            uses_left: BTreeMap::new(),
            matched: Vec::new(),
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

    pub fn local(&self, id: VarId) -> &'a Ident {
        &self.rule.variable(id).local
    }

    /// A pattern that binds the variable's local, which from here on owns its value.
    pub fn own(&mut self, id: VarId) -> TokenStream {
        self.site.holdings[id.0] = Some(Holding::Owned);
        let local = self.local(id);
        quote_spanned!(located(local.span())=> mut #local)
    }

    /// A pattern for a tuple of them.
    pub fn own_all(&mut self, variables: &VarSet) -> TokenStream {
        let owners = variables.iter().map(|id| self.own(*id));
        quote!((#(#owners,)*))
    }

    /// Begins a goal, which may move each of `dying` at its last use.
    pub fn begin(&mut self, node: Node, dying: &VarSet) {
        self.begin_with(node.own_reads(), dying);
    }

    pub fn begin_with(&mut self, reads: Vec<VarId>, dying: &VarSet) {
        self.uses_left.clear();
        for id in reads.into_iter().filter(|id| dying.contains(id)) {
            *self.uses_left.entry(id).or_default() += 1;
        }
    }

    /// Counts these uses, and lets the code that has them move the variables that die there.
    pub fn reach(&mut self, uses: impl Iterator<Item = VarId>) -> &Site<'a> {
        self.site.dying.clear();
        for id in uses {
            if let Some(left) = self.uses_left.get_mut(&id) {
                *left = left.saturating_sub(1);
                self.site.dying.extend((*left == 0).then_some(id));
            }
        }
        &self.site
    }

    pub fn code(&mut self, code: &Code) -> TokenStream {
        code.translate(self.reach(code.variables()))
    }

    /// The variable's value. A term is as it was stored, not resolved.
    pub fn value(&mut self, id: VarId) -> TokenStream {
        let site = self.reach(std::iter::once(id));
        site.value(id, site.dying.contains(&id))
    }

    /// `value`, which is the variable's, in a form that borrows nothing.
    pub fn detached(&self, id: VarId, value: &impl ToTokens) -> TokenStream {
        let (variable, logic) = (self.rule.variable(id), logic());
        let mut value = value.to_token_stream();
        if variable.is_lent {
            let expected = variable.becomes.map_or_else(
                || quote!(__rt::Unexpected(0)),
                |(constraint, at)| {
                    let (args, at) = (self.emitter.args_type(constraint), super::number(at));
                    quote!(__rt::field_type::<#args, _>(|__args| &__args.0.#at))
                },
            );
            value = quote!(__rt::Lent(__rt::Some(#value), #expected).owned());
        }
        if variable.is_from_context && (variable.becomes.is_none() || variable.is_lent) {
            value = quote!(__rt::Outside(__rt::Some(#value), 0).current(&#logic));
        }
        value
    }

    /// The values of `variables` as a tuple that borrows nothing. The last to be bound is moved, as
    /// no other can borrow from it.
    pub fn hand_over(&self, variables: &VarSet, newest: Option<VarId>) -> TokenStream {
        let values = variables.iter().map(|id| {
            let value = self.site.value(*id, Some(*id) == newest);
            match self.site.holdings[id.0] {
                Some(Holding::Lent) => self.detached(*id, &value),
                _ => value,
            }
        });
        quote!((#(#values,)*))
    }

    /// Whether candidates and guards are counted. Where that is read once, the optimiser makes two
    /// copies of each loop.
    pub fn polls(&self) -> TokenStream {
        if self.emitter.is_large {
            quote!(the_solver.core.meter.is_polling())
        } else {
            quote!(__polls)
        }
    }

    /// The statement that counts a guard for the profile, if the goal at `position` is its first.
    pub fn count_guard(&self, position: usize) -> TokenStream {
        let polls = self.polls();
        let count =
            (position == 0).then(|| quote!(if #polls { the_solver.core.meter.guard(__rule); }));
        quote!(#count)
    }

    /// Whether it can put a term where only Rust sees it.
    pub fn can_nest_terms(&self) -> bool {
        let code = self.rule.nodes().into_iter().flat_map(Node::own_code);
        code.flat_map(Code::variables)
            .any(|id| matches!(self.kind(id), Kind::Term | Kind::Context))
    }

    /// Clones, for a `move` closure to take, the variables that are needed after it too.
    pub fn copies(&self, variables: &VarSet) -> TokenStream {
        let copy = |id: &VarId| {
            let local = self.local(*id);
            let value = standing_for(local.span(), self.rule.variable(*id).copy(&quote!(&#local)));
            quote!(let mut #local = #value;)
        };
        variables
            .iter()
            .filter(|id| !self.rule.variable(**id).is_scalar)
            .map(copy)
            .collect()
    }
}

pub fn table(constraint: ConstraintId) -> TokenStream {
    quote!(<__Host as __rt::Hosts<#constraint>>::table(&the_solver.tables))
}

pub fn table_mut(constraint: ConstraintId) -> TokenStream {
    quote!(<__Host as __rt::Hosts<#constraint>>::table_mut(&mut the_solver.tables))
}

/// The statement that lets a long search be stopped.
pub fn poll() -> TokenStream {
    or_return(&quote!(the_solver.core.meter.poll(__rule)))
}
