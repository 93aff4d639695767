//! Every firing is allowed, none that is due is skipped, and results and stores agree.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::sync::Mutex;

use chr_runtime::{Error, ErrorKind, Solver, Term, chr};
use chr_semantics::follow::{End, Follower, Snapshot};
use chr_semantics::generate::{self, Dice};
use chr_semantics::model::{Machine, Stop, Store, Value};
use chr_semantics::panics::unless_undefined;
use chr_semantics::subject::{Subject, Told, state};
use chr_semantics::syntax::{Goal, Program};
use chr_semantics::{Compiled, ballast, query};

use crate::{programs, trials};

const QUERIES: usize = 4;
const MOST_SOLUTIONS: usize = 8;

/// Evidence that the queries are worth checking.
#[derive(Debug, Default)]
struct Tally {
    queries: usize,
    /// Checked to their end.
    finished: usize,
    finished_with_firings: usize,
    failed: usize,
    panicked: usize,
    several_solutions: usize,
    firings: usize,
    /// Firings whose body unwound to the heap, after which the search for partners went on.
    resumed: usize,
    wake_ups: usize,
    rules: usize,
    rules_fired: usize,
}

/// `None` after a panic in a guard. Otherwise true if no further solution was found.
type Outcome = Option<Result<bool, Error>>;

/// Tells the goals or searches, and reads each solution.
fn ask(
    solver: &mut dyn Subject,
    goals: &[Told],
    is_search: bool,
    read: impl FnMut(&dyn Subject),
) -> Outcome {
    unless_undefined(|| ask_or_panic(solver, goals, is_search, read))
}

fn ask_or_panic(
    solver: &mut dyn Subject,
    goals: &[Told],
    is_search: bool,
    mut read: impl FnMut(&dyn Subject),
) -> Result<bool, Error> {
    if is_search {
        let mut count = 0;
        return solver.search(goals, &mut |solver| {
            read(solver);
            count += 1;
            count < MOST_SOLUTIONS
        });
    }
    match solver.tell(goals) {
        Ok(()) => read(solver),
        Err(error) if error.is_failure() => return Ok(true),
        Err(error) => return Err(error),
    }
    Ok(false)
}

/// A traced solver, an untraced one and the interpreter, which all get the same queries.
struct Trial<'a> {
    program: &'a Program,
    traced: (Box<dyn Subject>, Vec<Term>),
    untraced: (Box<dyn Subject>, Vec<Term>),
    model: (Store, Vec<Value>),
    follower: Follower,
    /// Whether the traced solver varies its orders as the order check does, and so goes its own way.
    is_varied: bool,
}

impl<'a> Trial<'a> {
    fn new(compiled: &Compiled, program: &'a Program, variation: Option<u64>) -> Self {
        let [mut traced, untraced] = [(); 2].map(|()| {
            let mut solver = compiled.solver();
            let variables = (0..query::VARIABLES).map(|_| solver.fresh()).collect();
            (solver, variables)
        });
        traced.0.start_trace();
        if let Some(seed) = variation {
            traced.0.vary_order(seed);
        }
        let mut store = Store::default();
        let variables = (0..query::VARIABLES).map(|_| store.fresh()).collect();
        Self {
            program,
            traced,
            untraced,
            model: (store, variables),
            follower: Follower::default(),
            is_varied: variation.is_some(),
        }
    }

    /// Runs both solvers. Returns the number of solutions, and how the traced one ended.
    fn run(&mut self, goals: &[Goal], is_search: bool) -> Result<(usize, Outcome), Stop> {
        let (mut snapshots, mut traced, mut untraced) = (Vec::new(), Vec::new(), Vec::new());
        let (solver, variables) = &mut self.traced;
        let end = ask(
            &mut **solver,
            &query::told(goals, variables),
            is_search,
            |solver| {
                snapshots.push(Snapshot::take(solver, variables));
                traced.push(state(solver, variables));
            },
        );
        let last = match end {
            None => Some(End::Panicked),
            Some(Ok(true)) => Some(End::Exhausted),
            _ => None,
        };
        self.follower.load(solver.trace().events(), snapshots, last);

        if self.is_varied {
            return Ok((traced.len(), end));
        }

        let (solver, variables) = &mut self.untraced;
        let untraced_end = ask(
            &mut **solver,
            &query::told(goals, variables),
            is_search,
            |solver| {
                untraced.push(state(solver, variables));
            },
        );
        if (&traced, &end) != (&untraced, &untraced_end) {
            return Err(Stop::Violation(format!(
                "traced: {traced:?} {end:?}, untraced: {untraced:?} {untraced_end:?}"
            )));
        }
        Ok((traced.len(), end))
    }

