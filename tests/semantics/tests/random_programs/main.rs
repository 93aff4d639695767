//! The compiled programs against the semantics. The library's documentation has the settings.

mod firings;
mod passes;
mod rollback;
mod saving;

/// Random rules draw every warning there is.
#[allow(warnings, unconditional_panic, clippy::all, clippy::pedantic)]
mod programs {
    include!(concat!(env!("OUT_DIR"), "/programs.rs"));
}

use chr_semantics::generate::Dice;

/// The dice for each solver that is run on the program with this seed.
fn trials(seed: u64) -> impl Iterator<Item = Dice> {
    let count = std::env::var("CHR_TRIALS").map_or(10, |count| count.parse().unwrap());
    (0..count).map(move |trial: u64| Dice::new(!seed << 32 | trial))
}
