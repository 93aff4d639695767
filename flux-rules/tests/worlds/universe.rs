//! Small universes of fluents, and fluents as plain data that both sides can read.

use flux_rules::Term;

/// An argument of a fluent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arg {
    Value(Value),
    Variable(usize),
    Any,
    /// A wildcard that is the same value wherever it recurs in a pattern.
    Same,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

/// A fluent or a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Atom {
    pub name: &'static str,
    pub args: Vec<Arg>,
}

/// A set of ground fluents, one bit for each in its universe.
pub type Fluents = u16;

/// Every fluent with one of the signatures, and arguments from `values`.
#[derive(Debug)]
pub struct Universe {
    pub signatures: &'static [(&'static str, usize)],
    pub values: &'static [Value],
}

const NUMBERS: [Value; 4] = [Value::Int(1), Value::Int(2), Value::Int(3), Value::Int(4)];

pub static UNIVERSES: [Universe; 6] = [
    Universe {
        signatures: &[("f", 1), ("g", 1), ("g", 0)],
        values: NUMBERS.split_at(3).0,
    },
    Universe {
        signatures: &[("f", 1), ("g", 0)],
        values: &NUMBERS,
    },
    Universe {
        signatures: &[("f", 2), ("f", 1), ("f", 0)],
        values: NUMBERS.split_at(2).0,
    },
    Universe {
        signatures: &[("f", 2)],
        values: NUMBERS.split_at(3).0,
    },
    Universe {
        signatures: &[("eq", 2), ("g", 1)],
        values: &[Value::Symbol("a"), Value::Symbol("b")],
    },
    // The symbol `g` is a fluent as well as an argument.
    Universe {
        signatures: &[("f", 1), ("g", 0)],
        values: &[Value::Int(1), Value::Symbol("a"), Value::Symbol("g")],
    },
];

impl Universe {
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

    pub fn with_arg(&self, position: usize, arg: Arg) -> Self {
        let mut atom = self.clone();
        atom.args[position] = arg;
        atom
    }
}
