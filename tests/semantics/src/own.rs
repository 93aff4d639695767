//! A user's own types and functions. Several methods are named like ones of the standard library
//! that take `self` in another way, so that only their signatures tell.

use std::cell::Cell;
use std::fmt;
use std::hash::{Hash, Hasher};

use chr_runtime::Term;

/// The message with which a partial function panics.
pub const UNDEFINED: &str = "a partial function has no value here";

pub type Alias = Term;

pub fn number(value: i64) -> Term {
    value.into()
}

pub fn double(value: i64) -> i64 {
    2 * value % 5
}

pub fn is_even(value: i64) -> bool {
    value % 2 == 0
}

/// A small number that depends on every item and on their order.
pub fn digest(items: &[i64]) -> i64 {
    items.iter().fold(0, |sum, item| (3 * sum + item + 1) % 7)
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Held(pub Term);

impl Held {
    pub fn is_set(&self) -> bool {
        self.0.is_ground()
    }
}

#[derive(Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Bag {
    pub cell: Cell<i64>,
    items: Vec<i64>,
}

#[expect(clippy::len_without_is_empty, reason = "the names mislead")]
impl Bag {
    pub fn of(all: &[i64]) -> Self {
        Self {
            cell: Cell::new(all[0]),
            items: all[1..].to_vec(),
        }
    }

    fn all(&self) -> Vec<i64> {
        [&[self.cell.get()], &self.items[..]].concat()
    }

    pub fn digest(&self) -> i64 {
        digest(&self.all())
    }

    pub fn len(self) -> i64 {
        self.digest()
    }

    pub fn fold(self, finish: impl Fn(i64) -> i64) -> i64 {
        finish(self.digest())
    }

    pub fn as_grown(mut self, item: i64) -> Self {
        self.put(item);
        self
    }

    pub fn view(&self) -> &[i64] {
        &self.items
    }

    pub fn last(&self) -> i64 {
        *self.items.last().expect(UNDEFINED)
    }

    pub fn put(&mut self, item: i64) {
        self.items.push(item);
    }

    /// Puts the item, and returns it.
    pub fn get(&mut self, item: i64) -> i64 {
        self.put(item);
        item
    }

    pub fn mark(&self, value: i64) {
        self.cell.set(value);
    }
}

impl Hash for Bag {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.all().hash(state);
    }
}

impl fmt::Debug for Bag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Bag{:?}", self.all())
    }
}

/// The context.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Settings {
    pub limit: i64,
    pub table: Vec<i64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            limit: 2,
            table: vec![1, 2, 0],
        }
    }
}

impl Settings {
    pub fn scale(&self, value: i64) -> i64 {
        value * self.limit % 3
    }

    pub fn row(&self, start: i64) -> &[i64] {
        &self.table[usize::try_from(start.rem_euclid(3)).unwrap()..]
    }
}
