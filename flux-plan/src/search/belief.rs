//! Some possible worlds, packed so that an action is tried on all of them at once.
//!
//! Each factor has its own worlds, one to a *lane*: a bit position in a row of words. An uncertain
//! atom has a row with its value in each lane, and the factor has one that says which lanes are
//! still possible. Any other atom is a single bit.

use std::ops::Range;
use std::sync::Arc;

use crate::condition::{AtomId, Condition, Literal, Valuation};
use crate::factors::{FactorId, Factors};
use crate::task::Operator;

const BITS: usize = u64::BITS as usize;

/// The values of one factor's atoms in one world.
pub type Lane = Vec<bool>;

/// Rows are zero in the lanes that are no longer possible, so that equal beliefs compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Belief(Arc<[u64]>);

/// Where everything is in the beliefs that descend from one sample.
pub struct Layout<'p> {
    pub factors: &'p Factors,
    /// The first word of an uncertain atom's row.
    rows: Vec<usize>,
    possible: Vec<Range<usize>>,
}

impl Belief {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

fn bit(words: &[u64], position: usize) -> bool {
    words[position / BITS] >> (position % BITS) & 1 == 1
}

fn set_bit(words: &mut [u64], position: usize, value: bool) {
    set(&mut words[position / BITS], 1 << (position % BITS), value);
}

fn set(word: &mut u64, mask: u64, value: bool) {
    *word = if value { *word | mask } else { *word & !mask };
}

impl<'p> Layout<'p> {
    /// The belief with these lanes for each factor, and the other atoms as in `world`.
    pub fn pack(factors: &'p Factors, world: &Valuation, lanes: &[Vec<Lane>]) -> (Self, Belief) {
        let mut words = vec![0; world.0.len().div_ceil(BITS)];
        for (number, &value) in world.0.iter().enumerate() {
            set_bit(
                &mut words,
                number,
                value && factors.of(AtomId(number)).is_none(),
            );
        }
        let mut layout = Self {
            factors,
            rows: vec![0; world.0.len()],
            possible: Vec::new(),
        };
        for (factor, lanes) in factors.ids().zip(lanes) {
            let mut row = |value: &dyn Fn(&Lane) -> bool| {
                let start = words.len();
                words.resize(start + lanes.len().div_ceil(BITS), 0);
                for (number, lane) in lanes.iter().enumerate() {
                    set_bit(&mut words[start..], number, value(lane));
                }
                start..words.len()
            };
            layout.possible.push(row(&|_| true));
            for (position, atom) in factors.atoms(factor).iter().enumerate() {
                layout.rows[atom.0] = row(&|lane| lane[position]).start;
            }
        }
        (layout, Belief(words.into()))
    }

    pub fn lanes(&self, belief: &Belief, factor: FactorId) -> Vec<Lane> {
        let possible = self.possible(belief, factor);
        let lane = |number| {
            let atoms = self.factors.atoms(factor).iter();
            atoms
                .map(|atom| bit(&belief.0[self.rows[atom.0]..], number))
                .collect()
        };
        (0..possible.len() * BITS)
            .filter(|&number| bit(possible, number))
            .map(lane)
            .collect()
    }

