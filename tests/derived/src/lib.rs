//! Random calls on a compiled program. After each, its store must be what the naive evaluator gives.

mod generate;
mod naive;
mod syntax;

use chr_runtime::{Goal, Program, Solver};
use fastrand::Rng;

use naive::Fact;
pub use naive::Fault;
use syntax::{ORDINARY, VALUES};

/// [`check`] for one program.
pub type Check = fn(Option<Fault>) -> Result<(), String>;

/// The constructors of the ordinary constraints, and of one that makes a choice.
type Constructors<P> = [fn(u32, u32) -> Goal<P>; ORDINARY + 1];

fn facts<P: Program>(solver: &Solver<P>) -> Vec<Fact> {
    let fact = |line: &str| {
        let digits: Vec<_> = line.chars().filter_map(|c| c.to_digit(10)).collect();
        (digits[0] as usize, [digits[1], digits[2]])
    };
    let mut facts: Vec<_> = solver.store().to_string().lines().map(fact).collect();
    facts.sort_unstable();
    facts
}

/// Makes one random call, and checks what needs no evaluator.
fn call<P: Program>(
    solver: &mut Solver<P>,
    rng: &mut Rng,
    make: Constructors<P>,
    before: &[Fact],
) -> bool {
    let stored = &before[..before.partition_point(|fact| fact.0 < ORDINARY)];
    let mut goal = |kinds| make[rng.usize(..kinds)](rng.u32(..VALUES), rng.u32(..VALUES));
    let goals = [goal(ORDINARY), goal(ORDINARY + 1), goal(ORDINARY)];
    let outcome = if stored.len() > rng.usize(..24) {
        let count = rng.usize(1..=2);
        let mut chosen = stored.to_vec();
        rng.shuffle(&mut chosen);
        let goals: Goal<P> = chosen
            .iter()
            .take(count)
            .map(|(at, [a, b])| make[*at](*a, *b))
            .collect();
        solver.retract(goals)
    } else {
        solver
            .tell(goals[..rng.usize(1..=3)].to_vec())
            .map(|()| true)
    };
    outcome.unwrap_or_else(|error| error.is_failure() && facts(solver) == before)
}

/// Runs random tells, retractions and rollbacks on the program with this seed.
///
/// # Errors
/// With the program and the first store that is wrong.
pub fn check<P: Program<Context = ()>>(
    seed: u64,
    fault: Option<Fault>,
    make: Constructors<P>,
) -> Result<(), String> {
    let (program, mut rng) = (generate::program(seed), Rng::with_seed(seed));
    for run in 0..6 {
        let mut solver = if run % 3 == 2 {
            Solver::<P>::traced()
        } else {
            Solver::new()
        };
        let mut checkpoints = Vec::new();
        for step in 0..120 {
            let before = facts(&solver);
            let kind = rng.u8(..12);
            let is_right = if kind == 0 && run > 0 {
                checkpoints.push((solver.checkpoint(), before.clone()));
                true
            } else if let Some((checkpoint, then)) = checkpoints.pop_if(|_| kind == 1) {
                solver.rollback(checkpoint).is_ok() && facts(&solver) == then
            } else {
                call(&mut solver, &mut rng, make, &before)
            };
            let found = facts(&solver);
            let expected = naive::evaluate(&program, &found, &before, fault);
            if !is_right || found != expected {
                return Err(format!(
                    "seed {seed}, run {run}, step {step}:\n{program}before   {before:?}\nfound    {found:?}\nexpected {expected:?}"
                ));
            }
        }
    }
    Ok(())
}
