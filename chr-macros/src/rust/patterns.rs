//! Rust patterns: renaming their variables, and matching them against a reference.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Lit, Pat, parse_quote};

use super::selectors::is_rest;
use super::{bound_names, is_variable_name, located, standing_for};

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
