//! A plan as text.

use std::fmt::Write;

use super::block::{Block, Exit};
use super::steps::{Firing, Procedure, Search, When};
use super::{
    History, IndexKey, Inside, Lookup, Method, Occurrence, Place, Plan, Sorting, Sought, Structure,
};
use crate::interface::Constraint;
use crate::ir::{Code, Function, Guard, Node, Pattern, Program, Query, Question, Rule};
use crate::rust::one_line;

fn place(place: &Place, constraint: &Constraint) -> String {
    let arg = constraint.parameters[place.arg].name.clone();
    match &place.inside {
        Inside::Value(way) => way
            .iter()
            .fold(arg, |text, step| format!("{text} as {}", step.text())),
        Inside::Term(path) => path.iter().fold(arg, |text, step| match &step.functor {
            Some(name) => format!("{text}.{name:?}/{}.{}", step.arity, step.child + 1),
            None => format!("{text}.{}", ["head", "tail"][step.child]),
        }),
    }
}

pub fn index(key: &IndexKey, constraint: &Constraint) -> String {
    let name = |arg: &usize| &constraint.parameters[*arg].name;
    let last = match &key.structure {
        Structure::Hash => None,
        Structure::Term {
            place: at,
            in_members,
        } => Some(format!(
            "near {}{}",
            if *in_members { "a member of " } else { "" },
            place(at, constraint)
        )),
        Structure::Intervals { low, high } if low == high => {
            Some(format!("range of {}", name(low)))
        }
        Structure::Intervals { low, high } => Some(format!("range {}..{}", name(low), name(high))),
        Structure::Sorted(Sorting::Oldest) => Some("oldest first".to_owned()),
        Structure::Sorted(Sorting::Newest) => Some("newest first".to_owned()),
        Structure::Sorted(Sorting::Ascending(at)) => {
            Some(format!("ordered by min {}", place(at, constraint)))
        }
        Structure::Sorted(Sorting::Descending(at)) => {
            Some(format!("ordered by max {}", place(at, constraint)))
        }
    };
    let parts: Vec<_> = key
        .equal
        .iter()
        .map(|at| place(at, constraint))
        .chain(last)
        .collect();
    format!("({})", parts.join(", "))
}

struct Printer<'a> {
    program: &'a Program,
    plan: &'a Plan,
    rule: &'a Rule,
    lines: Vec<String>,
}

impl<'a> Printer<'a> {
    fn new(program: &'a Program, plan: &'a Plan, rule: &'a Rule) -> Self {
        Self {
            program,
            plan,
            rule,
            lines: Vec::new(),
        }
    }

    fn find(&self, pattern: &Pattern, lookup: &Lookup) -> String {
        let constraint = &self.program.constraints[&pattern.constraint];
        let only = match lookup.method {
            Method::Near {
                sought: Sought::Identical,
                ..
            } => ", the same term only",
            _ => "",
        };
        match lookup.indexes(pattern.constraint).last() {
            Some(key) => format!(
                "{} by index {}{only}",
                pattern.text,
                index(&key, constraint)
            ),
            None => format!("{} by scan", pattern.text),
        }
    }

    fn query(&self, query: &Query) -> String {
        let found = self.find(&query.pattern, &self.plan.queries[&query.number]);
        query
            .filter
            .iter()
            .fold(found, |text, test| format!("{text}, if {}", test.text()))
    }

    fn guard(&self, guard: &Guard) -> String {
        match guard {
            Guard::Test(code) => format!("test {}", code.text()),
            Guard::Let(it) => format!("let {} = {}", one_line(&it.pattern.pat), it.value.text()),
            Guard::For(it) => format!("for {} in {}", one_line(&it.pattern.pat), it.value.text()),
            Guard::Members { list, .. } => {
                format!("for each member of {}", self.rule.variable(*list).name)
            }
            Guard::Not(..) => "not { .. }".to_owned(),
            Guard::Ask(Question::Entailed, _) => "entailed { .. }".to_owned(),
            Guard::Ask(Question::Possible, _) => "possible { .. }".to_owned(),
            Guard::Absent(query) => format!("absent {}", self.query(query)),
            Guard::Aggregate(it) => {
                let names = Function::NAMES
                    .iter()
                    .filter(|(_, one)| *one == it.function);
                let words = names
                    .map(|(name, _)| (*name).to_owned())
                    .chain(it.value.iter().map(Code::text));
                format!(
                    "{} of {}",
                    words.collect::<Vec<_>>().join(" "),
                    self.query(&it.query)
                )
            }
        }
    }

