//! The value that a formula has now, in a form that outlasts the next update.
//!
//! On `Exact` an unknown value is copied to an auxiliary fluent, a *wire*, by conditional effects. So
//! its rules keep track of what depends on it. The kernel would forget that, and gets no wires.

use std::ops::Not;

use chr_runtime::{Term, term};
use rustc_hash::FxHashMap;

use super::Literal;
use crate::exact::proposition::Connective;
use crate::{Effects, Error, Fluent, Rules, State};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Signal {
    Known(bool),
    /// True just if the fluent has that truth value.
    Like(Literal),
    Unknown,
}

impl Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Known(truth) => Self::Known(!truth),
            Self::Like((f, truth)) => Self::Like((f, !truth)),
            Self::Unknown => Self::Unknown,
        }
    }
}

pub struct Circuit<'a, R: Rules> {
    pub state: &'a mut State<R>,
    has_wires: bool,
    /// A wire is read in the round that sets it and in the next, so two banks take turns.
    bank: bool,
    wires: [i64; 2],
}

impl<'a, R: Rules> Circuit<'a, R> {
    pub fn new(state: &'a mut State<R>, has_wires: bool) -> Self {
        Self {
            state,
            has_wires,
            bank: false,
            wires: [0; 2],
        }
    }

    pub fn knows(&self, (f, truth): &Literal) -> Result<bool, Error> {
        let query = if *truth {
            State::knows
        } else {
            State::knows_not
        };
        query(self.state, Fluent::new(f.clone()))
    }

    fn read(&self, f: &Term) -> Result<Signal, Error> {
        for truth in [true, false] {
            if self.knows(&(f.clone(), truth))? {
                return Ok(Signal::Known(truth));
            }
        }
        Ok(Signal::Like((f.clone(), true)))
    }

    /// The value of `formula`, which is good until the next update.
    pub fn evaluate(&mut self, formula: &Term) -> Result<Signal, Error> {
        let mut values: FxHashMap<&Term, Signal> = FxHashMap::default();
        let mut pending = vec![formula];
        while let Some(&part) = pending.last() {
            let value = match Connective::of(part) {
                _ if values.contains_key(part) => values[part].clone(),
                Some((connective, list)) => {
                    let before = pending.len();
                    pending.extend(list.members().filter(|p| !values.contains_key(p)));
                    if pending.len() > before {
                        continue;
                    }
                    let inputs = list.members().map(|p| values[p].clone());
                    match connective {
                        Connective::All => self.all(inputs)?,
                        Connective::None => self.all(inputs.map(Signal::not))?,
                        Connective::Any => !self.all(inputs.map(Signal::not))?,
                    }
                }
                None => self.read(part)?,
            };
            values.insert(part, value);
            pending.pop();
        }
        Ok(values[formula].clone())
    }

    pub fn all(&mut self, inputs: impl IntoIterator<Item = Signal>) -> Result<Signal, Error> {
        let mut open: Vec<_> = inputs.into_iter().collect();
        open.retain(|input| *input != Signal::Known(true));
        match &open[..] {
            _ if open.contains(&Signal::Known(false)) => Ok(Signal::Known(false)),
            [] => Ok(Signal::Known(true)),
            [only] => Ok(only.clone()),
            _ => self.gate(&open),
        }
    }

    /// The same value, good until the end of the next round.
    pub fn hold(&mut self, signal: Signal) -> Result<Signal, Error> {
        match &signal {
            Signal::Like((f, _)) if !f.unifiable(&wire(Term::wildcard(), Term::wildcard())) => {
                self.gate(&[signal])
            }
            _ => Ok(signal),
        }
    }

    fn gate(&mut self, inputs: &[Signal]) -> Result<Signal, Error> {
        let mut literals = inputs.iter().filter_map(|input| match input {
            Signal::Like(literal) => Some(literal),
            _ => None,
        });
        if !self.has_wires {
            let supposed = self.state.hypothetically(|state| {
                literals.try_for_each(|(f, truth)| state.observe([Fluent::new(f.clone())], *truth))
            });
            return match supposed {
                Err(Error::Contradiction { .. }) => Ok(Signal::Known(false)),
                other => other.map(|()| Signal::Unknown),
            };
        }
        let count = &mut self.wires[usize::from(self.bank)];
        *count += 1;
        let output = wire(i64::from(self.bank), *count);
        self.set(&Signal::Known(true), &(output.clone(), true))?;
        for literal in literals {
            self.set(&!Signal::Like(literal.clone()), &(output.clone(), false))?;
        }
        self.read(&output)
    }

    /// Gives the fluent that truth value if `signal` is true.
    pub fn set(&mut self, signal: &Signal, literal: &Literal) -> Result<(), Error> {
        let (f, truth) = (Fluent::new(literal.0.clone()), literal.1);
        match signal {
            Signal::Known(false) => Ok(()),
            Signal::Known(true) if truth => self.state.update([f], []),
            Signal::Known(true) => self.state.update([], [f]),
            Signal::Unknown if self.knows(literal)? => Ok(()),
            Signal::Unknown => self.state.cancel(f),
            Signal::Like((condition, wanted)) => {
                let add = if truth { Effects::plus } else { Effects::minus };
                let mut branches = [add(Effects::new(), f), Effects::new()];
                branches.rotate_left(usize::from(!wanted));
                let [then, otherwise] = branches;
                let condition = Fluent::new(condition.clone());
                self.state.update_if(condition, then, otherwise)
            }
        }
    }

    /// Drops the wires of the round before this one.
    pub fn end_round(&mut self) -> Result<(), Error> {
        self.bank = !self.bank;
        if std::mem::take(&mut self.wires[usize::from(self.bank)]) > 0 {
            let bank = wire(i64::from(self.bank), Term::wildcard());
            self.state.cancel(Fluent::new(bank))?;
        }
        Ok(())
    }
}

/// No declared fluent can have this name. A closed state goes on printing it among its exceptions.
fn wire(bank: impl Into<Term>, number: impl Into<Term>) -> Term {
    term!("causal wire"({ bank }, { number }))
}
