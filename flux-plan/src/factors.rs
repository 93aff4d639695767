//! Which atoms can be uncertain, and which of those can depend on each other.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::condition::{AtomId, Condition};
use crate::task::{Effect, Operator, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FactorId(pub usize);

/// Groups of atoms such that, after any actions and observations, the possible worlds are all the
/// combinations of what is possible in each group. An atom in no group is always known.
///
/// No effect, and no conjunct of a precondition or of the goal, spans two groups.
#[derive(Debug)]
pub struct Factors {
    of: Vec<Option<FactorId>>,
    atoms: Vec<Vec<AtomId>>,
}

impl Factors {
    pub fn new(task: &Task) -> Self {
        let uncertain = uncertain_atoms(task);
        let mut sets = UnionFind::new(task.atoms.len());
        let mut join = |atoms: &mut dyn Iterator<Item = AtomId>| {
            atoms
                .filter(|atom| uncertain[atom.0])
                .reduce(|first, atom| {
                    sets.union(first.0, atom.0);
                    first
                });
        };
        for constraint in &task.constraints {
            join(&mut constraint.parts().iter().flat_map(Condition::atoms));
        }
        let preconditions = task.operators.iter().map(|operator| &operator.precondition);
        for conjunct in preconditions
            .chain([&task.goal])
            .flat_map(Condition::conjuncts)
        {
            join(&mut conjunct.atoms());
        }
        for effect in task.effects() {
            if effect.condition.atoms().any(|atom| uncertain[atom.0]) {
                join(&mut effect.condition.atoms().chain(effect.atoms()));
            }
        }

        let mut factors = Self {
            of: vec![None; task.atoms.len()],
            atoms: Vec::new(),
        };
        let mut ids = FxHashMap::default();
        for atom in task.atom_ids().filter(|atom| uncertain[atom.0]) {
            let id = *ids.entry(sets.find_mut(atom.0)).or_insert_with(|| {
                factors.atoms.push(Vec::new());
                FactorId(factors.atoms.len() - 1)
            });
            factors.of[atom.0] = Some(id);
            factors.atoms[id.0].push(atom);
        }
        factors
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = FactorId> + use<> {
        (0..self.atoms.len()).map(FactorId)
    }

    pub fn atoms(&self, factor: FactorId) -> &[AtomId] {
        &self.atoms[factor.0]
    }

    pub fn uncertain(&self) -> impl Iterator<Item = AtomId> {
        self.atoms.iter().flatten().copied()
    }

    pub fn of(&self, atom: AtomId) -> Option<FactorId> {
        self.of[atom.0]
    }

    /// That of its first uncertain atom.
    pub fn of_condition(&self, condition: &Condition) -> Option<FactorId> {
        match condition {
            Condition::Literal(literal) => self.of(literal.atom()),
            Condition::All(parts) | Condition::Any(parts) => {
                parts.iter().find_map(|part| self.of_condition(part))
            }
        }
    }

    /// Those in which the operator changes or observes something, perhaps more than once.
    pub fn touched_by(&self, operator: &Operator) -> impl Iterator<Item = FactorId> {
        let changed = operator.effects.iter().flat_map(Effect::atoms);
        let observed = operator.observed.iter().flat_map(Condition::atoms);
        changed.chain(observed).filter_map(|atom| self.of(atom))
    }
}

/// Those that start without a value, and those that effects make depend on them.
fn uncertain_atoms(task: &Task) -> Vec<bool> {
    let mut readers = vec![Vec::new(); task.atoms.len()];
    let mut unread = Vec::new();
    for effect in task.effects() {
        for atom in effect.condition.atoms() {
            readers[atom.0].push(unread.len());
        }
        unread.push(Some(effect));
    }
    let mut uncertain = vec![false; task.atoms.len()];
    let mut pending: Vec<_> = task.open_atoms().collect();
    while let Some(atom) = pending.pop() {
        uncertain[atom.0] = true;
        for reader in std::mem::take(&mut readers[atom.0]) {
            pending.extend(unread[reader].take().into_iter().flat_map(Effect::atoms));
        }
    }
    uncertain
}
