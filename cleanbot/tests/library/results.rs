//! What the robot does and knows, against recorded results and against a model without FLUX.

use std::collections::HashSet;
use std::fs;

use cleanbot::{Action, Cell, Density, Direction, Floor, Outcome, Pose, Room, Size, Status};
use serde_json::{Value, json};

fn coordinates(outcome: &Outcome, status: Status) -> Vec<(u16, u16)> {
    outcome.cells(status).map(|Cell { x, y }| (x, y)).collect()
}

fn equals_recorded_result(name: &str) {
    let read = |extension| fs::read_to_string(format!("floors/{name}.{extension}")).unwrap();
    let outcome = cleanbot::run(&read("txt").parse().unwrap()).unwrap();
    let cells = |status| coordinates(&outcome, status);
    let result = json!({
        "actions": Action::spell(&outcome.actions),
        "cleaned": cells(Status::Cleaned),
        "occupied": cells(Status::Occupied),
        "unknown": cells(Status::Unknown),
    });
    assert_eq!(result, read("json").parse::<Value>().unwrap(), "{name}");
}

#[test]
fn small_floors() {
    for name in ["single", "no-hallway", "corridor", "paper"] {
        equals_recorded_result(name);
    }
}

#[test]
fn office_floors() {
    for name in ["office-10", "office-15", "office-20"] {
        equals_recorded_result(name);
    }
}

#[test]
fn office_100() {
    equals_recorded_result("office-100");
}

#[test]
fn the_papers_final_figure() {
    let outcome = cleanbot::run(&Floor::paper()).unwrap();
    let cells = |status| coordinates(&outcome, status);
    assert_eq!(outcome.pose.at, Cell::HOME);
    assert_eq!(outcome.pose.facing, Direction::South);
    assert_eq!(outcome.actions.len(), 124);
    assert_eq!(cells(Status::Cleaned).len(), 20);
    assert_eq!(cells(Status::Occupied), [(1, 4), (3, 1), (3, 3), (5, 3)]);
    assert_eq!(cells(Status::Unknown), [(5, 1)]);
}

fn neighbours(size: Size, cell: Cell) -> impl Iterator<Item = Cell> {
    Direction::ALL
        .into_iter()
        .filter_map(move |side| size.adjacent(cell, side))
}

/// Replays the run, and checks that the robot ends up knowing exactly what its percepts entail.
/// Light only ever says that some office is occupied, so an office is entailed to be occupied just
/// when it is the last candidate for some light.
fn knows_what_its_percepts_entail(floor: &Floor, outcome: &Outcome) {
    let around = |cell| neighbours(floor.size(), cell);
    let mut free: HashSet<Cell> = floor.cells(Room::Hallway).chain([Cell::HOME]).collect();
    let (mut cleaned, mut lit) = (HashSet::new(), HashSet::new());
    let mut pose = Pose::START;
    for &action in &outcome.actions {
        pose = pose.after(action);
        assert!(free.contains(&pose.at), "{} was a guess\n{floor}", pose.at);
        let light = around(pose.at).any(|cell| floor.room(cell) == Some(Room::Occupied));
        match action {
            Action::Clean => assert!(cleaned.insert(pose.at)),
            Action::Go if light => lit.extend([pose.at]),
            Action::Go => free.extend(around(pose.at)),
            Action::Turn => {}
        }
    }
    assert_eq!(pose.at, Cell::HOME);
    for cell in floor.size().cells() {
        let ruled_out = |other| other == cell || free.contains(&other);
        let expected = if cleaned.contains(&cell) {
            Status::Cleaned
        } else if free.contains(&cell) {
            Status::Free
        } else if around(cell).any(|from| lit.contains(&from) && around(from).all(ruled_out)) {
            Status::Occupied
        } else {
            Status::Unknown
        };
        assert_eq!(outcome.status(cell), expected, "{cell}\n{floor}");
    }
}

#[test]
fn random_floors() {
    for seed in 0..100_u8 {
        let size = Size::new((1 + seed % 10).into(), (1 + seed / 10).into()).unwrap();
        let density = Density::new(f64::from(seed % 7) / 20.0).unwrap();
        let floor = Floor::random(size, density, seed.into());
        knows_what_its_percepts_entail(&floor, &cleanbot::run(&floor).unwrap());
    }
}

#[test]
fn every_explanation_agrees_with_the_final_knowledge() {
    for seed in 0..4 {
        let floor = Floor::random(Size::new(10, 9).unwrap(), Density::new(0.15).unwrap(), seed);
        let outcome = cleanbot::run(&floor).unwrap();
        for cell in floor.size().cells() {
            let why = cleanbot::explain(&floor, &outcome, cell).unwrap();
            let explained = match (why.occupancy.map(|known| known.holds()), why.cleaned_by) {
                (Some(false), Some(_)) => Status::Cleaned,
                (Some(false), None) => Status::Free,
                (Some(true), _) => Status::Occupied,
                (None, _) => Status::Unknown,
            };
            assert_eq!(explained, outcome.status(cell), "{cell}\n{floor}");
        }
    }
}
