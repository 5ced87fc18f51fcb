//! The system and the automaton, run side by side.

mod labels;

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use self::labels::{Classes, Labels};
use super::automaton::{Automaton, Mode, Negation, Obligation};
use super::debt::{Debt, Kind};
use super::formula::{Formula, Test};
use crate::Undecided;
use crate::temporal::system::explorer::Explorer;
use crate::temporal::system::graph::{Graph, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PointId {
    pub state: StateId,
    pub mode: Mode,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub to: PointId,
    /// The place of its transition among those of the state, unless it stays in a deadlock.
    pub transition: Option<u32>,
    taken: Classes,
}

pub struct Product<'a, S, A> {
    pub explorer: Explorer<'a, S, A>,
    automaton: RefCell<Automaton>,
    labels: RefCell<Labels<'a, S, A>>,
    /// The bytes of those two that queries have been charged for.
    charged: Cell<usize>,
}

impl<'a, S: Clone + Eq + Hash + Debug, A> Product<'a, S, A> {
    pub fn new(graph: &'a Graph<'a, S, A>, formula: &Formula<'a, S, A>) -> Self {
        let Negation { atoms, terms, root } = Negation::of(formula);
        let (automaton, labels) = (Automaton::new(terms, root).into(), Labels::new(atoms).into());
        Product { explorer: Explorer::new(graph), automaton, labels, charged: Cell::new(0) }
    }

    /// Whatever has been concluded about the product is void afterwards.
    pub fn add_classes<C: Eq + Hash + 'a>(&self, kind: Kind, class_of: impl Fn(&A) -> Option<C> + 'a) {
        let mut labels = self.labels.borrow_mut();
        labels.fairness.add(kind, class_of);
        labels.forget();
    }

    pub fn initial(&self) -> impl Iterator<Item = PointId> {
        self.explorer.graph.initial.iter().map(|&state| PointId { state, mode: Automaton::START })
    }

    /// Whether every run through this point violates the formula.
    pub fn is_violated(&self, point: PointId) -> bool {
        let automaton = &mut *self.automaton.borrow_mut();
        let letter = self.labels.borrow_mut().letter(&self.explorer, automaton, point.state);
        automaton.has_accepted(point.mode, letter)
    }

    /// If not, no violating run passes this point infinitely often.
    pub fn may_recur(&self, point: PointId) -> bool {
        self.automaton.borrow().may_recur(point.mode)
    }

    pub fn moves(&self, from: PointId) -> Result<Vec<Move>, Undecided> {
        let (automaton, labels) = (&mut *self.automaton.borrow_mut(), &mut *self.labels.borrow_mut());
        let offer = labels.offer(&self.explorer, automaton, from.state)?;
        let row = self.explorer.row(from.state)?;
        let transitions = (0..).map(Some).zip(self.explorer.graph.targets(row));
        let mut moves = Vec::with_capacity(row.len());
        for (transition, state) in transitions.chain(row.is_empty().then_some((None, from.state))) {
            let label = labels.label(offer, transition.unwrap_or(0) as usize);
            let modes = match automaton.known_moves(from.mode, label.letter) {
                Some(modes) => modes,
                None => self.explorer.allowance(|allowance| automaton.moves(from.mode, label.letter, allowance))?,
            };
            moves.extend(modes.iter().map(|&mode| Move {
                to: PointId { state, mode },
                transition,
                taken: label.taken,
            }));
        }
        let bytes = automaton.bytes() + labels.bytes();
        self.explorer.charge(bytes.saturating_sub(self.charged.replace(bytes)));
        Ok(moves)
    }

    /// What a run owes on passing this point, in order.
    pub fn debts(&self, point: PointId) -> Result<Vec<Debt>, Undecided> {
        let (automaton, labels) = (&mut *self.automaton.borrow_mut(), &mut *self.labels.borrow_mut());
        let offer = labels.offer(&self.explorer, automaton, point.state)?;
        Ok(put_off(automaton.obligations(point.mode)).chain(labels.classes(offer.enabled).iter().copied()).collect())
    }

    /// Whether passing this point pays `debt`, by not owing it.
    pub fn excuses(&self, point: PointId, debt: Debt) -> Result<bool, Undecided> {
        let (automaton, labels) = (&mut *self.automaton.borrow_mut(), &mut *self.labels.borrow_mut());
        Ok(match debt.kind {
            Kind::Until => !put_off(automaton.obligations(point.mode)).any(|owed| owed == debt),
            Kind::Weak => {
                let offer = labels.offer(&self.explorer, automaton, point.state)?;
                labels.classes(offer.enabled).binary_search(&debt).is_err()
            }
            Kind::Strong => false,
        })
    }

    /// Lets `read` see the debts that a move pays by its action, in order.
    pub fn with_payments<T>(&self, step: Move, read: impl FnOnce(&[Debt]) -> T) -> T {
        read(self.labels.borrow().classes(step.taken))
    }

    pub fn obligations(&self, mode: Mode) -> Arc<[Obligation]> {
        Arc::clone(self.automaton.borrow().obligations(mode))
    }

    pub fn mode(&self, obligations: &[Obligation]) -> Option<Mode> {
        self.automaton.borrow().find(obligations)
    }

    /// The names of the atoms that hold of a state or of an action, each once.
    pub fn atoms_of(&self, state: &S, action: Option<&A>) -> Vec<Arc<str>> {
        let (labels, mut seen) = (self.labels.borrow(), std::collections::HashSet::new());
        let holding = labels.atoms.iter().filter(|atom| match &atom.test {
            Test::State(test) => test(state),
            Test::Action(test) => action.is_some_and(test),
        });
        holding.filter(|atom| seen.insert(&*atom.name)).map(|atom| Arc::clone(&atom.name)).collect()
    }
}

fn put_off(obligations: &[Obligation]) -> impl Iterator<Item = Debt> {
    let put_off = obligations.iter().filter(|obligation| obligation.is_put_off);
    put_off.map(|obligation| Debt { kind: Kind::Until, name: obligation.term.into() })
}
