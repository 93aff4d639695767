//! The run as an animated map that scrolls with the robot.

use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::thread;
use std::time::{Duration, Instant};

use cleanbot::{Action, Knowledge, Observer, Pose, RunError, Size};

use super::screen::Screen;
use crate::view::map::{self, Map, Palette};

/// Actions that come faster than this share a frame.
const SHORTEST_FRAME: Duration = Duration::from_millis(20);
/// The column numbers, a blank line, the legend and the status.
const LINES_BELOW_MAP: u16 = 4;

pub struct Animation {
    screen: Screen,
    size: Size,
    map: Map,
    delay: Duration,
    next_frame: Instant,
    actions: usize,
    cleaned: usize,
}

impl Animation {
    pub fn start(size: Size, delay: Duration, palette: Palette) -> io::Result<Self> {
        Ok(Self {
            screen: Screen::enter()?,
            size,
            map: Map {
                columns: 1..=1,
                rows: 1..=1,
                spaced: true,
                palette,
            },
            delay,
            next_frame: Instant::now(),
            actions: 0,
            cleaned: 0,
        })
    }

    fn draw(&mut self, action: Action, pose: Pose, known: Knowledge<'_>) -> Result<(), RunError> {
        let (size, map) = (self.size, &mut self.map);
        let (width, height) = Screen::size();
        let columns = width.saturating_sub(map::margin(size) + 1) / 2;
        let rows = height.saturating_sub(LINES_BELOW_MAP);
        map.columns = follow(*map.columns.start(), columns, size.width(), pose.at.x);
        map.rows = follow(*map.rows.start(), rows, size.height(), pose.at.y);

        let mut frame = Vec::new();
        map.write(&mut frame, size, pose, |cell| known.status(cell))?;
        writeln!(frame)?;
        map::write_legend(&mut frame, pose.facing, map.palette)?;
        writeln!(
            frame,
            "action {}: {action:5}  at {} facing {:5}  {} cleaned  Ctrl-C stops",
            self.actions, pose.at, pose.facing, self.cleaned,
        )?;
        Ok(self.screen.show(&String::from_utf8_lossy(&frame))?)
    }
}

impl Observer for Animation {
    fn acted(&mut self, action: Action, pose: Pose, known: Knowledge<'_>) -> Result<(), RunError> {
        self.actions += 1;
        self.cleaned += usize::from(action == Action::Clean);
        if Instant::now() >= self.next_frame {
            self.draw(action, pose, known)?;
            self.next_frame = Instant::now() + SHORTEST_FRAME;
        }
        thread::sleep(self.delay);
        Ok(())
    }
}

/// The part of `1..=side` to show in `room` cells: from `first`, or from the nearest place that
/// keeps the robot a quarter of the view away from both ends.
fn follow(first: u16, room: u16, side: u16, robot: u16) -> RangeInclusive<u16> {
    let last_offset = room.clamp(1, side) - 1;
    let border = last_offset / 4;
    let first = first
        .min(robot.saturating_sub(border))
        .max((robot + border).saturating_sub(last_offset))
        .clamp(1, side - last_offset);
    first..=first + last_offset
}

#[cfg(test)]
mod tests {
    use super::follow;

    #[test]
    fn the_view_moves_only_when_the_robot_nears_its_edge() {
        assert_eq!(follow(11, 21, 100, 26), 11..=31);
        assert_eq!(follow(11, 21, 100, 27), 12..=32);
        assert_eq!(follow(11, 21, 100, 15), 10..=30);
    }

    #[test]
    fn the_view_holds_the_robot_and_stays_on_the_floor() {
        for (room, side) in (0..14).flat_map(|room| (1..12).map(move |side| (room, side))) {
            for (first, robot) in (1..=side).flat_map(|a| (1..=side).map(move |b| (a, b))) {
                let view = follow(first, room, side, robot);
                assert!(view.contains(&robot) && *view.start() >= 1 && *view.end() <= side);
                assert_eq!(view.len(), usize::from(room.clamp(1, side)));
            }
        }
    }
}
