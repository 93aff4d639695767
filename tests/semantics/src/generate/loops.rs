//! Two families that random rules seldom come near: counters, and tabled functions.

use super::Dice;
use super::shorthand::{call, compare, head, plus};
use crate::syntax::Expr::{Int, Name};
use crate::syntax::{Expr, Goal, Program, Rule, Type};

/// `c0` counts up in steps that a `c1` gives, unless an earlier rule takes it on the way.
pub fn counter(dice: &mut Dice) -> Program {
    let step_key = if dice.chance(50) {
        Name(0)
    } else {
        Expr::Blank
    };
    let next_key = if dice.chance(70) { Name(0) } else { Name(2) };
    let rules = vec![
        Rule {
            heads: vec![head(0, vec![Name(0), Name(1)], dice.chance(70))],
            guard: vec![compare(Name(1), "==", plus(0, Int(4 + dice.int())))],
            body: vec![call(2, vec![Name(1)])],
        },
        Rule {
            heads: vec![
                head(1, vec![step_key, Name(2)], false),
                head(0, vec![Name(0), Name(1)], true),
            ],
            guard: vec![
                compare(Name(2), ">", Int(0)),
                compare(Name(1), "<", plus(2, Int(8))),
            ],
            body: vec![call(0, vec![next_key, plus(1, Name(2))])],
        },
    ];
    Program {
        included: dice.chance(25).then_some(1..2),
        ..Program::new(
            vec![vec![Type::Int; 2], vec![Type::Int; 2], vec![Type::Int]],
            rules,
        )
    }
}

/// `c0` answers through a term that no rule looks at. If the two cases overlap, it must be woken.
pub fn tabled(dice: &mut Dice) -> Program {
    let own = |result, is_removed| head(0, vec![Name(0), Name(1), Name(result)], is_removed);
    let rules = vec![
        Rule {
            heads: vec![own(2, false), own(3, true)],
            guard: Vec::new(),
            body: vec![Goal::Unify(Name(2), Name(3))],
        },
        Rule {
            heads: vec![own(2, false)],
            guard: vec![compare(Name(0), ">=", Name(1))],
            body: vec![
                Goal::Unify(Name(2), Int(dice.int())),
                call(1, vec![Name(0)]),
            ],
        },
        Rule {
            heads: vec![own(2, false)],
            guard: vec![compare(
                Name(0),
                if dice.chance(80) { "<" } else { "<=" },
                Name(1),
            )],
            body: vec![
                call(0, vec![plus(0, Int(1)), Name(1), Name(2)]),
                call(1, vec![Name(1)]),
            ],
        },
    ];
    Program::new(
        vec![vec![Type::Int, Type::Int, Type::Term], vec![Type::Int]],
        rules,
    )
}
