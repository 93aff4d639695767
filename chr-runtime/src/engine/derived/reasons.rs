//! Why each derived constraint holds now, which need not be why it first came.

use rustc_hash::FxHashMap;

use super::super::meter::Meter;
use super::super::program::CallVisitor;
use super::super::{Machine, Program};
use super::Changes;
use super::counting::{find, premises, rank_of};
use super::lives::Sight;
use super::view::{View, ViewCore};
use crate::limits::Limits;
use crate::logic::Logic;
use crate::store::{Address, AnyTables, Arguments, TableId};
use crate::trace::Support;

/// Finds the row of a derived constraint.
struct Row<'a>(&'a dyn AnyTables, &'a Logic);

impl CallVisitor for Row<'_> {
    type Output = Option<Address>;

    fn visit<A: Arguments + Clone>(self, table: TableId, args: A) -> Option<Address> {
        let table = self.0.table(table).typed();
        find(table, &args, self.1).map(|slot| table.rows.address(slot))
    }
}

impl<P: Program> Machine<P> {
    /// For each derived row, a rule and premises that do not rest on it. This runs every deriving rule on every tuple.
    pub(crate) fn reasons(&self) -> Vec<Support> {
        let mut reasons = FxHashMap::default();
        let (logic, mut meter, supports) = (
            Logic::default(),
            Meter::new(&Limits::new()),
            &self.core.supports,
        );
        meter.start(false);
        let mut view = View::<P> {
            tables: &self.tables,
            context: &self.context,
            core: ViewCore {
                logic: &logic,
                meter: &mut meter,
                changes: &vec![Changes::default(); P::TABLES as usize],
                sight: Sight::PRESENT,
            },
            tuples: &mut Vec::new(),
            derived: &mut Vec::new(),
            position: 0,
        };
        for stratum in P::DERIVATION.map_or(&[][..], |derivation| derivation.strata) {
            for rule in stratum.rules {
                let (table, join) = rule.heads[0];
                for slot in self.tables.table(table).rows().linked() {
                    // The update has run the same code on the same rows, and nothing stopped it.
                    let _ = join(&mut view, slot);
                    for tuple in std::mem::take(view.tuples).chunks(rule.heads.len()) {
                        let _ = (rule.evaluate)(&mut view, tuple);
                        let rank = rank_of(stratum, rule, tuple, supports);
                        let row = |(_, call)| P::dispatch(call, Row(&self.tables, &logic));
                        let rows = view.derived.drain(..).filter_map(row);
                        for row in rows.filter(|row| {
                            stratum.tables.contains(&row.table)
                                && rank < supports.get(row.table, row.slot).rank
                        }) {
                            reasons.entry(row.serial).or_insert_with(|| Support {
                                row: row.serial,
                                rule: self.core.rule_name(rule.rule).unwrap_or_default(),
                                premises: premises(self, rule, tuple),
                            });
                        }
                    }
                }
            }
        }
        reasons.into_values().collect()
    }
}
