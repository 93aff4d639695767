//! A solver that is saved and loaded before each goal does all that its twin does, firing for firing.

use chr_runtime::{Term, fd};
use chr_semantics::generate;
use chr_semantics::panics::unless_undefined;
use chr_semantics::query;
use chr_semantics::saving::{Format, Twin};
use chr_semantics::subject::Told;

use crate::rollback::behaviour;
use crate::{programs, trials};

/// Numbers the variables by where they first appear, as a loaded solver has made fewer.
fn renamed(text: &str) -> String {
    let (mut pieces, mut names) = (text.split("_G"), Vec::new());
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| {
        let rest = piece.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let name = &piece[..piece.len() - rest.len()];
        let number = names.iter().take_while(|known| **known != name).count();
        names.extend((number == names.len()).then_some(name));
        text + "_G" + &number.to_string() + rest
    })
}

fn formula(kind: usize, [x, y]: [&Term; 2]) -> Option<Told> {
    let formulas = [
        fd!(x in 0..=2),
        fd!(x != y),
        fd!(x in 0..=3, y in 0..=3, x < y),
    ];
    formulas.get(kind).cloned().map(Told::Post)
}

#[test]
fn a_loaded_solver_goes_on_as_its_twin() {
    for saved in programs::SAVED {
        let program = generate::program(saved.seed);
        let compiled = programs::ALL
            .iter()
            .find(|one| one.seed == saved.seed)
            .unwrap();
        for mut dice in trials(saved.seed) {
            let mut twins: [Twin; 2] = [(); 2].map(|()| {
                let mut solver = compiled.solver();
                let variables = (0..query::VARIABLES).map(|_| solver.fresh()).collect();
                (solver, variables)
            });
            let mut crowd = query::crowd(&program, &mut dice);
            for round in 0..6 {
                let goals = crowd
                    .take()
                    .unwrap_or_else(|| query::random(&program, &mut dice));
                let (kind, operands) = (
                    dice.below(12),
                    [(); 2].map(|()| dice.below(query::VARIABLES)),
                );
                let [expected, actual] = twins.each_mut().map(|(solver, variables)| {
                    let mut told = query::told(&goals, variables);
                    told.extend(formula(kind, operands.map(|at| &variables[at])));
                    let seen = behaviour(&mut *solver.duplicate(), &[told.clone()], variables);
                    unless_undefined(|| solver.tell(&told));
                    renamed(&seen)
                });
                assert!(
                    actual == expected,
                    "seed {}, round {round}\n{program}\nloaded:\n{actual}\n\nits twin:\n{expected}",
                    saved.seed
                );
                let format = dice.pick(&[Format::Json, Format::Postcard]);
                twins[1] = (saved.reload)(&twins[1], format, compiled.limits());
            }
        }
    }
}
