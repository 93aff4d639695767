//! The library, as a user has it.

mod games;
mod limits;
mod mistakes;
mod oracle;
mod plans;
mod random;
mod reading;

use flux_plan::{Budget, Error, Mistake, Outcome, Problem, Source, Turn, World};

/// The problems in `problems/`.
const BUNDLED: [&str; 4] = ["cellar", "rover", "vault", "ward"];

fn texts(name: &str) -> [String; 2] {
    ["domain", "problem"].map(|kind| {
        let path = format!("{}/problems/{name}/{kind}.pddl", env!("CARGO_MANIFEST_DIR"));
        std::fs::read_to_string(path).unwrap()
    })
}

fn parse(domain: &str, problem: &str) -> Result<Problem, Error> {
    let (domain, problem) = (Source::new("d", domain), Source::new("p", problem));
    Problem::parse(&domain, &problem, &Budget::unlimited())
}

fn bundled(name: &str) -> Problem {
    let [domain, problem] = texts(name);
    parse(&domain, &problem).unwrap()
}

/// From the sections of the two files.
fn sections(domain: &str, problem: &str) -> Result<Problem, Error> {
    parse(
        &format!("(define (domain d)\n{domain})"),
        &format!("(define (problem p) (:domain d)\n{problem})"),
    )
}

fn mistake<T: std::fmt::Debug>(result: Result<T, Error>) -> Mistake {
    match result {
        Err(Error::Mistake(mistake)) => *mistake,
        other => panic!("expected a mistake, got {other:?}"),
    }
}

fn draw(problem: &Problem, seed: u64) -> World<'_> {
    problem.draw_world(seed, &Budget::unlimited()).unwrap()
}

/// The actions of a game, and its end.
fn transcript(problem: &Problem, mut world: World) -> (Vec<String>, Outcome) {
    let mut game = problem.game(&Budget::unlimited()).unwrap();
    let mut actions = Vec::new();
    loop {
        match game.turn(&mut world).unwrap() {
            Turn::Acted(action, _) => actions.push(action.to_string()),
            Turn::Ended(outcome) => {
                assert!(outcome != Outcome::Goal || world.is_goal());
                return (actions, outcome);
            }
        }
    }
}

/// `item(0) item(1) ..`
fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(" ")
}

/// The number of seeded cases: `quick`, or what `FLUX_PLAN_CASES` says.
fn cases(quick: u64) -> u64 {
    std::env::var("FLUX_PLAN_CASES").map_or(quick, |cases| cases.parse().unwrap())
}
