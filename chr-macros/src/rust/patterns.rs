//! Rust patterns in heads: matching them against a reference, and reaching one of their names.

use std::hash::{Hash, Hasher};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Lit, Pat, parse_quote};

use super::{bound_names, is_variable_name, located, one_line, standing_for};

/// One step into a Rust value.
#[derive(Clone)]
pub struct Selector {
    pub step: Step,
    /// A pattern for that step alone, which binds the part to `__key`.
    pattern: Pat,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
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

impl PartialEq for Selector {
    fn eq(&self, other: &Self) -> bool {
        self.step == other.step
    }
}

impl Eq for Selector {}

impl PartialOrd for Selector {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Selector {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.step.cmp(&other.step)
    }
}

impl Hash for Selector {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.step.hash(state);
    }
}

impl Selector {
    pub fn equal(literal: &Lit) -> Self {
        Self {
            step: Step::Equal(one_line(literal)),
            pattern: parse_quote!(__key @ #literal),
        }
    }

    pub fn is_slice(&self) -> bool {
        matches!(self.step, Step::Element { is_slice: true, .. })
    }

    pub fn text(&self) -> String {
        one_line(&self.pattern).replace("__key", "?")
    }

    /// A reference to the part, given one to the whole. `otherwise` must diverge.
    pub fn select(&self, whole: &TokenStream, otherwise: &TokenStream) -> TokenStream {
        let pattern = &self.pattern;
        let whole = if self.is_slice() {
            quote!(__rt::Sliced(#whole).items())
        } else {
            whole.clone()
        };
        quote!((match #whole { #pattern => __key, _ => #otherwise }))
    }
}

fn is_rest(pattern: &Pat) -> bool {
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
    way.insert(0, Selector { step, pattern: own });
    Some((way, is_alone))
}

/// `pattern` with other names for its variables.
pub fn renamed(pattern: &Pat, new_name: impl Fn(&Ident) -> Option<Ident>) -> Pat {
    struct Rename<F>(F);

    impl<F: Fn(&Ident) -> Option<Ident>> VisitMut for Rename<F> {
        fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
            binding.ident = self.0(&binding.ident).unwrap_or_else(|| binding.ident.clone());
            visit_mut::visit_pat_ident_mut(self, binding);
        }

        fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
            field.colon_token = Some(syn::token::Colon::default());
            self.visit_pat_mut(&mut field.pat);
        }
    }

    let mut pattern = pattern.clone();
    Rename(new_name).visit_pat_mut(&mut pattern);
    pattern
}

/// How a head's pattern is matched against a reference to an argument.
#[derive(Default)]
pub struct Matcher {
    /// Each is `if ..` or `if let ..`, without the block.
    pub tests: Vec<TokenStream>,
    /// For each name in turn, a reference to its value, and whether that is the rest of a slice.
    pub parts: Vec<(Ident, bool)>,
}

/// Each name gets a temporary of its own, numbered from `next`, as a name may be repeated. A string
/// matches a `String` too, a slice a `Vec`, and a whole integer an alias of `Term` if it `may_be_term`.
pub fn matcher(pattern: &Pat, value: &TokenStream, may_be_term: bool, next: &mut usize) -> Matcher {
    if may_be_term && matches!(pattern, Pat::Lit(it) if matches!(it.lit, Lit::Int(_))) {
        let tests = vec![standing_for(pattern.span(), quote!(if *#value == #pattern))];
        return Matcher {
            tests,
            parts: Vec::new(),
        };
    }
    let mut splitter = Splitter {
        next,
        waiting: Vec::new(),
        tests: Vec::new(),
        is_among_alternatives: false,
    };
    let names = bound_names(pattern).into_iter();
    let parts: Vec<_> = names
        .map(|name| (name, splitter.temporary(name.ident.span())))
        .collect();
    splitter.waiting = parts
        .iter()
        .map(|(name, part)| (name.ident.clone(), part.clone()))
        .collect();
    let mut pattern = pattern.clone();
    splitter.visit_pat_mut(&mut pattern);
    splitter.tests.insert(0, quote!(if let #pattern = #value));
    Matcher {
        tests: splitter.tests,
        parts: parts
            .into_iter()
            .map(|(name, part)| (part, is_rest(&Pat::Ident(name.clone()))))
            .collect(),
    }
}

struct Splitter<'a> {
    next: &'a mut usize,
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

fn is_constant(pattern: &Pat) -> bool {
    match pattern {
        Pat::Path(_) => true,
        Pat::Ident(name) => !is_variable_name(&name.ident),
        Pat::Or(or) => or.cases.iter().any(is_constant) && bound_names(pattern).is_empty(),
        _ => false,
    }
}

fn is_slice(pattern: &Pat) -> bool {
    match pattern {
        Pat::Or(or) => or.cases.iter().all(is_slice),
        _ => matches!(pattern, Pat::Slice(_)),
    }
}

impl Splitter<'_> {
    fn temporary(&mut self, span: Span) -> Ident {
        *self.next += 1;
        format_ident!("__part{}", *self.next, span = located(span))
    }

    fn descend(&mut self, pattern: &mut Pat) {
        if let Pat::Or(or) = pattern {
            let before = self.waiting.clone();
            let was_among = std::mem::replace(&mut self.is_among_alternatives, true);
            for case in &mut or.cases {
                self.waiting.clone_from(&before);
                self.visit_pat_mut(case);
            }
            self.is_among_alternatives = was_among;
            return;
        }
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

impl VisitMut for Splitter<'_> {
    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        let is_apart = strings(pattern).is_some() || is_constant(pattern) || is_slice(pattern);
        if self.is_among_alternatives || !is_apart {
            return self.descend(pattern);
        }
        let (span, at) = (pattern.span(), self.tests.len());
        let part = self.temporary(span);
        let test = if let Some(literals) = strings(pattern) {
            standing_for(span, quote!(if #(*#part == #literals)||*))
        } else if is_slice(pattern) {
            self.descend(pattern);
            let items = standing_for(span, quote!(__rt::Sliced(#part).items()));
            quote!(if let #pattern = #items)
        } else {
            // Unlike other patterns, a constant does not match through a reference.
            let place = standing_for(span, quote!(*#part));
            quote!(if let #pattern = #place)
        };
        self.tests.insert(at, test);
        *pattern = parse_quote!(#part);
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token = Some(syn::token::Colon::default());
        self.visit_pat_mut(&mut field.pat);
    }
}
