//! Which tuples a rule can fire on.

use super::machine::Machine;
use super::oracle::{EveryWay, Occurrence, Tuple};
use super::store::Id;
use super::value::{Env, Value, all_match};
use crate::syntax::{Atom, Comparison, Expr, Goal, Guard, Items};

/// Bounds on the effort to settle one `not`.
const PATIENCE: usize = 150;
const DEEPEST: usize = 2;

pub enum Verdict {
    Holds(Env),
    Fails,
    Panics,
    /// A `not` depends on choices that are left open, or takes too long.
    Undecided,
}

impl<'a> Machine<'a> {
    /// Every tuple with `active` at this occurrence whose guard does not fail.
    pub(super) fn applicable(&self, active: Id, at: Occurrence) -> Vec<(Tuple, Verdict)> {
        let rule = &self.program.rules[at.rule];
        let mut tuples = vec![(Tuple::new(), Env::new())];
        for (position, head) in rule.heads.iter().enumerate() {
            let mut longer = Vec::new();
            for (tuple, env) in &tuples {
                let is_free =
                    |id: Id| (id == active) == (position == at.head) && !tuple.contains(&id);
                for (id, env) in self.matching(&head.atom, env, is_free) {
                    longer.push(([&tuple[..], &[id]].concat(), env));
                }
            }
            tuples = longer;
        }
        let mut applicable = Vec::new();
        for (tuple, env) in tuples {
            let has_fired = self.state.store.history.contains(&(at.rule, tuple.clone()));
            match self.judge(&rule.guard, env, &tuple) {
                Verdict::Fails => {}
                Verdict::Holds(_) if has_fired => {}
                verdict => applicable.push((tuple, verdict)),
            }
        }
        applicable
    }

    fn matching(&self, atom: &Atom, env: &Env, is_free: impl Fn(Id) -> bool) -> Vec<(Id, Env)> {
        let mut found = Vec::new();
        for (id, constraint) in &self.state.store.constraints {
            if constraint.declaration == atom.constraint && is_free(*id) {
                let mut env = env.clone();
                if all_match(&constraint.args, &atom.args, &mut env) {
                    found.push((*id, env));
                }
            }
        }
        found
    }

    /// Tries guard goals from left to right. `absent` sets `heads` aside.
    pub(super) fn judge(&self, guards: &'a [Guard], mut env: Env, heads: &[Id]) -> Verdict {
        let Some((guard, later)) = guards.split_first() else {
            return Verdict::Holds(env);
        };
        let store = &self.state.store;
        for value in env.values_mut() {
            *value = store.resolve(value);
        }
        let holds = match guard {
            Guard::Compare(test) | Guard::Ask(_, test) => match compare(test, &env) {
                Some(holds) => holds,
                None => return Verdict::Panics,
            },
            Guard::Holds(test) => Value::of(test, &env).int() == 1,
            Guard::Test(test, names, answer) => {
                let args: Vec<_> = names.iter().map(|name| &env[name]).collect();
                term_test(test, &args) == *answer
            }
            Guard::Let(name, value) | Guard::Bind(name, value) => {
                env.insert(*name, Value::of(value, &env));
                true
            }
            Guard::AsInt(name, term) => {
                env.insert(*name, env[term].clone());
                matches!(env[name], Value::Int(_))
            }
            Guard::For(items) => {
                let with = |item| env.clone().into_iter().chain(item).collect();
                let envs = self.each(items, &env).into_iter().map(with);
                let mut verdicts = envs.map(|env| self.judge(later, env, heads));
                let first = verdicts.find(|verdict| !matches!(verdict, Verdict::Fails));
                return first.unwrap_or(Verdict::Fails);
            }
            Guard::Absent(atom) => self
                .matching(atom, &env, |id| !heads.contains(&id))
                .is_empty(),
            Guard::Not(goals) => match self.succeeds(goals, &env) {
                Some(succeeds) => !succeeds,
                None => return Verdict::Undecided,
            },
            Guard::Tripwire => true,
        };
        if holds {
            self.judge(later, env, heads)
        } else {
            Verdict::Fails
        }
    }

    /// Whether `goals` have a solution, if that is the same however the open choices are made.
    fn succeeds(&self, goals: &'a [Goal], env: &Env) -> Option<bool> {
        if self.depth == DEEPEST {
            return None;
        }
        let (mut oracle, mut answer) = (EveryWay::new(PATIENCE >> (2 * self.depth)), None);
        loop {
            let mut trial =
                Machine::new(self.program, self.state.store.clone(), goals, env.clone());
            trial.depth = self.depth + 1;
            let succeeds = trial.solve(&mut oracle).ok()?;
            if *answer.get_or_insert(succeeds) != succeeds {
                return None;
            }
            if !oracle.advance() {
                return answer;
            }
        }
    }

    /// The variables of a `for` or a `choose`, for each item in turn.
    pub(super) fn each(&self, items: &Items, env: &Env) -> Vec<Env> {
        let evaluate = |expr: &Expr| Value::of(expr, &self.state.store.resolve_all(env));
        let with = Env::from_iter;
        let selections = |list| evaluate(&Expr::Name(list)).selections().into_iter();
        match *items {
            Items::Below(name, ref end) => (0..evaluate(end).int())
                .map(|value| with(vec![(name, Value::Int(value))]))
                .collect(),
            Items::Each(name, ref container) => match evaluate(container) {
                Value::Node(_, items) => items
                    .iter()
                    .map(|item| with(vec![(name, item.clone())]))
                    .collect(),
                _ => unreachable!("programs are well typed"),
            },
            Items::Members { item, list } => selections(list)
                .map(|(member, _)| with(vec![(item, member)]))
                .collect(),
            Items::Select { item, rest, list } => selections(list)
                .map(|(member, others)| with(vec![(item, member), (rest, others)]))
                .collect(),
        }
    }
}

/// `None` if it panics.
pub(super) fn compare(Comparison(a, relation, b): &Comparison, env: &Env) -> Option<bool> {
    let (a, b) = (Value::try_of(a, env)?, Value::try_of(b, env)?);
    Some(match *relation {
        "==" => a == b,
        "!=" => a != b,
        "<" => a.int() < b.int(),
        "<=" => a.int() <= b.int(),
        ">" => a.int() > b.int(),
        _ => a.int() >= b.int(),
    })
}

fn term_test(test: &str, args: &[&Value]) -> bool {
    match (test, args) {
        ("is_var", [term]) => matches!(term, Value::Var(_)),
        ("is_ground", [term]) => term.variables().is_empty(),
        ("unifiable", [a, b]) => a.unifiable(b),
        ("instance_of", [a, b]) => a.instance_of(b),
        ("covers", [a, b]) => a.covers(b),
        _ => unreachable!("there is no test `{test}`"),
    }
}
