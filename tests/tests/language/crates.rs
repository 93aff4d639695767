//! Programs from another crate, which knows chr-runtime by another name and exports it again.

use chr_fixture::hostile::Outer;
use chr_fixture::stock::{Item, Sales};
use chr_fixture::{Solver, rules};

mod renamed {
    pub use chr_fixture::stock::Stock as Warehouse;
}

rules! {
    program Orders;

    include renamed::Warehouse;

    reorder @ stock(item, 0) <=> deliver(item, 2);
}

rules! {
    program Shop;

    constraint sold(item: Item, count: u32);
    record @ sell(item, n) ==> sold(item, n);

    include chr_fixture::stock::Sales;
    include Orders;
}

#[test]
fn an_included_rule_reaches_its_private_helpers() {
    let mut solver = Solver::<Orders>::new();
    solver
        .tell([Orders::deliver(Item::Egg, 3), Orders::stock(Item::Loaf, 0)])
        .unwrap();
    assert_eq!(
        solver.store().stock().collect::<Vec<_>>(),
        [(Item::Egg, 36), (Item::Loaf, 2)]
    );
}

#[test]
fn a_diamond_across_crates_keeps_the_order_of_its_rules() {
    let mut solver = Solver::<Shop>::traced();
    solver
        .tell([Shop::deliver(Item::Egg, 1), Shop::sell(Item::Egg, 12)])
        .unwrap();
    let rules: Vec<_> = solver
        .trace()
        .firings()
        .map(chr_runtime::trace::Firing::rule)
        .collect();
    assert_eq!(
        rules,
        [
            "receive", "unpack", "record", "sell", "reorder", "receive", "unpack"
        ]
    );
    assert_eq!(
        solver.store().to_string(),
        "sold(Egg, 12)\nstock(Egg, 24)\n"
    );
    assert_eq!(
        solver.tell(Shop::sell(Item::Egg, 25)).unwrap_err().rule(),
        Some("short")
    );
}

#[test]
fn including_a_program_does_not_change_it() {
    let mut solver = Solver::<Sales>::new();
    solver
        .tell([Sales::deliver(Item::Egg, 1), Sales::sell(Item::Egg, 12)])
        .unwrap();
    assert_eq!(solver.store().to_string(), "stock(Egg, 0)\n");
}

#[test]
fn rules_written_without_a_prelude_run() {
    let mut solver = Solver::<Outer>::new();
    let x = solver.fresh();
    solver
        .tell([Outer::run(1, &x), Outer::new(), Outer::clone("twice")])
        .unwrap();
    assert_eq!(solver.resolve(&x).to_string(), "g(1,3)");
    assert_eq!(solver.store().least().collect::<Vec<_>>(), [1]);
    assert!(solver.store().out().any(|term| term == "cloned"));
}
