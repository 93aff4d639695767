//! The loop over the candidates for a head, and the cursor that lets it go on later.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Lifetime;

use super::numbered;
use super::rule::{Condition, RuleEmitter, table};
use crate::interface::ConstraintId;
use crate::ir::Pattern;
use crate::plan::{IndexKey, Lookup, Method, Sorting, Sought};
use crate::rust::logic;

/// Where a look-up begins.
pub enum Start {
    First,
    /// Only the innermost cursor of a search is ever advanced.
    Cursor {
        from: Ident,
        is_innermost: bool,
    },
    /// At the row that the last look-up with this tag found first.
    Shared(u64),
}

/// The local that has the table of the row in `slot`, during its search.
pub fn table_of(slot: &Ident) -> Ident {
    format_ident!("{slot}_table")
}

impl RuleEmitter<'_> {
    /// The position of an index among those of its kind in its table.
    fn index(&self, key: &IndexKey) -> TokenStream {
        let (part, position) = (
            self.emitter.program.id.number,
            self.emitter.indexes.position(key),
        );
        quote!(<__Host as __rt::Includes<#part>>::INDEXES[#position])
    }

    /// The same with the function that places a row in it.
    fn ordered_index(&self, key: &IndexKey) -> TokenStream {
        let (index, place) = (
            self.index(key),
            numbered("key", self.emitter.indexes.position(key)),
        );
        quote!((#index, Self::#place))
    }

    fn hash_index(&self, constraint: ConstraintId, lookup: &Lookup) -> Option<TokenStream> {
        lookup.hash_index(constraint).map(|key| self.index(&key))
    }

    /// The list that a look-up follows.
    pub fn list(&self, constraint: ConstraintId, lookup: &Lookup) -> TokenStream {
        if let Some(index) = self.hash_index(constraint, lookup) {
            quote!(__rt::List::Chain(#index))
        } else {
            quote!(__rt::List::All)
        }
    }

    /// The rows, the hash index and the key of a look-up that has those.
    pub fn chain(
        &self,
        constraint: ConstraintId,
        lookup: &Lookup,
    ) -> (TokenStream, TokenStream, TokenStream) {
        let (table, index) = (table(constraint), self.hash_index(constraint, lookup));
        (
            quote!(#table.rows),
            quote!(#index),
            self.key(constraint, lookup),
        )
    }

    /// A loop over the constraints that match `pattern`, other than the matched heads. That for a
    /// partner has a label, and perhaps a variable that keeps what an index has found.
    pub fn candidates(
        &mut self,
        pattern: &Pattern,
        lookup: &Lookup,
        slot: &Ident,
        start: &Start,
        partner: Option<(Lifetime, Option<Ident>)>,
    ) -> Vec<Condition> {
        let (label, cache) = partner.unzip();
        let (of_host, table) = (table(pattern.constraint), table_of(slot));
        let cache = cache.flatten();
        let rows = self.rows((pattern.constraint, &table), lookup, start, cache.as_ref());
        let args = self.temporary("args");
        let mut conditions = vec![Condition::Statement(quote!(let #table = #of_host;))];
        if matches!(lookup.method, Method::List) {
            // Unlike an iterator, this reads no link of a row that matches.
            let list = self.list(pattern.constraint, lookup);
            conditions.extend([
                Condition::Statement(quote!(let mut #slot = #rows;)),
                Condition::Repeats(
                    quote!(while let __rt::Some(#args) = #table.get(#slot)),
                    quote!(#slot = __steps::next(&#table.rows, #list, #slot);),
                ),
            ]);
        } else {
            conditions.push(Condition::Opens(quote!(for (#slot, #args) in #rows)));
        }
        conditions.extend(label.map(|label| Condition::Opens(quote!(#label:))));
        let polls = self.polls();
        conditions.push(Condition::Statement(quote! {
            if #polls && the_solver.core.meter.candidate(__rule) { return __rt::Err(__rt::Stop::Abort); }
        }));
        if self.rule.is_deriving {
            let constraint = pattern.constraint;
            conditions.push(Condition::Opens(
                quote!(if the_solver.core.sees(<__Host as __rt::Hosts<#constraint>>::TABLE, &#table.rows, #slot)),
            ));
        }
        let alike = self
            .matched
            .iter()
            .filter(|(constraint, _)| *constraint == pattern.constraint);
        conditions.extend(alike.map(|(_, other)| Condition::Opens(quote!(if #slot != #other))));
        conditions.extend(self.pattern(pattern, &quote!(#args)));
        conditions
    }

    /// The first row of a list, or else an iterator.
    fn rows(
        &self,
        (constraint, table): (ConstraintId, &Ident),
        lookup: &Lookup,
        start: &Start,
        cache: Option<&Ident>,
    ) -> TokenStream {
        let (logic, key) = (logic(), self.key(constraint, lookup));
        let from = if let Start::Cursor { from, .. } = start {
            quote!(#from)
        } else {
            quote!(__rt::Cursor::START)
        };
        let Some(index) = lookup.indexes(constraint).last() else {
            return quote!(#from.seek_in(&#table.rows, __rt::List::All, __rt::Key::EMPTY));
        };
        let (position, ordered) = (self.index(&index), self.ordered_index(&index));
        match (&lookup.method, start) {
            (Method::List, Start::Shared(tag)) => {
                quote!(#table.rows.lookup_shared(#position, || #key, #tag, __shared))
            }
            (Method::List, _) if self.emitter.is_large => {
                quote!(#table.rows.lookup(#position, #key, #from))
            }
            (Method::List, _) => {
                let mut at = quote!(#from.seek_in(__rows, __list, #key));
                if let Start::Cursor { is_innermost, .. } = start {
                    let unchanged = if *is_innermost {
                        quote!(next_row)
                    } else {
                        quote!(same_row)
                    };
                    // A search that goes on mostly needs no key.
                    at = quote!(match #from.#unchanged(__rows, __list) { __rt::Some(__at) => __at, __rt::None => #at });
                }
                quote!({ let (__rows, __list) = (&#table.rows, __rt::List::Chain(#position)); #at })
            }
            (Method::Near { query, sought, .. }, _) => {
                let method = match sought {
                    Sought::Identical => quote!(identical),
                    Sought::Unifiable => quote!(near),
                    Sought::UnifiableWithMember => quote!(near_members),
                };
                let query = self.site.reference(*query);
                quote!(#table.#method(#position, #key, #query, &#logic, #from))
            }
            (Method::Sorted(sorting), _) => {
                let is_newest_first = *sorting == Sorting::Newest;
                quote!(#table.sorted(#ordered, #key, #is_newest_first, &#logic, #from))
            }
            (Method::Within(range), _) => {
                let ty = self.emitter.program.constraints[&constraint].parameters[range.low]
                    .primitive
                    .as_deref();
                let ends =
                    [(&range.least, quote!(0)), (&range.most, quote!(!0))].map(|(bound, none)| {
                        let value = bound.as_ref().map(|bound| self.arithmetic(bound, ty));
                        value.map_or(none, |value| quote!(__rt::Scalar::ordinal(*#value)))
                    });
                let cache = cache.map_or_else(
                    || quote!(::core::default::Default::default()),
                    |cache| quote!(#cache),
                );
                let list = self.list(constraint, lookup);
                quote!(#table.within((#list, #ordered), (#key, [#(#ends),*]), &#logic, #from, &mut #cache))
            }
        }
    }

    /// A cursor for the same look-up, at `slot` or just after it.
    pub fn cursor(
        &self,
        constraint: ConstraintId,
        lookup: &Lookup,
        slot: &Ident,
        is_after: bool,
    ) -> TokenStream {
        let (table, list) = (table_of(slot), self.list(constraint, lookup));
        if matches!(lookup.method, Method::Sorted(_)) {
            return quote!(#table.rows.sorted_cursor(#slot, #is_after));
        }
        let advanced = is_after.then(|| quote!(.advanced()));
        quote!(__steps::cursor(&#table.rows, #list, #slot) #advanced)
    }
}
