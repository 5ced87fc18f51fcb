use super::Group;
use super::model::{Model, Region};
use super::outbox::Outbox;
use super::streams::Role;
use super::turns::Position;
use crate::budget::{Limit, Meter, Undecided};
use crate::contract::System;
use crate::fixpoint::{Graph, Instance, Node};
use crate::info::GroupInfo;
use crate::table::{Answers, Batch, Found, Id, Status, Table};

const HEAD_START: usize = 4;

/// Everything that a search changes. The table's marks are its node numbers, and its queue.
pub(super) struct State<'s, S: System> {
    pub(super) group: GroupInfo,
    pub(super) table: &'s mut Table<S>,
    pub(super) earlier: &'s mut [Group<S>],
    pub(super) model: &'s mut Model,
    pub(super) meter: &'s Meter<'s>,
    /// The first node that may be an unexpanded call.
    pub(super) frontier: usize,
    /// Where the log stood when the round began.
    round_start: usize,
    calls: Batch<S::Call>,
    /// The node of each of `calls`.
    resolved: Vec<Node>,
}

impl<'s, S: System> State<'s, S> {
    pub(super) fn new(
        group: GroupInfo,
        table: &'s mut Table<S>,
        earlier: &'s mut [Group<S>],
        model: &'s mut Model,
        meter: &'s Meter<'s>,
    ) -> Self {
        table.unmark();
        model.clear(group);
        for _ in 0..Graph::CONSTANTS {
            table.skip_mark();
        }
        let (calls, resolved) = Default::default();
        let (frontier, round_start) = (Graph::CONSTANTS, model.graph.len());
        State { group, table, earlier, model, meter, frontier, round_start, calls, resolved }
    }

    #[inline]
    pub(super) fn nodes(&self) -> usize {
        self.table.marked().len()
    }

    #[inline]
    pub(super) fn position(&self) -> Position {
        let (serving, ready) = (self.model.streams.serving_count(), self.model.streams.ready_count());
        Position { steps: self.meter.steps(), frontier: self.frontier, nodes: self.nodes(), serving, ready }
    }

    /// The model, and the region that it is a model of.
    pub(super) fn region(&mut self) -> (&mut Model, Region<'_>) {
        (self.model, Region { group: self.group, members: self.table.marked(), frontier: self.frontier })
    }

    /// The node of `id`, which joins the search if it is new to it.
    #[inline(always)]
    pub(super) fn enlist(&mut self, id: Id) -> Node {
        if id.is_call() {
            return self.enlist_call(id);
        }
        let producer = self.enlist_call(self.table.call_of(id));
        let answer = self.table.find(id);
        answer.record.mark().unwrap_or_else(|| enlist_answer(answer, producer, self.model, self.meter))
    }

    #[inline(always)]
    fn enlist_call(&mut self, id: Id) -> Node {
        let call = self.table.find(id);
        if let Some(node) = call.record.mark() {
            return node;
        }
        self.meter.count_judgment();
        let node = call.mark();
        if self.group.has_outputs && self.table.predicate(id).has_output {
            self.start_producer(id, node);
        }
        node
    }

    /// A call that an earlier search left incomplete is expanded again, but its first known answers need not wait for
    /// that. They are few, so that a search that went far cannot slow this one.
    fn start_producer(&mut self, call: Id, producer: Node) {
        self.model.streams.cast(producer, Role::Producer);
        let mut answer = None;
        for _ in 0..HEAD_START {
            answer = self.table.answer_after(call, Answers::Bounded, answer);
            let Some(known) = answer else { break };
            let is_only_bounded = !self.table.status(known).has(Status::HOLDS);
            let node = enlist_answer(self.table.find(known), producer, self.model, self.meter);
            self.model.graph.push(Instance::new(node, is_only_bounded));
        }
    }

    /// What stands for `id` among an instance's premises.
    #[inline(always)]
    pub(super) fn premise_node(&mut self, id: Id) -> Node {
        constant(self.table.status(id), &mut self.model.graph).unwrap_or_else(|| self.enlist(id))
    }