    fn check(&mut self, goals: &[Goal], is_search: bool, tally: &mut Tally) -> Result<(), Stop> {
        let (solutions, end) = self.run(goals, is_search)?;
        let (store, variables) = &mut self.model;
        let env = variables.iter().cloned().enumerate().collect();
        let mut machine = Machine::new(self.program, store.clone(), goals, env);
        let fired_before = self.follower.fired.len();
        for _ in 0..solutions {
            if !machine.solve(&mut self.follower)? {
                return Err(Stop::Violation("there is one solution too many".into()));
            }
            self.follower.expect_solution(machine.store(), variables)?;
            if !is_search {
                *store = machine.store().clone();
            }
        }
        tally.panicked += usize::from(end.is_none());
        // A panic must be met on the way to the end, which stops this with `Stop::Unfinished`.
        match end.unwrap_or(Ok(true)).map_err(|error| error.kind()) {
            Ok(false) => {}
            // After a limit the trace runs out, which ends this with `Stop::Unfinished`.
            Ok(true)
            | Err(ErrorKind::StepLimit | ErrorKind::StoreLimit | ErrorKind::NestingLimit) => {
                if machine.solve(&mut self.follower)? {
                    self.follower.expect_solution(machine.store(), variables)?;
                }
                self.follower.expect_end()?;
            }
            Err(kind) => return Err(Stop::Violation(format!("the solver gave up: {kind}"))),
        }
        tally.finished += 1;
        tally.finished_with_firings += usize::from(self.follower.fired.len() > fired_before);
        tally.failed += usize::from(solutions == 0);
        tally.several_solutions += usize::from(solutions > 1);
        Ok(())
    }
}

/// Returns the rules that fired, or all that is needed to understand a violation.
fn check_trial(
    compiled: &Compiled,
    program: &Program,
    mut dice: Dice,
    tally: &mut Tally,
) -> Result<Vec<usize>, String> {
    let variation = dice.chance(25).then(|| dice.below(1000) as u64);
    let mut trial = Trial::new(compiled, program, variation);
    let mut log = Vec::new();
    let crowd = query::crowd(program, &mut dice).map(|goals| (goals, false));
    let queries = (0..QUERIES).map(|_| (query::random(program, &mut dice), dice.chance(30)));
    for (goals, is_search) in crowd.into_iter().chain(queries) {
        log.push((is_search, program.goals(&goals)));
        tally.queries += 1;
        match trial.check(&goals, is_search, tally) {
            Ok(()) | Err(Stop::Unfinished) => {}
            Err(Stop::Undecided) => break,
            Err(Stop::Violation(violation)) => {
                return Err(format!(
                    "seed {}, variation {variation:?}: {violation}\n\n{program}\n{}\nqueries, and whether each is a search: {log:#?}\n\n{}",
                    compiled.seed,
                    (compiled.plan)(),
                    trial.traced.0.trace()
                ));
            }
        }
    }
    let Follower { fired, woken, .. } = trial.follower;
    let is_resumed = |at: &&chr_semantics::model::Occurrence| {
        let rule = &program.rules[at.rule];
        matches!(rule.body[..], [Goal::Ballast, Goal::Call(_), ..])
            && rule.heads.len() > 1
            && !rule.heads[at.head].is_removed
    };
    tally.firings += fired.len();
    tally.resumed += fired.iter().filter(is_resumed).count();
    tally.wake_ups += woken;
    Ok(fired.iter().map(|at| at.rule).collect())
}

#[test]
fn compiled_programs_follow_the_semantics() {
    let (mut tally, mut violations) = (Tally::default(), Vec::new());
    for compiled in programs::ALL {
        let program = generate::program(compiled.seed);
        let mut fired = BTreeSet::new();
        for dice in trials(compiled.seed) {
            match check_trial(compiled, &program, dice, &mut tally) {
                Ok(rules) => fired.extend(rules),
                Err(violation) => violations.push((compiled.seed, violation)),
            }
        }
        tally.rules += program.rules.len();
        tally.rules_fired += fired.len();
    }
    println!("{tally:#?}");
    violations.sort_by_key(|(seed, text)| (*seed, text.len()));
    violations.dedup_by_key(|(seed, _)| *seed);
    let seeds: Vec<_> = violations.iter().map(|(seed, _)| *seed).collect();
    violations.sort_by_key(|(_, text)| text.len());
    let shortest: Vec<_> = violations
        .into_iter()
        .take(3)
        .map(|(_, text)| text)
        .collect();
    assert!(
        seeds.is_empty(),
        "the seeds {seeds:?} fail\n\n{}",
        shortest.join("\n")
    );
    let has = |part: usize, percent: usize, whole: usize| 100 * part >= percent * whole;
    assert!(has(tally.finished, 75, tally.queries));
    assert!(has(tally.finished_with_firings, 55, tally.queries));
    assert!(has(tally.failed, 10, tally.queries));
    assert!(has(2 * tally.panicked, 1, tally.queries));
    assert!(has(tally.several_solutions, 1, tally.queries));
    assert!(has(tally.wake_ups, 20, tally.queries));
    assert!(has(tally.resumed, 2, tally.queries));
    assert!(has(tally.rules_fired, 65, tally.rules));
}

static STACK_POSITIONS: Mutex<Vec<usize>> = Mutex::new(Vec::new());

fn note_stack_position() {
    let probe = 0_u8;
    let position = std::ptr::from_ref(black_box(&probe)).addr();
    STACK_POSITIONS.lock().unwrap().push(position);
}

chr! {
    program Frames;
    constraint light, heavy, callee;

    light <=> { note_stack_position() }, callee;
    heavy <=> { ballast!() }, { note_stack_position() }, callee;
    callee <=> { note_stack_position() };
}

/// The random programs cover both ways of calling only while this holds.
#[test]
fn ballast_makes_the_next_call_unwind() {
    let [light, heavy] = [Frames::light(), Frames::heavy()].map(|goal| {
        Solver::new().tell(goal).unwrap();
        let positions = std::mem::take(&mut *STACK_POSITIONS.lock().unwrap());
        positions[0].abs_diff(positions[1])
    });
    assert!(heavy > 32 << 10 && light < 16 << 10, "{light}, {heavy}");
}
