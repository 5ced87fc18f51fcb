//! How a rule waits for a stream, and goes on with its items.

use super::Writer;
use crate::engine::search::model::Role;
use crate::engine::{Answers, Id, Instance, Node};
use crate::rules::{Flow, Halt, Outcome, Tasks};

impl Writer<'_> {
    /// One run of the rules of `call`, in a group with outputs.
    pub(crate) fn run(&self, call: Node, rules: impl FnOnce() -> Flow) -> Outcome {
        self.begin_run(call)?;
        rules().or_else(Halt::into_result)?;
        let model = &mut **self.flushed_model();
        model.finish_run(call, model.graph.len() as u32);
        Ok(())
    }

    pub(crate) fn resume(&self, consumer: u32, tasks: &mut Tasks<'_>) -> Outcome {
        let (call, frame, basis) = self.model().suspensions[consumer].origin();
        self.basis.set(basis);
        // A rule that has waited has a premise, so it never halts with `Enough`.
        self.run(call, || tasks.resume(&self.router, frame))?;
        self.model().suspensions.served(consumer);
        Ok(())
    }

    /// Lets the running rule wait for `stream`, and gives the consumer that it is then.
    pub(crate) fn suspend(&self, stream: Node, at: Instance) -> Outcome<u32> {
        let model = &mut **self.flushed_model();
        self.kept_bytes.update(|bytes| bytes + self.handed_bytes.get());
        model.costs.waiting_bytes = self.router.bytes.get() + self.kept_bytes.get();
        model.pay(&self.engine.meter)?;
        let origin = (self.running.get(), self.router.current.get(), self.basis.get());
        Ok(model.suspensions.add(stream, at, origin, model.graph.len()))
    }

    /// A hidden node with a role.
    pub(super) fn node_as(&self, role: Role) -> Flow<Node> {
        self.hidden_node().inspect(|&node| self.model().roles.cast(node, role))
    }

    /// The next item of a stream, as one more premise of the instance that waits for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_item(&self, consumer: u32, seen: &mut Id) -> Flow<Option<Instance>> {
        let mut model = self.model();
        let Some((at, node)) = model.suspensions.take_item(consumer) else { return Ok(None) };
        *seen = model.members.id(node);
        drop(model);
        self.engine.meter.spend(1)?;
        self.extend(at, node).map(Some)
    }

    /// Moves on to the next answer in the bound, and gives its node.
    ///
    /// It takes no instance, which would then pass through memory for every kind of cursor.
    pub(super) fn next_bounded(&self, call: Id, seen: &mut Id) -> Flow<Option<Node>> {
        let Some(answer) = self.engine.table.answer_after(call, Answers::Bounded, seen.some()) else { return Ok(None) };
        *seen = answer;
        self.engine.meter.spend(1)?;
        Ok(Some(self.node(answer)))
    }
}