    fn possible<'b>(&self, belief: &'b Belief, factor: FactorId) -> &'b [u64] {
        &belief.0[self.possible[factor.0].clone()]
    }

    fn row<'b>(&self, belief: &'b Belief, atom: AtomId, factor: FactorId) -> &'b [u64] {
        &belief.0[self.rows[atom.0]..][..self.possible[factor.0].len()]
    }

    pub fn lane_count(&self, belief: &Belief, factor: FactorId) -> u32 {
        self.possible(belief, factor)
            .iter()
            .map(|word| word.count_ones())
            .sum()
    }

    /// In how many lanes the atom is false, and true. An atom that is always known has one.
    pub fn counts(&self, belief: &Belief, atom: AtomId) -> [u32; 2] {
        let (ones, all) = match self.factors.of(atom) {
            None => (u32::from(bit(&belief.0, atom.0)), 1),
            Some(factor) => {
                let ones = self
                    .row(belief, atom, factor)
                    .iter()
                    .map(|word| word.count_ones());
                (ones.sum(), self.lane_count(belief, factor))
            }
        };
        [all - ones, ones]
    }

    /// Where `condition` holds among the lanes in one word of its factor's rows.
    fn word(&self, belief: &Belief, condition: &Condition, word: usize) -> u64 {
        let of = |part| self.word(belief, part, word);
        match condition {
            Condition::Literal(literal) => {
                let atom = literal.atom();
                let holds = match self.factors.of(atom) {
                    None if bit(&belief.0, atom.0) => u64::MAX,
                    None => 0,
                    Some(_) => belief.0[self.rows[atom.0] + word],
                };
                if literal.value() { holds } else { !holds }
            }
            Condition::All(parts) => parts.iter().fold(u64::MAX, |all, part| all & of(part)),
            Condition::Any(parts) => parts.iter().fold(0, |any, part| any | of(part)),
        }
    }

    /// Whether a precondition or the goal holds in every lane.
    pub fn knows(&self, belief: &Belief, condition: &Condition) -> bool {
        condition
            .conjuncts()
            .iter()
            .all(|part| match self.factors.of_condition(part) {
                None => self.word(belief, part, 0) != 0,
                Some(factor) => {
                    let mut possible = self.possible(belief, factor).iter().enumerate();
                    possible.all(|(word, lanes)| lanes & !self.word(belief, part, word) == 0)
                }
            })
    }

    /// Whether `premise` holds in some lane, and `conclusion` in all of those. They share a factor.
    pub fn implies(&self, belief: &Belief, premise: Literal, conclusion: Literal) -> bool {
        let either = Condition::Any(vec![(!premise).into(), conclusion.into()]);
        self.counts(belief, premise.atom())[usize::from(premise.value())] > 0
            && self.knows(belief, &either)
    }

    /// The belief after the operator's effects, before its observation.
    pub fn apply(&self, belief: &Belief, operator: &Operator) -> Belief {
        let mut after = belief.clone();
        // Deleting comes first, so that adding wins.
        for value in [false, true] {
            for effect in &operator.effects {
                let certain = self.factors.of_condition(&effect.condition).is_none();
                if certain && self.word(belief, &effect.condition, 0) == 0 {
                    continue;
                }
                let words = Arc::make_mut(&mut after.0);
                for literal in effect
                    .literals
                    .iter()
                    .filter(|literal| literal.value() == value)
                {
                    let atom = literal.atom();
                    let Some(factor) = self.factors.of(atom) else {
                        set_bit(words, atom.0, value);
                        continue;
                    };
                    for (word, lanes) in self.possible(belief, factor).iter().enumerate() {
                        let mask = lanes & self.word(belief, &effect.condition, word);
                        set(&mut words[self.rows[atom.0] + word], mask, value);
                    }
                }
            }
        }
        after
    }

    /// Keeps the lanes in which an observed atom has that value.
    pub fn observe(&self, belief: &Belief, observed: &Condition, value: bool) -> Belief {
        let mut after = belief.clone();
        if let Some(factor) = self.factors.of_condition(observed) {
            let words = Arc::make_mut(&mut after.0);
            let possible = &self.possible[factor.0];
            for word in 0..possible.len() {
                let kept = self.word(belief, &observed.is(value), word);
                let rows = self
                    .factors
                    .atoms(factor)
                    .iter()
                    .map(|atom| self.rows[atom.0]);
                for row in rows.chain([possible.start]) {
                    words[row + word] &= kept;
                }
            }
        }
        after
    }

    /// The value that an observed atom has in every lane, if it has one.
    pub fn foreseen(&self, belief: &Belief, observed: &Condition) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&value| self.knows(belief, &observed.is(value)))
    }

    /// Each percept that some lanes give, with those lanes.
    pub fn outcomes(
        &self,
        belief: &Belief,
        observed: &[Condition],
    ) -> impl Iterator<Item = (Vec<bool>, Belief)> {
        let mut pending = vec![(Vec::new(), belief.clone())];
        std::iter::from_fn(move || {
            let (mut percept, mut belief) = pending.pop()?;
            for atom in &observed[percept.len()..] {
                let value = self.foreseen(&belief, atom).unwrap_or_else(|| {
                    pending.push((
                        [&percept[..], &[false]].concat(),
                        self.observe(&belief, atom, false),
                    ));
                    belief = self.observe(&belief, atom, true);
                    true
                });
                percept.push(value);
            }
            Some((percept, belief))
        })
    }

    /// The atoms that are always known.
    pub fn certain<'b>(&self, belief: &'b Belief) -> &'b [u64] {
        &belief.0[..self.rows.len().div_ceil(BITS)]
    }

    /// Whether each lane of `narrow` is like some lane of `wide` in the uncertain atoms that are
    /// `read`. It looks only for the plain cases, and may miss others.
    pub fn is_covered(
        &self,
        narrow: &Belief,
        wide: &Belief,
        read: impl Fn(AtomId) -> bool,
    ) -> bool {
        self.factors.ids().all(|factor| {
            let atoms = || {
                self.factors
                    .atoms(factor)
                    .iter()
                    .copied()
                    .filter(|&atom| read(atom))
            };
            let lanes = self.possible(narrow, factor);
            let within = |ours: &[u64], theirs: &[u64]| {
                (0..lanes.len()).all(|w| ours[w] == theirs[w] & lanes[w])
            };
            let known = |belief, atom| {
                self.counts(belief, atom)
                    .iter()
                    .position(|&count| count == 0)
            };
            within(lanes, self.possible(wide, factor))
                && atoms().all(|atom| {
                    within(self.row(narrow, atom, factor), self.row(wide, atom, factor))
                })
                || atoms()
                    .all(|atom| known(narrow, atom).is_some_and(|k| known(wide, atom) == Some(k)))
        })
    }
}
