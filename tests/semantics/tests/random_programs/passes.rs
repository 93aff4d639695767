//! Every pass of the optimiser changes the plans of a good number of the programs.

use chr_semantics::generate;
use chr_semantics::syntax::{Expr, Program, Rule};

use crate::programs;

/// One occurrence in a printed plan.
struct Occurrence<'a> {
    rule: &'a Rule,
    heading: &'a str,
    steps: Vec<&'a str>,
}

struct Plan<'a> {
    program: &'a Program,
    text: &'a str,
    occurrences: Vec<Occurrence<'a>>,
}

impl<'a> Plan<'a> {
    fn parse(program: &'a Program, text: &'a str) -> Self {
        let mut occurrences: Vec<Occurrence> = Vec::new();
        for line in text.lines() {
            if let Some(step) = line.strip_prefix("    ") {
                occurrences.last_mut().unwrap().steps.push(step);
            } else if let Some((rule, heading)) = line
                .strip_prefix("  r")
                .and_then(|line| line.split_once(' '))
            {
                occurrences.push(Occurrence {
                    rule: &program.rules[rule.parse::<usize>().unwrap()],
                    heading,
                    steps: Vec::new(),
                });
            }
        }
        Self {
            program,
            text,
            occurrences,
        }
    }

    fn any(&self, test: fn(&Occurrence<'a>) -> bool) -> bool {
        self.occurrences.iter().any(test)
    }

    fn drops_an_occurrence(&self) -> bool {
        let heads = self.program.rules.iter().flat_map(|rule| &rule.heads);
        self.occurrences.len() < heads.filter(|head| !head.is_passive).count()
    }

    /// Only a rule with one head makes later occurrences unreachable.
    fn has_partnerless(&self) -> bool {
        let mut after_single_head = false;
        self.text
            .lines()
            .filter(|line| !line.starts_with("    "))
            .any(|line| {
                let Some(line) = line.strip_prefix("  r") else {
                    after_single_head = false;
                    return false;
                };
                let rule: usize = line.split(' ').next().unwrap().parse().unwrap();
                let rule = &self.program.rules[rule];
                after_single_head |=
                    rule.heads.len() == 1 && !rule.is_propagation() && rule.guard.is_empty();
                !after_single_head && line.ends_with("never fires")
            })
    }
}

impl Occurrence<'_> {
    fn is_dead(&self) -> bool {
        self.heading.ends_with("never fires")
    }

    fn has(&self, text: &str) -> bool {
        self.steps.iter().any(|step| step.contains(text))
    }

    fn finds_out_of_order(&self) -> bool {
        let mut written = self
            .rule
            .heads
            .iter()
            .map(|head| format!("c{}", head.atom.constraint));
        let mut found = self
            .steps
            .iter()
            .filter_map(|step| step.strip_prefix("find "));
        !found.all(|partner| written.any(|name| partner.starts_with(&name)))
    }

    fn tests_before_a_find(&self) -> bool {
        let mut from_test = self
            .steps
            .iter()
            .skip_while(|step| !step.starts_with("test "));
        from_test.any(|step| step.starts_with("find "))
    }

    /// A hash index, although the heads have only variables and share none.
    fn hashes_by_guard(&self) -> bool {
        let args: Vec<_> = self
            .rule
            .heads
            .iter()
            .flat_map(|head| &head.atom.args)
            .collect();
        let is_new =
            |(at, arg): (usize, &&Expr)| matches!(arg, Expr::Name(_)) && !args[..at].contains(arg);
        let is_hashed = |step: &&str| {
            step.starts_with("find ") && step.contains("by index") && !step.contains("near")
        };
        args.iter().enumerate().all(is_new) && self.steps.iter().any(is_hashed)
    }
}

/// A pass, something that it does, and how that shows in a plan.
type Effect = (&'static str, &'static str, fn(&Plan) -> bool);

