//! Reads a plan in text. A bare list of actions is one too.

use flux_rules::plan::{Next, Target};
use rustc_hash::FxHashMap;

use super::{Written, check_version};
use crate::pddl::tree::{self, Tree};
use crate::{Action, Error, Problem, Source};

struct Reader<'t, 's> {
    problem: &'t Problem,
    rest: &'t [Tree<'s>],
    /// The position of the step after each label.
    labels: FxHashMap<&'t str, usize>,
}

/// The name in `name:`.
fn label<'t>(tree: &'t Tree) -> Option<&'t str> {
    tree.word()?.strip_suffix(':')
}

pub fn read<'s>(problem: &Problem, source: &'s Source) -> Result<Vec<Written<'s>>, Error> {
    let trees = tree::parse(source)?;
    let mut rest = &trees[..];
    if let [first, version, steps @ ..] = rest
        && first.word() == Some("format")
    {
        let number = version.word().and_then(|word| word.parse().ok());
        check_version(
            version.place,
            number.ok_or_else(|| version.expected("a number"))?,
        )?;
        rest = steps;
    }
    let labels = labels(rest)?;
    let mut reader = Reader {
        problem,
        rest,
        labels,
    };
    let mut steps = Vec::new();
    while let [tree, rest @ ..] = reader.rest {
        reader.rest = rest;
        if label(tree).is_none() {
            let action = problem.read_action(tree)?;
            let next = reader.next(&action, steps.len())?;
            steps.push(Written {
                place: tree.place,
                action,
                next,
            });
        }
    }
    Ok(steps)
}

fn labels<'t>(trees: &'t [Tree]) -> Result<FxHashMap<&'t str, usize>, Error> {
    let mut labels = FxHashMap::default();
    let (mut steps, mut in_test) = (0, false);
    for tree in trees {
        match (tree.word(), label(tree)) {
            (_, Some(name)) if labels.insert(name, steps).is_some() => {
                return Err(tree.mistake(format!("the label `{name}` is given twice")));
            }
            (Some(word), _) => in_test = word == "if",
            (None, _) => steps += usize::from(!in_test),
        }
    }
    Ok(labels)
}

impl<'t, 's> Reader<'t, 's> {
    fn take(&mut self, word: &str) -> Option<&'t Tree<'s>> {
        let (first, rest) = self
            .rest
            .split_first()
            .filter(|(first, _)| first.word() == Some(word))?;
        self.rest = rest;
        Some(first)
    }

    fn next(&mut self, action: &Action, position: usize) -> Result<Next<Vec<bool>>, Error> {
        let mut branches = Vec::new();
        while let Some(test) = self.take("if") {
            let percept = self.percept(test, action)?;
            let goto = self
                .take("goto")
                .ok_or_else(|| test.mistake("this `if` has no `goto`"))?;
            branches.push((percept, self.target(goto)?));
        }
        Ok(if !branches.is_empty() {
            Next::ByPercept(branches)
        } else if let Some(goto) = self.take("goto") {
            Next::Always(self.target(goto)?)
        } else if self.rest.is_empty() {
            Next::Always(Target::Goal)
        } else {
            Next::Always(Target::Step(position + 1))
        })
    }

    fn percept(&mut self, test: &Tree, action: &Action) -> Result<Vec<bool>, Error> {
        let (mut atoms, mut percept) = (Vec::new(), Vec::new());
        while let Some((tree, rest)) = self
            .rest
            .split_first()
            .filter(|(tree, _)| tree.items().is_some())
        {
            self.rest = rest;
            let (fact, value) = self.problem.vocabulary.literal(tree)?;
            atoms.push(self.problem.vocabulary.fact_name(&fact));
            percept.push(value);
        }
        if self.problem.is_grounded(action) && atoms != action.observed() {
            return Err(test.mistake(match action.observed() {
                [] => format!("{action} observes nothing, so the plan cannot branch here"),
                observed => format!(
                    "an `if` after {action} gives a value to {}, and to nothing else",
                    observed.join(" then ")
                ),
            }));
        }
        Ok(percept)
    }

    fn target(&mut self, goto: &Tree) -> Result<Target, Error> {
        let Some((tree, rest)) = self.rest.split_first() else {
            return Err(goto.mistake("nothing follows this `goto`"));
        };
        self.rest = rest;
        match tree.name("a label or `goal`")? {
            "goal" => Ok(Target::Goal),
            name => match self.labels.get(name) {
                Some(&position) => Ok(Target::Step(position)),
                None => Err(tree.mistake(format!("no step has the label `{name}`"))),
            },
        }
    }
}
