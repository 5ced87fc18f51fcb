use std::fmt::{self, Debug};
use std::hash::Hash;
use std::rc::Rc;

use super::property::SystemProperty;
use super::rules::{Invariant, Reachable};
use super::symmetry::Symmetry;
use crate::temporal::graph::{Explored, Graph};

/// A system with one state for each class of symmetric ones; from [`up_to`](super::TransitionSystem::up_to).
///
/// Its traces are runs of the system itself, and its proofs speak of the representatives. It offers no liveness: a cycle
/// among representatives may swap the processes each time round, and so be no cycle of the system.
pub struct Quotient<'a, S, A> {
    graph: Graph<'a, S, A>,
    symmetry: Rc<Symmetry<'a, S, A>>,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> Quotient<'a, S, A> {
    pub(super) fn new(system: &'a Graph<'a, S, A>, canonical: impl Fn(&S) -> S + 'a) -> Self {
        let symmetry = Rc::new(Symmetry { system, canonical: Box::new(canonical) });
        let initial = system.initial.iter().map(|&id| (symmetry.canonical)(&system.states.get(id)));
        Quotient { graph: Graph::new(initial, symmetry.clone()), symmetry }
    }

    /// As [`TransitionSystem::invariant`](super::TransitionSystem::invariant), if `good` treats symmetric states alike.
    pub fn invariant<'p>(&'p self, good: impl Fn(&S) -> bool + 'p) -> SystemProperty<'p, S, A, Invariant<S>> {
        SystemProperty::invariant(&self.graph, good).up_to(&self.symmetry)
    }

    /// As [`TransitionSystem::reachable`](super::TransitionSystem::reachable), if `goal` treats symmetric states alike.
    pub fn reachable<'p>(&'p self, goal: impl Fn(&S) -> bool + 'p) -> SystemProperty<'p, S, A, Reachable<S>> {
        SystemProperty::reachable(&self.graph, goal).up_to(&self.symmetry)
    }

    /// How many representatives its properties have explored so far, and their transitions.
    pub fn explored(&self) -> Explored {
        self.graph.explored()
    }
}

impl<S, A> Debug for Quotient<'_, S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quotient").finish_non_exhaustive()
    }
}
