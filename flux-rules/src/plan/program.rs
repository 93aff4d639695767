//! Nondeterministic programs, and what they may do next.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::{Error, Kernel, Rules, State};

/// A program with choices, which a [`Planner`](super::Planner) makes. Cloning is cheap.
///
/// Tests and picks read what the agent knows when it comes to them, so what is sensed earlier
/// decides what is done later.
#[must_use]
pub struct Program<'a, A, R: Rules = Kernel>(Rc<Form<'a, A, R>>);

type Query<'a, R, T> = Box<dyn Fn(&State<R>) -> Result<T, Error> + 'a>;

enum Form<'a, A, R: Rules> {
    Act(A),
    Sequence(Vec<Program<'a, A, R>>),
    Choice(Vec<Program<'a, A, R>>),
    Pick(Query<'a, R, Vec<Program<'a, A, R>>>),
    Test(Query<'a, R, bool>),
    Repeat(Program<'a, A, R>),
}

impl<'a, A, R: Rules> Program<'a, A, R> {
    /// Does `action`, which must be known to be possible.
    pub fn act(action: A) -> Self {
        Self(Rc::new(Form::Act(action)))
    }

    /// Runs each of `parts` in turn. With none it does nothing.
    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        Self(Rc::new(Form::Sequence(parts.into_iter().collect())))
    }

    /// Runs one of `alternatives`. With none it fails.
    pub fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        Self(Rc::new(Form::Choice(alternatives.into_iter().collect())))
    }

    /// Runs one of the programs that `alternatives` makes from the state, such as one for each of
    /// [`State::instances`]. That is also how a program calls itself.
    pub fn pick<I: IntoIterator<Item = Self>>(
        alternatives: impl Fn(&State<R>) -> Result<I, Error> + 'a,
    ) -> Self {
        let listed = move |state: &State<R>| Ok(alternatives(state)?.into_iter().collect());
        Self(Rc::new(Form::Pick(Box::new(listed))))
    }

    /// Goes on only if `condition` says so.
    pub fn test(condition: impl Fn(&State<R>) -> Result<bool, Error> + 'a) -> Self {
        Self(Rc::new(Form::Test(Box::new(condition))))
    }

    /// Runs `body` any number of times, also none.
    pub fn repeat(body: Self) -> Self {
        Self(Rc::new(Form::Repeat(body)))
    }
}

impl<A, R: Rules> Clone for Program<'_, A, R> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<A: fmt::Debug, R: Rules> fmt::Debug for Program<'_, A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Form::Act(action) => action.fmt(f),
            Form::Sequence(parts) => write!(f, "sequence({parts:?})"),
            Form::Choice(alternatives) => write!(f, "choice({alternatives:?})"),
            Form::Pick(_) => f.write_str("pick(..)"),
            Form::Test(_) => f.write_str("test(..)"),
            Form::Repeat(body) => write!(f, "repeat({body:?})"),
        }
    }
}

/// What is left of a program: the parts still to run, the next one last. Two are equal if they
/// have the very same parts.
pub(super) struct Rest<'a, A, R: Rules>(Vec<Program<'a, A, R>>);

/// One step of the interpreter.
pub(super) enum Move<'a, A, R: Rules> {
    End,
    Act(A, Rest<'a, A, R>),
    /// Goes on as one of these, without acting.
    Become(Vec<Rest<'a, A, R>>),
}

impl<'a, A: Clone, R: Rules> Rest<'a, A, R> {
    pub fn new(program: &Program<'a, A, R>) -> Self {
        Self(vec![program.clone()])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn step(&self, state: &State<R>) -> Result<Move<'a, A, R>, Error> {
        let Some((next, later)) = self.0.split_last() else {
            return Ok(Move::End);
        };
        let first = |parts: &[Program<'a, A, R>]| {
            Self(later.iter().chain(parts.iter().rev()).cloned().collect())
        };
        Ok(Move::Become(match &*next.0 {
            Form::Act(action) => return Ok(Move::Act(action.clone(), first(&[]))),
            Form::Sequence(parts) => vec![first(parts)],
            Form::Choice(alternatives) => alternatives.chunks(1).map(first).collect(),
            Form::Pick(alternatives) => alternatives(state)?.chunks(1).map(first).collect(),
            Form::Test(condition) => condition(state)?.then(|| first(&[])).into_iter().collect(),
            Form::Repeat(body) => vec![first(&[]), first(&[body.clone(), next.clone()])],
        }))
    }
}

impl<A, R: Rules> Clone for Rest<'_, A, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A, R: Rules> PartialEq for Rest<'_, A, R> {
    fn eq(&self, other: &Self) -> bool {
        let address = |part: &Program<A, R>| Rc::as_ptr(&part.0).addr();
        self.0.iter().map(address).eq(other.0.iter().map(address))
    }
}

impl<A, R: Rules> Eq for Rest<'_, A, R> {}

impl<A, R: Rules> Hash for Rest<'_, A, R> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0
            .iter()
            .for_each(|part| Rc::as_ptr(&part.0).hash(hasher));
    }
}
