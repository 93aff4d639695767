//! Index keys, from both sides: as a stored row has them, and as a search knows them.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lit;

use super::rule::RuleEmitter;
use super::{Emitter, number, numbered};
use crate::interface::ConstraintId;
use crate::ir::Kind;
use crate::plan::{IndexKey, Inside, Known, Lookup, Place, Sorting, Structure};
use crate::rust::{Arithmetic, located, logic};

pub fn primitive_type(name: &str) -> TokenStream {
    let ident = Ident::new(name, Span::call_site());
    if name == "String" {
        quote!(__rt::String)
    } else {
        quote!(::core::primitive::#ident)
    }
}

/// `key` extended by what is at `place`. Both sides look alike, so a missing `Hash` is one error.
fn extended(
    key: &TokenStream,
    place: &Place,
    value: &TokenStream,
    logic: &TokenStream,
) -> TokenStream {
    match place.inside {
        Inside::Term(_) => quote!(__steps::with_term(#key, #value, #logic)),
        Inside::Value(_) => {
            quote_spanned!(place.written.0=> (match (#key, #value) { (__earlier, __value) => __earlier.value(__value) }))
        }
    }
}

impl Emitter<'_> {
    /// The key of a row, or `None` if its arguments lack the shape that the index looks into.
    pub(super) fn key_function(&self, position: usize, index: &IndexKey) -> TokenStream {
        let (name, args) = (numbered("key", position), self.args_type(index.constraint));
        let key = (index.equal.iter()).fold(quote!(__rt::Key::EMPTY), |key, place| {
            extended(&key, place, &self.part_at(place), &quote!(__logic))
        });
        let ranked = |rank: TokenStream| (quote!((__rt::Key, __rt::Rank)), quote!((#key, #rank)));
        let by_value = |place: &Place, is_descending: bool| {
            let part = self.part_at(place);
            let part = if matches!(place.inside, Inside::Term(_)) {
                quote!(&*__logic.resolve(#part))
            } else {
                part
            };
            ranked(quote_spanned!(place.written.0=> __rt::Ranked(#part).rank(#is_descending)))
        };
        let (ty, result) = match &index.structure {
            Structure::Hash => (quote!(__rt::Key), key.clone()),
            Structure::Term { place, .. } => {
                let term = self.part_at(place);
                (quote!((__rt::Key, &'__a __rt::Term)), quote!((#key, #term)))
            }
            Structure::Intervals { low, high } => {
                let (low, high) = (number(*low), number(*high));
                ranked(quote!(__rt::Rank::interval(__args.0.#low, __args.0.#high)))
            }
            Structure::Sorted(Sorting::Oldest) => ranked(quote!(__rt::Rank::OLDEST)),
            Structure::Sorted(Sorting::Newest) => ranked(quote!(__rt::Rank::NEWEST)),
            Structure::Sorted(Sorting::Ascending(place)) => by_value(place, false),
            Structure::Sorted(Sorting::Descending(place)) => by_value(place, true),
        };
        quote! {
            #[inline]
            pub fn #name<'__a>(__args: &'__a #args, __logic: &'__a __rt::Logic) -> __rt::Option<#ty> {
                __rt::Some(#result)
            }
        }
    }

    fn part_at(&self, place: &Place) -> TokenStream {
        let at = number(place.arg);
        let arg = quote_spanned!(located(place.written.0)=> &__args.0.#at);
        match &place.inside {
            Inside::Value(way) => way.iter().fold(arg, |whole, step| {
                step.select(&whole, &quote!(return __rt::None))
            }),
            Inside::Term(path) => path.iter().fold(arg, |term, step| {
                let (name, arity, child) =
                    (self.name(step.functor.as_deref()), step.arity, step.child);
                quote!(&__steps::arguments::<#arity>(#term, #name, __logic)?[#child])
            }),
        }
    }
}

impl RuleEmitter<'_> {
    pub fn key(&self, constraint: ConstraintId, lookup: &Lookup) -> TokenStream {
        let (logic, parameters) = (
            logic(),
            &self.emitter.program.constraints[&constraint].parameters,
        );
        lookup
            .equal
            .iter()
            .fold(quote!(__rt::Key::EMPTY), |key, (place, known)| {
                let value = match known {
                    // A term inside a Rust value is kept resolved.
                    Known::Value(Arithmetic::Var(id))
                        if self.kind(*id) == Kind::Term
                            && matches!(place.inside, Inside::Value(_)) =>
                    {
                        let term = self.site.reference(*id);
                        quote!(&*#logic.resolve(#term))
                    }
                    Known::Value(value) => {
                        self.arithmetic(value, parameters[place.arg].primitive.as_deref())
                    }
                    Known::Int(value) => quote!(&__rt::int(#value)),
                    Known::Nil => quote!(&__rt::Term::nil()),
                    Known::Symbol(text) => {
                        let name = self.emitter.name(Some(text));
                        quote!(&__rt::symbol(#name))
                    }
                };
                extended(&key, place, &value, &quote!(&#logic))
            })
    }

    /// A reference to a value of the type `primitive`. It never panics: the guard itself decides
    /// what an overflow means.
    pub fn arithmetic(&self, value: &Arithmetic, primitive: Option<&str>) -> TokenStream {
        let ty = primitive.map(primitive_type);
        match value {
            Arithmetic::Var(id) => self.site.reference(*id),
            // It hashes as a `String` does.
            Arithmetic::Literal(text @ Lit::Str(_)) => quote!(&#text),
            Arithmetic::Literal(literal) => quote!(&::core::convert::identity::<#ty>(#literal)),
            Arithmetic::Operation(a, operator, b) => {
                let (a, b) = (self.arithmetic(a, primitive), self.arithmetic(b, primitive));
                match operator {
                    '+' => quote!(&#ty::wrapping_add(*#a, *#b)),
                    '-' => quote!(&#ty::wrapping_sub(*#a, *#b)),
                    '*' => quote!(&#ty::wrapping_mul(*#a, *#b)),
                    '/' => quote!(&#ty::checked_div(*#a, *#b).unwrap_or(0)),
                    _ => quote!(&#ty::checked_rem(*#a, *#b).unwrap_or(0)),
                }
            }
        }
    }
}
