//! The user's Rust, which no other module looks inside.
//!
//! One walk, in [`translate`], knows Rust's scopes and the ways to use a name. The checker runs it
//! to learn which variables an expression uses, and the emitter to get its code. It goes by syntax
//! alone: what depends on a type, such as how a method takes its receiver, is left to rustc.

mod forms;
mod jumps;
mod literals;
mod macros;
mod names;
mod patterns;
mod places;
mod receivers;
mod selectors;
mod spans;
mod translate;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Expr, Ident};

use crate::ir::{Kind, VarId, Variable};
pub use forms::{Arithmetic, Form, Outcomes, is_scalar_type, is_update};
pub use jumps::jumps_out;
pub use names::{borrowing_names, bound_names, is_variable_name, mentioned_names};
pub use patterns::{matcher, renamed};
pub use places::{Holding, Site, logic};
pub use selectors::{Selector, selectors};
pub use spans::{located, standing_for};

/// How an expression uses a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// It takes the value.
    Take,
    /// It borrows or compares it, or copies a part.
    Read,
    /// It assigns to it, or calls a method that might.
    Change,
}

#[derive(Clone, Copy)]
pub struct Use {
    pub variable: VarId,
    pub access: Access,
    /// Whether it is in a closure, which may run later.
    pub is_deferred: bool,
}

/// A Rust expression in a rule.
pub struct Code {
    expr: Expr,
    /// The variables in scope whose names occur in it.
    scope: Vec<VarId>,
    pub uses: Vec<Use>,
    pub form: Form,
    /// Whether it cannot panic.
    pub is_total: bool,
}

impl Code {
    /// `find` gives the variable that a name means here.
    pub fn new(expr: Expr, variables: &[Variable], find: impl Fn(&Ident) -> Option<VarId>) -> Self {
        let mut scope: Vec<_> = mentioned_names(&expr).iter().filter_map(find).collect();
        scope.sort_unstable();
        scope.dedup();
        let uses = translate::uses(&expr, &scope, variables);
        let reader = forms::Reader {
            scope: &scope,
            variables,
        };
        let (form, is_total) = (reader.form(&expr), reader.is_total(&expr));
        Self {
            expr,
            scope,
            uses,
            form,
            is_total,
        }
    }

    /// Its variables, once per use.
    pub fn variables(&self) -> impl Iterator<Item = VarId> {
        self.uses.iter().map(|one| one.variable)
    }

    /// The variable, if it is just a name.
    pub fn name(&self) -> Option<VarId> {
        match self.form {
            Form::Name(id) => Some(id),
            _ => None,
        }
    }

    pub fn span(&self) -> Span {
        self.expr.span()
    }

    /// As it was written, on one line.
    pub fn text(&self) -> String {
        one_line(&self.expr)
    }

    fn reader<'a>(&'a self, variables: &'a [Variable]) -> forms::Reader<'a> {
        forms::Reader {
            scope: &self.scope,
            variables,
        }
    }

    /// Whether its value is a number, a `bool` or a `char`, or else a range of those.
    pub fn is_scalar(&self, variables: &[Variable], as_items: bool) -> bool {
        let reader = self.reader(variables);
        if as_items {
            reader.is_scalar_range(&self.expr)
        } else {
            reader.is_scalar(&self.expr)
        }
    }

    /// Whether its value, or its items, may be borrowed.
    pub fn may_lend(&self, variables: &[Variable]) -> bool {
        let borrows = |one: &Use| {
            let variable = &variables[one.variable.0];
            variable.kind == Kind::Context || (one.access != Access::Take && !variable.is_scalar)
        };
        forms::is_call_or_borrow(&self.expr)
            || (forms::may_pass_on(&self.expr) && self.uses.iter().any(borrows))
    }

    /// Whether it is a block whose last expression gives it a value.
    pub fn has_value(&self) -> bool {
        matches!(&self.expr, Expr::Block(it) if matches!(it.block.stmts.last(), Some(syn::Stmt::Expr(_, None))))
    }

    pub fn translate(&self, site: &Site) -> TokenStream {
        translate::code(self, self.expr.clone(), site)
    }

    /// The same for a constraint's argument, where a literal takes the declared type.
    pub fn translate_argument(&self, site: &Site, may_be_term: bool) -> TokenStream {
        let mut expr = self.expr.clone();
        literals::convert(&mut expr, may_be_term);
        translate::code(self, expr, site)
    }

    /// The same for an iterator that borrows nothing, if it is one. It may be endless.
    pub fn translate_lazily(&self, site: &Site) -> Option<TokenStream> {
        let mut expr = self.expr.clone();
        let is_context = |id: VarId| site.variables[id.0].kind == Kind::Context;
        let is_free = matches!(expr, Expr::Range(_)) || !self.variables().any(is_context);
        (is_free && forms::make_lazy(&mut expr)).then(|| translate::code(self, expr, site))
    }
}

pub fn one_line(code: &impl ToTokens) -> String {
    let text = code.to_token_stream().to_string();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
