//! Every step of an occurrence, in order: the search, the firing, the body and what follows it.

use super::block::Block;
use super::body::Lowering;
use super::guards::depends_on;
use super::{History, Level, Lookup, Occurrence};
use crate::ir::{ArgPattern, Guard, Node, Program, Rule, Term, VarId, VarSet, free_variables};
use crate::rust::{Selector, selectors};

pub struct Procedure<'a> {
    pub rule: &'a Rule,
    pub active: usize,
    /// Whether the active constraint is stored before the search, as an aggregate counts it.
    pub stores_first: bool,
    /// The heads whose tables are checked for being empty, which is cheaper than hashing a key.
    pub needs_rows: Vec<usize>,
    /// How many cursors say where the search is. It is zero if it never goes on after a tuple.
    pub cursors: usize,
    pub search: Vec<Search<'a>>,
    /// The variables that are cloned out of the store, once a tuple is found.
    pub copied: VarSet,
    pub decision: Option<Decision<'a>>,
    pub firing: Vec<Firing>,
    pub body: Block<'a>,
    /// Whether the active constraint goes on after the body, if it is still there.
    pub keeps_active: bool,
}

/// Each step encloses those after it, which run for each way that it holds.
pub enum Search<'a> {
    /// Matches the active constraint.
    Match,
    /// Loops over the candidates for a head, the partner at `depth`. If the look-up is `shared`,
    /// it starts at the row that the same one has found for that earlier occurrence.
    Find {
        head: usize,
        depth: usize,
        lookup: &'a Lookup,
        shared: Option<usize>,
    },
    /// Skips a partner that is newer than the active constraint, and so has had its turn with it.
    SkipNewer(usize),
    /// Compares with arithmetic that wraps.
    Estimate(usize),
    /// A guard goal. If it reads no head past the depth `only_reads`, then it has the same answer
    /// until the search goes on there.
    Guard {
        position: usize,
        only_reads: Option<usize>,
    },
    /// Skips a tuple that is in the history.
    Unfired(When),
    /// Takes the way whose first list is shorter.
    Shorter([Vec<Self>; 2]),
}

/// The guard goals that run after the search has let go of the solver.
pub struct Decision<'a> {
    pub first: usize,
    pub test: Block<'a>,
    /// What they bind for the body.
    pub finds: VarSet,
    /// Whether they can unwind. They can then also see the active constraint, so it is stored.
    pub may_suspend: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    Always,
    /// If the analysis of the whole program finds that the body can tell.
    Observed,
    /// If a Rust value in a head may have a variable inside, so that a constraint may be woken.
    Nested,
    /// If the active constraint may be woken.
    Woken,
}

pub enum Firing {
    /// Counts a step, and traces the firing.
    Count,
    /// Removes a head, and moves these variables out of it.
    Remove(usize, Vec<Moved>),
    Store(When),
    /// Enters the tuple in the history: next to the last one, if `along` is the partner's head.
    Record {
        when: When,
        along: Option<(usize, Lookup)>,
    },
}

/// A variable, and the way to it in an argument.
pub struct Moved {
    pub variable: VarId,
    pub arg: usize,
    pub way: Vec<Selector>,
}

/// When a firing goes into the propagation history.
fn recorded(program: &Program, occurrence: &Occurrence) -> Option<When> {
    let rule = &program.rules[occurrence.rule];
    let may_nest = rule
        .heads
        .iter()
        .any(|head| program.constraints[&head.pattern.constraint].may_nest());
    match occurrence.history {
        History::Recorded
            if occurrence.levels.len() == 1
                && program.has_terms(rule)
                && rule.guard.iter().all(|one| !one.may_suspend()) =>
        {
            Some(When::Woken)
        }
        History::Recorded => Some(When::Always),
        History::Once | History::NewestFires if may_nest => Some(When::Nested),
        _ => None,
    }
}

