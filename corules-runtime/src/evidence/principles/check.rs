//! Runs an audit on a solver, and gives its outcome in the types of the block.

use super::audit::{Audit, Clauses, Stop};
use super::{Checked, Counterexample, Specification};
use crate::engine::{Block, Id};
use crate::evidence::{Imports, Module};
use crate::evidence::{Prover, SolverState, Verdict};
use crate::rules::{System, Undecided};

/// What a check of the system `S` gives.
pub(crate) type Check<T, S> = Result<Verdict<T, Counterexample<<S as System>::Goal>>, Undecided>;

pub(super) fn audit<S: Module, T>(
    solver: &mut SolverState<S>,
    specification: &Specification<'_, S>,
    work: impl FnOnce(&Block<'_, S>, &mut Audit<'_>) -> Result<T, Stop>,
) -> Check<T, S> {
    solver.prove(|block, Prover { engine, rules, replays }| {
        let clauses = Clauses {
            members: &|call| Ok((specification.clause_of(engine.table, call)?.members)(block, engine, call)),
            show_proof: &|prover, id| (specification.clause_of(engine.table, id)?.show_proof)(block, prover, id),
        };
        match work(block, &mut Audit::new(Prover { engine, rules, replays }, clauses)) {
            Ok(value) => Ok(Verdict::Holds(value)),
            Err(Stop::Counterexample(found)) => {
                Ok(Verdict::Fails(found.map(|&id| S::Imports::goal(block, engine, id))))
            }
            Err(Stop::Undecided(undecided)) => Err(undecided),
        }
    })
}

/// Runs `check` on the call of each input, with the limits to itself.
pub(crate) fn each_input<S: Module>(
    solver: &mut SolverState<S>,
    specification: &Specification<'_, S>,
    check: impl Fn(&mut Audit<'_>, Id) -> Result<(), Stop>,
) -> Check<Checked, S> {
    audit(solver, specification, |block, audit| {
        for input in &specification.inputs {
            audit.prover.engine.meter.renew();
            check(audit, S::Imports::intern(block, audit.prover.engine, input.clone()))?;
        }
        Ok(Checked { inputs: specification.inputs.len() })
    })
}
