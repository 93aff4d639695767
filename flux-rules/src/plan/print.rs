//! A plan as text and as a graph.

use std::fmt::{self, Debug, Display, Write};

use super::{Next, Plan, Target};

/// A step's number, from 1, or `goal`.
impl Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Step(position) => Display::fmt(&(position + 1), f),
            Self::Goal => f.pad("goal"),
        }
    }
}

impl<A: Debug, P> Plan<A, P> {
    /// The numbered steps, with percepts worded by `describe`. A step without a `goto` is followed
    /// by the next.
    #[must_use]
    pub fn to_text(&self, describe: impl Fn(&A, &P) -> String) -> String {
        let width = self.steps.len().to_string().len();
        let mut text = String::new();
        for (position, step) in self.steps.iter().enumerate() {
            let _ = writeln!(
                text,
                "{:>width$}: {:?}",
                Target::Step(position),
                step.action
            );
            if matches!(step.next, Next::Always(Target::Step(next)) if next == position + 1) {
                continue;
            }
            for (percept, target) in step.next.branches() {
                let condition =
                    percept.map(|percept| format!("if {} ", describe(&step.action, percept)));
                let _ = writeln!(
                    text,
                    "{:width$}    {}goto {target}",
                    "",
                    condition.unwrap_or_default()
                );
            }
        }
        text
    }

    /// A graph in Graphviz's DOT language, with percepts worded by `describe`.
    #[must_use]
    pub fn to_dot(&self, describe: impl Fn(&A, &P) -> String) -> String {
        let mut text =
            "digraph plan {\n  node [shape=box];\n  goal [shape=doublecircle];\n".to_owned();
        for (position, step) in self.steps.iter().enumerate() {
            let node = Target::Step(position);
            let _ = writeln!(text, "  {node}{};", label(&format!("{:?}", step.action)));
            for (percept, target) in step.next.branches() {
                let condition = percept.map(|percept| label(&describe(&step.action, percept)));
                let _ = writeln!(
                    text,
                    "  {node} -> {target}{};",
                    condition.unwrap_or_default()
                );
            }
        }
        text + "}\n"
    }
}

fn label(text: &str) -> String {
    // Graphviz reads HTML entities in a quoted label too.
    let text = text
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;");
    format!(" [label=\"{text}\"]")
}

impl<A: Debug, P: Debug> Display for Plan<A, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(|_, percept| format!("{percept:?}")))
    }
}
