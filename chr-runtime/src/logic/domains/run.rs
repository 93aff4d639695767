//! One run of a propagator. The common kinds work on machine numbers and stay as they are stored.
//! All others are revised, and replaced if that makes them simpler. Both ways remove the same
//! values.

use smallvec::SmallVec;

use super::constraint::{Constraint, Operand, Var};
use super::distinct::Words;
use super::narrow::Scope;
use super::state::{Place, Propagator};
use super::sum::{Addend, Relation, Sum};
use crate::fd::claim::Connective;
use crate::fd::interval::{INFINITY, Interval};
use crate::fd::ranges::Ranges;
use crate::fd::set::Set;
use crate::logic::{Fault, Logic};
use crate::term::Term;

/// A propagator of more variables is replaced when half of them are gone. A copy for every binding
/// would fill the trail with quadratic memory.
const LARGE: usize = 32;

/// The unbound addends of a linear sum: each variable with its coefficient and its bounds.
type Addends = SmallVec<[(Var, i64, [i64; 2]); 8]>;

impl Logic {
    /// Runs the first propagator of the queue.
    pub(super) fn run_next(&mut self, next_binding: &mut usize) -> Result<(), Fault> {
        let place = self.domains.queue[0];
        let propagator = &self.domains.entries[place].propagator;
        self.domains.work += 1 + propagator.variables.len() as u64 / 4;
        if let Constraint::Distinct(members) = &propagator.constraint {
            let mut words = Words::default();
            if words.read(self, members).is_some() {
                if !words.narrow()? {
                    self.remove_propagator(place);
                }
                for (var, values) in words.narrowed() {
                    self.set_domain(var, values.into())?;
                }
                // It has nothing more to remove, and does not wake itself while it is in the queue.
                self.absorb_bindings(next_binding)?;
                self.domains.dequeue();
                return Ok(());
            }
        }
        self.domains.dequeue();
        self.run(place)?;
        self.absorb_bindings(next_binding)
    }

    fn run(&mut self, place: Place) -> Result<(), Fault> {
        match self.domains.entries[place].propagator.constraint {
            Constraint::Equality {
                left,
                right: Operand::Var(right),
                holds: false,
            } => {
                if let Some((var, value)) = self.sole_unbound([left, right]) {
                    self.remove_propagator(place);
                    return self.exclude(var, &value);
                }
            }
            Constraint::Arithmetic(ref sum, relation) => {
                let mut open = Addends::new();
                if let Some(constant) = self.read_linear(sum, relation, &mut open) {
                    return self.run_linear(place, relation, constant, &open);
                }
            }
            _ => {}
        }
        self.run_revised(place)
    }

    /// The one of two variables that is unbound, and the ground value of the other.
    fn sole_unbound(&self, [a, b]: [Var; 2]) -> Option<(Var, Set)> {
        match (self.vars.value(a.id), self.vars.value(b.id)) {
            (None, Some(value)) if value.is_ground() => Some((a, Set::only(value))),
            (Some(value), None) if value.is_ground() => Some((b, Set::only(value))),
            _ => None,
        }
    }

    /// The value of the bound part of `sum`. `None` if the numbers are large, or if the normal form
    /// could tell more than bounds do: by a common factor, or as one variable mirrors another.
    fn read_linear(&self, sum: &Sum, relation: Relation, open: &mut Addends) -> Option<i128> {
        let mut constant = sum.constant;
        for (addend, coefficient) in &sum.addends {
            let (Addend::Var(var), Ok(coefficient)) = (addend, i32::try_from(*coefficient)) else {
                return None;
            };
            if let Some(value) = self.vars.value(var.id) {
                constant += i128::from(coefficient) * i128::from(value.as_int()?);
            } else {
                let domain = Some(self.domains.of(*var)).filter(|set| set.has_only_integers())?;
                let Interval { low, high } = domain.integers.bounds()?;
                open.push((
                    *var,
                    coefficient.into(),
                    [low.try_into().ok()?, high.try_into().ok()?],
                ));
            }
        }
        let has_unit = || {
            open.iter()
                .any(|(_, coefficient, _)| coefficient.abs() == 1)
        };
        let is_plain = relation != Relation::Zero || (open.len() > 2 && has_unit());
        let is_halved = sum.addends.len() > LARGE.max(2 * open.len());
        (is_plain && !is_halved && !open.is_empty()).then_some(constant)
    }

