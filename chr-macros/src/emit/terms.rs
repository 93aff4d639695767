//! Building terms and formulas, in a rule or in `term!` and `fd!`.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;

use super::rule::RuleEmitter;
use crate::ir::{Arithmetic, Formula, Kind, Leaf, Term};
use crate::parse::ast;
use crate::rust::{located, logic, standing_for};

/// What differs between a rule and plain Rust.
pub trait Leaves<L> {
    fn as_term(&mut self, leaf: &L) -> TokenStream;
    fn as_rust(&mut self, leaf: &L) -> TokenStream;
    fn name(&mut self, text: &str) -> TokenStream;
    /// A reference to the term in `__list` as it is bound now.
    fn resolved_list(&self) -> TokenStream;
}

pub fn term<L>(leaves: &mut impl Leaves<L>, built: &Term<L>) -> TokenStream {
    let mut all = |terms: &[Term<L>]| {
        terms
            .iter()
            .map(|one| term(leaves, one))
            .collect::<Vec<_>>()
    };
    match built {
        Term::Leaf(leaf) => leaves.as_term(leaf),
        Term::Int(value) => quote!(__rt::int(#value)),
        Term::Symbol(text) => {
            let name = leaves.name(text);
            quote!(__rt::symbol(#name))
        }
        Term::Compound(name, args) => {
            let (args, name) = (all(args), leaves.name(name));
            quote!(__rt::compound(#name, [#(#args),*]))
        }
        Term::Applied(name, args) => {
            let (args, name) = (all(args), leaves.name(&name.unraw().to_string()));
            if args.is_empty() {
                quote!(__rt::symbol(#name))
            } else {
                quote!(__rt::compound(#name, [#(#args),*]))
            }
        }
        Term::List(items, tail) => {
            let items = all(items);
            let tail = tail
                .as_ref()
                .map_or_else(|| quote!(__rt::Term::nil()), |tail| term(leaves, tail));
            if items.is_empty() {
                tail
            } else {
                quote!(__rt::list([#(#items),*], #tail))
            }
        }
    }
}

pub fn formula<L>(leaves: &mut impl Leaves<L>, built: &Formula<L>) -> TokenStream {
    match built {
        Formula::All(parts) | Formula::Any(parts) => {
            let join = if matches!(built, Formula::All(_)) {
                quote!(all)
            } else {
                quote!(any)
            };
            let parts = parts.iter().map(|part| formula(leaves, part));
            quote!(__rt::Formula::#join([#(#parts),*]))
        }
        Formula::Not(inner) => {
            let inner = formula(leaves, inner);
            quote!(!#inner)
        }
        Formula::Compare(name, a, b) => {
            let (name, a, b) = (
                Ident::new(name, Span::call_site()),
                arithmetic(leaves, a),
                arithmetic(leaves, b),
            );
            quote!(__rt::Formula::#name(#a, #b))
        }
        Formula::Within(member, domain) => {
            let (member, domain) = (term(leaves, member), leaves.as_rust(domain));
            quote!(__rt::Formula::within(#member, #domain))
        }
        Formula::AllDifferent(list) => {
            let (list, resolved) = (term(leaves, list), leaves.resolved_list());
            quote!(({ let __list = #list; let __formula = __rt::Formula::all_different(#resolved.members()); __formula }))
        }
        Formula::Rust(value) => {
            let value = leaves.as_rust(value);
            quote!(::core::convert::Into::<__rt::Formula>::into(#value))
        }
    }
}

fn arithmetic<L>(leaves: &mut impl Leaves<L>, built: &Arithmetic<L>) -> TokenStream {
    let operand = match built {
        Arithmetic::Term(Term::Leaf(leaf)) => leaves.as_rust(leaf),
        Arithmetic::Term(operand) => term(leaves, operand),
        Arithmetic::Chain(first, rest) => {
            let mut chain = arithmetic(leaves, first);
            for (operator, operand) in rest {
                let (operator, operand) = (
                    Punct::new(*operator, Spacing::Alone),
                    arithmetic(leaves, operand),
                );
                chain.extend(quote!(#operator #operand));
            }
            chain
        }
    };
    let span = operand
        .clone()
        .into_iter()
        .next()
        .map_or_else(Span::call_site, |first| first.span());
    quote_spanned!(span=> __rt::operand(#operand))
}

impl Leaves<Leaf> for RuleEmitter<'_> {
    fn as_term(&mut self, leaf: &Leaf) -> TokenStream {
        let span = match leaf {
            Leaf::Fresh => return quote!(the_solver.core.fresh()),
            Leaf::Wildcard => return quote!(__rt::Term::wildcard()),
            Leaf::Var(id, _) if self.kind(*id) == Kind::Term => return self.value(*id),
            Leaf::Var(_, span) => *span,
            Leaf::Rust(code) => code.span(),
        };
        let value = self.as_rust(leaf);
        let term = quote_spanned!(span=> match #value { __value => __rt::try_term(__value) });
        quote!({ let __term = #term; the_solver.core.converted(__cause, __term)? })
    }

    fn as_rust(&mut self, leaf: &Leaf) -> TokenStream {
        match leaf {
            Leaf::Var(id, span) => standing_for(*span, self.value(*id)),
            Leaf::Fresh | Leaf::Wildcard => self.as_term(leaf),
            Leaf::Rust(code) => {
                let value = self.code(code);
                quote_spanned!(located(code.span())=> { let __value = #value; __value })
            }
        }
    }

    fn name(&mut self, text: &str) -> TokenStream {
        self.emitter.name(Some(text))
    }

    fn resolved_list(&self) -> TokenStream {
        let logic = logic();
        quote!(#logic.resolve(&__list))
    }
}

struct Standalone;

impl Leaves<ast::Leaf> for Standalone {
    fn as_term(&mut self, leaf: &ast::Leaf) -> TokenStream {
        let value = self.as_rust(leaf);
        quote!(::core::convert::Into::<__rt::Term>::into(#value))
    }

    fn as_rust(&mut self, leaf: &ast::Leaf) -> TokenStream {
        match leaf {
            ast::Leaf::Name(name) => quote_spanned!(located(name.span())=> __rt::copy(&#name)),
            ast::Leaf::Underscore(span) => {
                let message = "only a rule can make a variable with `_`; name one from `solver.fresh()`, or write `*` for the wildcard";
                syn::Error::new(*span, message).into_compile_error()
            }
            ast::Leaf::Wildcard(_) => quote!(__rt::Term::wildcard()),
            ast::Leaf::Rust(expr) => quote!(#expr),
        }
    }

    fn name(&mut self, text: &str) -> TokenStream {
        quote!({ static __NAME: __rt::Name = __rt::Name::new(#text); &__NAME })
    }

    fn resolved_list(&self) -> TokenStream {
        quote!(__list)
    }
}

pub fn standalone_term(runtime: &TokenStream, built: &Term<ast::Leaf>) -> TokenStream {
    let built = term(&mut Standalone, built);
    quote!({ use #runtime::__private as __rt; #built })
}

pub fn standalone_formula(runtime: &TokenStream, built: &Formula<ast::Leaf>) -> TokenStream {
    let built = formula(&mut Standalone, built);
    quote!({ use #runtime::__private as __rt; #built })
}
