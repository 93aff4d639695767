//! Random programs, small enough to compile by the hundred and dense enough to fire.

mod dice;
mod goals;
mod guards;
mod heads;
mod loops;
mod scope;

pub use dice::Dice;
use scope::Scope;

use crate::syntax::{Program, Type};

/// The same program for the same seed.
pub fn program(seed: u64) -> Program {
    let mut dice = Dice::new(seed);
    if seed % 10 == 7 {
        return interpreter(&mut dice);
    }
    match seed % 25 {
        3 => return loops::counter(&mut dice),
        4 => return loops::tabled(&mut dice),
        _ => {}
    }
    // Past some number of occurrences of one constraint, the compiler calls them in another way.
    let is_long = seed % 100 == 99;
    let (constraints, rules) = if is_long {
        (2, 24)
    } else {
        (2 + dice.below(2), 2 + dice.below(2))
    };
    let types = dice.pick(&[
        &[Type::Term][..],
        &[Type::Term, Type::Term, Type::Int],
        &[Type::Int],
        &[Type::Int, Type::Int, Type::Pair, Type::Shape],
        &[Type::Term, Type::Term, Type::Int, Type::Pair, Type::Shape],
    ]);
    let constraints: Vec<Vec<_>> = (0..constraints)
        .map(|_| {
            let arity = dice.weighted(&[(1, 0), (9, 1), (9, 2), (1, 3)]);
            (0..arity).map(|_| dice.pick(types)).collect()
        })
        .collect();
    let included = dice.chance(12).then(|| {
        let start = dice.below(rules);
        start..start + 1 + dice.below(rules - start)
    });
    Program {
        rules: (0..rules)
            .map(|_| Scope::new(&mut dice, &constraints).rule())
            .collect(),
        constraints,
        included,
    }
}

/// Most rules have an instruction `c0` look up a cell `c1`, which is never active.
fn interpreter(dice: &mut Dice) -> Program {
    let key = dice.pick(&[Type::Int, Type::Int, Type::Pair, Type::Term]);
    let constraints = vec![vec![key, Type::Int], vec![key, Type::Int], vec![Type::Int]];
    let mut rules: Vec<_> = (0..3)
        .map(|_| Scope::new(dice, &constraints).instruction())
        .collect();
    let at = dice.below(rules.len() + 1);
    rules.insert(at, Scope::new(dice, &constraints).rule());
    for head in rules.iter_mut().flat_map(|rule| &mut rule.heads) {
        head.is_passive = head.atom.constraint == 1;
    }
    Program {
        constraints,
        rules,
        included: dice.chance(20).then_some(1..3),
    }
}
