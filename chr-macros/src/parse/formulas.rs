//! Finite-domain formulas, with Rust's operators and precedence.

use proc_macro2::{Delimiter, TokenTree};
use syn::Result;

use super::ast::{Arithmetic, Formula, Leaf, Term};
use super::tokens::Angles;
use super::{Tokens, prolog, term, terms};

/// Each comparison, with the runtime's constructor for it.
const COMPARISONS: [(&str, &str); 7] = [
    ("==", "equal"),
    ("=", "equal"),
    ("!=", "not_equal"),
    ("<", "less"),
    ("<=", "at_most"),
    (">", "greater"),
    (">=", "at_least"),
];

/// Whether `tokens` look like a formula at all.
pub fn has_relation(tokens: &Tokens) -> bool {
    tokens
        .find(&["==", "!=", "<", "<=", ">", ">=", "||", "&&"])
        .is_some()
        || tokens.find(&["!"]).is_some_and(|(at, _)| at == 0)
        || tokens.find_word("in").is_some()
        || tokens.only_group(Delimiter::Parenthesis).is_some()
}

pub fn has_comparison(tokens: &Tokens) -> bool {
    tokens
        .find(&COMPARISONS.map(|(operator, _)| operator))
        .is_some()
}

pub fn formula(tokens: &Tokens) -> Result<Formula<Leaf>> {
    let conjunction = |tokens: &Tokens| joined(&tokens.split("&&"), Formula::All, atom);
    let disjunction = |tokens: &Tokens| joined(&tokens.split("||"), Formula::Any, conjunction);
    joined(
        &tokens.commas(Angles::InExpressions),
        Formula::All,
        disjunction,
    )
}

fn joined(
    pieces: &[Tokens],
    join: fn(Vec<Formula<Leaf>>) -> Formula<Leaf>,
    part: impl Fn(&Tokens) -> Result<Formula<Leaf>>,
) -> Result<Formula<Leaf>> {
    match pieces {
        [only] => part(only),
        _ => pieces.iter().map(part).collect::<Result<_>>().map(join),
    }
}

fn atom(tokens: &Tokens) -> Result<Formula<Leaf>> {
    prolog::check_goal(tokens)?;
    if let Some(at) = tokens.find_word("in") {
        return Ok(Formula::Within(
            term(&tokens.slice(..at))?,
            Leaf::Rust(tokens.slice(at + 1..).parse("a domain")?),
        ));
    }
    if let Some((at, operator)) = tokens.find(&COMPARISONS.map(|(operator, _)| operator)) {
        let name = COMPARISONS
            .iter()
            .find(|known| known.0 == operator)
            .map_or("equal", |known| known.1);
        let side = |side: Tokens| match &side[..] {
            // Only here can a compound term be meant. No order or sum has one.
            [TokenTree::Ident(_), TokenTree::Group(_)] if name.ends_with("equal") => {
                term(&side).map(Arithmetic::Term)
            }
            _ => sum(&side),
        };
        let (left, right) = (tokens.slice(..at), tokens.slice(at + operator.len()..));
        return Ok(Formula::Compare(name, side(left)?, side(right)?));
    }
    match &tokens[..] {
        [TokenTree::Punct(not), _] | [TokenTree::Punct(not), TokenTree::Ident(_), _]
            if not.as_char() == '!' =>
        {
            Ok(Formula::Not(Box::new(atom(&tokens.slice(1..))?)))
        }
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => {
            Ok(Formula::Rust(Leaf::Rust(terms::embedded(tokens)?)))
        }
        [TokenTree::Group(group)] if group.delimiter() != Delimiter::Bracket => {
            formula(&Tokens::inside(group))
        }
        [TokenTree::Ident(name), _] if name == "all_different" => {
            Ok(Formula::AllDifferent(term(&tokens.slice(1..))?))
        }
        _ => Err(tokens.error("expected a comparison, `x in domain`, or a Rust formula in `{ }`")),
    }
}

fn sum(tokens: &Tokens) -> Result<Arithmetic<Leaf>> {
    chain(tokens, &['+', '-'], |product| {
        chain(product, &['*'], operand)
    })
}

fn chain(
    tokens: &Tokens,
    operators: &[char],
    part: impl Fn(&Tokens) -> Result<Arithmetic<Leaf>>,
) -> Result<Arithmetic<Leaf>> {
    // An operator after another one is a sign.
    let binary = tokens.windows(2).zip(1..).filter_map(|pair| match pair {
        ([TokenTree::Punct(_), _], _) => None,
        ([_, TokenTree::Punct(punct)], at) if operators.contains(&punct.as_char()) => {
            Some((at, punct.as_char()))
        }
        _ => None,
    });
    let binary: Vec<(usize, char)> = binary.collect();
    let end = |next: usize| binary.get(next).map_or(tokens.len(), |(at, _)| *at);
    let first = part(&tokens.slice(..end(0)))?;
    let rest = binary
        .iter()
        .zip(1..)
        .map(|((at, operator), next)| Ok((*operator, part(&tokens.slice(at + 1..end(next)))?)));
    let rest: Vec<_> = rest.collect::<Result<_>>()?;
    Ok(if rest.is_empty() {
        first
    } else {
        Arithmetic::Chain(Box::new(first), rest)
    })
}

fn operand(tokens: &Tokens) -> Result<Arithmetic<Leaf>> {
    if let Some((at, operator)) = tokens.find(&["/", "%"]) {
        let message = format!(
            "finite domains have `+`, `-` and `*`; to compute `{operator}` in Rust, put it in `{{ }}`"
        );
        return Err(tokens.slice(at..=at).error(message));
    }
    match &tokens[..] {
        [
            TokenTree::Punct(sign),
            TokenTree::Ident(_) | TokenTree::Group(_),
        ] if sign.as_char() == '-' => Ok(Arithmetic::Chain(
            Box::new(Arithmetic::Term(Term::Int(0))),
            vec![('-', operand(&tokens.slice(1..))?)],
        )),
        [TokenTree::Group(group)]
            if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
        {
            sum(&Tokens::inside(group))
        }
        [TokenTree::Ident(_), TokenTree::Group(args)]
            if args.delimiter() == Delimiter::Parenthesis =>
        {
            Ok(Arithmetic::Term(Term::Leaf(Leaf::Rust(
                tokens.parse("a call")?,
            ))))
        }
        _ => term(tokens).map(Arithmetic::Term),
    }
}
