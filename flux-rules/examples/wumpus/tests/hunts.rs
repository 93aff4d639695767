//! Whole hunts, judged by the oracle.

use std::collections::BTreeSet;

use flux_rules::{Agent, Execute, ExecuteError};

use super::oracle;
use crate::domain::{Action, Cave, Percept, wumpus};
use crate::grid::{Cell, Direction, ENTRANCE};
use crate::world::{Expedition, World};
use crate::{SAMPLE, explore};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ending {
    Gold,
    GoldAfterHit,
    GoldAfterMiss,
    NoSafeWay,
}

fn judge(world: &World) -> Ending {
    let agent = explore(world.clone()).unwrap_or_else(|error| panic!("{error} in\n{world}"));
    let expedition = agent.environment();
    assert_eq!(expedition.place, None, "it stayed in\n{world}");

    let (mut visited, mut shot, mut has_hit) = (BTreeSet::from([ENTRANCE]), None, false);
    for entry in &expedition.log {
        match *entry {
            (Action::Go(_), Some(cell), _) if !visited.contains(&cell) => {
                let safe = oracle::safe_frontier(world, &visited, shot);
                assert!(safe.contains(&cell), "{cell} was a guess in\n{world}");
                visited.insert(cell);
            }
            (Action::Shoot(direction), Some(cell), Percept::Shot { scream }) => {
                (shot, has_hit) = (Some((cell, direction)), scream);
            }
            _ => {}
        }
    }
    let located = agent.state().knows_val(wumpus).unwrap();
    let lairs = oracle::lairs(world, &visited, shot);
    let expected = (lairs.len() == 1).then(|| lairs[0]);
    assert_eq!(located.map(|[x, y]| Cell { x, y }), expected, "\n{world}");

    if !expedition.has_gold {
        let is_reachable = oracle::reachable(world).contains(&world.gold);
        assert!(!is_reachable, "it missed the gold in\n{world}");
        let left = oracle::safe_frontier(world, &visited, shot);
        assert!(left.is_empty(), "it left out {left:?} in\n{world}");
        assert!(!visited.contains(&world.gold), "it passed the gold");
        return Ending::NoSafeWay;
    }
    match shot {
        None => Ending::Gold,
        Some(_) if has_hit => Ending::GoldAfterHit,
        Some(_) => Ending::GoldAfterMiss,
    }
}

#[test]
fn in_1000_worlds_it_never_dies_and_gets_all_gold_that_is_safe_to_get() {
    let mut endings = std::collections::BTreeMap::new();
    for seed in 0..1000 {
        *endings.entry(judge(&World::random(seed))).or_insert(0) += 1;
    }
    println!("{endings:?}");
    let is_varied = endings.len() == 4 && endings.values().all(|count| *count >= 10);
    assert!(is_varied, "the worlds test too little: {endings:?}");
}

#[test]
fn small_caves_end_as_expected() {
    for (text, ending) in [
        (SAMPLE, Ending::GoldAfterHit),
        ("G W", Ending::Gold),
        (". W G", Ending::GoldAfterHit),
        (". WG", Ending::GoldAfterHit),
        ("G .\n. W", Ending::GoldAfterMiss),
        (". P WG", Ending::NoSafeWay),
        ("G W\n. P", Ending::NoSafeWay),
    ] {
        assert_eq!(judge(&text.parse().unwrap()), ending, "\n{text}");
    }
}

#[test]
fn a_step_into_the_unknown_is_refused() {
    let world: World = "G .\n. W".parse().unwrap();
    let cave = Cave(world.grid);
    let state = cave.initial_state().unwrap();
    let mut agent = Agent::new(cave, Expedition::new(world), state);
    agent.execute(Action::Enter).unwrap();
    for direction in [Direction::North, Direction::East, Direction::South] {
        let refusal = agent.execute(Action::Go(direction));
        assert!(matches!(refusal, Err(ExecuteError::NotPossible { .. })));
    }
    assert_eq!(agent.environment().log.len(), 1);
}
