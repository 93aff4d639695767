//! The transitions of the refined semantics, over an explicit stack.

use super::guards::{Verdict, compare};
use super::oracle::{Occurrence, Oracle, Stop, Tuple};
use super::rust::apply;
use super::store::{Constraint, Id, Store};
use super::value::Env;
use crate::syntax::{Goal, Guard, Head, Program, Rule};

/// A position in [`State::frames`].
type Frame = usize;

#[derive(Clone)]
enum Task<'a> {
    /// Goals of the body with this frame, and the variables that they add to it.
    Run(&'a [Goal], Frame, Env),
    Wake(Vec<Id>),
    /// An active constraint at an occurrence. Once that has fired, it has the tuples which have
    /// been applicable ever since the constraint came to it.
    Try(Id, Occurrence, Option<Vec<Tuple>>),
}

#[derive(Clone)]
pub(super) struct State<'a> {
    pub(super) store: Store,
    /// The next task is the last.
    stack: Vec<Task<'a>>,
    /// The variables of each body that has begun. A change lasts until a failure undoes it.
    frames: Vec<Env>,
}

pub struct Machine<'a> {
    pub(super) program: &'a Program,
    pub(super) state: State<'a>,
    /// The states that a failure goes back to, the latest last.
    alternatives: Vec<State<'a>>,
    /// How many `not` guards enclose this derivation.
    pub(super) depth: usize,
}

