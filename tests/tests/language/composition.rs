use std::collections::BTreeMap;

use chr_runtime::{Solver, chr};

mod base {
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    pub struct Id(pub u32);

    fn next(id: &Id) -> Id {
        Id(id.0 + 1)
    }

    chr_runtime::chr! {
        pub program Base;
        /// A token that moves on.
        constraint token(id: Id, hops: u8);
        private constraint helper(id: Id);

        hop @ token(id, hops) <=> hops > 0 | token(next(&id), hops - 1), helper(id);
        helper(_) <=> true;
    }
}

chr! {
    program Left;
    include base::Base;
    constraint seen(n: u32);
    token(id, _) ==> seen(id.0);
}

chr! {
    pub program Right;
    include base::Base;
    constraint helper(n: u8);
    token(id, _) / token(id, _) <=> helper(1);
}

chr! {
    pub program Diamond;
    include Left;
    include Right;
}

#[test]
fn a_diamond_counts_the_shared_part_once() {
    let mut solver = Solver::<Diamond>::new();
    solver
        .tell([
            Diamond::token(base::Id(0), 2),
            Diamond::token(base::Id(1), 1),
        ])
        .unwrap();
    assert_eq!(
        solver.store().to_string(),
        "token(Id(2), 0)\nseen(2)\nseen(2)\nhelper(1)\n"
    );
    assert_eq!(solver.store().token().map(|(id, _)| id.0).sum::<u32>(), 2);
}

chr! {
    pub program Least<T: Ord>;
    constraint least(value: T);
    least(a) / least(b) <=> a <= b | true;
}

chr! {
    program Prices;
    context prices: BTreeMap<&'static str, u32>;
    constraint offer(item: &'static str), cost(n: u32);
    offer("all") <=> for (item, _) in prices { offer(item) };
    offer(item) <=> let Some(&price) = prices.get(item) | cost(price);
}

#[test]
fn generics_and_contexts_pass_through_includes_inside_a_function() {
    chr! {
        program Cheapest;
        include Prices;
        include Least<u32>;
        cost(n) <=> least(n);
    }

    let mut solver = Solver::<Cheapest>::with_context([("tea", 3), ("cake", 5)].into());
    solver
        .tell(["cake", "tea", "gold"].map(Cheapest::offer))
        .unwrap();
    assert_eq!(solver.store().to_string(), "offer(\"gold\")\nleast(3)\n");

    let mut prices = Solver::<Prices>::with_context(solver.context().clone());
    prices.tell(Prices::offer("all")).unwrap();
    assert_eq!(prices.store().to_string(), "cost(3)\ncost(5)\n");

    let mut words = Solver::<Least<String>>::new();
    words
        .tell(["b", "a"].map(|word| Least::least(word.to_owned())))
        .unwrap();
    assert_eq!(words.store().least().collect::<Vec<_>>(), ["a"]);
}

macro_rules! counter {
    ($module:ident, $step:expr) => {
        mod $module {
            chr_runtime::chr! {
                pub program Counter;
                constraint count(n: u32);
                count(n) <=> n < 10 | count(n + $step * 2);
            }
        }
    };
}

counter!(by_two, 1);
counter!(by_six, 1 + 2);

#[test]
fn a_macro_can_write_blocks() {
    let (mut two, mut six) = (Solver::new(), Solver::new());
    two.tell(by_two::Counter::count(0)).unwrap();
    six.tell(by_six::Counter::count(0)).unwrap();
    assert_eq!(
        format!("{}{}", two.store(), six.store()),
        "count(10)\ncount(12)\n"
    );
}

#[test]
fn a_larger_context_lends_the_included_one_and_goals_lift() {
    struct Shop {
        prices: BTreeMap<&'static str, u32>,
        tax: u32,
    }

    impl std::borrow::Borrow<BTreeMap<&'static str, u32>> for Shop {
        fn borrow(&self) -> &BTreeMap<&'static str, u32> {
            &self.prices
        }
    }

    chr! {
        program Taxed;
        context shop: Shop;
        include Prices;
        constraint due(n: u32);
        cost(n) <=> due(n + shop.tax);
    }

    let prices = [("tea", 3)].into();
    let mut solver = Solver::<Taxed>::with_context(Shop { prices, tax: 1 });
    solver.tell(Prices::offer("tea").lift()).unwrap();
    assert_eq!(solver.store().to_string(), "due(4)\n");
}
