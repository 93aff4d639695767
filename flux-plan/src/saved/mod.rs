//! Plans in files: text, JSON and DOT.

mod json;
mod text;

use flux_rules::plan::{Builder, Next, Target};

use crate::pddl::tree::Tree;
use crate::source::Place;
use crate::{Action, Error, Plan, Problem, Source};

/// The version of the text and the JSON that are written.
const VERSION: u64 = 1;

/// How a plan is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Numbered steps, for people. [`Problem::read_plan`] reads it.
    Text,
    /// For programs. [`Problem::read_plan`] reads it.
    Json,
    /// A graph for Graphviz.
    Dot,
}

/// A step as a file has it. Its targets are positions among the file's steps.
struct Written<'s> {
    place: Place<'s>,
    action: Action,
    next: Next<Vec<bool>>,
}

impl Problem {
    /// A plan for this problem, as the contents of a file.
    #[must_use]
    pub fn write_plan(&self, plan: &Plan, format: Format) -> String {
        let describe = |action: &Action, percept: &Vec<bool>| action.describe(percept);
        match format {
            Format::Text => format!(
                "format {VERSION} ; a plan for {}\n{}",
                self.name(),
                plan.to_text(describe)
            ),
            Format::Json => json::write(self, plan),
            Format::Dot => plan.to_dot(describe),
        }
    }

    /// Reads a plan in text or JSON. That does not [`check`](Self::check) it.
    ///
    /// # Errors
    /// If it has a [`Mistake`](crate::Mistake), such as an action that the domain lacks.
    pub fn read_plan(&self, source: &Source) -> Result<Plan, Error> {
        let start = source.text().trim_start();
        let steps = if start.starts_with(['{', '[']) {
            json::read(self, source)?
        } else if start.starts_with("digraph") {
            return Err(source
                .place(0, 0)
                .mistake("a plan in DOT cannot be read: save it as text or JSON"));
        } else {
            text::read(self, source)?
        };
        assemble(steps)
    }

    /// An action that is well formed but can never be possible is no mistake in the file.
    fn read_action(&self, tree: &Tree) -> Result<Action, Error> {
        let (name, given) = tree
            .form()
            .ok_or_else(|| tree.expected("an action such as `(move a b)`"))?;
        let undeclared = || tree.mistake(format!("the action `{name}` is not declared"));
        let parameters = self.signatures.get(name).ok_or_else(undeclared)?;
        let arguments = self
            .vocabulary
            .arguments(tree, name, given, parameters, &[])?;
        let objects: Vec<_> = arguments
            .iter()
            .map(|argument| argument.bound(&[]))
            .collect();
        let printed = self.vocabulary.print(name, &objects);
        Ok(match self.operator_id(&printed) {
            Some(id) => self.task.operator(id).action.clone(),
            None => Action::new(printed, Vec::new()),
        })
    }

    /// Whether the action has an operator, and so lists what it observes.
    fn is_grounded(&self, action: &Action) -> bool {
        self.operator_id(action.printed()).is_some()
    }
}

fn check_version(place: Place, version: u64) -> Result<(), Error> {
    if version == VERSION {
        return Ok(());
    }
    Err(place.mistake(format!(
        "this plan has format {version}, and this version of flux-plan reads format {VERSION}"
    )))
}

fn assemble(steps: Vec<Written>) -> Result<Plan, Error> {
    let mut builder = Builder::new();
    let mut built = vec![Target::Goal; steps.len()];
    for (position, step) in steps.into_iter().enumerate().rev() {
        if step.next.steps().any(|next| next >= built.len()) {
            return Err(step
                .place
                .mistake("this step leads to one that the plan does not have"));
        }
        if step.next.steps().any(|next| next <= position) {
            return Err(step
                .place
                .mistake("this step leads back: a plan only goes on to later steps"));
        }
        let mut percepts: Vec<_> = step.next.branches().map(|(percept, _)| percept).collect();
        percepts.sort_unstable();
        if percepts.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(step
                .place
                .mistake("this step has two branches for the same observation"));
        }
        let next = step.next.map(|target| match target {
            Target::Step(next) => built[next],
            Target::Goal => Target::Goal,
        });
        built[position] = builder.step(step.action, next);
    }
    Ok(builder.finish(built.first().copied().unwrap_or(Target::Goal)))
}
