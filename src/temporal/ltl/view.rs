//! What the rules read of the product.

use super::debt::Debt;
use super::product::ProductModel;
use crate::Undecided;
use crate::temporal::view::View;

pub type ProductView<'a, P> = View<'a, dyn ProductModel + 'a, P>;

impl<P> ProductView<'_, P> {
    pub fn is_violated(&self, point: &P) -> Result<bool, Undecided> {
        Ok(self.model.is_violated(self.id(point)?))
    }

    /// Whether no violating run can pass the point infinitely often.
    pub fn is_transient(&self, point: &P) -> Result<bool, Undecided> {
        Ok(!self.model.may_recur(self.id(point)?))
    }

    /// What a run owes on passing the point, and cannot pay by a move that stays there.
    pub fn debts(&self, point: &P) -> Result<Vec<Debt>, Undecided> {
        let id = self.id(point)?;
        let mut debts = self.model.debts(id)?;
        for step in self.model.moves(id)?.into_iter().filter(|step| step.to == id) {
            debts.retain(|&debt| !self.model.pays(step, debt));
        }
        Ok(debts)
    }

    pub fn excuses(&self, point: &P, debt: Debt) -> Result<bool, Undecided> {
        self.model.excuses(self.id(point)?, debt)
    }

    pub fn next(&self, point: &P) -> Result<Vec<P>, Undecided> {
        Ok(self.model.moves(self.id(point)?)?.into_iter().map(|step| self.key(step.to)).collect())
    }

    /// Without the point itself, which a coinductive judgment need not ask about.
    pub fn beyond(&self, point: &P) -> Result<impl Iterator<Item = P>, Undecided> {
        let id = self.id(point)?;
        Ok(self.model.moves(id)?.into_iter().filter(move |step| step.to != id).map(|step| self.key(step.to)))
    }

    /// Where the moves lead that pay `debt`, and where the others lead [beyond](Self::beyond) the point.
    pub fn next_by_payment(&self, point: &P, debt: Debt) -> Result<(Vec<P>, Vec<P>), Undecided> {
        let (id, mut paying, mut others) = (self.id(point)?, Vec::new(), Vec::new());
        for step in self.model.moves(id)? {
            if self.model.pays(step, debt) {
                paying.push(self.key(step.to));
            } else if step.to != id {
                others.push(self.key(step.to));
            }
        }
        Ok((paying, others))
    }
}
