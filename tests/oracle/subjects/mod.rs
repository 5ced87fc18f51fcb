//! The solvers under test, behind one untyped interface.

pub mod dynamic;
pub mod written;

use std::cell::Cell;
use std::rc::Rc;

use corules::__private::Activity;
use corules::{Limits, Undecided};

use crate::diagnosis::Fault;
use crate::evidence::Evidence;
use crate::generate::Language;
use crate::principles::{Members, Principle};
use crate::program::{Clause, Goal, Kind, Node, Pred, Program, Shape};

pub trait Subject {
    fn set_limits(&mut self, limits: Limits);
    fn count(&mut self, activity: Activity) -> u64;
    fn holds(&mut self, goal: Goal) -> Result<bool, Undecided>;
    fn answers(&mut self, goal: Goal) -> Result<Vec<u32>, Undecided>;
    /// Panics unless a fresh solver verifies the proof, if there is one.
    fn prove(&mut self, goal: Goal) -> Result<Evidence, Undecided>;
    fn diagnose(&mut self, goal: Goal) -> Result<Vec<Fault>, Undecided>;

    /// Checks a principle at every base node, and gives what the counterexample says, if there is one.
    fn check(&mut self, _: Principle, _: &Members) -> Result<Option<(Principle, Goal)>, Undecided> {
        unreachable!("only written systems are checked against specifications")
    }
}

/// One way of running programs.
#[derive(Clone, Copy)]
pub struct Setup {
    pub kind: Kind,
    pub language: Language,
    pub start: fn(Source) -> Box<dyn Subject>,
}

pub const SETUPS: [Setup; 11] = [
    Setup { kind: Kind::Inductive, language: Language::Ground, start: dynamic::inductive },
    Setup { kind: Kind::Coinductive, language: Language::Ground, start: dynamic::coinductive },
    Setup { kind: Kind::Flexible, language: Language::Ground, start: dynamic::flexible },
    Setup { kind: Kind::Inductive, language: Language::Plain, start: written::inductive::start },
    Setup { kind: Kind::Coinductive, language: Language::Plain, start: written::coinductive::start },
    Setup { kind: Kind::Flexible, language: Language::Plain, start: written::flexible::start },
    Setup { kind: Kind::Inductive, language: Language::Valued, start: written::inductive_valued::start },
    Setup { kind: Kind::Flexible, language: Language::Valued, start: written::flexible_valued::start },
    Setup { kind: Kind::Game, language: Language::Ground, start: dynamic::mixed },
    Setup { kind: Kind::Mixed(Pred::Plain), language: Language::Valued, start: written::lenient::start },
    Setup { kind: Kind::Mixed(Pred::Valued), language: Language::Valued, start: written::strict::start },
];

/// How a rule's expression goes wrong.
#[derive(Clone, Copy, Debug)]
pub enum Mishap {
    Error,
    Panic,
}

/// A program as rules read it. Clones share the fuse.
#[derive(Clone)]
pub struct Source {
    pub program: Rc<Program>,
    /// A mishap, and the number of evaluations that pass before it.
    pub fuse: Rc<Cell<Option<(Mishap, u32)>>>,
}

impl Source {
    pub fn new(program: &Rc<Program>) -> Self {
        Source { program: Rc::clone(program), fuse: Rc::default() }
    }

    fn rules(&self, pred: Pred, node: Node, shape: Shape) -> Result<Vec<Clause>, Undecided> {
        self.clauses(pred, node, shape, false)
    }

    fn corules(&self, pred: Pred, node: Node, shape: Shape) -> Result<Vec<Clause>, Undecided> {
        self.clauses(pred, node, shape, true)
    }

    fn clauses(&self, pred: Pred, node: Node, shape: Shape, is_corule: bool) -> Result<Vec<Clause>, Undecided> {
        let clauses = self.program.base_clauses(pred, node).iter();
        let clauses = clauses.filter(|clause| clause.shape == shape && clause.is_corule == is_corule);
        clauses.map(|clause| self.pass(self.program.place(clause, node))).collect()
    }

    fn base(&self, node: Node) -> Result<Node, Undecided> {
        self.pass(self.program.base(node))
    }

    fn wrap(&self, value: u32) -> Result<u32, Undecided> {
        self.pass(value % self.program.values)
    }

    /// Gives `value`, unless the fuse has burnt down.
    fn pass<T>(&self, value: T) -> Result<T, Undecided> {
        match self.fuse.take() {
            Some((Mishap::Error, 0)) => return Err(Undecided::other("a planted error")),
            // Unlike `panic!`, this prints nothing.
            Some((Mishap::Panic, 0)) => std::panic::resume_unwind(Box::new(Mishap::Panic)),
            fuse => self.fuse.set(fuse.map(|(mishap, left)| (mishap, left - 1))),
        }
        Ok(value)
    }
}
