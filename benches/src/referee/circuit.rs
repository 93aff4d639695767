//! Truth values that depend on the hidden world, as gates in a SAT solver.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

pub struct Circuit {
    solver: BasicSolver,
    truth: Lit,
}

impl Circuit {
    pub fn new() -> Self {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { solver, truth }
    }

    pub fn constant(&self, value: bool) -> Lit {
        self.truth ^ !value
    }

    pub fn input(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    pub fn require_any(&mut self, mut clause: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut clause);
    }

    pub fn all(&mut self, mut parts: Vec<Lit>) -> Lit {
        parts.retain(|&part| part != self.truth);
        match parts[..] {
            [] => self.truth,
            [only] => only,
            _ if parts.contains(&!self.truth) => !self.truth,
            _ => {
                let gate = self.input();
                for &part in &parts {
                    self.require_any(vec![!gate, part]);
                }
                self.require_any(parts.iter().map(|&part| !part).chain([gate]).collect());
                gate
            }
        }
    }

    pub fn any(&mut self, parts: Vec<Lit>) -> Lit {
        !self.all(parts.into_iter().map(|part| !part).collect())
    }

    pub fn allows(&mut self, assumptions: &[Lit]) -> bool {
        self.solver.solve_limited(assumptions) == lbool::TRUE
    }

    pub fn entails(&mut self, claim: Lit) -> bool {
        claim == self.truth || !self.allows(&[!claim])
    }
}
