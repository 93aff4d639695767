//! Saving and loading solvers. `tests/semantics` does the same to random programs.

mod changes;
mod damage;
mod derived;
mod formulas;
mod values;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// `value` after a trip through JSON, JSON with sorted keys, and postcard.
fn reloaded<T: DeserializeOwned>(value: &impl Serialize) -> [T; 3] {
    [
        serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap(),
        serde_json::from_value(serde_json::to_value(value).unwrap()).unwrap(),
        postcard::from_bytes(&postcard::to_stdvec(value).unwrap()).unwrap(),
    ]
}
