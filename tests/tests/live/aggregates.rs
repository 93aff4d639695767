use chr_runtime::{ErrorKind, Solver, Term, chr};

chr! {
    program Totals;

    constraint item(order: u32, price: u8), ask(order: u32), free(order: u32), rank(order: u32);
    constraint total(count: usize, sum: u8, least: Option<u8>, most: Option<u64>, all: Vec<u8>);
    constraint dear(count: usize), paid(order: u32), copies(price: u8, count: usize);

    ask(o) <=>
        let n = count of item(o, _),
        let s = sum p of item(o, p),
        let least = min p of item(o, p),
        let most = max u64::from(p) * 1000 of item(o, p),
        let all = collect p of item(o, p),
        let dear = count of item(o, p) if p > 10
        | total(n, s, least, most, all), dear(dear);
    free(o) <=> absent item(o, p) if p == 0 | paid(o);
    rank(o), item(o, p) ==> let n = count of item(o, p) | copies(p, n);
}

fn order(prices: &[u8]) -> Solver<Totals> {
    let mut solver = Solver::new();
    solver.tell(Totals::item(2, 0)).unwrap();
    for price in prices {
        solver.tell(Totals::item(1, *price)).unwrap();
    }
    solver
}

#[test]
fn each_form_ranges_over_the_matching_copies() {
    let mut solver = order(&[20, 5, 20, 11]);
    solver.tell(Totals::ask(1)).unwrap();
    let store = solver.store();
    assert_eq!(
        store.total().next(),
        Some((4, 56, Some(5), Some(20_000), vec![20, 5, 20, 11]))
    );
    assert_eq!(store.dear().next(), Some(3));
}

#[test]
fn each_form_has_a_value_for_no_rows() {
    let mut solver = order(&[]);
    solver.tell(Totals::ask(1)).unwrap();
    assert_eq!(
        solver.store().total().next(),
        Some((0, 0, None, None, vec![]))
    );
}

#[test]
fn absent_takes_a_test() {
    let mut solver = order(&[3]);
    solver.tell([Totals::free(1), Totals::free(2)]).unwrap();
    assert_eq!(solver.store().paid().collect::<Vec<_>>(), [1]);
}

#[test]
fn the_heads_of_the_rule_count_too() {
    let mut solver = order(&[]);
    solver
        .tell([Totals::rank(1), Totals::item(1, 7), Totals::item(1, 7)])
        .unwrap();
    assert_eq!(
        solver.store().copies().collect::<Vec<_>>(),
        [(7, 1), (7, 2)]
    );
}

#[test]
fn a_sum_that_overflows_is_an_error() {
    let mut solver = order(&[200, 56]);
    let before = solver.store().to_string();
    assert_eq!(
        solver.tell(Totals::ask(1)).unwrap_err().kind(),
        ErrorKind::Overflow
    );
    assert_eq!(solver.store().to_string(), before);
}

#[test]
fn the_plan_shows_the_index() {
    let plan = Solver::<Totals>::plan();
    assert!(
        plan.lines()
            .any(|line| line.contains("sum") && line.contains("item")),
        "{plan}"
    );
    assert!(plan.contains("index"), "{plan}");
    assert!(!plan.contains("by scan"), "{plan}");
}

#[test]
fn terms_are_matched_and_collected_as_they_are_now() {
    chr! {
        program Family;
        constraint parent(of: Term, is: Term), ask(of: Term), parents(all: Vec<Term>, named: usize);
        ask(x) <=> let all = collect p of parent(x, p), let n = count of parent(x, named(_)) | parents(all, n);
    }
    let mut solver = Solver::<Family>::new();
    let (x, y, p) = (solver.fresh(), solver.fresh(), solver.fresh());
    solver
        .tell([
            Family::parent(&x, &p),
            Family::parent(&y, 2),
            Family::parent(3, 4),
        ])
        .unwrap();
    solver.tell(chr_runtime::Goal::unify(&x, &y)).unwrap();
    solver
        .tell(chr_runtime::Goal::unify(&p, chr_runtime::term!(named(1))))
        .unwrap();
    solver.tell(Family::ask(&y)).unwrap();
    let store = solver.store().to_string();
    assert!(store.contains("parents([named(1), 2], 1)"), "{store}");
}
