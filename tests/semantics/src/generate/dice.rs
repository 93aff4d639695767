//! Seeded choices that are the same on every platform.

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn below(&mut self, end: usize) -> usize {
        self.0.u32(..u32::try_from(end).unwrap()) as usize
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// One of so few integers that they often coincide.
    pub fn int(&mut self) -> i64 {
        self.pick(&[0, 0, 1, 1, 2, 2, 3])
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn weighted<T: Clone>(&mut self, items: &[(usize, T)]) -> T {
        let copies = items
            .iter()
            .flat_map(|(weight, item)| std::iter::repeat_n(item, *weight));
        self.pick(&copies.collect::<Vec<_>>()).clone()
    }
}
