//! Describes a program in the data, and finds in a program what the data describes.

use super::Error;
use super::format::{Declaration, Rule};
use super::program::{Access, Codec, SavedProgram, SavedRule, TableVisitor};
use crate::ids::{RuleId, TableId};
use crate::store::{AnyTables, Arguments};
use crate::trace::RuleInfo;

struct Types;

impl<T> TableVisitor<T> for Types {
    type Output = Vec<&'static str>;

    fn visit<A: Arguments, C: Codec<A>>(self, _: C, _: Access<T, A>) -> Self::Output {
        C::types()
    }
}

/// The name of a type without what may differ between compilers or after moving it to another
/// module: paths, lifetimes, and the default hasher and allocator.
fn plain_type(full: &str) -> String {
    let is_in_path = |letter: char| letter.is_alphanumeric() || "_:'{}".contains(letter);
    let mut plain = String::new();
    for piece in full.split_inclusive(|letter| !is_in_path(letter)) {
        plain += piece.rsplit("::").next().unwrap_or(piece);
    }
    let noise = ["<'_>", "'_, ", "'_ ", ", RandomState", ", Global"];
    noise
        .iter()
        .fold(plain, |plain, noise| plain.replace(noise, ""))
}

/// One for each of `P::SAVED_TABLES`.
pub(super) fn declarations<P: SavedProgram>(tables: &P::Tables) -> Vec<Declaration> {
    let all = P::SAVED_TABLES.iter();
    all.map(|table| Declaration {
        name: tables.table(table.id).name().to_owned(),
        block: table.block.to_owned(),
        types: P::visit(table.id, Types)
            .into_iter()
            .map(plain_type)
            .collect(),
    })
    .collect()
}

pub(super) fn rule(info: &RuleInfo, saved: &SavedRule) -> Rule {
    // An unnamed rule is called by its position, which is not its identity.
    let has_name = !info.name.contains('#');
    Rule {
        name: info.name.to_owned(),
        text: (!saved.is_by_name || !has_name).then(|| info.text.to_owned()),
    }
}

impl Declaration {
    fn spelt(&self) -> String {
        format!("`{}({})`", self.name, self.types.join(", "))
    }
}

/// The table of each of the `saved` constraints.
pub(super) fn find_tables<P: SavedProgram>(
    saved: &[Declaration],
    tables: &P::Tables,
) -> Result<Vec<TableId>, Error> {
    let positions = find_declarations(saved, &declarations::<P>(tables))?;
    Ok(positions
        .into_iter()
        .map(|at| P::SAVED_TABLES[at].id)
        .collect())
}

fn find_declarations(saved: &[Declaration], own: &[Declaration]) -> Result<Vec<usize>, Error> {
    let mut left: Vec<_> = own.iter().enumerate().collect();
    let find = |old: &Declaration| {
        let named = (0..left.len()).filter(|at| left[*at].1.name == old.name);
        let best = named.min_by_key(|at| {
            (
                left[*at].1.block != old.block,
                left[*at].1.types != old.types,
            )
        });
        let gone = || Error::mismatch(format!("the constraint {} is gone", old.spelt()));
        let (position, new) = left.remove(best.ok_or_else(gone)?);
        if new.types != old.types {
            let (old, new) = (old.spelt(), new.spelt());
            return Err(Error::mismatch(format!(
                "the constraint {old} is now {new}"
            )));
        }
        Ok(position)
    };
    saved.iter().map(find).collect()
}

/// A rule's text without the spaces between tokens, which depend on the compiler.
fn squeezed(text: &str) -> String {
    let (mut squeezed, mut is_quoted, mut is_escaped) = (String::new(), false, false);
    for letter in text.replace("'\"'", "'\\\"'").chars() {
        is_quoted ^= letter == '"' && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        squeezed.extend((is_quoted || !letter.is_whitespace()).then_some(letter));
    }
    squeezed
}

/// The id of each of the `saved` rules. Those with a text must come in the same order.
pub(super) fn find_rules(saved: &[Rule], own: &[RuleInfo]) -> Result<Vec<RuleId>, Error> {
    let mut left: Vec<_> = (0..)
        .zip(own)
        .map(|(id, rule)| (id, rule.name, squeezed(rule.text)))
        .collect();
    let mut least = 0;
    let find = |old: &Rule| {
        let text = old.text.as_deref().map(squeezed);
        let is_same =
            |name: &str, own: &String| text.as_ref().map_or(name == old.name, |text| text == own);
        let found = left
            .iter()
            .position(|(id, name, own)| is_same(name, own) && (text.is_none() || *id >= least));
        if let Some((id, ..)) = found.map(|at| left.remove(at)) {
            least = if text.is_some() { id } else { least };
            return Ok(RuleId(id));
        }
        let has_name = !old.name.contains('#');
        let fate = if left.iter().any(|(_, name, own)| is_same(name, own)) {
            "has changed places with another"
        } else if !has_name {
            "is gone or has changed"
        } else if left.iter().any(|(_, name, _)| *name == old.name) {
            "has changed"
        } else {
            "is gone"
        };
        let was = old.text.as_ref().map(|text| format!("; it was `{text}`"));
        let (name, was) = (&old.name, was.unwrap_or_default());
        Err(Error::mismatch(format!("the rule `{name}` {fate}{was}")))
    };
    saved.iter().map(find).collect()
}
