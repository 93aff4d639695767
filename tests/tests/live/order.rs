use chr_runtime::{Solver, chr};

chr! {
    program Queue;

    constraint job(queue: u8, cost: i32, name: char), took(name: char);
    constraint newest(queue: u8), oldest(queue: u8), least(queue: u8), most(queue: u8), least_odd, list;

    newest(q), #[newest] job(q, _, n) <=> took(n);
    oldest(q), #[oldest] job(q, _, n) <=> took(n);
    least(q), #[min(c)] job(q, c, n) <=> took(n);
    most(q), #[max(c)] job(q, c, n) <=> took(n);
    least_odd, #[min(c)] job(_, c, n) <=> c % 2 != 0 | took(n);
    list / #[max(c)] job(_, c, n) <=> let _ = c | took(n);
}

fn queue() -> Solver<Queue> {
    let mut solver = Solver::new();
    let jobs = [
        (1, 4, 'a'),
        (1, -2, 'b'),
        (2, -8, 'x'),
        (1, 9, 'c'),
        (1, -2, 'd'),
        (1, 3, 'e'),
    ];
    solver
        .tell(jobs.map(|(queue, cost, name)| Queue::job(queue, cost, name)))
        .unwrap();
    solver
}

fn taken(goal: &chr_runtime::Goal<Queue>, times: usize) -> String {
    let mut solver = queue();
    solver.tell(vec![goal.clone(); times]).unwrap();
    solver.store().took().collect()
}

#[test]
fn partners_are_tried_by_age() {
    assert_eq!(taken(&Queue::oldest(1), 5), "abcde");
    assert_eq!(taken(&Queue::newest(1), 5), "edcba");
}

#[test]
fn partners_are_tried_by_value_and_then_oldest_first() {
    assert_eq!(taken(&Queue::least(1), 5), "bdeac");
    assert_eq!(taken(&Queue::most(1), 5), "caebd");
    assert_eq!(taken(&Queue::least_odd(), 2), "ec");
    assert_eq!(taken(&Queue::list(), 1), "caebdx");
}

#[test]
fn a_rollback_restores_the_order() {
    let mut solver = queue();
    let undone = [
        Queue::least(1),
        Queue::job(1, -7, 'y'),
        Queue::most(1),
        chr_runtime::Goal::unify(1, 2),
    ];
    solver.tell(undone).unwrap_err();
    solver.tell([Queue::least(1), Queue::most(1)]).unwrap();
    assert_eq!(solver.store().took().collect::<String>(), "bc");
}

#[test]
fn a_program_can_ask_for_the_newest_first() {
    chr! {
        #[newest]
        program Stack;
        constraint item(n: u8), pop, bottom, popped(n: u8);
        pop, item(n) <=> popped(n);
        bottom, #[oldest] item(n) <=> popped(n);
    }
    let mut solver = Solver::<Stack>::new();
    solver.tell([1, 2, 3, 4].map(Stack::item)).unwrap();
    solver
        .tell([Stack::pop(), Stack::bottom(), Stack::pop()])
        .unwrap();
    assert_eq!(solver.store().popped().collect::<Vec<_>>(), [4, 1, 3]);
}
