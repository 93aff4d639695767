//! Warnings, which this file turns into errors.

#![deny(warnings)]

use chr_runtime::{Term, chr};

chr! {
    program Warnings;

    constraint gone(n: u32), count(n: u32), pair(x: Term, y: Term);

    once      @ pair(x, y) ==> pair(x, x);
    meant     @ pair(x, _y) ==> pair(x, x);

    all       @ gone(_) <=> true;
    unreached @ gone(1) <=> count(1);
    alone     @ count(n), #[passive] gone(n) ==> true;
    passive   @ #[passive] count(0) <=> true;
    never     @ count(1) <=> false | true;
    first     @ count(2), count(3) <=> true;
    second    @ count(2), count(3) <=> count(5);
    unifies   @ pair(x, [y]) <=> let mut t = y.clone(), t = x, pair(t, y);
    #[allow(dead_code)]
    allowed   @ gone(2) <=> true;
}

fn main() {}
