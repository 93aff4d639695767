//! Random programs, small enough to compile by the hundred and dense enough to fire.

mod dice;
mod goals;
mod guards;
mod hazards;
mod heads;
mod joins;
mod loops;
mod pitfalls;
mod rust;
mod scope;
mod shorthand;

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
        5 => return joins::ranges(&mut dice),
        6 if seed % 100 != 6 => return joins::cycle(&mut dice),
        8 => return pitfalls::pitfall(&mut dice, seed / 25 % 6),
        9 => return hazards::hazard(&mut dice, seed / 25),
        18 if seed % 50 == 18 => return joins::alike(&mut dice),
        10..=16 => return with_rust(&mut dice),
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
    let rules = (0..rules)
        .map(|_| Scope::new(&mut dice, &constraints).rule())
        .collect();
    Program {
        included,
        ..Program::new(constraints, rules)
    }
}

/// Rules with a context, containers, methods and changes. The last constraint takes their results.
fn with_rust(dice: &mut Dice) -> Program {
    let nesting = dice.pick(&[
        Type::Alias,
        Type::Maybe,
        Type::Keyed,
        Type::Held,
        Type::Terms,
    ]);
    let types = dice.pick(&[
        [nesting, nesting, Type::Term],
        [nesting, nesting, Type::Int],
        [nesting, Type::Term, Type::Term],
        [Type::Bag, Type::Bag, Type::Int],
        [Type::Ints, Type::Int, Type::Int],
    ]);
    let mut constraint = || (0..=dice.below(2)).map(|_| dice.pick(&types)).collect();
    let constraints = vec![constraint(), constraint(), vec![Type::Int]];
    let rule = |_| {
        let mut scope = Scope::new(dice, &constraints);
        scope.has_rust = true;
        scope.rule_with_rust()
    };
    let rules = (0..2).map(rule).collect();
    Program {
        has_rust: true,
        included: dice.chance(12).then_some(0..1),
        ..Program::new(constraints, rules)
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
        included: dice.chance(20).then_some(1..3),
        ..Program::new(constraints, rules)
    }
}
