//! What formulas and effects mean, read straight from the text without grounding.

use std::collections::BTreeMap;

use batsat::Lit;

use super::circuit::Circuit;
use super::tree::{Tree, typed};

/// Each atom's value. One that is missing is false.
pub type State = BTreeMap<String, Lit>;
pub type Bindings = BTreeMap<String, String>;

pub struct Universe {
    objects: Vec<(String, String)>,
    parents: BTreeMap<String, String>,
}

pub struct Evaluator<'e> {
    pub universe: &'e Universe,
    pub circuit: &'e mut Circuit,
    pub state: &'e State,
}

pub fn atom(tree: &Tree, bindings: &Bindings) -> String {
    let words = tree
        .items
        .iter()
        .map(|item| bindings.get(&item.word).unwrap_or(&item.word));
    format!(
        "({})",
        words.map(String::as_str).collect::<Vec<_>>().join(" ")
    )
}

impl Universe {
    pub fn new(domain: &Tree, problem: &Tree) -> Self {
        let objects = domain
            .sections(":constants")
            .chain(problem.sections(":objects"));
        Self {
            objects: objects.flat_map(typed).collect(),
            parents: domain.sections(":types").flat_map(typed).collect(),
        }
    }

    pub fn members(&self, wanted: &str) -> impl Iterator<Item = &String> {
        let fits = move |kind: &String| {
            let above = std::iter::successors(Some(kind), |kind| self.parents.get(*kind));
            wanted == "object"
                || above
                    .take(self.parents.len() + 1)
                    .any(|kind| kind == wanted)
        };
        self.objects
            .iter()
            .filter(move |(_, kind)| fits(kind))
            .map(|(name, _)| name)
    }

    /// `bindings` with each choice of objects for `variables`.
    fn extensions(&self, variables: &Tree, bindings: &Bindings) -> Vec<Bindings> {
        typed(&variables.items)
            .iter()
            .fold(vec![bindings.clone()], |all, (variable, kind)| {
                let pairs = all
                    .iter()
                    .flat_map(|bindings| self.members(kind).map(move |object| (bindings, object)));
                let extend = |(bindings, object): (&Bindings, &String)| {
                    bindings
                        .clone()
                        .into_iter()
                        .chain([(variable.clone(), object.clone())])
                        .collect()
                };
                pairs.map(extend).collect()
            })
    }

    pub fn observed(&self, tree: &Tree, bindings: &Bindings) -> Vec<String> {
        match (tree.head(), tree.rest()) {
            ("and" | "", parts) => parts
                .iter()
                .flat_map(|part| self.observed(part, bindings))
                .collect(),
            ("forall", [variables, body]) => {
                let all = self.extensions(variables, bindings);
                all.iter()
                    .flat_map(|bindings| self.observed(body, bindings))
                    .collect()
            }
            _ => vec![atom(tree, bindings)],
        }
    }
}

impl Evaluator<'_> {
    pub fn value(&self, atom: &str) -> Lit {
        self.state
            .get(atom)
            .copied()
            .unwrap_or(self.circuit.constant(false))
    }

    pub fn formula(&mut self, tree: &Tree, bindings: &Bindings) -> Lit {
        let parts = match (tree.head(), tree.rest()) {
            ("and" | "or" | "", parts) => parts
                .iter()
                .map(|part| self.formula(part, bindings))
                .collect(),
            ("imply", [premise, conclusion]) => {
                vec![
                    !self.formula(premise, bindings),
                    self.formula(conclusion, bindings),
                ]
            }
            ("forall" | "exists", [variables, body]) => {
                let all = self.universe.extensions(variables, bindings);
                all.iter()
                    .map(|bindings| self.formula(body, bindings))
                    .collect()
            }
            ("not", [inner]) => return !self.formula(inner, bindings),
            ("=", [left, right]) => {
                let [left, right] =
                    [left, right].map(|side| bindings.get(&side.word).unwrap_or(&side.word));
                return self.circuit.constant(left == right);
            }
            _ => return self.value(&atom(tree, bindings)),
        };
        match tree.head() {
            "and" | "forall" | "" => self.circuit.all(parts),
            _ => self.circuit.any(parts),
        }
    }

    /// The new value of each atom that `effect` may change.
    pub fn changes(&mut self, effect: &Tree, bindings: &Bindings) -> State {
        let mut causes = BTreeMap::new();
        self.collect(effect, bindings, self.circuit.constant(true), &mut causes);
        let change = |(atom, [deleted, added]): (String, [Vec<Lit>; 2])| {
            let (old, deleted) = (self.value(&atom), self.circuit.any(deleted));
            let kept = self.circuit.all(vec![old, !deleted]);
            (atom, self.circuit.any([added, vec![kept]].concat()))
        };
        causes.into_iter().map(change).collect()
    }

    /// Notes for each atom when it is deleted, and when it is added.
    fn collect(
        &mut self,
        tree: &Tree,
        bindings: &Bindings,
        when: Lit,
        causes: &mut BTreeMap<String, [Vec<Lit>; 2]>,
    ) {
        match (tree.head(), tree.rest()) {
            ("and" | "", parts) => parts
                .iter()
                .for_each(|part| self.collect(part, bindings, when, causes)),
            ("forall", [variables, body]) => {
                for bindings in self.universe.extensions(variables, bindings) {
                    self.collect(body, &bindings, when, causes);
                }
            }
            ("when", [condition, body]) => {
                let condition = self.formula(condition, bindings);
                let when = self.circuit.all(vec![when, condition]);
                self.collect(body, bindings, when, causes);
            }
            ("not", [inner]) => causes.entry(atom(inner, bindings)).or_default()[0].push(when),
            _ => causes.entry(atom(tree, bindings)).or_default()[1].push(when),
        }
    }
}
