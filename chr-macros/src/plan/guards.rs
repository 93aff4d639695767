//! Tests each guard goal as soon as its variables are known.
//!
//! Goals keep their order, since one may protect the next (`n != 0, m % n == 0`). Only a test
//! that cannot panic goes ahead of others.

use syn::{BinOp, Expr, UnOp};

use super::{Occurrence, Plan, relations};
use crate::ir::{Code, Guard, Node, Program, Rule, VarId};

/// Whether the goal changes the solver while it runs.
pub fn needs_machine(guard: &Guard) -> bool {
    matches!(guard, Guard::Not(_) | Guard::Ask(..))
}

pub fn run(program: &Program, plan: &mut Plan) {
    for occurrence in &mut plan.occurrences {
        schedule(&program.rules[occurrence.rule], occurrence);
    }
}

fn schedule(rule: &Rule, occurrence: &mut Occurrence) {
    let patterns: Vec<_> = occurrence
        .levels
        .iter()
        .map(|level| &rule.heads[level.head].pattern)
        .collect();
    let last = patterns.len() - 1;
    let level_of = |id: VarId| {
        patterns
            .iter()
            .position(|pattern| pattern.variables().contains(&id))
    };
    let late = std::mem::take(&mut occurrence.late_guards);
    occurrence.levels[last].guards.clear();

    let mut reached = 0;
    for (position, guard) in rule.guard.iter().enumerate() {
        let reads = Node::Guard(guard).own_reads();
        let earliest = reads
            .iter()
            .filter_map(|id| level_of(*id))
            .max()
            .unwrap_or(0);
        let level = match guard {
            Guard::Test(code)
                if is_total(rule, code, &code.expr)
                    && reads.iter().all(|id| level_of(*id).is_some()) =>
            {
                earliest
            }
            _ if late.contains(&position) => {
                occurrence.late_guards.push(position);
                continue;
            }
            Guard::For(_) | Guard::Members { .. } => last,
            // It sets the matched heads aside, so they must have been found.
            Guard::Absent(absent) => {
                let alike = patterns
                    .iter()
                    .rposition(|pattern| pattern.constraint == absent.pattern.constraint);
                earliest.max(reached).max(alike.unwrap_or(0))
            }
            _ => earliest.max(reached),
        };
        reached = reached.max(level);
        occurrence.levels[level].guards.push(position);
    }
}

pub fn is_comparison(operator: BinOp) -> bool {
    use BinOp::{Eq, Ge, Gt, Le, Lt, Ne};
    matches!(operator, Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_))
}

fn is_total(rule: &Rule, code: &Code, expr: &Expr) -> bool {
    let is_operand =
        |expr: &Expr| matches!(expr, Expr::Lit(_)) || code.variable(expr, rule).is_some();
    match expr {
        Expr::Paren(inner) => is_total(rule, code, &inner.expr),
        Expr::Unary(not) => matches!(not.op, UnOp::Not(_)) && is_total(rule, code, &not.expr),
        Expr::Binary(test) => {
            is_comparison(test.op) && is_operand(&test.left) && is_operand(&test.right)
        }
        _ => relations::term_test(rule, code, expr).is_some(),
    }
}
