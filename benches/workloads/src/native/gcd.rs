//! Euclid's algorithm by subtraction.

use crate::input::GCD_PARTNER;

pub fn run(size: i64) -> i64 {
    let (mut kept, mut reduced) = (std::hint::black_box(GCD_PARTNER), size);
    while reduced != 0 {
        if kept <= reduced {
            reduced -= kept;
        } else {
            (kept, reduced) = (reduced, kept);
        }
    }
    kept
}
