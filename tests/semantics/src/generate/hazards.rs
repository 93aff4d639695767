//! Rules in which a lost change, a stale term or a wrong order of terms is sure to show. Random
//! rules have all these, but too seldom in a place where it matters.

use super::Dice;
use super::pitfalls::nested;
use super::shorthand::{call, head};
use crate::syntax::Expr::{Call, Int, Name, Node};
use crate::syntax::rust::{CHANGES, Function, TO_TERM, TOTAL};
use crate::syntax::{Expr, Goal, Guard, Program, Rule, TERMS, Type};

/// Takes the one with this text, or any of this name.
fn any(dice: &mut Dice, all: &'static [Function], wanted: &str) -> &'static Function {
    let is_wanted = |one: &&Function| one.name == wanted || one.text == wanted;
    dice.pick(&all.iter().filter(is_wanted).collect::<Vec<_>>())
}

/// `c0` starts it, and `c2` shows the result.
pub fn hazard(dice: &mut Dice, kind: u64) -> Program {
    let start = |body| Rule {
        heads: vec![head(0, vec![Name(0), Name(1)], true)],
        guard: Vec::new(),
        body,
    };
    let show = |value| call(2, vec![value]);
    let one = || Call(TO_TERM, vec![Int(1)]);
    let (own, other, rules) = match kind % 5 {
        0 => {
            let assignment = any(dice, CHANGES, "$0 = ($0 + $1) % 4");
            let change = nested(dice, vec![Goal::Change(assignment, 9, Int(1), None)]);
            let body = [
                vec![Goal::LetMut(9, Type::Int, Name(1))],
                change,
                vec![show(Name(9))],
            ];
            (Type::Int, Type::Int, vec![start(body.concat())])
        }
        1 => {
            let changes: Vec<_> = CHANGES.iter().filter(|one| one.needs_no_mut()).collect();
            let change = dice.pick(&changes);
            let result = (change.result == Type::Int).then_some(9);
            let mut body = nested(dice, vec![Goal::Change(change, 1, Name(0), result)]);
            body.push(show(Call(any(dice, TOTAL, "$0.digest()"), vec![Name(1)])));
            (Type::Bag, Type::Int, vec![start(body)])
        }
        2 => {
            let tests = TOTAL
                .iter()
                .filter(|one| one.parameters == [Type::Term; 2])
                .zip(0..);
            let rule = |(less, at)| Rule {
                heads: vec![
                    head(0, vec![Expr::Blank, Name(0)], false),
                    head(1, vec![Name(1)], false),
                ],
                guard: vec![Guard::Holds(Call(less, vec![Name(0), Name(1)]))],
                body: vec![show(Int(at))],
            };
            (
                Type::Term,
                dice.pick(&[Type::Term, Type::Alias]),
                tests.map(rule).collect(),
            )
        }
        3 => {
            let keep = Goal::LetMut(9, Type::Terms, Node(TERMS, vec![Name(1)]));
            let count = show(Call(any(dice, TOTAL, "ground"), vec![Name(9)]));
            let bind = nested(dice, vec![Goal::Unify(Name(1), Int(1))]);
            let body = [vec![keep], bind, vec![count, call(1, vec![Name(9)])]];
            (Type::Term, Type::Terms, vec![start(body.concat())])
        }
        _ => {
            let (ty, wrapper) = dice.pick(&[
                (Type::Maybe, "Some"),
                (Type::Held, "Held"),
                (Type::Terms, TERMS),
            ]);
            let key = |term| call(1, vec![Node(wrapper, vec![term])]);
            let join = Rule {
                heads: vec![head(1, vec![Name(0)], false), head(1, vec![Name(0)], true)],
                guard: Vec::new(),
                body: vec![show(Int(0))],
            };
            let body = vec![key(Name(1)), Goal::Unify(Name(1), Int(1)), key(one())];
            (Type::Term, ty, vec![start(body), join])
        }
    };
    Program {
        has_rust: true,
        ..Program::new(
            vec![vec![Type::Int, own], vec![other], vec![Type::Int]],
            rules,
        )
    }
}
