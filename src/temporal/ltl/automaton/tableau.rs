//! The ways to meet some obligations at one position, each as what it leaves to the next.

use foldhash::fast::RandomState;
use hashbrown::HashSet;

use super::terms::{Obligation, Term, TermId};
use crate::__private::Allowance;
use crate::Undecided;

/// What the atoms of a position say about a term. In this order, `&` is the least and `|` the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    False,
    Open,
    True,
}

/// The truth of each term. An atom that is `None` is not known.
pub fn evaluate(terms: &[Term], atoms: &[Option<bool>]) -> Vec<Truth> {
    let mut truths: Vec<Truth> = Vec::with_capacity(terms.len());
    for term in terms {
        truths.push(match *term {
            Term::Atom { index, value } => match atoms[index as usize] {
                Some(actual) if actual == value => Truth::True,
                Some(_) => Truth::False,
                None => Truth::Open,
            },
            Term::And(a, b) => truths[a as usize].min(truths[b as usize]),
            Term::Or(a, b) => truths[a as usize].max(truths[b as usize]),
            Term::Next(_) => Truth::Open,
        });
    }
    truths
}

/// A list of terms that are yet to be met, by the place of its first cell. Branches share their tails.
type Agenda = Option<usize>;

/// A way that is yet to be tried, and how much of each record it shares with the way that it split from.
#[derive(Default)]
struct Branch {
    agenda: Agenda,
    cells: usize,
    met: usize,
    left: usize,
}

/// A depth-first search that splits only where both sides of an `|` are open, and so meets no dead end.
pub struct Tableau<'t> {
    terms: &'t [Term],
    truths: &'t [Truth],
    cells: Vec<(TermId, Agenda)>,
    branches: Vec<Branch>,
    /// The terms that the current way has met, in order and as a set, and what it leaves to the next position.
    met: Vec<TermId>,
    is_met: HashSet<TermId, RandomState>,
    left: Vec<Obligation>,
}

impl<'t> Tableau<'t> {
    /// The `truths` must come from atoms that are all known.
    pub fn new(terms: &'t [Term], truths: &'t [Truth], obligations: &[Obligation]) -> Self {
        let (cells, branches, met, is_met, left) = Default::default();
        let mut tableau = Tableau { terms, truths, cells, branches, met, is_met, left };
        if obligations.iter().all(|obligation| truths[obligation.term as usize] != Truth::False) {
            let agenda = obligations.iter().fold(None, |agenda, obligation| tableau.push(obligation.term, agenda));
            tableau.split(agenda);
        }
        tableau
    }

    /// What the next way leaves, in order. A step of `allowance` is a term met or left.
    pub fn next_way(&mut self, allowance: &Allowance<'_>) -> Result<Option<Vec<Obligation>>, Undecided> {
        let Some(Branch { mut agenda, cells, met, left }) = self.branches.pop() else { return Ok(None) };
        self.cells.truncate(cells);
        self.met.drain(met..).for_each(|term| _ = self.is_met.remove(&term));
        self.left.truncate(left);
        while let Some(cell) = agenda {
            allowance.spend(1)?;
            let (term, rest) = self.cells[cell];
            agenda = self.meet(term, rest);
        }
        allowance.spend(1 + self.left.len() as u64)?;
        let mut left = self.left.clone();
        // An `until` that is put off stays so, even if it is also asked for anew.
        left.sort_unstable_by_key(|obligation| (obligation.term, !obligation.is_put_off));
        left.dedup_by_key(|obligation| obligation.term);
        Ok(Some(left))
    }

    fn meet(&mut self, term: TermId, rest: Agenda) -> Agenda {
        if self.truths[term as usize] == Truth::True || !self.is_met.insert(term) {
            return rest;
        }
        self.met.push(term);
        match self.terms[term as usize] {
            Term::Atom { .. } => unreachable!("an atom that is not true is false, and no way needs a false term"),
            Term::And(a, b) => {
                let rest = self.push(b, rest);
                self.push(a, rest)
            }
            Term::Or(a, b) if self.is_met.contains(&a) || self.is_met.contains(&b) => rest,
            Term::Or(a, b) if self.truths[a as usize] == Truth::False => self.push(b, rest),
            Term::Or(a, b) => {
                if self.truths[b as usize] != Truth::False {
                    let other = self.push(b, rest);
                    self.split(other);
                }
                self.push(a, rest)
            }
            Term::Next(obligation) => {
                self.left.push(obligation);
                rest
            }
        }
    }

    fn push(&mut self, term: TermId, rest: Agenda) -> Agenda {
        self.cells.push((term, rest));
        Some(self.cells.len() - 1)
    }

    fn split(&mut self, agenda: Agenda) {
        self.branches.push(Branch { agenda, cells: self.cells.len(), met: self.met.len(), left: self.left.len() });
    }
}
