//! This block as a [`Part`].

use super::exclusion::excluded;
use crate::interface::{self, IndexKind, Part};
use crate::ir::{
    ArgPattern, Function, Goal, Guard, Kind, Node, Order, Program, Rule, VarSet, nodes_of,
};
use crate::plan::steps::{Firing, When};
use crate::plan::{
    IndexKey, Indexes, Inside, Occurrence, Plan, Structure, is_stable, lower, print,
};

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
        persistence: match &program.saving {
            None => interface::Persistence::Unmarked,
            Some(saving) if saving.is_by_name => interface::Persistence::ByName,
            Some(_) => interface::Persistence::ByText,
        },
        includes: program
            .includes
            .iter()
            .map(|include| include.place.clone())
            .collect(),
        constraints: program
            .declarations
            .iter()
            .map(|declaration| &program.constraints[&declaration.id])
            .chain(
                program
                    .constraints
                    .values()
                    .filter(|one| one.mirror_of.is_some()),
            )
            .cloned()
            .collect(),
        rules: program.rules.iter().map(rule).collect(),
        occurrences: plan
            .occurrences
            .iter()
            .filter(|one| !program.rules[one.rule].is_deriving)
            .map(|one| occurrence(program, plan, &indexes, one))
            .collect(),
        derivers: (0..program.rules.len())
            .filter(|at| program.rules[*at].is_deriving)
            .map(|at| deriver(program, plan, &indexes, at))
            .collect(),
        indexes: indexes.list.iter().map(|key| index(program, key)).collect(),
    }
}

fn rule(rule: &Rule) -> interface::Rule {
    let nodes = rule.nodes();
    let call = |node: &Node| {
        if let Node::Goal(Goal::Call(id, _) | Goal::Derive(id, _)) = node {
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
    let ordered = rule.heads.iter().filter(|head| head.order.is_some());
    let collected = nodes.iter().filter_map(|node| match node {
        Node::Guard(Guard::Aggregate(it)) if it.function == Function::Collect => {
            Some(&it.query.pattern)
        }
        _ => None,
    });
    let by_age = ordered.map(|head| &head.pattern).chain(collected);
    interface::Rule {
        reads_by_age: by_age.map(|pattern| pattern.constraint).collect(),
        name: rule.name.clone(),
        text: rule.text.clone(),
        heads: rule
            .heads
            .iter()
            .map(|head| head.pattern.constraint)
            .collect(),
        calls: nodes.iter().filter_map(call).collect(),
        looks_for: rule
            .queries()
            .map(|query| query.pattern.constraint)
            .collect(),
        may_fail: nodes_of(&rule.body).any(may_fail),
        can_miss: rule.heads.iter().any(|head| head.is_passive)
            || rule.guard.iter().any(|guard| {
                !matches!(
                    guard,
                    Guard::Test(_) | Guard::Let(_) | Guard::For(_) | Guard::Members { .. }
                )
            }),
        ignores_bindings: ignores_bindings(rule),
        binds_or_chooses: nodes.iter().any(binds_or_chooses),
    }
}

/// Whether the goal itself can fail, apart from the constraints that it adds.
pub fn may_fail(node: Node) -> bool {
    match node {
        Node::Goal(Goal::Let(binding)) => binding.pattern.as_plain().is_none(),
        Node::Goal(goal) => matches!(
            goal,
            Goal::Fail | Goal::Unify(..) | Goal::Post(_) | Goal::Label(_) | Goal::Choose(..)
        ),
        Node::Guard(_) => false,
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
    let all: Vec<_> = rule
        .heads
        .iter()
        .flat_map(|head| head.pattern.variables())
        .collect();
    let is_blind = |guard: &Guard| {
        is_stable(rule, guard)
            && Node::Guard(guard)
                .own_reads()
                .iter()
                .all(|id| rule.variable(*id).kind == Kind::Value)
    };
    patterns.iter().all(|pattern| pattern.as_plain().is_some())
        && names
            .iter()
            .all(|id| all.iter().filter(|other| *other == id).count() == 1)
        && rule.heads.iter().all(|head| {
            !head.is_passive && !matches!(head.order, Some(Order::Min(_) | Order::Max(_)))
        })
        && rule.guard.iter().all(is_blind)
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
    let procedure = lower(program, occurrence);
    let may_suspend = procedure
        .decision
        .as_ref()
        .is_some_and(|one| one.may_suspend);
    let stores = |when| {
        procedure
            .firing
            .iter()
            .any(|step| matches!(step, Firing::Store(own) if *own == when))
    };
    let always_stores = may_suspend || procedure.stores_first || stores(When::Always);
    interface::Occurrence {
        rule: occurrence.rule,
        head: occurrence.active(),
        is_removed: head.is_removed,
        is_certain: matches_all && rule.heads.len() == 1 && rule.guard.is_empty(),
        stores: always_stores || stores(When::Nested),
        can_pause: may_suspend || procedure.keeps_active,
        always_stores,
        indexes: plan
            .indexes_of(program, occurrence)
            .iter()
            .map(|key| indexes.position(key))
            .collect(),
        excludes: excluded(program, plan, occurrence),
        text: print::occurrence(program, plan, occurrence, &procedure),
    }
}

fn deriver(program: &Program, plan: &Plan, indexes: &Indexes, rule: usize) -> interface::Deriver {
    let joins = plan.occurrences.iter().filter(|one| one.rule == rule);
    interface::Deriver {
        rule,
        heads: program.rules[rule]
            .heads
            .iter()
            .filter(|head| !head.is_query)
            .count(),
        indexes: joins
            .flat_map(|one| plan.indexes_of(program, one))
            .map(|key| indexes.position(&key))
            .collect(),
        text: print::deriver(program, plan, rule),
    }
}

fn index(program: &Program, key: &IndexKey) -> interface::Index {
    let constraint = &program.constraints[&key.constraint];
    // The paths in a Rust pattern may mean something else in another block.
    let has_paths = key
        .places()
        .any(|place| matches!(&place.inside, Inside::Value(way) if !way.is_empty()));
    interface::Index {
        constraint: key.constraint,
        key: interface::digest((key, has_paths.then_some(program.id.number))),
        text: print::index(key, constraint),
        kind: match key.structure {
            Structure::Hash => IndexKind::Hash,
            Structure::Term {
                in_members: false, ..
            } => IndexKind::Term,
            Structure::Term { .. } => IndexKind::Members,
            Structure::Intervals { .. } | Structure::Sorted(_) => IndexKind::Ordered,
        },
        has_terms: key.places().any(|place| {
            let parameter = &constraint.parameters[place.arg];
            parameter.is_term || parameter.may_nest
        }),
    }
}
