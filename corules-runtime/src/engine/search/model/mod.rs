//! What one search has met: its judgments as nodes, their rule instances as edges, and what is left unfinished.
//!
//! # Invariants
//!
//! - The first nodes are the constants, and the next is the root's call. A settled judgment is a constant, and no node.
//! - Each edge stands for a real rule instance, or for part of one whose rest is in hidden nodes.
//! - The edges of a run are together in the log, and its suspensions together in their list.
//! - Each instance that is not logged belongs to an *open* call, which has had no run, or continues a suspension.

mod circular;
mod costs;
mod doubts;
mod explain;
mod finished;
mod producers;
mod role;
mod runs;
mod semantics;
mod suspensions;
mod verdicts;
mod weights;

use std::ops::Range;

use costs::Costs;
use doubts::Doubts;
pub(super) use role::{Role, Roles};
use runs::Runs;
pub(super) use semantics::Semantics;
pub(super) use suspensions::{Basis, Suspensions};
pub(super) use verdicts::Pending;

use super::retry::Abort;
use super::{Engine, Need};
use crate::engine::{
    Activity, Approximation, BATCH, Batch, Graph, Id, Meter, Node, Numbering, Status, Strategy, Weight,
};
use crate::rules::{GroupInfo, Kind, Outcome, Uses};

/// A model with more nodes than this is not kept for its buffers, and in an inductive group not advanced each round.
const SMALL: usize = 1 << 12;
/// Keys that take more than this on average are not put off, since they would not count towards the memory until later.
const BATCHED_KEY_BYTES: u64 = 512;

/// What a search is asked.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub(super) root: Id,
    pub(super) need: Need,
    pub(super) semantics: &'static Semantics,
}

/// A call that a round expands.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub(super) call: Node,
    pub(super) id: Id,
    /// The length of the log after its run, once that is finished.
    pub(super) log_len: u32,
}

impl Turn {
    pub(super) fn of(model: &Model, call: Node) -> Self {
        Turn { call, id: model.members.id(call), log_len: u32::MAX }
    }

    pub(super) fn is_finished(&self) -> bool {
        self.log_len != u32::MAX
    }
}

/// The constant node for a settled judgment.
pub(super) fn constant(status: Status) -> Option<Node> {
    status.is_settled().then(|| match status {
        _ if status.has(Status::HOLDS) => Graph::TRUE,
        _ if status.has(Status::BOUNDED) => Graph::BOUNDED,
        _ if status.has(Status::CIRCULAR) => Graph::CIRCULAR,
        _ => Graph::FALSE,
    })
}

#[derive(Default)]
pub(crate) struct Model {
    pub(super) group: GroupInfo,
    pub(super) group_index: usize,
    pub(super) root: Node,
    pub(super) need: Need,
    semantics: Option<&'static Semantics>,
    /// The judgment of each node. Hidden nodes and constants have none.
    pub(super) members: Numbering,
    pub(super) roles: Roles,
    /// In a mixed group, by node. Between rounds there is one for each.
    pub(super) weights: Vec<Weight>,
    pub(super) graph: Graph,
    pub(super) runs: Runs,
    pub(super) suspensions: Suspensions,
    open_calls: usize,
    /// The call whose rules ran last.
    pub(super) running: Node,
    pub(super) costs: Costs,
    pub(super) doubts: Doubts,

    /// The under-approximation. Its graph only grows, so its bound is never computed twice.
    under: Approximation,
    /// Whether some node is known to have more than one edge.
    has_choice: bool,
    /// The length of the log at the last [`advance`](Self::advance).
    advanced: usize,

    /// What the last evaluation found: what is settled about each node, why, and whether nothing was left to explore.
    pub(super) statuses: Vec<Status>,
    strategy: Strategy,
    pub(super) is_exhausted: bool,
    /// The calls in the bound that are not [linked](Self::is_linked).
    unlinked: Vec<Node>,
    /// Whether it must not be evaluated again, since its rules have no meaning or its state is broken.
    pub(super) is_frozen: bool,

    /// Buffers for looking up a batch.
    batch: Batch,
    tickets: Vec<Node>,
}

impl Model {
    /// One that is yet to be [started](Self::start).
    pub(super) fn take(engine: &Engine<'_>) -> Box<Self> {
        engine.history.spare_models.borrow_mut().pop().unwrap_or_default()
    }

