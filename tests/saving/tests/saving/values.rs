//! Terms, users' types, contexts and the propagation history.

use std::collections::{HashMap, HashSet};

use chr_runtime::save::WithVariables;
use chr_runtime::{Goal, Solver, Term, chr, term};
use serde::{Deserialize, Serialize};

use crate::reloaded;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Parcel {
    label: &'static str,
    content: Option<Term>,
    weight: f64,
}

#[derive(Default, Serialize, Deserialize)]
struct Ledger {
    by_name: HashMap<String, Term>,
    seen: HashSet<Term>,
}

chr! {
    #[serde]
    program Post;
    context ledger: Ledger;
    constraint parcel(parcel: Parcel), tags(tags: Vec<&'static str>, best: &'static str), opened(n: i64);
    constraint held(term: Term), closed;

    parcel(parcel) <=> let Some(n) = parcel.content.as_ref().and_then(Term::as_int) | opened(n);
}

#[test]
fn terms_inside_values_keep_their_variables() {
    let mut solver = Solver::<Post>::new();
    let [x, y] = solver.fresh_array();
    let (label, content, weight) = ("fragile \"glass\"", Some(x.clone()), 0.5);
    let parcel = Post::parcel(Parcel {
        label,
        content,
        weight,
    });
    solver
        .tell([parcel, Post::tags(vec!["a", "b"], "a"), Post::closed()])
        .unwrap();
    solver.tell(Goal::unify(&y, term!(f(x)))).unwrap();
    solver.context_mut().by_name.insert("y".into(), y);
    solver
        .context_mut()
        .seen
        .extend((0..50).map(|n| term!(g({ n }))));

    for mut loaded in reloaded::<Solver<Post>>(&solver) {
        assert_eq!(loaded.store().to_string(), solver.store().to_string());
        assert_eq!(loaded.context().seen, solver.context().seen);
        let y = loaded.context().by_name["y"].clone();
        loaded.tell(Goal::unify(&y, term!(f(7)))).unwrap();
        assert_eq!(
            loaded.store().to_string(),
            "tags([\"a\", \"b\"], \"a\")\nopened(7)\nclosed\n"
        );
    }
}

#[test]
fn every_kind_of_term_comes_back() {
    let odd = ["[]", "[|]", "", "a long näme\n"].map(Term::symbol);
    let wildcards = [
        Term::wildcard(),
        Term::numbered_wildcard(0),
        Term::numbered_wildcard(255),
    ];
    let cell = Term::compound("[|]", [i64::MIN, i64::MAX]);
    let term =
        Term::list(
            odd.into_iter()
                .chain(wildcards)
                .chain([Term::nil(), cell, Term::cons(1, 2)]),
        );
    let mut solver = Solver::<Post>::new();
    solver.tell(Post::held(&term)).unwrap();
    for loaded in reloaded::<Solver<Post>>(&solver) {
        assert_eq!(loaded.store().held().next().as_ref(), Some(&term));
    }
    assert_eq!(reloaded::<Term>(&term), [(); 3].map(|()| term.clone()));
}

#[test]
fn deep_and_shared_terms_take_linear_room_and_no_stack() {
    let run = || {
        let mut solver = Solver::<Post>::new();
        let x = solver.fresh();
        let deep = (0..20_000).fold(x.clone(), |inner, _| term!(s(inner)));
        let shared = (0..200).fold(x.clone(), |inner, _| term!(pair(inner, inner)));
        solver
            .tell([Post::held(&deep), Post::held(&shared)])
            .unwrap();
        let saved = WithVariables(&solver, &x);
        assert!(postcard::to_stdvec(&saved).unwrap().len() < 8 * 20_200);
        for WithVariables(loaded, x) in reloaded::<WithVariables<Solver<Post>, Term>>(&saved) {
            let deep = (0..20_000).fold(x.clone(), |inner, _| term!(s(inner)));
            let shared = (0..200).fold(x, |inner, _| term!(pair(inner, inner)));
            assert!(loaded.store().held().eq([deep, shared]));
        }
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_variable_is_not_saved_without_its_solver() {
    let (mut solver, mut other) = (Solver::<Post>::new(), Solver::<Post>::new());
    let (own, foreign) = (solver.fresh(), other.fresh());
    for error in [
        serde_json::to_string(&(&solver, own)).unwrap_err(),
        serde_json::to_string(&WithVariables(&solver, foreign)).unwrap_err(),
    ] {
        assert!(
            error
                .to_string()
                .contains("only with the solver that has it")
        );
    }
}

chr! {
    #[serde]
    program Order;
    constraint below(x: Term, y: Term), path(x: Term, z: Term);

    below(x, y), below(y, z) ==> path(x, z);
}

#[test]
fn what_has_fired_does_not_fire_again() {
    let mut solver = Solver::<Order>::new();
    let nodes: [Term; 6] = solver.fresh_array();
    for (a, b) in [(1, 2), (1, 3), (4, 5), (0, 1), (0, 4), (4, 2)] {
        solver.tell(Order::below(&nodes[a], &nodes[b])).unwrap();
    }
    solver.tell(Goal::unify(&nodes[2], 2)).unwrap();
    // Neither what is rolled back nor what is still open to a rollback is lost or kept wrongly.
    solver
        .hypothetically(|solver| solver.tell(Goal::unify(&nodes[3], &nodes[0])))
        .unwrap();
    let _open = solver.checkpoint();
    solver.tell(Goal::unify(&nodes[1], &nodes[4])).unwrap();

    let go_on = |solver: &mut Solver<Order>, nodes: &[Term]| {
        solver.tell(Goal::unify(&nodes[5], &nodes[0])).unwrap();
        solver.tell(Goal::unify(&nodes[1], 1)).unwrap();
        solver.store().path().count()
    };
    let loaded =
        reloaded::<WithVariables<Solver<Order>, [Term; 6]>>(&WithVariables(&solver, &nodes));
    let paths = go_on(&mut solver, &nodes);
    assert_eq!(paths, 10);
    for WithVariables(mut loaded, nodes) in loaded {
        assert_eq!(go_on(&mut loaded, &nodes), paths);
        assert_eq!(loaded.store().to_string(), solver.store().to_string());
    }
}

mod library {
    use chr_runtime::chr;

    #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    struct Secret(u8);

    chr! {
        #[serde]
        pub(super) program Marked<T>;
        constraint hide(n: u8), any(value: Option<T>);
        private constraint twin(secret: Secret);
        hide(n) <=> twin(Secret(n));
    }

    chr! {
        pub(super) program Unmarked<T>;
        constraint show(text: &'static str, value: T);
        private constraint twin(text: &'static str, value: T);
        show(text, value) <=> twin(text, value);
    }
}

chr! {
    #[serde]
    program Both<T: Clone + PartialEq + std::fmt::Debug>;
    include library::Marked<T>;
    include library::Unmarked<T>;
}

#[test]
fn included_programs_are_saved_with_their_private_constraints() {
    let mut solver = Solver::<Both<char>>::new();
    solver
        .tell([Both::hide(3), Both::show("a", 'b'), Both::any(Some('c'))])
        .unwrap();
    for loaded in reloaded::<Solver<Both<char>>>(&solver) {
        assert_eq!(
            loaded.store().to_string(),
            "any(Some('c'))\ntwin(Secret(3))\ntwin(\"a\", 'b')\n"
        );
    }
    let text = serde_json::to_string(&solver).unwrap();
    let error = serde_json::from_str::<Solver<Both<String>>>(&text).unwrap_err();
    assert!(
        error
            .to_string()
            .contains("`any(Option<char>)` is now `any(Option<String>)`")
    );
}
