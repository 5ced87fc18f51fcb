//! What rules that wait for outputs have in common, whichever way those reach them.

use std::cell::Cell;
use std::ops::Deref;

use super::{Answered, Writer};
use crate::engine::graph::{Instance, Node};
use crate::engine::search::Engine;
use crate::engine::search::model::{Basis, Role};

use crate::engine::table::{Answers, Id};
use crate::rules::{Flow, Halt, Router, Tasks, Undecided};

/// A position among the ways to pass one premise.
pub(crate) enum Cursor {
    /// The answers that hold, of a call that is settled. They are no premises of the edge.
    Settled(Answered<Instance>),
    /// The answers of a complete call of the rule's own group. They are premises, since some may be only in the bound.
    Bounded { at: Instance, call: Id, seen: Id },
    /// The items of a consumer's stream, one by one.
    Items { consumer: u32, seen: Id },
    /// For a consumer that is only told to look again: whether it is yet to look at all, and the slot of a joined value.
    Updates { consumer: u32, is_first: bool, slot: u32 },
}

pub(crate) struct Waiting<'e> {
    pub(crate) writer: Writer<'e>,
    pub(crate) group: usize,
    pub(super) router: Router,
    /// The joined values that the running code has read.
    pub(crate) basis: Cell<Basis>,
    /// What the last value that a rule was handed owns. A rule that then waits probably keeps it.
    pub(super) handed_bytes: Cell<usize>,
    /// The sum of those, over all rules that wait.
    kept_bytes: Cell<usize>,
}

impl<'e> Deref for Waiting<'e> {
    type Target = Writer<'e>;

    fn deref(&self) -> &Writer<'e> {
        &self.writer
    }
}

impl<'e> Waiting<'e> {
    pub(crate) fn new(engine: &'e Engine<'e>, root: Id) -> Self {
        let (writer, group) = (Writer::new(engine, root), engine.table.predicate(root).group);
        let (router, handed_bytes, kept_bytes) = Default::default();
        Waiting { writer, group, router, basis: Cell::new(Basis::NONE), handed_bytes, kept_bytes }
    }

    /// One run of the rules of `call`.
    #[inline]
    pub(crate) fn run(&self, call: Node, rules: impl FnOnce() -> Flow) -> Result<(), Undecided> {
        self.begin_run(call)?;
        rules().or_else(Halt::into_result)?;
        let model = &mut **self.flushed_model();
        model.finish_run(call, model.graph.len() as u32);
        Ok(())
    }

    pub(crate) fn resume(&self, consumer: u32, tasks: &mut Tasks<'_>) -> Result<(), Undecided> {
        let (call, frame, basis) = {
            let suspension = &self.model().suspensions[consumer];
            (suspension.call, suspension.frame, suspension.basis)
        };
        self.basis.set(basis);
        // A rule that has waited has a premise, so it never halts with `Enough`.
        self.run(call, || tasks.resume(&self.router, frame))?;
        self.model().suspensions.served(consumer);
        Ok(())
    }

    /// Lets the running rule wait for `stream`, and gives the consumer that it is then.
    pub(super) fn suspend(&self, stream: Node, at: Instance) -> Result<u32, Undecided> {
        let model = &mut **self.flushed_model();
        self.kept_bytes.update(|bytes| bytes + self.handed_bytes.get());
        model.costs.waiting_bytes = self.router.bytes() + self.kept_bytes.get();
        model.pay(&self.engine.meter)?;
        let place = (self.running(), self.router.current(), model.graph.len() as u32);
        Ok(model.suspensions.add_consumer(stream, at, place, self.basis.get()))
    }

    /// A hidden node with a role.
    pub(super) fn node_as(&self, role: Role) -> Result<Node, Undecided> {
        let node = self.hidden_node()?;
        self.model().roles.cast(node, role);
        Ok(node)
    }

    /// The next item of a stream, as one more premise of the instance that waits for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item(&self, consumer: u32, seen: &mut Id) -> Flow<Option<Instance>> {
        let mut model = self.model();
        let Some((at, node)) = model.suspensions.take_item(consumer) else { return Ok(None) };
        *seen = model.members.id(node);
        drop(model);
        self.engine.meter.spend(1)?;
        Ok(Some(self.extend(at, node)?))
    }

    /// Moves on to the next answer in the bound, and gives its node.
    ///
    /// It takes no instance, which would then pass through memory for every kind of cursor.
    pub(super) fn next_bounded(&self, call: Id, seen: &mut Id) -> Result<Option<Node>, Undecided> {
        let engine = self.engine;
        let Some(answer) = engine.table.answer_after(call, Answers::Bounded, seen.some()) else { return Ok(None) };
        *seen = answer;
        engine.meter.spend(1)?;
        Ok(Some(self.node(answer)))
    }
}
