//! `all_different` on words of bits. It removes the same values as the general form does.

use smallvec::SmallVec;

use super::constraint::Var;
use crate::fd::ranges::Ranges;
use crate::logic::{Fault, Logic};

/// The members' domains, with one origin. A bound member has one bit.
#[derive(Default)]
pub(super) struct Words {
    origin: i64,
    members: SmallVec<[Member; 16]>,
}

struct Member {
    var: Var,
    before: u128,
    bits: u128,
}

impl Words {
    /// `None` unless all values are integers that fit in one word.
    pub(super) fn read(&mut self, logic: &Logic, members: &[Var]) -> Option<()> {
        let word = |var: Var| match logic.vars.value(var.id) {
            Some(value) => Some((value.as_int()?, 1)),
            None => logic.domains.of(var).as_bits(),
        };
        let lowest = |(origin, bits): (i64, u128)| origin + i64::from(bits.trailing_zeros());
        let mut fill = |origin: i64| {
            self.origin = origin;
            self.members.clear();
            members.iter().try_for_each(|&var| {
                let (own, mut bits) = word(var)?;
                if own != origin {
                    let shift = u32::try_from(lowest((own, bits)).checked_sub(origin)?).ok()?;
                    bits >>= bits.trailing_zeros();
                    bits = (shift <= bits.leading_zeros()).then(|| bits << shift)?;
                }
                self.members.push(Member {
                    var,
                    before: bits,
                    bits,
                });
                Some(())
            })
        };
        fill(0).or_else(|| {
            let least = |least: i64, var: &Var| Some(least.min(lowest(word(*var)?)));
            fill(members.iter().try_fold(i64::MAX, least)?)
        })
    }

    /// Removes values until none can go. Returns whether two members still have one in common.
    pub(super) fn narrow(&mut self) -> Result<bool, Fault> {
        let mut taken = 0;
        for member in self
            .members
            .iter()
            .filter(|member| member.bits.is_power_of_two())
        {
            if taken & member.bits != 0 {
                return Err(Fault::Fail);
            }
            taken |= member.bits;
        }
        self.members.retain(|member| !member.bits.is_power_of_two());
        loop {
            let (taken_before, mut offered, mut shared, mut open) = (taken, 0, 0, 0);
            for member in self
                .members
                .iter_mut()
                .filter(|member| !member.bits.is_power_of_two())
            {
                member.bits &= !taken;
                match member.bits {
                    0 => return Err(Fault::Fail),
                    bits if bits.is_power_of_two() => taken |= bits,
                    bits => {
                        (shared, offered, open) =
                            (shared | (offered & bits), offered | bits, open + 1);
                    }
                }
            }
            if taken != taken_before {
                continue;
            }
            // There must be enough values. If there are just enough, each is taken by some member.
            match offered.count_ones() {
                values if values < open => return Err(Fault::Fail),
                values if values > open || offered == shared => return Ok(shared != 0),
                _ => {}
            }
            for member in &mut self.members {
                match member.bits & offered & !shared {
                    0 => {}
                    own if own.is_power_of_two() => (member.bits, taken) = (own, taken | own),
                    _ => return Err(Fault::Fail),
                }
            }
        }
    }

    pub(super) fn narrowed(&self) -> impl Iterator<Item = (Var, Ranges)> {
        let changed = self
            .members
            .iter()
            .filter(|member| member.bits != member.before);
        changed.map(|member| (member.var, Ranges::from_bits(self.origin, member.bits)))
    }
}
