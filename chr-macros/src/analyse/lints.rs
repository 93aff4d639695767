//! Rules that can never fire, a `not` that can never hold, and obligations that are not met.

use std::collections::{BTreeMap, BTreeSet};

use quote::ToTokens;

use super::{Death, Item, Whole};
use crate::diagnostics::{Diagnostics, did_you_mean};
use crate::ir::{ArgPattern, Declaration, Goal, Guard, Node, Program, Rule, Term, VarId};
use crate::rust::Form;

pub fn run(program: &Program, whole: &Whole, diagnostics: &mut Diagnostics) {
    let mut takers: BTreeMap<String, &Rule> = BTreeMap::new();
    for (position, rule) in program.rules.iter().enumerate() {
        diagnostics.set_lint_levels(&rule.attributes);
        check_nots(whole, rule, diagnostics);
        if rule.is_deriving {
            continue;
        }
        let heads = canonical_heads(rule);
        let shadowed = takers
            .get(&heads)
            .map(|earlier| format!("rule `{}` has the same heads and fires first", earlier.name));
        if let Some(reason) = why_dead(whole, rule, position)
            .or(shadowed)
            .filter(|_| !rule.may_be_dead)
        {
            diagnostics.warn(rule.span, format!("this rule can never fire: {reason}"));
        }
        if rule.guard.is_empty()
            && !rule.is_propagation()
            && rule.heads.iter().all(|head| !head.is_passive)
        {
            takers.entry(heads).or_insert(rule);
        }
    }
    for declaration in &program.declarations {
        check_obligations(whole, declaration, diagnostics);
    }
}

/// `not { c(x) }` looks like a test for a missing constraint, but adds it.
fn check_nots(whole: &Whole, rule: &Rule, diagnostics: &mut Diagnostics) {
    for node in rule.nodes() {
        let Node::Guard(Guard::Not(span, _)) = node else {
            continue;
        };
        let inside = node.with_descendants();
        let mut pending: Vec<_> = (inside.iter())
            .filter_map(|node| {
                if let Node::Goal(Goal::Call(id, _)) = node {
                    Some(*id)
                } else {
                    None
                }
            })
            .collect();
        let Some(&first) = pending.first() else {
            continue;
        };
        let mut seen = BTreeSet::new();
        let mut is_meant = inside.into_iter().any(super::summary::may_fail);
        while let Some(id) = pending.pop().filter(|_| !is_meant) {
            for callee in whole
                .table(id)
                .occurrences
                .iter()
                .map(|item| whole.rule_of(*item))
            {
                // A rule that leads back to itself is no test for a constraint.
                is_meant |= callee.may_fail || (callee.name == rule.name && rule.heads.len() == 1);
                pending.extend(callee.calls.iter().filter(|id| seen.insert(**id)));
            }
        }
        if !is_meant {
            let name = &whole.constraint_of(first).name;
            diagnostics.warn(*span, format!("this never holds: it adds `{name}`, which cannot fail; to test that none is stored, write `absent {name}(..)`"));
        }
    }
}

fn why_dead(whole: &Whole, rule: &Rule, position: usize) -> Option<String> {
    let is_false =
        |guard: &Guard| matches!(guard, Guard::Test(code) if matches!(code.form, Form::False));
    if rule.guard.iter().any(is_false) {
        return Some("its guard is `false`".to_owned());
    }
    let is_own = |item: &Item| item.part == 0 && whole.occurrence(*item).rule == position;
    let tables: Vec<_> = rule
        .heads
        .iter()
        .map(|head| whole.table(head.pattern.constraint))
        .collect();
    if tables
        .iter()
        .any(|table| table.occurrences.iter().any(is_own))
    {
        return None;
    }
    Some(
        match tables
            .iter()
            .find_map(|table| Some((table, table.dead.iter().find(|(item, _)| is_own(item))?.1)))
        {
            Some((table, Death::After(earlier))) => format!(
                "rule `{}` removes every `{}` first",
                whole.rule_of(earlier).name,
                whole.constraint(table).name
            ),
            Some((_, Death::Partnerless(partner))) => format!(
                "no `{}` ever stays in the store",
                whole.constraint_of(partner).name
            ),
            None => "all its heads are passive".to_owned(),
        },
    )
}

/// The heads as text, with variables by number. Names in Rust patterns stay, which only means
/// that fewer rules compare equal.
fn canonical_heads(rule: &Rule) -> String {
    fn term(pattern: &Term<Option<VarId>>) -> String {
        let all = |terms: &[Term<_>]| terms.iter().map(term).collect::<Vec<_>>();
        match pattern {
            Term::Leaf(leaf) => format!("{leaf:?}"),
            Term::Int(value) => value.to_string(),
            Term::Symbol(text) => format!("{text:?}"),
            Term::Compound(name, args) => format!("{name}{:?}", all(args)),
            Term::Applied(name, args) => format!("{name}{:?}", all(args)),
            Term::List(items, tail) => format!("{:?}|{:?}", all(items), tail.as_deref().map(term)),
        }
    }
    let arg = |arg: &ArgPattern| match (arg, arg.as_plain()) {
        (_, Some(leaf)) => format!("{leaf:?}"),
        (ArgPattern::Term(pattern), _) => term(pattern),
        (ArgPattern::Rust(pattern), _) => {
            format!("{} {:?}", pattern.pat.to_token_stream(), arg.variables())
        }
    };
    let heads = rule.heads.iter().map(|head| {
        (
            head.pattern.constraint.number,
            head.pattern.args.iter().map(arg).collect::<Vec<_>>(),
        )
    });
    format!("{:?}", heads.collect::<Vec<_>>())
}

/// A constraint over terms that can stay in the store must share a rule with every obligatory
/// constraint of the included programs.
fn check_obligations(whole: &Whole, declaration: &Declaration, diagnostics: &mut Diagnostics) {
    let included = whole.parts[1..]
        .iter()
        .flat_map(|linked| &linked.part.constraints);
    let obligatory: Vec<_> = included
        .filter_map(|constraint| Some((constraint, constraint.obligation.as_ref()?)))
        .collect();
    for exemption in &declaration.exemptions {
        if obligatory
            .iter()
            .all(|(constraint, _)| *exemption != constraint.name)
        {
            let hint = did_you_mean(
                &exemption.to_string(),
                obligatory
                    .iter()
                    .map(|(constraint, _)| constraint.name.clone()),
            );
            diagnostics.error(
                exemption,
                format!("no included program has an obligatory constraint `{exemption}`{hint}"),
            );
        }
    }
    let table = whole.table(declaration.id);
    let is_always_removed = table
        .occurrences
        .iter()
        .any(|item| whole.occurrence(*item).removes_all());
    if is_always_removed || !whole.constraint(table).has_terms() {
        return;
    }
    for (constraint, reason) in obligatory {
        let (own, other) = (&declaration.name, &constraint.name);
        let is_met = whole.parts[0].part.rules.iter().any(|rule| {
            rule.heads.contains(&declaration.id) && rule.heads.contains(&constraint.id)
        });
        if !is_met
            && declaration
                .exemptions
                .iter()
                .all(|exemption| exemption != other)
        {
            let advice = format!("if it needs none, declare it with `#[exempt({other})]`");
            diagnostics.error(
                own,
                format!("no rule has both `{own}` and `{other}` in its heads: {reason}\n{advice}"),
            );
        }
    }
}
