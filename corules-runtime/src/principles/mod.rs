//! The proof principles, as checks of a specification on given inputs.

mod audit;
mod bounded;
mod counterexample;
mod lazy;
mod specification;

use foldhash::fast::RandomState;
use hashbrown::HashSet;

pub use counterexample::{Checked, Counterexample};
pub use specification::Specification;

use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::engine::Engine;
use crate::explain::explain;
use crate::proof::{Invalid, Predicate, Unfoldable, Witness};
use crate::replay::Ref;
use crate::solve::{Need, ask};
use crate::solver::Solver;
use crate::table::{Answers, Status};
use crate::verdict::Verdict;
use audit::{Audit, Outcome, Stop};

/// What a check of the system `S` gives.
type Check<T, S> = Result<Verdict<T, Counterexample<<S as System>::Goal>>, Undecided>;

/// Checks that rules agree with a [`Specification`]. Every solver has these methods.
///
/// **A check covers the inputs given, and is no proof for all inputs.** It stops at the first counterexample, so list
/// small inputs first, as [`Colist::enumerate`](crate::Colist::enumerate) does. The solver's limits on steps and
/// judgments count for each input; a check is [`Undecided`] if it reaches one, or if it needs a clause that the
/// specification lacks.
#[expect(clippy::missing_errors_doc, reason = "the trait's documentation says it once")]
pub trait Principles: Solver {
    /// Induction: whether every rule instance with its premises in the specification has its conclusion there too.
    ///
    /// If that is so for all inputs, whatever holds inductively is in the specification. Corules play no part.
    fn check_closed(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        for_each_input(self.__engine_mut(), specification, Audit::closed_at)
    }

    /// Coinduction: whether each member of the specification concludes some rule whose premises are members.
    ///
    /// If that is so for all inputs, every member holds coinductively. Corules play no part.
    fn check_consistent(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        for_each_input(self.__engine_mut(), specification, |audit, call| audit.consistent_at(call).map(drop))
    }

    /// Bounded coinduction: whether the specification is bounded and consistent. If so, it gives a witness for each
    /// member that is a `J` at one of the inputs, in their order.
    ///
    /// A witness needs all of its nodes, so the check goes on from the inputs to the premises that support them. That
    /// ends only if they repeat; where they do not, use [`lazy_witness`](Self::lazy_witness).
    fn bounded_coinduction<J: Predicate<Self::System> + Unfoldable>(
        &mut self,
        specification: &Specification<'_, Self::System>,
    ) -> Check<Vec<Witness<J>>, Self::System> {
        let Engine { system, groups, limits } = self.__engine_mut();
        verdict(bounded::witnesses(
            Audit::new(system, groups, Meter::new(limits), specification),
            &specification.inputs,
        ))
    }

    /// Bounded coinduction for data that never repeats: a witness of `judgment` that checks each step as it is unfolded.
    ///
    /// The witness keeps the solver. Unfold it with [`Witness::try_unfold`], or pass it to
    /// [`verify_to_depth`](Solver::verify_to_depth). The specification's own inputs are not used. The error says why
    /// the first step fails.
    fn lazy_witness<J>(
        self,
        specification: Specification<'static, Self::System>,
        judgment: &J,
    ) -> Result<Witness<J>, Invalid>
    where
        Self::System: System<Call: Send, Output: Send> + Send + 'static,
        J: Predicate<Self::System> + Unfoldable + 'static,
    {
        lazy::witness(self.__into_engine(), specification, judgment)
    }

    /// Soundness: whether all that holds at the inputs is in the specification.
    fn check_sound(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        let engine = self.__engine_mut();
        for call in &specification.inputs {
            let clause = specification.clause_of(call)?;
            let allowed: HashSet<_, RandomState> = (clause.outputs)(call.clone()).into_iter().collect();
            if let Some(output) =
                engine.answers(call.clone(), None)?.into_iter().find(|output| !allowed.contains(output))
            {
                let proof = (clause.show_proof)(engine, call.clone(), output.clone())?;
                let judgment = Self::System::goal(call.clone(), output);
                return Ok(Verdict::Fails(Counterexample::Unsound { judgment, proof }));
            }
        }
        Ok(Verdict::Holds(Checked { inputs: specification.inputs.len() }))
    }

    /// Completeness: whether each member of the specification at the inputs holds.
    fn check_complete(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        for_each_input(self.__engine_mut(), specification, |audit, call| {
            let members = &audit.members[call.group as usize];
            for member in members.judgments(call.id, Answers::Holding) {
                let (inputs, output) = (members.call(member).clone(), members.output(member).cloned());
                let (table, id) = ask(audit.system, audit.groups, &audit.meter, inputs, output, Need::Truth)?;
                if !table.status(id).has(Status::HOLDS) {
                    let refutation = explain(audit.system, audit.groups, &audit.meter, Ref { id, ..call })?;
                    return Err(Stop::Counterexample(Counterexample::Incomplete(refutation)));
                }
            }
            Ok(())
        })
    }
}

impl<T: Solver> Principles for T {}

fn for_each_input<'a, S: System>(
    engine: &'a mut Engine<S>,
    specification: &'a Specification<'a, S>,
    check: impl Fn(&mut Audit<'a, 'a, S>, Ref) -> Outcome<(), S>,
) -> Check<Checked, S> {
    let mut audit = Audit::new(&engine.system, &mut engine.groups, Meter::new(&engine.limits), specification);
    let checked = specification.inputs.iter().try_for_each(|input| {
        audit.meter.open_account(u64::MAX);
        let call = audit.consult(input.clone())?;
        check(&mut audit, call)
    });
    verdict(checked.map(|()| Checked { inputs: specification.inputs.len() }))
}

fn verdict<T, G>(outcome: Result<T, Stop<G>>) -> Result<Verdict<T, Counterexample<G>>, Undecided> {
    match outcome {
        Ok(value) => Ok(Verdict::Holds(value)),
        Err(Stop::Counterexample(counterexample)) => Ok(Verdict::Fails(counterexample)),
        Err(Stop::Undecided(undecided)) => Err(undecided),
    }
}
