//! The paper's comparison of progression in FLUX with regression.

use std::sync::mpsc::{Sender, channel};
use std::time::Instant;

use anyhow::{Result, ensure};
use chr_benches::regression;
use cleanbot::{Action, Floor, Knowledge, Observer, Pose, RunError};

use crate::Options;
use crate::plot::{Axis, Plot};
use crate::table::{Table, figure};

const SIDES: [u16; 5] = [4, 6, 8, 10, 12];
const FLOORS: u8 = 10;
/// The side of the floors on which the time for an action is followed, in stages of so many actions.
const FOLLOWED: u16 = 6;
const STAGE: u8 = 20;
const REPEATS: usize = 3;

/// For each action of a run, the microseconds since the one before: in FLUX, and by regression.
type Times = Vec<[f64; 2]>;

struct Clock(Sender<Instant>);

impl Observer for Clock {
    fn acted(&mut self, _: Action, _: Pose, _: Knowledge<'_>) -> Result<(), RunError> {
        self.0.send(Instant::now()).ok();
        Ok(())
    }
}

/// The least time of each action in a few runs, which leaves out what other processes took.
fn times(floor: &Floor) -> Result<Times> {
    let mut best = Times::new();
    for _ in 0..REPEATS {
        let (clock, moments) = channel();
        clock.send(Instant::now())?;
        let actions = cleanbot::run_observed(floor, &mut [Box::new(Clock(clock))])?.actions;
        let mut regressed = vec![Instant::now()];
        let theirs = regression::run(floor, &mut || regressed.push(Instant::now()));
        ensure!(actions == theirs, "the two robots differ on\n{floor}");

        best.resize(actions.len(), [f64::INFINITY; 2]);
        for (system, moments) in [moments.iter().collect(), regressed].iter().enumerate() {
            for (best, pair) in best.iter_mut().zip(moments.windows(2)) {
                best[system] = best[system].min((pair[1] - pair[0]).as_secs_f64() * 1e6);
            }
        }
    }
    Ok(best)
}

/// How many actions there are, and the sum of their times.
fn total<'a>(actions: impl Iterator<Item = &'a [f64; 2]>) -> (f64, [f64; 2]) {
    actions.fold((0.0, [0.0; 2]), |(count, [a, b]), [c, d]| {
        (count + 1.0, [a + c, b + d])
    })
}

pub fn measure(options: &Options) -> Result<String> {
    let mut by_size = Table::new([
        "Floor",
        "Actions",
        "FLUX ms",
        "Regression ms",
        "Times as fast",
    ]);
    let (mut sizes, mut followed) = (Vec::new(), Vec::new());
    for side in SIDES {
        let runs = (0..FLOORS).map(|seed| times(&regression::floor(side, seed.into())?));
        let runs = runs.collect::<Result<Vec<_>>>()?;
        let (actions, sums) = total(runs.iter().flatten());
        let means @ [flux, regressed] = sums.map(|sum| sum / 1e3 / f64::from(FLOORS));
        let cells = [
            actions / f64::from(FLOORS),
            flux,
            regressed,
            regressed / flux,
        ];
        let [actions, flux, regressed, ratio] = cells.map(figure);
        by_size.row([format!("{side}x{side}"), actions, flux, regressed, ratio]);
        sizes.push((f64::from(side), means));
        if side == FOLLOWED {
            followed = runs;
        }
    }

    let mut by_stage = Table::new(["Actions", "FLUX µs", "Regression µs"]);
    let mut stages = Vec::new();
    for first in (0_u16..).step_by(STAGE.into()) {
        let stage = followed
            .iter()
            .flat_map(|run| run.iter().skip(first.into()).take(STAGE.into()));
        let (actions, sums) = total(stage);
        // Runs end at different times, so the last stages would be the mean of few.
        if 2.0 * actions < f64::from(STAGE) * f64::from(FLOORS) {
            break;
        }
        let (last, means) = (first + u16::from(STAGE), sums.map(|sum| sum / actions));
        by_stage.row([
            format!("{}-{last}", first + 1),
            figure(means[0]),
            figure(means[1]),
        ]);
        stages.push((f64::from(last), means));
    }

    if options.write {
        let lines = |points: &[(f64, [f64; 2])]| {
            let line = |system: usize| points.iter().map(|(x, ys)| (*x, ys[system])).collect();
            vec![("FLUX", line(0)), ("Regression", line(1))]
        };
        Plot {
            title: "Run time against the size of the floor",
            x: Axis::Linear("Side of the floor in cells"),
            y: Axis::Logarithmic("Milliseconds"),
            lines: lines(&sizes),
        }
        .save("regression-by-size")?;
        Plot {
            title: "Time to select an action on 6x6 floors",
            x: Axis::Linear("Actions so far"),
            y: Axis::Linear("Microseconds"),
            lines: lines(&stages),
        }
        .save("regression-by-stage")?;
    }
    Ok(format!("{by_size}\n{by_stage}"))
}
