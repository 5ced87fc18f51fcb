use std::fmt::{self, Debug};
use std::hash::Hash;
use std::rc::Rc;

use super::conditions::{Conditions, SystemView};
use super::evidence;
use super::nearest::shortest_path;
use super::operator::{SystemOperator, system_operator};
use super::rules::{Invariant, Reachable, System, SystemGoal, SystemSolver};
use super::simulation::{Random, Simulation};
use super::symmetry::{Symmetry, asymmetric};
use super::tree::Tree;
use crate::__private::Allowance;
use crate::temporal::explorer::Premises;
use crate::temporal::graph::{Graph, StateId, impure};
use crate::temporal::operator::Proved;
use crate::temporal::origin::Origin;
use crate::temporal::trace::{Ending, Trace};
use crate::{Invalid, Judgment, Limit, Limits, Refutation, Solver, Undecided, Verdict};

/// An operator on a [`TransitionSystem`](super::TransitionSystem) with its conditions. `J` is the judgment that it proves.
///
/// A query takes time linear in the states and transitions that it reaches, from all initial states together. The
/// property remembers what it has settled, so [`holds_from`](Self::holds_from) every state costs about as much as one
/// query that reaches them all. Traces and proofs are worked out anew for each call.
///
/// A query is [`Undecided`] if it reaches its [`Limits`]. On an infinite state space that is the result unless a finite
/// part of the space settles the question.
#[must_use = "a property does nothing until it is asked: call `.holds()`, `.trace()` or `.prove()`"]
pub struct SystemProperty<'a, S: Clone + Eq + Hash + Debug, A, J: Judgment> {
    conditions: Rc<Conditions<'a, S, A>>,
    /// Decides, and finds traces. It copies no state.
    by_id: SystemSolver<'a, StateId>,
    /// Proves and verifies, since evidence speaks of the states themselves.
    by_value: SystemSolver<'a, S>,
    operator: SystemOperator<'a, S, J>,
    /// If there is one, the graph has only representatives.
    symmetry: Option<&'a Symmetry<'a, S, A>>,
    /// Whether the next query is the first, and can do with a [`Tree`].
    wants_tree: bool,
}

impl<'a, S: Clone + Eq + Hash + Debug, A, J: Judgment> SystemProperty<'a, S, A, J> {
    pub(super) fn new(conditions: Conditions<'a, S, A>, operator: SystemOperator<'a, S, J>) -> Self {
        let conditions = Rc::new(conditions);
        let by_id = System { view: SystemView::by_id(conditions.clone()) }.solver();
        let by_value = System { view: SystemView::new(conditions.clone(), conditions.clone()) }.solver();
        SystemProperty { conditions, by_id, by_value, symmetry: None, wants_tree: operator.path_to.is_some(), operator }
    }

    pub(super) fn up_to(self, symmetry: &'a Symmetry<'a, S, A>) -> Self {
        SystemProperty { symmetry: Some(symmetry), ..self }
    }

    /// This property, with other limits for each query from now on. It keeps what it has settled.
    ///
    /// The [manual](crate::manual::temporal#costs-and-limits) says how they count states and steps.
    pub fn with_limits(self, limits: Limits) -> Self {
        self.conditions.explorer.set_limits(limits);
        self
    }

    /// Whether the property holds of the system.
    pub fn holds(&mut self) -> Result<bool, Undecided> {
        self.decide(Origin::Initial)
    }

    /// Whether the property would hold if `state` were the only initial state.
    pub fn holds_from(&mut self, state: S) -> Result<bool, Undecided> {
        self.decide(Origin::State(self.id(&state)))
    }

    /// A violation, or `None` if the property holds.
    ///
    /// For [`reachable`](super::TransitionSystem::reachable) it is the other way round: a path to the goal, or `None`
    /// if there is none. The limits count afresh for deciding, for finding a cycle and for reading off the trace.
    pub fn trace(&mut self) -> Result<Option<Trace<S, A>>, Undecided> {
        self.trace_at(None)
    }

