//! The heap behind an argument that is a `String` or a `Vec`, for the limit on memory.

use std::any::Any;

/// An argument. Method resolution prefers the inherent methods to those of the traits.
pub struct Heap<'a, T>(pub &'a T);

fn of_vec<T: 'static>(items: &Vec<T>) -> usize {
    let texts = (items as &dyn Any).downcast_ref::<Vec<String>>();
    items.capacity() * size_of::<T>()
        + texts.map_or(0, |all| all.iter().map(String::capacity).sum())
}

impl KnownHeap for Heap<'_, String> {
    fn bytes(self) -> usize {
        self.0.capacity()
    }
}

impl<T: 'static> Heap<'_, Vec<Vec<T>>> {
    /// Its bytes.
    #[must_use]
    pub fn bytes(self) -> usize {
        of_vec(self.0) + self.0.iter().map(of_vec).sum::<usize>()
    }
}

/// See [`Heap`].
pub trait KnownHeap {
    /// Its bytes.
    fn bytes(self) -> usize;
}

impl<T: 'static> KnownHeap for Heap<'_, Vec<T>> {
    fn bytes(self) -> usize {
        of_vec(self.0)
    }
}

/// See [`Heap`].
pub trait AnyHeap {
    /// None are counted.
    fn bytes(self) -> usize;
}

impl<T> AnyHeap for &Heap<'_, T> {
    #[inline]
    fn bytes(self) -> usize {
        0
    }
}
