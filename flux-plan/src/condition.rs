//! Ground formulas.

use std::ops::Not;

/// A ground atom whose value can differ between states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AtomId(pub usize);

/// An atom and a value for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(usize);

impl AtomId {
    pub fn is(self, value: bool) -> Literal {
        Literal(2 * self.0 + usize::from(value))
    }
}

impl Literal {
    pub fn atom(self) -> AtomId {
        AtomId(self.0 / 2)
    }

    pub fn value(self) -> bool {
        self.0 % 2 == 1
    }

    /// Below twice the number of atoms.
    pub fn index(self) -> usize {
        self.0
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A formula in negation normal form. Built by [`all`](Self::all) and [`any`](Self::any), it has
/// no constant inside it and no list of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Literal(Literal),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    pub fn constant(value: bool) -> Self {
        if value {
            Self::All(Vec::new())
        } else {
            Self::Any(Vec::new())
        }
    }

    pub fn as_constant(&self) -> Option<bool> {
        match self {
            Self::All(parts) if parts.is_empty() => Some(true),
            Self::Any(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::junction(false, parts)
    }

    /// A conjunction if `all`, else a disjunction.
    pub fn junction(all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part, all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => flat.extend(inner),
                (part, _) if part.as_constant().is_some() => return part,
                (part, _) => flat.push(part),
            }
        }
        match <[Self; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(flat) if all => Self::All(flat),
            Err(flat) => Self::Any(flat),
        }
    }

    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(parts) => parts,
            _ => std::slice::from_ref(self),
        }
    }

    /// Whether it holds where `literal` says which literals do.
    pub fn holds(&self, literal: &impl Fn(Literal) -> bool) -> bool {
        match self {
            Self::Literal(only) => literal(*only),
            Self::All(parts) => parts.iter().all(|part| part.holds(literal)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(literal)),
        }
    }

    pub fn literals(&self) -> Vec<Literal> {
        match self {
            Self::Literal(only) => vec![*only],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::literals).collect(),
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> + use<> {
        self.literals().into_iter().map(Literal::atom)
    }

    pub fn substitute(&self, literal: &impl Fn(Literal) -> Self) -> Self {
        match self {
            Self::Literal(only) => literal(*only),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.substitute(literal))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.substitute(literal))),
        }
    }

    /// Itself if `value`, else its negation.
    pub fn is(&self, value: bool) -> Self {
        match self {
            _ if value => self.clone(),
            Self::Literal(only) => Self::Literal(!*only),
            Self::All(parts) => Self::Any(parts.iter().map(|part| part.is(false)).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(|part| part.is(false)).collect()),
        }
    }
}

impl From<Literal> for Condition {
    fn from(literal: Literal) -> Self {
        Self::Literal(literal)
    }
}

/// A value for each atom: one world.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Valuation(pub Vec<bool>);

impl Valuation {
    pub fn value(&self, atom: AtomId) -> bool {
        self.0[atom.0]
    }

    pub fn satisfies(&self, condition: &Condition) -> bool {
        condition.holds(&|literal| self.value(literal.atom()) == literal.value())
    }
}