    fn run_linear(
        &mut self,
        place: Place,
        relation: Relation,
        constant: i128,
        open: &Addends,
    ) -> Result<(), Fault> {
        if relation == Relation::NotZero {
            if let [(var, coefficient, _)] = open[..] {
                self.remove_propagator(place);
                let root = Interval::point(-constant).unscaled(coefficient.into());
                if let (false, Ok(root)) = (root.is_empty(), root.low.try_into()) {
                    self.exclude(var, &Ranges::from_bits(root, 1).into())?;
                }
            }
            return Ok(());
        }
        let extent = |coefficient: i64, bounds: [i64; 2]| {
            let [a, b] = bounds.map(|bound| i128::from(coefficient) * i128::from(bound));
            if coefficient > 0 { (a, b) } else { (b, a) }
        };
        let (mut least, mut most) = (constant, constant);
        for &(_, coefficient, bounds) in open {
            let (low, high) = extent(coefficient, bounds);
            (least, most) = (least + low, most + high);
        }
        // How far an addend may be above its least value, and below its greatest.
        let (rise, fall) = (
            -least,
            if relation == Relation::Zero {
                most
            } else {
                INFINITY
            },
        );
        if rise < 0 || fall < 0 {
            return Err(Fault::Fail);
        } else if relation == Relation::NotPositive && most <= 0 {
            self.remove_propagator(place);
        }
        for &(var, coefficient, bounds) in open {
            let (low, high) = extent(coefficient, bounds);
            if high - low > rise.min(fall) {
                let share = Interval::new(high - fall.min(high - low), low + rise);
                let allowed = Ranges::from(share.unscaled(coefficient.into()));
                self.set_domain(
                    var,
                    self.domains.of(var).integers.intersection(&allowed).into(),
                )?;
            }
        }
        Ok(())
    }

    fn run_revised(&mut self, place: Place) -> Result<(), Fault> {
        let propagator = &self.domains.entries[place].propagator;
        let revised = match self.revise(&propagator.constraint)? {
            Some(revised) if !self.can_stand_for(propagator, &revised) => {
                return self.replace(place, revised);
            }
            revised => revised,
        };
        let mut scope = Scope::new(self);
        match revised.as_ref().unwrap_or(&propagator.constraint) {
            Constraint::Group(Connective::Or, branches) => {
                let open = scope.disjunction(branches)?;
                if open.len() < branches.len() {
                    let rest = self.group(Connective::Or, open.into_iter().cloned().collect());
                    if !self.can_stand_for(propagator, &rest) {
                        return self.replace(place, rest);
                    }
                }
            }
            constraint => scope.narrow(constraint)?,
        }
        scope
            .narrowed
            .into_iter()
            .try_for_each(|(var, set)| self.set_domain(var, set))
    }

    fn replace(&mut self, place: Place, simpler: Constraint) -> Result<(), Fault> {
        self.remove_propagator(place);
        self.impose(simpler)
    }

    /// Whether `propagator` is better kept, and revised on each run, than replaced by `simpler`.
    fn can_stand_for(&self, propagator: &Propagator, simpler: &Constraint) -> bool {
        let watched = &propagator.variables;
        let is_large = watched.len() > LARGE;
        let is_alike = match (&propagator.constraint, simpler) {
            (Constraint::Arithmetic(old, _), Constraint::Arithmetic(..)) => {
                is_large || old.is_linear()
            }
            (Constraint::Group(old, _), Constraint::Group(new, _)) => is_large && old == new,
            _ => false,
        };
        let is_settled = |var: &Var| self.vars.value(var.id).is_none_or(Term::is_ground);
        is_alike
            && (!is_large || 2 * simpler.variables(&self.vars).len() > watched.len())
            && watched.iter().all(is_settled)
    }
}
