//! A compiled solver behind a trait object, so that the checks are compiled only once.

use chr_runtime::fd::{Domain, Formula};
use chr_runtime::trace::Trace;
use chr_runtime::{Checkpoint, Error, Goal, Limits, Program, Solver, Term};

/// Many random programs never stop.
const STEPS: u64 = 60;
const STORE_SIZE: usize = 24;

/// A goal for any program.
#[derive(Clone, Debug)]
pub enum Told {
    Call(usize, Vec<Term>),
    Unify(Term, Term),
    Post(Formula),
}

pub trait Generated: Program<Context: Default + Clone> {
    fn goal(constraint: usize, args: &[Term]) -> Goal<Self>;
}

pub trait Subject: std::any::Any {
    fn fresh(&mut self) -> Term;
    fn tell(&mut self, goals: &[Told]) -> Result<(), Error>;
    /// Reads solutions while `read` asks for more. True if there was none left.
    fn search(
        &mut self,
        goals: &[Told],
        read: &mut dyn FnMut(&dyn Subject) -> bool,
    ) -> Result<bool, Error>;
    fn checkpoint(&mut self) -> Checkpoint;
    fn rollback(&mut self, checkpoint: Checkpoint) -> Result<(), Error>;
    fn duplicate(&self) -> Box<dyn Subject>;
    fn start_trace(&mut self);
    fn vary_order(&mut self, seed: u64);
    fn trace(&self) -> &Trace;
    fn resolve(&self, term: &Term) -> Term;
    /// With the domains, if there are any.
    fn store(&self) -> String;
    fn domain(&self, term: &Term) -> Option<Domain>;
}

/// The store, then the values and domains of `variables`.
pub fn state(solver: &dyn Subject, variables: &[Term]) -> String {
    let values = Term::list(variables.iter().map(|term| solver.resolve(term)));
    let domains: Vec<_> = variables.iter().map(|term| solver.domain(term)).collect();
    format!("{}{values} {domains:?}", solver.store())
}

fn conjunction<P: Generated>(goals: &[Told]) -> Goal<P> {
    let goal = |told: &Told| match told {
        Told::Call(constraint, args) => P::goal(*constraint, args),
        Told::Unify(a, b) => Goal::unify(a, b),
        Told::Post(formula) => formula.clone().into(),
    };
    let first = goal(&goals[0]);
    match &goals[1..] {
        [] => first,
        later => first.and(conjunction(later)),
    }
}

impl<P: Generated> Subject for Solver<P> {
    fn fresh(&mut self) -> Term {
        self.fresh()
    }

    fn tell(&mut self, goals: &[Told]) -> Result<(), Error> {
        self.tell(conjunction(goals))
    }

    fn search(
        &mut self,
        goals: &[Told],
        read: &mut dyn FnMut(&dyn Subject) -> bool,
    ) -> Result<bool, Error> {
        for wants_more in self.solutions(conjunction(goals), |solver| read(solver)) {
            if !wants_more? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn checkpoint(&mut self) -> Checkpoint {
        self.checkpoint()
    }

    fn rollback(&mut self, checkpoint: Checkpoint) -> Result<(), Error> {
        self.rollback(checkpoint)
    }

    fn duplicate(&self) -> Box<dyn Subject> {
        Box::new(self.clone())
    }

    fn start_trace(&mut self) {
        self.start_trace();
    }

    fn vary_order(&mut self, seed: u64) {
        self.vary_order(seed);
    }

    fn trace(&self) -> &Trace {
        self.trace()
    }

    fn resolve(&self, term: &Term) -> Term {
        self.resolve(term)
    }

    fn store(&self) -> String {
        self.store_with_domains()
    }

    fn domain(&self, term: &Term) -> Option<Domain> {
        self.domain(term)
    }
}

/// What the compiler made of the program with this seed.
pub struct Compiled {
    pub seed: u64,
    solver: fn(Limits) -> Box<dyn Subject>,
    pub plan: fn() -> &'static str,
}

impl Compiled {
    /// A limit on the store turns late storage off, so most programs have none.
    pub fn limits(&self) -> Limits {
        let limits = Limits::new().steps(STEPS);
        if self.seed.is_multiple_of(4) {
            limits.store_size(STORE_SIZE)
        } else {
            limits
        }
    }

    pub fn solver(&self) -> Box<dyn Subject> {
        (self.solver)(self.limits())
    }

    pub const fn of<P: Generated>(seed: u64) -> Self {
        Self {
            seed,
            solver: |limits| {
                let mut solver = Solver::<P>::new();
                solver.set_limits(limits);
                Box::new(solver)
            },
            plan: Solver::<P>::plan,
        }
    }
}
