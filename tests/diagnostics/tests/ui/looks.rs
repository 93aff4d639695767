//! Rules that keep a meaning which they do not look like.

#![deny(deprecated)]

use std::collections::BTreeSet;

use chr_runtime::{Term, chr};

fn triple(n: i64) -> i64 {
    3 * n
}

fn is_odd(n: i64) -> bool {
    n % 2 == 1
}

#[derive(Clone, Debug, PartialEq)]
struct Dice(u8);

impl Dice {
    fn roll(&mut self) -> u8 {
        self.0 += 1;
        self.0
    }
}

chr! {
    program Looks;
    constraint seat(row: i64, number: i64), book(row: i64), sold(row: i64), price(n: i64, x: Term);
    constraint game(dice: Dice), set(all: BTreeSet<Term>);

    book(row) ==> row > 10, sold(row);
    book(row) ==> if true { { is_odd(row) }, sold(row) };
    book(row) ==> not { seat(row, 1) } | sold(row);
    book(row) ==> absent seat(rwo, _) | sold(row);
    price(n, x) ==> x = [triple(n)];
    game(dice) ==> dice.roll() > 3 | sold(0);
}

fn main() {}
