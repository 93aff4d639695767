//! After a rollback, a solver does all that a clone from before does, firing for firing.
//!
//! The order of partners shows the state of the indexes, and the firings that do not happen show
//! the history.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use chr_runtime::trace::Event;
use chr_runtime::{Term, fd};
use chr_semantics::generate::{self, Dice};
use chr_semantics::panics::unless_undefined;
use chr_semantics::prelude::{FUSE, Tripped};
use chr_semantics::query;
use chr_semantics::subject::{Subject, Told, state};
use chr_semantics::syntax::Program;

use crate::{programs, trials};

struct Trial<'a> {
    program: &'a Program,
    dice: Dice,
    solver: Box<dyn Subject>,
    variables: Vec<Term>,
    /// How often each kind of rollback happened.
    tally: &'a mut BTreeMap<&'static str, usize>,
    log: Vec<String>,
}

impl Trial<'_> {
    fn goals(&mut self) -> Vec<Told> {
        let mut goals = query::told(
            &query::random(self.program, &mut self.dice),
            &self.variables,
        );
        if self.dice.chance(25) {
            let [x, y] = [(); 2].map(|()| self.dice.pick(&self.variables));
            let formulas = [
                fd!(x in 0..=2),
                fd!(x != y),
                fd!(x != 1),
                fd!(x in 0..=3, y in 0..=3, x < y),
            ];
            let at = self.dice.below(goals.len() + 1);
            goals.insert(at, Told::Post(self.dice.pick(&formulas)));
        }
        self.log.push(format!("{goals:?}"));
        goals
    }

    fn note(&mut self, rollback: &'static str) {
        *self.tally.entry(rollback).or_default() += 1;
        self.log.push(rollback.to_owned());
    }

    /// Changes the solver for good, perhaps under a checkpoint that is then dropped.
    fn advance(&mut self, depth: usize) {
        let checkpoint = self.dice.chance(30).then(|| self.solver.checkpoint());
        let goals = self.goals();
        unless_undefined(|| self.solver.tell(&goals));
        if depth > 0 && self.dice.chance(40) {
            self.detour(depth - 1);
        }
        if checkpoint.is_some() {
            self.note("dropped checkpoint");
        }
    }

    /// Changes the solver and rolls that back.
    fn detour(&mut self, depth: usize) {
        match self.dice.below(5) {
            0 => {
                let goals = [self.goals(), vec![Told::Unify(0.into(), 1.into())]].concat();
                let error = unless_undefined(|| self.solver.tell(&goals).unwrap_err());
                self.note(match error {
                    Some(error) if error.is_failure() => "failure",
                    Some(_) => "limit",
                    None => "panic",
                });
            }
            1 => {
                let (goals, mut left) = (self.goals(), self.dice.below(4));
                let mut read = |_: &dyn Subject| {
                    left = left.saturating_sub(1);
                    left > 0
                };
                unless_undefined(|| self.solver.search(&goals, &mut read));
                self.note("search");
            }
            2 => self.panic_in_a_guard(),
            _ => {
                let checkpoint = self.solver.checkpoint();
                self.log.push("checkpoint".to_owned());
                self.advance(depth);
                // This one is still held when the outer one is used.
                let inner = self.dice.chance(30).then(|| self.solver.checkpoint());
                self.advance(depth);
                self.solver.rollback(checkpoint).unwrap();
                assert!(inner.is_none_or(|inner| self.solver.rollback(inner).is_err()));
                self.note("rollback");
            }
        }
    }

    fn panic_in_a_guard(&mut self) {
        let goals = [self.goals(), vec![Told::Unify(0.into(), 1.into())]].concat();
        FUSE.set(Some(self.dice.below(3)));
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            unless_undefined(|| self.solver.tell(&goals))
        }));
        FUSE.set(None);
        match outcome {
            Ok(_) => self.note("failure"),
            Err(payload) if payload.is::<Tripped>() => self.note("panic"),
            Err(payload) => resume_unwind(payload),
        }
    }

    fn check(&mut self, seed: u64) {
        if let Some(crowd) = query::crowd(self.program, &mut self.dice) {
            let _ = self.solver.tell(&query::told(&crowd, &self.variables));
        }
        self.advance(0);
        self.advance(0);
        let mut clone = self.solver.duplicate();
        self.log.push("clone".to_owned());
        self.detour(2);
        self.log.push("compare".to_owned());
        let later = [self.goals(), self.goals()];
        let [actual, expected] = [&mut self.solver, &mut clone]
            .map(|solver| behaviour(&mut **solver, &later, &self.variables));
        assert!(
            actual == expected,
            "seed {seed}\n{}\n{:#?}\n\nafter the rollback:\n{actual}\nthe clone:\n{expected}",
            self.program,
            self.log
        );
    }
}

/// All that can be seen of a solver now, and while it is told `later`.
pub fn behaviour(solver: &mut dyn Subject, later: &[Vec<Told>], variables: &[Term]) -> String {
    let mut seen = vec![state(solver, variables)];
    solver.start_trace();
    // Binding a variable wakes its constraints, which brings up every tuple in the history again.
    let bindings = variables
        .iter()
        .map(|variable| vec![Told::Unify(variable.clone(), 1.into())]);
    for goals in later.iter().cloned().chain(bindings) {
        seen.push(format!("{:?}", unless_undefined(|| solver.tell(&goals))));
    }
    seen.extend([solver.trace().to_string(), state(solver, variables)]);
    // The printed trace leaves out wake-ups, and a stale one may fire nothing.
    seen.extend(
        solver
            .trace()
            .events()
            .iter()
            .filter_map(|event| match event {
                Event::Woken { constraint, .. } => Some(format!("{constraint} is woken")),
                _ => None,
            }),
    );
    seen.join("\n")
}

#[test]
fn a_rollback_leaves_no_mark_on_later_behaviour() {
    let mut tally = BTreeMap::new();
    for compiled in programs::ALL {
        let program = generate::program(compiled.seed);
        for dice in trials(compiled.seed) {
            let mut solver = compiled.solver();
            let mut trial = Trial {
                program: &program,
                dice,
                variables: (0..query::VARIABLES).map(|_| solver.fresh()).collect(),
                solver,
                tally: &mut tally,
                log: Vec::new(),
            };
            trial.check(compiled.seed);
        }
    }
    println!("{tally:#?}");
    for kind in [
        "failure",
        "limit",
        "search",
        "panic",
        "rollback",
        "dropped checkpoint",
    ] {
        assert!(tally.contains_key(kind), "no trial had a {kind}");
    }
}
