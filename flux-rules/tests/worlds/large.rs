//! `Exact` against a SAT solver, on more fluents than can be enumerated.

use chr_histories::{Call, History, Kind, Sat};
use flux_rules::exact::Exact;
use flux_rules::{Extends, Rules, State};

use crate::on_top::{FAULT, Fault, OnTop};
use crate::sequences::factor;

/// The answers of the state and of the solver to each step, up to the first that differ.
fn answers<R: Rules<Context = ()> + Extends<Exact>>(
    kind: Kind,
    seed: u64,
) -> Vec<[Option<bool>; 2]> {
    let (mut state, mut sat) = (State::<R>::default(), Sat::default());
    let mut answers = Vec::new();
    for step in History::new(kind, seed).take(150).flatten() {
        let pair = [Call::from(&step).on(&mut state).unwrap(), sat.step(&step)];
        answers.push(pair);
        if pair[0] != pair[1] {
            break;
        }
    }
    answers
}

#[test]
fn exact_agrees_with_batsat() {
    for kind in Kind::ALL {
        let mut seen = Vec::new();
        for seed in 0..4 * factor() {
            for (at, [ours, theirs]) in answers::<Exact>(kind, seed).into_iter().enumerate() {
                assert_eq!(ours, theirs, "{kind:?}, seed {seed}, step {at}");
                seen.extend((!seen.contains(&ours)).then_some(ours));
            }
        }
        assert_eq!(seen.len(), 3, "{kind:?} has only the answers {seen:?}");
    }
}

#[test]
fn batsat_finds_planted_faults() {
    // Whether the state has an answer, and whether the solver has one.
    for (fault, symptom) in [
        (Fault::NoCaseSplits, [false, true]),
        (Fault::ClausesTooStrong, [true, false]),
    ] {
        FAULT.set(Some(fault));
        let mut ends = (0..20).filter_map(|seed| answers::<OnTop>(Kind::Mixed, seed).pop());
        assert!(
            ends.any(|pair| pair.map(|answer| answer.is_some()) == symptom),
            "{fault:?}"
        );
    }
}
