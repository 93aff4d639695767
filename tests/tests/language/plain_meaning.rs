//! Rules that have one obvious meaning, and have it.

use chr_runtime::{Solver, Term, chr};

#[test]
fn a_function_in_arithmetic_is_called() {
    fn square(n: i64) -> i64 {
        n * n
    }
    chr! {
        program Bounds;
        constraint under(x: Term, n: i64), after(x: Term, n: i64), next(y: Term, x: Term);
        under(x, n) <=> x < square(n);
        after(x, n) <=> x == square(n) + 1;
        next(y, x) <=> y = x + 1;
    }
    let mut solver = Solver::<Bounds>::new();
    assert_eq!(
        [8, 9].map(|x| solver.admits(Bounds::under(x, 3))),
        [Ok(true), Ok(false)]
    );
    let [x, y] = solver.fresh_array();
    solver
        .tell([Bounds::next(&y, &x), Bounds::after(&y, 3)])
        .unwrap();
    assert_eq!(solver.resolve(&x).as_int(), Some(9));
}

#[test]
fn every_comparison_of_terms_waits_for_integers() {
    chr! {
        program Less;
        constraint pair(x: Term, y: Term), less(how: u8);
        pair(x, y) ==> &x < &y | less(1);
        pair(x, y) ==> (y) > (x) | less(2);
        pair(x, y) ==> x.clone() <= y.clone() | less(3);
        pair(x, y) ==> [&x].iter().any(|z| **z < y) | less(4);
        pair(x, y) ==> let all = vec![x], all[0] < y | less(5);
    }
    let mut solver = Solver::<Less>::new();
    let x = solver.fresh();
    solver
        .tell([Less::pair(&x, 5), Less::pair(5, "six")])
        .unwrap();
    assert_eq!(solver.store().less().count(), 0);
    solver.tell(chr_runtime::Goal::unify(&x, 4)).unwrap();
    assert_eq!(solver.store().less().collect::<Vec<_>>(), [1, 2, 3, 4, 5]);
}

#[test]
fn a_guard_panics_only_where_all_before_it_holds() {
    chr! {
        program Lookup;
        constraint table(v: Vec<u8>), valid(at: usize), ask(at: usize), step(n: u8), found(n: u8);
        table(v), ask(i), valid(i) ==> v[i] > 0 | found(v[i]);
        step(n), found(m), valid(_) ==> m > 100, n + 200 == m | true;
        ask(i), step(n), valid(i) ==> usize::from(n) / (7 - i) > 0 | true;
    }
    let goals = [
        Lookup::table(vec![4, 5]),
        Lookup::ask(7),
        Lookup::valid(1),
        Lookup::ask(1),
        Lookup::step(99),
    ];
    for first in 0..goals.len() {
        let (mut solver, mut goals) = (Solver::<Lookup>::new(), goals.clone());
        goals.rotate_left(first);
        solver.tell(goals).unwrap();
        assert_eq!(solver.store().found().collect::<Vec<_>>(), [5]);
    }
}

#[test]
fn a_body_can_hold_what_the_context_lends() {
    struct Atlas(Vec<(String, Vec<u8>)>);
    impl Atlas {
        fn name(&self, at: usize) -> &str {
            &self.0[at].0
        }
        fn roads(&self, at: usize) -> &[u8] {
            &self.0[at].1
        }
    }
    chr! {
        program Trip;
        context atlas: Atlas;
        constraint visit(at: usize), road(n: u8), sign(text: String);
        visit(at) <=> let name = atlas.name(at), for n in atlas.roads(at) { road(n) }, sign(name.to_uppercase());
    }
    let mut solver = Solver::<Trip>::with_context(Atlas(vec![("Ur".to_owned(), vec![3])]));
    solver.tell(Trip::visit(0)).unwrap();
    assert_eq!(solver.store().to_string(), "road(3)\nsign(\"UR\")\n");
}

#[test]
fn slices_match_vectors_and_literals_make_strings() {
    chr! {
        program Words;
        constraint row(v: Vec<u8>), maybe(v: Option<Vec<u8>>), word(w: String), sum(n: u8);
        row([]) <=> word("none");
        row([first, .., last]) <=> sum(first + last);
        maybe(Some([only])) <=> sum(only);
        word("none") <=> if true { word("nothing") };
    }
    let mut solver = Solver::<Words>::new();
    solver
        .tell([vec![], vec![7], vec![1, 5, 2]].map(Words::row))
        .unwrap();
    solver.tell(Words::maybe(Some(vec![9]))).unwrap();
    assert_eq!(
        solver.store().to_string(),
        "row([7])\nword(\"nothing\")\nsum(3)\nsum(9)\n"
    );
}

fn is_var(name: &str) -> bool {
    name.starts_with('?')
}

#[test]
fn the_users_names_collide_with_none_of_the_macros() {
    #[allow(non_upper_case_globals)]
    const width: usize = 2;
    chr! {
        program Tokens;
        constraint line(text: &str), variable(name: &str, width: usize);
        line(text) <=> for name in ["?a", "b"], text.contains(name), is_var(name) | variable(name, width);
    }
    let mut solver = Solver::<Tokens>::new();
    solver
        .tell([Tokens::line("b"), Tokens::line("b ?a")])
        .unwrap();
    assert_eq!(
        solver.store().to_string(),
        "line(\"b\")\nvariable(\"?a\", 2)\n"
    );
}

fn members_count(list: &Term) -> usize {
    list.members().count()
}

chr! {
    program Items;
    constraint list(all: Term), item(one: Term);
    list(all) <=> let copy = all.clone(), if members_count(&copy) > 0 { for one in members(copy) { item(one) } };
}

#[test]
fn a_function_with_a_longer_name_hides_no_built_in_one() {
    let mut solver = Solver::<Items>::new();
    solver.tell(Items::list(Term::list([1, 2]))).unwrap();
    assert_eq!(solver.store().to_string(), "item(1)\nitem(2)\n");
}
