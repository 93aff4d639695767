//! Terms inside Rust values are resolved, wake and join as other terms do.

use std::collections::BTreeMap;

use chr_runtime::{Goal, Solver, Term, chr, term};

type Slot = Term;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Shape {
    Dot,
    Line { ends: Box<[Term; 2]> },
}

impl Shape {
    fn is_placed(&self) -> bool {
        matches!(self, Self::Line { ends } if ends.iter().all(Term::is_ground))
    }
}

chr! {
    program Nested;

    constraint alias(t: Slot), maybe(t: Option<Term>), list(t: Vec<Term>), map(t: BTreeMap<u8, Term>), shape(s: Shape);
    constraint here(key: (Term, u8)), there(key: (Term, u8)), twin(s: Shape), seen(how: &str);

    alias(t) <=> is_ground(t) | seen("alias");
    maybe(Some(t)) <=> for x in members(chr_runtime::term!([t])), !is_var(x), unifiable(t, t) | seen("option");
    list(t) <=> t.iter().all(Term::is_ground) | seen("list");
    map(t) <=> t[&0] == term!(f(1)) | seen("map");
    shape(s) <=> s.is_placed() | seen("shape");
    here(k), there(k) ==> seen("name");
    here(j), there(k) ==> j == k | seen("guard");
    twin(s) / twin(s) <=> true;
}

fn line(a: &Term, b: impl Into<Term>) -> Shape {
    Shape::Line {
        ends: Box::new([a.clone(), b.into()]),
    }
}

fn holders(x: &Term) -> [Goal<Nested>; 5] {
    [
        Nested::alias(x.clone()),
        Nested::maybe(Some(x.clone())),
        Nested::list(vec![term!(0), x.clone()]),
        Nested::map([(0, term!(f(x)))].into()),
        Nested::shape(line(x, 2)),
    ]
}

fn seen(solver: &Solver<Nested>) -> String {
    let mut all: Vec<_> = solver.store().seen().collect();
    all.sort_unstable();
    all.join(" ")
}

#[test]
fn a_binding_wakes_each_holder() {
    let mut solver = Solver::new();
    let [x, y] = solver.fresh_array();
    solver.tell(holders(&x)).unwrap();
    solver.tell(Goal::unify(&x, &y)).unwrap();
    assert_eq!(seen(&solver), "");
    solver.tell(Goal::unify(&y, 1)).unwrap();
    assert_eq!(seen(&solver), "alias list map option shape");
}

#[test]
fn an_earlier_binding_is_seen() {
    let mut solver = Solver::new();
    let x = solver.fresh();
    solver.tell(Goal::unify(&x, 1).and(holders(&x))).unwrap();
    assert_eq!(seen(&solver), "alias list map option shape");
}

#[test]
fn keys_join_once_they_are_identical() {
    for binding_at in 0..3 {
        let mut solver = Solver::new();
        let x = solver.fresh();
        let mut goals = vec![Nested::here((x.clone(), 0)), Nested::there((term!(1), 0))];
        goals.insert(binding_at, Goal::unify(&x, 1));
        solver.tell(goals).unwrap();
        assert_eq!(seen(&solver), "guard name", "{binding_at}");
    }
}

#[test]
fn readers_show_the_values_and_a_rollback_the_variables() {
    let mut solver = Solver::new();
    let [x, y] = solver.fresh_array();
    solver
        .tell([Shape::Dot, line(&x, 2), line(&y, 2)].map(Nested::twin))
        .unwrap();
    let before = solver.store().to_string();
    solver.hypothetically(|solver| {
        solver
            .tell([Goal::unify(&x, &y), Goal::unify(&x, 7)])
            .unwrap();
        assert_eq!(
            solver.store().twin().collect::<Vec<_>>(),
            [Shape::Dot, line(&term!(7), 2)]
        );
    });
    assert_eq!(solver.store().to_string(), before);
}
