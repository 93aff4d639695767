//! An agent author's crate, which `.ci/packages` builds outside the checkout.

use flux_rules::{Kernel, State, chr, fluents};

chr! {
    #[cfg_attr(feature = "serde", serde)]
    program Extended;
    include Kernel;
}

fluents! { open(door); }

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut state = State::<Extended>::default();
    state.or_holds([open("front"), open("back")])?;
    #[cfg(feature = "serde")]
    let mut state: State<Extended> = serde_json::from_str(&serde_json::to_string(&state)?)?;
    state.not_holds(open("front"))?;
    assert!(state.knows(open("back"))?);
    Ok(())
}
