//! The task translated to knowledge, with nothing ever forgotten and every observation lucky.
//!
//! It is a graph of milestones, and of links that reach some once others are reached. It only
//! guides the search, so a link need not be sound.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::condition::{AtomId, Condition, Literal};
use crate::factors::Factors;
use crate::task::{Constraint, Effect, OperatorId, Task};

/// The cost of one action. Other costs are fractions and multiples of it.
pub const ACTION: u64 = 8;
/// Of learning about an effect's condition in a way that no link spells out.
const DETOUR: u64 = 6 * ACTION;
/// How many atoms of an effect's condition get a [`Given::Shows`].
const SHOWN_ATOMS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Milestone(pub usize);

/// What a belief gives without any action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Given {
    /// The literal holds in some lane.
    Possible(Literal),
    /// The same, at a cost that grows as it gets less likely.
    Lucky(Literal),
    /// An observation of the first literal would show the second.
    Shows(Literal, Literal),
}

#[derive(Debug)]
pub struct Link {
    pub needs: Vec<Milestone>,
    pub gives: Vec<Milestone>,
    pub operator: Option<OperatorId>,
    pub cost: u64,
}

#[derive(Debug)]
pub struct Relaxation {
    pub links: Vec<Link>,
    /// For each milestone, the links that need it.
    pub needed_by: Vec<Vec<usize>>,
    pub given: Vec<(Given, Milestone)>,
    /// Reached from the start.
    pub start: Milestone,
    /// One for each conjunct of the goal.
    pub goals: Vec<Milestone>,
}

/// That the literal is known.
pub fn known(literal: Literal) -> Milestone {
    Milestone(literal.index())
}

struct Translator<'p> {
    factors: &'p Factors,
    milestones: usize,
    links: Vec<Link>,
    given: FxHashMap<Given, Milestone>,
    /// That the atom has been observed.
    seen: FxHashMap<AtomId, Milestone>,
}

impl Relaxation {
    pub fn new(task: &Task, factors: &Factors) -> Self {
        let mut translator = Translator {
            factors,
            milestones: 2 * task.atoms.len(),
            links: Vec::new(),
            given: FxHashMap::default(),
            seen: FxHashMap::default(),
        };
        let start = translator.milestone();
        translator.translate(task);
        let goal = |part| {
            let needs = translator.needs(part);
            translator.joined(needs)
        };
        let goals: Vec<_> = task.goal.conjuncts().iter().map(goal).collect();

        let mut links = useful(translator.links, translator.milestones, &goals);
        let mut needed_by = vec![Vec::new(); translator.milestones];
        for (number, link) in links.iter_mut().enumerate() {
            link.needs.sort_unstable();
            link.needs.dedup();
            if link.needs.is_empty() {
                link.needs.push(start);
            }
            for need in &link.needs {
                needed_by[need.0].push(number);
            }
        }
        let mut given: Vec<_> = translator.given.into_iter().collect();
        given.retain(|(_, milestone)| !needed_by[milestone.0].is_empty());
        given.sort_unstable_by_key(|(_, milestone)| *milestone);
        Self {
            links,
            needed_by,
            given,
            start,
            goals,
        }
    }
}

/// The links, without what does not lead to the `goals`.
fn useful(mut links: Vec<Link>, milestones: usize, goals: &[Milestone]) -> Vec<Link> {
    let mut givers = vec![Vec::new(); milestones];
    for (number, link) in links.iter().enumerate() {
        for milestone in &link.gives {
            givers[milestone.0].push(number);
        }
    }
    let (mut wanted, mut followed) = (vec![false; milestones], vec![false; links.len()]);
    let mut pending = goals.to_vec();
    while let Some(milestone) = pending.pop() {
        wanted[milestone.0] = true;
        for number in std::mem::take(&mut givers[milestone.0]) {
            if !std::mem::replace(&mut followed[number], true) {
                pending.extend(&links[number].needs);
            }
        }
    }
    links.retain_mut(|link| {
        link.gives.retain(|milestone| wanted[milestone.0]);
        !link.gives.is_empty()
    });
    links
}

