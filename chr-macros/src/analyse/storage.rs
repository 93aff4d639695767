//! Stores an active constraint only before a body that can tell, and finds those never stored.

use std::collections::BTreeSet;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use super::{Item, Whole};
use crate::interface::ConstraintId;

/// What running a rule's body or a constraint can see of the store, not counting its callees.
#[derive(Default)]
struct Sight {
    /// A binding wakes anything, and a choice must be able to restore anything.
    everything: bool,
    constraints: BTreeSet<ConstraintId>,
}

/// Tables, then rules. A table leads to the rules it tries, a rule to the tables it calls.
fn call_graph(whole: &Whole) -> DiGraph<Sight, ()> {
    let mut graph = DiGraph::new();
    for table in &whole.tables {
        let constraints = table
            .occurrences
            .iter()
            .flat_map(|item| whole.partners(*item))
            .collect();
        graph.add_node(Sight {
            everything: false,
            constraints,
        });
    }
    for rule in whole.all_rules() {
        let node = graph.add_node(Sight {
            everything: rule.binds_or_chooses,
            constraints: rule.looks_for.iter().copied().collect(),
        });
        graph.extend_with_edges(
            rule.calls
                .iter()
                .map(|called| (node, NodeIndex::new(whole.table_of[called]))),
        );
    }
    for (at, table) in whole.tables.iter().enumerate() {
        graph.extend_with_edges(
            table
                .occurrences
                .iter()
                .map(|item| (NodeIndex::new(at), rule_node(whole, *item))),
        );
    }
    graph
}

fn rule_node(whole: &Whole, occurrence: Item) -> NodeIndex {
    NodeIndex::new(
        whole.tables.len()
            + whole.parts[occurrence.part].rule_ids[whole.occurrence(occurrence).rule],
    )
}

pub fn run(whole: &mut Whole) {
    let graph = call_graph(whole);
    for at in 0..whole.tables.len() {
        let own = whole.constraint(&whole.tables[at]).id;
        let (mut is_stored, mut outlives_all) = (false, true);
        for item in whole.tables[at].occurrences.clone() {
            let occurrence = whole.occurrence(item);
            let sees_it =
                |node: NodeIndex| graph[node].everything || graph[node].constraints.contains(&own);
            let is_observed = !occurrence.is_removed
                && Dfs::new(&graph, rule_node(whole, item))
                    .iter(&graph)
                    .any(sees_it);
            is_stored |= is_observed || occurrence.stores;
            outlives_all &= !occurrence.removes_all();
            whole.parts[item.part].observed[item.position] = is_observed;
        }
        whole.tables[at].is_stored = is_stored || outlives_all;
    }
}