    fn search(&mut self, steps: &[Search], indent: &str) {
        for step in steps {
            let line = match step {
                Search::Match | Search::SkipNewer(_) | Search::Unfired(When::Nested) => continue,
                Search::Find {
                    head,
                    lookup,
                    shared,
                    ..
                } => {
                    let sharing =
                        shared.map(|_| "share the first look-up with other rules".to_owned());
                    self.lines.extend(sharing);
                    format!(
                        "find {}",
                        self.find(&self.rule.heads[*head].pattern, lookup)
                    )
                }
                Search::Estimate(at) => format!("{}, wrapping", self.guard(&self.rule.guard[*at])),
                Search::Guard {
                    position,
                    only_reads,
                } => {
                    let once = only_reads.map_or("", |_| ", once for the heads that it reads");
                    format!("{}{once}", self.guard(&self.rule.guard[*position]))
                }
                Search::Unfired(_) => "check the history".to_owned(),
                Search::Shorter(ways) => {
                    for (word, way) in ["if its first list is shorter:", "otherwise:"]
                        .iter()
                        .zip(ways)
                    {
                        self.lines.push((*word).to_owned());
                        self.search(way, "  ");
                    }
                    continue;
                }
            };
            self.lines.push(format!("{indent}{line}"));
        }
    }
}

/// Whether some way through the block ends in a jump.
fn loops(block: &Block) -> bool {
    match &block.exit {
        Exit::If {
            then, otherwise, ..
        } => loops(then) || loops(otherwise),
        exit => matches!(
            exit,
            Exit::Loop(_)
                | Exit::Then {
                    instead: Some(_),
                    ..
                }
        ),
    }
}

/// A deriving rule: its search from each head, and from each `absent` and aggregate.
pub fn deriver(program: &Program, plan: &Plan, position: usize) -> String {
    let (rule, mut text) = (&program.rules[position], String::new());
    let mut printer = Printer::new(program, plan, rule);
    for occurrence in plan.occurrences.iter().filter(|one| one.rule == position) {
        printer.search(&super::lower(program, occurrence).search, "");
        let _ = writeln!(
            text,
            "  {} when {} changes",
            rule.name,
            rule.heads[occurrence.active()].pattern.text
        );
        text.extend(
            printer
                .lines
                .drain(..)
                .map(|line| ["    ", &line, "\n"].concat()),
        );
    }
    let _ = writeln!(text, "  {} for each tuple", rule.name);
    let guards = rule.nodes().into_iter().filter_map(|node| {
        if let Node::Guard(guard) = node {
            Some(guard)
        } else {
            None
        }
    });
    text.extend(guards.map(|guard| ["    ", &printer.guard(guard), "\n"].concat()));
    text
}

/// A heading, then one indented line per step that is worth knowing of.
pub fn occurrence(
    program: &Program,
    plan: &Plan,
    occurrence: &Occurrence,
    procedure: &Procedure,
) -> String {
    let (rule, heads) = (procedure.rule, &procedure.rule.heads);
    let mut printer = Printer::new(program, plan, rule);
    printer.search(&procedure.search, "");
    let late = procedure
        .decision
        .iter()
        .flat_map(|one| &rule.guard[one.first..]);
    let in_body = rule.queries().filter(|query| {
        rule.guard
            .iter()
            .filter_map(Guard::query)
            .all(|own| own.number != query.number)
    });
    let (late, in_body): (Vec<_>, Vec<_>) = (
        late.map(|guard| printer.guard(guard)).collect(),
        in_body
            .map(|query| format!("later look for {}", printer.query(query)))
            .collect(),
    );
    let mut lines = printer.lines;
    lines.extend(match occurrence.history {
        History::NewestFires => Some("no history: skip newer partners".to_owned()),
        History::Needless | History::Once if rule.is_propagation() => {
            Some("no history: no tuple comes up twice".to_owned())
        }
        _ => None,
    });
    lines.extend(late);
    lines.extend(
        occurrence
            .replaced
            .map(|head| format!("update {} in place", heads[head].pattern.text)),
    );
    for step in &procedure.firing {
        if let Firing::Remove(head, moved) = step
            && !moved.is_empty()
        {
            let names: Vec<_> = moved
                .iter()
                .map(|one| rule.variable(one.variable).name.to_string())
                .collect();
            lines.push(format!(
                "move {} out of {}",
                names.join(", "),
                heads[*head].pattern.text
            ));
        }
    }
    lines.extend(in_body);
    lines.extend(loops(&procedure.body).then(|| "loop on the last call".to_owned()));
    let fate = if procedure.keeps_active {
        "kept"
    } else {
        "removed"
    };
    let heading = format!(
        "{} as {fate} {}\n",
        rule.name, heads[procedure.active].pattern.text
    );
    lines.iter().fold(heading, |mut text, line| {
        let _ = writeln!(text, "    {line}");
        text
    })
}
