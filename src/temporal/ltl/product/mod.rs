//! The system and the automaton, run side by side.

mod labels;
mod point;

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use self::labels::{Classes, Labels};
pub use self::point::Point;
use super::automaton::{Automaton, Mode, Negation, Obligation};
use super::debt::{Debt, Kind};
use super::formula::{Formula, Test};
use crate::Undecided;
use crate::temporal::explorer::Explorer;
use crate::temporal::graph::{Graph, StateId};
use crate::temporal::view::{Model, Names};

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

/// A [`Product`] on any states and actions.
pub trait ProductModel: Model<Id = PointId> {
    /// Whether every run through this point violates the formula.
    fn is_violated(&self, point: PointId) -> bool;
    /// If not, no violating run passes this point infinitely often.
    fn may_recur(&self, point: PointId) -> bool;
    fn moves(&self, from: PointId) -> Result<Vec<Move>, Undecided>;
    /// What a run owes on passing this point, in order.
    fn debts(&self, point: PointId) -> Result<Vec<Debt>, Undecided>;
    /// Whether passing this point pays `debt`, by not owing it.
    fn excuses(&self, point: PointId, debt: Debt) -> Result<bool, Undecided>;
    /// Whether `debt` is among the [`payments`](Self::payments) of a move.
    fn pays(&self, step: Move, debt: Debt) -> bool;
    /// The debts that a move pays by its action.
    fn payments(&self, step: Move) -> Vec<Debt>;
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

impl<S, A> Model for Product<'_, S, A> {
    type Id = PointId;

    fn initial(&self) -> Vec<PointId> {
        self.explorer.graph.initial.iter().map(|&state| PointId { state, mode: Automaton::START }).collect()
    }
}

impl<S: Clone + Eq + Hash + Debug, A> ProductModel for Product<'_, S, A> {
    fn is_violated(&self, point: PointId) -> bool {
        let automaton = &mut *self.automaton.borrow_mut();
        let letter = self.labels.borrow_mut().letter(&self.explorer, automaton, point.state);
        automaton.has_accepted(point.mode, letter)
    }

    fn may_recur(&self, point: PointId) -> bool {
        self.automaton.borrow().may_recur(point.mode)
    }

    fn moves(&self, from: PointId) -> Result<Vec<Move>, Undecided> {
        let (automaton, labels) = (&mut *self.automaton.borrow_mut(), &mut *self.labels.borrow_mut());
        let offer = labels.offer(&self.explorer, automaton, from.state)?;
        let row = self.explorer.row(from.state)?;
        let transitions = (0..).map(Some).zip(self.explorer.graph.targets(row));
        let mut moves = Vec::with_capacity(row.len());
        let (mut letter, mut modes) = (None, &[][..]);
        for (transition, state) in transitions.chain(row.is_empty().then_some((None, from.state))) {
            let label = labels.label(offer, transition.unwrap_or(0) as usize);
            // Without action atoms, all the transitions of a state have one letter.
            if letter.replace(label.letter) != Some(label.letter) {
                modes = match automaton.known_moves(from.mode, label.letter) {
                    Some(modes) => modes,
                    None => self.explorer.allowance(|allowance| automaton.moves(from.mode, label.letter, allowance))?,
                };
            }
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

    fn debts(&self, point: PointId) -> Result<Vec<Debt>, Undecided> {
        let (automaton, labels) = (&mut *self.automaton.borrow_mut(), &mut *self.labels.borrow_mut());
        let offer = labels.offer(&self.explorer, automaton, point.state)?;
        Ok(put_off(automaton.obligations(point.mode)).chain(labels.classes(offer.enabled).iter().copied()).collect())
    }

    fn excuses(&self, point: PointId, debt: Debt) -> Result<bool, Undecided> {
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

    fn pays(&self, step: Move, debt: Debt) -> bool {
        self.labels.borrow().classes(step.taken).contains(&debt)
    }

    fn payments(&self, step: Move) -> Vec<Debt> {
        self.labels.borrow().classes(step.taken).to_vec()
    }
}

impl<S: Clone + Eq + Hash, A> Names<PointId, Point<S>> for Product<'_, S, A> {
    fn id(&self, point: &Point<S>) -> Option<PointId> {
        let mode = self.automaton.borrow().find(&point.obligations)?;
        Some(PointId { mode, state: self.explorer.graph.id(&point.state) })
    }

    fn key(&self, id: PointId) -> Point<S> {
        let obligations = Arc::clone(self.automaton.borrow().obligations(id.mode));
        Point { state: self.explorer.graph.state(id.state), obligations }
    }
}

fn put_off(obligations: &[Obligation]) -> impl Iterator<Item = Debt> {
    let put_off = obligations.iter().filter(|obligation| obligation.is_put_off);
    put_off.map(|obligation| Debt { kind: Kind::Until, name: obligation.term.into() })
}
