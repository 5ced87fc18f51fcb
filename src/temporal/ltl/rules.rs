//! What it means that every fair run satisfies a formula.
//!
//! A violation is a reachable point that violates the formula already, or that is *fair*. A point is fair if it has a fair
//! successor and, for each of its debts, a path through fair points pays that debt and ends in one. These rules are the
//! dual of that, so that a property which holds has a proof.

use std::fmt::Debug;
use std::hash::Hash;

use super::debt::Debt;
use super::view::ProductView;
use crate::prelude::*;
use crate::temporal::origin::Origin::{self, Initial, State};

corules! {
    /// Here `P` is how judgments name a point.
    pub struct Formula<'a, P: Clone + Eq + Hash + Debug> {
        pub(super) view: ProductView<'a, P>,
    }

    /// Every fair run of the system satisfies the formula.
    coinductive satisfied();
    rule everywhere: satisfied() where safe(Initial);

    /// No point that can be reached violates the formula already, and each that a violation could repeat is unfair.
    coinductive safe(from: Origin<P>);
    rule initially: safe(Initial) where forall p in self.view.initial() { safe(State(p)) };
    rule transient: safe(State(p)) where
        if !self.view.is_violated(&p)? && self.view.is_transient(&p)?,
        forall q in self.view.beyond(&p)? { safe(State(q)) };
    rule recurrent: safe(State(p)) where
        if !self.view.is_violated(&p)? && !self.view.is_transient(&p)?,
        unfair(p),
        forall q in self.view.beyond(&p)? { safe(State(q)) };

    /// No run from this point pays all that it ever owes.
    #[priority(1)]
    inductive unfair(point: P);
    rule stuck: unfair(p) where
        if !self.view.is_violated(&p)? && self.view.debts(&p)?.is_empty(),
        forall q in self.view.next(&p)? { unfair(q) };
    rule defaults: unfair(p) where if !self.view.is_violated(&p)?, exists debt in self.view.debts(&p)?, unpaid(p, debt);
    /// A violation is not `safe`, so this never holds. It puts the three predicates in one group, whose search is fair: an
    /// infinite branch then cannot hide a violation beside it.
    rule violated: unfair(p) where if self.view.is_violated(&p)?, safe(State(p));

    /// Every path from this point that pays the debt has an unfair point.
    coinductive unpaid(point: P, debt: Debt);
    rule here: unpaid(p, _) where unfair(p);
    rule onwards: unpaid(p, debt) where
        if !self.view.is_violated(&p)? && !self.view.excuses(&p, debt)?,
        let (paying, others) = self.view.next_by_payment(&p, debt)?,
        forall q in paying { unfair(q) },
        forall q in others { unpaid(q, debt) };
}
