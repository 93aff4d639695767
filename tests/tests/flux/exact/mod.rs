//! `Exact` from outside. `flux-rules/tests/worlds` holds it against the possible worlds.

mod conclusions;
mod cost;
mod showing;
mod worlds;

use flux_rules::exact::{Exact, State};

flux_rules::fluents! {
    acid();
    red();
    alarm();
    on(lamp);
    at(place);
}

fn exact() -> State<Exact> {
    State::default()
}
