//! The order in which derived constraints are brought up to date, if there is one.

use std::collections::BTreeMap;

use petgraph::algo::{astar, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Item, Whole};
use crate::diagnostics::Diagnostics;
use crate::ir::Program;

/// Derived constraints that depend on each other, and the rules that add any of them.
pub struct Stratum {
    pub tables: Vec<usize>,
    pub rules: Vec<Item>,
}

/// A rule, and which of its heads it reads.
#[derive(Clone, Copy)]
struct Dependency(Item, usize);

pub fn find(program: &Program, whole: &Whole, diagnostics: &mut Diagnostics) -> Vec<Stratum> {
    // From each table to those that it is derived from.
    let mut graph: DiGraph<(), Dependency> = DiGraph::new();
    whole.tables.iter().for_each(|_| _ = graph.add_node(()));
    let node = |id| NodeIndex::new(whole.table_of[id]);
    for item in whole.derivers() {
        let (_, rule) = whole.deriver(item);
        for (target, (head, read)) in rule.calls.iter().flat_map(|target| {
            rule.heads
                .iter()
                .enumerate()
                .map(move |head| (target, head))
        }) {
            graph.add_edge(node(target), node(read), Dependency(item, head));
        }
    }
    let is_derived =
        |nodes: &Vec<NodeIndex>| whole.constraint(&whole.tables[nodes[0].index()]).is_derived;
    let components: Vec<_> = tarjan_scc(&graph).into_iter().filter(is_derived).collect();
    let component_of: BTreeMap<_, _> = (components.iter().enumerate())
        .flat_map(|(at, nodes)| nodes.iter().map(move |node| (*node, at)))
        .collect();
    for edge in graph.raw_edges() {
        let Dependency(item, head) = edge.weight;
        let is_cycle = component_of.get(&edge.source()) == component_of.get(&edge.target());
        if is_cycle && head >= whole.deriver(item).0.heads {
            let back = astar(
                &graph,
                edge.target(),
                |node| node == edge.source(),
                |_| 1,
                |_| 0,
            );
            let way = back.map(|(_, way)| way).unwrap_or_default();
            let steps = way
                .windows(2)
                .filter_map(|pair| Some((pair[0], graph[graph.find_edge(pair[0], pair[1])?])));
            report(
                program,
                whole,
                &std::iter::once((edge.source(), edge.weight))
                    .chain(steps)
                    .collect::<Vec<_>>(),
                diagnostics,
            );
        }
    }
    let stratum = |nodes: Vec<NodeIndex>| {
        let tables: Vec<_> = nodes.iter().map(|node| node.index()).collect();
        let adds = |item: &Item| {
            whole
                .deriver(*item)
                .1
                .calls
                .iter()
                .any(|id| tables.contains(&whole.table_of[id]))
        };
        Stratum {
            rules: whole.derivers().filter(adds).collect(),
            tables,
        }
    };
    components.into_iter().map(stratum).collect()
}

fn report(
    program: &Program,
    whole: &Whole,
    cycle: &[(NodeIndex, Dependency)],
    diagnostics: &mut Diagnostics,
) {
    let steps = cycle.iter().map(|(target, Dependency(item, head))| {
        let (deriver, rule) = whole.deriver(*item);
        let (target, read) = (
            &whole.constraint(&whole.tables[target.index()]).name,
            &whole.constraint_of(rule.heads[*head]).name,
        );
        let how = if *head < deriver.heads {
            "follows from"
        } else {
            "has an `absent` or an aggregate on"
        };
        format!("\n  `{target}` {how} `{read}`, in rule `{}`", rule.name)
    });
    let own = cycle.iter().find(|(_, Dependency(item, _))| item.part == 0);
    let span = own.map_or(program.name.span(), |(_, Dependency(item, head))| {
        program.rules[whole.deriver(*item).0.rule].heads[*head]
            .pattern
            .span
    });
    let steps: String = steps.collect();
    diagnostics.error_at(
        span,
        format!(
            "a derived constraint cannot depend on itself through `absent` or an aggregate:{steps}"
        ),
    );
}
