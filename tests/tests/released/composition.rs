//! A generic library of rules, and a program that includes it.

use std::borrow::Borrow;

use chr_runtime::{Extends, Goal, Program, Solver, Term, chr};
use library::Least;

mod library {
    use chr_runtime::{Term, chr};

    chr! {
        pub program Least<T: Ord>;
        context most: usize;
        constraint least(value: T), fact(f: Term);
        #[obligatory = "what is forgotten must leave every constraint"]
        constraint forget(f: Term);

        least(a) / least(b) <=> a <= b | true;
        fact(f) ==> is_longer(&f, *most) | fail;
        forget(f) / fact(f) <=> true;
    }

    fn is_longer(list: &Term, most: usize) -> bool {
        list.members().count() > most
    }
}

struct Settings {
    most: usize,
}

impl Borrow<usize> for Settings {
    fn borrow(&self) -> &usize {
        &self.most
    }
}

chr! {
    program Rumours;
    context settings: Settings;
    constraint rumour(f: Term);
    #[exempt(forget)]
    constraint log(f: Term);

    least(0) <=> true;
    include library::Least<u32>;
    include library::Least<u32>;

    fact(f) ==> log(f);
    forget(f) / rumour(f) <=> true;
}

fn offer<P: Extends<Least<u32>>>(solver: &mut Solver<P>, values: [u32; 3]) {
    let goal = Goal::<Least<u32>>::from(values.map(Least::<u32>::least));
    solver.tell(goal.lift::<P>()).unwrap();
}

fn start<P: Program>(context: P::Context) -> Solver<P> {
    Solver::with_context(context)
}

fn lines<P: Program>(solver: &Solver<P>) -> Vec<String> {
    let store: P::Store<'_> = solver.store();
    let mut lines: Vec<_> = store.to_string().lines().map(String::from).collect();
    lines.sort();
    lines
}

#[test]
fn rules_above_an_include_come_first() {
    let mut alone = start::<Least<u32>>(2);
    offer(&mut alone, [7, 0, 4]);
    assert_eq!(lines(&alone), ["least(0)"]);

    let mut extended = start::<Rumours>(Settings { most: 2 });
    offer(&mut extended, [7, 0, 4]);
    assert_eq!(lines(&extended), ["least(4)"]);
}

#[test]
fn included_rules_keep_their_helpers_and_names() {
    let mut solver = start::<Rumours>(Settings { most: 2 });
    let error = solver.tell(Rumours::fact([1, 2, 3])).unwrap_err();
    assert_eq!(error.rule(), Some("Least#2"));

    solver
        .tell([Rumours::fact("rain"), Rumours::rumour("rain")])
        .unwrap();
    solver.tell(Rumours::forget("rain")).unwrap();
    assert_eq!(lines(&solver), ["forget(rain)", "log(rain)"]);
}
