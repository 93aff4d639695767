//! The inputs of the untuned programs.

use super::{Dice, signed, unsigned};

/// The variables of each propositional formula.
pub const ATOMS: usize = 36;

/// A variable, and the value that makes the literal true.
pub type Literal = (usize, bool);

/// `size` formulas with three literals in a clause, and nearly too many clauses to be satisfied.
pub fn formulas(size: i64) -> impl Iterator<Item = Vec<[Literal; 3]>> {
    let mut dice = Dice::default();
    let mut clause = move || {
        let [a, b, c, ..] = dice.shuffled::<ATOMS>();
        [a, b, c].map(|atom| (atom, dice.below(2) == 1))
    };
    (0..size).map(move |_| (0..4 * ATOMS).map(|_| clause()).collect())
}

/// Each has one solution, and would have more without any one clue.
const PUZZLES: [&[u8; 81]; 6] = [
    b"3.............7.6...8..6.41.3...1.8924.......5......23.2.9.......4....1.1...54.9.",
    b"7...84..11..........8....654..1...5...9..7....5.2.3..73..9..7.......2....2.7....4",
    b"6..9.8..4....51..2...........7..5....31....7.......543........815..842...86.32..5",
    b".285...4...1..42.6.3......5..7..1..94....5.67.1....8....5.4....74..........9...2.",
    b".6...7.4....1.2.39......5...4......6..9...8..2.8....548.3.........9....8.5.6...2.",
    b"7...1.26.2...9.5......2...7.5....9..48..............18.....46..14...9..569.5..1..",
];

/// `size` puzzles row by row, with 0 for a blank: those above, with lines and digits shuffled.
pub fn puzzles(size: i64) -> impl Iterator<Item = [i64; 81]> {
    let mut dice = Dice::default();
    let puzzles = PUZZLES.iter().cycle().take(unsigned(size));
    puzzles.map(move |puzzle| {
        let [rows, columns] = [(); 2].map(|()| {
            let bands = dice.shuffled::<3>();
            bands.map(|band| dice.shuffled::<3>().map(|line| 3 * band + line))
        });
        let (rows, columns) = (rows.as_flattened(), columns.as_flattened());
        let digits = dice.shuffled::<9>();
        std::array::from_fn(
            |cell| match puzzle[9 * rows[cell / 9] + columns[cell % 9]] {
                b'.' => 0,
                digit => 1 + signed(digits[usize::from(digit - b'1')]),
            },
        )
    })
}

/// Ground equations over numbered nodes.
pub struct Equations {
    pub nodes: usize,
    /// A function, its argument and the result.
    pub applications: Vec<[usize; 3]>,
    pub equalities: Vec<[usize; 2]>,
}

/// Four copies of a random term graph, with `size` applications in all. Most leaves are then
/// equated with their copies, and a few other nodes at random.
pub fn equations(size: i64) -> Equations {
    const COPIES: usize = 4;
    const FUNCTIONS: usize = 8;
    let mut dice = Dice::default();
    let inner = unsigned(size).div_ceil(COPIES);
    let leaves = FUNCTIONS + inner / 50;
    let nodes = COPIES * (leaves + inner);
    let mut applications = Vec::new();
    for result in leaves..leaves + inner {
        let function = match dice.below(2) {
            0 => dice.below(FUNCTIONS),
            _ => dice.below(result),
        };
        let shape = [function, dice.below(result), result];
        applications.extend((0..COPIES).map(|copy| shape.map(|node| COPIES * node + copy)));
    }
    let mut equalities = Vec::new();
    for leaf in (0..leaves).filter(|leaf| leaf % 100 != 99) {
        equalities.extend((1..COPIES).map(|copy| [COPIES * leaf, COPIES * leaf + copy]));
        equalities.push([dice.below(nodes), dice.below(nodes)]);
    }
    Equations {
        nodes,
        applications,
        equalities,
    }
}

/// Five edges from each of `size` nodes to random others, with weights from 1 to 100.
pub fn roads(size: i64) -> impl Iterator<Item = (usize, usize, i64)> {
    let (mut dice, nodes) = (Dice::default(), unsigned(size));
    (0..5 * nodes).map(move |edge| (edge / 5, dice.below(nodes), 1 + signed(dice.below(100))))
}

/// `size` edges of a network in which a few hubs have an eighth of all ends. Some edges repeat.
pub fn network(size: i64) -> impl Iterator<Item = (usize, usize)> {
    const HUBS: usize = 8;
    let (mut dice, nodes) = (Dice::default(), HUBS + unsigned(size) / 4);
    let mut end = move || match dice.below(8) {
        0 => dice.below(HUBS),
        _ => dice.below(nodes),
    };
    (0..size).map(move |_| (end(), end()))
}

/// A statement on two variables, `p` and `q`.
#[derive(Clone, Copy, Debug)]
pub enum Statement {
    /// `p = &q`
    Address,
    /// `p = q`
    Copy,
    /// `p = *q`
    Load,
    /// `*p = q`
    Store,
}

/// `size` statements in functions of a hundred, which mostly keep to their own variables.
pub fn statements(size: i64) -> impl Iterator<Item = (Statement, usize, usize)> {
    const LOCALS: usize = 64;
    let mut dice = Dice::default();
    (0..unsigned(size)).map(move |number| {
        let statement = match dice.below(10) {
            0..3 => Statement::Address,
            3..8 => Statement::Copy,
            8 => Statement::Load,
            _ => Statement::Store,
        };
        let [p, q] = [LOCALS, LOCALS + 1].map(|among| number / 100 * LOCALS + dice.below(among));
        (statement, p, q)
    })
}

/// A category, and the two that it can be made of.
pub const GRAMMAR: [[&str; 3]; 8] = [
    ["sentence", "noun phrase", "verb phrase"],
    ["verb phrase", "verb", "noun phrase"],
    ["verb phrase", "verb phrase", "place"],
    ["noun phrase", "article", "noun"],
    ["noun phrase", "noun phrase", "place"],
    ["noun", "adjective", "noun"],
    ["noun", "noun", "noun"],
    ["place", "preposition", "noun phrase"],
];

/// A word, and a category that it can have.
pub const LEXICON: [[&str; 2]; 10] = [
    ["the", "article"],
    ["old", "adjective"],
    ["old", "noun"],
    ["robot", "noun"],
    ["office", "noun"],
    ["saw", "noun"],
    ["saw", "verb"],
    ["in", "preposition"],
    ["near", "preposition"],
    ["near", "verb"],
];

/// A sentence with `size` phrases, each of which can attach in many places.
pub fn sentence(size: i64) -> Vec<&'static str> {
    let mut dice = Dice::default();
    let mut words = vec!["the", "robot", "saw", "the", "office"];
    for _ in 0..size {
        words.extend([["in", "near"][dice.below(2)], "the"]);
        words.extend((dice.below(3) == 0).then_some("old"));
        words.push(["robot", "office", "saw"][dice.below(3)]);
    }
    words
}

/// `size` half-open intervals in no order, each of which overlaps about five others.
pub fn intervals(size: i64) -> impl Iterator<Item = (i64, i64)> {
    let mut dice = Dice::default();
    (0..size).map(move |_| {
        let start = signed(dice.below(20 * unsigned(size)));
        (start, start + 1 + signed(dice.below(100)))
    })
}
