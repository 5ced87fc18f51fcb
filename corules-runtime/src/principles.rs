use crate::evidence::Module;
use crate::evidence::principles::{self, Check, Checked, Specification, each_input};
use crate::evidence::proof::{Invalid, Predicate, Unfoldable, Witness};
use crate::solver::Solver;

/// Checks that rules agree with a [`Specification`]. Every solver has these methods.
///
/// **A check covers the inputs given, and is no proof for all inputs.** It stops at the first counterexample, so list
/// small inputs first, as [`Colist::enumerate`](crate::Colist::enumerate) does. The solver's limits on steps, judgments
/// and memory count for each input; a check is [`Undecided`](crate::Undecided) if it reaches one, or if it needs a clause
/// that the specification lacks.
///
/// In a group with both `inductive` and `coinductive` predicates, closedness and consistency imply nothing, and
/// [`bounded_coinduction`](Self::bounded_coinduction) and [`lazy_witness`](Self::lazy_witness) give an error. In a
/// group with a `#[join]` those two do, and so does [`check_consistent`](Self::check_consistent) for a joined
/// predicate.
#[expect(clippy::missing_errors_doc, reason = "the trait's documentation says it once")]
pub trait Principles: Solver {
    /// Induction: whether every rule instance with its premises in the specification has its conclusion there too.
    ///
    /// If that is so for all inputs, whatever holds inductively is in the specification. Corules play no part.
    fn check_closed(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        each_input(self.__state_mut(), specification, |audit, call| audit.closed_at(call))
    }

    /// Coinduction: whether each member of the specification concludes some rule whose premises are members.
    ///
    /// If that is so for all inputs, every member holds coinductively. Corules play no part.
    fn check_consistent(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        each_input(self.__state_mut(), specification, |audit, call| audit.consistent_at(call))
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
        principles::witnesses(self.__state_mut(), specification)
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
        Self::System: Module<Goal: Send, Values: Send> + Send + 'static,
        J: Predicate<Self::System> + Unfoldable + 'static,
    {
        principles::witness(self.__into_state(), specification, judgment)
    }

    /// Soundness: whether all that holds at the inputs is in the specification.
    fn check_sound(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        each_input(self.__state_mut(), specification, |audit, call| audit.sound_at(call))
    }

    /// Completeness: whether each member of the specification at the inputs holds.
    fn check_complete(&mut self, specification: &Specification<'_, Self::System>) -> Check<Checked, Self::System> {
        each_input(self.__state_mut(), specification, |audit, call| audit.complete_at(call))
    }
}

impl<T: Solver> Principles for T {}