    #[inline]
    pub(super) fn look_up(&mut self, call: S::Call, output: Option<S::Output>) -> Result<Node, Undecided> {
        let call = self.table.intern_call(call);
        let id = self.table.intern_answer(call, output);
        let node = self.premise_node(id);
        self.check_size().map(|()| node)
    }

    /// Logs an instance whose head is a call, and which concludes `output` for it.
    #[inline]
    pub(super) fn answer(&mut self, at: Instance, output: S::Output) -> Result<(), Undecided> {
        let id = self.table.intern_answer(self.table.marked()[at.head() as usize], Some(output));
        let answer = self.table.find(id);
        let node = answer.record.mark().unwrap_or_else(|| enlist_answer(answer, at.head(), self.model, self.meter));
        self.log(at.with_head(node))
    }

    /// Takes in all that the round has put off. Even if it fails, no instance is lost.
    #[inline]
    pub(super) fn flush(&mut self, outbox: &Outbox<S::Call>) -> Result<(), Undecided> {
        if outbox.is_open() {
            self.flush_outbox(outbox)
        } else {
            self.round_start = self.model.graph.len();
            Ok(())
        }
    }

    fn flush_outbox(&mut self, outbox: &Outbox<S::Call>) -> Result<(), Undecided> {
        let State { table, model, meter, calls, resolved, .. } = self;
        outbox.take_calls(calls);
        resolved.clear();
        table.intern_calls(calls, |call| {
            resolved.push(
                call.record.mark().or_else(|| constant(call.record.status(), &mut model.graph)).unwrap_or_else(|| {
                    meter.count_judgment();
                    call.mark()
                }),
            );
        });
        let words = outbox.deliver(resolved, &mut model.graph, self.round_start);
        self.round_start = model.graph.len();
        self.pay(words)
    }

    /// A node that stands for part of a rule instance.
    pub(super) fn hidden_node(&mut self) -> Result<Node, Undecided> {
        self.meter.spend(2)?;
        self.check_size()?;
        Ok(self.table.skip_mark())
    }

    /// A hidden node that holds when all the premises of `at` do.
    pub(super) fn fold(&mut self, at: Instance) -> Result<Node, Undecided> {
        let node = self.hidden_node()?;
        self.log(at.with_head(node)).map(|()| node)
    }

    #[inline(always)]
    pub(super) fn log(&mut self, instance: Instance) -> Result<(), Undecided> {
        self.model.graph.push(instance);
        self.pay(instance.len() + 1)
    }

    /// A word of the log costs a step, so the limit on steps bounds the log.
    #[inline]
    fn pay(&self, words: usize) -> Result<(), Undecided> {
        self.meter.spend(words as u64)?;
        self.check_size()
    }

    #[inline]
    pub(super) fn check_size(&self) -> Result<(), Undecided> {
        if self.nodes() > Graph::MAX_NODES || self.model.graph.is_full() {
            return Err(Undecided::at(Limit::Capacity));
        }
        self.meter.check_judgments()
    }

    /// Writes what the search has settled so far to the table.
    pub(super) fn settle(&mut self) {
        let region = Region { group: self.group, members: self.table.marked(), frontier: self.frontier };
        let (statuses, derived) = self.model.evaluate(region);
        self.table.rank_marked(derived);
        self.table.learn_marked(statuses);
    }
}

#[inline]
fn enlist_answer(answer: Found<'_>, producer: Node, model: &mut Model, meter: &Meter<'_>) -> Node {
    meter.count_judgment();
    let node = answer.mark();
    model.streams.cast(node, Role::AnswerOf(producer));
    model.graph.push(Instance::new(producer, false).with_premise(node));
    node
}

/// The constant node for a settled judgment.
#[inline]
fn constant(status: Status, graph: &mut Graph) -> Option<Node> {
    if !status.is_settled() {
        return None;
    }
    Some(graph.constant(match (status.has(Status::HOLDS), status.has(Status::BOUNDED)) {
        (true, _) => Graph::TRUE,
        (false, true) => Graph::BOUNDED,
        (false, false) => Graph::FALSE,
    }))
}
