//! The kernel's constraints and helpers, told one by one as an author of rules does.

use flux_rules::kernel::{condition, equation, is_equation, passed, same};
use flux_rules::{Goal, Kernel, Solver, Term, term};

/// A solver and the tail of its state.
fn empty() -> (Solver<Kernel>, Term) {
    let mut solver = Solver::<Kernel>::new();
    let z = solver.fresh();
    solver.tell(Kernel::duplicate_free(&z)).unwrap();
    (solver, z)
}

fn listed(solver: &Solver<Kernel>) -> Term {
    let mut fluents: Vec<Term> = solver.store().listed().collect();
    fluents.sort();
    fluents.into()
}

#[test]
fn helpers_turn_fluents_into_formulas() {
    let (f, g) = (term!(f(1)), term!(f(2)));
    assert_eq!(same(&term!(f(_)), &f).to_string(), "true");
    assert_eq!(condition(&equation(&f, &g)).unwrap().to_string(), "false");
    assert!(is_equation(&equation(&f, &g)) && condition(&f).is_none());
    assert_eq!(passed(&term!([f, g]), &f), term!([{ equation(&f, &f) }, g]));
}

#[test]
fn constraints_on_a_list() {
    let (mut solver, _) = empty();
    let (f, g, any) = (term!(f(1)), term!(f(2)), term!(f(_)));
    let list = term!([f]);
    let cases: [(Goal<Kernel>, Goal<Kernel>); 7] = [
        (Kernel::holds(&f, &list), Kernel::holds(&g, &list)),
        (Kernel::not_holds(&g, &list), Kernel::not_holds(&f, &list)),
        (
            Kernel::not_holds_all(term!(g(_)), &list),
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
fn assertions_and_queries() {
    let (mut solver, z) = empty();
    let (home, anywhere) = (term!(at(1)), term!(at(_)));
    let [value, found, all, view] = solver.fresh_array();
    let goals = [
        Kernel::assert_only(&home, &anywhere, &z),
        Kernel::assert_or(["a", "b"], &z),
        Kernel::assert_not("c", &z),
        Kernel::assert_not_all(term!(on(_)), &z),
        Kernel::settle(&z),
        Kernel::knows(&home, &z),
        Kernel::knows_not(term!(on(1)), &z),
        Kernel::knows_or(["a", "b"], &z),
        Kernel::knows_some(&anywhere, &z),
        Kernel::knows_val(&anywhere, &value),
        Kernel::find(&anywhere, &found),
        Kernel::instances(&anywhere, &all),
        Kernel::view([&home], &z, &view),
    ];
    solver.tell(goals).unwrap();
    assert_eq!(
        solver.resolve(&term!([value, found, all, view])),
        term!([home, home, [home], [home | z]])
    );
    assert_eq!(solver.admits(Kernel::suppose("c", &z)), Ok(false));
    assert_eq!(solver.admits(Kernel::knows("a", &z)), Ok(false));
}

#[test]
fn updates() {
    let (mut solver, z) = empty();
    let goals = [
        Kernel::update(["a", "b", "c"], Term::nil(), &z),
        Kernel::minus("a", &z),
        Kernel::plus("d", &z),
        Kernel::forget("b", &z),
        Kernel::update_if(
            "c",
            term!(effects(["e"], ["c"])),
            term!(effects([], [])),
            &z,
        ),
    ];
    solver.tell(goals).unwrap();
    assert_eq!(listed(&solver), term!(["d", "e"]));

    assert_eq!(solver.admits(Kernel::knows_not("a", &z)), Ok(true));
    solver
        .tell([Kernel::cancel("a", &z), Kernel::cancelled("a", &z)])
        .unwrap();
    assert_eq!(solver.admits(Kernel::knows_not("a", &z)), Ok(false));
}
