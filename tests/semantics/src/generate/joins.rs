//! Joins for which the solver has a special method: ranges, cycles, and equal terms.

use super::Dice;
use super::shorthand::{call, compare, head, plus};
use crate::syntax::Expr::{Int, Name};
use crate::syntax::{Expr, Goal, Guard, Program, Rule, Type};

/// `a < b` or `a <= b`, written either way round.
fn below(dice: &mut Dice, a: Expr, b: Expr) -> Guard {
    let (forwards, backwards) = dice.pick(&[("<", ">"), ("<=", ">=")]);
    if dice.chance(70) {
        compare(a, forwards, b)
    } else {
        compare(b, backwards, a)
    }
}

/// A `c1` meets some of a crowd of `c0`, by inequalities. The body may add to the crowd.
pub fn ranges(dice: &mut Dice) -> Program {
    let bounds = match dice.below(4) {
        0 => [(Name(0), Name(2)), (Name(2), Name(1))],
        1 => [(Name(0), Name(3)), (Name(2), Name(1))],
        2 => [(Name(2), Name(0)), (Name(0), plus(2, Int(2)))],
        _ => [(Name(2), Name(1)), (Name(1), Name(3))],
    };
    let mut crowd = head(0, vec![Name(0), Name(1)], dice.chance(40));
    crowd.is_passive = dice.chance(50);
    let mut body = vec![call(2, vec![Name(0), Name(2)])];
    if dice.chance(50) {
        body = vec![call(0, vec![plus(1, Int(2)), plus(1, Int(3))])];
    }
    if dice.chance(50) {
        body.insert(0, Goal::Ballast);
    }
    let rule = Rule {
        heads: vec![head(1, vec![Name(2), Name(3)], false), crowd],
        guard: bounds.map(|(a, b)| below(dice, a, b)).into(),
        body,
    };
    Program {
        crowd: Some((24, 16)),
        ..Program::new(vec![vec![Type::Int; 2]; 3], vec![rule])
    }
}

/// Three edges form a triangle, so either partner can be found first.
pub fn cycle(dice: &mut Dice) -> Program {
    let kept = dice.pick(&[3, 3, 2]);
    let heads = [(0, 1), (1, 2), (2, 0)]
        .into_iter()
        .zip(0..)
        .map(|((a, b), at)| {
            let ends = if dice.chance(25) { [b, a] } else { [a, b] };
            head(
                usize::from(at == 0 && dice.chance(50)),
                ends.map(Name).into(),
                at >= kept,
            )
        });
    let heads = heads.collect();
    let mut body = vec![call(2, vec![Name(0), Name(2)])];
    if dice.chance(50) {
        body.insert(0, Goal::Ballast);
    }
    let guard = dice.chance(50).then(|| below(dice, Name(0), Name(1)));
    let rule = Rule {
        heads,
        guard: guard.into_iter().collect(),
        body,
    };
    Program {
        crowd: Some((9, 5)),
        ..Program::new(vec![vec![Type::Int; 2]; 3], vec![rule])
    }
}

/// A `c1` looks for a `c0` with the same term, and then for one that may unify, in one index.
pub fn alike(dice: &mut Dice) -> Program {
    let mut rule = |sought, guard| Rule {
        heads: vec![
            head(0, vec![Name(sought)], false),
            head(1, vec![Name(0)], true),
        ],
        guard,
        body: vec![call(dice.pick(&[0, 2, 2]), vec![Name(0)])],
    };
    let unifiable = Guard::Test("unifiable", vec![0, 1], true);
    let rules = vec![rule(0, Vec::new()), rule(1, vec![unifiable])];
    Program::new(vec![vec![Type::Term]; 3], rules)
}
