//! The printed store. Snapshots depend on this format and order, so they do not change.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::{AnyTable, AnyTables};
use crate::argument::{Argument, Nested, write_constraint};
use crate::logic::Logic;
use crate::term::Term;
use crate::term::brief::Cut;
use crate::term::print::Numbering;

/// A constraint as text, with its variables cut out, as their numbers depend on the order.
#[derive(Clone)]
pub(crate) struct Line {
    pub(crate) text: String,
    pub(crate) variables: Vec<Term>,
}

/// Stands for a variable. Symbols and `Debug` escape it, and it sorts before all else.
const GAP: char = '\0';

impl Line {
    pub(crate) fn new(name: &str, args: &[Argument], nested: Nested, cut: Cut) -> Self {
        let (mut text, mut variables) = (String::new(), Vec::new());
        // Writing to a string cannot fail.
        let _ = write_constraint(&mut text, name, args, nested, &mut |out, term| {
            cut.write(out, term, &mut |out, variable| {
                variables.push(variable.clone());
                out.write_char(GAP)
            })
        });
        Self { text, variables }
    }

    /// Orders lines of the same text: by the numbers their variables would get, then by age.
    fn rank(&self, numbering: &Numbering) -> (Vec<(bool, usize)>, &[Term]) {
        let mut new = Numbering::default();
        let number = |variable| {
            numbering
                .get(variable)
                .map_or_else(|| (true, new.number(variable)), |n| (false, n))
        };
        (self.variables.iter().map(number).collect(), &self.variables)
    }

    /// Sorts by text alone.
    pub(crate) fn sort(lines: &mut [Self]) {
        lines.sort_by(|a, b| natural_order(&a.text, &b.text));
    }

    pub(crate) fn filled(&self, mut name: impl FnMut(&Term) -> String) -> String {
        let (mut text, mut variables) = (String::new(), self.variables.iter());
        for character in self.text.chars() {
            match (character == GAP).then(|| variables.next()).flatten() {
                Some(variable) => text += &name(variable),
                None => text.push(character),
            }
        }
        text
    }
}

/// A piece of text for sorting: numbers compare by value, so that 9 comes before 10.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Token<'a> {
    BeforeDigits(char),
    Negative(std::cmp::Reverse<Magnitude<'a>>),
    Positive(Magnitude<'a>),
    AfterDigits(char),
}

/// The number of digits before the point, then all the digits.
type Magnitude<'a> = (usize, &'a str);

fn tokens(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    std::iter::from_fn(move || {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let whole = digits(unsigned);
        if whole == 0 {
            let character = text.chars().next()?;
            text = &text[character.len_utf8()..];
            return Some(if character < '0' {
                Token::BeforeDigits(character)
            } else {
                Token::AfterDigits(character)
            });
        }
        let fraction = unsigned[whole..].strip_prefix('.').map_or(0, digits);
        let (number, rest) = unsigned.split_at(whole + fraction + usize::from(fraction > 0));
        let is_negative = unsigned.len() < text.len();
        text = rest;
        Some(if is_negative {
            Token::Negative(std::cmp::Reverse((whole, number)))
        } else {
            Token::Positive((whole, number))
        })
    })
}

fn natural_order(a: &str, b: &str) -> Ordering {
    tokens(a).cmp(tokens(b))
}

/// Numbers lines that differ only in their variables, always the lowest next.
fn number_alike(texts: &mut Vec<String>, lines: &[Line], numbering: &mut Numbering) {
    let mut waiting: BTreeSet<_> = lines
        .iter()
        .enumerate()
        .map(|(at, line)| (line.rank(numbering), at))
        .collect();
    let mut mentions: FxHashMap<&Term, Vec<usize>> = FxHashMap::default();
    for (at, line) in lines.iter().enumerate() {
        for variable in line
            .variables
            .iter()
            .filter(|variable| numbering.get(variable).is_none())
        {
            mentions.entry(variable).or_default().push(at);
        }
    }
    while let Some((_, next)) = waiting.pop_first() {
        let mut affected: Vec<usize> = lines[next]
            .variables
            .iter()
            .filter_map(|v| mentions.remove(v))
            .flatten()
            .collect();
        affected.sort_unstable();
        affected.dedup();
        affected.retain(|at| waiting.remove(&(lines[*at].rank(numbering), *at)));
        texts.push(lines[next].filled(|variable| format!("_{}", numbering.number(variable))));
        waiting.extend(
            affected
                .into_iter()
                .map(|at| (lines[at].rank(numbering), at)),
        );
    }
}

/// The lines of one table in the store's order, with their variables numbered.
pub(crate) fn sorted(mut lines: Vec<Line>, numbering: &mut Numbering) -> Vec<String> {
    Line::sort(&mut lines);
    let mut texts = Vec::with_capacity(lines.len());
    for alike in lines.chunk_by(|a, b| a.text == b.text) {
        number_alike(&mut texts, alike, numbering);
    }
    texts
}

/// The arguments of each stored constraint, as they are bound now.
pub(crate) fn describe_rows(
    table: &dyn AnyTable,
    logic: &Logic,
) -> impl Iterator<Item = Vec<Argument>> {
    let rows = table.rows().linked().map(|slot| table.describe(slot));
    rows.map(|args| args.iter().map(|arg| arg.resolved(logic)).collect())
}

/// Writes the constraints of one table, sorted, one per line.
pub(crate) fn write_table(
    out: &mut dyn Write,
    table: &dyn AnyTable,
    logic: &Logic,
    numbering: &mut Numbering,
) -> fmt::Result {
    let line = |args: Vec<_>| Line::new(table.name(), &args, Nested::ByDebug, numbering.1);
    let lines = sorted(describe_rows(table, logic).map(line).collect(), numbering);
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}

pub(crate) fn write_tables(
    out: &mut dyn fmt::Write,
    tables: &dyn AnyTables,
    logic: &Logic,
    numbering: &mut Numbering,
) -> fmt::Result {
    tables
        .visible()
        .try_for_each(|table| write_table(out, table, logic, numbering))
}

#[cfg(test)]
mod tests {
    use super::natural_order;

    #[test]
    fn numbers_sort_by_value() {
        let sorted = [
            "c(-10)", "c(-2.5)", "c(-2)", "c(0.125)", "c(0.5)", "c(9)", "c(10)", "c(a)", "c(a2)",
            "c(a10)",
        ];
        let mut lines = sorted;
        lines.reverse();
        lines.sort_by(|a, b| natural_order(a, b));
        assert_eq!(lines, sorted);
    }
}
