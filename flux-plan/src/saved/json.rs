//! A plan in JSON. Steps are numbered from 1, as in text.

use std::num::NonZeroUsize;

use flux_rules::plan::{Next, Target};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{VERSION, Written, check_version};
use crate::pddl::tree;
use crate::source::Place;
use crate::{Error, Plan, Problem, Source};

#[derive(Deserialize)]
#[serde(expecting = "a plan: an object with `format` and `steps`")]
struct Header {
    format: u64,
}

#[derive(Deserialize)]
struct File<'s> {
    #[serde(borrow)]
    steps: Vec<&'s RawValue>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a step: an object with `action`")]
struct Step {
    #[serde(default, rename = "step")]
    number: Option<usize>,
    action: String,
    #[serde(default)]
    observe: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Goto>,
    #[serde(skip_serializing_if = "Option::is_none")]
    branches: Option<Vec<Branch>>,
}

#[derive(Deserialize, Serialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a branch: an object with `if` and `next`"
)]
struct Branch {
    #[serde(rename = "if")]
    percept: Vec<bool>,
    next: Goto,
}

#[derive(Deserialize, Serialize)]
#[serde(
    untagged,
    expecting = "expected the number of a step, from 1, or \"goal\""
)]
enum Goto {
    Step(NonZeroUsize),
    End(End),
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum End {
    Goal,
}

impl From<Target> for Goto {
    fn from(target: Target) -> Self {
        match target {
            Target::Step(position) => Self::Step(NonZeroUsize::MIN.saturating_add(position)),
            Target::Goal => Self::End(End::Goal),
        }
    }
}

impl From<Goto> for Target {
    fn from(goto: Goto) -> Self {
        match goto {
            Goto::Step(number) => Self::Step(number.get() - 1),
            Goto::End(End::Goal) => Self::Goal,
        }
    }
}

pub fn write(problem: &Problem, plan: &Plan) -> String {
    let lines = plan.steps().iter().zip(1..).map(|(step, number)| {
        let branch = |(percept, target): &(Vec<bool>, Target)| Branch {
            percept: percept.clone(),
            next: (*target).into(),
        };
        let (next, branches) = match &step.next {
            Next::Always(target) => (Some((*target).into()), None),
            Next::ByPercept(branches) => (None, Some(branches.iter().map(branch).collect())),
        };
        let step = Step {
            number: Some(number),
            action: step.action.to_string(),
            observe: Some(step.action.observed().to_vec()),
            next,
            branches,
        };
        format!(
            "\n{}",
            serde_json::to_string(&step).expect("a step has no map")
        )
    });
    let name = serde_json::Value::from(problem.name());
    let steps = lines.collect::<Vec<_>>().join(",");
    format!("{{\"format\":{VERSION},\"problem\":{name},\"steps\":[{steps}\n]}}\n")
}

/// The value in `place`, or a mistake at the very spot.
fn parse<'s, T: Deserialize<'s>>(place: Place<'s>) -> Result<T, Error> {
    let text = &place.source.text()[place.start..place.end];
    serde_json::from_str(text).map_err(|error| {
        let before = text
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1));
        let offset = before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let offset = (0..=offset)
            .rfind(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let message = error.to_string();
        let cause = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(cause, _)| cause);
        place
            .source
            .place(place.start + offset, place.start + offset)
            .mistake(cause)
    })
}

pub fn read<'s>(problem: &Problem, source: &'s Source) -> Result<Vec<Written<'s>>, Error> {
    let whole = source.place(0, source.text().len());
    check_version(whole, parse::<Header>(whole)?.format)?;
    let steps = parse::<File>(whole)?.steps.into_iter().zip(1..);
    let read = |(raw, number): (&RawValue, usize)| {
        let start = raw.get().as_ptr().addr() - source.text().as_ptr().addr();
        read_step(
            problem,
            source.place(start, start + raw.get().len()),
            number,
        )
    };
    steps.map(read).collect()
}

fn read_step<'s>(problem: &Problem, place: Place<'s>, number: usize) -> Result<Written<'s>, Error> {
    let step: Step = parse(place)?;
    if step.number.is_some_and(|given| given != number) {
        return Err(place.mistake(format!(
            "this is step {number}, but its `step` says otherwise"
        )));
    }
    let text = Source::new("", &step.action);
    let action = tree::parse(&text).and_then(|trees| match &trees[..] {
        [tree] => problem.read_action(tree),
        _ => Err(place.mistake("`action` must be one action, such as \"(move a b)\"")),
    });
    let action = action.map_err(|error| match error {
        Error::Mistake(mistake) => place.mistake(mistake.cause),
        other => other,
    })?;
    let observed = action.observed();
    let differs = |atoms: &Vec<String>| {
        !atoms
            .iter()
            .map(|atom| atom.to_lowercase())
            .eq(observed.iter().cloned())
    };
    let misfits = |branch: &Branch| branch.percept.len() != observed.len();
    if problem.is_grounded(&action)
        && (step.observe.iter().any(differs) || step.branches.iter().flatten().any(misfits))
    {
        return Err(place.mistake(format!(
            "{action} observes {observed:?}: `observe` lists just that, and each `if` has a value for each"
        )));
    }
    let next = match (step.next, step.branches) {
        (Some(goto), None) => Next::Always(goto.into()),
        (None, Some(branches)) => Next::ByPercept(
            branches
                .into_iter()
                .map(|b| (b.percept, b.next.into()))
                .collect(),
        ),
        _ => return Err(place.mistake("a step has either `next` or `branches`")),
    };
    Ok(Written {
        place,
        action,
        next,
    })
}
