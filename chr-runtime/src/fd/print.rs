//! Domains, expressions and formulas as text. Snapshots depend on this format.

use std::fmt::{self, Debug, Display, Formatter, Write};

use super::claim::{Claim, Comparison, Connective};
use super::deep::with_room;
use super::expr::Shape;
use super::ranges::{ABOVE, BELOW};
use super::{Domain, Expr, Flaw, Formula};
use crate::term::Term;
use crate::term::brief::Cut;
use crate::term::print::{Numbering, WriteTerm};

struct Printer<'a, 'b> {
    out: &'a mut dyn Write,
    term: &'a mut WriteTerm<'b>,
}

impl Printer<'_, '_> {
    fn text(&mut self, text: &str) -> fmt::Result {
        self.out.write_str(text)
    }

    fn term(&mut self, term: &Term) -> fmt::Result {
        (self.term)(self.out, term)
    }

    fn separated<T>(
        &mut self,
        separator: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        items
            .into_iter()
            .enumerate()
            .try_for_each(|(position, item)| {
                self.text(if position == 0 { "" } else { separator })?;
                write(self, item)
            })
    }

    fn bracketed(
        &mut self,
        is_needed: bool,
        write: impl FnOnce(&mut Self) -> fmt::Result,
    ) -> fmt::Result {
        self.text(if is_needed { "(" } else { "" })?;
        write(self)?;
        self.text(if is_needed { ")" } else { "" })
    }

    fn flaw(&mut self, flaw: Flaw) -> fmt::Result {
        self.text(if flaw == Flaw::Overflow {
            "<overflow>"
        } else {
            "<nested too deep>"
        })
    }

    fn span(&mut self, span: (i128, i128)) -> fmt::Result {
        match span {
            (BELOW, ABOVE) => self.text(".."),
            (BELOW, high) => write!(self.out, "..={high}"),
            (low, ABOVE) => write!(self.out, "{low}.."),
            (low, high) if low == high => write!(self.out, "{low}"),
            (low, high) => write!(self.out, "{low}..={high}"),
        }
    }

    fn domain(&mut self, Domain(set): &Domain) -> fmt::Result {
        let spans = &set.integers.spans().collect::<Vec<_>>()[..];
        if let ([span], [], None) = (spans, &set.listed[..], set.single()) {
            return self.span(*span);
        }
        self.text("{")?;
        self.separated(", ", spans.iter().copied(), Self::span)?;
        self.text(if spans.is_empty() || set.listed.is_empty() {
            ""
        } else {
            ", "
        })?;
        self.separated(", ", &set.listed, Self::term)?;
        self.text("}")
    }

    fn expr(&mut self, expr: &Expr) -> fmt::Result {
        match &expr.0 {
            Shape::Term(term) => self.term(term),
            Shape::Number(value) => write!(self.out, "{value}"),
            Shape::Flaw(flaw) => self.flaw(*flaw),
            Shape::Product(factors) => self.separated(" * ", &factors.items, |printer, factor| {
                printer.bracketed(matches!(factor.0, Shape::Sum(_)), |printer| {
                    printer.expr(factor)
                })
            }),
            Shape::Sum(addends) => {
                let sign = |number: i128| if number < 0 { " - " } else { " + " };
                for (position, (coefficient, part)) in addends.parts().enumerate() {
                    match position {
                        0 => self.text(if coefficient < 0 { "-" } else { "" })?,
                        _ => self.text(sign(coefficient))?,
                    }
                    if coefficient.abs() != 1 {
                        write!(self.out, "{} * ", coefficient.abs())?;
                    }
                    self.expr(part)?;
                }
                match addends.constant {
                    0 => Ok(()),
                    constant => write!(self.out, "{}{}", sign(constant), constant.abs()),
                }
            }
        }
    }

    fn formula(&mut self, formula: &Formula) -> fmt::Result {
        let is_negated = formula.is_negated;
        let not = if is_negated { "!" } else { "" };
        match &formula.claim {
            Claim::True => write!(self.out, "{}", !is_negated),
            Claim::Flaw(flaw) => self.flaw(*flaw),
            Claim::Same(a, b) => {
                self.separated(if is_negated { " != " } else { " == " }, [a, b], Self::term)
            }
            Claim::Within(membership) => {
                self.term(&membership.0)?;
                self.text(if is_negated { " not in " } else { " in " })?;
                self.domain(&membership.1)
            }
            Claim::Distinct(terms) => {
                write!(self.out, "{not}all_different")?;
                self.bracketed(true, |printer| printer.separated(", ", terms, Self::term))
            }
            Claim::Compare(sides) => {
                let (a, comparison, b) = &**sides;
                self.text(not)?;
                self.bracketed(is_negated, |printer| {
                    printer.separated(symbol(*comparison), [a, b], Self::expr)
                })
            }
            Claim::Group(connective, parts) => {
                let separator = if *connective == Connective::And {
                    " && "
                } else {
                    " || "
                };
                self.text(not)?;
                self.bracketed(is_negated, |printer| {
                    printer.separated(separator, &parts.items, |printer, part| {
                        let is_bare_group =
                            matches!(part.claim, Claim::Group(..)) && !part.is_negated;
                        printer.bracketed(is_bare_group, |printer| printer.formula(part))
                    })
                })
            }
        }
    }
}

fn symbol(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => " == ",
        Comparison::NotEqual => " != ",
        Comparison::Less => " < ",
        Comparison::AtMost => " <= ",
        Comparison::Greater => " > ",
        Comparison::AtLeast => " >= ",
    }
}

fn print(
    out: &mut dyn Write,
    term: &mut WriteTerm<'_>,
    is_deep: bool,
    what: impl FnOnce(&mut Printer<'_, '_>) -> fmt::Result + Send,
) -> fmt::Result {
    let mut text = String::new();
    let result = with_room(is_deep, || {
        what(&mut Printer {
            out: &mut text,
            term,
        })
    });
    out.write_str(&text).and(result)
}

impl Formula {
    /// Writes the formula, leaving its terms to `term`.
    pub(crate) fn write(&self, out: &mut dyn Write, term: &mut WriteTerm<'_>) -> fmt::Result {
        print(out, term, self.is_deep(), |printer| printer.formula(self))
    }
}

macro_rules! formats {
    ($($printed:ty: $method:ident, $is_deep:expr);*) => {$(
        /// Variables print as `_0`, `_1` by first appearance.
        impl Display for $printed {
            fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
                let mut numbering = Numbering::cutting(Cut::Repetitive);
                print(out, &mut |out, term| numbering.write(out, term), $is_deep(self), |to| to.$method(self))
            }
        }

        impl Debug for $printed {
            fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
                print(out, &mut |out, term| write!(out, "{term:?}"), $is_deep(self), |to| to.$method(self))
            }
        }
    )*};
}

formats!(Domain: domain, |_| false; Expr: expr, Expr::is_deep; Formula: formula, Formula::is_deep);