    pub(super) fn give_back(mut self: Box<Self>, engine: &Engine<'_>) {
        let is_small = self.nodes().max(self.graph.len() / 8).max(self.suspensions.all.len()) <= SMALL;
        self.members.release(engine.table);
        self.costs.release(&engine.meter);
        if is_small {
            engine.history.spare_models.borrow_mut().push(self);
        }
    }

    pub(super) fn start(&mut self, engine: &Engine<'_>, question: Question) {
        let (table, root) = (engine.table, question.root);
        (self.group, self.group_index) = (*table.group(root), table.predicate(root).group);
        (self.need, self.semantics, self.running) = (question.need, Some(question.semantics), Graph::CONSTANTS as Node);
        (self.open_calls, self.advanced, self.costs) = (0, 0, Costs::new(&engine.meter));
        (self.has_choice, self.is_exhausted, self.is_frozen) = (false, false, false);
        self.roles.clear();
        self.weights.clear();
        self.graph.clear();
        self.runs.clear(engine.meter.max_depth().is_some());
        self.suspensions.clear();
        self.under.least.clear();
        self.statuses.clear();
        self.unlinked.clear();
        self.strategy = Strategy::default();
        self.doubts = Doubts::new(&self.group);

        (0..Graph::CONSTANTS).for_each(|_| _ = self.members.push(table, Id::NONE));
        self.root = self.enlist(engine, root);
        debug_assert!(self.members.id(Graph::CONSTANTS as Node) == table.call_of(root));
    }

    pub(super) fn nodes(&self) -> usize {
        self.members.len()
    }

