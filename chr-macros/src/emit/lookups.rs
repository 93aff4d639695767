//! Index keys, from both sides: as a stored row has them, and as a search knows them.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Lit;

use super::rule::{Condition, RuleEmitter, logic, table};
use super::{Emitter, located, number, numbered};
use crate::interface::ConstraintId;
use crate::ir::Pattern;
use crate::plan::{Inside, Known, Lookup, Place};

/// Where a look-up begins.
pub enum Start {
    Cursor(TokenStream),
    /// At the row that the last look-up with this tag found first.
    Shared(u64),
}

pub fn primitive_type(name: &str) -> TokenStream {
    let ident = Ident::new(name, Span::call_site());
    if name == "String" {
        quote!(__rt::String)
    } else {
        quote!(::core::primitive::#ident)
    }
}

/// `key` extended by a Rust value. Both sides look alike, so a missing `Hash` is one error.
fn with_value(key: &TokenStream, span: Span, value: &TokenStream) -> TokenStream {
    quote_spanned!(span=> (match (#key, #value) { (__earlier, __value) => __earlier.value(__value) }))
}

impl Emitter<'_> {
    /// The key of a row, or `None` if its arguments lack the shape that the index looks into.
    pub(super) fn key_function(
        &self,
        position: usize,
        constraint: ConstraintId,
        lookup: &Lookup,
    ) -> TokenStream {
        let (name, args) = (numbered("key", position), self.args_type(constraint));
        let key = lookup
            .equal
            .iter()
            .fold(quote!(__rt::Key::EMPTY), |key, (place, _)| {
                let part = self.part_at(place);
                if let Inside::Term(_) = place.inside {
                    quote!(#key.term(#part, __logic))
                } else {
                    with_value(&key, place.span, &part)
                }
            });
        let (ty, result) = match lookup.near.as_ref().map(|near| self.part_at(&near.place)) {
            Some(term) => (quote!((__rt::Key, &'__a __rt::Term)), quote!((#key, #term))),
            None => (quote!(__rt::Key), key),
        };
        quote! {
            #[inline]
            pub fn #name<'__a>(__args: &'__a #args, __logic: &'__a __rt::Logic) -> __rt::Option<#ty> {
                __rt::Some(#result)
            }
        }
    }

    fn part_at(&self, place: &Place) -> TokenStream {
        let (at, span) = (number(place.arg), located(place.span));
        let arg = quote_spanned!(span=> &__args.0.#at);
        match &place.inside {
            Inside::Value => arg,
            Inside::Pattern(pattern) => {
                quote_spanned!(span=> match #arg { #pattern => __key, _ => return __rt::None })
            }
            Inside::Term(path) => path.iter().fold(arg, |term, step| {
                let (name, arity, child) =
                    (self.name(step.functor.as_deref()), step.arity, step.child);
                quote!(&__rt::arguments::<#arity>(__logic.walk(#term), #name)?[#child])
            }),
        }
    }
}

impl RuleEmitter<'_> {
    /// The position of a look-up's index in its table. `None` for a scan.
    pub fn index(&self, constraint: ConstraintId, lookup: &Lookup) -> Option<TokenStream> {
        let (part, position) = (
            self.emitter.program.id.number,
            self.emitter.indexes.position(constraint, lookup)?,
        );
        Some(quote!(<__Host as __rt::Includes<#part>>::INDEXES[#position]))
    }

    /// The list that a look-up walks, unless it is by a term index.
    pub fn list(&self, constraint: ConstraintId, lookup: &Lookup) -> TokenStream {
        self.index(constraint, lookup).map_or_else(
            || quote!(__rt::List::All),
            |index| quote!(__rt::List::Chain(#index)),
        )
    }

    /// A loop over the constraints that match `pattern`, other than the matched heads.
    pub fn candidates(
        &mut self,
        pattern: &Pattern,
        lookup: &Lookup,
        slot: &Ident,
        start: &Start,
    ) -> Vec<Condition> {
        let (table, logic, key) = (
            table(pattern.constraint),
            logic(),
            self.key(pattern.constraint, lookup),
        );
        let from = match start {
            Start::Cursor(from) => from.clone(),
            Start::Shared(_) => quote!(__rt::Cursor::START),
        };
        let rows = match (self.index(pattern.constraint, lookup), &lookup.near) {
            (None, _) => quote!(#table.scan(#from)),
            (Some(index), None) => match start {
                Start::Shared(tag) => quote!(#table.lookup_shared(#index, || #key, #tag, __shared)),
                Start::Cursor(_) if self.emitter.is_large => {
                    quote!(#table.lookup_out_of_line(#index, #key, #from))
                }
                Start::Cursor(_) => quote!(#table.lookup(#index, #key, #from)),
            },
            (Some(index), Some(near)) => {
                let (method, query) = (
                    if near.of_members {
                        quote!(near_members)
                    } else {
                        quote!(near)
                    },
                    self.reference(near.query),
                );
                quote!(#table.#method(#index, #key, #query, &#logic, #from))
            }
        };
        let args = self.temporary("args");
        let mut conditions = vec![Condition::Opens(quote!(for (#slot, #args) in #rows))];
        let alike = self
            .matched
            .iter()
            .filter(|(constraint, _)| *constraint == pattern.constraint);
        conditions.extend(alike.map(|(_, other)| Condition::Opens(quote!(if #slot != #other))));
        conditions.extend(self.pattern(pattern, &quote!(#args)));
        conditions
    }

    /// A cursor at `slot`, for the same look-up.
    pub fn cursor(&self, constraint: ConstraintId, lookup: &Lookup, slot: &Ident) -> TokenStream {
        let table = table(constraint);
        if let Some(index) = self
            .index(constraint, lookup)
            .filter(|_| lookup.near.is_none())
        {
            quote!(#table.rows.cursor_in(#index, #slot))
        } else {
            quote!(#table.rows.cursor(#slot))
        }
    }

    fn key(&self, constraint: ConstraintId, lookup: &Lookup) -> TokenStream {
        let (logic, parameters) = (
            logic(),
            &self.emitter.program.constraints[&constraint].parameters,
        );
        lookup
            .equal
            .iter()
            .fold(quote!(__rt::Key::EMPTY), |key, (place, known)| {
                let value = self.known(known, parameters[place.arg].primitive.as_deref());
                if let Inside::Term(_) = place.inside {
                    quote!(#key.term(#value, &#logic))
                } else {
                    with_value(&key, place.span, &value)
                }
            })
    }

    /// A reference to a known value. `primitive` is the type of the argument that it is for.
    fn known(&self, known: &Known, primitive: Option<&str>) -> TokenStream {
        let ty = primitive.map(primitive_type);
        match known {
            Known::Var(id) => self.reference(*id),
            Known::Int(value) => quote!(&__rt::int(#value)),
            Known::Nil => quote!(&__rt::Term::nil()),
            Known::Symbol(text) => {
                let name = self.emitter.name(Some(text));
                quote!(&__rt::symbol(#name))
            }
            // It hashes as a `String` does.
            Known::Literal(text @ Lit::Str(_)) => quote!(&#text),
            Known::Literal(literal) => quote!(&::core::convert::identity::<#ty>(#literal)),
            // The guard itself decides what an overflow means, so this must not panic before it.
            Known::Operation(a, operator, b) => {
                let (a, b) = (self.known(a, primitive), self.known(b, primitive));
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
