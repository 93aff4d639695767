//! Which names a piece of Rust mentions or binds.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Pat, PatIdent};

/// Every identifier that could be a variable, including those in format strings.
///
/// It works on tokens so that it sees into macros. One too many does no harm.
pub fn mentioned_names(code: &impl ToTokens) -> Vec<Ident> {
    let mut names = Vec::new();
    collect(code.to_token_stream(), false, &mut names);
    names
}

fn collect(tokens: TokenStream, in_macro: bool, names: &mut Vec<Ident>) {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let punct = |at: usize, wanted: char| match tokens.get(at) {
        Some(TokenTree::Punct(punct)) if punct.as_char() == wanted => Some(punct.spacing()),
        _ => None,
    };
    for (at, token) in tokens.iter().enumerate() {
        let (before, two_before) = (at.wrapping_sub(1), at.wrapping_sub(2));
        match token {
            TokenTree::Ident(name) => {
                let is_member = punct(before, '.').is_some() && punct(two_before, '.').is_none();
                let is_in_path =
                    punct(before, ':').is_some() && punct(two_before, ':') == Some(Spacing::Joint);
                names.extend((!is_member && !is_in_path).then(|| name.clone()));
            }
            TokenTree::Group(group) => collect(
                group.stream(),
                in_macro || punct(before, '!').is_some(),
                names,
            ),
            TokenTree::Literal(literal) if in_macro => {
                let text = literal.to_string();
                let placeholders = text
                    .split('{')
                    .skip(1)
                    .filter_map(|rest| rest.split('}').next());
                let words = placeholders
                    .flat_map(|inside| inside.split(|c: char| !c.is_alphanumeric() && c != '_'))
                    .filter(|word| word.starts_with(|c: char| c.is_alphabetic() || c == '_'));
                for mut name in words.flat_map(syn::parse_str::<Ident>) {
                    name.set_span(literal.span());
                    names.push(name);
                }
            }
            _ => {}
        }
    }
}

/// Rust decides by name resolution, which a macro cannot do. Its naming conventions say that
/// `None` and `MAX` are not variables.
pub fn is_variable_name(name: &Ident) -> bool {
    !name
        .to_string()
        .trim_start_matches("r#")
        .starts_with(char::is_uppercase)
}

/// The variables of a pattern, once per place. Alternatives bind the same names, so only the
/// first counts.
pub fn bound_names(pattern: &Pat) -> Vec<&PatIdent> {
    names_in(pattern, true)
}

fn names_in(pattern: &Pat, under_references: bool) -> Vec<&PatIdent> {
    struct Names<'a>(Vec<&'a PatIdent>, bool);

    impl<'a> Visit<'a> for Names<'a> {
        fn visit_pat(&mut self, pattern: &'a Pat) {
            match pattern {
                Pat::Or(or) => {
                    return or
                        .cases
                        .iter()
                        .take(1)
                        .for_each(|first| self.visit_pat(first));
                }
                Pat::Reference(_) if !self.1 => return,
                Pat::Ident(name) if is_variable_name(&name.ident) => self.0.push(name),
                _ => {}
            }
            visit::visit_pat(self, pattern);
        }
    }

    let mut names = Names(Vec::new(), under_references);
    names.visit_pat(pattern);
    names.0
}

/// The names of a pattern that no `&` has already turned into values.
pub fn borrowing_names(pattern: &Pat) -> Vec<&Ident> {
    names_in(pattern, false)
        .into_iter()
        .map(|name| &name.ident)
        .collect()
}