/// Whether a tuple can become applicable without any of its constraints trying it.
fn can_be_missed(rule: &Rule) -> bool {
    let reads_store = |guard: &Guard| matches!(guard, Guard::Absent(_) | Guard::Not(_));
    rule.heads.iter().any(|head| head.is_passive) || rule.guard.iter().any(reads_store)
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, store: Store, goals: &'a [Goal], env: Env) -> Self {
        let stack = vec![Task::Run(goals, 0, env)];
        let state = State {
            store,
            stack,
            frames: vec![Env::new()],
        };
        Self {
            program,
            alternatives: vec![state.clone()],
            state,
            depth: 0,
        }
    }

    pub fn store(&self) -> &Store {
        &self.state.store
    }

    /// Goes on to the next solution. False if there is none.
    pub fn solve(&mut self, oracle: &mut dyn Oracle) -> Result<bool, Stop> {
        'search: while let Some(state) = self.alternatives.pop() {
            self.state = state;
            while let Some(task) = self.state.stack.pop() {
                match task {
                    Task::Run([], ..) => {}
                    Task::Run([goal, later @ ..], frame, more) => {
                        self.state.frames[frame].extend(more);
                        if !self.run(goal, later, frame, oracle)? {
                            oracle.fails()?;
                            continue 'search;
                        }
                    }
                    Task::Wake(waiting) => self.wake(waiting, oracle)?,
                    Task::Try(active, at, owed) => {
                        self.try_occurrence(active, at, owed.as_deref(), oracle)?;
                    }
                }
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// False if the goal fails.
    fn run(
        &mut self,
        goal: &'a Goal,
        later: &'a [Goal],
        frame: Frame,
        oracle: &mut dyn Oracle,
    ) -> Result<bool, Stop> {
        let State {
            store,
            stack,
            frames,
        } = &mut self.state;
        let env = &mut frames[frame];
        if !matches!(goal, Goal::Choose(_)) {
            stack.push(Task::Run(later, frame, Env::new()));
        }
        // In the order in which they run.
        let tasks = match goal {
            Goal::Call(atom) => {
                let constraint = Constraint {
                    declaration: atom.constraint,
                    args: atom
                        .args
                        .iter()
                        .map(|arg| store.evaluate(arg, env))
                        .collect(),
                };
                let id = store.add(constraint);
                oracle.adds(id, &store.constraints[&id])?;
                self.activation(id)
            }
            Goal::Unify(a, b) => {
                let (a, b) = (store.evaluate(a, env), store.evaluate(b, env));
                let can_miss = |declaration| {
                    let is_tried =
                        |head: &Head| head.atom.constraint == declaration && !head.is_passive;
                    let mut rules = self.program.rules.iter();
                    rules.any(|rule| {
                        (can_be_missed(rule)
                            || rule
                                .guard
                                .iter()
                                .any(|guard| matches!(guard, Guard::Ask(..))))
                            && rule.heads.iter().any(is_tried)
                    })
                };
                match store.unify(&a, &b, can_miss, oracle)? {
                    Some(woken) => vec![Task::Wake(woken)],
                    None => return Ok(false),
                }
            }
            Goal::Fresh(name) => {
                env.insert(*name, store.fresh());
                Vec::new()
            }
            Goal::Let(name, value) | Goal::Bind(name, value) | Goal::LetMut(name, _, value) => {
                env.insert(*name, store.evaluate(value, env));
                Vec::new()
            }
            Goal::Change(change, name, arg, result) => {
                let args = [env[name].clone(), store.evaluate(arg, env)];
                env.extend(apply(change.name, &args).map(|value| (*name, value)));
                env.extend(result.map(|result| (result, args[1].clone())));
                Vec::new()
            }
            Goal::Test(test) => return Ok(compare(test, env) == Some(true)),
            Goal::Ballast | Goal::Dropped(_) => Vec::new(),
            Goal::Fail => return Ok(false),
            Goal::If(guard, then, otherwise) => {
                match self.judge(guard, self.state.frames[frame].clone(), &[]) {
                    Verdict::Holds(inner) => vec![Task::Run(then, frame, inner)],
                    Verdict::Fails => vec![Task::Run(otherwise, frame, Env::new())],
                    Verdict::Panics => return Err(oracle.panics()),
                    Verdict::Undecided => return Err(Stop::Undecided),
                }
            }
            Goal::For(items, body) => {
                let rounds = self.each(items, &self.state.frames[frame]).into_iter();
                rounds.map(|item| Task::Run(body, frame, item)).collect()
            }
            Goal::Either(branches) => {
                let branches = branches
                    .iter()
                    .map(|goals| Task::Run(goals, frame, Env::new()));
                return Ok(self.branch(branches.collect()));
            }
            Goal::Choose(items) => {
                let branches = self.each(items, &self.state.frames[frame]).into_iter();
                return Ok(
                    self.branch(branches.map(|item| Task::Run(later, frame, item)).collect())
                );
            }
        };
        self.state.stack.extend(tasks.into_iter().rev());
        Ok(true)
    }

    /// Takes the first branch, and keeps the others for later. False if there is none.
    fn branch(&mut self, mut branches: Vec<Task<'a>>) -> bool {
        while let Some(branch) = branches.pop() {
            let mut state = self.state.clone();
            state.stack.push(branch);
            if branches.is_empty() {
                self.state = state;
                return true;
            }
            self.alternatives.push(state);
        }
        false
    }

    /// A constraint tries its occurrences by rule: removed heads, then kept ones, left to right.
    fn activation(&self, active: Id) -> Vec<Task<'a>> {
        let declaration = self.state.store.constraints[&active].declaration;
        let mut tasks = Vec::new();
        for (rule, Rule { heads, .. }) in self.program.rules.iter().enumerate() {
            for is_removed in [true, false] {
                for (head, own) in heads.iter().enumerate() {
                    if own.atom.constraint == declaration
                        && own.is_removed == is_removed
                        && !own.is_passive
                    {
                        tasks.push(Task::Try(active, Occurrence { rule, head }, None));
                    }
                }
            }
        }
        tasks
    }

    fn wake(&mut self, mut waiting: Vec<Id>, oracle: &mut dyn Oracle) -> Result<(), Stop> {
        waiting.retain(|id| self.state.store.constraints.contains_key(id));
        if !waiting.is_empty() {
            let activation = self.activation(waiting.remove(oracle.wakes(&waiting)?));
            self.state.stack.push(Task::Wake(waiting));
            self.state.stack.extend(activation.into_iter().rev());
        }
        Ok(())
    }

    fn try_occurrence(
        &mut self,
        active: Id,
        at: Occurrence,
        owed: Option<&[Tuple]>,
        oracle: &mut dyn Oracle,
    ) -> Result<(), Stop> {
        if !self.state.store.constraints.contains_key(&active) {
            return Ok(());
        }
        let rule = &self.program.rules[at.rule];
        let mut applicable = self.applicable(active, at);
        let is_risky = |verdict: &Verdict| matches!(verdict, Verdict::Panics | Verdict::Undecided);
        if applicable.iter().any(|(_, verdict)| is_risky(verdict)) {
            oracle.may_panic()?;
        }
        // The solver need not come to such a tuple: an index may spare it.
        applicable.retain(|(_, verdict)| !matches!(verdict, Verdict::Panics));
        let (tuples, mut verdicts): (Vec<_>, Vec<_>) = applicable.into_iter().unzip();
        let is_owed = |(tuple, verdict): &(&Tuple, &Verdict)| {
            let is_late = owed.is_some_and(|owed| !owed.contains(tuple));
            matches!(verdict, Verdict::Holds(_)) && !(is_late && can_be_missed(rule))
        };
        let owed: Vec<_> = tuples
            .iter()
            .zip(&verdicts)
            .filter(is_owed)
            .map(|(tuple, _)| tuple.clone())
            .collect();
        let Some(chosen) = oracle.fires(at, &tuples, owed.is_empty())? else {
            return Ok(());
        };
        let Verdict::Holds(env) = verdicts.swap_remove(chosen) else {
            return Err(Stop::Undecided);
        };
        let State {
            store,
            stack,
            frames,
        } = &mut self.state;
        for (head, id) in rule.heads.iter().zip(&tuples[chosen]) {
            if head.is_removed {
                store.constraints.remove(id);
            }
        }
        if rule.is_propagation() {
            store.history.insert((at.rule, tuples[chosen].clone()));
        }
        stack.extend([
            Task::Try(active, at, Some(owed)),
            Task::Run(&rule.body, frames.len(), env),
        ]);
        frames.push(Env::new());
        Ok(())
    }
}
