//! Closures, macros, blocks and loops: what hides a name, or uses it later or more than once.

use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Pat, Stmt, parse_quote};

use super::{Walk, generated};
use crate::ir::{Kind, VarSet, Variable};
use crate::rust::{Access, Holding, macros, mentioned_names};

impl Walk<'_> {
    pub(super) fn closure(&mut self, closure: &mut syn::ExprClosure) -> Option<Expr> {
        let (site, was) = (self.site.clone(), (self.is_repeated, self.is_deferred));
        closure.inputs.iter().for_each(|input| self.hide(input));
        // A `move` closure takes copies, so that it borrows nothing of the solver's.
        let moved = closure
            .capture
            .map(|_| self.mentioned(&closure.body))
            .unwrap_or_default();
        let mut copies = Vec::new();
        for id in moved {
            let (variable, value) = (&site.variables[id.0], self.take(id, closure.span()));
            let (local, is_plain) = (
                &variable.local,
                matches!(variable.kind, Kind::Value | Kind::Local),
            );
            copies.push(quote!(let mut #local = #value;));
            self.site.holdings[id.0] = Some(if is_plain {
                Holding::Owned
            } else {
                Holding::Captured
            });
        }
        let outside = self.found.len();
        (self.is_repeated, self.is_deferred) = (true, true);
        self.visit_expr_mut(&mut closure.body);
        if closure.capture.is_some() {
            self.found.truncate(outside);
        }
        (self.site, self.is_repeated, self.is_deferred) = (site, was.0, was.1);
        (!copies.is_empty()).then(|| parse_quote!({ #(#copies)* #closure }))
    }

    pub(super) fn mentioned(&self, code: &impl ToTokens) -> VarSet {
        mentioned_names(code)
            .iter()
            .filter_map(|name| self.reader().named(name))
            .collect()
    }

    /// In a macro that is not known, each name must be a real variable.
    pub(super) fn macro_call(&mut self, call: &mut syn::Macro) -> Option<Expr> {
        if let Some(mut expr) = macros::as_match(call) {
            self.visit_expr_mut(&mut expr);
            return Some(expr);
        }
        let path = &call.path;
        let texts = call
            .tokens
            .clone()
            .into_iter()
            .filter(|token| matches!(token, proc_macro2::TokenTree::Literal(_)));
        let is_interpolated = !self.mentioned(&quote!(#path!(#(#texts)*))).is_empty();
        if !is_interpolated && macros::change_items(call, |item| self.visit_expr_mut(item)) {
            return None;
        }
        let (tokens, mut copies) = (&call.tokens, Vec::new());
        for id in self.mentioned(&quote!(!(#tokens))) {
            let Variable {
                name,
                local,
                is_mut,
                ..
            } = &self.site.variables[id.0];
            if *is_mut && name == local {
                self.note(id, Access::Change);
            } else {
                let value = self.take(id, name.span());
                copies.push(quote!(let #name = #value;));
            }
        }
        (!copies.is_empty())
            .then(|| generated(quote!(({ #(#copies)* let __value = #call; __value }))))
    }

    pub(super) fn control_flow(&mut self, expr: &mut Expr) {
        let was_repeated = self.is_repeated;
        match expr {
            Expr::Let(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.hide(&it.pat);
            }
            Expr::If(it) => {
                let scope = self.scope.clone();
                self.visit_expr_mut(&mut it.cond);
                self.visit_block_mut(&mut it.then_branch);
                self.scope = scope;
                it.else_branch
                    .iter_mut()
                    .for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
            }
            Expr::Match(it) => {
                let has_text = |arm: &syn::Arm| matches!(&arm.pat, Pat::Lit(it) if matches!(it.lit, syn::Lit::Str(_)));
                // A `String` is matched as a `str`, as it may be a `&str` that was made owned.
                if it.arms.iter().any(has_text)
                    && self.variable(&it.expr).is_some_and(|(_, one)| one.is_lent)
                {
                    self.place(&mut it.expr, Access::Read);
                    let text = &it.expr;
                    *it.expr = generated(quote_spanned!(text.span()=> &#text[..]));
                } else {
                    self.visit_expr_mut(&mut it.expr);
                }
                it.arms.iter_mut().for_each(|arm| self.visit_arm_mut(arm));
            }
            Expr::ForLoop(it) => {
                self.visit_expr_mut(&mut it.expr);
                self.hide(&it.pat);
                self.is_repeated = true;
                self.visit_block_mut(&mut it.body);
            }
            _ => {
                self.is_repeated |= matches!(expr, Expr::While(_) | Expr::Loop(_));
                visit_mut::visit_expr_mut(self, expr);
            }
        }
        self.is_repeated = was_repeated;
    }
}

impl VisitMut for Walk<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let binds = matches!(expr, Expr::Closure(_) | Expr::ForLoop(_) | Expr::While(_));
        let scope = binds.then(|| self.scope.clone());
        if let Some(translated) = self.translate(expr) {
            *expr = translated;
        }
        self.scope = scope.unwrap_or_else(|| std::mem::take(&mut self.scope));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let scope = self.scope.clone();
        for statement in &mut block.stmts {
            match statement {
                Stmt::Local(local) => {
                    local
                        .init
                        .iter_mut()
                        .for_each(|init| self.visit_local_init_mut(init));
                    self.hide(&local.pat);
                }
                Stmt::Expr(Expr::MethodCall(call), end) => {
                    if let Some(translated) = self.method_call(call, true) {
                        *statement = Stmt::Expr(translated, *end);
                    }
                }
                Stmt::Expr(expr, _) => self.visit_expr_mut(expr),
                Stmt::Macro(it) => {
                    if let Some(translated) = self.macro_call(&mut it.mac) {
                        *statement = Stmt::Expr(translated, it.semi_token);
                    }
                }
                // An item sees no variables.
                Stmt::Item(_) => {}
            }
        }
        self.scope = scope;
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        let scope = self.scope.clone();
        self.hide(&arm.pat);
        visit_mut::visit_arm_mut(self, arm);
        self.scope = scope;
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token = Some(syn::token::Colon::default());
        self.visit_expr_mut(&mut field.expr);
    }
}
