//! Goals that do not mean what they seem to. Each must draw a warning wherever it stands, and the
//! same program without it must draw none.

use super::Dice;
use super::shorthand::{call, compare, head};
use crate::syntax::Expr::{Int, Name, Node};
use crate::syntax::rust::IS_EVEN;
use crate::syntax::{Atom, Comparison, Expr, Goal, Guard, Items, NIL, Program, Rule, Type};

pub fn pitfall(dice: &mut Dice, kind: u64) -> Program {
    let only_if = |guard| Goal::If(vec![guard], vec![call(1, vec![Int(0)])], Vec::new());
    let goal = match kind {
        0 => Some(Goal::Test(Comparison(Name(0), ">", Int(0)))),
        1 => Some(Goal::Dropped(Expr::Call(IS_EVEN, vec![Name(0)]))),
        2 => Some(only_if(Guard::Not(vec![call(1, vec![Name(0)])]))),
        3 => Some(only_if(Guard::Absent(Atom {
            constraint: 1,
            args: vec![Name(9)],
        }))),
        4 => {
            let like_a_call = Node("double", vec![Name(0)]);
            let listed = Expr::list(vec![like_a_call.clone()], Expr::constant(NIL));
            Some(call(2, vec![dice.pick(&[like_a_call, listed])]))
        }
        _ => None,
    };
    let draws_warning = Some(goal.is_some());
    let mut body = nested(
        dice,
        goal.into_iter().chain([call(1, vec![Name(0)])]).collect(),
    );
    body.push(call(2, vec![Name(1)]));
    let rule = Rule {
        heads: vec![head(0, vec![Name(0), Name(1)], true)],
        guard: Vec::new(),
        body,
    };
    let constraints = vec![
        vec![Type::Int, Type::Term],
        vec![Type::Int],
        vec![Type::Term],
    ];
    Program {
        draws_warning,
        ..Program::new(constraints, vec![rule])
    }
}

/// The goals inside up to two of `if`, `for` and `either`. Variable 0 must be an integer.
pub fn nested(dice: &mut Dice, mut body: Vec<Goal>) -> Vec<Goal> {
    for name in 2..2 + dice.below(3) {
        body = vec![match dice.below(3) {
            0 => Goal::If(vec![compare(Name(0), "<", Int(3))], body, Vec::new()),
            1 => Goal::For(Items::Below(name, Int(2)), body),
            _ => Goal::Either(vec![body, Vec::new()]),
        }];
    }
    body
}