    fn semantics(&self) -> &'static Semantics {
        self.semantics.expect("it has been started")
    }

    /// Whether it is a call that has had no run.
    pub(super) fn is_open(&self, node: Node) -> bool {
        self.members.id(node).is_call() && !self.runs.is_expanded(node)
    }

    /// Whether all the root's answers are wanted, and its first run has met no other call so far.
    pub(super) fn is_listing_root(&self) -> bool {
        self.need == Need::Answers && self.runs.current() == 1 && self.open_calls == 1
    }

    /// The node of `id`, which joins the search if it is new to it.
    pub(super) fn enlist(&mut self, engine: &Engine<'_>, id: Id) -> Node {
        match self.members.number(engine.table, id) {
            Some(node) => node,
            None => match &self.semantics().outputs {
                Some(outputs) => (outputs.admit)(self, engine, id),
                None => self.give_node(engine, id),
            },
        }
    }

    #[inline]
    fn give_node(&mut self, engine: &Engine<'_>, id: Id) -> Node {
        engine.meter.count_judgments(1);
        self.open_calls += usize::from(id.is_call());
        self.members.push(engine.table, id)
    }

    pub(super) fn hidden_node(&mut self, engine: &Engine<'_>) -> Outcome<Node> {
        engine.meter.spend(2)?;
        if self.nodes().is_multiple_of(256) {
            self.pay(&engine.meter)?;
        }
        Ok(self.members.push(engine.table, Id::NONE))
    }

    /// Starts to put off the look-ups of a round of so many calls, if that pays. Gives whether it does.
    pub(super) fn start_batch(&self, engine: &Engine<'_>, calls: usize) -> bool {
        let tuning = engine.meter.tuning();
        // Reads have to be noted in order.
        let pays = 2 * calls > tuning.round
            && !self.group.rests_on.has(Uses::FACTS)
            && self.costs.key_bytes(&engine.meter) < BATCHED_KEY_BYTES * self.nodes() as u64
            && engine.table.most_calls(&self.group) >= tuning.batch_from;
        if pays {
            engine.history.count(Activity::Batch, 1);
            self.group.predicates().for_each(|predicate| engine.rules.start_batch(predicate));
        }
        pays
    }

    /// Looks up what the round has put off, and redeems its tickets, which are in the log from `start` on.
    pub(super) fn look_up_batch(&mut self, engine: &Engine<'_>, start: usize) {
        let table = engine.table;
        let (mut batch, mut nodes) = (std::mem::take(&mut self.batch), std::mem::take(&mut self.tickets));
        for predicate in self.group.predicates() {
            engine.rules.look_up_batch(engine, predicate, &mut batch);
            if !batch.added.is_empty() {
                let count = batch.added.len();
                self.members.push_calls(table, batch.id(batch.added.start), count as u32);
                engine.meter.count_judgments(count);
                self.open_calls += count;
            }
            nodes.resize(nodes.len().max((predicate + 1) * BATCH), Graph::FALSE);
            for (ticket, call) in batch.calls() {
                nodes[ticket] = self.members.number(table, call).unwrap_or_else(|| {
                    let status = table.status(call);
                    constant(status).unwrap_or_else(|| {
                        if status.has(Status::COMPLETE) {
                            self.stand_in(engine, call, status)
                        } else {
                            self.enlist(engine, call)
                        }
                    })
                });
            }
        }
        self.graph.redeem(start, &nodes);
        (self.batch, self.tickets) = (batch, nodes);
    }

    /// Notes a run of `call`, given the length of the log after it. Runs must come in the order of the log.
    #[inline]
    pub(super) fn finish_run(&mut self, call: Node, log_len: u32) {
        self.suspensions.assign(call, self.runs.current());
        self.open_calls -= usize::from(self.runs.finish(call, log_len));
    }

    /// After the last round, frees what only open calls need, before the fixed point takes its memory.
    pub(super) fn release_runs(&mut self) {
        if self.open_calls == 0 && !self.group.has_outputs && !self.suspensions.any_is_ready() {
            self.runs.release();
        }
    }

    /// The latest run of `call` has started from the beginning, and so stands for all that the others left unfinished.
    pub(super) fn retire_earlier_runs(&mut self, call: Node) {
        self.runs.of(call).skip(1).for_each(|run| self.suspensions.retire(run, &self.roles));
    }

    /// Visits the premises in these runs, and the streams that they wait for. A call stands in for its answer.
    #[inline]
    pub(super) fn for_each_demand(&self, runs: Range<u32>, mut visit: impl FnMut(Node)) {
        for word in self.graph.words(self.runs.words(runs.clone())).iter().filter(|word| !word.is_header()) {
            visit(self.roles.owner(word.node()));
        }
        for suspension in self.suspensions.of_runs(runs).map(|index| &self.suspensions[index]) {
            suspension.prefix.premises().for_each(|premise| visit(self.roles.owner(premise)));
            visit(suspension.stream);
        }
    }

    /// Brings all up to date after some runs, also after one that aborted, and checks the limits.
    pub(super) fn end_round(&mut self, engine: &Engine<'_>) -> Result<(), Abort> {
        if let Some(weighted) = &self.semantics().weighted {
            Abort::catch(|| (weighted.weigh)(self, engine)).inspect_err(|_| self.is_frozen = true)?;
        }
        self.pay(&engine.meter)?;
        // While it costs little, an inductive search does this too, and so stops at its first proof.
        if self.group.has_outputs || (self.group.kind == Kind::Inductive && self.nodes() <= SMALL) {
            self.advance(&engine.meter);
        }
        Ok(())
    }

    /// Brings the bound up to date, if there is one, and wakes the consumers of the answers that have entered it.
    pub(super) fn advance(&mut self, meter: &Meter<'_>) {
        self.semantics().bounded.iter().for_each(|bounded| (bounded.advance)(self, meter));
    }

    fn advance_bound(&mut self, meter: &Meter<'_>) {
        self.advanced = self.graph.len();
        self.under.least.advance(&self.graph, self.members.len(), None, meter);
        self.doubts.candidates.iter_mut().for_each(|least| least.advance(&self.graph, self.members.len(), None, meter));
        self.semantics().outputs.iter().for_each(|outputs| (outputs.publish)(self));
    }

    /// For when no work is left. Gives whether undefined premises may have made more.
    pub(super) fn revive(&mut self, meter: &Meter<'_>) -> Outcome<bool> {
        self.semantics().undefinable.as_ref().map_or(Ok(false), |undefinable| (undefinable.admit)(self, meter))
    }

    pub(super) fn is_behind(&self) -> bool {
        self.advanced != self.graph.len()
    }

    /// Whether it is known to be in the bound, as of the last [`advance`](Self::advance).
    pub(super) fn is_derived(&self, node: Node) -> bool {
        self.under.least.is_derived(node)
    }

    /// The nodes of the bound, each after the premises that derived it.
    pub(super) fn derivation_order(&self) -> &[Node] {
        self.under.least.order()
    }
}
