//! This block as a [`Part`].

use crate::interface::{self, Part};
use crate::ir::{Goal, Guard, Node, Program, Rule, VarSet};
use crate::plan::{History, Indexes, Inside, Lookup, Occurrence, Plan, print};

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
        binds_or_chooses: nodes.iter().any(binds_or_chooses),
    }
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
