//! The continuation stack and the choice points of one derivation.

use std::mem::needs_drop;

use smallvec::SmallVec;

use super::active::Activation;
use super::continuation::{Continuation, Outcome, Passed, Register, boxed};
use super::{
    Active, AnyMachine, Cause, Flow, Machine, Program, Resume, RuleId, Savepoint, Step, Stop,
};
use crate::stack;
use crate::store::{Address, AnyTables, Cursor};

/// Machine stack that direct calls may use before they unwind.
const DIRECT_STACK: usize = 32 << 10;
/// About what a frame or a choice takes, apart from the heap behind its variables.
const FRAME_BYTES: usize = 192;

enum Work {
    Run(Box<dyn Continuation>),
    /// The goals of a `not` have come to a solution.
    EndNot,
}

struct Frame {
    work: Work,
    /// The frame has nothing left to do once this constraint is removed.
    owner: Option<Address>,
    /// The memory that it and the frames below it are taken to hold.
    bytes: usize,
}

impl Frame {
    fn is_useful(&self, tables: &dyn AnyTables) -> bool {
        self.owner.is_none_or(|owner| tables.contains(owner))
    }
}

/// What a call leaves behind as it unwinds.
enum Unwound {
    Rest {
        continuation: Box<dyn Continuation>,
        owner: Option<Address>,
        owns_heap: bool,
    },
    Not(Savepoint),
}

/// The branches of a choice that have not been tried.
pub(super) trait Branches {
    /// Runs them until one does not fail at once, or none is left. `savepoint` is where the next
    /// starts from. It is made when it is first needed, and given up before the last.
    fn run(
        &mut self,
        machine: &mut dyn AnyMachine,
        control: &mut Control,
        savepoint: &mut Option<Savepoint>,
    ) -> Flow;
}

struct Choice {
    /// `None` for the start of a `not`, to which a failure of its goals returns.
    branches: Option<Box<dyn Branches>>,
    savepoint: Savepoint,
    /// Frames below this height are as they were when the choice was made.
    intact: usize,
    /// The ones that were above it, topmost first.
    popped: Vec<Frame>,
}

/// The continuation stack and the choice points of one derivation.
pub struct Control {
    frames: Vec<Frame>,
    /// What the calls that are unwinding have left, innermost first.
    unwound: Vec<Unwound>,
    /// The height at which useless frames are next dropped.
    tidy_at: usize,
    choices: Vec<Choice>,
    /// A choice that waits for its callers to unwind.
    opening: Option<Box<dyn Branches>>,
    cursors: SmallVec<[Cursor; 2]>,
    /// What the latest continuation has left for the next.
    pub register: Register,
    /// How many `not` guards are running inside each other.
    pub(super) nots: usize,
    has_unwound: bool,
    /// [`DIRECT_STACK`] below where the derivation began.
    stack_floor: usize,
}

#[inline]
fn stack_position() -> usize {
    let probe = 0_u8;
    (&raw const probe).addr()
}

#[inline]
fn stack_floor() -> usize {
    stack_position().wrapping_sub(DIRECT_STACK)
}

