//! Shrinking a history that shows a fault, and printing it.

use std::fmt;

use super::script::{Assertion, Change, Effect, Script, Step};
use super::universe::Atom;

/// Why a test did not pass. Mostly that is a history from which no step can be dropped, and after
/// which the state and the worlds disagree.
///
/// It prints the steps, the disagreement and the state. So does `Debug`, so `unwrap` shows all that.
#[derive(Clone, PartialEq, Eq)]
pub struct Report {
    seed: Option<u64>,
    history: Vec<String>,
    fault: String,
}

impl Report {
    /// The variables and then the steps, for people. There are none if the test itself is at fault.
    pub fn history(&self) -> impl Iterator<Item = &str> {
        self.history.iter().map(String::as_str)
    }

    /// What went wrong, and the state at that point.
    #[must_use]
    pub fn fault(&self) -> &str {
        &self.fault
    }

    pub(super) fn of_the_test(fault: String) -> Self {
        Self {
            seed: None,
            history: Vec::new(),
            fault,
        }
    }

    /// `fault_of` runs a script, and has found `fault` in this one.
    pub(super) fn shrunk(
        seed: u64,
        mut script: Script,
        mut fault: String,
        fault_of: &dyn Fn(&Script) -> Option<String>,
    ) -> Self {
        let fails = |script: Script| Some((fault_of(&script)?, script));
        while let Some(smaller) = { simpler_scripts(&script).find_map(fails) } {
            (fault, script) = smaller;
        }
        let variables = script.domains.iter().zip(0..).map(|(domain, n)| {
            let values = domain.as_ref().map(|values| format!("{values:?}"));
            format!("X{n} = variable({})", values.as_deref().unwrap_or(".."))
        });
        let steps = script.steps.iter().map(Step::to_string);
        Self {
            seed: Some(seed),
            history: variables.chain(steps).collect(),
            fault,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(seed) = self.seed {
            writeln!(f, "after this history, from seed {seed}")?;
        }
        self.history()
            .try_for_each(|step| writeln!(f, "  {step}"))?;
        f.write_str(&self.fault)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Report {}

/// The script with one step dropped or made simpler, in each way.
fn simpler_scripts(script: &Script) -> impl Iterator<Item = Script> + use<> {
    let script = script.clone();
    simpler_lists(&script.steps)
        .into_iter()
        .map(move |steps| Script {
            steps,
            ..script.clone()
        })
}

fn simpler_lists(steps: &[Step]) -> Vec<Vec<Step>> {
    let replaced = |at: usize, by: &[Step]| [&steps[..at], by, &steps[at + 1..]].concat();
    let mut lists: Vec<_> = (0..steps.len()).map(|at| replaced(at, &[])).collect();
    for (at, step) in steps.iter().enumerate() {
        if let Step::Hypothetically(inner) = step {
            lists.push([&steps[..at], inner].concat());
        }
        lists.extend(parts(step).into_iter().map(|part| replaced(at, &[part])));
    }
    lists
}

/// Steps that do a part of what this one does.
fn parts(step: &Step) -> Vec<Step> {
    let update = |effect| Step::Change(Change::Update(effect));
    match step {
        Step::Hypothetically(steps) => {
            let lists = simpler_lists(steps).into_iter();
            lists.map(Step::Hypothetically).collect()
        }
        Step::Repeat(assertion) => vec![Step::Assert(assertion.clone())],
        Step::Sense(f) => [Assertion::Holds(f.clone()), Assertion::NotHolds(f.clone())]
            .map(Step::Assert)
            .into(),
        Step::Assert(Assertion::OrHolds(v)) => shorter(v, 0, 1)
            .map(|v| Step::Assert(Assertion::OrHolds(v)))
            .collect(),
        Step::Assert(Assertion::Added(added, v)) => {
            shorter(v, added.arguments.patterns, added.arguments.fewest)
                .map(|v| Step::Assert(Assertion::Added(added.clone(), v)))
                .collect()
        }
        Step::Change(Change::Added(added, v)) => {
            shorter(v, added.arguments.patterns, added.arguments.fewest)
                .map(|v| Step::Change(Change::Added(added.clone(), v)))
                .collect()
        }
        Step::Change(Change::UpdateIf(_, then, otherwise)) => {
            vec![update(then.clone()), update(otherwise.clone())]
        }
        Step::Change(Change::Update(Effect { positive, negative })) => {
            let fewer_added = shorter(positive, 0, 0).map(|v| (v, negative.clone()));
            let fewer_deleted = shorter(negative, 0, 0).map(|v| (positive.clone(), v));
            fewer_added
                .chain(fewer_deleted)
                .map(|(positive, negative)| update(Effect { positive, negative }))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The list without one member, where the first `kept` stay and at least `fewest` follow them.
fn shorter(v: &[Atom], kept: usize, fewest: usize) -> impl Iterator<Item = Vec<Atom>> {
    (kept..v.len())
        .filter(move |_| v.len() > kept + fewest)
        .map(|at| [&v[..at], &v[at + 1..]].concat())
}
