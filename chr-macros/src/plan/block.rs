//! Every step of a body, as data: what runs at once, and what may have to wait on the heap.
//!
//! What follows a goal that may suspend is a [`Closure`], which takes its variables with it. A goal
//! with goals inside is given the variables that it may change, and hands them back as its *state*.

use crate::ir::{Binding, Goal, Guard, VarSet};

pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    pub exit: Exit<'a>,
}

pub struct Closure<'a> {
    /// What it is given clones of, as the code after it needs them too.
    pub copies: VarSet,
    pub block: Box<Block<'a>>,
}

/// A goal without goals inside, and the variables that nothing after it reads.
pub struct Simple<'a> {
    pub goal: &'a Goal,
    pub dying: VarSet,
}

/// What cannot suspend.
pub enum Statement<'a> {
    /// Brings the terms in these variables up to date.
    Refresh(VarSet),
    Simple(Simple<'a>),
    If {
        guard: &'a [Guard],
        finds: VarSet,
        then: Vec<Self>,
        otherwise: Vec<Self>,
    },
    For {
        binding: &'a Binding,
        dying: VarSet,
        body: Vec<Self>,
    },
}

/// How a block ends, and so what it gives.
pub enum Exit<'a> {
    /// With this state.
    Return(VarSet),
    /// In a guard: with what it binds if it holds.
    Found(Option<VarSet>),
    /// A goal that may suspend. If it is a call, it may take over the row of the head `replaces`.
    Simple {
        goal: Simple<'a>,
        replaces: Option<usize>,
    },
    /// The rule has removed the active constraint, and its body is this.
    Done(Box<Block<'a>>),
    /// The last call takes the place of the active constraint.
    Loop(Simple<'a>),
    /// `rest` runs after `first`, with its state. If `first` does not suspend, `instead` does.
    Then {
        first: Box<Block<'a>>,
        state: VarSet,
        rest: Closure<'a>,
        instead: Option<Box<Block<'a>>>,
    },
    /// A guard that cannot suspend, and that keeps the changes it makes unless it `is_pure`.
    If {
        guard: &'a [Guard],
        is_pure: bool,
        finds: VarSet,
        then: Box<Block<'a>>,
        otherwise: Box<Block<'a>>,
    },
    /// One that can. The two branches are one closure.
    Branch {
        test: Box<Block<'a>>,
        finds: VarSet,
        copies: VarSet,
        then: Box<Block<'a>>,
        otherwise: Box<Block<'a>>,
    },
    /// In a guard: `not { .. }`.
    Refute(Closure<'a>),
    /// In a guard: the first item of this `for` for which `test` holds.
    Search { guard: &'a Guard, test: Closure<'a> },
    For {
        binding: &'a Binding,
        dying: VarSet,
        state: VarSet,
        body: Closure<'a>,
    },
    Choose {
        binding: &'a Binding,
        dying: VarSet,
        rest: Closure<'a>,
    },
    Either {
        copies: VarSet,
        branches: Vec<Block<'a>>,
    },
}

impl<'a> From<Exit<'a>> for Block<'a> {
    fn from(exit: Exit<'a>) -> Self {
        Self {
            statements: Vec::new(),
            exit,
        }
    }
}

impl<'a> From<Exit<'a>> for Box<Block<'a>> {
    fn from(exit: Exit<'a>) -> Self {
        Box::new(exit.into())
    }
}
