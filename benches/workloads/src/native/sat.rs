//! Counts models by unit propagation and choices in the order of the variables.

use crate::input::{ATOMS, Literal, formulas};

type Values = [Option<bool>; ATOMS];
/// For each variable, the clauses that mention it.
type Occurrences = [Vec<[Literal; 3]>; ATOMS];

fn assign(clauses: &Occurrences, values: &mut Values, (atom, value): Literal) -> bool {
    values[atom] = Some(value);
    clauses[atom].iter().all(|clause| {
        let mut possible = clause
            .iter()
            .filter(|&&(atom, value)| values[atom] != Some(!value));
        match (possible.next(), possible.next()) {
            (None, _) => false,
            (Some(&unit), None) if values[unit.0].is_none() => assign(clauses, values, unit),
            _ => true,
        }
    })
}

fn models(clauses: &Occurrences, values: &Values) -> i64 {
    let Some(atom) = values.iter().position(Option::is_none) else {
        return 1;
    };
    let branches = [true, false].into_iter().filter_map(|value| {
        let mut values = *values;
        assign(clauses, &mut values, (atom, value)).then(|| models(clauses, &values))
    });
    branches.sum()
}

pub fn run(size: i64) -> i64 {
    let counts = formulas(size).map(|formula| {
        let mut clauses: Occurrences = std::array::from_fn(|_| Vec::new());
        for clause in formula {
            for (atom, _) in clause {
                clauses[atom].push(clause);
            }
        }
        models(&clauses, &[None; ATOMS])
    });
    counts.sum()
}
