//! An automaton that accepts the runs which violate a formula, built as far as the system leads it.
//!
//! Its states are *modes*: sets of obligations. It reads *letters*: the values of the atoms at a position. It accepts a
//! run on which no `until` is put off for ever. There may be exponentially many modes in the size of the formula.

mod negation;
mod tableau;
mod terms;

use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::{HashMap, HashSet};

pub use self::negation::Negation;
use self::tableau::{Tableau, Truth, evaluate};
pub use self::terms::Obligation;
use self::terms::{Term, TermId, Terms};
use super::interner::Interner;
use crate::__private::Allowance;
use crate::Undecided;

/// What an entry of [`Automaton::moves`] takes.
const MOVE_BYTES: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mode(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Letter(u32);

pub struct Automaton {
    terms: Vec<Term>,
    recurrent: Vec<bool>,
    modes: Interner<Obligation>,
    letters: Interner<Option<bool>>,
    /// By letter.
    truths: Vec<Vec<Truth>>,
    moves: HashMap<(Mode, Letter), Vec<Mode>, RandomState>,
    move_bytes: usize,
}

impl Automaton {
    pub const START: Mode = Mode(0);

    pub fn new(terms: Terms, root: TermId) -> Self {
        let (mut modes, (letters, truths, moves)) = (Interner::default(), Default::default());
        modes.intern(&[Obligation { term: root, is_put_off: false }]);
        Automaton { recurrent: terms.recurrent(), terms: terms.all, modes, letters, truths, moves, move_bytes: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.modes.bytes() + self.letters.bytes() + self.truths.len() * self.terms.len() + self.move_bytes
    }

    /// An atom that is `None` is not known.
    pub fn letter(&mut self, atoms: &[Option<bool>]) -> Letter {
        let number = self.letters.intern(atoms);
        if number as usize == self.truths.len() {
            self.truths.push(evaluate(&self.terms, atoms));
        }
        Letter(number)
    }

    pub fn atoms(&self, letter: Letter) -> &[Option<bool>] {
        &self.letters[letter.0]
    }

    pub fn obligations(&self, mode: Mode) -> &Arc<[Obligation]> {
        &self.modes[mode.0]
    }

    pub fn find(&self, obligations: &[Obligation]) -> Option<Mode> {
        self.modes.find(obligations).map(Mode)
    }

    /// Whether what is known of a position meets every obligation, so that the rest of the run does not matter.
    pub fn has_accepted(&self, mode: Mode, letter: Letter) -> bool {
        let truths = &self.truths[letter.0 as usize];
        self.obligations(mode).iter().all(|obligation| truths[obligation.term as usize] == Truth::True)
    }

    /// If not, no accepted run is in this mode infinitely often.
    pub fn may_recur(&self, mode: Mode) -> bool {
        self.obligations(mode).iter().all(|obligation| self.recurrent[obligation.term as usize])
    }

    /// The modes that may follow, if they have been worked out.
    pub fn known_moves(&self, mode: Mode, letter: Letter) -> Option<&[Mode]> {
        self.moves.get(&(mode, letter)).map(Vec::as_slice)
    }

    /// Works out the modes that may follow, for a letter that knows every atom.
    pub fn moves(&mut self, mode: Mode, letter: Letter, allowance: &Allowance<'_>) -> Result<&[Mode], Undecided> {
        let mut tableau = Tableau::new(&self.terms, &self.truths[letter.0 as usize], &self.modes[mode.0]);
        let (mut next, mut seen) = (Vec::new(), HashSet::<_, RandomState>::default());
        while let Some(obligations) = tableau.next_way(allowance)? {
            let before = self.modes.bytes();
            let mode = Mode(self.modes.intern(&obligations));
            if seen.insert(mode) {
                allowance.keep((self.modes.bytes() - before) as u64)?;
                next.push(mode);
            }
        }
        self.move_bytes += MOVE_BYTES + size_of_val(&*next);
        Ok(self.moves.entry((mode, letter)).or_insert(next))
    }
}
