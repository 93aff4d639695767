//! A change that a body makes lasts, wherever it stands.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use chr_runtime::{Goal, Solver, Term, chr};

#[derive(Clone, Debug, Default, PartialEq)]
struct Tickets {
    issued: u32,
    log: RefCell<Vec<u32>>,
}

impl Tickets {
    fn get_next(&mut self) -> u32 {
        self.issued += 1;
        self.issued
    }

    fn record(&self, n: u32) {
        self.log.borrow_mut().push(n);
    }

    fn into_total(self) -> u32 {
        self.log.into_inner().iter().sum()
    }
}

chr! {
    program Changes;

    constraint own(tickets: Tickets), kept(tickets: Tickets), cells, counted(n: u32), sums(v: Vec<u32>);
    constraint again, branches, grouped(words: Vec<&str>), woken(x: Term), note, out(n: u32);

    own(t) <=> let a = t.get_next(), note, out(a + t.get_next()), { t.record(5) }, out(t.into_total()), out(t.issued);
    kept(t) ==> out(t.get_next()), out(t.issued);
    cells <=>
        let mut c = Cell::new(0),
        if c.get() == 0 { note, let () = c.set(1) }, out(c.get()),
        either { let () = c.set(c.get() + 1) } or { fail }, out(c.get()),
        for i in 0..3 { note, let () = c.set(c.get() + i) }, out(c.get());
    counted(n) <=>
        let mut seen = Vec::new(),
        for i in 0..n { note, if i % 2 == 0 { note, { seen.push(i) } } },
        out(seen.iter().sum());
    sums(v) <=> let mut t = 0, for x in v { t = t + x, note, t += 1 }, out(t);
    branches <=> let mut n = 1, either { n = n + 10, note, fail } or { n = n + 100 }, out(n);
    grouped(words) <=>
        let mut counts = BTreeMap::new(),
        for word in words { { *counts.entry(word).or_insert(0) += 1 }, note },
        for (_, n) in counts { out(n) };
    again <=> let mut t = Tickets::default(), out(t.clone().into_total()), let n = t.get_next(), { t.record(n + 3) }, out(t.into_total());
    note <=> true;
    woken(x) <=> let mut n = 1, x = 1, { n *= 7 }, out(n);
}

fn outs(goal: Goal<Changes>) -> Vec<u32> {
    let mut solver = Solver::new();
    solver.tell(goal).unwrap();
    solver.store().out().collect()
}

#[test]
fn a_method_of_ones_own_does_what_its_signature_says() {
    assert_eq!(outs(Changes::own(Tickets::default())), [3, 5, 2]);
    assert_eq!(outs(Changes::again()), [0, 4]);
}

#[test]
fn a_kept_head_is_changed_only_for_the_body() {
    let mut solver = Solver::<Changes>::new();
    solver.tell(Changes::kept(Tickets::default())).unwrap();
    assert_eq!(solver.store().out().collect::<Vec<_>>(), [1, 1]);
    assert_eq!(solver.store().kept().next().unwrap().issued, 0);
}

#[test]
fn a_change_leaves_the_goal_that_it_is_in() {
    assert_eq!(outs(Changes::cells()), [1, 2, 5]);
    assert_eq!(outs(Changes::counted(6)), [6]);
    assert_eq!(outs(Changes::grouped(vec!["b", "a", "b"])), [1, 2]);
    assert_eq!(outs(Changes::woken(1)), [7]);
}

#[test]
fn an_equation_on_a_mutable_name_assigns() {
    assert_eq!(outs(Changes::sums(vec![10, 20])), [32]);
}

#[test]
fn a_failed_branch_leaves_no_change() {
    assert_eq!(outs(Changes::branches()), [101]);
}
