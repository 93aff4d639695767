//! Names that only rustc can resolve. It reports them beside the macro's own errors.

use chr_runtime::chr;

chr! {
    program Unresolved;

    constraint edge(from: u32, to: u32), stop;

    own     @ stop ==> stop(1);
    in_body @ edge(from, _) ==> edge(from, length);
    typo    @ edge(from, _), edge(_, from) ==> form > 0 | stop;
    adds    @ edge(a, b) ==> edge(b, a) | stop;
    variant @ edge(Shape::Round, _) ==> stop;
}

chr! {
    program Misspelt;
    include Unresloved;
}

fn main() {}