pub fn lower<'a>(program: &'a Program, occurrence: &'a Occurrence) -> Procedure<'a> {
    let (rule, active) = (&program.rules[occurrence.rule], occurrence.active());
    let (own, partners) = (
        rule.heads[active].pattern.constraint,
        occurrence.levels.len() - 1,
    );
    let (keeps_active, late) = (
        !rule.heads[active].is_removed,
        &rule.guard[occurrence.first_late_guard..],
    );
    let recorded = recorded(program, occurrence);
    let lowering = Lowering {
        rule,
        replaced: occurrence.replaced,
        looping: occurrence.loops.then_some(own),
    };
    let read_by_body = rule.read_by_body();
    let mut copied = free_variables(
        rule,
        late.iter()
            .map(Node::Guard)
            .chain(rule.body.iter().map(Node::Goal)),
    );
    let decision = (!late.is_empty()).then(|| {
        let finds = &read_by_body - &copied;
        Decision {
            first: occurrence.first_late_guard,
            test: lowering.decision(late, &finds, &(&read_by_body & &copied)),
            finds,
            may_suspend: late.iter().any(Guard::may_suspend),
        }
    });

    let mut firing = vec![Firing::Count];
    for head in (0..rule.heads.len())
        .filter(|head| rule.heads[*head].is_removed && Some(*head) != occurrence.replaced)
    {
        let moved = if late.is_empty() {
            movable(rule, head, &mut copied)
        } else {
            Vec::new()
        };
        firing.push(Firing::Remove(head, moved));
    }
    match recorded {
        Some(When::Always | When::Woken) => firing.push(Firing::Store(When::Always)),
        _ if keeps_active => firing.extend(
            recorded
                .into_iter()
                .chain([When::Observed])
                .map(Firing::Store),
        ),
        _ => {}
    }
    let along = match &occurrence.levels[..] {
        [_, partner] if partner.lookup.follows_list() => {
            Some((partner.head, partner.lookup.clone()))
        }
        _ => None,
    };
    firing.extend(recorded.map(|when| Firing::Record { when, along }));

    let is_cheap_anyway = occurrence.shared_lookup.is_some()
        || (partners == 1 && occurrence.levels[1].lookup.is_scan());
    let is_resumable = partners > 0 && !rule.is_deriving && (keeps_active || !late.is_empty());
    Procedure {
        rule,
        active,
        stores_first: rule.guard.iter().any(
            |guard| matches!(guard, Guard::Aggregate(one) if one.query.pattern.constraint == own),
        ),
        needs_rows: occurrence.levels[1..]
            .iter()
            .filter(|_| !is_cheap_anyway)
            .map(|level| level.head)
            .collect(),
        cursors: usize::from(is_resumable)
            * (partners + usize::from(occurrence.alternative.is_some())),
        search: if rule.is_deriving {
            join(rule, occurrence)
        } else {
            search(rule, occurrence, recorded)
        },
        copied,
        decision,
        firing,
        body: lowering.body(keeps_active),
        keeps_active,
    }
}

/// The search of a deriving rule for the tuples that a row has a part in. It has only the tests
/// that need no more than the heads; the whole guard is run on each tuple afterwards.
fn join<'a>(rule: &Rule, occurrence: &'a Occurrence) -> Vec<Search<'a>> {
    fn prune(rule: &Rule, steps: &mut Vec<Search>) {
        let is_of_heads = |id: VarId| {
            rule.heads
                .iter()
                .any(|head| !head.is_query && head.pattern.variables().contains(&id))
        };
        steps.retain_mut(|step| match step {
            Search::Guard { position, only_reads } => {
                *only_reads = None;
                matches!(&rule.guard[*position], Guard::Test(code) if code.is_total && code.variables().all(is_of_heads))
            }
            Search::Shorter(ways) => {
                for way in ways.iter_mut() { prune(rule, way); }
                true
            }
            _ => !matches!(step, Search::Estimate(_)),
        });
    }
    let mut steps = search(rule, occurrence, None);
    prune(rule, &mut steps);
    steps
}

fn search<'a>(rule: &Rule, occurrence: &'a Occurrence, recorded: Option<When>) -> Vec<Search<'a>> {
    let tests = |levels: &[Level], depth: usize| {
        let guard = |position: usize| {
            let only_reads = Some(depends_on(rule, levels, position))
                .filter(|reads| *reads < depth && !rule.guard[position].is_search());
            Search::Guard {
                position,
                only_reads,
            }
        };
        let estimates = levels[depth]
            .estimates
            .iter()
            .copied()
            .map(Search::Estimate);
        estimates
            .chain(levels[depth].guards.iter().copied().map(guard))
            .collect::<Vec<_>>()
    };
    let partners = |levels: &'a Vec<Level>| {
        let mut steps = Vec::new();
        for (depth, Level { head, lookup, .. }) in levels.iter().enumerate().skip(1) {
            let (head, shared) = (*head, occurrence.shared_lookup.filter(|_| depth == 1));
            steps.push(Search::Find {
                head,
                depth,
                lookup,
                shared,
            });
            steps.extend(
                (occurrence.history == History::NewestFires).then_some(Search::SkipNewer(head)),
            );
            steps.extend(tests(levels, depth));
        }
        steps.extend(recorded.map(|when| {
            Search::Unfired(if when == When::Nested {
                when
            } else {
                When::Always
            })
        }));
        steps
    };
    let mut steps = vec![Search::Match];
    steps.extend(tests(&occurrence.levels, 0));
    match &occurrence.alternative {
        Some(other) => steps.push(Search::Shorter([
            partners(&occurrence.levels),
            partners(other),
        ])),
        None => steps.extend(partners(&occurrence.levels)),
    }
    steps
}

/// The variables among `needed` that can be moved out of a removed head. They leave `needed`.
fn movable(rule: &Rule, head: usize, needed: &mut VarSet) -> Vec<Moved> {
    let mut all = Vec::new();
    for (arg, pattern) in rule.heads[head].pattern.args.iter().enumerate() {
        match pattern {
            ArgPattern::Term(Term::Leaf(Some(variable))) => all.push(Moved {
                variable: *variable,
                arg,
                way: Vec::new(),
            }),
            ArgPattern::Term(_) => {}
            ArgPattern::Rust(rust) => all.extend(rust.variables().enumerate().filter_map(
                |(position, variable)| {
                    let (way, is_alone) = selectors(&rust.pat, position)?;
                    (is_alone && !way.iter().any(Selector::is_slice)).then_some(Moved {
                        variable,
                        arg,
                        way,
                    })
                },
            )),
        }
    }
    all.retain(|one| !rule.variable(one.variable).is_scalar && needed.remove(&one.variable));
    all
}
