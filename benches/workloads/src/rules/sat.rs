//! Counts the models of formulas. A clause is a list of `lit(variable, value that makes it true)`.

use anyhow::Result;
use chr_runtime::{Solver, Term, chr, term};

use crate::input::{ATOMS, formulas};

chr! {
    program Sat;

    constraint clause(literals: Term);
    constraint decide(variables: Term);

    conflict  @ clause([]) <=> fail;
    unit      @ clause([lit(x, value)]) <=> x = value;
    satisfied @ clause(literals) <=> for literal in members(literals), is_true(&literal) | true;
    shorten   @ clause(literals) <=> for (literal, rest) in select(literals), is_ground(literal) | clause(rest);

    decide([]) <=> true;
    decide([x | rest]) <=> is_var(x) | either { x = 1 } or { x = 0 }, decide(rest);
    decide([_ | rest]) <=> decide(rest);
}

fn is_true(literal: &Term) -> bool {
    matches!(literal.args(), [x, value] if x == value)
}

pub fn run(size: i64) -> Result<i64> {
    let mut models = 0;
    for formula in formulas(size) {
        let mut solver = Solver::<Sat>::new();
        let variables: [Term; ATOMS] = solver.fresh_array();
        for clause in formula {
            let literal = |(atom, value): (usize, bool)| {
                term!(lit({ &variables[atom] }, { i64::from(value) }))
            };
            solver.tell(Sat::clause(clause.map(literal)))?;
        }
        for solution in solver.solutions(Sat::decide(variables), |_| ()) {
            solution?;
            models += 1;
        }
    }
    Ok(models)
}
