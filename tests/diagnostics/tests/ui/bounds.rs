//! Argument types that lack a trait, or do not exist.

use chr_runtime::{Solver, chr};

#[derive(Debug, PartialEq)]
struct NoClone;

#[derive(Clone, PartialEq)]
struct NoDebug;

#[derive(Clone, Debug)]
struct NoEq;

#[derive(Clone, Debug, PartialEq)]
struct NoHash;

struct Term;

chr! {
    program Cloned;
    constraint a(value: NoClone), b(value: NoClone, n: u32);
    a(value) ==> b(value, 1);
}

chr! {
    program Printed;
    constraint a(value: NoDebug);
}

chr! {
    program Compared;
    constraint a(value: NoEq);
}

chr! {
    program Indexed;
    constraint a(value: NoHash), b(value: NoHash);
    a(key), b(key) <=> true;
}

chr! {
    program Generic<T: Eq>;
    constraint a(value: T);
    a(x) / a(y) <=> x < y | true;
}

chr! {
    program Missing;
    constraint a(value: Unknown);
    a(x) / a(x) <=> true;
}

chr! {
    program OtherTerm;
    constraint a(term: Term);
}

fn main() {
    Solver::new().tell(Cloned::a(NoClone)).unwrap();
    Solver::new().tell(Indexed::a(NoHash)).unwrap();
}
