//! The same knowledge in one incremental SAT solver.

use std::collections::BTreeMap;

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use crate::{Effect, Formula, Step};

/// Each fluent has a literal for its present value, and an action defines new ones.
///
/// What the solver has proved is folded into constants, so an action on known fluents adds nothing.
/// The last model is kept and extended, and answers half of each question. A refutation is kept as a
/// unit clause.
pub struct Sat {
    solver: BasicSolver,
    truth: Lit,
    present: Vec<Option<Lit>>,
    /// A model of all clauses, by variable.
    model: Vec<bool>,
}

impl Default for Sat {
    fn default() -> Self {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self {
            solver,
            truth,
            present: Vec::new(),
            model: vec![true],
        }
    }
}

impl Sat {
    /// Takes the step, and gives its answer.
    pub fn step(&mut self, step: &Step) -> Option<bool> {
        match step {
            Step::Assert(p) => {
                let l = self.literal(p);
                Some(self.assert(l))
            }
            Step::Exactly(n, fluents) => {
                let l = self.exactly(*n, fluents);
                Some(self.assert(l))
            }
            Step::Act(effects) => {
                self.act(effects);
                None
            }
            Step::Cancel(f) => {
                *self.slot(*f) = None;
                None
            }
            Step::Ask(p) => {
                let l = self.literal(p);
                let value = self.in_model(l);
                (!self.allows(l ^ value)).then_some(value)
            }
        }
    }

    fn in_model(&self, l: Lit) -> bool {
        self.model[l.var().idx() as usize] == l.sign()
    }

    fn allows(&mut self, l: Lit) -> bool {
        if self.in_model(l) {
            return true;
        }
        if self.solver.value_lvl_0(l) == lbool::FALSE {
            return false;
        }
        if self.solver.solve_limited(&[l]) == lbool::FALSE {
            self.solver.add_clause_reuse(&mut vec![!l]);
            return false;
        }
        self.model.clear();
        self.model.extend(
            self.solver
                .get_model()
                .iter()
                .map(|value| *value == lbool::TRUE),
        );
        true
    }

    fn assert(&mut self, l: Lit) -> bool {
        self.allows(l) && self.solver.add_clause_reuse(&mut vec![l])
    }

    fn new_literal(&mut self, value: bool) -> Lit {
        self.model.push(value);
        Lit::new(self.solver.new_var_default(), true)
    }

    fn slot(&mut self, f: u32) -> &mut Option<Lit> {
        let length = self.present.len().max(f as usize + 1);
        self.present.resize(length, None);
        &mut self.present[f as usize]
    }

    fn fluent(&mut self, f: u32) -> Lit {
        let l = (*self.slot(f)).unwrap_or_else(|| self.new_literal(false));
        *self.slot(f).insert(l)
    }

    fn any(&mut self, mut lits: Vec<Lit>) -> Lit {
        lits.retain(|l| self.solver.value_lvl_0(*l) != lbool::FALSE);
        lits.sort_unstable();
        lits.dedup();
        let is_true = |l: &Lit| self.solver.value_lvl_0(*l) == lbool::TRUE;
        if lits.iter().any(is_true) || lits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return self.truth;
        }
        if lits.len() < 2 {
            return lits.pop().unwrap_or(!self.truth);
        }
        let gate = self.new_literal(lits.iter().any(|l| self.in_model(*l)));
        let mut pair = Vec::with_capacity(2);
        for l in &lits {
            pair.clear();
            pair.extend([!*l, gate]);
            self.solver.add_clause_reuse(&mut pair);
        }
        lits.push(!gate);
        self.solver.add_clause_reuse(&mut lits);
        gate
    }

    fn both(&mut self, a: Lit, b: Lit) -> Lit {
        !self.any(vec![!a, !b])
    }

    fn literal(&mut self, formula: &Formula) -> Lit {
        match formula {
            Formula::Holds(f) => self.fluent(*f),
            Formula::Not(p) => !self.literal(p),
            Formula::All(parts) => {
                let lits = parts.iter().map(|p| !self.literal(p)).collect();
                !self.any(lits)
            }
            Formula::Any(parts) => {
                let lits = parts.iter().map(|p| self.literal(p)).collect();
                self.any(lits)
            }
        }
    }

    /// By a sequential counter: `reached[k]` says that `k` of the fluents so far hold.
    fn exactly(&mut self, n: usize, fluents: &[u32]) -> Lit {
        let mut reached = vec![!self.truth; n + 2];
        reached[0] = self.truth;
        for f in fluents {
            let l = self.fluent(*f);
            for k in (1..reached.len()).rev() {
                let just_now = self.both(reached[k - 1], l);
                reached[k] = self.any(vec![reached[k], just_now]);
            }
        }
        self.both(reached[n], !reached[n + 1])
    }

    fn act(&mut self, effects: &[Effect]) {
        let mut causes = BTreeMap::<u32, [Vec<Lit>; 2]>::new();
        for effect in effects {
            let l = self.literal(&effect.condition);
            if self.solver.value_lvl_0(l) != lbool::FALSE {
                for (f, value) in &effect.values {
                    causes.entry(*f).or_default()[usize::from(*value)].push(l);
                }
            }
        }
        for (f, [deletes, mut adds]) in causes {
            let (old, deleted) = (self.fluent(f), self.any(deletes));
            adds.push(self.both(old, !deleted));
            *self.slot(f) = Some(self.any(adds));
        }
    }
}
