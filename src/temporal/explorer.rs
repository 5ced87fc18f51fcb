//! One property's way into the shared graph, which holds what it does there to the property's limits.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use super::graph::{Graph, Row, StateId};
use super::progress::Odometer;
use crate::__private::{Allowance, Charges, amending, ample, cut, max_depth, paying, restated, reworded};
use crate::{Limit, Limits, Undecided};

/// How much of a state an `Undecided` quotes.
const STATE_WIDTH: usize = 100;

/// How deep in a property's rules a state lies that is `n` steps away: at most `n * per_step + beside` premises.
#[derive(Clone, Copy)]
pub struct Premises {
    pub per_step: u64,
    pub beside: u64,
}

pub struct Explorer<'a, S, A> {
    pub graph: &'a Graph<'a, S, A>,
    /// Their depth is in premises.
    limits: RefCell<Limits>,
    /// The user's, which is in steps of the system.
    pub depth: Cell<Option<u64>>,
    charges: Arc<Charges>,
    odometer: Arc<Odometer>,
    /// A bit for each state that has been paid for. A property pays for its part of the graph even where another has
    /// explored that, so that a query which runs out of memory takes no more when it is asked again.
    paid: RefCell<Vec<u64>>,
    paid_states: Cell<u64>,
    latest: Cell<Option<StateId>>,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> Explorer<'a, S, A> {
    pub fn new(graph: &'a Graph<'a, S, A>) -> Self {
        let (limits, depth, charges, odometer, paid, paid_states, latest) = Default::default();
        Explorer { graph, limits, depth, charges, odometer, paid, paid_states, latest }
    }

    pub fn set_limits(&self, limits: Limits) {
        self.depth.set(max_depth(&limits));
        let odometer = Arc::clone(&self.odometer);
        *self.limits.borrow_mut() = amending(limits, move |progress| odometer.amend(progress));
    }

    /// Starts a call of the property, and gives the limits for its first query.
    pub fn begin(&self, Premises { per_step, beside }: Premises) -> Limits {
        if let Some(steps) = self.depth.get() {
            let premises = steps.saturating_mul(per_step).saturating_add(beside);
            _ = self.limits.replace_with(|limits| limits.clone().depth(premises));
        }
        self.graph.successors.set_limits(&self.limits.borrow());
        self.charges.clear();
        self.odometer.restart(self.paid_states.get());
        self.limits()
    }

    /// The limits for a query that pays for the graph.
    pub fn limits(&self) -> Limits {
        paying(self.limits.borrow().clone(), &self.charges)
    }

    /// Ends the query that decides. If it has failed to, the states that it paid for are due again.
    pub fn end(&self, verdict: Result<bool, Undecided>) -> Result<bool, Undecided> {
        self.carry_on();
        verdict.map_err(|undecided| {
            self.paid.take();
            self.paid_states.take();
            self.explain(undecided)
        })
    }

    /// Puts an error in the user's terms. The solver knows only a state's id, and the depth only in premises.
    pub fn explain(&self, mut undecided: Undecided) -> Undecided {
        if let (Some(Limit::Depth(_)), Some(steps)) = (undecided.limit(), self.depth.get()) {
            undecided = restated(undecided, Limit::Depth(steps));
        }
        let Some(latest) = self.latest.get() else { return undecided };
        let state = cut(format_args!("{:?}", *self.graph.states.get(latest)), STATE_WIDTH);
        reworded(undecided, |predicate| format!("{predicate}({state})"))
    }

    /// Comes between two queries of one call.
    pub fn carry_on(&self) {
        self.odometer.carry(self.paid_states.get());
    }

    /// The limits for the evidence of what has been decided.
    pub fn evidence_limits(&self) -> Limits {
        ample(self.limits.borrow().clone())
    }

    /// Runs `work` within the limits, and counts its steps towards the running query.
    pub fn allowance<T>(&self, work: impl FnOnce(&Allowance<'_>) -> T) -> T {
        let limits = self.limits.borrow();
        let allowance = Allowance::new(&limits);
        let result = work(&allowance);
        self.charges.charge(allowance.steps(), 0);
        result
    }

    /// Counts memory that the property has taken towards the running query.
    pub fn charge(&self, bytes: usize) {
        self.charges.charge(0, bytes as u64);
    }

    /// The transitions of a state, which is explored if need be.
    #[inline]
    pub fn row(&self, id: StateId) -> Result<Row, Undecided> {
        self.latest.set(Some(id));
        let row = match self.graph.row(id) {
            Some(row) => row,
            None => self.graph.explore(id, &Allowance::new(&self.limits.borrow()))?,
        };
        self.pay(id, row);
        Ok(row)
    }

    /// The same, and lets `read` see each action and say how many bytes it keeps. This always runs the successor function.
    pub fn read_row(&self, id: StateId, read: impl FnMut(&A) -> usize) -> Result<Row, Undecided> {
        self.latest.set(Some(id));
        self.graph.read(id, &Allowance::new(&self.limits.borrow()), read).inspect(|&row| self.pay(id, row))
    }

    fn pay(&self, id: StateId, row: Row) {
        let (mut paid, word, bit) = (self.paid.borrow_mut(), id.index() / 64, 1 << (id.index() % 64));
        if paid.len() <= word {
            paid.resize(word + 1, 0);
        }
        if paid[word] & bit == 0 {
            paid[word] |= bit;
            self.paid_states.update(|states| states + 1);
            self.charge(row.bytes());
        }
    }
}
