//! Matching a constraint's arguments against a head. Variables refer into the store.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::spanned::Spanned;

use super::number;
use super::rule::{Condition, RuleEmitter};
use crate::ir::{ArgPattern, Kind, Pattern, RustPattern, Term, VarId};
use crate::rust::{Holding, logic, matcher, standing_for};

impl RuleEmitter<'_> {
    /// `args` is an expression for the struct of arguments.
    pub fn pattern(&mut self, pattern: &Pattern, args: &TokenStream) -> Vec<Condition> {
        let mut conditions = Vec::new();
        let parameters = &self.emitter.program.constraints[&pattern.constraint].parameters;
        for ((at, arg), parameter) in (0..).map(number).zip(&pattern.args).zip(parameters) {
            match arg {
                ArgPattern::Term(term) => {
                    self.term_pattern(term, &quote!(&#args.0.#at), &mut conditions);
                }
                ArgPattern::Rust(rust) => self.rust_pattern(
                    rust,
                    &standing_for(rust.pat.span(), quote!(&#args.0.#at)),
                    parameter.may_nest,
                    &mut conditions,
                ),
            }
        }
        conditions
    }

    /// Gives a variable its value, or tests that it has this one. `name` is where a Rust pattern
    /// has it.
    fn bind(&mut self, id: VarId, name: Option<&Ident>, value: &TokenStream) -> Condition {
        let (local, known, logic) = (self.local(id), self.site.reference(id), logic());
        if self.site.holdings[id.0].is_none() {
            self.site.holdings[id.0] = Some(Holding::Reference);
            return Condition::Statement(quote!(let #local = #value;));
        }
        Condition::Opens(match name.filter(|_| self.kind(id) != Kind::Term) {
            Some(name) => standing_for(name.span(), quote!(if __rt::same(#value, #known))),
            None => standing_for(
                name.unwrap_or(local).span(),
                quote!(if #logic.identical(#known, #value)),
            ),
        })
    }

    fn term_pattern(
        &mut self,
        pattern: &Term<Option<VarId>>,
        term: &TokenStream,
        conditions: &mut Vec<Condition>,
    ) {
        let logic = logic();
        match pattern {
            Term::Leaf(None) | Term::Applied(..) => {}
            Term::Leaf(Some(id)) => {
                conditions.push(self.bind(*id, None, term));
            }
            Term::Int(value) => conditions.push(Condition::Opens(
                quote!(if #logic.walk(#term).as_int() == __rt::Some(#value)),
            )),
            Term::Symbol(text) => {
                let name = self.emitter.name(Some(text));
                conditions.push(Condition::Opens(
                    quote!(if __steps::is_symbol(#term, #name, &#logic)),
                ));
            }
            Term::Compound(name, args) => {
                let parts = self.open(term, Some(name), args.len(), conditions);
                args.iter()
                    .zip(parts)
                    .for_each(|(arg, part)| self.term_pattern(arg, &part, conditions));
            }
            Term::List(items, tail) => {
                let rest = items.iter().fold(term.clone(), |list, item| {
                    let mut parts = self.open(&list, None, 2, conditions);
                    self.term_pattern(item, &parts[0], conditions);
                    parts.remove(1)
                });
                match tail {
                    Some(tail) => self.term_pattern(tail, &rest, conditions),
                    None => {
                        conditions.push(Condition::Opens(quote!(if #logic.walk(#rest).is_nil())));
                    }
                }
            }
        }
    }

    /// Tests a term's functor, and returns its arguments.
    fn open(
        &mut self,
        term: &TokenStream,
        functor: Option<&str>,
        arity: usize,
        conditions: &mut Vec<Condition>,
    ) -> Vec<TokenStream> {
        let (name, logic) = (self.emitter.name(functor), logic());
        let parts: Vec<_> = (0..arity)
            .map(|_| self.temporary("part"))
            .map(|part| quote!(#part))
            .collect();
        conditions.push(Condition::Opens(quote!(if let __rt::Some([#(#parts),*]) = __steps::arguments::<#arity>(#term, #name, &#logic))));
        parts
    }

    fn rust_pattern(
        &mut self,
        pattern: &RustPattern,
        value: &TokenStream,
        may_be_term: bool,
        conditions: &mut Vec<Condition>,
    ) {
        if let (Some(Some(id)), [(name, _)]) = (pattern.as_plain(), &pattern.names[..]) {
            return conditions.push(self.bind(id, Some(name), value));
        }
        let matcher = matcher(&pattern.pat, value, may_be_term, &mut self.temporaries);
        conditions.extend(matcher.tests.into_iter().map(Condition::Opens));
        for ((name, id), (part, is_rest)) in pattern.names.iter().zip(matcher.parts) {
            let owned = standing_for(name.span(), quote!(__rt::ToOwned::to_owned(#part)));
            if is_rest && self.site.holdings[id.0].is_none() {
                self.site.holdings[id.0] = Some(Holding::Deferred(owned));
            } else {
                conditions.push(self.bind(
                    *id,
                    Some(name),
                    &if is_rest {
                        quote!(&#owned)
                    } else {
                        quote!(#part)
                    },
                ));
            }
        }
    }
}
