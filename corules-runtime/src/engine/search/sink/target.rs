use std::cell::{Cell, RefCell};
use std::ops::DerefMut;

use crate::engine::graph::{Instance, Node, Word};
use crate::engine::search::model::Model;
use crate::engine::search::{Engine, Need};
use crate::engine::table::{Id, Status};
use crate::rules::Undecided;

/// All that a [`Writer`](super::Writer) needs beside its buffer.
pub(in crate::engine::search) trait Target {
    /// The node of a judgment of the group that is not settled.
    fn node(&self, id: Id) -> Result<Node, Undecided>;

    fn hidden_node(&self) -> Result<Node, Undecided>;

    /// Takes over a full buffer, unless it fails, and gives the length of the log then.
    fn append(&self, words: &[Cell<Word>]) -> Result<usize, Undecided>;

    /// Whether anything else could decide the question while a wide loop waits.
    fn may_cut(&self) -> bool;

    /// A loop of `call` has been cut short, when the log had this length. What it has left out starts with `prefix`.
    fn cut(&self, call: Node, prefix: Instance, log_len: usize) -> Result<(), Undecided>;

    /// Decides a premise of an earlier group for the rules of `running`.
    fn ask(&self, running: Node, id: Id, need: Need) -> Result<Status, Undecided>;
}

/// A model while rules are running. They reach their sink by `&`, since many may be half run at once.
pub(in crate::engine::search) struct SharedModel<'e, M> {
    engine: &'e Engine<'e>,
    pub(in crate::engine::search) model: RefCell<M>,
}

impl<'e, M> SharedModel<'e, M> {
    pub(in crate::engine::search) fn new(engine: &'e Engine<'e>, model: M) -> Self {
        SharedModel { engine, model: RefCell::new(model) }
    }
}

impl<M: DerefMut<Target = Model>> Target for SharedModel<'_, M> {
    fn node(&self, id: Id) -> Result<Node, Undecided> {
        Ok(self.model.borrow_mut().enlist(self.engine, id))
    }

    fn hidden_node(&self) -> Result<Node, Undecided> {
        self.model.borrow_mut().hidden_node(self.engine)
    }

    fn append(&self, words: &[Cell<Word>]) -> Result<usize, Undecided> {
        let model = &mut **self.model.borrow_mut();
        model.pay(&self.engine.meter)?;
        model.graph.append(words);
        Ok(model.graph.len())
    }

    fn may_cut(&self) -> bool { !self.model.borrow().is_listing_root() }

 fn cut(&self, call: Node, prefix: Instance, log_len: usize) -> Result<(), Undecided> {
        let model = &mut **self.model.borrow_mut();
        model.suspensions.add_remainder(call, prefix, log_len as u32);
        model.pay(&self.engine.meter)
    }

    fn ask(&self, _: Node, id: Id, need: Need) -> Result<Status, Undecided> {
        self.engine.ask(id, need)
    }
}
