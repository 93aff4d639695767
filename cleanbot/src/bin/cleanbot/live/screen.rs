//! Borrowing the terminal for an animation, and giving it back however the run ends.

use std::io::{self, Write};
use std::process;

use anstream::AutoStream;

/// The alternate screen, no cursor, no line wrapping.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE: &str = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const TOP_LEFT: &str = "\x1b[H";
const CLEAR_LINE: &str = "\x1b[K";
const CLEAR_BELOW: &str = "\x1b[J";

/// What shells report for a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// Standard output's terminal, restored on drop and on a signal to stop.
pub struct Screen(());

impl Screen {
    pub fn enter() -> io::Result<Self> {
        ctrlc::set_handler(|| {
            // Holding the lock to the end keeps a further frame from following.
            let _stdout = io::stdout().lock();
            let _ = send(LEAVE);
            process::exit(INTERRUPTED);
        })
        .map_err(io::Error::other)?;
        send(ENTER)?;
        Ok(Self(()))
    }

    /// Columns and lines.
    pub fn size() -> (u16, u16) {
        terminal_size::terminal_size().map_or((80, 24), |(width, height)| (width.0, height.0))
    }

    /// Draws over the last frame, since clearing first would flicker.
    #[expect(clippy::unused_self, reason = "only an entered screen may be drawn on")]
    pub fn show(&mut self, frame: &str) -> io::Result<()> {
        let lines: Vec<&str> = frame.lines().take(Self::size().1.into()).collect();
        let body = lines.join(&format!("{CLEAR_LINE}\n"));
        send(&format!("{TOP_LEFT}{body}{CLEAR_BELOW}"))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = send(LEAVE);
    }
}

fn send(text: &str) -> io::Result<()> {
    let mut out = AutoStream::always(io::stdout().lock());
    out.write_all(text.as_bytes())?;
    out.flush()
}
