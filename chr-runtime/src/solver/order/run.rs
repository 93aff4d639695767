//! One run of some goals in one order, and what it leaves.

use rustc_hash::{FxHashMap, FxHashSet};

use super::renaming::are_variants;
use crate::argument::{Argument, Nested};
use crate::engine::shuffle::{Random, Shuffle};
use crate::store::print::Line;
use crate::term::Term;
use crate::term::brief::Cut;
use crate::trace::{Constraint, Firing, Trace};
use crate::{Error, Goal, Limits, Program, Solver};

/// A goal, or a call of a library.
pub(super) struct Step {
    pub(super) text: String,
    variables: Vec<Term>,
    /// Whether it has a constraint whose age a rule asks for.
    is_ordered: bool,
}

impl Step {
    pub(super) fn named(text: String) -> Self {
        Self {
            text,
            variables: Vec::new(),
            is_ordered: false,
        }
    }

    pub(super) fn of_goal<P: Program>(goal: &Goal<P>, solver: &Solver<P>) -> Self {
        let mut step = Self::named(format!("{goal:?}"));
        goal.each_term(&mut |term| step.variables.extend(term.variables()));
        goal.each_call(&mut |name, args| {
            step.variables.extend(
                args.iter()
                    .flat_map(Argument::terms)
                    .flat_map(Term::variables),
            );
            let mut tables = solver.machine.all_tables();
            step.is_ordered |= tables.any(|table| table.name() == name && table.is_read_by_age());
        });
        step
    }
}

/// Performs the steps at these positions.
pub(super) type Perform<'a, P> = dyn Fn(&mut Solver<P>, &[usize]) -> Result<(), Error> + 'a;

type Runner<'a> = dyn Fn(&[usize], Option<Shuffle>) -> Result<Run, Error> + 'a;

/// What is checked, without the program's type.
pub(super) struct Steps<'a> {
    pub(super) all: Vec<Step>,
    /// Performs the steps at these positions. It is an error only if the solver gives up.
    pub(super) run: Box<Runner<'a>>,
}

impl<'a> Steps<'a> {
    pub(super) fn new<P: Program<Context: Clone>>(
        solver: &Solver<P>,
        limits: &Limits,
        all: Vec<Step>,
        perform: &'a Perform<'a, P>,
    ) -> Self {
        let mut start = solver.clone();
        start.set_limits(limits.clone());
        start.start_trace();
        let variables: Vec<_> = all.iter().map(|step| step.variables.clone()).collect();
        let run = move |order: &[usize], shuffle| {
            let mut solver = start.clone();
            solver.machine.core.shuffle = Option::map(shuffle, Box::new);
            let result = match perform(&mut solver, order) {
                Ok(()) => Ok(Outcome::of(
                    &solver,
                    order.iter().flat_map(|at| &variables[*at]),
                )),
                Err(error) if error.is_failure() => Err(error),
                Err(error) => return Err(error),
            };
            Ok(Run {
                order: order.to_vec(),
                result,
                trace: solver.stop_trace(),
            })
        };
        Self {
            all,
            run: Box::new(run),
        }
    }

    /// The steps that are ordered stay so among themselves.
    pub(super) fn permute(&self, order: &mut [usize], random: &mut Random) {
        let ordered: Vec<_> = order
            .iter()
            .copied()
            .filter(|at| self.all[*at].is_ordered)
            .collect();
        random.shuffle(order);
        let places = order.iter_mut().filter(|at| self.all[**at].is_ordered);
        places.zip(ordered).for_each(|(place, step)| *place = step);
    }
}

pub(super) struct Run {
    pub(super) order: Vec<usize>,
    pub(super) result: Result<Outcome, Error>,
    pub(super) trace: Trace,
}

impl Run {
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        match (&self.result, &other.result) {
            (Ok(own), Ok(other)) => are_variants(&own.lines, &other.lines),
            (own, other) => own.is_err() && other.is_err(),
        }
    }
}

pub(super) struct Outcome {
    /// The constraints, the values of the goals' variables, and the domains.
    lines: Vec<Line>,
    /// The same for people. Variables are named as in a goal's `Debug`.
    pub(super) text: String,
}

impl Outcome {
    fn of<'a, P: Program>(solver: &Solver<P>, variables: impl Iterator<Item = &'a Term>) -> Self {
        let line = |name: &str, args: &[Argument]| {
            Line::new(name, args, Nested::AsOthers, Cut::Repetitive)
        };
        let (mut lines, mut text) = (Vec::new(), String::new());
        for (name, rows) in solver.snapshot().0 {
            let mut table: Vec<_> = rows.iter().map(|args| line(name, args)).collect();
            Line::sort(&mut table);
            text.extend(
                table
                    .iter()
                    .map(|line| line.filled(|variable| format!("{variable:?}")) + "\n"),
            );
            lines.extend(table);
        }

        let mut variables: Vec<_> = variables.collect();
        variables.sort_unstable();
        variables.dedup();
        for variable in variables {
            let value = solver.resolve(variable);
            text.extend((value != *variable).then(|| format!("{variable:?} = {value:?}\n")));
            lines.push(line(
                &format!("{variable:?} ="),
                &[Argument::of_term(value)],
            ));
        }

        let mut seen = FxHashSet::default();
        let open = lines
            .iter()
            .flat_map(|line| &line.variables)
            .filter(|one| seen.insert(*one));
        let domains: Vec<_> = open
            .filter_map(|one| Some((one.clone(), solver.domain(one)?)))
            .collect();
        for (variable, domain) in domains {
            text.extend([format!("{variable:?} in {domain}\n")]);
            lines.push(line(
                &format!("in {domain}"),
                &[Argument::of_term(variable)],
            ));
        }
        Self { lines, text }
    }
}

/// The first firing of `own` that `other` lacks, or else the first that it has elsewhere. It is the
/// rule's name, and the heads.
pub(super) fn parting(own: &Trace, other: &Trace) -> Option<(&'static str, String)> {
    let [keys, other_keys] = [own, other].map(|trace| {
        let key = |firing: &Firing| {
            let heads = firing.kept().iter().chain(firing.removed());
            (
                firing.rule(),
                heads.map(ToString::to_string).collect::<Vec<_>>(),
            )
        };
        trace.firings().map(key).collect::<Vec<_>>()
    });
    let mut unmatched: FxHashMap<_, isize> = FxHashMap::default();
    for key in &other_keys {
        *unmatched.entry(key).or_default() += 1;
    }
    let lacking = keys.iter().position(|key| {
        let left = unmatched.entry(key).or_default();
        *left -= 1;
        *left < 0
    });
    let is_all_alike = unmatched.values().all(|left| *left == 0);
    let moved = || keys.iter().zip(&other_keys).position(|(a, b)| a != b);
    let firing = own
        .firings()
        .nth(lacking.or_else(|| moved().filter(|_| is_all_alike))?)?;
    let heads = [firing.kept(), firing.removed()]
        .into_iter()
        .filter(|heads| !heads.is_empty());
    let heads = heads.map(|heads| {
        heads
            .iter()
            .map(named_by_debug)
            .collect::<Vec<_>>()
            .join(", ")
    });
    Some((firing.rule(), heads.collect::<Vec<_>>().join(" / ")))
}

fn named_by_debug(head: &Constraint) -> String {
    let line = Line::new(head.name(), head.args(), Nested::AsOthers, Cut::Long);
    line.filled(|variable| format!("{variable:?}"))
}
