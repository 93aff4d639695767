//! Calls and comparisons, where what a name is decides the code.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Token};

use super::{Walk, generated};
use crate::ir::{Kind, VarId, Variable};
use crate::rust::forms::{
    Outcomes, is_slicing, is_term_search, is_term_test, last_name, name_of, unbracketed,
};
use crate::rust::receivers::{self, Change};
use crate::rust::{Access, Holding, is_variable_name, logic, standing_for};

/// The methods of `Term` that look only at its root, which so need not be resolved.
const SHALLOW: [&str; 6] = [
    "as_int",
    "as_symbol",
    "is_nil",
    "is_var",
    "is_wildcard",
    "name",
];
/// Its other methods, none of which consumes or changes it.
const DEEP: [&str; 11] = [
    "args",
    "as_cons",
    "clone",
    "cmp",
    "covers",
    "instance_of",
    "is_ground",
    "members",
    "to_string",
    "unifiable",
    "with_args",
];

impl Walk<'_> {
    /// A reference to a term variable that is not resolved, if `expr` is one that needs to be.
    pub(super) fn unresolved(&mut self, expr: &Expr) -> Option<TokenStream> {
        let id = self.reader().term(expr)?;
        if self.site.is_captured(id) {
            return None;
        }
        self.note(id, Access::Read);
        Some(standing_for(expr.span(), self.site.reference(id)))
    }

    /// A method of `Term` that has a cheaper way than resolving the whole term.
    pub(super) fn without_resolving(&mut self, method: &Ident, term: &Expr) -> Option<Expr> {
        let logic = logic();
        let code = if method == "is_ground" {
            let term = self.unresolved(term)?;
            quote!(#logic.is_ground(#term))
        } else {
            let term = SHALLOW
                .iter()
                .any(|name| method == name)
                .then(|| self.unresolved(term))??;
            quote!(#logic.walk(#term).#method())
        };
        Some(generated(code))
    }

    pub(super) fn method_call(
        &mut self,
        call: &mut syn::ExprMethodCall,
        is_statement: bool,
    ) -> Option<Expr> {
        let Some((id, variable)) = self.root(&call.receiver) else {
            visit_mut::visit_expr_method_call_mut(self, call);
            return None;
        };
        let whole = self.variable(unbracketed(&call.receiver)).is_some();
        if whole
            && call.args.is_empty()
            && let Some(cheap) = self.without_resolving(&call.method, &call.receiver)
        {
            return Some(cheap);
        }
        let (can_change, is_last) = (self.can_change(id), self.is_last_use(id));
        let is_unsized = is_slicing(unbracketed(&call.receiver));
        let is_own =
            whole && variable.kind == Kind::Term && DEEP.iter().any(|name| call.method == name);
        let is_plain = is_own
            || is_unsized
            || variable.kind == Kind::Context
            || variable.is_mut
            || (whole && (variable.is_scalar || (is_last && can_change)));
        self.place(&mut call.receiver, Access::Change);
        call.args
            .iter_mut()
            .for_each(|arg| self.visit_expr_mut(arg));
        let change = match (can_change, is_statement) {
            (true, _) => Change::Lasts,
            (false, false) => Change::Warned,
            (false, true) => Change::Refused,
        };
        (!is_plain).then(|| generated(receivers::call(call, &variable.name, change)))
    }

    pub(super) fn function_call(&mut self, call: &mut syn::ExprCall) -> Option<Expr> {
        let name = name_of(&call.func)
            .filter(|name| self.reader().named(name).is_none())
            .cloned();
        let has_term = call
            .args
            .iter()
            .any(|arg| self.reader().term(arg).is_some());
        let is_test = |name: &&Ident| is_term_test(name, call.args.len());
        let is_search = |name: &&Ident| is_term_search(name, call.args.len());
        let (test, search) = (
            name.as_ref().filter(is_test),
            name.as_ref().filter(is_search),
        );
        if has_term && let Some(name) = test.or(search) {
            if call.args.len() == 1
                && let Some(cheap) = self.without_resolving(name, &call.args[0])
            {
                return Some(cheap);
            }
            call.args
                .iter_mut()
                .for_each(|arg| self.place(arg, Access::Read));
            let args = call
                .args
                .iter()
                .map(|arg| quote_spanned!(arg.span()=> __rt::term_ref(&(#arg))));
            let owner = test.map(|_| quote!(Term::));
            return Some(generated(quote!(__rt::#owner #name(#(#args),*))));
        }
        let is_function = last_name(&call.func).is_some_and(is_variable_name);
        let is_of_head = call.args.iter().any(|arg| {
            self.variable(arg)
                .is_some_and(|(_, one)| one.kind == Kind::Value)
        });
        let may_be_built_in =
            |name: &&Ident| !((is_of_head || search.is_some()) && is_defined_in_file(name));
        match test.or(search).filter(may_be_built_in) {
            Some(name) => {
                *call.func = generated(
                    quote!(({ use __rt::tests_on_terms::#name; { use self::*; #name } })),
                );
            }
            None => self.place(&mut call.func, Access::Change),
        }
        for arg in &mut call.args {
            let is_lent = |(id, one): (VarId, &Variable)| {
                one.is_lent && matches!(self.site.holdings[id.0], Some(Holding::Owned))
            };
            let (may_be_relent, span) = (
                is_function && self.variable(arg).is_some_and(is_lent),
                arg.span(),
            );
            self.visit_expr_mut(arg);
            if may_be_relent {
                *arg = generated(quote_spanned!(span=> __rt::Relent(__rt::Some(#arg)).pass(0)));
            }
        }
        None
    }

    /// `<` and the like compare a term as an integer, not by the order of terms, so that a guard
    /// waits for its variables.
    pub(super) fn comparison(
        &mut self,
        test: &mut syn::ExprBinary,
        outcomes: Outcomes,
    ) -> Option<Expr> {
        let reader = self.reader();
        let is_free = |side: &Expr| {
            reader
                .term(side)
                .is_some_and(|id| !self.site.is_captured(id))
        };
        if !outcomes.is_order() && is_free(&test.left) && is_free(&test.right) {
            let (a, b, logic) = (
                self.unresolved(&test.left),
                self.unresolved(&test.right),
                logic(),
            );
            let not = (outcomes != Outcomes::EQUAL).then(|| quote!(!));
            return Some(generated(quote!((#not #logic.identical(#a, #b)))));
        }
        let is_scalar = |side: &Expr| reader.is_scalar(side);
        if outcomes.is_order()
            && (reader.term(&test.right).is_some() || is_scalar(&test.left))
            && !is_scalar(&test.right)
        {
            std::mem::swap(&mut test.left, &mut test.right);
            test.op = match test.op {
                BinOp::Lt(op) => BinOp::Gt(Token![>](op.span)),
                BinOp::Gt(op) => BinOp::Lt(Token![<](op.span)),
                BinOp::Le(op) => BinOp::Ge(Token![>=](op.spans)),
                other => BinOp::Le(Token![<=](other.span())),
            };
        }
        let (may_be_term, span) = (
            outcomes.is_order() && !is_scalar(&test.left),
            test.left.span(),
        );
        for side in [&mut *test.left, &mut *test.right] {
            let root = may_be_term.then(|| self.unresolved(side)).flatten();
            match (root, logic()) {
                (Some(term), logic) => {
                    *side = generated(standing_for(side.span(), quote!((*#logic.walk(#term)))));
                }
                _ => self.place(side, Access::Read),
            }
        }
        if may_be_term {
            let left = &test.left;
            *test.left = generated(quote_spanned!(span=> (*__rt::Compared(&(#left)).ordered())));
        }
        None
    }
}

/// Generated code can prefer a function of the user's module to a built-in one, but not a function
/// that is declared inside another, so the text has to tell.
fn is_defined_in_file(name: &Ident) -> bool {
    let file = proc_macro::is_available()
        .then(|| proc_macro::Span::call_site().local_file())
        .flatten();
    let text = file.and_then(|file| std::fs::read_to_string(file).ok());
    text.is_none_or(|text| defines(&text, &name.to_string()))
}

fn defines(text: &str, function: &str) -> bool {
    text.split("fn").skip(1).any(|rest| {
        let after_name = rest.trim_start().strip_prefix(function);
        after_name.is_some_and(|rest| rest.trim_start().starts_with(['(', '<']))
    })
}

#[cfg(test)]
mod tests {
    use super::defines;

    #[test]
    fn a_definition_is_found_however_it_is_spaced() {
        for text in ["fn is_var(", "fn is_var (", "fn\n  is_var<T>("] {
            assert!(defines(text, "is_var"), "{text}");
        }
        assert!(!defines("fn is_variable() { is_var(x) }", "is_var"));
    }
}
