//! Terms as text. Snapshots depend on this format, so it does not change.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::Term;
use super::brief::Cut;
use super::repr::ANONYMOUS;

/// Numbers variables by first appearance.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbering(FxHashMap<Term, usize>, pub(crate) Cut);

impl Numbering {
    pub(crate) fn cutting(cut: Cut) -> Self {
        Self(FxHashMap::default(), cut)
    }

    pub(crate) fn get(&self, variable: &Term) -> Option<usize> {
        self.0.get(variable).copied()
    }

    pub(crate) fn number(&mut self, variable: &Term) -> usize {
        let next = self.0.len();
        *self.0.entry(variable.clone()).or_insert(next)
    }

    /// The variables in the order of their numbers.
    pub(crate) fn variables(&self) -> Vec<Term> {
        let mut variables: Vec<_> = self.0.keys().cloned().collect();
        variables.sort_unstable_by_key(|variable| self.get(variable));
        variables
    }

    pub(crate) fn write(&mut self, out: &mut dyn Write, term: &Term) -> fmt::Result {
        self.1.write(out, term, &mut |out, variable| {
            write!(out, "_{}", self.number(variable))
        })
    }

    pub(super) fn pad(&mut self, f: &mut fmt::Formatter<'_>, term: &Term) -> fmt::Result {
        if f.width().is_some() {
            let mut text = String::new();
            self.write(&mut text, term)?;
            return f.pad(&text);
        }
        self.write(f, term)
    }
}

enum Piece<'a> {
    Term(&'a Term),
    /// What follows an item of a list.
    Tail(&'a Term),
    Text(char),
}

pub(crate) type WriteTerm<'a> = dyn FnMut(&mut dyn Write, &Term) -> fmt::Result + Send + 'a;

pub(crate) fn write_term(
    out: &mut dyn Write,
    term: &Term,
    variable: &mut WriteTerm,
) -> fmt::Result {
    let mut pending = vec![Piece::Term(term)];
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(text) => out.write_char(text)?,
            Piece::Tail(tail) => match tail.as_cons() {
                Some((head, tail)) => {
                    pending.extend([Piece::Tail(tail), Piece::Term(head), Piece::Text(',')]);
                }
                None if tail.is_nil() => out.write_char(']')?,
                None => pending.extend([Piece::Text(']'), Piece::Term(tail), Piece::Text('|')]),
            },
            Piece::Term(term) => {
                if let Some((head, tail)) = term.as_cons() {
                    pending.extend([Piece::Tail(tail), Piece::Term(head), Piece::Text('[')]);
                } else if let Some(node) = term.node() {
                    pending.push(Piece::Text(')'));
                    for (position, arg) in node.args.iter().enumerate().rev() {
                        pending.extend([
                            Piece::Term(arg),
                            Piece::Text(if position == 0 { '(' } else { ',' }),
                        ]);
                    }
                    pending.push(Piece::Term(&node.functor));
                } else if term.is_var() {
                    variable(out, term)?;
                } else {
                    write_constant(out, term)?;
                }
            }
        }
    }
    Ok(())
}

fn write_constant(out: &mut dyn Write, term: &Term) -> fmt::Result {
    match (term.as_int(), term.wildcard_code(), term.as_symbol()) {
        (Some(value), ..) => write!(out, "{value}"),
        (_, Some(ANONYMOUS), _) => out.write_char('_'),
        (_, Some(code), _) => write!(out, "_W{}", code - 1),
        (.., Some(text)) => write_symbol(out, text),
        _ => out.write_str("[]"),
    }
}

/// Quotes a symbol that could be read as anything else.
fn write_symbol(out: &mut dyn Write, text: &str) -> fmt::Result {
    let is_plain = text.starts_with(|c: char| c.is_ascii_lowercase())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_plain {
        return out.write_str(text);
    }
    out.write_char('\'')?;
    for c in text.chars() {
        if c.is_control() || c == '\'' || c == '\\' {
            write!(out, "{}", c.escape_default())?;
        } else {
            out.write_char(c)?;
        }
    }
    out.write_char('\'')
}

/// Variables print as `_0`, `_1` by first appearance in this term.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Numbering::default().pad(f, self)
    }
}

/// Variables print as `_G0`, `_G1` in the order their solver made them. It is [brief](Term::brief).
impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Cut::Repetitive.write(f, self, &mut |out, variable| match variable.cell() {
            Some(cell) => write!(out, "_G{}", cell.age),
            None => Ok(()),
        })
    }
}
