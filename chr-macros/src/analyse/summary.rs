//! This block as a [`Part`].

use syn::{BinOp, Expr};

use crate::interface::{self, Part};
use crate::ir::{ArgPattern, Goal, Guard, Kind, Node, Program, Rule, VarSet};
use crate::plan::{History, Indexes, Inside, Lookup, Occurrence, Plan, is_stable, print};

pub fn summarise(program: &Program, plan: &Plan) -> Part {
    let indexes = Indexes::new(program, plan);
    Part {
        id: program.id,
        name: program.name.to_string(),
        has_context: program.context.is_some()
            || program
                .includes
                .iter()
                .any(|include| include.interface[0].has_context),
        includes: program
            .includes
            .iter()
            .map(|include| include.place.clone())
            .collect(),
        constraints: program
            .declarations
            .iter()
            .map(|declaration| program.constraints[&declaration.id].clone())
            .collect(),
        rules: program.rules.iter().map(rule).collect(),
        occurrences: plan
            .occurrences
            .iter()
            .map(|one| occurrence(program, plan, &indexes, one))
            .collect(),
        indexes: indexes
            .list
            .iter()
            .map(|(constraint, lookup)| index(program, *constraint, lookup))
            .collect(),
    }
}

fn rule(rule: &Rule) -> interface::Rule {
    let nodes = rule.nodes();
    let call = |node: &Node| {
        if let Node::Goal(Goal::Call(id, _)) = node {
            Some(*id)
        } else {
            None
        }
    };
    let binds_or_chooses = |node: &Node| {
        matches!(
            node,
            Node::Goal(
                Goal::Unify(..)
                    | Goal::Post(_)
                    | Goal::Label(_)
                    | Goal::Either(_)
                    | Goal::Choose(..)
            )
        )
    };
    interface::Rule {
        name: rule.name.clone(),
        heads: rule
            .heads
            .iter()
            .map(|head| head.pattern.constraint)
            .collect(),
        calls: nodes.iter().filter_map(call).collect(),
        looks_for: rule
            .absents()
            .map(|absent| absent.pattern.constraint)
            .collect(),
        ignores_bindings: ignores_bindings(rule),
        can_miss: rule.heads.iter().any(|head| head.is_passive)
            || (rule.guard.iter())
                .any(|guard| matches!(guard, Guard::Not(_) | Guard::Absent(_) | Guard::Ask(..))),
        binds_or_chooses: nodes.iter().any(binds_or_chooses),
    }
}

fn ignores_bindings(rule: &Rule) -> bool {
    let patterns: Vec<_> = rule
        .heads
        .iter()
        .flat_map(|head| &head.pattern.args)
        .filter(|arg| matches!(arg, ArgPattern::Term(_)))
        .collect();
    let names: Vec<_> = patterns
        .iter()
        .flat_map(|pattern| pattern.variables())
        .collect();
    let is_blind = |guard: &Guard| {
        is_stable(rule, guard)
            && Node::Guard(guard)
                .own_reads()
                .iter()
                .all(|id| rule.variable(*id).kind == Kind::Value)
    };
    patterns.iter().all(|pattern| pattern.as_plain().is_some())
        && names.iter().copied().collect::<VarSet>().len() == names.len()
        && rule.heads.iter().all(|head| !head.is_passive)
        && rule.guard.iter().all(is_blind)
}

/// If the guard begins by comparing two primitive arguments of the active constraint: their
/// positions, and a bit each for accepting less, equal and greater.
fn comparison(
    program: &Program,
    occurrence: &Occurrence,
) -> Option<(interface::ConstraintId, usize, usize, u8)> {
    let rule = &program.rules[occurrence.rule];
    let (pattern, Guard::Test(code)) = (
        &rule.heads[occurrence.active()].pattern,
        rule.guard.first()?,
    ) else {
        return None;
    };
    let Expr::Binary(test) = &code.expr else {
        return None;
    };
    let position = |side: &Expr| {
        let id = code.variable(side, rule)?;
        let at = pattern
            .args
            .iter()
            .position(|arg| arg.as_plain() == Some(Some(id)))?;
        program.constraints[&pattern.constraint].parameters[at]
            .primitive
            .as_ref()
            .map(|_| at)
    };
    let outcomes = match test.op {
        BinOp::Lt(_) => 0b100,
        BinOp::Le(_) => 0b110,
        BinOp::Eq(_) => 0b010,
        BinOp::Ne(_) => 0b101,
        BinOp::Ge(_) => 0b011,
        BinOp::Gt(_) => 0b001,
        _ => return None,
    };
    Some((
        pattern.constraint,
        position(&test.left)?,
        position(&test.right)?,
        outcomes,
    ))
}

fn occurrence(
    program: &Program,
    plan: &Plan,
    indexes: &Indexes,
    occurrence: &Occurrence,
) -> interface::Occurrence {
    let rule = &program.rules[occurrence.rule];
    let head = &rule.heads[occurrence.active()];
    let variables = head.pattern.variables();
    let matches_all = head.pattern.args.iter().all(|arg| arg.as_plain().is_some())
        && variables.iter().copied().collect::<VarSet>().len() == variables.len();
    let lookups = plan.indexed_lookups(program, occurrence);
    interface::Occurrence {
        rule: occurrence.rule,
        head: occurrence.active(),
        is_removed: head.is_removed,
        is_certain: matches_all && rule.heads.len() == 1 && rule.guard.is_empty(),
        stores: occurrence.history == History::Recorded
            || rule
                .guard
                .iter()
                .any(|guard| matches!(guard, Guard::Not(_))),
        indexes: lookups
            .into_iter()
            .filter_map(|(constraint, lookup)| indexes.position(constraint, lookup))
            .collect(),
        excludes: comparison(program, occurrence).map_or_else(
            Vec::new,
            |(constraint, a, b, outcomes)| {
                let is_opposite = |other: &usize| {
                    comparison(program, &plan.occurrences[*other]).is_some_and(|other| {
                        (other.0, other.1, other.2) == (constraint, a, b) && other.3 & outcomes == 0
                    })
                };
                (0..plan.occurrences.len()).filter(is_opposite).collect()
            },
        ),
        text: print::occurrence(program, plan, occurrence),
    }
}

fn index(
    program: &Program,
    constraint: interface::ConstraintId,
    lookup: &Lookup,
) -> interface::Index {
    let has =
        |wanted: fn(&Inside) -> bool| lookup.equal.iter().any(|(place, _)| wanted(&place.inside));
    // The paths in a Rust pattern may mean something else in another block.
    let scope = if has(|inside| matches!(inside, Inside::Pattern(_))) {
        program.id.number
    } else {
        0
    };
    interface::Index {
        constraint,
        signature: format!("{scope} {}", print::signature(lookup)),
        text: print::index(lookup, &program.constraints[&constraint]),
        on_members: lookup.near.as_ref().map(|near| near.in_members),
        has_terms: lookup.near.is_some() || has(|inside| matches!(inside, Inside::Term(_))),
    }
}
