//! The continuation stack and the choice points of one derivation.

use smallvec::SmallVec;

use super::machine::Savepoint;
use super::{Active, Flow, Machine, Resume, Step, Stop};
use crate::program::Program;
use crate::store::{Address, Cursor};
use crate::trace::MarkKind;

/// Machine stack that direct calls may use before they unwind.
const DIRECT_STACK: usize = 32 << 10;
/// Machine stack that nested `not` guards may use. They cannot unwind.
const NESTED_STACK: usize = 1 << 20;

/// The rest of some goal's work. It is cloned when a choice may need it again.
trait Continuation<P: Program> {
    fn run(self: Box<Self>, machine: &mut Machine<P>, control: &mut Control<P>) -> Flow;
    fn duplicate(&self) -> Box<dyn Continuation<P>>;
}

impl<P: Program, F: FnOnce(&mut Machine<P>, &mut Control<P>) -> Flow + Clone + 'static>
    Continuation<P> for F
{
    fn run(self: Box<Self>, machine: &mut Machine<P>, control: &mut Control<P>) -> Flow {
        self(machine, control)
    }

    fn duplicate(&self) -> Box<dyn Continuation<P>> {
        Box::new(self.clone())
    }
}

struct Frame<P: Program> {
    continuation: Box<dyn Continuation<P>>,
    /// The frame has nothing left to do once this constraint is removed.
    owner: Option<Address>,
}

impl<P: Program> Frame<P> {
    fn is_useful(&self, machine: &Machine<P>) -> bool {
        self.owner.is_none_or(|owner| machine.contains(owner))
    }
}

/// The branches of a choice that have not been tried.
pub(super) trait Branches<P: Program> {
    /// Whether the next branch is the last.
    fn is_at_last(&mut self) -> bool;
    fn run_next(&mut self, machine: &mut Machine<P>, control: &mut Control<P>) -> Flow;

    /// Runs branches until one does not fail at once. `None` if only the last is left, and the
    /// machine is back at `savepoint`.
    fn run_some(
        &mut self,
        machine: &mut Machine<P>,
        control: &mut Control<P>,
        savepoint: &Savepoint,
    ) -> Option<Flow> {
        while !self.is_at_last() {
            // A branch neither pops frames nor opens a choice until it has returned here.
            match self.run_next(machine, control) {
                Err(Stop::Fail) => machine.restore(savepoint),
                flow => return Some(flow),
            }
        }
        None
    }
}

struct Choice<P: Program> {
    branches: Box<dyn Branches<P>>,
    savepoint: Savepoint,
    /// Frames below this height are as they were when the choice was made.
    intact: usize,
    /// The ones that were above it, topmost first.
    popped: Vec<Frame<P>>,
}

/// The continuation stack and the choice points of one derivation.
pub struct Control<P: Program> {
    frames: Vec<Frame<P>>,
    /// Frames left by the calls that are unwinding, innermost first.
    unwound: Vec<Frame<P>>,
    /// The height at which useless frames are next dropped.
    tidy_at: usize,
    choices: Vec<Choice<P>>,
    /// A choice that waits for its callers to unwind.
    opening: Option<Box<dyn Branches<P>>>,
    cursors: SmallVec<[Cursor; 2]>,
    stack_base: usize,
}

