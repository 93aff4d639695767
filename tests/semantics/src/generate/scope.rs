//! The variables of the rule being made, and expressions over them.

use super::Dice;
use super::shorthand::arithmetic;
use crate::syntax::{Atom, Expr, NIL, Name, Type};

pub struct Scope<'a> {
    pub dice: &'a mut Dice,
    pub constraints: &'a [Vec<Type>],
    pub visible: Vec<(Name, Type)>,
    /// Calls mostly go to this constraint or a later one, so that most derivations end.
    pub first_callee: usize,
    pub has_rust: bool,
    /// Whether a `let mut` name is in use. As in Rust, a method that takes `self` moves it.
    pub has_mut: bool,
    names: usize,
}

impl<'a> Scope<'a> {
    pub fn new(dice: &'a mut Dice, constraints: &'a [Vec<Type>]) -> Self {
        Self {
            dice,
            constraints,
            visible: Vec::new(),
            first_callee: 0,
            has_rust: false,
            has_mut: false,
            names: 0,
        }
    }

    pub fn introduce(&mut self, ty: Type) -> Name {
        let ty = if ty == Type::Alias { Type::Term } else { ty };
        self.visible.push((self.names, ty));
        self.names += 1;
        self.names - 1
    }

    /// What `make` introduces is not visible after it.
    pub fn nested<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.visible.len();
        let result = make(self);
        self.visible.truncate(outer);
        result
    }

    fn any(&mut self, is_wanted: impl Fn(Name, Type) -> bool) -> Option<Name> {
        let mut wanted = self.visible.clone();
        wanted.retain(|(name, ty)| is_wanted(*name, *ty));
        (!wanted.is_empty()).then(|| self.dice.pick(&wanted).0)
    }

    pub fn variable(&mut self, ty: Type) -> Option<Name> {
        self.any(|_, own| own == ty)
    }

    pub fn other_variable(&mut self, ty: Type, not: Name) -> Option<Name> {
        self.any(|name, own| own == ty && name != not)
    }

    pub fn two_variables(&mut self, ty: Type) -> Option<(Name, Name)> {
        let first = self.variable(ty)?;
        Some((first, self.other_variable(ty, first)?))
    }

    /// A Rust value, around parts from `part`.
    pub fn structure(&mut self, ty: Type, mut part: impl FnMut(&mut Self, Type) -> Expr) -> Expr {
        let (name, parts) = self.dice.pick(ty.constructors());
        Expr::Node(name, parts.iter().map(|ty| part(self, *ty)).collect())
    }

    /// A compound term or a list, around parts from `part`.
    pub fn compound(&mut self, mut part: impl FnMut(&mut Self) -> Expr) -> Expr {
        match self.dice.below(6) {
            0 | 1 => Expr::Node("f", vec![part(self)]),
            2 => Expr::Node("g", vec![part(self), part(self)]),
            3 => Expr::list(vec![part(self)], part(self)),
            4 => Expr::list(vec![part(self)], Expr::constant(NIL)),
            _ => Expr::list(vec![part(self), part(self)], Expr::constant(NIL)),
        }
    }

    pub fn atomic(&mut self) -> Expr {
        let (a, nil) = (Expr::constant("a"), Expr::constant(NIL));
        self.dice
            .weighted(&[(3, Expr::Int(0)), (3, Expr::Int(1)), (2, a), (1, nil)])
    }

    /// No derivation within the limit on steps can make it overflow.
    pub fn int(&mut self) -> Expr {
        if let Some(call) = self.rust(Type::Int).filter(|_| self.dice.chance(30)) {
            return call;
        }
        let Some(name) = self.variable(Type::Int).map(Expr::Name) else {
            return Expr::Int(self.dice.int());
        };
        match self.dice.below(8) {
            0 => Expr::Int(self.dice.int()),
            1 => arithmetic(name, '-', Expr::Int(1)),
            2 | 3 => {
                let other = self.variable(Type::Int).map_or(Expr::Int(1), Expr::Name);
                let other = self.dice.pick(&[other, Expr::Int(1)]);
                arithmetic(arithmetic(name, '+', other), '%', Expr::Int(3))
            }
            _ => name,
        }
    }

    /// It has at most one term variable, so that no term doubles in size with every firing.
    pub fn term(&mut self) -> Expr {
        let mut variable = self.variable(Type::Term).map(Expr::Name);
        let mut leaf = |scope: &mut Self| match scope.dice.below(20) {
            0 => scope.dice.pick(&[Expr::Blank, Expr::Wildcard]),
            1..=3 => scope.int(),
            4..=6 => scope.atomic(),
            _ => variable.take().unwrap_or_else(|| scope.atomic()),
        };
        if self.dice.chance(25) {
            self.compound(leaf)
        } else {
            leaf(self)
        }
    }

    pub fn expression(&mut self, ty: Type) -> Expr {
        if let Some(call) = self
            .rust(ty)
            .filter(|_| ty == Type::Bag && self.dice.chance(40))
        {
            return call;
        }
        match (ty, self.variable(ty)) {
            (Type::Alias, _) => self.rust_term(),
            (Type::Int, _) => self.int(),
            (Type::Term, _) => self.term(),
            (_, Some(name)) if self.dice.chance(60) => Expr::Name(name),
            _ => self.structure(ty, |scope, part| match part {
                Type::Term => scope.rust_term(),
                _ => scope.int(),
            }),
        }
    }

    pub fn atom(
        &mut self,
        constraint: usize,
        mut arg: impl FnMut(&mut Self, Type) -> Expr,
    ) -> Atom {
        let types = &self.constraints[constraint];
        let args = types.iter().map(|ty| arg(self, *ty)).collect();
        Atom { constraint, args }
    }
}
