//! Floors made from a seed, the same on every platform.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{Floor, Room};
use crate::Size;

/// The chance that an office is occupied, from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Density(f64);

impl Density {
    /// `None` unless `chance` is from 0 to 1.
    #[must_use]
    pub fn new(chance: f64) -> Option<Self> {
        (0.0..=1.0).contains(&chance).then_some(Self(chance))
    }
}

impl Default for Density {
    /// One office in twenty.
    fn default() -> Self {
        Self(0.05)
    }
}

impl Floor {
    /// A floor of offices with a hallway along its west and south walls.
    ///
    /// The hallway gives the robot many ways in, so one occupied office near home does not end
    /// the run.
    #[must_use]
    pub fn random(size: Size, density: Density, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let threshold = density.0 * (f64::from(u32::MAX) + 1.0);
        Self::from_fn(size, |cell| {
            if cell.x == 1 || cell.y == 1 {
                Room::Hallway
            } else if f64::from(random.next_u32()) < threshold {
                Room::Occupied
            } else {
                Room::Empty
            }
        })
    }
}
