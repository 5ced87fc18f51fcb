//! The operators on transition systems.

mod conditions;
mod evidence;
mod nearest;
mod operator;
mod property;
mod quotient;
pub(super) mod rules;
mod simulation;
mod symmetry;
mod tree;

use std::fmt::{self, Debug};
use std::hash::Hash;
use std::rc::Rc;

use self::conditions::Conditions;
use self::operator::{SystemOperator, system_operator};
pub use self::property::SystemProperty;
pub use self::quotient::Quotient;
use self::rules::{Inevitable, InfinitelyOften, Invariant, LeadsTo, Reachable, StaysReachable};
use super::graph::{Closure, Explored, Graph};
use super::ltl::{Formula, FormulaProperty};
#[cfg(doc)]
use super::trace::Ending;

/// Initial states of type `S`, and transitions labelled with actions of type `A`, explored on demand.
///
/// A *run* starts at an initial state and takes transitions for ever, or until a *deadlock*: a state with no successor.
/// For [`satisfies`](Self::satisfies) it stays there for ever. For the other operators it ends, as a finite list does.
///
/// **Only `satisfies` can assume fairness.** For the others every run counts, even one that never takes a transition
/// that is always on offer.
///
/// All properties of a system share the states and transitions that any of them has [explored](Self::explored). They
/// stay in memory until the system is dropped.
///
/// With no initial state there is no run, so `reachable` fails and every other property holds.
///
/// ```
/// use corules::temporal::TransitionSystem;
///
/// // Jugs of 3 and 5 litres.
/// let jugs = TransitionSystem::new([(0, 0)], |&(small, big): &(u8, u8)| {
///     let poured = small.min(5 - big);
///     [("fill", (3, big)), ("pour", (small - poured, big + poured)), ("empty", (small, 0))]
/// });
/// assert!(jugs.invariant(|&(small, big)| small <= 3 && big <= 5).holds()?);
///
/// let trace = jugs.reachable(|&(small, _)| small == 1).trace()?.expect("one litre can be measured");
/// assert_eq!(trace.steps(), [("fill", (3, 0)), ("pour", (0, 3)), ("fill", (3, 3)), ("pour", (1, 5))]);
/// # Ok::<(), corules::Undecided>(())
/// ```
pub struct TransitionSystem<'a, S, A> {
    graph: Graph<'a, S, A>,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> TransitionSystem<'a, S, A> {
    /// A system with finitely many `initial` states, in which `successors` gives each transition out of a state.
    ///
    /// `successors` runs once for each state, once more for each `satisfies` property that reads its actions, and again
    /// along a trace. It must give the same transitions in the same order each time.
    ///
    /// Its result may borrow what it borrows itself, but not the state: collect into a `Vec` if need be.
    pub fn new<I: IntoIterator<Item = (A, S)> + 'a>(
        initial: impl IntoIterator<Item = S>,
        successors: impl Fn(&S) -> I + 'a,
    ) -> Self {
        TransitionSystem { graph: Graph::new(initial, Rc::new(Closure::new(successors))) }
    }

    /// As [`new`](Self::new), but successors are computed, hashed and looked up on rayon's current pool, a batch of
    /// states ahead of the query. It needs the feature `rayon`.
    ///
    /// Verdicts, traces and [`explored`](Self::explored) are those of `new`, whatever the number of threads. Conditions
    /// run on the thread that asks, and so does `successors` for a formula that reads actions.
    ///
    /// `successors` may run on a reachable state that the query turns out not to need, and must return there too. A
    /// panic reaches the caller only if the query does need the state, though its message is printed either way.
    ///
    /// ```
    /// use corules::temporal::TransitionSystem;
    ///
    /// let grid = TransitionSystem::parallel([(0, 0)], |&(x, y)| [('→', ((x + 1) % 100, y)), ('↑', (x, (y + 1) % 100))]);
    /// assert!(grid.stays_reachable(|&place| place == (0, 0)).holds()?);
    /// assert_eq!(grid.explored().states, 10_000);
    /// # Ok::<(), corules::Undecided>(())
    /// ```
    #[cfg(feature = "rayon")]
    pub fn parallel<I: IntoIterator<Item = (A, S)> + 'a>(
        initial: impl IntoIterator<Item = S>,
        successors: impl Fn(&S) -> I + Send + Sync + 'a,
    ) -> Self
    where
        S: Send + Sync + 'a,
    {
        TransitionSystem { graph: Graph::new(initial, Rc::new(super::graph::Parallel::new(Closure::new(successors)))) }
    }

    /// Whether `state` has no successor. Freedom from deadlock is the invariant `|s| !system.is_deadlocked(s)`.
    pub fn is_deadlocked(&self, state: &S) -> bool {
        self.graph.is_deadlocked(state)
    }

    /// How much of the system its properties have explored so far.
    ///
    /// ```
    /// use corules::temporal::TransitionSystem;
    ///
    /// let clock = TransitionSystem::new([0], |&hour| [("tick", (hour + 1) % 12), ("reset", 0)]);
    /// assert!(clock.invariant(|&hour| hour < 12).holds()?);
    /// assert_eq!((clock.explored().states, clock.explored().transitions), (12, 24));
    /// # Ok::<(), corules::Undecided>(())
    /// ```
    pub fn explored(&self) -> Explored {
        self.graph.explored()
    }

    /// This system with one state for each class of symmetric ones, which `canonical` gives for any state of the class.
    ///
    /// The caller promises that symmetric states behave alike: if one has a transition into a class, so has the other.
    /// Otherwise a verdict may be wrong. The quotient has a graph of its own, which it explores on one thread.
    ///
    /// ```
    /// use corules::temporal::TransitionSystem;
    ///
    /// let dice = TransitionSystem::new([[1, 1]], |&[a, b]| [("left", [a % 6 + 1, b]), ("right", [a, b % 6 + 1])]);
    /// let unordered = dice.up_to(|&[a, b]: &[u8; 2]| [a.min(b), a.max(b)]);
    /// assert!(unordered.invariant(|&[a, b]| a + b <= 12).holds()?);
    /// assert_eq!(unordered.explored().states, 21);
    ///
    /// // The representative of its last state is [1, 2].
    /// let trace = unordered.reachable(|&[a, b]| a + b == 3).trace()?.expect("a way");
    /// assert_eq!(trace.steps(), [("left", [2, 1])]);
    /// # Ok::<(), corules::Undecided>(())
    /// ```
    pub fn up_to<'q>(&'q self, canonical: impl Fn(&S) -> S + 'q) -> Quotient<'q, S, A> {
        Quotient::new(&self.graph, canonical)
    }

    /// Every fair run satisfies `formula`. All runs are fair until the property is told otherwise, by
    /// [`weakly_fair`](FormulaProperty::weakly_fair) or [`strongly_fair`](FormulaProperty::strongly_fair).
    ///
    /// A run that reaches a deadlock stays there for ever, with no action.
    pub fn satisfies<'p>(&'p self, formula: Formula<'p, S, A>) -> FormulaProperty<'p, S, A> {
        FormulaProperty::new(&self.graph, formula)
    }

    /// Every reachable state is `good`. A deadlock in a good state is no violation.
    ///
    /// A violation ends in [`Ending::BadState`]. It is a shortest one, if the limits allow for finding that.
    pub fn invariant<'p>(&'p self, good: impl Fn(&S) -> bool + 'p) -> SystemProperty<'p, S, A, Invariant<S>> {
        SystemProperty::invariant(&self.graph, good)
    }

    /// Some run, from some initial state, meets a `goal` state. Deadlocks make no difference.
    ///
    /// Its trace shows that it *holds*, and ends in [`Ending::Goal`]. It is a shortest one, if the limits allow for
    /// finding that.
    pub fn reachable<'p>(&'p self, goal: impl Fn(&S) -> bool + 'p) -> SystemProperty<'p, S, A, Reachable<S>> {
        SystemProperty::reachable(&self.graph, goal)
    }

    /// Every run meets a `goal` state. A run that deadlocks before that is a violation.
    ///
    /// A violation has no goal state, and ends in [`Ending::Deadlock`] or [`Ending::Cycle`].
    pub fn inevitable<'p>(&'p self, goal: impl Fn(&S) -> bool + 'p) -> SystemProperty<'p, S, A, Inevitable<S>> {
        SystemProperty::new(Conditions::new(&self.graph, |_| true, goal), system_operator!(inevitable))
    }

    /// Every run meets `goal` states infinitely often. Every reachable deadlock is a violation, even in a goal state.
    ///
    /// A violation ends in [`Ending::Deadlock`], or in an [`Ending::Cycle`] that has no goal state.
    pub fn infinitely_often<'p>(
        &'p self,
        goal: impl Fn(&S) -> bool + 'p,
    ) -> SystemProperty<'p, S, A, InfinitelyOften<S>> {
        SystemProperty::new(Conditions::new(&self.graph, |_| true, goal), system_operator!(infinitely_often))
    }

    /// On every run, each `trigger` state is a `response` itself, or has one after it. A deadlock is a violation only
    /// while a response is owed.
    ///
    /// A violation has a trigger with no response from there on, and ends in [`Ending::Deadlock`] or [`Ending::Cycle`].
    pub fn leads_to<'p>(
        &'p self,
        trigger: impl Fn(&S) -> bool + 'p,
        response: impl Fn(&S) -> bool + 'p,
    ) -> SystemProperty<'p, S, A, LeadsTo<S>> {
        // Its rules may turn to `pending`, or back, at each state.
        let operator = SystemOperator { premises: 2, ..system_operator!(leads_to) };
        SystemProperty::new(Conditions::new(&self.graph, trigger, response), operator)
    }

    /// From every reachable state, including those after a goal, a `goal` state can be reached. A deadlock is a
    /// violation unless it is a goal state.
    ///
    /// A run may put off the goal for ever, but never loses the chance. That does not rule out starvation, even under a
    /// fair scheduler: for that, use [`satisfies`](Self::satisfies).
    ///
    /// A violation is a path that ends in [`Ending::GoalUnreachable`].
    pub fn stays_reachable<'p>(
        &'p self,
        goal: impl Fn(&S) -> bool + 'p,
    ) -> SystemProperty<'p, S, A, StaysReachable<S>> {
        SystemProperty::new(Conditions::new(&self.graph, |_| true, goal), system_operator!(stays_reachable))
    }
}

impl<S, A> Debug for TransitionSystem<'_, S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TransitionSystem").finish_non_exhaustive()
    }
}
