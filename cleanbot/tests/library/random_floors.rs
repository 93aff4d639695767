//! Floors made from a seed.

use cleanbot::{Density, Floor, Room, Size};

fn random(width: usize, height: usize, density: f64, seed: u64) -> Floor {
    let size = Size::new(width, height).unwrap();
    Floor::random(size, Density::new(density).unwrap(), seed)
}

#[test]
fn a_seed_always_gives_the_same_floor() {
    let expected = "+......X\n+.XX..X.\n+.X.X.XX\n++++++++\n";
    assert_eq!(random(8, 4, 0.3, 1).to_string(), expected);
    assert_ne!(random(8, 4, 0.3, 1), random(8, 4, 0.3, 2));
}

#[test]
fn density_is_the_share_of_offices_that_are_occupied() {
    let occupied = |density| random(101, 101, density, 0).cells(Room::Occupied).count();
    assert_eq!(occupied(0.0), 0);
    assert!((430..570).contains(&occupied(0.05)));
    assert_eq!(occupied(1.0), 10_000);
}

#[test]
fn a_printed_floor_reads_back() {
    let floor = random(31, 17, 0.2, 9);
    assert_eq!(floor.to_string().parse::<Floor>().unwrap(), floor);
}
