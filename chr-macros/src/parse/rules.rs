//! A rule's name, heads and arrow.

use proc_macro2::Delimiter;
use quote::ToTokens;
use syn::{Attribute, Result};

use super::ast::{Call, Head, Order, Rule};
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
    let text = tokens.attributes()?.1.to_token_stream().to_string();
    let mut name = None;
    if let Some((before, after)) = left.split_once("@") {
        name = diagnostics.take(rule_name(&before));
        left = after;
    }
    // Without a name, the first head's attributes are among the rule's.
    let leading: Vec<_> = attributes
        .extract_if(.., |attribute| name.is_none() && is_of_head(attribute))
        .collect();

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
        diagnostics.take(apply(&leading, first));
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
        text,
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

const HEAD_ATTRIBUTES: [&str; 5] = ["passive", "oldest", "newest", "min", "max"];

fn is_of_head(attribute: &Attribute) -> bool {
    HEAD_ATTRIBUTES
        .iter()
        .any(|name| attribute.path().is_ident(name))
}

fn apply(attributes: &[Attribute], head: &mut Head) -> Result<()> {
    for attribute in attributes {
        let refuse = |message| syn::Error::new_spanned(attribute, message);
        let name = attribute.path().get_ident().map(ToString::to_string);
        let value = || {
            attribute
                .parse_args()
                .map_err(|_| refuse("expected a name from this head, as in `#[min(d)]`"))
        };
        let order = match (name.as_deref(), attribute.meta.require_path_only().is_ok()) {
            (Some("passive"), true) => {
                head.is_passive = true;
                continue;
            }
            (Some("oldest"), true) => Order::Oldest,
            (Some("newest"), true) => Order::Newest,
            (Some("min"), _) => Order::Min(value()?),
            (Some("max"), _) => Order::Max(value()?),
            _ => {
                return Err(refuse(
                    "a head takes `#[passive]`, and one of `#[oldest]`, `#[newest]`, `#[min(name)]` and `#[max(name)]`",
                ));
            }
        };
        if head.order.replace(order).is_some() {
            return Err(refuse("a head has one order; for ties, order by a tuple"));
        }
    }
    Ok(())
}

fn head(tokens: &Tokens, is_removed: bool) -> Result<Head> {
    let (attributes, rest) = tokens.attributes()?;
    prolog::check_head(&rest)?;
    limits::check_head(&rest)?;
    let call = call(&rest).ok_or_else(|| rest.error("expected a head: `name(patterns)`"))?;
    let mut head = Head {
        call,
        is_removed,
        is_passive: false,
        order: None,
    };
    apply(&attributes, &mut head)?;
    Ok(head)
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
