//! The way from a Rust value to the part that a name in a pattern stands for.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Lit, Pat, parse_quote};

use super::{bound_names, one_line};
use crate::incidental::Incidental;

/// One step into a Rust value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Selector {
    step: Step,
    /// A pattern for that step alone, which binds the part to `__key`.
    pattern: Incidental<Pat>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Step {
    /// Of a tuple, a variant or a slice: the position among `count` patterns, one of which may be `..`.
    Element {
        constructor: Vec<String>,
        position: usize,
        count: usize,
        rest: Option<usize>,
        is_slice: bool,
    },
    Field {
        constructor: Vec<String>,
        name: String,
    },
    /// The value itself, if it is this constant.
    Equal(String),
}

impl Selector {
    pub fn equal(literal: &Lit) -> Self {
        Self {
            step: Step::Equal(one_line(literal)),
            pattern: Incidental(parse_quote!(__key @ #literal)),
        }
    }

    pub fn is_slice(&self) -> bool {
        matches!(self.step, Step::Element { is_slice: true, .. })
    }

    pub fn text(&self) -> String {
        one_line(&self.pattern.0).replace("__key", "?")
    }

    /// A reference to the part, given one to the whole. `otherwise` must diverge.
    pub fn select(&self, whole: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        let pattern = &self.pattern.0;
        let whole = if self.is_slice() {
            quote!(__rt::Sliced(#whole).items())
        } else {
            whole.clone()
        };
        quote!((match #whole { #pattern => __key, _ => #otherwise }))
    }
}

pub(super) fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(name) => name
            .subpat
            .as_ref()
            .is_some_and(|(_, inner)| is_rest(inner)),
        _ => matches!(pattern, Pat::Rest(_)),
    }
}

/// The way to the name at `position` among those of `pattern`, and whether no other name shares
/// that part. `None` if it is among alternatives, or stands for the rest of a slice.
pub fn selectors(pattern: &Pat, mut position: usize) -> Option<(Vec<Selector>, bool)> {
    let key: Pat = parse_quote!(__key);
    let names = |path: &syn::Path| {
        path.segments
            .iter()
            .map(|one| one.ident.to_string())
            .collect()
    };
    let mut holder = |parts: Vec<&Pat>| {
        parts.iter().position(|part| {
            let count = bound_names(part).len();
            position = match position.checked_sub(count) {
                Some(left) => left,
                None => return true,
            };
            false
        })
    };
    let mut element =
        |constructor, all: &Punctuated<Pat, syn::Token![,]>, own: &mut Punctuated<Pat, _>| {
            let at = holder(all.iter().collect()).filter(|at| !is_rest(&all[*at]))?;
            for (other, part) in own.iter_mut().enumerate() {
                *part = if other == at {
                    key.clone()
                } else if is_rest(part) {
                    parse_quote!(..)
                } else {
                    parse_quote!(_)
                };
            }
            let (count, rest, is_slice) = (
                all.len(),
                all.iter().position(is_rest),
                matches!(pattern, Pat::Slice(_)),
            );
            Some((
                Step::Element {
                    constructor,
                    position: at,
                    count,
                    rest,
                    is_slice,
                },
                all[at].clone(),
            ))
        };
    let mut own = pattern.clone();
    let (step, inner) = match (pattern, &mut own) {
        (Pat::Ident(name), _) => {
            return match &name.subpat {
                Some((_, inner)) if position > 0 => {
                    selectors(inner, position - 1).map(|(way, _)| (way, false))
                }
                subpattern => Some((Vec::new(), subpattern.is_none())),
            };
        }
        (Pat::Paren(it), _) => return selectors(&it.pat, position),
        (Pat::Tuple(all), Pat::Tuple(own)) => element(Vec::new(), &all.elems, &mut own.elems)?,
        (Pat::Slice(all), Pat::Slice(own)) => element(Vec::new(), &all.elems, &mut own.elems)?,
        (Pat::TupleStruct(all), Pat::TupleStruct(own)) => {
            element(names(&all.path), &all.elems, &mut own.elems)?
        }
        (Pat::Struct(all), _) => {
            let field = &all.fields[holder(all.fields.iter().map(|field| &*field.pat).collect())?];
            let (path, member) = (&all.path, &field.member);
            own = parse_quote!(#path { #member: __key, .. });
            (
                Step::Field {
                    constructor: names(path),
                    name: one_line(member),
                },
                (*field.pat).clone(),
            )
        }
        _ => return None,
    };
    let (mut way, is_alone) = selectors(&inner, position)?;
    let pattern = Incidental(own);
    way.insert(0, Selector { step, pattern });
    Some((way, is_alone))
}
