//! A term that is made while the process has one thread is counted rightly by later ones.

use std::hint::black_box;
use std::sync::Barrier;
use std::thread;

use chr_runtime::{Solver, Term, chr};

chr! {
    program Facts;
    constraint fact(f: Term);
}

fn blocks_freed(term: Term) -> i64 {
    -allocation_counter::measure(|| drop(term)).count_current
}

fn main() {
    let shared = Term::compound("shared", [1, 2]);
    // The first goal finds out whether there are other threads.
    Solver::<Facts>::new().tell(Facts::fact(&shared)).unwrap();
    let (last, start) = (shared.clone(), Barrier::new(4));
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                start.wait();
                for _ in 0..500 {
                    drop(black_box(vec![shared.clone(); 1000]));
                }
            });
        }
    });
    assert_eq!(blocks_freed(shared), 0);
    assert_eq!(blocks_freed(last), 1);
}
