//! Minesweeper at expert level, by a player that never guesses while some cell is provably safe.
//!
//! `cargo run --release -p flux-rules --example minesweeper -- [--seed N] [--games N]`

mod board;
mod player;
mod risk;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;
use std::{env, thread};

use board::{Board, Level};
use player::{Click, play};

const USAGE: &str = "usage: minesweeper [--seed N] [--games N]
Plays one game and draws it, or plays several from that seed on and counts the wins.";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let (mut seed, mut games) = (1, None);
    let mut arguments = env::args_os()
        .skip(1)
        .map(|text| text.to_string_lossy().into_owned());
    while let Some(flag) = arguments.next() {
        let mut number = || {
            let number = arguments.next().and_then(|text| text.parse::<u64>().ok());
            number.ok_or_else(|| format!("{flag} needs a whole number\n{USAGE}"))
        };
        match flag.as_str() {
            "--seed" => seed = number()?,
            "--games" => games = Some(number()?),
            "--help" | "-h" => return Ok(writeln!(io::stdout(), "{USAGE}")?),
            _ => return Err(format!("unknown argument {flag}\n{USAGE}").into()),
        }
    }
    let Some(games) = games else {
        return show(seed);
    };
    let mut wins = 0;
    for game in 0..games {
        wins += u64::from(play(
            &mut Board::new(Level::EXPERT, seed.wrapping_add(game)),
            |_, _| {},
        )?);
    }
    Ok(writeln!(io::stdout(), "Won {wins} of {games} games.")?)
}

/// On a terminal the game is drawn as it goes. Otherwise only its end is.
fn show(seed: u64) -> Result<(), Box<dyn Error>> {
    let mut out = io::stdout();
    let is_live = out.is_terminal();
    let has_colour = is_live && env::var_os("NO_COLOR").is_none();
    let picture = |board: &Board| {
        if has_colour {
            format!("{board:#}")
        } else {
            board.to_string()
        }
    };

    let (mut board, mut clicks, mut guesses) = (Board::new(Level::EXPERT, seed), 0, 0);
    let is_won = play(&mut board, |board, click| {
        // The first click is safe by the rules of the game.
        let is_guess = matches!(click, Click::Guess(_)) && clicks > 0;
        (clicks, guesses) = (clicks + 1, guesses + u32::from(is_guess));
        if is_live {
            // The cursor goes back up, so that the next picture covers this one.
            let _ = write!(out, "{}\x1b[{}A", picture(board), board.level.height)
                .and_then(|()| out.flush());
            thread::sleep(Duration::from_millis(if is_guess { 500 } else { 15 }));
        }
    })?;
    let outcome = if is_won { "Won" } else { "Lost" };
    Ok(writeln!(
        out,
        "{}{outcome}. Clicks: {clicks}. Guesses: {guesses}.",
        picture(&board)
    )?)
}
