//! The worlds that a problem allows, and one of them drawn at random.

use batsat::Lit;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::circuit::Circuit;
use super::semantics::{Bindings, Evaluator, State, Universe, atom};
use super::tree::Tree;

/// The statements of `:init`, with each `and` taken apart.
fn statements(trees: &[Tree]) -> Vec<&Tree> {
    let parts = |tree| {
        if Tree::head(tree) == "and" {
            statements(tree.rest())
        } else {
            vec![tree]
        }
    };
    trees.iter().flat_map(parts).collect()
}

fn atoms(tree: &Tree) -> Vec<String> {
    match tree.head() {
        "unknown" | "oneof" | "or" | "and" | "not" => tree.rest().iter().flat_map(atoms).collect(),
        _ => vec![atom(tree, &Bindings::new())],
    }
}

/// The state at the start, and the alternatives of each `oneof` and then of each open atom.
pub fn allowed(
    init: &[Tree],
    universe: &Universe,
    circuit: &mut Circuit,
) -> (State, [Vec<Vec<Lit>>; 2]) {
    let is_open = |tree: &&Tree| matches!(tree.head(), "unknown" | "oneof" | "or");
    let (open, listed): (Vec<_>, Vec<_>) = statements(init).into_iter().partition(is_open);
    let mut state = State::new();
    for tree in listed {
        let value = circuit.constant(tree.head() != "not");
        state.extend(atoms(tree).into_iter().map(|atom| (atom, value)));
    }
    let (mut one_ofs, mut coins) = (Vec::new(), Vec::new());
    for atom in open.iter().copied().flat_map(atoms) {
        state.entry(atom).or_insert_with(|| {
            let input = circuit.input();
            coins.push(vec![input, !input]);
            input
        });
    }
    for tree in open.into_iter().filter(|tree| tree.head() != "unknown") {
        let mut evaluator = Evaluator {
            universe,
            circuit,
            state: &state,
        };
        let parts: Vec<_> = tree
            .rest()
            .iter()
            .map(|part| evaluator.formula(part, &Bindings::new()))
            .collect();
        circuit.require_any(parts.clone());
        if tree.head() == "oneof" {
            for (position, &part) in parts.iter().enumerate() {
                parts[..position]
                    .iter()
                    .for_each(|&other| circuit.require_any(vec![!part, !other]));
            }
            one_ofs.push(parts);
        }
    }
    (state, [one_ofs, coins])
}

/// Makes the choices of each kind in a random order, each evenly among what is still possible.
pub fn draw(state: &State, choices: [Vec<Vec<Lit>>; 2], circuit: &mut Circuit, seed: u64) -> State {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut chosen = Vec::new();
    for mut kind in choices {
        kind.sort_by_cached_key(|_| random.next_u64());
        for mut alternatives in kind {
            alternatives.sort_by_cached_key(|_| random.next_u64());
            let possible = |&choice: &Lit| circuit.allows(&[&chosen[..], &[choice]].concat());
            let choice = alternatives.into_iter().find(possible);
            chosen.extend(choice);
        }
    }
    chosen.push(circuit.constant(true));
    state
        .iter()
        .map(|(atom, value)| (atom.clone(), circuit.constant(chosen.contains(value))))
        .collect()
}
