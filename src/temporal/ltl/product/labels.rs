//! What a property needs to know of each state and action, kept so that the user's closures need not run again.

use std::fmt::Debug;
use std::hash::Hash;
use std::rc::Rc;

use crate::Undecided;
use crate::temporal::explorer::Explorer;
use crate::temporal::graph::StateId;
use crate::temporal::ltl::automaton::{Automaton, Letter};
use crate::temporal::ltl::debt::Debt;
use crate::temporal::ltl::fairness::Fairness;
use crate::temporal::ltl::formula::{Atom, Test};
use crate::temporal::ltl::interner::Interner;

/// A set of classes.
#[derive(Clone, Copy)]
pub struct Classes(u32);

/// What is true of a state with one of its actions.
#[derive(Clone, Copy)]
pub struct Label {
    pub letter: Letter,
    pub taken: Classes,
}

/// What is true of the transitions of a state. A deadlock has one label, for staying there.
#[derive(Clone, Copy)]
pub struct Offer {
    first_label: usize,
    /// Zero if one label does for all transitions.
    stride: u8,
    pub enabled: Classes,
}

#[derive(Clone, Copy, Default)]
struct Notes {
    /// It knows no action.
    letter: Option<Letter>,
    offer: Option<Offer>,
}

pub struct Labels<'f, S, A> {
    pub atoms: Vec<Rc<Atom<'f, S, A>>>,
    pub fairness: Fairness<'f, A>,
    has_action_atoms: bool,
    /// By state.
    notes: Vec<Notes>,
    labels: Vec<Label>,
    classes: Interner<Debt>,
}

impl<'f, S: Clone + Eq + Hash + Debug, A> Labels<'f, S, A> {
    pub fn new(atoms: Vec<Rc<Atom<'f, S, A>>>) -> Self {
        let has_action_atoms = atoms.iter().any(|atom| matches!(atom.test, Test::Action(_)));
        let (fairness, notes, labels, classes) = Default::default();
        Labels { atoms, fairness, has_action_atoms, notes, labels, classes }
    }

    pub fn forget(&mut self) {
        (self.notes, self.labels, self.classes) = Default::default();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.notes) + size_of_val(&*self.labels) + self.classes.bytes() + self.fairness.bytes()
    }

    /// In order.
    pub fn classes(&self, classes: Classes) -> &[Debt] {
        &self.classes[classes.0]
    }

    /// Of the transition at this place.
    pub fn label(&self, offer: Offer, place: usize) -> Label {
        self.labels[offer.first_label + place * usize::from(offer.stride)]
    }

    /// What a state alone says about the atoms.
    pub fn letter(&mut self, explorer: &Explorer<'_, S, A>, automaton: &mut Automaton, id: StateId) -> Letter {
        if self.notes.len() <= id.index() {
            self.notes.resize(id.index() + 1, Notes::default());
        }
        *self.notes[id.index()].letter.get_or_insert_with(|| {
            let values = self.atoms.iter().map(|atom| match &atom.test {
                Test::State(test) => Some(explorer.graph.test(id, test)),
                Test::Action(_) => None,
            });
            automaton.letter(&Vec::from_iter(values))
        })
    }

    pub fn offer(
        &mut self,
        explorer: &Explorer<'_, S, A>,
        automaton: &mut Automaton,
        id: StateId,
    ) -> Result<Offer, Undecided> {
        let letter = self.letter(explorer, automaton, id);
        if let Some(offer) = self.notes[id.index()].offer {
            return Ok(offer);
        }
        let (first_label, mut values) = (self.labels.len(), automaton.atoms(letter).to_vec());
        let (mut taken, mut enabled) = (Vec::new(), Vec::new());
        let mut read = |this: &mut Self, action: Option<&A>| {
            taken.clear();
            if let Some(action) = action {
                taken.extend(this.fairness.classes(action));
            }
            taken.sort_unstable();
            enabled.extend_from_slice(&taken);
            let letter =
                if this.has_action_atoms { automaton.letter(this.complete(&mut values, action)) } else { letter };
            this.labels.push(Label { letter, taken: Classes(this.classes.intern(&taken)) });
            size_of::<Label>() + size_of_val(&*taken)
        };
        if self.has_action_atoms || !self.fairness.is_empty() {
            let row = explorer.read_row(id, |action| read(self, Some(action)));
            row.inspect_err(|_| self.labels.truncate(first_label))?;
        }
        let stride = u8::from(self.labels.len() > first_label);
        if stride == 0 {
            read(self, None);
        }
        enabled.sort_unstable();
        enabled.dedup();
        let offer = Offer { first_label, stride, enabled: Classes(self.classes.intern(&enabled)) };
        Ok(*self.notes[id.index()].offer.insert(offer))
    }

    /// Fills in the action atoms.
    fn complete<'v>(&self, values: &'v mut [Option<bool>], action: Option<&A>) -> &'v [Option<bool>] {
        for (value, atom) in values.iter_mut().zip(&self.atoms) {
            if let Test::Action(test) = &atom.test {
                *value = Some(action.is_some_and(test));
            }
        }
        values
    }
}