/// The function that takes an active constraint through its occurrences.
pub(super) type Activation<P, A> =
    fn(&mut Machine<P>, &mut Control<P>, Active<A>, Resume<'_>) -> Flow;

#[inline]
fn stack_position() -> usize {
    let probe = 0_u8;
    (&raw const probe).addr()
}

impl<P: Program> Control<P> {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            frames: Vec::new(),
            unwound: Vec::new(),
            tidy_at: 0,
            choices: Vec::new(),
            opening: None,
            cursors: SmallVec::new(),
            stack_base: stack_position(),
        }
    }

    /// For a derivation inside a guard, unless the machine stack has no room for one.
    pub(super) fn nested(&self) -> Option<Self> {
        (self.stack_base.abs_diff(stack_position()) < NESTED_STACK).then(|| Self {
            stack_base: self.stack_base,
            ..Self::new()
        })
    }

    /// Whether a call should unwind before it runs.
    #[inline]
    #[must_use]
    pub fn is_deep(&self) -> bool {
        self.stack_base.abs_diff(stack_position()) > DIRECT_STACK
    }

    /// Leaves work for when the calls inside this one are done.
    ///
    /// # Errors
    /// Always [`Stop::Suspend`].
    #[inline]
    pub fn suspend(
        &mut self,
        rest: impl FnOnce(&mut Machine<P>, &mut Self) -> Flow + Clone + 'static,
    ) -> Flow {
        self.leave(Box::new(rest), None)
    }

    #[inline(never)]
    fn leave(&mut self, continuation: Box<dyn Continuation<P>>, owner: Option<Address>) -> Flow {
        self.unwound.push(Frame {
            continuation,
            owner,
        });
        Err(Stop::Suspend)
    }

    /// Ends an occurrence that keeps the active constraint, after its body stopped.
    ///
    /// # Errors
    /// `stop`, unless the search is to go on later from `cursors`.
    #[inline]
    pub fn interrupt<const N: usize>(
        &mut self,
        stop: Stop,
        cursors: [Cursor; N],
    ) -> Result<Step, Stop> {
        if stop != Stop::Suspend {
            return Err(stop);
        }
        self.keep_cursors(&cursors);
        Ok(Step::Paused)
    }

    #[cold]
    fn keep_cursors(&mut self, cursors: &[Cursor]) {
        self.cursors = SmallVec::from_slice(cursors);
    }

    /// Leaves an active constraint to go on at `occurrence`, from the cursors kept.
    ///
    /// # Errors
    /// Always [`Stop::Suspend`].
    #[cold]
    #[inline(never)]
    pub fn pause<A: Clone + 'static>(
        &mut self,
        active: Active<A>,
        occurrence: usize,
        run: Activation<P, A>,
    ) -> Flow {
        let cursors = std::mem::take(&mut self.cursors);
        let owner = active.is_stored().then_some(active.address);
        let rest = move |machine: &mut Machine<P>, control: &mut Self| {
            run(
                machine,
                control,
                active,
                Resume {
                    occurrence,
                    cursors: &cursors,
                },
            )
        };
        self.leave(Box::new(rest), owner)
    }

    pub(super) fn open(&mut self, branches: Box<dyn Branches<P>>) -> Flow {
        self.opening = Some(branches);
        Err(Stop::Suspend)
    }

    /// Goes on from a goal that ended with `flow`, to a solution or to the end of the search.
    pub(crate) fn finish(&mut self, machine: &mut Machine<P>, mut flow: Flow) -> Flow {
        loop {
            flow = match flow {
                Ok(()) => match self.pop() {
                    Some(frame) if frame.is_useful(machine) => {
                        frame.continuation.run(machine, self)
                    }
                    Some(_) => Ok(()),
                    None => return Ok(()),
                },
                Err(Stop::Suspend) => {
                    self.stack_unwound(machine);
                    self.opening
                        .take()
                        .map_or(Ok(()), |branches| self.branch(machine, branches, None))
                }
                Err(Stop::Fail) => {
                    let mut choice = self.choices.pop().ok_or(Stop::Fail)?;
                    self.frames.truncate(choice.intact);
                    while let Some(frame) = choice.popped.pop() {
                        self.frames.push(frame);
                    }
                    self.branch(machine, choice.branches, Some(choice.savepoint))
                }
                Err(Stop::Abort) => return flow,
            }
        }
    }

    /// Looks for another solution. The caller may be on another part of the machine stack.
    pub(crate) fn retry(&mut self, machine: &mut Machine<P>) -> Flow {
        self.stack_base = stack_position();
        self.finish(machine, Err(Stop::Fail))
    }

    fn pop(&mut self) -> Option<Frame<P>> {
        let frame = self.frames.pop()?;
        if let Some(choice) = self
            .choices
            .last_mut()
            .filter(|choice| self.frames.len() < choice.intact)
        {
            choice.intact = self.frames.len();
            choice.popped.push(Frame {
                continuation: frame.continuation.duplicate(),
                owner: frame.owner,
            });
        }
        Some(frame)
    }

    fn stack_unwound(&mut self, machine: &Machine<P>) {
        self.frames.extend(self.unwound.drain(..).rev());
        // A chain of rules that each remove the constraint before would pile up frames.
        if self.frames.len() >= self.tidy_at {
            let intact = self.choices.last().map_or(0, |choice| choice.intact);
            self.frames
                .extract_if(intact.., |frame| !frame.is_useful(machine))
                .for_each(drop);
            self.tidy_at = 2 * self.frames.len() + 64;
        }
    }

    /// Runs the next branch of a choice, after going back to `earlier` if one has been tried.
    fn branch(
        &mut self,
        machine: &mut Machine<P>,
        mut branches: Box<dyn Branches<P>>,
        earlier: Option<Savepoint>,
    ) -> Flow {
        let savepoint = match earlier {
            Some(savepoint) => {
                machine.restore(&savepoint);
                savepoint
            }
            None if branches.is_at_last() => return branches.run_next(machine, self),
            None => machine.save(MarkKind::Choice),
        };
        let Some(flow) = branches.run_some(machine, self, &savepoint) else {
            machine.leave(&savepoint);
            return branches.run_next(machine, self);
        };
        self.choices.push(Choice {
            branches,
            savepoint,
            intact: self.frames.len(),
            popped: Vec::new(),
        });
        flow
    }
}
