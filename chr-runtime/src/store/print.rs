//! The printed store. Snapshots depend on this format and order, so they do not change.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::AnyTable;
use crate::argument::{Argument, write_constraint};
use crate::logic::Logic;
use crate::term::Term;
use crate::term::print::{Numbering, write_term};

/// A constraint as text, with its variables cut out, as their numbers depend on the order.
struct Line {
    text: String,
    variables: Vec<Term>,
}

/// Stands for a variable. Symbols and `Debug` escape it, and it sorts before all else.
const GAP: char = '\0';

impl Line {
    fn new(name: &str, args: &[Argument]) -> Result<Self, fmt::Error> {
        let (mut text, mut variables) = (String::new(), Vec::new());
        write_constraint(&mut text, name, args, &mut |out, term| {
            write_term(out, term, &mut |out, variable| {
                variables.push(variable.clone());
                out.write_char(GAP)
            })
        })?;
        Ok(Self { text, variables })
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

    fn write(&self, out: &mut dyn Write, numbering: &mut Numbering) -> fmt::Result {
        let mut variables = self.variables.iter();
        for character in self.text.chars() {
            match (character == GAP).then(|| variables.next()).flatten() {
                Some(variable) => numbering.write(out, variable)?,
                None => out.write_char(character)?,
            }
        }
        out.write_char('\n')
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

/// Writes lines that differ only in their variables, always the lowest next.
fn write_alike(out: &mut dyn Write, lines: &[Line], numbering: &mut Numbering) -> fmt::Result {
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
        lines[next].write(out, numbering)?;
        waiting.extend(
            affected
                .into_iter()
                .map(|at| (lines[at].rank(numbering), at)),
        );
    }
    Ok(())
}

/// Writes the constraints of one table, sorted, one per line.
pub(crate) fn write_table(
    out: &mut dyn Write,
    table: &dyn AnyTable,
    logic: &Logic,
    numbering: &mut Numbering,
) -> fmt::Result {
    let line = |slot| {
        let args: Vec<_> = table
            .describe(slot)
            .iter()
            .map(|arg| arg.resolved(logic))
            .collect();
        Line::new(table.name(), &args)
    };
    let mut lines = table
        .rows()
        .linked()
        .map(line)
        .collect::<Result<Vec<_>, _>>()?;
    lines.sort_by(|a, b| natural_order(&a.text, &b.text));
    lines
        .chunk_by(|a, b| a.text == b.text)
        .try_for_each(|alike| write_alike(out, alike, numbering))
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
