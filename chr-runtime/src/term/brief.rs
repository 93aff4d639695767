//! Terms as text for people. A term that shares its parts can be exponentially large as a tree, so
//! such a term is shown in outline, with `..` for what is left out.

use std::collections::VecDeque;
use std::fmt::{self, Write};
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Term;
use super::print::{Numbering, WriteTerm, write_term};

/// A term with no more repeated parts than this is never [`Cut::Repetitive`].
const FREE_REPEATS: usize = 1000;
/// Nor is one with no more than this many for each distinct part.
const REPEATS_PER_PART: usize = 8;
/// A term with more parts than this is [`Cut::Long`].
const MOST_PARTS: usize = 100;
/// About how many parts an outline has.
const OUTLINE_PARTS: usize = 12;
/// How many items or arguments in a row an outline has.
const OUTLINE_WIDTH: usize = 8;

/// Which terms are shown in outline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Cut {
    #[default]
    Never,
    /// Those that are large because they repeat themselves. The text of any other is in
    /// proportion to its memory.
    Repetitive,
    /// All that would not fit on a few lines.
    Long,
}

impl Cut {
    pub(crate) fn write(
        self,
        out: &mut dyn Write,
        term: &Term,
        variable: &mut WriteTerm,
    ) -> fmt::Result {
        let is_cut = match self {
            Self::Never => false,
            Self::Repetitive => has_more_parts(term, FREE_REPEATS) && is_repetitive(term),
            Self::Long => has_more_parts(term, MOST_PARTS),
        };
        if is_cut {
            write_outline(out, term, OUTLINE_PARTS, variable)
        } else {
            write_term(out, term, variable)
        }
    }
}

/// The parts of `term` as a tree, level by level, which meets repeats long before the leaves.
fn parts(term: &Term) -> impl Iterator<Item = &Term> {
    let (mut level, mut waiting) = (std::slice::from_ref(term).iter(), VecDeque::new());
    std::iter::from_fn(move || {
        let part = level.next().or_else(|| {
            level = <[Term]>::iter(waiting.pop_front()?);
            level.next()
        })?;
        waiting.extend(Some(part.args()).filter(|args| !args.is_empty()));
        Some(part)
    })
}

fn has_more_parts(term: &Term, most: usize) -> bool {
    parts(term).nth(most).is_some()
}

/// Goes by hashes, not addresses, so that equal terms print alike however they were built.
fn is_repetitive(term: &Term) -> bool {
    let (mut hashes, mut distinct, mut repeats) = (FxHashSet::default(), 0, 0);
    parts(term).any(|part| {
        let width = part.args().len();
        if width > 0 && hashes.insert(FxBuildHasher.hash_one(part)) {
            distinct += width;
        } else {
            repeats += width;
        }
        repeats > FREE_REPEATS.max(REPEATS_PER_PART * distinct)
    })
}

/// `budget` falls with each level, which bounds the recursion.
fn write_outline(
    out: &mut dyn Write,
    term: &Term,
    budget: usize,
    variable: &mut WriteTerm,
) -> fmt::Result {
    if term.args().is_empty() {
        return write_term(out, term, variable);
    }
    let width = OUTLINE_WIDTH.min(budget);
    let (items, has_more, tail, close): (Vec<_>, _, _, _) = if let Some(name) = term.name() {
        write!(out, "{}(", Term::symbol(name))?;
        let args = term.args();
        (
            args.iter().take(width).collect(),
            args.len() > width,
            None,
            ')',
        )
    } else {
        out.write_char('[')?;
        let (mut items, mut rest) = (Vec::new(), term);
        while let Some((head, tail)) = rest.as_cons().filter(|_| items.len() < width) {
            items.push(head);
            rest = tail;
        }
        let has_more = rest.as_cons().is_some();
        (
            items,
            has_more,
            (!has_more && !rest.is_nil()).then_some(rest),
            ']',
        )
    };
    let each = budget.saturating_sub(1) / items.len().max(1);
    for (position, item) in items.iter().enumerate() {
        out.write_str(if position == 0 { "" } else { "," })?;
        write_outline(out, item, each, variable)?;
    }
    if has_more {
        out.write_str(if items.is_empty() { ".." } else { ",.." })?;
    }
    if let Some(tail) = tail {
        out.write_char('|')?;
        write_outline(out, tail, each, variable)?;
    }
    out.write_char(close)
}

struct Brief<'a>(&'a Term);

impl fmt::Display for Brief<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Numbering::cutting(Cut::Repetitive).pad(f, self.0)
    }
}

impl Term {
    /// The term for a message. It prints as the term does, unless it repeats its own parts
    /// thousands of times: then it prints in outline, as `f(f(..),f(..))`. So does `Debug`.
    ///
    /// ```
    /// use chr_runtime::{Term, term};
    ///
    /// let huge = (0..200).fold(term!(0), |half, _| term!(f(half, half)));
    /// assert!(huge.brief().to_string().len() < 100);
    /// assert_eq!(term!(f(0, 0)).brief().to_string(), "f(0,0)");
    /// ```
    #[must_use]
    pub fn brief(&self) -> impl fmt::Display {
        Brief(self)
    }
}
