//! Which standard stream gets what, and in which colours.

use std::env;
use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};

use crate::view::map::Palette;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Stdout,
    Stderr,
}

impl Stream {
    /// A buffered writer, which the caller flushes.
    pub fn writer(self) -> BufWriter<Box<dyn Write>> {
        BufWriter::new(match self {
            Self::Stdout => Box::new(AutoStream::always(io::stdout())),
            Self::Stderr => Box::new(io::stderr()),
        })
    }

    /// Whether this is a terminal that can move its cursor.
    pub fn can_redraw(self) -> bool {
        let terminal = match self {
            Self::Stdout => io::stdout().is_terminal(),
            Self::Stderr => io::stderr().is_terminal(),
        };
        terminal && env::var_os("TERM").is_none_or(|name| name != "dumb")
    }
}

/// Standard output's colours, by its being a terminal, `NO_COLOR` and `CLICOLOR_FORCE`.
pub fn palette() -> Palette {
    match AutoStream::choice(&io::stdout()) {
        ColorChoice::Never => Palette::Plain,
        _ => Palette::Colour,
    }
}
