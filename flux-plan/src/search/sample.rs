//! The worlds that the search plans for. All of them are drawn from the agent's state.

use rustc_hash::FxHashSet;

use super::belief::{Belief, Lane, Layout};
use crate::Error;
use crate::condition::Valuation;
use crate::factors::Factors;
use crate::knowledge::Knowledge;
use crate::task::Operator;

pub struct Sample<'p> {
    pub layout: Layout<'p>,
    pub belief: Belief,
    /// The factors to which the last draws added nothing.
    saturated: Vec<bool>,
    draws: u64,
}

impl<'p> Sample<'p> {
    pub fn new(factors: &'p Factors, knowledge: &Knowledge) -> Result<Self, Error> {
        let world = knowledge.any_world(0)?;
        let (layout, belief) =
            Layout::pack(factors, &world, &vec![Vec::new(); factors.ids().len()]);
        let mut sample = Self {
            layout,
            belief,
            saturated: vec![false; factors.ids().len()],
            draws: 0,
        };
        sample.add(&[world]);
        Ok(sample)
    }

    pub fn next_seed(&mut self) -> u64 {
        self.draws += 1;
        self.draws
    }

    /// Adds possible worlds, and says for each factor whether one was new to it.
    pub fn add(&mut self, worlds: &[Valuation]) -> Vec<bool> {
        let factors = self.layout.factors;
        let mut grown = vec![false; self.saturated.len()];
        let Some(first) = worlds.first() else {
            return grown;
        };
        let mut all = Vec::new();
        for factor in factors.ids() {
            let mut lanes = self.layout.lanes(&self.belief, factor);
            let mut seen = FxHashSet::default();
            lanes.retain(|lane| seen.insert(lane.clone()));
            for world in worlds {
                let lane: Lane = factors
                    .atoms(factor)
                    .iter()
                    .map(|&atom| world.value(atom))
                    .collect();
                if seen.insert(lane.clone()) {
                    lanes.push(lane);
                    grown[factor.0] = true;
                    self.saturated[factor.0] = false;
                }
            }
            all.push(lanes);
        }
        (self.layout, self.belief) = Layout::pack(factors, first, &all);
        grown
    }

    /// Draws until each factor has `lanes` worlds or seems to have no more, and until the sample
    /// knows no literal that the agent does not.
    pub fn refill(&mut self, knowledge: &Knowledge, lanes: u32) -> Result<(), Error> {
        self.cover(knowledge)?;
        let is_thin = |sample: &Self| {
            let mut factors = sample.layout.factors.ids();
            factors.any(|f| {
                !sample.saturated[f.0] && sample.layout.lane_count(&sample.belief, f) < lanes
            })
        };
        while is_thin(self) {
            let worlds = (0..lanes / 2).map(|_| knowledge.any_world(self.next_seed()));
            let worlds = worlds.collect::<Result<Vec<_>, _>>()?;
            self.saturated = self.add(&worlds).into_iter().map(|grown| !grown).collect();
        }
        Ok(())
    }

    /// As [`refill`](Self::refill), also in the factors that seemed to have no more worlds.
    pub fn widen(&mut self, knowledge: &Knowledge, lanes: u32) -> Result<(), Error> {
        self.saturated.fill(false);
        self.refill(knowledge, lanes)
    }

    fn cover(&mut self, knowledge: &Knowledge) -> Result<(), Error> {
        let mut worlds: Vec<Valuation> = Vec::new();
        for atom in self.layout.factors.uncertain() {
            for (value, count) in [false, true]
                .into_iter()
                .zip(self.layout.counts(&self.belief, atom))
            {
                if count == 0
                    && worlds.iter().all(|world| world.value(atom) != value)
                    && knowledge.truth(atom)? != Some(!value)
                {
                    worlds.extend(knowledge.world(self.next_seed(), &atom.is(value).into())?);
                }
            }
        }
        self.add(&worlds);
        Ok(())
    }

    /// Follows an action and its percept. Says whether that ruled out any lane.
    pub fn advance(&mut self, operator: &Operator, percept: &[bool]) -> bool {
        let before = self.layout.apply(&self.belief, operator);
        let observed = operator.observed.iter().zip(percept);
        self.belief = observed.fold(before.clone(), |belief, (atom, &value)| {
            self.layout.observe(&belief, atom, value)
        });
        self.belief != before
    }
}
