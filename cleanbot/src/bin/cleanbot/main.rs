//! The `cleanbot` command.

mod error;
mod files;
mod live;
mod options;
mod streams;
mod view;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;
use std::time::Duration;

use anstyle::AnsiColor;
use clap::Parser;
use cleanbot::{Floor, Observer, Outcome, RunError};

use error::Error;
use files::Format;
use live::{Animation, Firings, Progress, StepTable};
use options::Options;
use streams::Stream;
use view::{json, map, summary, svg, why};

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Error::Output(error)) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            let style = AnsiColor::Red.on_default().bold();
            let _ = writeln!(anstream::stderr(), "{style}error:{style:#} {error}");
            ExitCode::from(error.exit_code())
        }
    }
}

fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == ErrorKind::BrokenPipe
}

/// What standard output ends with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Document {
    Map,
    Json,
    Svg,
}

impl Document {
    fn chosen_by(options: &Options) -> Result<Self, Error> {
        let svg = options.svg.as_deref();
        match (options.json, svg.is_some_and(files::is_standard_stream)) {
            (false, false) => Ok(Self::Map),
            (true, false) => Ok(Self::Json),
            (false, true) => Ok(Self::Svg),
            (true, true) => Err(Error::TwoDocuments),
        }
    }

    /// Where tables, traces and explanations go. A document for programs has its stream to itself.
    fn commentary(self) -> Stream {
        match self {
            Self::Map => Stream::Stdout,
            Self::Json | Self::Svg => Stream::Stderr,
        }
    }

    fn print(self, floor: &Floor, outcome: &Outcome) -> io::Result<()> {
        let mut out = Stream::Stdout.writer();
        match self {
            Self::Map => {
                map::write(&mut out, outcome, streams::palette())?;
                writeln!(out)?;
                summary::write(&mut out, floor, outcome)?;
            }
            Self::Json => json::write(&mut out, outcome)?,
            Self::Svg => svg::write(&mut out, floor, outcome)?,
        }
        out.flush()
    }
}

fn run(options: &Options) -> Result<(), Error> {
    let document = Document::chosen_by(options)?;
    let floor = files::load_floor(options)?;
    let size = floor.size();
    if let Some(&cell) = options.why.iter().find(|&&cell| !size.contains(cell)) {
        return Err(Error::NoSuchCell { cell, size });
    }
    let picture = options.svg.as_deref().filter(|_| document != Document::Svg);
    if let Some(path) = picture {
        files::check(path, Format::Picture)?;
    }
    if let Some(path) = &options.html {
        if files::is_standard_stream(path) || picture == Some(path) {
            return Err(Error::PageWithoutFile);
        }
        files::check(path, Format::Page)?;
    }

    let mut observers = observers(options, &floor, document.commentary())?;
    let outcome = cleanbot::run_observed(&floor, &mut observers);
    // Gives the terminal back.
    drop(observers);
    let has_other_reader = picture.is_some() || options.html.is_some() || document != Document::Map;
    let outcome = match outcome {
        // `--steps --svg FILE | head` must still leave a picture.
        Err(RunError::Observer(error)) if is_closed_pipe(&error) && has_other_reader => {
            cleanbot::run(&floor)?
        }
        outcome => outcome?,
    };

    if let Some(path) = picture {
        files::save_picture(path, &floor, &outcome)?;
    }
    if let Some(path) = &options.html {
        files::save_page(path, &floor)?;
    }
    document.print(&floor, &outcome)?;
    let mut out = document.commentary().writer();
    if let Some(reason) = summary::why_stuck(&outcome) {
        writeln!(out, "\n{reason}")?;
    }
    for &cell in &options.why {
        let explanation = cleanbot::explain(&floor, &outcome, cell).map_err(RunError::from)?;
        writeln!(out)?;
        why::write(&mut out, cell, &outcome, &explanation)?;
    }
    Ok(out.flush()?)
}

fn observers(
    options: &Options,
    floor: &Floor,
    commentary: Stream,
) -> io::Result<Vec<Box<dyn Observer>>> {
    let mut observers: Vec<Box<dyn Observer>> = Vec::new();
    if options.watch && Stream::Stdout.can_redraw() {
        let delay = Duration::from_millis(options.delay.into());
        let animation = Animation::start(floor.size(), delay, streams::palette())?;
        observers.push(Box::new(animation));
    } else if options.watch {
        let note = "note: --watch needs a terminal, so only the result is shown";
        writeln!(io::stderr(), "{note}")?;
    }
    if options.trace {
        observers.push(Box::new(Firings(commentary.writer())));
    }
    if options.steps {
        observers.push(Box::new(StepTable::new(commentary.writer())));
    }
    if observers.is_empty() && Stream::Stderr.can_redraw() {
        observers.push(Box::new(Progress::new(floor)));
    }
    Ok(observers)
}
