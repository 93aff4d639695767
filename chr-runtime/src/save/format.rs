//! Format 1, as `docs/saving.md` describes it. Users keep this data: the names and the order of
//! fields and variants here, and in the types that these hold, must not change.

use serde::{Deserialize, Deserializer, Serialize};

use super::Error;
use super::checksum::Checksum;
use crate::fd::postfix::{Step, Values};
use crate::term::Term;

pub(super) const FORMAT: u32 = 1;

/// A position in [`Head::terms`].
pub(super) type TermNumber = usize;
/// A position among the stored constraints, which come oldest first.
pub(super) type RowNumber = usize;

/// `solver` is a [`Head`], the stored constraints and a [`Rest`]. It is a sequence since each part
/// needs those before it, and a tool may sort the keys of a map.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Solver", deny_unknown_fields, expecting = "a saved solver")]
pub(super) struct Document<T> {
    #[serde(deserialize_with = "known_format")]
    pub format: u32,
    pub solver: T,
}

fn known_format<'de, D: Deserializer<'de>>(from: D) -> Result<u32, D::Error> {
    match u32::deserialize(from)? {
        FORMAT => Ok(FORMAT),
        other => Err(Error::new(format!(
            "the saved solver has format version {other}, and this release reads version {FORMAT}"
        ))
        .in_reading()),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Head {
    /// Of this part, and of the two others. It may be null, but not missing.
    #[serde(deserialize_with = "Option::deserialize")]
    pub checksums: Option<[u32; 2]>,
    pub constraints: Vec<Declaration>,
    pub rules: Vec<Rule>,
    pub terms: Vec<Entry>,
    /// Oldest first.
    pub variables: Vec<Variable>,
}

impl Head {
    pub fn checksum(&self) -> Result<u32, Error> {
        let mut sum = Checksum::default();
        sum.add(&(&self.constraints, &self.rules, &self.terms, &self.variables))?;
        Ok(sum.finish())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Declaration {
    pub name: String,
    /// The block that declares it, which tells private constraints of one name apart.
    pub block: String,
    pub types: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rule {
    pub name: String,
    /// `None` for a rule that is known by its name alone.
    pub text: Option<String>,
}

/// A term whose parts are earlier entries.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Entry {
    Int(i64),
    Symbol(String),
    Nil,
    Cons(TermNumber, TermNumber),
    /// A symbol and its arguments.
    Compound(TermNumber, Vec<TermNumber>),
    Wildcard(Option<u8>),
    /// With what it is bound to.
    Variable(Option<TermNumber>),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Variable {
    pub term: TermNumber,
    /// Of two that are unified, the one of lower rank is bound, or else the younger.
    pub rank: u8,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Rest<C, K> {
    /// Constraints that are tried as partners after all the others, in this order.
    pub moved: Vec<RowNumber>,
    pub history: Vec<Firings>,
    pub domains: Vec<(Term, Values)>,
    pub formulas: Vec<Vec<Step>>,
    /// Whether the derived constraints have yet to follow a change of the context.
    pub outdated: bool,
    pub context: C,
    pub kept: K,
}

impl<C: Serialize, K: Serialize> Rest<C, K> {
    /// `sum` has the stored constraints.
    pub fn checksum(&self, mut sum: Checksum) -> Result<u32, Error> {
        sum.add(&(
            &self.moved,
            &self.history,
            &self.domains,
            &self.formulas,
            self.outdated,
        ))?;
        sum.add_unordered(&(&self.context, &self.kept))?;
        Ok(sum.finish())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Firings {
    /// A position in [`Head::rules`].
    pub rule: usize,
    /// One constraint per head.
    pub on: Vec<Vec<RowNumber>>,
}
