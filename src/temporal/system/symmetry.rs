//! A system's transitions between representatives, and the way back from a path of those to a run of the system.
//!
//! The user promises that symmetric states behave alike: if one has a transition into a class, so has the other. Then a
//! class is reached in `n` steps just if its representative is, so verdicts and shortest lengths are the system's.

use std::hash::Hash;

use crate::__private::Allowance;
use crate::Undecided;
use crate::temporal::graph::{Graph, Successors, Visit};
use crate::temporal::trace::{Ending, Trace};

pub struct Symmetry<'a, S, A> {
    pub system: &'a Graph<'a, S, A>,
    pub canonical: Box<dyn Fn(&S) -> S + 'a>,
}

impl<S: Eq, A> Successors<S, A> for Symmetry<'_, S, A> {
    fn visit(&self, state: &S, visit: Visit<'_, S, A>) -> Result<(), Undecided> {
        self.system.successors.visit(state, &mut |action, next| {
            // Many actions change nothing, and `state` represents its class already.
            visit(action, if next == *state { next } else { (self.canonical)(&next) })
        })
    }
}

impl<S: Clone + Eq + Hash, A> Symmetry<'_, S, A> {
    /// A run through the classes of a `path` of representatives, from `start` or else from an initial state.
    pub fn lift(
        &self,
        start: Option<S>,
        mut path: impl Iterator<Item = S>,
        ending: Ending,
        allowance: &Allowance<'_>,
    ) -> Result<Trace<S, A>, Undecided> {
        let (first, mut initial) = (path.next(), self.system.initial.iter().map(|&id| self.system.state(id)));
        let start = start.or_else(|| initial.find(|state| Some((self.canonical)(state)) == first));
        let (start, mut steps) = (start.ok_or_else(asymmetric)?, Vec::<(A, S)>::new());
        for class in path {
            let mut step = None;
            self.system.successors.visit(steps.last().map_or(&start, |(_, state)| state), &mut |action, next| {
                step = ((self.canonical)(&next) == class).then_some((action, next));
                allowance.spend(1).map(|()| step.is_none())
            })?;
            steps.push(step.ok_or_else(asymmetric)?);
        }
        Ok(Trace::new(start, steps, ending))
    }
}

pub fn asymmetric() -> Undecided {
    Undecided::other(
        "a path between representatives matches no run of the system; `up_to` must give one state for each class, \
         and the transitions and the condition must treat the states of a class alike",
    )
}
