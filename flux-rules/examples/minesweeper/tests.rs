//! Each click is held against a SAT solver that sees the same board.

use chr_histories::{Formula, Sat, Step};

use super::board::{Board, Level, Square};
use super::player::{Click, play};

/// Plays the games, and gives the numbers of wins and of guesses.
fn judge(level: Level, games: u64) -> (u32, u32) {
    let (mut wins, mut guesses) = (0, 0);
    for seed in 0..games {
        let mut sat = Sat::default();
        sat.step(&Step::Exactly(
            level.mines,
            level.cells().map(u32::from).collect(),
        ));
        let mut last = None;
        let check = |board: &Board, click| {
            if let Some((cell, Square::Open(n))) = last.map(|cell| (cell, board.square(cell))) {
                sat.step(&Step::Assert(!Formula::Holds(cell.into())));
                sat.step(&Step::Exactly(
                    n.into(),
                    level.around(cell).map(u32::from).collect(),
                ));
            }
            let mut is_safe =
                |cell: u16| sat.step(&Step::Ask(Formula::Holds(cell.into()))) == Some(false);
            let (Click::Safe(cell) | Click::Guess(cell)) = click;
            if click == Click::Safe(cell) {
                assert!(
                    is_safe(cell),
                    "seed {seed}: {cell} may have a mine\n{board}"
                );
            } else {
                let mut closed = level
                    .cells()
                    .filter(|cell| !matches!(board.square(*cell), Square::Open(_)));
                assert_eq!(
                    closed.find(|cell| is_safe(*cell)),
                    None,
                    "seed {seed}: a guess\n{board}"
                );
                guesses += 1;
            }
            last = Some(cell);
        };
        wins += u32::from(play(&mut Board::new(level, seed), check).unwrap());
    }
    (wins, guesses)
}

#[test]
fn it_never_guesses_while_a_cell_is_provably_safe() {
    let (wins, guesses) = judge(
        Level {
            width: 8,
            height: 8,
            mines: 13,
        },
        25,
    );
    assert!(wins >= 8 && guesses >= 45, "{wins} wins, {guesses} guesses");
}

#[test]
#[ignore = "it needs a release build"]
fn nor_does_it_at_expert_level() {
    let (wins, guesses) = judge(Level::EXPERT, 10);
    assert!(wins >= 2 && guesses >= 20, "{wins} wins, {guesses} guesses");
}
