//! `flux run`: games in simulated worlds.

use flux_plan::{Action, Budget, Outcome, Problem, Source, Turn, World};
use serde_json::{Value, json};

use crate::console::{Console, count};
use crate::error::{Error, Verdict};
use crate::options::Run;
use crate::page;

/// How many of the literals that one observation teaches are named.
const LEARNT_SHOWN: usize = 8;

/// Where a game's world comes from.
enum Origin<'p> {
    Seed(u64),
    Listed(World<'p>),
}

struct Record<'p> {
    seed: Option<u64>,
    /// As it was at the start.
    world: World<'p>,
    turns: Vec<(Action, Vec<bool>)>,
    outcome: Outcome,
}

pub fn simulate(
    options: &Run,
    problem: &Problem,
    budget: &Budget,
    console: &Console,
) -> Result<Verdict, Error> {
    let (games, origins) = origins(options, problem, budget)?;
    let narrator = (games == 1 && !options.json).then_some(console);
    let (mut won, mut actions, mut reports) = (0_u32, 0, Vec::new());
    for (number, origin) in (1..).zip(origins) {
        let record = play(problem, origin, budget, narrator)?;
        if let Some(path) = options.html.as_ref().filter(|_| number == 1) {
            page::save(path, problem, &record.turns, budget)?;
        }
        won += u32::from(record.outcome == Outcome::Goal);
        actions += record.turns.len();
        if options.json {
            reports.push(record.json());
        } else if games == 1 {
            console.print(record.ending())?;
        } else {
            let name = record
                .seed
                .map_or_else(|| format!("World {number}"), |seed| format!("Seed {seed}"));
            console.print(format_args!("{name}: {}", record.ending()))?;
        }
    }
    #[expect(clippy::cast_precision_loss, reason = "far fewer than 2^52")]
    let mean = actions as f64 / games as f64;
    if options.json {
        console.print(
            json!({"problem": problem.name(), "won": won, "mean_actions": mean, "games": reports}),
        )?;
    } else if games > 1 {
        console.print(format_args!(
            "Won {won} of {games} games, with {mean:.1} actions in the mean."
        ))?;
    }
    Ok(if won as usize == games {
        Verdict::Yes
    } else {
        Verdict::No
    })
}

type Origins<'p> = Box<dyn Iterator<Item = Origin<'p>> + 'p>;

fn origins<'p>(
    options: &Run,
    problem: &'p Problem,
    budget: &Budget,
) -> Result<(usize, Origins<'p>), Error> {
    let runs = options.runs.map(|runs| runs as usize);
    let listed = match &options.hidden {
        Some(path) => problem.read_worlds(&Source::read(path)?, budget)?,
        None if options.seed.is_none() && runs.is_none() => problem.hidden_worlds(),
        None => Vec::new(),
    };
    if listed.is_empty() {
        let (first, runs) = (options.seed.unwrap_or(0), runs.unwrap_or(1));
        let seeds = (0..)
            .take(runs)
            .map(move |n| Origin::Seed(first.wrapping_add(n)));
        return Ok((runs, Box::new(seeds)));
    }
    let worlds = listed.len();
    match runs.unwrap_or(worlds) {
        runs if runs > worlds => Err(Error::TooFewWorlds { runs, worlds }),
        runs => Ok((
            runs,
            Box::new(listed.into_iter().take(runs).map(Origin::Listed)),
        )),
    }
}

fn play<'p>(
    problem: &'p Problem,
    origin: Origin<'p>,
    budget: &Budget,
    narrator: Option<&Console>,
) -> Result<Record<'p>, Error> {
    let (seed, world) = match origin {
        Origin::Seed(seed) => (Some(seed), problem.draw_world(seed, budget)?),
        Origin::Listed(world) => (None, world),
    };
    let mut game = problem.game(budget)?;
    let mut truths = Vec::new();
    if let Some(console) = narrator {
        console.print(format_args!(
            "Playing {} in the world {world}",
            problem.name()
        ))?;
        truths = game.truths()?;
    }
    let (mut environment, mut turns) = (world.clone(), Vec::new());
    loop {
        let (action, percept) = match game.turn(&mut environment)? {
            Turn::Acted(action, percept) => (action, percept),
            Turn::Ended(outcome) => {
                return Ok(Record {
                    seed,
                    world,
                    turns,
                    outcome,
                });
            }
        };
        if let Some(console) = narrator {
            console.print(format_args!("{:>4}. {action}", turns.len() + 1))?;
            let before = std::mem::replace(&mut truths, game.truths()?);
            if !percept.is_empty() {
                console.print(format_args!(
                    "        observes {}",
                    action.describe(&percept)
                ))?;
                if let Some(learnt) = learnt(&action, &before, &truths) {
                    console.print(format_args!("        learns   {learnt}"))?;
                }
            }
        }
        turns.push((action, percept));
    }
}

/// What has become known beside the observed atoms, with what is true first.
fn learnt(
    action: &Action,
    before: &[(&str, Option<bool>)],
    after: &[(&str, Option<bool>)],
) -> Option<String> {
    let unknown = after
        .iter()
        .zip(before)
        .filter(|(_, (_, was))| was.is_none());
    let mut learnt: Vec<_> = unknown
        .filter_map(|(&(atom, value), _)| Some((atom, value?)))
        .collect();
    learnt.retain(|(atom, _)| action.observed().iter().all(|observed| observed != atom));
    learnt.sort_by_key(|(_, value)| !value);
    let literal = |&(atom, value): &(&str, bool)| {
        if value {
            atom.to_owned()
        } else {
            format!("(not {atom})")
        }
    };
    let mut words: Vec<_> = learnt.iter().take(LEARNT_SHOWN).map(literal).collect();
    if learnt.len() > LEARNT_SHOWN {
        words.push(format!("and {} more", learnt.len() - LEARNT_SHOWN));
    }
    (!words.is_empty()).then(|| words.join(" "))
}

impl Record<'_> {
    fn ending(&self) -> String {
        let actions = count(self.turns.len(), "action");
        match &self.outcome {
            Outcome::Goal => format!("The goal is reached after {actions}."),
            Outcome::Stuck(reason) => format!("The agent is stuck after {actions}: {reason}."),
        }
    }

    fn json(&self) -> Value {
        let turn = |(action, percept): &(Action, Vec<bool>)| json!({"action": action.to_string(), "observe": action.observed(), "observed": percept});
        let (result, reason) = match &self.outcome {
            Outcome::Goal => ("goal", None),
            Outcome::Stuck(reason) => ("stuck", Some(reason)),
        };
        json!({
            "seed": self.seed,
            "hidden": self.world.hidden().collect::<Vec<_>>(),
            "actions": self.turns.iter().map(turn).collect::<Vec<_>>(),
            "result": result,
            "reason": reason,
        })
    }
}
