//! What the rules read: the product, with its points named in one of two ways.
//!
//! The types of states and actions are hidden from them, so that all systems share the code of one solver on ids.

use std::fmt::{self, Debug};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use super::automaton::Obligation;
use super::debt::Debt;
use super::product::{Move, PointId, Product};
use crate::Undecided;

/// A state, with the parts of the negated formula that a run has yet to make true from there. It prints them by number.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Point<S> {
    state: S,
    obligations: Arc<[Obligation]>,
}

impl<S> Point<S> {
    /// The state of the system.
    pub fn state(&self) -> &S {
        &self.state
    }
}

impl<S: Debug> Debug for Point<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} with {:?}", self.state, self.obligations)
    }
}

/// A [`Product`] of any states and actions.
trait Source {
    fn initial(&self) -> Vec<PointId>;
    fn is_violated(&self, point: PointId) -> bool;
    fn may_recur(&self, point: PointId) -> bool;
    fn moves(&self, from: PointId) -> Result<Vec<Move>, Undecided>;
    fn debts(&self, point: PointId) -> Result<Vec<Debt>, Undecided>;
    fn excuses(&self, point: PointId, debt: Debt) -> Result<bool, Undecided>;
    fn pays(&self, step: Move, debt: Debt) -> bool;
}

impl<S: Clone + Eq + Hash + Debug, A> Source for Product<'_, S, A> {
    fn initial(&self) -> Vec<PointId> {
        Product::initial(self).collect()
    }

    fn is_violated(&self, point: PointId) -> bool {
        Product::is_violated(self, point)
    }

    fn may_recur(&self, point: PointId) -> bool {
        Product::may_recur(self, point)
    }

    fn moves(&self, from: PointId) -> Result<Vec<Move>, Undecided> {
        Product::moves(self, from)
    }

    fn debts(&self, point: PointId) -> Result<Vec<Debt>, Undecided> {
        Product::debts(self, point)
    }

    fn excuses(&self, point: PointId, debt: Debt) -> Result<bool, Undecided> {
        Product::excuses(self, point, debt)
    }

    fn pays(&self, step: Move, debt: Debt) -> bool {
        self.with_payments(step, |paid| paid.contains(&debt))
    }
}

trait Names<P> {
    /// None for a point of another formula.
    fn id(&self, point: &P) -> Option<PointId>;
    fn key(&self, id: PointId) -> P;
}

impl<S: Clone + Eq + Hash + Debug, A> Names<Point<S>> for Product<'_, S, A> {
    fn id(&self, point: &Point<S>) -> Option<PointId> {
        Some(PointId { mode: self.mode(&point.obligations)?, state: self.explorer.graph.id(&point.state) })
    }

    fn key(&self, id: PointId) -> Point<S> {
        Point { state: self.explorer.graph.state(id.state), obligations: self.obligations(id.mode) }
    }
}

struct Ids;

impl Names<PointId> for Ids {
    fn id(&self, id: &PointId) -> Option<PointId> {
        Some(*id)
    }

    fn key(&self, id: PointId) -> PointId {
        id
    }
}

/// The product with keys of type `P` for its points: ids to decide by, or [`Point`]s for evidence.
pub struct View<'a, P> {
    product: Rc<dyn Source + 'a>,
    names: Rc<dyn Names<P> + 'a>,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> Product<'a, S, A> {
    pub fn by_id(self: &Rc<Self>) -> View<'a, PointId> {
        View { product: Rc::<Self>::clone(self), names: Rc::new(Ids) }
    }

    pub fn by_value(self: &Rc<Self>) -> View<'a, Point<S>> {
        View { product: Rc::<Self>::clone(self), names: Rc::<Self>::clone(self) }
    }
}

impl<P> View<'_, P> {
    pub fn initial(&self) -> impl Iterator<Item = P> {
        self.product.initial().into_iter().map(|id| self.names.key(id))
    }

    pub fn is_violated(&self, point: &P) -> Result<bool, Undecided> {
        Ok(self.product.is_violated(self.id(point)?))
    }

    /// Whether no violating run can pass the point infinitely often.
    pub fn is_transient(&self, point: &P) -> Result<bool, Undecided> {
        Ok(!self.product.may_recur(self.id(point)?))
    }

    /// What a run owes on passing the point, and cannot pay by a move that stays there.
    pub fn debts(&self, point: &P) -> Result<Vec<Debt>, Undecided> {
        let id = self.id(point)?;
        let mut debts = self.product.debts(id)?;
        for step in self.product.moves(id)?.into_iter().filter(|step| step.to == id) {
            debts.retain(|&debt| !self.product.pays(step, debt));
        }
        Ok(debts)
    }

    pub fn excuses(&self, point: &P, debt: Debt) -> Result<bool, Undecided> {
        self.product.excuses(self.id(point)?, debt)
    }

    pub fn next(&self, point: &P) -> Result<Vec<P>, Undecided> {
        Ok(self.product.moves(self.id(point)?)?.into_iter().map(|step| self.target(step)).collect())
    }

    /// Without the point itself, which a coinductive judgment need not ask about.
    pub fn beyond(&self, point: &P) -> Result<impl Iterator<Item = P>, Undecided> {
        let id = self.id(point)?;
        Ok(self.product.moves(id)?.into_iter().filter(move |step| step.to != id).map(|step| self.target(step)))
    }

    /// Where the moves lead that pay `debt`, and where the others lead [beyond](Self::beyond) the point.
    pub fn next_by_payment(&self, point: &P, debt: Debt) -> Result<(Vec<P>, Vec<P>), Undecided> {
        let (id, mut paying, mut others) = (self.id(point)?, Vec::new(), Vec::new());
        for step in self.product.moves(id)? {
            if self.product.pays(step, debt) {
                paying.push(self.target(step));
            } else if step.to != id {
                others.push(self.target(step));
            }
        }
        Ok((paying, others))
    }

    fn target(&self, step: Move) -> P {
        self.names.key(step.to)
    }

    fn id(&self, point: &P) -> Result<PointId, Undecided> {
        self.names.id(point).ok_or_else(|| Undecided::other("the point belongs to another formula"))
    }
}
