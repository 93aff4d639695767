//! The player. What is safe and what is a mine, it learns from a `State<Exact>` alone.

use flux_rules::exact::{Error, Exact, ExactState, State, fluents};

use super::board::{Board, Cell};
use super::risk::best_guess;

fluents! { mine(cell); }

/// A cell that is about to be clicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Click {
    Safe(Cell),
    Guess(Cell),
}

/// Plays to the end, and tells whether the game is won. `watch` sees the board before each click.
pub fn play(board: &mut Board, mut watch: impl FnMut(&Board, Click)) -> Result<bool, Error> {
    let level = board.level;
    let mut state = State::<Exact>::default();
    state.exactly(level.mines, level.cells().map(mine))?;

    let mut worth_asking = Vec::new();
    for _ in level.mines..level.cells().len() {
        let mut safe = find_safe(&state, board, &mut worth_asking)?;
        if safe.is_none() {
            // Nothing tells the cells away from the border apart, so one speaks for them all.
            let (border, inner): (Vec<_>, Vec<_>) =
                board.covered().partition(|cell| board.is_on_border(*cell));
            worth_asking.extend(inner.first().into_iter().chain(&border));
            safe = find_safe(&state, board, &mut worth_asking)?;
        }
        let cell = safe.unwrap_or_else(|| best_guess(board));
        watch(board, safe.map_or(Click::Guess(cell), Click::Safe));
        let Some(number) = board.click(cell) else {
            return Ok(false);
        };
        state.not_holds(mine(cell))?;
        state.exactly(number.into(), level.around(cell).map(mine))?;
        worth_asking.extend(level.around(cell));
    }
    Ok(true)
}

/// Asks about the cells until one is safe, and flags the mines on the way.
fn find_safe(
    state: &State<Exact>,
    board: &mut Board,
    cells: &mut Vec<Cell>,
) -> Result<Option<Cell>, Error> {
    while let Some(cell) = cells.pop() {
        if board.is_covered(cell) {
            match state.truth(mine(cell))? {
                Some(false) => return Ok(Some(cell)),
                Some(true) => board.flag(cell),
                None => {}
            }
        }
    }
    Ok(None)
}
