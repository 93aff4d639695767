//! Sizes that are refused, as this compiler or rustc would overflow its stack on them.
//!
//! Each head, part of a pattern and goal nests the generated code for all that follows it.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Error, Result};

use super::Tokens;
use super::ast::{Goal, Guard, Rule};

const MOST_BRACKETS: usize = 64;
const MOST_HEADS: usize = 16;
/// Along one way through a rule.
const MOST_GOALS: usize = 128;
/// In a head, and in a run of Rust that nothing separates.
const MOST_TOKENS: usize = 512;

pub fn check_brackets(stream: &TokenStream) -> Result<()> {
    let mut pending = vec![(stream.clone(), 0)];
    while let Some((stream, depth)) = pending.pop() {
        for tree in stream {
            match tree {
                TokenTree::Group(group) if depth == MOST_BRACKETS => {
                    let message = format!("brackets are nested more than {MOST_BRACKETS} deep");
                    return Err(Error::new(group.span(), message));
                }
                TokenTree::Group(group) => pending.push((group.stream(), depth + 1)),
                _ => {}
            }
        }
    }
    Ok(())
}

pub fn check_rust(tokens: &Tokens) -> Result<()> {
    if longest_run(tokens) > MOST_TOKENS {
        return Err(tokens.slice(..1).error(format!(
            "this Rust runs on for more than {MOST_TOKENS} tokens; move it to a function"
        )));
    }
    Ok(())
}

/// A bound on the depth of the syntax tree, which `a + b + c` deepens as brackets do.
fn longest_run(tokens: &Tokens) -> usize {
    let (mut longest, mut run, mut nested) = (0, 0, 0);
    for (at, tree) in tokens.iter().enumerate() {
        let before = at.wrapping_sub(1);
        let starts_statement = matches!(tree, TokenTree::Ident(word) if word != "else" && word != "as")
            && tokens.group(before, Delimiter::Brace).is_some();
        let is_arm = tokens.is_punct(before, '=') && tokens.is_punct(at, '>');
        if starts_statement || is_arm || tokens.is_punct(at, ',') || tokens.is_punct(at, ';') {
            (run, nested) = (0, 0);
        }
        run += 1;
        if let TokenTree::Group(group) = tree {
            nested = nested.max(longest_run(&Tokens::inside(group)));
        }
        longest = longest.max(run + nested);
    }
    longest
}

pub fn check_head(tokens: &Tokens) -> Result<()> {
    if size(tokens) > MOST_TOKENS {
        return Err(tokens.slice(..1).error(format!(
            "this pattern has more than {MOST_TOKENS} tokens; match less, and test the rest in the guard"
        )));
    }
    Ok(())
}

fn size(tokens: &Tokens) -> usize {
    let of = |tree: &TokenTree| match tree {
        TokenTree::Group(group) => 1 + size(&Tokens::inside(group)),
        _ => 1,
    };
    tokens.iter().map(of).sum()
}

pub fn check_rule(rule: &Rule) -> Result<()> {
    if let Some(head) = rule.heads.get(MOST_HEADS) {
        let message =
            format!("a rule has at most {MOST_HEADS} heads; join some in an earlier rule");
        return Err(head.call.whole.error(message));
    }
    let depth = guard_depth(&rule.guard) + body_depth(&rule.body);
    (rule.heads.iter().take(1)).try_for_each(|head| check_goals(depth, &head.call.whole))
}

pub fn check_goals(count: usize, place: &Tokens) -> Result<()> {
    if count > MOST_GOALS {
        return Err(place.error(format!(
            "this rule has more than {MOST_GOALS} goals in a row; use `for`, or move some to another rule"
        )));
    }
    Ok(())
}

fn guard_depth(guard: &[Guard]) -> usize {
    let inner = guard.iter().map(|goal| match goal {
        Guard::Not(_, goals) => body_depth(goals),
        _ => 0,
    });
    guard.len() + inner.max().unwrap_or(0)
}

fn body_depth(goals: &[Goal]) -> usize {
    let inner = |goal: &Goal| match goal {
        Goal::If(guard, then, otherwise) => {
            (guard_depth(guard) + body_depth(then)).max(body_depth(otherwise))
        }
        Goal::For(_, body) => body_depth(body),
        Goal::Either(branches) => branches
            .iter()
            .map(|one| body_depth(one))
            .max()
            .unwrap_or(0),
        _ => 0,
    };
    let depths = goals
        .iter()
        .zip(1..)
        .map(|(goal, position)| position + inner(goal));
    depths.max().unwrap_or(0)
}
