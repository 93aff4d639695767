//! The command line's grammar.

use std::path::PathBuf;

use clap::Parser;
use cleanbot::{Cell, Density, Size};

const AFTER_HELP: &str = "\
A floor file has one line per row, northernmost first. The robot starts at the
bottom left, (1,1), facing north. `//` starts a comment.
  +  hallway: the robot knows that nobody is there
  .  an empty office
  X  an occupied office

Examples:
  cleanbot --watch
  cleanbot --why 3,1 --why 5,1
  cleanbot --random 40x20 --seed 7 --svg run.svg
  cleanbot --json - < floor.txt";

/// A robot cleans an office floor without disturbing anyone. It senses light next to occupied
/// offices, and reasons with FLUX about which ones they are.
#[derive(Debug, Parser)]
#[command(version, after_help = AFTER_HELP, max_term_width = 100)]
#[expect(clippy::struct_excessive_bools, reason = "one for each flag")]
pub struct Options {
    /// A floor file, or - for standard input [default: the paper's floor]
    #[arg(conflicts_with_all = ["random", "density", "seed"])]
    pub floor: Option<PathBuf>,

    /// Make a floor of this width and height, such as 40x20
    #[arg(long, value_name = "WxH", value_parser = size, help_heading = "Random floors")]
    pub random: Option<Size>,

    /// The chance that an office is occupied, from 0 to 1 [default: 0.05]
    #[arg(long, value_name = "P", value_parser = density, requires = "random")]
    #[arg(allow_negative_numbers = true, help_heading = "Random floors")]
    pub density: Option<Density>,

    /// The same seed always gives the same floor
    #[arg(long, value_name = "N", default_value_t = 0, requires = "random")]
    #[arg(allow_negative_numbers = true, help_heading = "Random floors")]
    pub seed: u64,

    /// Print the result as one JSON object; other text goes to standard error
    #[arg(long, help_heading = "Output")]
    pub json: bool,

    /// Draw the floor, the path and the final knowledge into FILE, or - for standard output
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub svg: Option<PathBuf>,

    /// Print the paper's table, one row for each step of the main loop
    #[arg(long, help_heading = "Output")]
    pub steps: bool,

    /// Print the rules that fire for each action
    #[arg(long, help_heading = "Output")]
    pub trace: bool,

    /// Write a page that steps through the first 100,000 rule firings into FILE
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub html: Option<PathBuf>,

    /// Explain what is known of a cell at the end; may be repeated
    #[arg(long, value_name = "X,Y", value_parser = cell, help_heading = "Output")]
    pub why: Vec<Cell>,

    /// Animate the run in the terminal
    #[arg(long, conflicts_with_all = ["steps", "trace"], help_heading = "Output")]
    pub watch: bool,

    /// Milliseconds for each action of the animation
    #[arg(long, value_name = "MS", default_value_t = 80, requires = "watch")]
    #[arg(help_heading = "Output")]
    pub delay: u16,
}

/// Two whole numbers. One too large for `usize` is still a number, and saturates.
fn pair(text: &str, separators: &[char]) -> Option<(usize, usize)> {
    let number = |digits: &str| {
        let digits = digits.trim();
        let whole = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        whole.then(|| digits.parse().unwrap_or(usize::MAX))
    };
    let (first, second) = text.split_once(separators)?;
    number(first).zip(number(second))
}

fn size(text: &str) -> Result<Size, String> {
    let (width, height) =
        pair(text, &['x', 'X', '×']).ok_or("expected a width and a height, such as 40x20")?;
    Size::new(width, height)
        .ok_or_else(|| format!("a floor has from 1 to {} cells a side", Size::MAX_SIDE))
}

fn density(text: &str) -> Result<Density, &'static str> {
    let chance = match text.strip_suffix('%') {
        Some(percent) => percent.parse().map(|percent: f64| percent / 100.0),
        None => text.parse(),
    };
    let density = chance.ok().and_then(Density::new);
    density.ok_or("expected a number from 0 to 1, such as 0.05, or a percentage, such as 5%")
}

fn cell(text: &str) -> Result<Cell, String> {
    let bare = text.trim_start_matches('(').trim_end_matches(')');
    let (x, y) = pair(bare, &[',']).ok_or("expected a column and a row, such as 3,1")?;
    let corner = Size::new(x, y)
        .ok_or_else(|| format!("coordinates run from 1 to at most {}", Size::MAX_SIDE))?;
    Ok(Cell {
        x: corner.width(),
        y: corner.height(),
    })
}