impl Translator<'_> {
    fn milestone(&mut self) -> Milestone {
        self.milestones += 1;
        Milestone(self.milestones - 1)
    }

    fn given(&mut self, given: Given) -> Milestone {
        let fresh = Milestone(self.milestones);
        let milestone = *self.given.entry(given).or_insert(fresh);
        self.milestones += usize::from(milestone == fresh);
        milestone
    }

    fn seen(&mut self, atom: AtomId) -> Milestone {
        if let Some(&seen) = self.seen.get(&atom) {
            return seen;
        }
        let seen = self.milestone();
        self.seen.insert(atom, seen);
        for literal in [atom.is(true), atom.is(false)] {
            let lucky = self.given(Given::Lucky(literal));
            self.link(vec![seen, lucky], vec![known(literal)]);
        }
        seen
    }

    fn link(&mut self, needs: Vec<Milestone>, gives: Vec<Milestone>) -> &mut Link {
        self.links.push(Link {
            needs,
            gives,
            operator: None,
            cost: 0,
        });
        self.links.last_mut().expect("one was just added")
    }

    /// One milestone for all of `needs`.
    fn joined(&mut self, needs: Vec<Milestone>) -> Milestone {
        let joined = self.milestone();
        self.link(needs, vec![joined]);
        joined
    }

    /// What it takes to know `condition`.
    fn needs(&mut self, condition: &Condition) -> Vec<Milestone> {
        match condition {
            Condition::Literal(literal) => vec![known(*literal)],
            Condition::All(parts) => parts.iter().flat_map(|part| self.needs(part)).collect(),
            Condition::Any(parts) => {
                let any = self.milestone();
                for part in parts {
                    let needs = self.needs(part);
                    self.link(needs, vec![any]);
                }
                vec![any]
            }
        }
    }

    fn is_uncertain(&self, condition: &Condition) -> bool {
        self.factors.of_condition(condition).is_some()
    }

    fn translate(&mut self, task: &Task) {
        let observed = task
            .operators
            .iter()
            .flat_map(|operator| &operator.observed);
        let observable: FxHashSet<_> = observed.flat_map(Condition::atoms).collect();
        for (id, operator) in task.operator_ids().zip(&task.operators) {
            let (always, conditional): (Vec<_>, _) = operator
                .effects
                .iter()
                .partition(|effect| effect.condition.as_constant().is_some());
            let mut gives: Vec<_> = always
                .iter()
                .flat_map(|effect| &effect.literals)
                .copied()
                .map(known)
                .collect();
            for atom in operator.observed.iter().flat_map(Condition::atoms) {
                gives.extend(self.factors.of(atom).map(|_| self.seen(atom)));
            }
            let done = self.milestone();
            gives.push(done);
            let needs = self.needs(&operator.precondition);
            let link = self.link(needs, gives);
            (link.operator, link.cost) = (Some(id), ACTION);
            for effect in conditional {
                self.conditional(id, done, effect, &observable);
            }
        }
        for constraint in &task.constraints {
            match constraint {
                Constraint::Holds(condition) => self.infer(condition, &[]),
                Constraint::OneOf(parts) => self.one_of(parts),
            }
        }
    }

    fn conditional(
        &mut self,
        id: OperatorId,
        done: Milestone,
        effect: &Effect,
        observable: &FxHashSet<AtomId>,
    ) {
        let mut needs = self.needs(&effect.condition);
        needs.push(done);
        // An action that is repeated for different effects counts each time.
        let link = self.link(needs, effect.literals.iter().copied().map(known).collect());
        (link.operator, link.cost) = (Some(id), ACTION);

        let conjuncts = effect.condition.conjuncts().iter().cloned();
        let (cause, setting): (Vec<_>, Vec<_>) =
            conjuncts.partition(|part| self.is_uncertain(part));
        if cause.is_empty() {
            return;
        }
        let cause = Condition::all(cause);
        let mut needs = self.needs(&Condition::all(setting));
        needs.push(done);
        // To see an effect is to learn something of its cause.
        let signs = effect
            .atoms()
            .map(|atom| self.seen(atom))
            .collect::<Vec<_>>();
        let noticed = self.milestone();
        for sign in signs {
            self.link([&needs[..], &[sign]].concat(), vec![noticed]);
        }
        let uncertain: Vec<_> = cause
            .atoms()
            .filter(|&atom| self.factors.of(atom).is_some())
            .collect();
        let gives = uncertain.iter().map(|&atom| self.seen(atom)).collect();
        self.link(vec![noticed], gives).cost = DETOUR;
        for cause in [cause.is(false), cause] {
            let literals = cause.conjuncts().iter().filter_map(|part| match part {
                Condition::Literal(literal) => Some(*literal),
                _ => None,
            });
            let mut needs: Vec<_> = literals
                .map(|literal| self.given(Given::Lucky(literal)))
                .collect();
            needs.push(noticed);
            let lucky = self.joined(needs);
            self.infer(&cause, &[lucky]);
        }
        // Once the action is done, the belief itself says what the sign will show.
        for sign in effect.atoms().filter(|atom| observable.contains(atom)) {
            for &atom in uncertain.iter().take(SHOWN_ATOMS) {
                for (a, b) in [(true, true), (true, false), (false, true), (false, false)] {
                    let shows = Given::Shows(sign.is(a), atom.is(b));
                    if !self.given.contains_key(&shows) {
                        let needs = vec![
                            self.given(shows),
                            self.seen(sign),
                            self.given(Given::Lucky(atom.is(b))),
                        ];
                        self.link(needs, vec![known(atom.is(b))]);
                    }
                }
            }
        }
    }

    /// Links for what unit propagation draws from `condition`, once `needs` are reached.
    fn infer(&mut self, condition: &Condition, needs: &[Milestone]) {
        match condition {
            Condition::Literal(literal) => {
                let possible = self.given(Given::Possible(*literal));
                self.link([needs, &[possible]].concat(), vec![known(*literal)]);
            }
            Condition::All(parts) => parts.iter().for_each(|part| self.infer(part, needs)),
            // Halving keeps a long disjunction from taking a link of its own length for each part.
            Condition::Any(parts) if parts.len() > 1 => {
                let (left, right) = parts.split_at(parts.len() / 2);
                for (refuted, rest) in [(left, right), (right, left)] {
                    let mut needs = needs.to_vec();
                    for part in refuted {
                        needs.extend(self.needs(&part.is(false)));
                    }
                    if needs.len() > 4 {
                        needs = vec![self.joined(needs)];
                    }
                    self.infer(&Condition::any(rest.iter().cloned()), &needs);
                }
            }
            Condition::Any(_) => {}
        }
    }

    fn one_of(&mut self, parts: &[Condition]) {
        self.infer(&Condition::any(parts.iter().cloned()), &[]);
        self.exclude(parts);
    }

    /// Links from each of `parts` to the denial of the others.
    fn exclude(&mut self, parts: &[Condition]) {
        if parts.len() < 2 {
            return;
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        for (chosen, others) in [(left, right), (right, left)] {
            let needs = self.needs(&Condition::any(chosen.iter().cloned()));
            self.infer(&Condition::any(others.iter().cloned()).is(false), &needs);
            self.exclude(chosen);
        }
    }
}
