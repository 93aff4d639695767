//! A change in a guard or a closure would go to a clone, and be lost.

use chr_runtime::chr;

#[derive(Clone, Debug, PartialEq)]
struct Counter {
    hits: u32,
}

impl Counter {
    fn hit(&mut self) {
        self.hits += 1;
    }
}

chr! {
    program Changes;

    constraint bag(items: Vec<u32>), counter(c: Counter), out(n: u32);

    pushed   @ bag(v) ==> { v.push(1); true } | out(0);
    popped   @ bag(v) ==> let Some(n) = v.pop() | out(n);
    closure  @ bag(v) ==> { (0..2).for_each(|n| v.push(n)) }, bag(v);
    indexed  @ bag(v) ==> { v[0] = 1; true } | out(0);
    own      @ counter(c) ==> { c.hit(); true } | out(0);
    borrowed @ counter(c) ==> std::mem::take(&mut c.hits) > 0 | out(0);
    moved    @ out(n) ==> let mut v = vec![n], bag(v.into_iter().collect()), { v.push(1) }, bag(v);
}

fn main() {}
