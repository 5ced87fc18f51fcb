//! A cycle of fair points that pays all that it owes.
//!
//! Every debt of a fair point can be paid among fair points. So a component of them that has no way out pays all its
//! debts within itself, and others may. A tour of such a component goes to the nearest payment, again and again.

use foldhash::fast::RandomState;
use hashbrown::HashSet;

use super::region::{Region, Step};
use crate::__private::{Allowance, components};
use crate::Undecided;
use crate::temporal::graph::impure;
use crate::temporal::ltl::debt::{Debt, Kind};
use crate::temporal::ltl::product::{Move, ProductModel};
use crate::temporal::search::BreadthFirst;

/// What a cycle that has all of some steps would owe.
#[derive(Default)]
struct Ledger {
    is_open: bool,
    due: HashSet<Debt, RandomState>,
    paid: HashSet<Debt, RandomState>,
}

impl Ledger {
    /// Notes a step from a point that has these `debts`.
    fn enter(&mut self, debts: &[Debt], payments: &[Debt]) {
        // A debt that can be excused counts only while every point owes it.
        let is_first = !std::mem::replace(&mut self.is_open, true);
        self.due.retain(|debt| !is_excused(*debt, debts));
        let new = debts.iter().filter(|debt| (is_first || debt.kind == Kind::Strong) && !self.paid.contains(*debt));
        self.due.extend(new);
        for debt in payments {
            self.due.remove(debt);
            self.paid.insert(*debt);
        }
    }

    fn is_reduced_by(&self, debts: &[Debt], payments: &[Debt]) -> bool {
        payments.iter().any(|debt| self.due.contains(debt)) || self.due.iter().any(|&debt| is_excused(debt, debts))
    }
}

fn is_excused(debt: Debt, debts: &[Debt]) -> bool {
    debt.kind != Kind::Strong && debts.binary_search(&debt).is_err()
}

pub struct Tour<'t> {
    pub product: &'t dyn ProductModel,
    pub region: &'t Region,
    pub allowance: &'t Allowance<'t>,
}

impl Tour<'_> {
    /// The cycle, from the node of its component that is nearest to an initial point.
    pub fn find(&self) -> Result<Vec<Step>, Undecided> {
        let edges = &self.region.edges;
        let all = components(edges.len(), |node| edges[node as usize].iter().flatten().map(|&(_, to)| to as u32));
        let mut all =
            Vec::from_iter(all.into_iter().map(|nodes| Vec::from_iter(nodes.into_iter().map(|node| node as usize))));
        all.iter_mut().for_each(|component| component.sort_unstable());
        all.sort_unstable();
        for component in all {
            if self.pays_its_debts(&component)? {
                return self.go_round(&component);
            }
        }
        Err(impure())
    }

    fn pays_its_debts(&self, component: &[usize]) -> Result<bool, Undecided> {
        let mut ledger = Ledger::default();
        for &from in component {
            self.edges(component, from).try_for_each(|(step, _)| self.enter(&mut ledger, (from, step)))?;
        }
        Ok(ledger.is_open && ledger.due.is_empty())
    }

    fn go_round(&self, component: &[usize]) -> Result<Vec<Step>, Undecided> {
        let (home, mut cycle, mut ledger) = (component[0], Vec::new(), Ledger::default());
        ledger.enter(&self.debts(home)?, &[]);
        let mut at = home;
        while cycle.is_empty() || at != home || !ledger.due.is_empty() {
            let path;
            (path, at) = self.nearest(component, at, |step, to| {
                if ledger.due.is_empty() {
                    return Ok(to == home);
                }
                Ok(ledger.is_reduced_by(&self.debts(to)?, &self.product.payments(step)))
            })?;
            path.iter().try_for_each(|&step| self.enter(&mut ledger, step))?;
            ledger.enter(&self.debts(at)?, &[]);
            cycle.extend(path);
        }
        Ok(cycle)
    }

    /// A shortest path within `component` whose last move is wanted, and where it ends.
    fn nearest(
        &self,
        component: &[usize],
        start: usize,
        is_wanted: impl Fn(Move, usize) -> Result<bool, Undecided>,
    ) -> Result<(Vec<Step>, usize), Undecided> {
        let mut search = BreadthFirst::new();
        search.reach(start, None);
        while let Some((number, from)) = search.visit() {
            for (step, to) in self.edges(component, from) {
                self.allowance.spend(1)?;
                if is_wanted(step, to)? {
                    let path = search.path_to(number).into_iter().map(|(_, step)| step);
                    return Ok((path.chain([(from, step)]).collect(), to));
                }
                search.reach(to, Some((from, step)));
            }
        }
        Err(impure())
    }

    fn edges(&self, component: &[usize], from: usize) -> impl Iterator<Item = (Move, usize)> {
        self.region.edges[from].iter().flatten().copied().filter(|(_, to)| component.binary_search(to).is_ok())
    }

    fn enter(&self, ledger: &mut Ledger, (from, step): Step) -> Result<(), Undecided> {
        ledger.enter(&self.debts(from)?, &self.product.payments(step));
        self.allowance.spend(1)
    }

    fn debts(&self, node: usize) -> Result<Vec<Debt>, Undecided> {
        self.product.debts(self.region.points.node(node))
    }
}
