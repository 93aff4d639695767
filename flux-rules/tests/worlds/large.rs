//! `Exact` against a SAT solver, on more fluents than can be enumerated.

use chr_histories::{Call, Effect, Formula, History, Kind, Sat, Step};
use flux_rules::exact::Exact;
use flux_rules::{Extends, Rules, State};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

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

const FLUENTS: u32 = 10;

fn literals(rng: &mut ChaCha8Rng, most: u32) -> Vec<Formula> {
    let length = 1 + rng.next_u32() % most;
    let literal = |_| {
        let f = Formula::Holds(rng.next_u32() % FLUENTS);
        if rng.next_u32().is_multiple_of(2) {
            f
        } else {
            !f
        }
    };
    (0..length).map(literal).collect()
}

/// A step of the kinds that the histories lack: many effects on one fluent, long conditions, and
/// moves that meet under a count.
fn crowded_step(rng: &mut ChaCha8Rng) -> Step {
    let [f, g] = [(); 2].map(|()| rng.next_u32() % FLUENTS);
    let effect = |condition, values| Effect { condition, values };
    match rng.next_u32() % 12 {
        0 => {
            let (effects, conjuncts) = (rng.next_u32() % 20, 1 + rng.next_u32() % 5);
            let random = |_| {
                let value = rng.next_u32().is_multiple_of(4);
                effect(Formula::All(literals(rng, conjuncts)), vec![(f, value)])
            };
            Step::Act((0..effects).map(random).collect())
        }
        1 | 2 => Step::Act(vec![effect(Formula::Holds(f), vec![(f, false), (g, true)])]),
        3 => Step::Act(vec![effect(Formula::Holds(f), vec![(g, true)])]),
        4 => Step::Exactly(1, (f.min(FLUENTS - 5)..FLUENTS).collect()),
        5 => Step::Assert(Formula::Any((f..FLUENTS).map(Formula::Holds).collect())),
        6 | 7 => Step::Cancel(f),
        8 | 9 => Step::Ask(Formula::Any(literals(rng, 4))),
        _ => Step::Ask(Formula::All(literals(rng, 3))),
    }
}

#[test]
fn exact_agrees_with_batsat_on_crowded_actions() {
    for seed in 0..60 * factor() {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (mut state, mut sat) = (State::<Exact>::default(), Sat::default());
        for at in 0..40 {
            let step = crowded_step(&mut rng);
            let answer = Call::from(&step).on(&mut state).unwrap();
            assert_eq!(answer, sat.step(&step), "seed {seed}, step {at}: {step:?}");
        }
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
