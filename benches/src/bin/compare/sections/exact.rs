//! `Exact` against the kernel, against its own youth, and against a SAT solver.

#[path = "../../../../../flux-rules/examples/minesweeper/board.rs"]
mod board;
#[path = "../../../../../flux-rules/examples/minesweeper/player.rs"]
mod player;
#[path = "../../../../../flux-rules/examples/minesweeper/risk.rs"]
mod risk;

use anyhow::{Result, ensure};
use chr_benches::floors::Source;
use chr_histories::{Call, History, Kind, Sat, Step};
use flux_rules::exact::Exact;
use flux_rules::{Kernel, State};

use crate::ageing::{Run, Schedule};
use crate::job::Job;
use crate::process::{by_turns, timed};
use crate::table::{Table, Targets, figure, grouped, milliseconds, optional, verdict};

const SCHEDULE: Schedule = Schedule {
    young: 10_000,
    stretch: 500,
    stretches: 40,
};
/// The two agents are at different points of a random history.
const TIME_ALLOWANCE: f64 = 1.15;

const SHORT: u32 = 100;
const SHORT_SEEDS: u32 = 50;
const LONG: u32 = 10_000;
const GAMES: u32 = 1000;

pub fn measure() -> Result<String> {
    let mut targets = Targets::new();
    let floors = floors(&mut targets)?;
    patrol(&mut targets)?;
    let histories = histories()?;
    minesweeper(&mut targets)?;
    Ok(format!("{targets}\n{floors}\n{histories}"))
}

fn floors(targets: &mut Targets) -> Result<String> {
    let mut table = Table::new(["Floor", "Kernel ms", "Exact ms", "Exact / kernel"]);
    let mut worst = 0.0_f64;
    let samples = ["office-20", "office-100"].map(|name| Source::Sample(name.to_owned()));
    for source in samples.into_iter().chain([Source::Random(200)]) {
        let floor = source.load()?;
        let [(kernel, actions), (exact, exact_actions)] = by_turns(
            [
                &|| Ok(timed(|| cleanbot::run_on::<Kernel>(&floor))),
                &|| Ok(timed(|| cleanbot::run_on::<Exact>(&floor))),
            ],
            |run| run.0,
        )?;
        ensure!(
            actions? == exact_actions?,
            "the robots act differently on {source}"
        );
        worst = worst.max(exact / kernel);
        table.row([
            source.to_string(),
            milliseconds(kernel),
            milliseconds(exact),
            figure(exact / kernel),
        ]);
    }
    targets.at_most("The cleanbot, Exact / kernel: at most 2", Some(worst), 2.0);
    Ok(table.to_string())
}

struct Guard(State<Exact>, History);

impl Guard {
    fn new() -> Self {
        Self(State::default(), History::new(Kind::Patrol, 1))
    }

    fn walk(&mut self, actions: u32) -> Result<()> {
        for step in self.1.by_ref().take(actions as usize).flatten() {
            let answer = Call::from(&step).on(&mut self.0)?;
            ensure!(
                !matches!((step, answer), (Step::Assert(_), Some(false))),
                "a percept was refused"
            );
        }
        Ok(())
    }
}

pub fn run_patrol() -> Result<Run> {
    SCHEDULE.run(|| Ok(Guard::new()), Guard::walk)
}

fn patrol(targets: &mut Targets) -> Result<()> {
    let run: Run = Job::ExactPatrol.run()?;
    let ([young, old], [young_peak, old_peak]) = (run.microseconds, run.peak_mib);
    targets.add(
        "The patrol, µs per action at 10^4 and 10^6: the same",
        format!("{}, {}", figure(young), figure(old)),
        Some(old <= TIME_ALLOWANCE * young),
    );
    targets.add(
        "Its peak MiB: the same",
        format!("{}, {}", optional(young_peak), optional(old_peak)),
        run.has_same_memory(),
    );
    Ok(())
}

/// The microseconds per action of `Exact` and of batsat, which take turns.
fn race(kind: Kind, actions: u32, seeds: u32) -> Result<[f64; 2]> {
    let mut seconds = [0.0; 2];
    for seed in 0..seeds {
        let mut history = History::new(kind, seed.into());
        let (making_state, mut state) = timed(State::<Exact>::default);
        let (making_sat, mut sat) = timed(Sat::default);
        seconds = [seconds[0] + making_state, seconds[1] + making_sat];
        for _ in 0..actions / SHORT {
            let steps: Vec<_> = history.by_ref().take(SHORT as usize).flatten().collect();
            let calls: Vec<_> = steps.iter().map(Call::from).collect();
            let ours = timed(|| {
                calls
                    .iter()
                    .map(|call| call.on(&mut state))
                    .collect::<Result<Vec<_>, _>>()
            });
            let theirs = timed(|| steps.iter().map(|step| sat.step(step)).collect::<Vec<_>>());
            ensure!(
                ours.1? == theirs.1,
                "the answers differ on {kind:?}, seed {seed}"
            );
            seconds = [seconds[0] + ours.0, seconds[1] + theirs.0];
        }
    }
    Ok(seconds.map(|seconds| seconds * 1e6 / f64::from(actions * seeds)))
}

fn histories() -> Result<String> {
    let mut table = Table::new([
        "History",
        "Actions",
        "Exact µs",
        "batsat µs",
        "Exact / batsat",
        "Target",
        "Met",
    ]);
    for (actions, seeds, bound) in [(SHORT, SHORT_SEEDS, 3.0), (LONG, 1, 1.0)] {
        // A survey has learnt all that it can after a few hundred actions.
        for kind in Kind::ALL
            .into_iter()
            .filter(|kind| actions == SHORT || *kind != Kind::Survey)
        {
            let [ours, theirs] = race(kind, actions, seeds)?;
            table.row([
                format!("{kind:?}"),
                grouped(actions),
                figure(ours),
                figure(theirs),
                figure(ours / theirs),
                bound.to_string(),
                verdict(Some(ours <= bound * theirs)),
            ]);
        }
    }
    Ok(table.to_string())
}

fn minesweeper(targets: &mut Targets) -> Result<()> {
    let play = |seed: u32| {
        player::play(
            &mut board::Board::new(board::Level::EXPERT, seed.into()),
            |_, _| {},
        )
    };
    let (seconds, wins) = timed(|| {
        (1..=GAMES)
            .map(|seed| play(seed).map(u32::from))
            .sum::<Result<u32, _>>()
    });
    let games = f64::from(GAMES);
    targets.at_least(
        "Minesweeper, % of 1,000 expert games won: at least 35",
        Some(100.0 * f64::from(wins?) / games),
        35.0,
    );
    targets.at_most(
        "Its ms per game: at most 100",
        Some(seconds * 1e3 / games),
        100.0,
    );
    Ok(())
}