    /// As [`trace`](Self::trace), if `state` were the only initial state.
    pub fn trace_from(&mut self, state: S) -> Result<Option<Trace<S, A>>, Undecided> {
        self.trace_at(Some(state))
    }

    /// A proof that the property holds of the system, or the reason why it does not, in terms of its rules.
    pub fn prove(&mut self) -> Result<Verdict<J::Proof, Refutation<SystemGoal<S>>>, Undecided> {
        self.holds()?;
        self.prove_decided(Origin::Initial)
    }

    /// As [`prove`](Self::prove), if `state` were the only initial state.
    pub fn prove_from(&mut self, state: S) -> Result<Verdict<J::Proof, Refutation<SystemGoal<S>>>, Undecided> {
        let id = self.id(&state);
        self.decide(Origin::State(id))?;
        self.prove_decided(Origin::State(self.conditions.explorer.graph.state(id)))
    }

    /// Checks that `proof` establishes its own judgment for this system and these conditions; see [`Solver::verify`].
    pub fn verify(&mut self, proof: &J::Proof) -> Result<(), Invalid> {
        self.leave_tree();
        self.by_value.set_limits(self.begin(Origin::Initial));
        (self.operator.by_value.verify)(&mut self.by_value, proof)
    }

    fn id(&self, state: &S) -> StateId {
        let representative = self.symmetry.map(|symmetry| (symmetry.canonical)(state));
        self.conditions.explorer.graph.id(representative.as_ref().unwrap_or(state))
    }

    fn begin(&self, from: Origin<StateId>) -> Limits {
        // The first state takes as many premises as any other, but no premise leads to the root.
        let per_step = self.operator.premises;
        self.conditions.explorer.begin(Premises { per_step, beside: per_step - u64::from(from != Origin::Initial) })
    }

    fn decide(&mut self, from: Origin<StateId>) -> Result<bool, Undecided> {
        self.leave_tree();
        self.by_id.set_limits(self.begin(from));
        let is_on_tree = std::mem::take(&mut self.wants_tree);
        self.conditions.tree.replace(is_on_tree.then(Tree::default));
        let verdict = self.conditions.explorer.end((self.operator.holds)(&mut self.by_id, from));
        // The verdict that has no trace is the one that takes every state.
        if !is_on_tree || verdict == Ok(!self.operator.traced_verdict()) {
            self.conditions.tree.take();
            return verdict;
        }
        self.leave_tree();
        self.by_id.set_limits(match verdict.as_ref().map_err(Undecided::limit) {
            Ok(_) => self.conditions.explorer.evidence_limits(),
            // The way to a state may be far longer in a tree.
            Err(Some(Limit::Judgments(_) | Limit::Steps(_) | Limit::Memory(_) | Limit::Depth(_))) => {
                self.conditions.explorer.limits()
            }
            Err(_) => return verdict,
        });
        self.conditions.explorer.end((self.operator.holds)(&mut self.by_id, from))
    }

    /// Forgets what a query has settled on a tree without reaching every state. A panic may have cut it short.
    fn leave_tree(&mut self) {
        if self.conditions.tree.take().is_some() {
            self.by_id = System { view: SystemView::by_id(self.conditions.clone()) }.solver();
        }
    }

    fn prove_decided(&mut self, from: Origin<S>) -> Proved<J, SystemGoal<S>> {
        self.by_value.set_limits(self.conditions.explorer.evidence_limits());
        (self.operator.by_value.prove)(&mut self.by_value, from)
            .map_err(|error| self.conditions.explorer.explain(error))
    }

