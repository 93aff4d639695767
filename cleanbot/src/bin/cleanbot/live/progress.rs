//! A progress bar on standard error, once a run proves to be long.

use std::time::{Duration, Instant};

use cleanbot::{Action, Floor, Knowledge, Observer, Pose, Room, RunError};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const QUIET_FOR: Duration = Duration::from_millis(500);
/// Keeps the clock out of the cost of an action.
const MOVES_PER_UPDATE: u64 = 64;

pub struct Progress {
    start: Instant,
    moves: u64,
    most_moves: u64,
    /// Clears itself when dropped.
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(floor: &Floor) -> Self {
        let free = floor.size().area() - floor.cells(Room::Occupied).count();
        Self {
            start: Instant::now(),
            moves: 0,
            // Into each cell once, and back out of it.
            most_moves: 2 * free as u64,
            bar: None,
        }
    }
}

impl Observer for Progress {
    fn acted(&mut self, action: Action, _: Pose, _: Knowledge<'_>) -> Result<(), RunError> {
        if action != Action::Go {
            return Ok(());
        }
        self.moves += 1;
        if self.moves.is_multiple_of(MOVES_PER_UPDATE) && self.start.elapsed() >= QUIET_FOR {
            let bar = self.bar.get_or_insert_with(|| {
                let template = "cleaning {wide_bar} {percent:>3}%  {human_pos} moves";
                let style = ProgressStyle::with_template(template).expect("a valid template");
                let bar = ProgressBar::new(self.most_moves).with_style(style);
                bar.with_finish(ProgressFinish::AndClear)
            });
            bar.set_position(self.moves);
        }
        Ok(())
    }
}