impl Control {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            frames: Vec::new(),
            unwound: Vec::new(),
            tidy_at: 0,
            choices: Vec::new(),
            opening: None,
            cursors: SmallVec::new(),
            register: Register::default(),
            nots: 0,
            has_unwound: false,
            stack_floor: stack_floor(),
        }
    }

    /// False as long as it owns nothing.
    #[inline]
    pub(crate) fn has_unwound(&self) -> bool {
        self.has_unwound
    }

    /// Whether a call should unwind before it runs.
    #[inline]
    #[must_use]
    pub fn is_deep(&self) -> bool {
        stack_position().wrapping_sub(self.stack_floor) > 2 * DIRECT_STACK
    }

    /// Whether the goals of a `not` are running.
    #[inline]
    pub(crate) fn is_supposing(&self) -> bool {
        self.nots > 0
    }

    #[inline(never)]
    pub(super) fn leave(
        &mut self,
        continuation: Box<dyn Continuation>,
        owner: Option<Address>,
        owns_heap: bool,
    ) -> Stop {
        let rest = Unwound::Rest {
            continuation,
            owner,
            owns_heap,
        };
        stack::push(&mut self.unwound, rest);
        Stop::Suspend
    }

    /// Leaves a `not` that began at `savepoint` to end when its goals have.
    pub(super) fn leave_not(&mut self, savepoint: Savepoint) -> Stop {
        self.unwound.push(Unwound::Not(savepoint));
        Stop::Suspend
    }

    /// Ends an occurrence whose guard or body has stopped.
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
    #[inline(never)]
    fn keep_cursors(&mut self, cursors: &[Cursor]) {
        self.cursors = SmallVec::from_slice(cursors);
    }

    /// Leaves an active constraint to go on at `occurrence`, from the cursors kept.
    ///
    /// # Errors
    /// Always [`Stop::Suspend`].
    #[cold]
    #[inline(never)]
    pub fn pause<P: Program, A: Clone + 'static>(
        &mut self,
        active: Active<A>,
        occurrence: usize,
        run: Activation<P, A>,
    ) -> Flow {
        let cursors = std::mem::take(&mut self.cursors);
        let owner = active.is_stored().then_some(active.address);
        let rest = move |machine: &mut Machine<P>, control: &mut Self, ()| {
            run(
                machine,
                control,
                active,
                Some(&Resume::new(occurrence, &cursors)),
            )
        };
        Err(self.leave(boxed(rest), owner, owner.is_none() && needs_drop::<A>()))
    }

    pub(super) fn open(&mut self, branches: Box<dyn Branches>) -> Stop {
        self.opening = Some(branches);
        Stop::Suspend
    }

    /// Goes on from a goal that ended with `flow`, to a solution or to the end of the search.
    #[inline]
    pub(crate) fn finish<P: Program>(&mut self, machine: &mut Machine<P>, flow: Flow) -> Flow {
        if flow == Err(Stop::Fail) && !self.has_unwound {
            return flow;
        } else if flow.is_err() {
            self.run_frames(machine.erased(), flow)?;
        }
        machine.core.check_memory(Cause::untraced(RuleId::NONE))
    }

    #[inline(never)]
    fn run_frames(&mut self, machine: &mut dyn AnyMachine, mut flow: Flow) -> Flow {
        loop {
            flow = match flow {
                Ok(()) => match self.pop() {
                    Some(frame)
                        if frame.owner.is_some() && !frame.is_useful(machine.parts().tables) =>
                    {
                        Ok(())
                    }
                    Some(Frame {
                        work: Work::Run(rest),
                        ..
                    }) => rest.run(machine, self),
                    Some(_) => {
                        while self.choices.pop_if(|one| one.branches.is_some()).is_some() {}
                        self.end_not(machine, false)
                    }
                    None => {
                        machine.parts().core.memory.pending = 0;
                        return Ok(());
                    }
                },
                Err(Stop::Suspend) => {
                    self.has_unwound = true;
                    self.stack_unwound(machine);
                    self.opening
                        .take()
                        .map_or(Ok(()), |branches| self.branch(machine, branches, None))
                }
                Err(Stop::Fail) => self.backtrack(machine).ok_or(Stop::Fail)?,
                Err(Stop::Abort) => return Err(self.abort(machine)),
            }
        }
    }

    /// Looks for another solution. The caller may be on another part of the machine stack.
    pub(crate) fn retry<P: Program>(&mut self, machine: &mut Machine<P>) -> Flow {
        self.stack_floor = stack_floor();
        self.finish(machine, Err(Stop::Fail))
    }

    /// `None` if no choice is left.
    fn backtrack(&mut self, machine: &mut dyn AnyMachine) -> Option<Flow> {
        let choice = self.choices.last_mut()?;
        self.frames.truncate(choice.intact);
        while let Some(frame) = choice.popped.pop() {
            self.frames.push(frame);
        }
        let Some(branches) = choice.branches.take() else {
            return Some(self.end_not(machine, true));
        };
        let savepoint = self.choices.pop()?.savepoint;
        Some(self.branch(machine, branches, Some(savepoint)))
    }

    /// The start of the `not` must be the latest choice.
    #[expect(clippy::unnecessary_wraps, reason = "it is one way for a frame to end")]
    fn end_not(&mut self, machine: &mut dyn AnyMachine, holds: bool) -> Flow {
        if let Some(choice) = self.choices.pop() {
            machine.parts().roll_back(&choice.savepoint);
        }
        self.nots -= 1;
        self.tidy(machine.parts().tables);
        Passed(holds.then_some(())).leave(&mut self.register);
        Ok(())
    }

    #[cold]
    fn abort(&mut self, machine: &mut dyn AnyMachine) -> Stop {
        machine.parts().core.memory.pending = 0;
        machine
            .parts()
            .core
            .report_abort(Cause::untraced(RuleId::NONE));
        for choice in self.choices.drain(..).rev() {
            if choice.branches.is_none() {
                machine.parts().roll_back(&choice.savepoint);
            }
        }
        Stop::Abort
    }

    fn pop(&mut self) -> Option<Frame> {
        let frame = self.frames.pop()?;
        if let Some(choice) = self
            .choices
            .last_mut()
            .filter(|choice| self.frames.len() < choice.intact)
        {
            choice.intact = self.frames.len();
            let work = match &frame.work {
                Work::Run(rest) => Work::Run(rest.duplicate()),
                Work::EndNot => Work::EndNot,
            };
            choice.popped.push(Frame { work, ..frame });
        }
        Some(frame)
    }

    fn stack_unwound(&mut self, machine: &mut dyn AnyMachine) {
        let mut bytes = self.frames.last().map_or(0, |frame| frame.bytes);
        while let Some(unwound) = self.unwound.pop() {
            let (work, owner) = match unwound {
                Unwound::Rest {
                    continuation,
                    owner,
                    owns_heap,
                } => {
                    // What a closure holds cannot be seen, but is mostly like its callee's arguments.
                    bytes += usize::from(owns_heap) * machine.parts().core.memory.latest;
                    (Work::Run(continuation), owner)
                }
                Unwound::Not(savepoint) => {
                    self.push_choice(None, savepoint);
                    (Work::EndNot, None)
                }
            };
            self.frames.push(Frame { work, owner, bytes });
        }
        self.tidy(machine.parts().tables);
        machine.parts().core.memory.pending =
            bytes + FRAME_BYTES * (self.frames.len() + 2 * self.choices.len());
    }

    /// A chain of rules that each remove the constraint before would pile up frames.
    #[inline]
    fn tidy(&mut self, tables: &dyn AnyTables) {
        if self.frames.len() >= self.tidy_at {
            let intact = self.choices.last().map_or(0, |choice| choice.intact);
            self.frames
                .extract_if(intact.., |frame| !frame.is_useful(tables))
                .for_each(drop);
            self.tidy_at = 2 * self.frames.len() + 64;
        }
    }

    fn push_choice(&mut self, branches: Option<Box<dyn Branches>>, savepoint: Savepoint) {
        let choice = Choice {
            branches,
            savepoint,
            intact: self.frames.len(),
            popped: Vec::new(),
        };
        stack::push(&mut self.choices, choice);
    }

    /// See [`Branches::run`].
    fn branch(
        &mut self,
        machine: &mut dyn AnyMachine,
        mut branches: Box<dyn Branches>,
        mut savepoint: Option<Savepoint>,
    ) -> Flow {
        // A branch neither pops frames nor opens a choice until it has returned here.
        let flow = branches.run(machine, self, &mut savepoint);
        if let Some(savepoint) = savepoint {
            self.push_choice(Some(branches), savepoint);
        }
        flow
    }
}
