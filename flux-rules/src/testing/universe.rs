//! Small universes of fluents, and fluents as plain data that both sides can read.

use std::fmt;
use std::rc::Rc;

use crate::{Fluent, Term};

/// An argument of a fluent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arg {
    Value(Value),
    Variable(usize),
    Any,
    /// A wildcard that is the same value wherever it recurs in a pattern.
    Same,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Int(i64),
    Symbol(&'static str),
}

impl From<Value> for Term {
    fn from(value: Value) -> Self {
        match value {
            Value::Int(number) => number.into(),
            Value::Symbol(text) => Self::symbol(text),
        }
    }
}

impl Arg {
    pub fn term(self, variable: impl Fn(usize) -> Term) -> Term {
        match self {
            Self::Value(value) => value.into(),
            Self::Variable(number) => variable(number),
            Self::Any => Term::wildcard(),
            Self::Same => Term::numbered_wildcard(0),
        }
    }
}

/// A fluent or a pattern.
#[derive(Clone, PartialEq, Eq)]
pub struct Atom {
    pub name: &'static str,
    pub args: Vec<Arg>,
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", Term::from(*self))
    }
}

impl fmt::Debug for Arg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(f),
            Self::Variable(number) => write!(f, "X{number}"),
            Self::Any => f.write_str("_"),
            Self::Same => f.write_str("_W0"),
        }
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let args: Vec<_> = self.args.iter().map(|arg| format!("{arg:?}")).collect();
        match args[..] {
            [] => f.write_str(self.name),
            _ => write!(f, "{}({})", self.name, args.join(",")),
        }
    }
}

/// A set of ground fluents, one bit for each in its universe.
pub type Fluents = u16;

/// The worlds are enumerated, so there can be no more fluents than these.
const MOST_FLUENTS: usize = 12;

/// Every fluent with one of the signatures, and arguments from `values`.
#[derive(Debug)]
pub struct Universe {
    pub signatures: Vec<(&'static str, usize)>,
    pub values: Vec<Value>,
}

/// One more than a universe can use is enough to refuse it.
fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
        if kept.len() > MOST_FLUENTS {
            break;
        }
    }
    kept
}

impl Universe {
    pub fn new(
        signatures: impl IntoIterator<Item = (&'static str, usize)>,
        values: impl IntoIterator<Item = Value>,
    ) -> Rc<Self> {
        Rc::new(Self {
            signatures: distinct(signatures),
            values: distinct(values),
        })
    }

    pub fn standard() -> Vec<Rc<Self>> {
        let up_to = |most| (1..=most).map(Value::Int);
        let [a, b, g] = ["a", "b", "g"].map(Value::Symbol);
        vec![
            Self::new([("f", 1), ("g", 1), ("g", 0)], up_to(3)),
            Self::new([("f", 1), ("g", 0)], up_to(4)),
            Self::new([("f", 2), ("f", 1), ("f", 0)], up_to(2)),
            Self::new([("f", 2)], up_to(3)),
            Self::new([("eq", 2), ("g", 1)], [a, b]),
            // The symbol `g` is a fluent as well as an argument.
            Self::new([("f", 1), ("g", 0)], [Value::Int(1), a, g]),
        ]
    }

    /// Why no test can be run in it.
    pub fn fault(&self) -> Option<String> {
        if self.signatures.is_empty() || self.values.is_empty() {
            return Some("a universe needs at least one signature and one value".to_owned());
        }
        let mut size = 0_usize;
        for &(name, arity) in &self.signatures {
            if arity > MOST_FLUENTS {
                return Some(format!("`{name}` has over {MOST_FLUENTS} arguments"));
            }
            if let Err(error) = Fluent::named(name, vec![0; arity]) {
                return Some(error.to_string());
            }
            size += (0..arity).fold(1, |n, _| (n * self.values.len()).min(MOST_FLUENTS + 1));
        }
        (size > MOST_FLUENTS).then(|| format!("the universe has over {MOST_FLUENTS} fluents"))
    }

    pub fn has_symbols(&self) -> bool {
        self.values
            .iter()
            .any(|value| matches!(value, Value::Symbol(_)))
    }

    /// All lists of `length` values.
    pub fn tuples(&self, length: usize) -> Vec<Vec<Value>> {
        (0..length).fold(vec![Vec::new()], |tuples, _| {
            let longer = |tuple: Vec<Value>| {
                self.values
                    .iter()
                    .map(move |value| [&tuple[..], &[*value]].concat())
            };
            tuples.into_iter().flat_map(longer).collect()
        })
    }

    /// The ground fluents, in the order of their bits.
    pub fn fluents(&self) -> Vec<Atom> {
        let of_signature = |&(name, arity)| {
            self.tuples(arity).into_iter().map(move |values| Atom {
                name,
                args: values.into_iter().map(Arg::Value).collect(),
            })
        };
        self.signatures.iter().flat_map(of_signature).collect()
    }

    /// For each signature, the pattern that all its fluents are instances of.
    pub fn patterns(&self) -> impl Iterator<Item = Atom> {
        self.signatures.iter().map(|&(name, arity)| Atom {
            name,
            args: vec![Arg::Any; arity],
        })
    }
}

impl Atom {
    /// Whether the ground `fluent` is an instance, when the variables have these values.
    pub fn covers(&self, fluent: &Self, assignment: &[Value]) -> bool {
        let mut same = None;
        self.name == fluent.name
            && self.args.len() == fluent.args.len()
            && self
                .args
                .iter()
                .zip(&fluent.args)
                .all(|(own, other)| match *own {
                    Arg::Any => true,
                    Arg::Same => *same.get_or_insert(other) == other,
                    Arg::Variable(number) => Arg::Value(assignment[number]) == *other,
                    Arg::Value(_) => own == other,
                })
    }

    /// The fluent or pattern, with the term that `term` gives for each argument and its position.
    pub fn fluent(&self, term: impl Fn(usize, Arg) -> Term) -> Fluent {
        let args = self.args.iter().enumerate().map(|(at, arg)| term(at, *arg));
        Fluent::new(Term::compound(self.name, args))
    }

    /// The fluent or pattern when the variables have these values.
    pub fn under(&self, assignment: &[Value]) -> Fluent {
        self.fluent(|_, arg| arg.term(|number| assignment[number].into()))
    }

    pub fn with_arg(&self, position: usize, arg: Arg) -> Self {
        let mut atom = self.clone();
        atom.args[position] = arg;
        atom
    }
}
