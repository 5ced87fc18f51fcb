//! What the operators on transition systems mean.
//!
//! Each operator is one group, its initial states included, since a search is fair only within a group: an infinite
//! branch then cannot hide a violation beside it.

use std::fmt::Debug;
use std::hash::Hash;

use super::conditions::{Step, SystemView};
use crate::prelude::*;
use crate::temporal::origin::Origin::{self, Initial, State};

corules! {
    /// Here `S` is how judgments name a state.
    pub struct System<'a, S: Clone + Eq + Hash + Debug> {
        pub(super) view: SystemView<'a, S>,
    }

    /// Every reachable state is wanted.
    coinductive invariant(from: Origin<S>);
    rule initially: invariant(Initial) where forall s in self.view.initial() { invariant(State(s)) };
    rule next: invariant(State(s)) where
        if self.view.is_wanted(&s)?,
        forall t in self.view.next(&s)? { invariant(State(t)) };

    /// Some reachable state is wanted.
    inductive reachable(from: Origin<S>);
    rule initially: reachable(Initial) where exists s in self.view.initial(), reachable(State(s));
    rule now: reachable(State(s)) where if self.view.is_wanted(&s)?;
    rule later: reachable(State(s)) where exists t in self.view.next(&s)?, reachable(State(t));

    /// Every run meets a wanted state.
    inductive inevitable(from: Origin<S>);
    rule initially: inevitable(Initial) where forall s in self.view.initial() { inevitable(State(s)) };
    rule now: inevitable(State(s)) where if self.view.is_wanted(&s)?;
    rule later: inevitable(State(s)) where
        if !self.view.is_wanted(&s)?,
        forall step in self.view.steps(&s)? { let Step::To(t) = step, inevitable(State(t)) };

    /// Every run meets wanted states infinitely often. The bound of a state shows that one of them is inevitable.
    flexible infinitely_often(from: Origin<S>);
    rule initially: infinitely_often(Initial) where forall s in self.view.initial() { infinitely_often(State(s)) };
    rule next: infinitely_often(State(s)) where
        forall step in self.view.steps(&s)? { let Step::To(t) = step, infinitely_often(State(t)) };
    corule co_initially: infinitely_often(Initial);
    corule co_now: infinitely_often(State(s)) where if self.view.is_wanted(&s)?;

    /// On every run, each trigger state has a wanted state at or after it.
    flexible leads_to(from: Origin<S>);
    rule initially: leads_to(Initial) where forall s in self.view.initial() { leads_to(State(s)) };
    rule idle: leads_to(State(s)) where
        if !self.view.must_wait(&s)?,
        forall t in self.view.next(&s)? { leads_to(State(t)) };
    rule triggered: leads_to(State(s)) where if self.view.must_wait(&s)?, pending(s);
    /// Nothing is owed, so a run may stay in `leads_to` for ever. It may not stay in `pending`, which has no corule.
    corule co_idle: leads_to(_);

    /// As [`LeadsTo`], after a trigger that has had no answer yet. The bound shows that one is inevitable.
    flexible pending(state: S);
    rule answered: pending(s) where if self.view.is_wanted(&s)?, leads_to(State(s));
    rule later: pending(s) where
        if !self.view.is_wanted(&s)?,
        forall step in self.view.steps(&s)? { let Step::To(t) = step, pending(t) };

    /// From every reachable state, a wanted state is reachable. The bound of a state shows the way to one.
    flexible stays_reachable(from: Origin<S>);
    rule initially: stays_reachable(Initial) where forall s in self.view.initial() { stays_reachable(State(s)) };
    rule end: stays_reachable(State(s)) where if self.view.is_wanted(&s)? && self.view.is_deadlocked(&s)?;
    rule next: stays_reachable(State(s)) where
        forall step in self.view.steps(&s)? { let Step::To(t) = step, stays_reachable(State(t)) };
    corule co_initially: stays_reachable(Initial);
    corule co_now: stays_reachable(State(s)) where if self.view.is_wanted(&s)?;
    corule co_later: stays_reachable(State(s)) where exists t in self.view.next(&s)?, stays_reachable(State(t));
}
