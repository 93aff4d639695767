//! Workloads written with features that the first release lacks, each with the peer to match.

mod derived;
mod dijkstra;

use anyhow::Result;
use chr_workloads::{WORKLOADS, Workload};

use crate::datalog;
pub use derived::Chains;

/// Another way to write a workload, which has the same size and answer.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    /// The name of the workload.
    pub name: &'static str,
    /// What the rules use.
    pub feature: &'static str,
    /// The `chr!` program.
    pub rules: fn(i64) -> Result<i64>,
    /// The same rules in Ascent. Without them the peer is the workload's plain Rust.
    pub ascent: Option<fn(i64) -> i64>,
    /// How many times the peer's time the rules may take.
    pub allowance: f64,
}

/// All variants, in the order of the table.
pub const VARIANTS: &[Variant] = &[
    Variant {
        name: "dijkstra",
        feature: "`#[min]`",
        rules: dijkstra::run,
        ascent: None,
        allowance: 4.0,
    },
    Variant {
        name: "closure",
        feature: "`#[derived]`",
        rules: derived::closure,
        ascent: Some(datalog::closure),
        allowance: 1.5,
    },
    Variant {
        name: "pointsto",
        feature: "`#[derived]`",
        rules: derived::pointsto,
        ascent: Some(datalog::pointsto),
        allowance: 1.5,
    },
];

impl Variant {
    /// The workload that this is a variant of.
    ///
    /// # Panics
    /// If there is none of its name.
    #[must_use]
    pub fn workload(&self) -> Workload {
        let found = WORKLOADS.into_iter().find(|each| each.name == self.name);
        found.expect("a variant has the name of a workload")
    }

    /// What the rules are compared with.
    #[must_use]
    pub fn peer(&self) -> fn(i64) -> i64 {
        self.ascent.unwrap_or(self.workload().native)
    }
}

#[test]
fn every_variant_and_its_peer_agree_with_plain_rust() {
    for variant in VARIANTS {
        for size in [1, 10, 200] {
            let expected = (variant.workload().native)(size);
            let found = [(variant.rules)(size).unwrap(), variant.peer()(size)];
            assert_eq!(found, [expected; 2], "{} at {size}", variant.name);
        }
    }
}
