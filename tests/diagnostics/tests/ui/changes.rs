//! Only a `let mut` variable can be changed. Any other change would go to a clone, and be lost.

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

    pushed   @ bag(v) ==> { v.push(1); }, bag(v);
    popped   @ bag(v) ==> let Some(n) = v.pop(), out(n), bag(v);
    closure  @ bag(v) ==> { (0..2).for_each(|n| v.push(n)) }, bag(v);
    taken    @ out(n) ==> let m = Some(n), let Some(k) = m.take(), out(k);
    indexed  @ bag(v) ==> { v[0] = 1 }, bag(v);
    assigned @ out(n) ==> let m = n, { m += 1 }, out(m);
    own      @ counter(c) ==> { c.hit() }, counter(c);
    borrowed @ counter(c) ==> out(std::mem::take(&mut c.hits)), counter(c);
}

fn main() {}
