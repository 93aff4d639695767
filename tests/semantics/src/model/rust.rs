//! What the functions and changes of [`crate::syntax::rust`] mean. A bag is its cell, then its items.

use super::Value;
use crate::prelude::{Settings, digest};
use crate::syntax::INTS;

fn ints(items: &[i64]) -> Value {
    Value::Node(INTS, items.iter().copied().map(Value::Int).collect())
}

/// `None` where the Rust panics. A change gives the new value of its first argument.
pub fn apply(function: &str, args: &[Value]) -> Option<Value> {
    let (settings, int) = (Settings::default(), |at: usize| args[at].int());
    let (name, items) = match args.first() {
        Some(Value::Node(name, items)) => (*name, &items[..]),
        _ => ("", &[][..]),
    };
    let is_ground = |term: &&Value| term.variables().is_empty();
    let count = |count: usize| i64::try_from(count).unwrap();
    Some(Value::Int(match function {
        "same" => return Some(args[0].clone()),
        "row" => return Some(ints(settings.row(int(0)))),
        "rest" => return Some(Value::Node(INTS, items[1..].into())),
        "push" => return Some(Value::Node(name, [items, &args[1..]].concat().into())),
        "mark" => return Some(Value::Node(name, [&args[1..], &items[1..]].concat().into())),
        "add" => (int(0) + int(1)) % 4,
        "double" => 2 * int(0) % 5,
        "even" => (int(0) % 2 == 0).into(),
        "limit" => settings.limit,
        "scale" => settings.scale(int(0)),
        "digest" => digest(&items.iter().map(Value::int).collect::<Vec<_>>()),
        "first" => items[0].int(),
        "length" => count(items.len()) % 4,
        "ground" => count(items.iter().filter(is_ground).count()),
        "contains" => items.contains(&args[1]).into(),
        "set" => items.first().as_ref().is_some_and(is_ground).into(),
        "less" => matches!(args, [Value::Int(a), Value::Int(b)] if a < b).into(),
        "divide" => int(0).checked_div(int(1))?,
        "index" => items.get(usize::try_from(int(1)).ok()?)?.int(),
        "table" => *settings.table.get(usize::try_from(int(0)).ok()?)?,
        "last" => items[1..].last()?.int(),
        "integer" => matches!(args[0], Value::Int(_)).then(|| int(0))?,
        _ => unreachable!("there is no function `{function}`"),
    }))
}
