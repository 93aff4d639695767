//! What one program tells those that include it.
//!
//! Rules are compiled where they are written. An including program gets only this summary of
//! each *part*, which is all that the analysis of the whole needs.

mod wire;

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::TokenStream;
use wire::{Wire, wire_enum, wire_structs};

const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " ");

pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

wire_structs! {
    /// Names a block wherever it is included, so that a diamond counts it once.
    #[derive(Copy, PartialEq, Eq, PartialOrd, Ord)]
    pub struct PartId {
        pub number: u64,
    }

    /// Names a constraint wherever it is included.
    #[derive(Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct ConstraintId {
        pub number: u64,
    }

    /// One `chr!` block, without what it includes.
    pub struct Part {
        pub id: PartId,
        pub name: String,
        pub has_context: bool,
        pub persistence: Persistence,
        pub includes: Vec<Include>,
        pub constraints: Vec<Constraint>,
        pub rules: Vec<Rule>,
        pub occurrences: Vec<Occurrence>,
        pub derivers: Vec<Deriver>,
        pub indexes: Vec<Index>,
    }

    pub struct Include {
        pub part: PartId,
        /// How many of the block's own constraints and rules come before it.
        pub constraints_before: usize,
        pub rules_before: usize,
    }

    pub struct Constraint {
        pub id: ConstraintId,
        pub name: String,
        pub docs: Vec<String>,
        /// Whether it has `#[doc(hidden)]`.
        pub is_hidden: bool,
        pub is_private: bool,
        pub is_derived: bool,
        /// The constraint that this is the hidden copy of, for deriving rules to read.
        pub mirror_of: Option<ConstraintId>,
        /// Why every stored constraint of an including program must share a rule with this one.
        pub obligation: Option<String>,
        pub parameters: Vec<Parameter>,
    }

    pub struct Parameter {
        pub name: String,
        pub is_term: bool,
        /// Whether it is a term under another name.
        pub is_alias: bool,
        /// The type, if it is a number, `bool`, `char` or `String`.
        pub primitive: Option<String>,
        pub has_floats: bool,
        pub has_references: bool,
        /// Whether it is a Rust value that may have terms inside, for all that the macro can tell.
        pub may_nest: bool,
    }

    pub struct Rule {
        pub name: String,
        pub text: String,
        pub heads: Vec<ConstraintId>,
        /// What it adds, in its body or inside a `not`.
        pub calls: Vec<ConstraintId>,
        /// What it tests with `absent` or an aggregate.
        pub looks_for: Vec<ConstraintId>,
        /// What it takes in an order that it asks for, in which ages count.
        pub reads_by_age: Vec<ConstraintId>,
        /// Whether it binds variables or makes choices.
        pub binds_or_chooses: bool,
        /// Whether a goal of its own can fail.
        pub may_fail: bool,
        /// Whether a tuple can come to match it without any of its constraints being active.
        pub can_miss: bool,
        /// Whether a tuple that did not fire it never will, whatever is bound or stored later.
        pub ignores_bindings: bool,
    }

    /// A head that is tried when its constraint is active.
    pub struct Occurrence {
        pub rule: usize,
        pub head: usize,
        pub is_removed: bool,
        /// Whether it fires for every constraint that reaches it.
        pub is_certain: bool,
        /// Whether it can need the active constraint stored, whatever its body does.
        pub stores: bool,
        /// Whether its search can stop, and go on later.
        pub can_pause: bool,
        /// Whether its plan says that it stores the active constraint in any case.
        pub always_stores: bool,
        pub indexes: Vec<usize>,
        /// The occurrences whose guard is false whenever this one's is true.
        pub excludes: Vec<usize>,
        /// Its plan, printed.
        pub text: String,
    }

    /// A rule that adds derived constraints.
    pub struct Deriver {
        pub rule: usize,
        /// How many of the rule's heads are real. The others are its `absent` and aggregates.
        pub heads: usize,
        pub indexes: Vec<usize>,
        /// Its plan, printed.
        pub text: String,
    }

    pub struct Index {
        pub constraint: ConstraintId,
        /// A digest of its key. Indexes with the same one are the same.
        pub key: u64,
        pub text: String,
        pub kind: IndexKind,
        /// Whether a binding can change its keys.
        pub has_terms: bool,
    }
}

wire_enum! {
    pub enum IndexKind { Hash, Term, Members, Ordered }
}

// Whether a block has no `#[serde]`, a plain one, or `#[serde(by_name)]`.
wire_enum! {
    pub enum Persistence { Unmarked, ByText, ByName }
}

impl Parameter {
    pub fn is_scalar(&self) -> bool {
        self.primitive.as_ref().is_some_and(|name| name != "String")
    }
}

impl Occurrence {
    /// Whether no constraint gets past it.
    pub fn removes_all(&self) -> bool {
        self.is_removed && self.is_certain
    }
}

impl Constraint {
    /// As `from, to`.
    pub fn parameter_names(&self) -> String {
        let names: Vec<_> = self.parameters.iter().map(|one| &*one.name).collect();
        names.join(", ")
    }

    /// Whether the runtime's `SimpleArgs` can hold its arguments.
    pub fn is_simple(&self) -> bool {
        let is_simple = |one: &Parameter| {
            if one.is_term {
                !one.is_alias
            } else {
                one.is_scalar() && !one.has_floats
            }
        };
        self.parameters.len() <= 6 && self.parameters.iter().all(is_simple)
    }

    pub fn may_nest(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.may_nest)
    }

    pub fn has_terms(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.is_term)
    }
}

impl ConstraintId {
    pub fn mirror(self) -> Self {
        Self {
            number: digest((self.number, "mirror")),
        }
    }
}

impl PartId {
    pub fn new(place: &str, source: &TokenStream) -> Self {
        Self {
            number: digest((place, source.to_string())),
        }
    }

    pub fn constraint(self, position: usize) -> ConstraintId {
        ConstraintId {
            number: digest((self.number, position as u64)),
        }
    }
}

/// A program's own part, then those that it includes at any depth.
pub type Interface = Vec<Part>;

pub fn encode(interface: &Interface) -> String {
    let mut text = VERSION.to_owned();
    interface.write(&mut text);
    text
}

/// Reads a series of string literals made by [`encode`].
pub fn decode_all(literals: TokenStream) -> Option<Vec<Interface>> {
    let decode = |literal: proc_macro2::TokenTree| {
        let text = syn::parse2::<syn::LitStr>(literal.into()).ok()?.value();
        Interface::read(&mut text.strip_prefix(VERSION)?).filter(|parts| !parts.is_empty())
    };
    literals.into_iter().map(decode).collect()
}
