//! Builds constraints in normal form, and brings them back to it after bindings and narrowing.
//! What the domains already decide is replaced by its truth value.

use smallvec::{SmallVec, smallvec};

use super::constraint::{Constraint, Operand, Var};
use crate::fd::claim::Connective;
use crate::fd::set::Set;
use crate::logic::{Fault, Logic};
use crate::term::Term;
use crate::term::seen::{Seen, address};

/// The most pairs that `all_different` is expanded into, where it has to be.
const MOST_PAIRS: usize = 1 << 20;

/// Sorts `members`, and gives the variables and the other terms. `None` if one is there twice.
pub(super) fn split(members: &mut [Operand]) -> Option<(Vec<Var>, Set)> {
    members.sort();
    let mut unknown = Vec::with_capacity(members.len());
    let known = members.iter().filter_map(|member| match member {
        Operand::Var(var) => {
            unknown.push(*var);
            None
        }
        Operand::Term(term) => Some(term.clone()),
    });
    let known = known.collect();
    members
        .windows(2)
        .all(|pair| pair[0] != pair[1])
        .then_some((unknown, known))
}

impl Logic {
    pub(super) fn operand(&self, term: &Term) -> Result<Operand, Fault> {
        let term = self.walk(term);
        Ok(match self.vars.id(term)? {
            Some(id) => Operand::Var(Var::new(id, &self.vars)),
            None => Operand::Term(term.clone()),
        })
    }

    pub(super) fn is_bound(&self, var: Var) -> bool {
        self.vars.value(var.id).is_some()
    }

    /// What `var` has become.
    pub(super) fn current(&self, var: Var) -> Result<Operand, Fault> {
        self.vars
            .value(var.id)
            .map_or(Ok(Operand::Var(var)), |value| self.operand(value))
    }

    pub(super) fn all_current(&self, vars: &[Var]) -> Result<Vec<Operand>, Fault> {
        vars.iter().map(|var| self.current(*var)).collect()
    }

    /// The normal form of `constraint` now, or `None` if it has not changed.
    pub(super) fn revise(&self, constraint: &Constraint) -> Result<Option<Constraint>, Fault> {
        let revised = match constraint {
            Constraint::Decided(_) => return Ok(None),
            Constraint::Arithmetic(sum, relation) => return self.revise_arithmetic(sum, *relation),
            Constraint::Group(connective, parts) => return self.revise_group(*connective, parts),
            Constraint::Within(var, set) if !self.is_bound(*var) => {
                return Ok(self.decide_membership(*var, set).map(Constraint::Decided));
            }
            Constraint::Within(var, set) => self.membership(self.current(*var)?, set)?,
            Constraint::Equality { left, right, holds } => {
                let right = match right {
                    Operand::Var(var) => self.current(*var)?,
                    Operand::Term(_) => right.clone(),
                };
                self.equality(self.current(*left)?, right, *holds)?
            }
            Constraint::Distinct(members) => self.distinct(self.all_current(members)?)?,
        };
        Ok((revised != *constraint).then_some(revised))
    }

    pub(super) fn revised(&self, constraint: Constraint) -> Result<Constraint, Fault> {
        Ok(self.revise(&constraint)?.unwrap_or(constraint))
    }

    fn revise_group(
        &self,
        connective: Connective,
        parts: &[Constraint],
    ) -> Result<Option<Constraint>, Fault> {
        let mut changed: Option<Vec<Constraint>> = None;
        for (at, part) in parts.iter().enumerate() {
            self.check_cancelled()?;
            match (self.revise(part)?, &mut changed) {
                (Some(Constraint::Decided(truth)), _) if truth == connective.decisive() => {
                    return Ok(Some(Constraint::Decided(truth)));
                }
                (Some(part), _) => changed
                    .get_or_insert_with(|| parts[..at].to_vec())
                    .push(part),
                (None, Some(changed)) => changed.push(part.clone()),
                (None, None) => {}
            }
        }
        Ok(changed.map(|parts| self.group(connective, parts)))
    }

