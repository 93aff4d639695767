//! Applying effects, and then the rules that they set off, until none fires.

use chr_runtime::Term;
use rustc_hash::FxHashSet;

use super::signal::{Circuit, Signal};
use super::{CausalRules, Literal, literals};
use crate::{Error, Fluent, Rules};

/// An effect, and whether it happens.
type Firing = (Signal, Literal);
/// The rules that may fire in a round, each with the value of its trigger a round earlier.
type Stirred = Vec<(usize, Signal)>;

/// `direct` is a list of `when(condition, positive, negative)`.
pub fn run<R: Rules>(
    mut circuit: Circuit<R>,
    direct: &Term,
    rules: &CausalRules,
) -> Result<(), Error> {
    let mut firings = Vec::new();
    for case in direct.members() {
        if let [condition, positive, negative] = case.args() {
            let fires = circuit.evaluate(condition)?;
            note(
                &mut circuit,
                fires,
                &literals(positive, negative),
                &mut firings,
            )?;
        }
    }
    let mut doubts = Doubts::default();
    for round in 0.. {
        let mut changes = Vec::new();
        for (_, effect) in &firings {
            if !circuit.knows(effect)? {
                changes.push(effect.clone());
            }
        }
        let Some((example, _)) = changes.first() else {
            break;
        };
        let is_doubtful = firings.iter().all(|(fires, _)| *fires == Signal::Unknown);
        if !is_doubtful && round > rules.most_rounds() {
            return Err(Error::Unsettled {
                rounds: rules.most_rounds(),
                fluent: Fluent::new(circuit.state.resolve(example)),
            });
        }
        let mut stirred = Stirred::new();
        for number in rules.stirred_by(&changes) {
            let before = circuit.evaluate(&rules.rules[number].trigger)?;
            stirred.push((number, circuit.hold(before)?));
        }
        apply(&mut circuit, &firings)?;
        circuit.end_round()?;
        if !is_doubtful {
            doubts = Doubts::default();
        } else if doubts.go_in_a_circle(&changes, &stirred) {
            break;
        }
        firings = fire(&mut circuit, rules, stirred)?;
    }
    // Each drops one of the two banks of wires.
    circuit.end_round()?;
    circuit.end_round()
}

fn fire<R: Rules>(
    circuit: &mut Circuit<R>,
    rules: &CausalRules,
    stirred: Stirred,
) -> Result<Vec<Firing>, Error> {
    let mut firings = Vec::new();
    for (number, before) in stirred {
        if before != Signal::Known(true) {
            let rule = &rules.rules[number];
            let now = circuit.evaluate(&rule.trigger)?;
            let condition = circuit.evaluate(&rule.condition)?;
            let fires = circuit.all([!before, now, condition])?;
            note(circuit, fires, &rule.effects, &mut firings)?;
        }
    }
    Ok(firings)
}

fn note<R: Rules>(
    circuit: &mut Circuit<R>,
    fires: Signal,
    effects: &[Literal],
    firings: &mut Vec<Firing>,
) -> Result<(), Error> {
    let fires = circuit.hold(fires)?;
    if fires != Signal::Known(false) {
        firings.extend(effects.iter().map(|effect| (fires.clone(), effect.clone())));
    }
    Ok(())
}

/// Negative effects come first, so that adding wins.
fn apply<R: Rules>(circuit: &mut Circuit<R>, firings: &[Firing]) -> Result<(), Error> {
    let (positive, negative): (Vec<_>, Vec<_>) = firings.iter().partition(|(_, (_, truth))| *truth);
    let sure = positive
        .iter()
        .filter(|(fires, _)| *fires == Signal::Known(true));
    let added: FxHashSet<_> = sure.map(|(_, (f, _))| f).collect();
    let removed = negative.iter().filter(|(_, (f, _))| !added.contains(f));
    removed
        .chain(&positive)
        .try_for_each(|(fires, effect)| circuit.set(fires, effect))
}

/// In the kernel, rules that may fire can set each other off for ever, though they settle in each
/// world. That can stop once it makes nothing more unknown.
#[derive(Default)]
struct Doubts {
    forgotten: FxHashSet<Literal>,
    /// What has been stirred since the state last changed.
    stirred: FxHashSet<(usize, Signal)>,
}

impl Doubts {
    fn go_in_a_circle(&mut self, changes: &[Literal], next: &Stirred) -> bool {
        let count = self.forgotten.len();
        self.forgotten.extend(changes.iter().cloned());
        if self.forgotten.len() > count {
            self.stirred.clear();
        }
        let count = self.stirred.len();
        self.stirred.extend(next.iter().cloned());
        self.stirred.len() == count
    }
}
