//! A world on the other end of standard input and output.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use flux_plan::{Action, Budget, Environment, Outcome, Problem};
use serde_json::json;

use crate::console::Console;
use crate::error::{Error, Verdict};

/// Ends a line that never does.
const REPLY_BYTES: u64 = 16 << 20;
/// How much of a malformed reply is shown.
const SHOWN_CHARACTERS: usize = 60;

struct Remote<'c> {
    console: &'c Console,
    budget: &'c Budget,
    /// An empty one is the end of the input.
    lines: Receiver<io::Result<Vec<u8>>>,
}

pub fn play(problem: &Problem, budget: &Budget, console: &Console) -> Result<Verdict, Error> {
    let remote = Remote {
        console,
        budget,
        lines: read_lines(),
    };
    match problem.game(budget)?.play(remote)? {
        Outcome::Goal => {
            console.print(json!({"result": "goal"}))?;
            Ok(Verdict::Yes)
        }
        Outcome::Stuck(reason) => {
            console.note(format_args!("stuck: {reason}"));
            console.print(json!({"result": "stuck"}))?;
            Ok(Verdict::No)
        }
    }
}

/// On a thread of its own, so that the time limit also ends a wait for a reply.
fn read_lines() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, lines) = mpsc::sync_channel(0);
    thread::spawn(move || {
        loop {
            let mut line = Vec::new();
            let read = io::stdin()
                .lock()
                .take(REPLY_BYTES)
                .read_until(b'\n', &mut line);
            if sender.send(read.map(|_| line)).is_err() {
                return;
            }
        }
    });
    lines
}

impl Remote<'_> {
    fn reply(&self, action: &Action) -> Result<String, Error> {
        loop {
            let cause = match self.lines.recv_timeout(Duration::from_millis(50)) {
                Ok(Ok(line)) if !line.is_empty() => {
                    return Ok(String::from_utf8_lossy(&line).into_owned());
                }
                Ok(Err(error)) => error.to_string(),
                Ok(Ok(_)) | Err(RecvTimeoutError::Disconnected) => {
                    "the input was closed".to_owned()
                }
                Err(RecvTimeoutError::Timeout) => {
                    self.budget.check()?;
                    continue;
                }
            };
            return Err(Error::World(format!("no reply to {action}: {cause}")));
        }
    }
}

impl Environment for Remote<'_> {
    type Action = Action;
    type Percept = Vec<bool>;
    type Error = Error;

    fn perform(&mut self, action: &Action) -> Result<Vec<bool>, Error> {
        let line = json!({"action": action.to_string(), "observe": action.observed()});
        let unsent = |error| {
            Error::World(format!(
                "cannot send {action}, as the output was closed: {error}"
            ))
        };
        self.console.print(line).map_err(unsent)?;
        let reply = self.reply(action)?;
        let reply = reply.trim_start_matches('\u{feff}').trim();
        serde_json::from_str(reply).map_err(|_| {
            let shown: String = reply.chars().take(SHOWN_CHARACTERS).collect();
            let example = json!(vec![true; action.observed().len()]);
            Error::World(format!(
                "the reply {shown:?} to {action} is malformed: expected a JSON array with a boolean for each observed atom, such as {example}"
            ))
        })
    }
}