    /// Joins parts in normal form. All that they say of one variable's domain becomes one part.
    pub(super) fn group(&self, connective: Connective, parts: Vec<Constraint>) -> Constraint {
        let mut flat = Vec::with_capacity(parts.len());
        for part in parts {
            match part {
                Constraint::Decided(truth) if truth == connective.decisive() => return part,
                Constraint::Decided(_) => {}
                Constraint::Group(own, inner) if own == connective => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        flat.sort();
        flat.dedup();

        let mut merged = Vec::with_capacity(flat.len());
        let mut flat = flat.into_iter().peekable();
        while let Some(part) = flat.next() {
            let mut sets = Vec::new();
            if let Constraint::Within(var, first) = &part {
                let is_alike = |next: &Constraint| matches!(next, Constraint::Within(other, _) if other == var);
                while let Some(Constraint::Within(_, set)) = flat.next_if(is_alike) {
                    sets.push(*set);
                }
                if !sets.is_empty() {
                    let operator = if connective == Connective::Or {
                        Set::union
                    } else {
                        Set::intersection
                    };
                    match self.confined(*var, operator(first, &Set::combine(&sets, operator))) {
                        Constraint::Decided(truth) if truth != connective.decisive() => {}
                        decided @ Constraint::Decided(_) => return decided,
                        part => merged.push(part),
                    }
                    continue;
                }
            }
            merged.push(part);
        }
        if merged.len() > 1 {
            Constraint::Group(connective, merged)
        } else {
            merged
                .pop()
                .unwrap_or(Constraint::Decided(!connective.decisive()))
        }
    }

    fn decide_membership(&self, var: Var, set: &Set) -> Option<bool> {
        let domain = self.domains.of(var);
        let common = domain.intersection(set);
        if common.is_empty() {
            Some(false)
        } else {
            (common == *domain).then_some(true)
        }
    }

    /// The unbound `var` is in `set`.
    pub(super) fn confined(&self, var: Var, set: Set) -> Constraint {
        self.decide_membership(var, &set)
            .map_or_else(|| Constraint::within(var, set), Constraint::Decided)
    }

    pub(super) fn membership(&self, operand: Operand, set: &Set) -> Result<Constraint, Fault> {
        match operand {
            Operand::Var(var) => Ok(self.confined(var, set.clone())),
            Operand::Term(term) if term.is_ground() => Ok(Constraint::Decided(set.contains(&term))),
            Operand::Term(_) => {
                let holds = !set.is_open;
                let cases = set.listed.iter().map(|member| {
                    self.equality(operand.clone(), Operand::Term(member.clone()), holds)
                });
                Ok(self.group(
                    Connective::Or.or_dual(holds),
                    cases.collect::<Result<_, _>>()?,
                ))
            }
        }
    }

    /// `a == b` if `holds`, else `a != b`, taken apart into what it says of variables.
    pub(super) fn equality(
        &self,
        a: Operand,
        b: Operand,
        holds: bool,
    ) -> Result<Constraint, Fault> {
        let mut parts = Vec::new();
        let mut pending: SmallVec<[_; 2]> = smallvec![(a, b)];
        let mut seen = Seen::new();
        while let Some(pair) = pending.pop() {
            let part = match pair {
                (Operand::Var(var), other) | (other, Operand::Var(var)) => {
                    self.variable_equality(var, other, holds)?
                }
                (Operand::Term(a), Operand::Term(b)) => match (a.node(), b.node()) {
                    (Some(x), Some(y)) if !(a.is_ground() && b.is_ground()) && x.same_shape(y) => {
                        if seen.visit((address(x), address(y))) {
                            for (x, y) in x.args.iter().zip(&y.args) {
                                pending.push((self.operand(x)?, self.operand(y)?));
                            }
                        }
                        continue;
                    }
                    _ => Constraint::Decided((a == b) == holds),
                },
            };
            if part == Constraint::Decided(!holds) || (parts.is_empty() && pending.is_empty()) {
                return Ok(part);
            }
            parts.push(part);
        }
        Ok(self.group(Connective::And.or_dual(holds), parts))
    }

    fn variable_equality(
        &self,
        var: Var,
        other: Operand,
        holds: bool,
    ) -> Result<Constraint, Fault> {
        let domain = self.domains.of(var);
        let (left, right) = match other {
            Operand::Var(other) if other == var => return Ok(Constraint::Decided(holds)),
            Operand::Var(other) if domain.is_disjoint(self.domains.of(other)) => {
                return Ok(Constraint::Decided(!holds));
            }
            Operand::Var(other) => (var.min(other), Operand::Var(var.max(other))),
            Operand::Term(term) => {
                let term = self.resolve(&term);
                if term.is_ground() {
                    let value = Set::only(&term);
                    return Ok(self.confined(var, if holds { value } else { value.complement() }));
                }
                let mut is_impossible = domain.has_only_integers();
                for inner in term.variables() {
                    is_impossible |= self.vars.id(&inner)? == Some(var.id);
                }
                if is_impossible {
                    return Ok(Constraint::Decided(!holds));
                }
                (var, Operand::Term(term.into_owned()))
            }
        };
        Ok(Constraint::Equality { left, right, holds })
    }

    /// No two of `members` are equal.
    pub(super) fn distinct(&self, mut members: Vec<Operand>) -> Result<Constraint, Fault> {
        let Some((unknown, known)) = split(&mut members) else {
            return Ok(Constraint::Decided(false));
        };
        if members
            .iter()
            .any(|member| matches!(member, Operand::Term(term) if !term.is_ground()))
        {
            return self.pairwise(&members, false);
        }
        let mut parts = Vec::new();
        if !known.is_empty() {
            let unused = known.complement();
            parts.extend(
                unknown
                    .iter()
                    .map(|var| self.confined(*var, unused.clone())),
            );
        }
        match unknown[..] {
            [a, b] => parts.push(self.variable_equality(a, Operand::Var(b), false)?),
            _ if self.may_overlap(&unknown) => parts.push(Constraint::Distinct(unknown)),
            _ => {}
        }
        Ok(self.group(Connective::And, parts))
    }

    fn may_overlap(&self, members: &[Var]) -> bool {
        let mut used = Set::default();
        members.len() > super::narrow::MOST_COUNTED
            || members
                .iter()
                .map(|var| self.domains.of(*var))
                .any(|domain| {
                    let overlaps = !used.is_disjoint(domain);
                    used = used.union(domain);
                    overlaps
                })
    }

    /// Some two of `members` are equal if `holds`, and else no two are.
    pub(super) fn pairwise(&self, members: &[Operand], holds: bool) -> Result<Constraint, Fault> {
        if members.len().saturating_pow(2) / 2 > MOST_PAIRS {
            return Err(Fault::Diverged);
        }
        let mut pairs = Vec::new();
        for (at, a) in members.iter().enumerate() {
            self.check_cancelled()?;
            for b in &members[at + 1..] {
                pairs.push(self.equality(a.clone(), b.clone(), holds)?);
            }
        }
        Ok(self.group(Connective::Or.or_dual(holds), pairs))
    }
}