const EFFECTS: &[Effect] = &[
    ("symmetry", "drops an occurrence", |plan| {
        plan.drops_an_occurrence()
    }),
    ("join_order", "reorders partners", |plan| {
        plan.any(Occurrence::finds_out_of_order)
    }),
    ("early_guards", "tests before a look-up", |plan| {
        plan.any(Occurrence::tests_before_a_find)
    }),
    ("head_indexes", "indexes a partner", |plan| {
        plan.any(|one| one.rule.guard.is_empty() && one.has("by index"))
    }),
    ("head_indexes", "indexes inside a term", |plan| {
        plan.any(|one| one.has("\"/") || one.has(".head"))
    }),
    ("head_indexes", "indexes inside a Rust value", |plan| {
        plan.any(|one| one.has("(?") || one.has("?)"))
    }),
    ("head_indexes", "indexes an `absent`", |plan| {
        plan.text
            .lines()
            .any(|line| line.contains("absent ") && line.contains("by index"))
    }),
    ("guard_indexes", "solves an equation", |plan| {
        plan.any(Occurrence::hashes_by_guard)
    }),
    ("guard_indexes", "indexes terms that may unify", |plan| {
        plan.any(|one| one.has("near a0") || one.has("near a1"))
    }),
    ("guard_indexes", "indexes members", |plan| {
        plan.any(|one| one.has("near a member of"))
    }),
    (
        "partial_indexes",
        "files only rows with a constant",
        |plan| plan.text.contains("as ? @ "),
    ),
    ("history", "needs none", |plan| {
        plan.any(|one| one.has("no tuple comes up twice"))
    }),
    ("history", "lets the newest fire", |plan| {
        plan.any(|one| one.has("skip newer partners"))
    }),
    ("tail_calls", "loops", |plan| {
        plan.any(|one| one.has("loop on the last call"))
    }),
    ("shorter_side", "has two ways", |plan| {
        plan.any(|one| one.has("if its first list is shorter"))
    }),
    ("ranges", "uses an ordered index", |plan| {
        plan.any(|one| one.has("range "))
    }),
    ("waking", "leaves a constraint asleep", |plan| {
        plan.text.contains("not woken")
    }),
    (
        "shared_indexes",
        "finds equal terms in a term index",
        |plan| plan.text.contains("the same term only"),
    ),
    ("shared_lookups", "hashes once", |plan| {
        plan.any(|one| one.has("share the first look-up"))
    }),
    ("in_place", "overwrites a row", |plan| {
        plan.any(|one| one.has(" in place"))
    }),
    ("unreached", "drops an occurrence", |plan| {
        plan.any(|one| one.is_dead() && one.rule.heads.len() == 1)
    }),
    ("late_storage", "runs a body first", |plan| {
        plan.any(|one| {
            one.heading.starts_with("as kept") && !one.is_dead() && !one.has("store first")
        })
    }),
    ("late_storage", "never stores", |plan| {
        plan.text.contains("never stored")
    }),
    ("partnerless", "drops an occurrence", |plan| {
        plan.has_partnerless()
    }),
];

#[test]
fn every_pass_applies() {
    let mut counts = vec![0; EFFECTS.len()];
    for compiled in programs::ALL {
        let program = generate::program(compiled.seed);
        let plan = Plan::parse(&program, (compiled.plan)());
        for (count, (.., shows)) in counts.iter_mut().zip(EFFECTS) {
            *count += usize::from(shows(&plan));
        }
    }
    for ((pass, effect, _), count) in EFFECTS.iter().zip(&counts) {
        println!("{pass} {effect} in {count} programs");
    }
    // Other seeds are there to find faults, and a rare effect may well be rarer among them.
    let one_in = if programs::ALL[0].seed == 0 { 100 } else { 200 };
    assert!(
        counts
            .iter()
            .all(|count| one_in * count >= programs::ALL.len())
    );
}

/// A new pass needs an entry in [`EFFECTS`], and perhaps a kind of rule in the generator.
#[test]
fn no_pass_is_left_out() {
    for source in [
        include_str!("../../../../chr-macros/src/plan/mod.rs"),
        include_str!("../../../../chr-macros/src/analyse/mod.rs"),
    ] {
        let (_, list) = source.split_once("const PASSES").unwrap();
        let (list, _) = list.split_once("];").unwrap();
        let passes: Vec<_> = list.split('"').skip(1).step_by(2).collect();
        assert!(!passes.is_empty());
        for pass in passes {
            assert!(
                EFFECTS.iter().any(|(name, ..)| *name == pass),
                "nothing shows that `{pass}` applies"
            );
        }
    }
}
