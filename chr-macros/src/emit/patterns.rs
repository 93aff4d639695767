//! Matching a constraint's arguments against a head. Variables refer into the store.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Lit, Pat, parse_quote};

use super::rule::{Condition, Holding, RuleEmitter, logic};
use super::{located, number, standing_for};
use crate::check::bound_names;
use crate::ir::{ArgPattern, Kind, Pattern, RustPattern, Term, VarId};

impl RuleEmitter<'_> {
    /// `args` is an expression for the struct of arguments.
    pub fn pattern(&mut self, pattern: &Pattern, args: &TokenStream) -> Vec<Condition> {
        let mut conditions = Vec::new();
        for (at, arg) in (0..).map(number).zip(&pattern.args) {
            match arg {
                ArgPattern::Term(term) => {
                    self.term_pattern(term, &quote!(&#args.0.#at), &mut conditions);
                }
                ArgPattern::Rust(rust) => self.rust_pattern(
                    rust,
                    &standing_for(rust.pat.span(), quote!(&#args.0.#at)),
                    &mut conditions,
                ),
            }
        }
        conditions
    }

    /// Gives a variable its value, or tests that it has this one.
    fn bind(&mut self, id: VarId, name: &Ident, value: &TokenStream) -> Condition {
        let (local, known, logic) = (self.local(id), self.reference(id), logic());
        if self.holdings[id.0].is_none() {
            self.holdings[id.0] = Some(Holding::Reference);
            return Condition::Statement(quote!(let #local = #value;));
        }
        Condition::Opens(match self.kind(id) {
            Kind::Term => quote!(if #logic.identical(#known, #value)),
            _ => standing_for(
                name.span(),
                quote!(if __rt::Local(#value).equals(#known, &#logic)),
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
            Term::Leaf(None) => {}
            Term::Leaf(Some(id)) => {
                conditions.push(self.bind(*id, &self.rule.variable(*id).name, term));
            }
            Term::Int(value) => conditions.push(Condition::Opens(
                quote!(if #logic.walk(#term).as_int() == __rt::Some(#value)),
            )),
            Term::Symbol(text) => {
                let name = self.emitter.name(Some(text));
                conditions.push(Condition::Opens(
                    quote!(if __rt::is_symbol(#logic.walk(#term), #name)),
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
        conditions.push(Condition::Opens(quote!(if let __rt::Some([#(#parts),*]) = __rt::arguments::<#arity>(#logic.walk(#term), #name))));
        parts
    }

    fn rust_pattern(
        &mut self,
        pattern: &RustPattern,
        value: &TokenStream,
        conditions: &mut Vec<Condition>,
    ) {
        let temporaries: Vec<_> = pattern
            .names
            .iter()
            .map(|(name, _)| (name.clone(), self.temporary("part")))
            .collect();
        let mut pat = pattern.pat.clone();
        let mut renamer = Renamer {
            code: self,
            waiting: temporaries.clone(),
            tests: Vec::new(),
            is_among_alternatives: false,
        };
        renamer.visit_pat_mut(&mut pat);
        conditions.push(Condition::Opens(quote!(if let #pat = #value)));
        conditions.extend(renamer.tests.into_iter().map(Condition::Opens));
        for ((name, id), (_, mut temporary)) in pattern.names.iter().zip(temporaries) {
            temporary.set_span(located(name.span()));
            conditions.push(self.bind(*id, name, &quote!(#temporary)));
        }
    }
}

/// Gives each name in a Rust pattern a temporary of its own, as a name may be repeated, and
/// turns string literals into tests, so that they match a `String` too.
struct Renamer<'a, 'b> {
    code: &'a mut RuleEmitter<'b>,
    waiting: Vec<(Ident, Ident)>,
    tests: Vec<TokenStream>,
    is_among_alternatives: bool,
}

fn strings(pattern: &Pat) -> Option<Vec<&Lit>> {
    match pattern {
        Pat::Lit(literal) if matches!(literal.lit, Lit::Str(_)) => Some(vec![&literal.lit]),
        Pat::Or(or) => or
            .cases
            .iter()
            .map(strings)
            .collect::<Option<Vec<_>>>()
            .map(|all| all.concat()),
        _ => None,
    }
}

fn may_be_constant(pattern: &Pat) -> bool {
    match pattern {
        Pat::Path(_) | Pat::Ident(_) => true,
        Pat::Or(or) => or.cases.iter().any(may_be_constant),
        _ => false,
    }
}

impl VisitMut for Renamer<'_, '_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        if let Some(literals) = strings(pattern).filter(|_| !self.is_among_alternatives) {
            let text = self.code.temporary("text");
            self.tests.push(standing_for(
                pattern.span(),
                quote!(if #(*#text == #literals)||*),
            ));
            *pattern = parse_quote!(#text);
        } else if may_be_constant(pattern)
            && bound_names(pattern).is_empty()
            && !self.is_among_alternatives
        {
            // Unlike other patterns, a constant does not match through a reference.
            let part = self.code.temporary("part");
            let place = standing_for(pattern.span(), quote!(*#part));
            self.tests.push(quote!(if let #pattern = #place));
            *pattern = parse_quote!(#part);
        } else if let Pat::Or(or) = pattern {
            let (before, was_among) = (
                self.waiting.clone(),
                std::mem::replace(&mut self.is_among_alternatives, true),
            );
            for case in &mut or.cases {
                self.waiting.clone_from(&before);
                self.visit_pat_mut(case);
            }
            self.is_among_alternatives = was_among;
        } else {
            if let Pat::Ident(binding) = pattern
                && let Some(at) = self
                    .waiting
                    .iter()
                    .position(|(name, _)| *name == binding.ident)
            {
                binding.ident = self.waiting.remove(at).1;
            }
            visit_mut::visit_pat_mut(self, pattern);
        }
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token = Some(syn::token::Colon::default());
        self.visit_pat_mut(&mut field.pat);
    }
}
