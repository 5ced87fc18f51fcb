//! What rules that wait for outputs have in common, whichever way those reach them.

use std::cell::{Cell, RefMut};

use super::{Answered, SharedModel, Writer};
use crate::engine::graph::{Instance, Node};
use crate::engine::search::Engine;
use crate::engine::search::model::{Basis, Model, Role};
use crate::engine::search::retry::Abort;
use crate::engine::table::{Answers, Id};
use crate::rules::{Flow, Halt, Router, Tasks, Undecided};

/// A position among the ways to pass one premise.
pub(crate) enum Cursor {
    /// The answers that hold, of a call that is settled. They are no premises of the edge.
    Settled(Answered),
    /// The answers of a complete call of the rule's own group. They are premises, since some may be only in the bound.
    Bounded { at: Instance, call: Id, seen: Id },
    /// The items of a consumer's stream, one by one.
    Items { consumer: u32, seen: Id },
    /// For a consumer that is only told to look again: whether it is yet to look at all, and the slot of a joined value.
    Updates { consumer: u32, is_first: bool, slot: u32 },
}

pub(crate) struct Waiting<'e> {
    pub(in crate::engine::search) writer: Writer<'e>,
    shared: &'e SharedModel<'e, Box<Model>>,
    pub(in crate::engine::search) group: usize,
    pub(super) router: Router,
    /// The joined values that the running code has read.
    pub(in crate::engine::search) basis: Cell<Basis>,
    /// What the last value that a rule was handed owns. A rule that then waits probably keeps it.
    pub(super) handed_bytes: Cell<usize>,
    /// The sum of those, over all rules that wait.
    kept_bytes: Cell<usize>,
}

impl<'e> Waiting<'e> {
    /// `shared` has a spare model, which is traded for the driver's while rules run.
    pub(in crate::engine::search) fn new(
        engine: &'e Engine<'e>,
        shared: &'e SharedModel<'e, Box<Model>>,
        root: Id,
    ) -> Self {
        let (writer, group) =
            (Writer::new(engine, shared, *engine.table.group(root), 0), engine.table.predicate(root).group);
        let (router, handed_bytes, kept_bytes) = Default::default();
        Waiting { writer, shared, group, router, basis: Cell::new(Basis::NONE), handed_bytes, kept_bytes }
    }

    /// Lends the driver's model to the rules that `work` runs.
    #[inline]
    pub(in crate::engine::search) fn with_model<T>(
        &self,
        model: &mut Box<Model>,
        width: usize,
        work: impl FnOnce() -> Result<T, Undecided>,
    ) -> Result<T, Abort> {
        self.writer.width.set(width);
        std::mem::swap(model, &mut self.shared.model.borrow_mut());
        let worked = Abort::catch(work);
        std::mem::swap(model, &mut self.shared.model.borrow_mut());
        self.writer.flush_into(model);
        worked
    }

    /// The driver's model, within [`with_model`](Self::with_model). Its log may lack what is in the writer's buffer.
    #[inline]
    pub(in crate::engine::search) fn model(&self) -> RefMut<'_, Box<Model>> {
        self.shared.model.borrow_mut()
    }

    /// The same, with the whole log.
    #[inline]
    pub(in crate::engine::search) fn flushed_model(&self) -> RefMut<'_, Box<Model>> {
        let mut model = self.model();
        self.writer.flush_into(&mut model);
        model
    }

    /// One run of the rules of `call`.
    #[inline]
    pub(in crate::engine::search) fn run(&self, call: Node, rules: impl FnOnce() -> Flow) -> Result<(), Undecided> {
        self.writer.begin_run(call)?;
        rules().or_else(Halt::into_result)?;
        let model = &mut **self.flushed_model();
        model.finish_run(call, model.graph.len() as u32);
        Ok(())
    }

    pub(in crate::engine::search) fn resume(&self, consumer: u32, tasks: &mut Tasks<'_>) -> Result<(), Undecided> {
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
    pub(super) fn suspend(&self, model: &mut Model, stream: Node, at: Instance) -> Result<u32, Undecided> {
        self.writer.flush_into(model);
        self.kept_bytes.update(|bytes| bytes + self.handed_bytes.get());
        model.costs.waiting_bytes = self.router.bytes() + self.kept_bytes.get();
        model.pay(&self.writer.engine.meter)?;
        let place = (self.writer.running(), self.router.current(), model.graph.len() as u32);
        Ok(model.suspensions.add_consumer(stream, at, place, self.basis.get()))
    }

    /// A hidden node with a role.
    pub(super) fn node_as(&self, role: Role) -> Result<Node, Undecided> {
        let node = self.writer.hidden_node()?;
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
        self.writer.engine.meter.spend(1)?;
        Ok(Some(self.writer.extend(at, node)?))
    }

    /// Moves on to the next answer in the bound, and gives its node.
    ///
    /// It takes no instance, which would then pass through memory for every kind of cursor.
    pub(super) fn next_bounded(&self, call: Id, seen: &mut Id) -> Result<Option<Node>, Undecided> {
        let engine = self.writer.engine;
        let Some(answer) = engine.table.answer_after(call, Answers::Bounded, seen.some()) else { return Ok(None) };
        *seen = answer;
        engine.meter.spend(1)?;
        self.writer.node(answer, engine.table.status(answer)).map(Some)
    }
}
