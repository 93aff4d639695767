//! Programs on pairs of small numbers, and their text.

use std::fmt::{self, Display, Formatter};

/// The constraints `c0` to `c2` are ordinary, and the rest are derived.
pub const ORDINARY: usize = 3;
pub const CONSTRAINTS: usize = 7;
/// Numbers are below this.
pub const VALUES: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Arg {
    Name(usize),
    Number(u32),
}

#[derive(Clone, Copy)]
pub struct Atom(pub usize, pub [Arg; 2]);

/// The matches of a pattern, in which `LOCAL` is new, that have it at most as large as a bound.
#[derive(Clone, Copy)]
pub struct Query(pub Atom, pub Option<Arg>);

pub const LOCAL: Arg = Arg::Name(9);

#[derive(Clone, Copy, Debug)]
pub enum Fold {
    Count,
    Sum,
    Min,
    Max,
}

pub enum Guard {
    Less(Arg, Arg),
    Absent(Query),
    /// Names the result, modulo `VALUES`. It does not hold if there is none.
    Aggregate(usize, Fold, Query),
    /// Names each number below a bound. Only in a body.
    Each(usize, Arg),
}

pub struct Rule {
    pub heads: Vec<Atom>,
    pub guards: Vec<Guard>,
    /// The guards from this one on are written in the body, with `if` and `for`.
    pub first_in_body: usize,
    pub body: Vec<Atom>,
}

pub struct Program {
    /// Lowest stratum first.
    pub strata: Vec<Vec<Rule>>,
    /// A derived constraint that removes the `c2` with the same numbers.
    pub remover: usize,
}

impl Display for Arg {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(n) => write!(f, "_x{n}"),
            Self::Number(n) => write!(f, "{n}"),
        }
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "c{}({}, {})", self.0, self.1[0], self.1[1])
    }
}

impl Display for Query {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)?;
        self.1
            .map_or(Ok(()), |bound| write!(f, " if {LOCAL} <= {bound}"))
    }
}

impl Display for Guard {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Less(a, b) => write!(f, "{a} < {b}"),
            Self::Absent(query) => write!(f, "absent {query}"),
            Self::Aggregate(n, fold, query) => {
                match fold {
                    Fold::Count => write!(f, "let n{n} = count of {query}"),
                    Fold::Sum => write!(f, "let n{n} = sum {LOCAL} of {query}"),
                    Fold::Min => write!(f, "let Some(n{n}) = min {LOCAL} of {query}"),
                    Fold::Max => write!(f, "let Some(n{n}) = max {LOCAL} of {query}"),
                }?;
                write!(f, ", let _x{n} = n{n} as u32 % {VALUES}")
            }
            Self::Each(n, bound) => write!(f, "for _x{n} in 0_u32..{bound}"),
        }
    }
}

fn list(items: &[impl ToString]) -> String {
    items
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (guards, inner) = self.guards.split_at(self.first_in_body);
        let body = inner
            .iter()
            .rfold(list(&self.body), |body, guard| match guard {
                Guard::Each(..) => format!("{guard} {{ {body} }}"),
                _ => format!("if {guard} {{ {body} }}"),
            });
        let bar = if guards.is_empty() { "" } else { " | " };
        write!(f, "{} ==> {}{bar}{body};", list(&self.heads), list(guards))
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "#[allow(deprecated)] pub program P;\nconstraint guess(a: u32, b: u32);"
        )?;
        for at in 0..CONSTRAINTS {
            let attribute = if at < ORDINARY { "" } else { "#[derived] " };
            writeln!(f, "{attribute}constraint c{at}(a: u32, b: u32);")?;
        }
        self.strata
            .iter()
            .flatten()
            .rev()
            .try_for_each(|rule| writeln!(f, "{rule}"))?;
        let remover = self.remover;
        writeln!(
            f,
            "c0(a, a) / c1(a, _) <=> true;\nc{remover}(a, b) / c2(a, b) <=> a < b | true;"
        )?;
        writeln!(
            f,
            "guess(a, b) <=> either {{ c0(a, b), c2(0, 0) }} or {{ c1(b, a) }};"
        )?;
        writeln!(f, "c{remover}(0, 0), c2(0, 0) ==> fail;")
    }
}
