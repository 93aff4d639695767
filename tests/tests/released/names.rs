//! The words of the language remain free as names, and so must any that it gains.

use chr_runtime::fd::Formula;
use chr_runtime::{Goal, Solver, Term, chr, term};

chr! {
    #[allow(non_camel_case_types)]
    program program<const N: usize>;

    constraint program, constraint, private, context, include(n: u8), out(t: Term);
    constraint label(t: Term), post(t: Term), fresh(t: Term), all_different(t: Term), fail(t: Term);
    constraint either, choose, not, absent, store, tell, wake, tables, call, index;
    constraint variables(a: Term, b: Term), functors(t: Term), tests(a: bool, b: Vec<u8>);

    context @ program, constraint, private / context <=> include(1);
    include(n) <=> label(n), post(n), fresh(n), all_different(n), fail(n), either, choose, not, absent;
    store <=> tell, wake, tables, call, index;

    variables(label, choose) <=> fresh post, fresh either, label = 1, post in 2..3,
        choose == post + 1 || choose in 3..=3, either = [label, post, choose], out(either);
    functors(t) <=> fresh a, fresh b, fresh c, fresh d,
        not(a) = t, label(b) = label(a), post(b) == c, r#choose(d) in [term!(choose(2))], out([c, d]);
    tests(absent, possible) <=> absent as usize == N, let pragma = absent, pragma as u8 > 0 |
        for größe in possible { out({ format!("n{größe}") }) },
        let not = absent, if absent == not { out("same") }, if (not) { out("true") };
}

type Words = program<1>;

fn store_after(goal: impl Into<Goal<Words>>) -> String {
    let mut solver = Solver::<Words>::new();
    solver.tell(goal).unwrap();
    solver.store().to_string().trim_end().replace('\n', " ")
}

#[test]
fn as_constraints() {
    assert_eq!(
        store_after([
            Words::program(),
            Words::constraint(),
            Words::private(),
            Words::context(),
            Words::store()
        ]),
        "program constraint private label(1) post(1) fresh(1) all_different(1) fail(1) \
         either choose not absent tell wake tables call index"
    );
}

#[test]
fn as_variables_and_functors() {
    let mut solver = Solver::<Words>::new();
    let [a, b] = solver.fresh_array();
    solver.tell(Words::variables(a, b)).unwrap();
    assert_eq!(solver.store().to_string(), "out([1,2,3])\n");
    assert_eq!(
        store_after(Words::functors(term!(not(1)))),
        "out([post(1),2])"
    );
    assert_eq!(
        store_after(Words::tests(true, vec![7])),
        "out(n7) out(same) out(true)"
    );
}

chr! {
    program Undeclared;

    /// Unless a constraint has their name, the goals can be written as calls.
    #[allow(clippy::all)]
    constraint pair(xs: Term);
    #[deprecated = "use `pair`"]
    constraint never;

    pair(xs) <=> fresh(x, y), xs = [x, y], x in 1..=2, y in 1..=2, all_different(x, y),
        post (Formula::less(&x, 9) | false), { 'done: loop { for _ in 0..1 { continue } break 'done } }, label(x, y);
    never <=> false;
}

#[test]
#[expect(deprecated)]
fn as_goals() {
    let mut solver = Solver::<Undeclared>::new();
    let xs = solver.fresh();
    let found = solver.solutions(Undeclared::pair(&xs), |s| s.resolve(&xs));
    assert_eq!(found.flatten().collect::<Term>(), term!([[1, 2], [2, 1]]));
    assert_eq!(solver.admits(Undeclared::never()), Ok(false));
}
