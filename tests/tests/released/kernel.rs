//! The kernel's public constraints and helpers, told one by one as an author of rules does.

use flux_rules::exclusive::Exclusive;
use flux_rules::implication::Implication;
use flux_rules::kernel::{condition, is_equation, passed, same};
use flux_rules::{Goal, Kernel, Solver, Term, term};

#[test]
fn helpers_turn_fluents_into_formulas() {
    let (f, g) = (term!(f(1)), term!(f(2)));
    assert_eq!(same(&term!(f(*)), &f).to_string(), "true");

    let members: Vec<Term> = passed(&term!([f, g]), &f).members().cloned().collect();
    let [equation, rest] = &members[..] else {
        panic!("not an equation and a fluent: {members:?}");
    };
    assert!(is_equation(equation) && !is_equation(rest) && *rest == g);
    assert_eq!(equation.to_string(), "'='([1],[1])");
    assert_eq!(condition(equation).unwrap().to_string(), "true");
    assert!(condition(&f).is_none());
}

#[test]
fn constraints_on_a_list() {
    let mut solver = Solver::<Kernel>::new();
    let (f, g, any) = (term!(f(1)), term!(f(2)), term!(f(*)));
    let list = term!([f]);
    let cases: [(Goal<Kernel>, Goal<Kernel>); 8] = [
        (
            Kernel::duplicate_free([&f, &g]),
            Kernel::duplicate_free([&f, &f]),
        ),
        (Kernel::holds(&f, &list), Kernel::holds(&g, &list)),
        (Kernel::not_holds(&g, &list), Kernel::not_holds(&f, &list)),
        (
            Kernel::not_holds_all(term!(g(*)), &list),
            Kernel::not_holds_all(&any, &list),
        ),
        (
            Kernel::or_holds([&f, &g], &list),
            Kernel::or_holds([&g], &list),
        ),
        (
            Kernel::none_holds([&g], &list),
            Kernel::none_holds([&f, &g], &list),
        ),
        (Kernel::neq(&f, &g), Kernel::neq(&f, &f)),
        (
            Kernel::neq_all(&any, term!(g(1))),
            Kernel::neq_all(&any, &f),
        ),
    ];
    for (right, wrong) in cases {
        assert_eq!(solver.admits(right), Ok(true));
        assert_eq!(solver.admits(wrong), Ok(false));
    }
}

#[test]
fn the_store_has_a_reader_for_each_kind_of_knowledge() {
    let mut solver = Solver::<Kernel>::new();
    let z = solver.fresh();
    let goals = [
        Kernel::listed("a"),
        Kernel::not_holds("b", &z),
        Kernel::not_holds_all(term!(f(*)), &z),
        Kernel::or_holds(["c", "d"], &z),
        Kernel::duplicate_free(&z),
    ];
    solver.tell(goals).unwrap();
    let store = solver.store();
    assert!(store.listed().eq([term!("a")]));
    assert!(store.not_holds().eq([(term!("b"), z.clone())]));
    assert!(store.not_holds_all().eq([(term!(f(*)), z.clone())]));
    assert!(store.or_holds().eq([(term!(["c", "d"]), z.clone())]));
    assert!(store.duplicate_free().eq([z]));
}

#[test]
fn cancel_drops_what_mentions_its_fluent() {
    let mut solver = Solver::<Kernel>::traced();
    let z = solver.fresh();
    let goals = [
        Kernel::not_holds("a", &z),
        Kernel::not_holds("b", &z),
        Kernel::cancel("a", &z),
        Kernel::cancelled("a", &z),
    ];
    solver.tell(goals).unwrap();
    assert_eq!(solver.store().to_string(), "not_holds(b, _0)\n");
    assert!(solver.trace().firings().any(|firing| firing.rule() == "c1"));
}

#[test]
fn expose_moves_what_mentions_its_fluent() {
    let mut solver = Solver::<Kernel>::new();
    let [z, list] = solver.fresh_array();
    solver
        .tell([Kernel::not_holds("a", &z), Kernel::expose("a", &z, &list)])
        .unwrap();
    assert!(solver.store().not_holds().eq([(term!("a"), list)]));
}

#[test]
fn the_optional_constraints_on_a_list() {
    let (one, both) = (term!(["a"]), term!(["a", "b"]));
    let mut solver = Solver::<Exclusive>::new();
    assert_eq!(solver.admits(Exclusive::exactly_one(&both, &one)), Ok(true));
    assert_eq!(
        solver.admits(Exclusive::at_most_one(&both, &both)),
        Ok(false)
    );
    let mut solver = Solver::<Implication>::new();
    assert_eq!(
        solver.admits(Implication::implies("a", ["b"], &both)),
        Ok(true)
    );
    assert_eq!(
        solver.admits(Implication::implies("a", ["b"], &one)),
        Ok(false)
    );
}
