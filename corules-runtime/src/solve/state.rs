use super::Group;
use super::model::{Model, Region};
use super::streams::Role;
use crate::budget::{Limit, Meter, Undecided};
use crate::contract::System;
use crate::fixpoint::{Graph, Instance, Node};
use crate::info::GroupInfo;
use crate::table::{Batch, Id, Status, Table};

/// Marks a premise that is an index into the batch, until [`State::flush`].
const DEFERRED: Node = 1 << 31;

/// Beyond this a long expansion interns at once, since its open instances cannot be patched.
const MAX_BATCH: usize = 1 << 10;

/// Everything that a search changes. The table's marks are its node numbers, and its queue.
pub(super) struct State<'s, 'l, S: System> {
    pub(super) group: GroupInfo,
    pub(super) table: &'s mut Table<S>,
    pub(super) earlier: &'s mut [Group<S>],
    pub(super) model: &'s mut Model,
    pub(super) meter: &'s mut Meter<'l>,
    /// The first node that may be an unexpanded call.
    pub(super) frontier: usize,
    batch: Batch<S::Call>,
    batch_room: usize,
    /// Where the log stood when the batch was empty.
    batch_start: usize,
    resolved: Vec<Node>,
}

impl<'s, 'l, S: System> State<'s, 'l, S> {
    pub(super) fn new(
        group: GroupInfo,
        table: &'s mut Table<S>,
        earlier: &'s mut [Group<S>],
        model: &'s mut Model,
        meter: &'s mut Meter<'l>,
    ) -> Self {
        table.unmark();
        model.clear();
        for _ in 0..Graph::CONSTANTS {
            table.mark(Id::NONE);
        }
        let (frontier, batch, resolved) = (Graph::CONSTANTS, Batch::default(), Vec::new());
        State { group, table, earlier, model, meter, frontier, batch, batch_room: 0, batch_start: 0, resolved }
    }

    #[inline]
    pub(super) fn nodes(&self) -> usize {
        self.table.marked().len()
    }

    /// The model, and the region that it is a model of.
    pub(super) fn region(&mut self) -> (&mut Model, Region<'_>) {
        (self.model, Region { group: self.group, members: self.table.marked(), frontier: self.frontier })
    }

    /// The node of `id`, which joins the search if it is new to it.
    #[inline]
    pub(super) fn enlist(&mut self, id: Id) -> Node {
        match self.table.record(id).mark() {
            Some(node) => node,
            None if id.is_call() => {
                self.meter.count_judgment();
                let node = self.table.mark(id);
                if self.group.has_outputs && self.table.predicate(id).has_output {
                    self.model.streams.cast(node, Role::Producer);
                }
                node
            }
            None => self.enlist_answer(id),
        }
    }

    fn enlist_answer(&mut self, id: Id) -> Node {
        let producer = self.enlist(self.table.call_of(id));
        self.meter.count_judgment();
        let node = self.table.mark(id);
        self.model.streams.cast(node, Role::AnswerOf(producer));
        self.model.graph.push(Instance::new(producer, false).with_premise(node));
        node
    }

    /// What stands for `id` among an instance's premises.
    #[inline]
    pub(super) fn premise_node(&mut self, id: Id) -> Node {
        constant(self.table.status(id), &mut self.model.graph).unwrap_or_else(|| self.enlist(id))
    }

    #[inline(always)]
    pub(super) fn look_up(&mut self, call: S::Call, output: Option<S::Output>) -> Result<Node, Undecided> {
        if self.batch.len() < self.batch_room {
            let node = DEFERRED | self.batch.len() as Node;
            self.batch.push(call);
            return Ok(node);
        }
        self.look_up_now(call, output)
    }

    #[inline(never)]
    fn look_up_now(&mut self, call: S::Call, output: Option<S::Output>) -> Result<Node, Undecided> {
        let call = self.table.intern_call(call);
        let id = self.table.intern_answer(call, output);
        let node = self.premise_node(id);
        self.check_size().map(|()| node)
    }

    /// Lets look-ups wait for [`flush`](Self::flush), if that pays. A rule that waits for an output would carry a
    /// deferred premise past the flush, so groups with outputs never batch.
    #[inline]
    pub(super) fn open_batch(&mut self, calls: usize) {
        let pays = calls >= 4 && !self.group.has_outputs && self.table.is_large();
        self.batch_room = if pays { MAX_BATCH } else { 0 };
        self.batch_start = self.model.graph.len();
    }

    #[inline]
    pub(super) fn flush(&mut self) -> Result<(), Undecided> {
        if self.batch.len() == 0 { Ok(()) } else { self.flush_premises() }
    }

    #[inline(never)]
    fn flush_premises(&mut self) -> Result<(), Undecided> {
        let State { table, model, meter, batch, resolved, .. } = self;
        resolved.clear();
        table.intern_calls(batch, |table, id| {
            let record = table.record(id);
            resolved.push(constant(record.status(), &mut model.graph).or(record.mark()).unwrap_or_else(|| {
                meter.count_judgment();
                table.mark(id)
            }));
        });
        model.graph.patch(self.batch_start, |premise| {
            if *premise & DEFERRED != 0 {
                *premise = resolved[(*premise & !DEFERRED) as usize];
            }
        });
        self.check_size()
    }

    /// A node that stands for part of a rule instance.
    pub(super) fn hidden_node(&mut self) -> Result<Node, Undecided> {
        self.meter.spend(2)?;
        self.check_size()?;
        Ok(self.table.mark(Id::NONE))
    }

    /// `at` with one more premise. If it is full, its premises first move to a hidden node.
    #[inline(always)]
    pub(super) fn extend(&mut self, at: Instance, premise: Node) -> Result<Instance, Undecided> {
        let at = if at.is_full() { at.sibling(at.head()).with_premise(self.fold(at)?) } else { at };
        Ok(at.with_premise(premise))
    }

    /// A hidden node that holds when all the premises of `at` do.
    pub(super) fn fold(&mut self, at: Instance) -> Result<Node, Undecided> {
        let node = self.hidden_node()?;
        self.log(at.with_head(node)).map(|()| node)
    }

    #[inline(always)]
    pub(super) fn log(&mut self, instance: Instance) -> Result<(), Undecided> {
        self.model.graph.push(instance);
        if self.model.graph.is_full() {
            return Err(Undecided::at(Limit::Capacity));
        }
        self.meter.spend(instance.len() as u64 + 1)
    }

    #[inline]
    pub(super) fn check_size(&self) -> Result<(), Undecided> {
        if self.nodes() > Graph::MAX_NODES {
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

/// The constant node for a settled judgment.
#[inline]
fn constant(status: Status, graph: &mut Graph) -> Option<Node> {
    if !status.is_settled() {
        return None;
    }
    if status.has(Status::UNBOUNDED) {
        return Some(Graph::FALSE);
    }
    graph.ground();
    Some(if status.has(Status::HOLDS) { Graph::TRUE } else { Graph::BOUNDED })
}
