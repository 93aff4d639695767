//! Mistakes in composing programs.

use chr_runtime::{Solver, Term, chr};

chr! {
    program Base;

    constraint fact(f: Term);
    #[obligatory = "a fact that is forgotten must leave every constraint"]
    constraint forget(f: Term);
    private constraint helper(n: u32);
}

chr! {
    program Other;
    constraint fact(n: u32);
}

chr! {
    program Forgetful;
    include Base;

    constraint either_of(f: Term, g: Term);
    #[exempt(forgot)]
    constraint note(n: u32);
}

chr! {
    program Clashing;
    include Base;
    include Other;

    constraint forget(n: u32);
    helper(0) <=> true;
}

fn main() {
    Solver::<Forgetful>::new().tell(Forgetful::fact(1)).unwrap();
}
