//! Terms that are made while the process has one thread can be shared with later ones.

use std::hint::black_box;
use std::thread;

use chr_runtime::Term;

fn main() {
    let shared = Term::compound("shared", [1, 2]);
    let holders = vec![shared.clone(); 8];
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for round in 0..500_000 {
                    drop(black_box([shared.clone(), shared.clone()]));
                    // This would take the block of `shared`, had a lost count freed it.
                    let other = Term::compound("other", [round, round]);
                    assert_ne!(other, shared);
                }
            });
        }
    });
    for holder in holders {
        assert_eq!(holder.to_string(), "shared(1,2)");
    }
}
