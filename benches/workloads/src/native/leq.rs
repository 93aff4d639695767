//! A partial order kept transitively closed, in which variables on a cycle are merged.

use std::mem::take;

use rustc_hash::FxHashSet;

use crate::input::count;

type Variable = usize;

#[derive(Default)]
struct Node {
    merged_into: Option<Variable>,
    above: FxHashSet<Variable>,
    below: FxHashSet<Variable>,
}

#[derive(Default)]
struct Order {
    nodes: Vec<Node>,
    pending: Vec<(Variable, Variable)>,
}

impl Order {
    fn fresh(&mut self) -> Variable {
        self.nodes.push(Node::default());
        self.nodes.len() - 1
    }

    fn resolve(&self, mut variable: Variable) -> Variable {
        while let Some(next) = self.nodes[variable].merged_into {
            variable = next;
        }
        variable
    }

    fn leq(&mut self, x: Variable, y: Variable) {
        self.pending.push((x, y));
        while let Some((x, y)) = self.pending.pop() {
            let (x, y) = (self.resolve(x), self.resolve(y));
            if x == y {
                continue;
            }
            if self.nodes[y].above.contains(&x) {
                self.merge(x, y);
            } else if self.nodes[x].above.insert(y) {
                self.nodes[y].below.insert(x);
                self.pending
                    .extend(self.nodes[y].above.iter().map(|&z| (x, z)));
                self.pending
                    .extend(self.nodes[x].below.iter().map(|&w| (w, y)));
            }
        }
    }

    fn merge(&mut self, gone: Variable, kept: Variable) {
        let Node { above, below, .. } = take(&mut self.nodes[gone]);
        self.nodes[gone].merged_into = Some(kept);
        for z in above {
            self.nodes[z].below.remove(&gone);
            self.pending.push((kept, z));
        }
        for w in below {
            self.nodes[w].above.remove(&gone);
            self.pending.push((w, kept));
        }
    }
}

pub fn run(size: i64) -> i64 {
    let mut order = Order::default();
    let variables: Vec<_> = (0..size).map(|_| order.fresh()).collect();
    for (&x, &y) in variables.iter().zip(variables.iter().cycle().skip(1)) {
        order.leq(x, y);
    }
    let first = order.resolve(variables[0]);
    count(variables.iter().filter(|&&x| order.resolve(x) == first))
}
