//! Heads, and the kinds of rule. Some kinds are there to give one pass something to do.

use super::scope::Scope;
use super::shorthand::arithmetic;
use crate::syntax::{Atom, Comparison, Expr, Goal, Guard, Head, Rule, Type};

impl Scope<'_> {
    pub fn rule(mut self) -> Rule {
        let mut rule = match self.dice.below(20) {
            0 => self.mirrored(),
            1 => self.catch_all(),
            2 => self.countdown(),
            3..=6 => self.joined_by_guard(),
            _ => self.general(),
        };
        if !rule.body.is_empty() && self.dice.chance(30) {
            rule.body.insert(0, Goal::Ballast);
        }
        rule
    }

    pub fn rule_with_rust(mut self) -> Rule {
        match self.dice.below(10) {
            0..=3 => {
                let count = self.dice.pick(&[1, 1, 2]);
                let atoms = self.atoms(count, Self::new_variable);
                let (heads, guard, body) = (self.heads(atoms), Vec::new(), Vec::new());
                self.changing(Rule { heads, guard, body })
            }
            4 | 5 => self.risky(),
            _ => self.rule(),
        }
    }

    /// Its guard can panic on the first heads, and so must wait until the last has matched too.
    fn risky(&mut self) -> Rule {
        let count = 1 + self.dice.below(2);
        let mut atoms = self.atoms(count, Self::new_variable);
        let guard = self.risky_guard().unwrap_or_default();
        atoms.extend(self.atoms(1, Self::pattern));
        let heads = self.heads(atoms);
        self.finish(heads, guard)
    }

    fn general(&mut self) -> Rule {
        let count = self.dice.weighted(&[(5, 1), (10, 2), (4, 3), (1, 4)]);
        let atoms = self.atoms(count, Self::pattern);
        let heads = self.heads(atoms);
        let count = self.dice.weighted(&[(4, 0), (5, 1), (2, 2)]);
        let guard = self.guards(count);
        self.finish(heads, guard)
    }

    /// Two heads of one constraint, which may differ only in the order of their variables.
    fn mirrored(&mut self) -> Rule {
        let first = self.atoms(1, Self::new_variable).remove(0);
        let mut second = first.clone();
        let types = &self.constraints[first.constraint];
        if types.iter().eq(types.iter().rev()) && self.dice.chance(50) {
            second.args.reverse();
        } else if let Some(ty) = types.last().filter(|_| self.dice.chance(50)) {
            second.args[types.len() - 1] = self.new_variable(*ty);
        }
        let mut atoms = vec![first, second];
        if self.dice.chance(25) {
            let at = self.dice.below(3);
            atoms.insert(at, self.atoms(1, Self::pattern).remove(0));
        }
        let kept = self.dice.below(atoms.len());
        let heads = self.keeping(kept, atoms);
        self.finish(heads, Vec::new())
    }

    /// Removes every constraint of one kind.
    fn catch_all(&mut self) -> Rule {
        let atoms = self.atoms(1, Self::new_variable);
        let heads = self.keeping(0, atoms);
        self.finish(heads, Vec::new())
    }

    /// Ends in a call to its removed head, with something smaller.
    fn countdown(&mut self) -> Rule {
        let count = 1 + self.dice.below(2);
        let mut atoms = self.atoms(count, Self::new_variable);
        let mut again = atoms[count - 1].clone();
        let types = &self.constraints[again.constraint];
        let mut guard = Vec::new();
        if let Some(at) = types.iter().position(|ty| *ty == Type::Int) {
            let counter = again.args[at].clone();
            guard.push(Guard::Compare(Comparison(
                counter.clone(),
                ">",
                Expr::Int(0),
            )));
            again.args[at] = arithmetic(counter, '-', Expr::Int(1));
        } else if let Some(at) = types.iter().position(|ty| *ty == Type::Term) {
            let inner = again.args[at].clone();
            let peeled = [
                Expr::Node("f", vec![inner.clone()]),
                Expr::list(vec![Expr::Blank], inner),
            ];
            atoms[count - 1].args[at] = self.dice.pick(&peeled);
        } else {
            let heads = self.heads(atoms);
            return self.finish(heads, guard);
        }
        let heads = self.keeping(count - 1, atoms);
        let mut rule = self.nested(|scope| scope.finish(heads, guard));
        rule.body.truncate(1);
        let again = vec![Goal::Call(again)];
        if self.dice.chance(30) {
            rule.body.push(Goal::If(self.guards(1), again, Vec::new()));
        } else {
            rule.body.extend(again);
        }
        rule
    }

    /// Heads that share no variable, so that only the guard can give an index.
    fn joined_by_guard(&mut self) -> Rule {
        let count = self.dice.weighted(&[(5, 2), (1, 3)]);
        let atoms = self.atoms(count, Self::new_variable);
        let heads = self.heads(atoms);
        let guard = self.join().unwrap_or_default();
        self.finish(heads, guard)
    }

    /// Finds a `c1` by the first argument of a `c0`, and often replaces it.
    pub fn instruction(mut self) -> Rule {
        let (instruction, mut cell) = (
            self.atom(0, Self::new_variable),
            self.atom(1, |_, _| Expr::Blank),
        );
        cell.args = vec![instruction.args[0].clone(), self.new_variable(Type::Int)];
        let mut update = cell.clone();
        update.args[1] = self.int();
        if self.dice.chance(25) {
            update = self.atom(1, Self::expression);
        }
        let heads = match self.dice.below(6) {
            0 => self.keeping(1, vec![cell, instruction]),
            1 => self.keeping(1, vec![instruction, cell]),
            _ => self.keeping(0, vec![instruction, cell]),
        };
        let guard = self.guards(1);
        let mut rule = self.finish(heads, guard);
        if self.dice.chance(75) {
            rule.body.insert(0, Goal::Call(update));
        }
        rule
    }

    fn finish(&mut self, heads: Vec<Head>, guard: Vec<Guard>) -> Rule {
        let body = self.body();
        Rule { heads, guard, body }
    }

    fn atoms(&mut self, count: usize, arg: fn(&mut Self, Type) -> Expr) -> Vec<Atom> {
        let atom = |_| {
            // The last constraint is seldom a head, which leaves most bodies something to call.
            let choices = self.constraints.len() - usize::from(self.dice.chance(50));
            let constraint = self.dice.below(choices);
            self.first_callee = self.first_callee.max(constraint + 1);
            self.atom(constraint, arg)
        };
        (0..count).map(atom).collect()
    }

    fn heads(&mut self, atoms: Vec<Atom>) -> Vec<Head> {
        let kept = if self.dice.chance(35) {
            atoms.len()
        } else {
            self.dice.below(atoms.len())
        };
        self.keeping(kept, atoms)
    }

    fn keeping(&mut self, kept: usize, atoms: Vec<Atom>) -> Vec<Head> {
        let has_passive = atoms.len() > 1 && self.dice.chance(20);
        let passive = has_passive.then(|| self.dice.below(atoms.len()));
        let head = |(at, atom)| Head {
            atom,
            is_removed: at >= kept,
            is_passive: passive == Some(at),
        };
        atoms.into_iter().enumerate().map(head).collect()
    }

    fn new_variable(&mut self, ty: Type) -> Expr {
        Expr::Name(self.introduce(ty))
    }

    fn leaf(&mut self, ty: Type) -> Expr {
        match (self.dice.below(20), self.variable(ty), ty) {
            (0..=6, Some(name), _) => Expr::Name(name),
            (7, ..) => Expr::Blank,
            (8 | 9, _, Type::Term) => self.atomic(),
            (8 | 9, _, Type::Int) => Expr::Int(self.dice.int()),
            (10, _, Type::Int) => Expr::Between(1, 2),
            _ => self.new_variable(ty),
        }
    }

    /// A leaf of a Rust pattern, where a term can only be named.
    fn part(&mut self, ty: Type) -> Expr {
        match self.leaf(ty) {
            Expr::Int(_) | Expr::Node(..) if ty == Type::Term => self.new_variable(ty),
            leaf => leaf,
        }
    }

    pub fn pattern(&mut self, ty: Type) -> Expr {
        match ty {
            Type::Term if self.dice.chance(22) => self.compound(|scope| scope.pattern(ty)),
            Type::Pair | Type::Shape if self.dice.chance(60) => self.structure(ty, Self::part),
            Type::Alias => self.part(Type::Term),
            Type::Maybe | Type::Keyed | Type::Held if self.dice.chance(45) => {
                self.structure(ty, Self::part)
            }
            Type::Ints | Type::Terms if self.dice.chance(35) => {
                let mut slice = self.structure(ty, Self::part);
                if let Expr::Node(_, items) = &mut slice {
                    items.extend(self.dice.chance(50).then_some(Expr::Rest));
                }
                slice
            }
            _ => self.leaf(ty),
        }
    }
}
