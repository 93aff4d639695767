//! The parts of PDDL that are known and refused.

use super::tree::Tree;
use crate::Error;

const REQUIREMENTS: [&str; 19] = [
    ":strips",
    ":typing",
    ":equality",
    ":negative-preconditions",
    ":disjunctive-preconditions",
    ":existential-preconditions",
    ":universal-preconditions",
    ":quantified-preconditions",
    ":conditional-effects",
    ":universal-effects",
    ":adl",
    ":contingent",
    ":contingent-planning",
    ":conformant",
    ":sensing",
    ":observations",
    ":partial-observability",
    ":uncertainty",
    // People declare it for a `oneof` in the initial state. One in an effect is refused there.
    ":non-deterministic",
];

fn feature(word: &str) -> Option<&'static str> {
    Some(match word {
        ":functions" | ":fluents" | ":numeric-fluents" | "increase" | "decrease" | "assign"
        | "scale-up" | "scale-down" | "<" | ">" | "<=" | ">=" | "+" | "*" | "/" => {
            "numbers (numeric fluents)"
        }
        ":object-fluents" => "object fluents",
        ":action-costs" | ":metric" => "action costs and metrics",
        ":durative-action"
        | ":durative-actions"
        | ":duration"
        | ":duration-inequalities"
        | ":continuous-effects"
        | ":timed-initial-literals"
        | ":time"
        | ":process"
        | ":event" => "durations and time",
        ":derived" | ":derived-predicates" | ":axiom" | ":domain-axioms" => "derived predicates",
        ":constraints" => "trajectory constraints",
        ":preferences" | "preference" => "preferences",
        ":probabilistic-effects" | ":rewards" | "probabilistic" => "probabilities",
        ":sensor" | ":variable" | ":observable" | ":obs-variable" | ":sense" | "invariant" => {
            "sensors and variables outside `:observe`"
        }
        _ => return None,
    })
}

/// The error for a `word` that has no meaning at `tree`: that its feature is not supported, if it
/// names one.
pub fn refuse(tree: &Tree, word: &str) -> Option<Error> {
    let feature = feature(word)?;
    Some(tree.mistake(format!("`{word}`: {feature} are not supported")))
}

pub fn check_requirements(requirements: &[Tree]) -> Result<(), Error> {
    for tree in requirements {
        let word = tree.word().ok_or_else(|| tree.expected("a requirement"))?;
        if !REQUIREMENTS.contains(&word) {
            let unknown = || tree.mistake(format!("the requirement `{word}` is not supported"));
            return Err(refuse(tree, word).unwrap_or_else(unknown));
        }
    }
    Ok(())
}
