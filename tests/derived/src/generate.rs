//! Random stratified programs.

use std::ops::Range;

use fastrand::Rng;

use crate::syntax::{
    Arg, Atom, CONSTRAINTS, Fold, Guard, LOCAL, ORDINARY, Program, Query, Rule, VALUES,
};

pub fn program(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    let (mut strata, mut first) = (Vec::new(), ORDINARY);
    while first < CONSTRAINTS {
        let own = first..CONSTRAINTS.min(first + rng.usize(1..=2));
        let rules = (0..=own.len() + rng.usize(..2)).map(|at| rule(&mut rng, own.clone(), at > 0));
        strata.push(rules.collect());
        first = own.end;
    }
    Program {
        strata,
        remover: rng.usize(ORDINARY..CONSTRAINTS),
    }
}

fn known(rng: &mut Rng, names: usize) -> Arg {
    if rng.u8(..8) == 0 {
        Arg::Number(rng.u32(..VALUES))
    } else {
        Arg::Name(rng.usize(..names))
    }
}

fn rule(rng: &mut Rng, own: Range<usize>, may_recur: bool) -> Rule {
    let mut names = 0;
    let mut heads = Vec::new();
    for at in 0..[1, 1, 2, 2, 2, 3][rng.usize(..6)] {
        let constraint = if may_recur && (at == 0 || rng.bool()) {
            rng.usize(own.clone())
        } else {
            rng.usize(..own.start)
        };
        let args = [(); 2].map(|()| {
            if names > 0 && rng.u8(..if at == 0 { 8 } else { 2 }) == 0 {
                return known(rng, names);
            }
            names += 1;
            Arg::Name(names - 1)
        });
        heads.push(Atom(constraint, args));
    }
    let mut guards = Vec::new();
    for _ in 0..rng.usize(..3) {
        let mut args = [known(rng, names), LOCAL];
        rng.shuffle(&mut args);
        let query = Query(
            Atom(rng.usize(..own.start), args),
            (rng.u8(..3) == 0).then(|| known(rng, names)),
        );
        let fold = [Fold::Count, Fold::Sum, Fold::Min, Fold::Max][rng.usize(..4)];
        let guard = match rng.u8(..8) {
            0 => Guard::Less(Arg::Name(rng.usize(..names)), known(rng, names)),
            1 => Guard::Each(names, known(rng, names)),
            2 => Guard::Absent(query),
            3 | 4 => Guard::Absent(Query(
                Atom(query.0.0, [known(rng, names), known(rng, names)]),
                None,
            )),
            _ => Guard::Aggregate(names, fold, query),
        };
        names += usize::from(matches!(guard, Guard::Aggregate(..) | Guard::Each(..)));
        guards.push(guard);
    }
    let in_guard = guards
        .iter()
        .take_while(|guard| !matches!(guard, Guard::Each(..)))
        .count();
    let body = (0..=rng.u8(..5) / 4).map(|_| {
        let mut args = [Arg::Name(names - 1), known(rng, names)];
        rng.shuffle(&mut args);
        Atom(rng.usize(own.clone()), args)
    });
    let body = body.collect();
    Rule {
        heads,
        guards,
        first_in_body: in_guard.min(rng.usize(..5)),
        body,
    }
}
