//! A rule's name, heads and arrow.

use proc_macro2::Delimiter;
use syn::{Attribute, Meta, Result};

use super::ast::{Call, Head, Rule};
use super::tokens::Angles;
use super::{Tokens, goals, guards, limits, prolog};
use crate::diagnostics::Diagnostics;

const ARROWS: [&str; 2] = ["<=>", "==>"];

/// `Ok(None)` if a mistake in the heads has been reported.
pub fn rule(tokens: &Tokens, diagnostics: &mut Diagnostics) -> Result<Option<Rule>> {
    let Some((at, arrow)) = tokens.find(&ARROWS) else {
        return Err(match tokens.find(&["=>", "->", "<="]) {
            Some((at, _)) => tokens
                .slice(at..at + 2)
                .error("a rule's arrow is `<=>` or `==>`"),
            None => tokens.error(
                "expected a rule with `<=>` or `==>`, a `constraint`, a `context` or an `include`",
            ),
        });
    };
    let (left, right) = (tokens.slice(..at), tokens.slice(at + 3..));
    if let Some((second, _)) = right.find(&ARROWS) {
        return Err(right
            .slice(second..second + 3)
            .error("a second arrow; is a `;` missing before this rule?"));
    }

    let (mut attributes, mut left) = left.attributes()?;
    let mut name = None;
    if let Some((before, after)) = left.split_once("@") {
        name = diagnostics.take(rule_name(&before));
        left = after;
    }
    // Without a name, the first head's attribute is among the rule's.
    let leading_passive = name.is_none()
        && attributes
            .extract_if(.., |attribute| is_passive(attribute))
            .count()
            > 0;

    let (kept, removed) = match (left.split_once("/"), arrow) {
        (Some((kept, removed)), _) => (Some(kept), Some(removed)),
        (None, "<=>") => (None, Some(left.clone())),
        (None, _) => (Some(left.clone()), None),
    };
    if let (Some((slash, _)), "==>") = (left.find(&["/"]), arrow) {
        diagnostics.error(&left[slash], "a propagation rule removes nothing, so it has no `/`; use `<=>` to remove the heads after it");
    }
    let mut heads = Vec::new();
    for (side, is_removed) in [(kept, false), (removed, true)] {
        let pieces = side.map(|side| {
            if side.is_empty() {
                vec![side]
            } else {
                side.commas(Angles::InExpressions)
            }
        });
        heads.extend(
            pieces
                .iter()
                .flatten()
                .map(|piece| diagnostics.take(head(piece, is_removed))),
        );
    }
    if let Some(Some(first)) = heads.first_mut() {
        first.is_passive |= leading_passive;
    }

    let errors = diagnostics.error_count();
    let (guard, body) = match right.split_once("|") {
        Some((guard, _))
            if guard.operators().pop() == Some((guard.len().wrapping_sub(1), "=".to_owned())) =>
        {
            return Err(right
                .slice(guard.len()..=guard.len())
                .error("this `|` would end a guard; put a closure in parentheses"));
        }
        Some((guard, body)) => (guards::guards(&guard, diagnostics), body),
        None => (Vec::new(), right),
    };
    if body.is_empty() {
        return Err(body.error("expected a body; write `true` for one that does nothing"));
    }
    let body = goals::goals(&body, diagnostics);
    let rule = heads.into_iter().collect::<Option<_>>().map(|heads| Rule {
        attributes,
        name,
        heads,
        guard,
        body,
        is_broken: diagnostics.error_count() > errors,
    });
    rule.iter().try_for_each(limits::check_rule)?;
    Ok(rule)
}

fn rule_name(tokens: &Tokens) -> Result<proc_macro2::Ident> {
    tokens
        .ident(0)
        .filter(|_| tokens.len() == 1)
        .cloned()
        .ok_or_else(|| tokens.error("expected the rule's name before `@`"))
}

fn is_passive(attribute: &Attribute) -> bool {
    matches!(&attribute.meta, Meta::Path(path) if path.is_ident("passive"))
}

fn head(tokens: &Tokens, is_removed: bool) -> Result<Head> {
    let (attributes, rest) = tokens.attributes()?;
    if let Some(other) = attributes.iter().find(|attribute| !is_passive(attribute)) {
        return Err(syn::Error::new_spanned(
            other,
            "the only attribute of a head is `#[passive]`",
        ));
    }
    prolog::check_head(&rest)?;
    limits::check_head(&rest)?;
    let call = call(&rest).ok_or_else(|| rest.error("expected a head: `name(patterns)`"))?;
    Ok(Head {
        call,
        is_removed,
        is_passive: !attributes.is_empty(),
    })
}

pub fn call(tokens: &Tokens) -> Option<Call> {
    let args = match tokens.len() {
        1 => Vec::new(),
        2 => tokens
            .group(1, Delimiter::Parenthesis)?
            .commas(Angles::InExpressions),
        _ => return None,
    };
    Some(Call {
        name: tokens.ident(0)?.clone(),
        args,
        whole: tokens.clone(),
    })
}