    fn trace_at(&mut self, start: Option<S>) -> Result<Option<Trace<S, A>>, Undecided> {
        let from = start.as_ref().map_or(Origin::Initial, |state| Origin::State(self.id(state)));
        // Deciding first saves building evidence for the verdict that has no trace.
        let verdict = self.decide(from)?;
        if verdict != self.operator.traced_verdict() {
            return Ok(None);
        }
        let Conditions { explorer, wanted, .. } = &*self.conditions;
        let Some(ending) = self.operator.path_to else {
            let refutation = (self.operator.refute)(&mut self.by_id, from).and_then(|why| why.ok_or_else(impure));
            let trace = refutation.and_then(|why| evidence::violation(&mut self.by_id, explorer, why));
            return trace.map(Some).map_err(|error| explorer.explain(error));
        };
        let path = shortest_path(explorer, from, &|state| explorer.graph.test(state, wanted) == verdict)?;
        let Some(symmetry) = self.symmetry else { return evidence::label(explorer.graph, &path, ending).map(Some) };
        explorer.carry_on();
        let classes = path.iter().map(|&id| explorer.graph.state(id));
        let trace = symmetry.lift(start, classes, ending, &Allowance::new(&explorer.evidence_limits()))?;
        if wanted(trace.last()) == verdict { Ok(Some(trace)) } else { Err(asymmetric()) }
    }

    fn random_runs(&self, seed: u64, runs: usize, steps: usize, end: Ending) -> Result<Option<Trace<S, A>>, Undecided> {
        let Conditions { explorer, wanted, .. } = &*self.conditions;
        let system = self.symmetry.map_or(explorer.graph, |symmetry| symmetry.system);
        let steps = explorer.depth.get().unwrap_or(u64::MAX).min(steps as u64);
        let simulation = Simulation { system, is_end: &|state| wanted(state) == self.operator.traced_verdict(), steps };
        let found = simulation.find(Random(seed), runs, &Allowance::new(&self.begin(Origin::Initial)))?;
        explorer.carry_on();
        found.map(|run| simulation.record(run, end, &Allowance::new(&explorer.evidence_limits()))).transpose()
    }
}

impl<'a, S: Clone + Eq + Hash + Debug, A> SystemProperty<'a, S, A, Invariant<S>> {
    pub(super) fn invariant(graph: &'a Graph<'a, S, A>, good: impl Fn(&S) -> bool + 'a) -> Self {
        let operator = SystemOperator { path_to: Some(Ending::BadState), ..system_operator!(invariant) };
        Self::new(Conditions::new(graph, |_| true, good), operator)
    }

    /// Looks for a violation on `runs` random runs of at most `steps` steps each. **`None` shows nothing.**
    ///
    /// Each initial state, and each transition of a state, is as likely as any other. The same `seed` gives the same
    /// trace, which need not be a shortest one. It takes constant memory besides that, and explores nothing.
    ///
    /// Each transition on offer counts against [`Limits::steps`], and [`Limits::depth`] shortens the runs.
    ///
    /// ```
    /// use corules::temporal::TransitionSystem;
    ///
    /// let walk = TransitionSystem::new([(0, 0)], |&(x, y)| [('→', (x + 1, y)), ('↑', (x, y + 1))]);
    /// let trace = walk.invariant(|&(x, y)| x + y < 50_000).simulate(7, 1, 100_000)?.expect("a violation");
    /// assert_eq!((trace.steps().len(), walk.explored().states), (50_000, 0));
    /// # Ok::<(), corules::Undecided>(())
    /// ```
    pub fn simulate(&self, seed: u64, runs: usize, steps: usize) -> Result<Option<Trace<S, A>>, Undecided> {
        self.random_runs(seed, runs, steps, Ending::BadState)
    }
}

impl<'a, S: Clone + Eq + Hash + Debug, A> SystemProperty<'a, S, A, Reachable<S>> {
    pub(super) fn reachable(graph: &'a Graph<'a, S, A>, goal: impl Fn(&S) -> bool + 'a) -> Self {
        let operator = SystemOperator { path_to: Some(Ending::Goal), ..system_operator!(reachable) };
        Self::new(Conditions::new(graph, |_| true, goal), operator)
    }

    /// Looks for a path to the goal on random runs, as [an invariant's `simulate`](#method.simulate) does for a violation.
    pub fn simulate(&self, seed: u64, runs: usize, steps: usize) -> Result<Option<Trace<S, A>>, Undecided> {
        self.random_runs(seed, runs, steps, Ending::Goal)
    }
}

impl<S: Clone + Eq + Hash + Debug, A, J: Judgment> Debug for SystemProperty<'_, S, A, J> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SystemProperty").finish_non_exhaustive()
    }
}
