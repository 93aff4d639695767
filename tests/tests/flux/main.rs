//! FLUX from outside: the paper's answers, each rule, and the API for agents.

mod accidents;
mod agent;
mod causal;
mod cost;
mod departures;
mod errors;
mod exact;
mod explanations;
mod office;
mod paper;
mod queries;
mod rules;
mod state;
mod universal;
mod updates;

use flux_rules::{Fluent, State};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

flux_rules::fluents! {
    f(x);
    g(x);
    w(x, y);
    open(switch);
}

/// Whether the fluent holds, or `None` if that is not known.
fn truth(state: &State, fluent: Fluent) -> Outcome<Option<bool>> {
    let (holds, fails) = (state.knows(fluent.clone())?, state.knows_not(fluent)?);
    assert!(!(holds && fails), "known both ways in\n{state}");
    Ok((holds || fails).then_some(holds))
}

/// The lines of the printed state that start with `prefix`.
fn lines(state: &State, prefix: &str) -> Vec<String> {
    let text = state.to_string();
    let wanted = text.lines().filter(|line| line.starts_with(prefix));
    wanted.map(String::from).collect()
}
