//! A run of tokens, with the ways to split it outside brackets.

use std::fmt::Display;
use std::ops::{Bound, Deref, RangeBounds};

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Error, Result};

use super::limits;

/// Operators of several characters, longest first, so that `<` is not found inside `<=`.
const OPERATORS: [&str; 22] = [
    "<=>", "==>", "..=", "<<=", ">>=", "=:=", "==", "!=", "<=", ">=", "=<", "=>", "->", "::", ":-",
    "..", "&&", "||", "|=", "+=", "-=", "*=",
];

#[derive(Clone)]
pub struct Tokens {
    trees: Vec<TokenTree>,
    /// Where to point if there are none.
    near: Span,
}

/// Which `<` open a list of generic arguments, whose commas split nothing.
#[derive(Clone, Copy, PartialEq)]
pub enum Angles {
    All,
    /// Those after `::`, and those in the type of a `let`.
    InExpressions,
}

impl Tokens {
    pub fn checked(stream: TokenStream) -> Result<Self> {
        limits::check_brackets(&stream)?;
        Ok(Self::new(stream, Span::call_site()))
    }

    fn new(stream: TokenStream, near: Span) -> Self {
        // A `macro_rules!` fragment arrives in an invisible group, which one token does not need.
        let unwrap = |tree| match &tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                match &Self::inside(group)[..] {
                    [only] => only.clone(),
                    _ => tree,
                }
            }
            _ => tree,
        };
        Self {
            trees: stream.into_iter().map(unwrap).collect(),
            near,
        }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn slice(&self, range: impl RangeBounds<usize>) -> Self {
        let start = match range.start_bound() {
            Bound::Included(start) => (*start).min(self.len()),
            _ => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(last) => (last + 1).clamp(start, self.len()),
            Bound::Excluded(end) => (*end).clamp(start, self.len()),
            Bound::Unbounded => self.len(),
        };
        let neighbour = self.get(start.wrapping_sub(1)).or(self.get(end));
        Self {
            trees: self[start..end].to_vec(),
            near: neighbour.map_or(self.near, TokenTree::span),
        }
    }

    pub fn error(&self, message: impl Display) -> Error {
        if self.is_empty() {
            Error::new(self.near, message)
        } else {
            Error::new_spanned(self, message)
        }
    }

    pub fn ident(&self, at: usize) -> Option<&Ident> {
        match self.get(at)? {
            TokenTree::Ident(ident) => Some(ident),
            _ => None,
        }
    }

    pub fn is_word(&self, at: usize, word: &str) -> bool {
        self.ident(at).is_some_and(|ident| ident == word)
    }

    /// Whether `word` is at `at` and another word follows that cannot follow a name. Only then is
    /// it a keyword, so it remains free as a name.
    pub fn is_keyword(&self, at: usize, word: &str) -> bool {
        self.is_word(at, word)
            && self
                .ident(at + 1)
                .is_some_and(|next| next != "as" && next != "in")
    }

    pub fn is_punct(&self, at: usize, wanted: char) -> bool {
        matches!(self.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
    }

    pub fn find_word(&self, word: &str) -> Option<usize> {
        (0..self.len()).find(|at| self.is_word(*at, word))
    }

    /// The contents of the group at `at`, if it has these brackets.
    pub fn group(&self, at: usize, delimiter: Delimiter) -> Option<Self> {
        match self.get(at)? {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(Self::inside(group)),
            _ => None,
        }
    }

    /// The contents of the group, if these tokens are just one group with these brackets.
    pub fn only_group(&self, delimiter: Delimiter) -> Option<Self> {
        self.group(0, delimiter).filter(|_| self.len() == 1)
    }

    fn spells(&self, at: usize, operator: &str) -> bool {
        let is_arrow = matches!(operator, "<=>" | "==>");
        operator.chars().enumerate().all(|(offset, character)| {
            let is_last = offset + 1 == operator.len();
            matches!(self.get(at + offset), Some(TokenTree::Punct(punct))
                if punct.as_char() == character && (is_last || is_arrow || punct.spacing() == Spacing::Joint))
        })
    }

    /// Each operator outside brackets, with its position.
    pub fn operators(&self) -> Vec<(usize, String)> {
        let (mut found, mut at) = (Vec::new(), 0);
        while let Some(tree) = self.get(at) {
            let mut length = 1;
            if let TokenTree::Punct(punct) = tree {
                let long = OPERATORS.iter().find(|operator| self.spells(at, operator));
                let operator = long.map_or_else(|| punct.to_string(), ToString::to_string);
                length = operator.len();
                found.push((at, operator));
            }
            at += length;
        }
        found
    }

    /// The first of `wanted` outside brackets, and its position.
    pub fn find(&self, wanted: &[&'static str]) -> Option<(usize, &'static str)> {
        self.operators()
            .into_iter()
            .find_map(|(at, operator)| Some((at, *wanted.iter().find(|one| **one == operator)?)))
    }

    pub fn split_once(&self, operator: &'static str) -> Option<(Self, Self)> {
        self.find(&[operator])
            .map(|(at, _)| (self.slice(..at), self.slice(at + operator.len()..)))
    }

    fn split_at(&self, positions: impl IntoIterator<Item = usize>, width: usize) -> Vec<Self> {
        let mut start = 0;
        let ends = positions.into_iter().chain([self.len()]);
        ends.map(|end| self.slice(std::mem::replace(&mut start, end + width)..end))
            .collect()
    }

    pub fn split(&self, operator: &str) -> Vec<Self> {
        self.split_at(
            self.operators()
                .into_iter()
                .filter(|found| found.1 == operator)
                .map(|found| found.0),
            operator.len(),
        )
    }

    pub fn split_word(&self, word: &str) -> Vec<Self> {
        self.split_at((0..self.len()).filter(|at| self.is_word(*at, word)), 1)
    }

    /// The positions of the commas that separate items.
    pub fn comma_positions(&self, angles: Angles) -> Vec<usize> {
        let (mut commas, mut depth, mut in_type, mut after_path) =
            (Vec::new(), 0_usize, false, None);
        for (at, operator) in self.operators() {
            match operator.as_str() {
                "<" if angles == Angles::All || depth > 0 || in_type || after_path == Some(at) => {
                    depth += 1;
                }
                ">" | ">=" | ">>=" => {
                    depth = depth.saturating_sub(operator.matches('>').count());
                    in_type &= operator == ">";
                }
                "::" => after_path = Some(at + 2),
                ":" => in_type = true,
                "=" if depth == 0 => in_type = false,
                "," if depth == 0 => {
                    commas.push(at);
                    in_type = false;
                }
                _ => {}
            }
        }
        commas
    }

    /// The items of a list, which may end with a comma.
    pub fn commas(&self, angles: Angles) -> Vec<Self> {
        let mut items = self.split_at(self.comma_positions(angles), 1);
        items.pop_if(|last| last.is_empty());
        items
    }

    pub fn parse_with<T>(
        &self,
        what: &str,
        parser: impl FnOnce(ParseStream) -> Result<T>,
    ) -> Result<T> {
        if self.is_empty() {
            return Err(self.error(format!("expected {what}")));
        }
        limits::check_rust(self)?;
        // At the end of its input `syn` points at the whole macro call, and inside a group there.
        let mut group = Group::new(Delimiter::Parenthesis, self.to_token_stream());
        group.set_span(self.last().map_or(self.near, TokenTree::span));
        let within = |input: ParseStream| {
            let content;
            syn::parenthesized!(content in input);
            let parsed = parser(&content)?;
            if content.is_empty() {
                Ok(parsed)
            } else {
                Err(content.error(format!("unexpected token after {what}")))
            }
        };
        within.parse2(group.into_token_stream())
    }

    pub fn parse<T: Parse>(&self, what: &str) -> Result<T> {
        self.parse_with(what, T::parse)
    }

    /// The leading attributes, and what follows them.
    pub fn attributes(&self) -> Result<(Vec<Attribute>, Self)> {
        let is_attribute =
            |at: &usize| self.spells(*at, "#") && self.group(at + 1, Delimiter::Bracket).is_some();
        let end = 2 * (0..).step_by(2).take_while(is_attribute).count();
        Ok((
            Attribute::parse_outer.parse2(self.slice(..end).into_token_stream())?,
            self.slice(end..),
        ))
    }
}

impl Deref for Tokens {
    type Target = [TokenTree];

    fn deref(&self) -> &[TokenTree] {
        &self.trees
    }
}

impl ToTokens for Tokens {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.trees.iter().cloned());
    }
}
