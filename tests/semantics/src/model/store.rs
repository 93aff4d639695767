//! Constraints, bindings and the propagation history.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::oracle::{Oracle, Stop, Tuple};
use super::value::{Bindings, Env, Value};
use crate::syntax::Expr;

/// Constraints are numbered as they are added.
pub type Id = usize;

#[derive(Clone)]
pub struct Constraint {
    pub declaration: usize,
    /// Always resolved.
    pub args: Vec<Value>,
}

#[derive(Clone, Default)]
pub struct Store {
    pub constraints: BTreeMap<Id, Constraint>,
    pub(super) history: BTreeSet<(usize, Tuple)>,
    bindings: Bindings,
    added: usize,
    variables: usize,
}

impl Store {
    pub fn fresh(&mut self) -> Value {
        self.variables += 1;
        Value::Var(self.variables - 1)
    }

    pub fn resolve(&self, value: &Value) -> Value {
        self.bindings.resolve(value)
    }

    pub(super) fn evaluate(&mut self, expr: &Expr, env: &Env) -> Value {
        match expr {
            Expr::Blank => self.fresh(),
            Expr::Node(name, args) => Value::Node(
                name,
                args.iter().map(|arg| self.evaluate(arg, env)).collect(),
            ),
            Expr::Call(..) | Expr::Arithmetic(..) => Value::of(expr, &self.resolve_all(env)),
            _ => self.resolve(&Value::of(expr, env)),
        }
    }

    pub(super) fn resolve_all(&self, env: &Env) -> Env {
        let resolved = env.iter().map(|(name, value)| (*name, self.resolve(value)));
        resolved.collect()
    }

    pub(super) fn add(&mut self, constraint: Constraint) -> Id {
        self.constraints.insert(self.added, constraint);
        self.added += 1;
        self.added - 1
    }

    /// The constraints to wake, or `None` if the two resolved terms do not unify.
    ///
    /// A variable wakes its constraints if it is bound. Which of two variables that is, is left
    /// open. If both are in the store, the other wakes those whose declaration `can_miss`.
    pub(super) fn unify(
        &mut self,
        a: &Value,
        b: &Value,
        can_miss: impl Fn(usize) -> bool,
        oracle: &mut dyn Oracle,
    ) -> Result<Option<Vec<Id>>, Stop> {
        let involved = [a.variables(), b.variables()].concat();
        oracle.unifies(&involved)?;
        if !self.bindings.unify(a, b) {
            return Ok(None);
        }
        let stored: BTreeSet<_> = self
            .constraints
            .values()
            .flat_map(Constraint::variables)
            .collect();
        let now = |variable: usize| self.bindings.resolve(&Value::Var(variable));
        let (mut bound, mut joined) = (BTreeSet::new(), BTreeSet::new());
        for &variable in &stored {
            let is_alias = |other: &usize| *other != variable && now(*other) == now(variable);
            if !matches!(now(variable), Value::Var(_))
                || (involved.iter().any(is_alias) && oracle.binds(variable)?)
            {
                bound.insert(variable);
            } else if stored.iter().any(is_alias) {
                joined.insert(variable);
            }
        }
        let mut woken = Vec::new();
        for (id, constraint) in &mut self.constraints {
            if constraint.variables().any(|variable| {
                bound.contains(&variable)
                    || (joined.contains(&variable) && can_miss(constraint.declaration))
            }) {
                woken.push(*id);
            }
            for arg in &mut constraint.args {
                *arg = self.bindings.resolve(arg);
            }
        }
        Ok(Some(woken))
    }
}

impl Constraint {
    fn variables(&self) -> impl Iterator<Item = usize> {
        self.args.iter().flat_map(Value::variables)
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let args: Vec<_> = self.args.iter().map(Value::to_string).collect();
        match &args[..] {
            [] => write!(f, "c{}", self.declaration),
            _ => write!(f, "c{}({})", self.declaration, args.join(", ")),
        }
    }
}
