use std::ops::Range;

use super::Need;
use super::joins::Joins;
use super::role::Role;
use super::runs::Runs;
use super::streams::Streams;
use crate::engine::budget::Meter;
use crate::engine::fixpoint::{Graph, Header, Instance, Node, Problem, Question, Reading, Strategy, Weight};
use crate::engine::table::{Id, Numbering, Status};
use crate::rules::{GroupInfo, Kind, Undecided};

/// Up to this many nodes, buffers are kept for their next use.
pub(super) const SMALL: usize = 1 << 12;

/// What to make of all that is unexplored. What holds in the first and what fails in the second is settled, however the
/// search goes on.
#[derive(Clone, Copy)]
enum Outlook {
    Pessimistic,
    Optimistic,
}

/// A call that a round expands.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub(super) call: Node,
    pub(super) id: Id,
    /// The length of the log after its expansion, and zero before.
    pub(super) log_len: u32,
}

impl Turn {
    #[inline]
    pub(super) fn of(model: &Model, call: Node) -> Self {
        Turn { call, id: model.members.id(call), log_len: 0 }
    }
}

/// The rule instances that one search has met, and what follows from them.
pub(super) struct Model {
    pub(super) group: GroupInfo,
    /// The judgment of each node. Hidden nodes and constants have none.
    pub(super) members: Numbering,
    pub(super) graph: Graph,
    pub(super) streams: Streams,
    pub(super) runs: Runs,
    pub(super) joins: Joins,
    /// The calls with no instance, and those with one that a premise of an earlier group stopped.
    pub(super) dead_ends: Vec<Node>,
    pub(super) open_calls: usize,
    /// Whether any call has had more than one edge.
    has_choice: bool,
    /// In a mixed group, by node. Between rounds there is one for each.
    pub(super) weights: Vec<Weight>,
    /// A buffer.
    pub(super) round: Vec<Turn>,
    /// After [`evaluate`](Self::evaluate): whether there was nothing left to explore, and what is settled about each node.
    pub(super) is_exhausted: bool,
    pub(super) statuses: Vec<Status>,
    pub(super) strategy: Strategy,
    /// The calls in the bound that are not [linked](Self::is_linked).
    pub(super) unlinked: Vec<Node>,
    /// This one only grows, and so its bound is never computed twice.
    pessimistic: Reading,
    /// Most searches end before they look.
    optimistic: Option<Box<Reading>>,
    /// The length of the log at the last [`advance`](Self::advance).
    advanced: usize,
    /// The next spare one, while it is spare itself.
    pub(super) below: Option<Box<Model>>,
}

impl Model {
    pub(super) fn new(group: GroupInfo) -> Self {
        Model {
            group,
            members: Numbering::default(),
            graph: Graph::default(),
            streams: Streams::default(),
            runs: Runs::default(),
            joins: Joins::default(),
            dead_ends: Vec::new(),
            open_calls: 0,
            has_choice: false,
            weights: Vec::new(),
            round: Vec::new(),
            is_exhausted: false,
            statuses: Vec::new(),
            strategy: Strategy::default(),
            unlinked: Vec::new(),
            pessimistic: Reading::default(),
            optimistic: None,
            advanced: 0,
            below: None,
        }
    }

    pub(super) fn clear(&mut self) {
        self.members.restart(Graph::CONSTANTS as u32);
        self.graph.clear(self.group.has_outputs);
        self.streams.clear();
        self.runs.clear(self.graph.len());
        self.dead_ends.clear();
        (self.open_calls, self.has_choice) = (0, false);
        self.weights.clear();
        self.statuses.clear();
        self.is_exhausted = false;
        self.strategy = Strategy::default();
        self.unlinked.clear();
        self.pessimistic.clear();
        self.advanced = 0;
    }

    #[inline]
    pub(super) fn nodes(&self) -> usize {
        self.members.len()
    }

    /// Whether the bound is brought up to date after each round. While it costs little, an inductive search does that
    /// too, and so stops at its first proof.
    #[inline]
    pub(super) fn is_eager(&self) -> bool {
        self.group.has_outputs || (self.group.kind == Kind::Inductive && self.nodes() <= SMALL)
    }

    /// Whether it is a call that has not been expanded.
    #[inline]
    pub(super) fn is_open(&self, node: Node) -> bool {
        self.members.id(node).is_call() && !self.runs.is_expanded(node)
    }

    /// Whether a call with outputs has an edge from each answer. Those edges would be half of the log, so a call has
    /// them only if something may rest on it.
    #[inline]
    pub(super) fn is_linked(&self, producer: Node) -> bool {
        // The root's call is the first node.
        self.group.takes_any_output || self.group.kind == Kind::Mixed || producer as usize == Graph::CONSTANTS
    }

    /// Lets each call that is not linked hold, or be in the bound, if an answer is.
    fn sum_up_answers(&mut self, statuses: &mut [Status]) {
        self.unlinked.clear();
        for (answer, producer) in self.streams.answers() {
            let (news, known) = (statuses[answer as usize], &mut statuses[producer as usize]);
            if news.has(Status::BOUNDED) && !known.has(Status::BOUNDED) {
                *known = known.without(Status::UNBOUNDED) | Status::BOUNDED;
                self.unlinked.push(producer);
            }
            if news.has(Status::HOLDS) {
                *known = known.without(Status::FAILS) | Status::HOLDS;
            }
        }
    }

    /// Notes the runs of a round. One that does not end with an instance of its call may have none.
    #[inline]
    pub(super) fn note_expanded(&mut self, turns: &[Turn]) {
        let (mut start, dead_ends) = (self.runs.start(), self.dead_ends.len());
        self.runs.finish_expansions(self.members.len(), turns.iter().map(|turn| (turn.call, turn.log_len)));
        self.open_calls -= turns.len();
        let (log, mut has_choice) = (self.graph.words(0..self.graph.len()), false);
        for turn in turns {
            let words = &log[std::mem::replace(&mut start, turn.log_len as usize)..turn.log_len as usize];
            let last = Header::last(words);
            has_choice |= last.is_some_and(|header| header.len() + 1 < words.len());
            if last.is_none_or(|header| header.head() != turn.call) {
                self.dead_ends.push(turn.call);
            }
        }
        self.has_choice |= has_choice;
        if self.dead_ends.len() > dead_ends {
            self.graph.note_flaw();
        }
    }

    fn has_no_work(&self) -> bool {
        let is_any_ready = self.streams.subscriptions().iter().any(|subscription| subscription.is_ready);
        !is_any_ready && self.open_calls == 0 && self.joins.agenda.len() == 0
    }

    /// Visits the premises in these runs, and the streams that they wait for. A call stands in for its answer.
    #[inline]
    pub(super) fn for_each_demand(&self, runs: Range<u32>, mut visit: impl FnMut(Node)) {
        for edge in self.graph.edges(self.runs.words(runs.clone())) {
            edge.premises.iter().for_each(|&premise| visit(self.streams.owner(premise)));
        }
        for rule in self.streams.of_runs(runs).map(|index| &self.streams.subscriptions()[index as usize]) {
            rule.prefix.premises().chain([rule.stream]).for_each(|premise| visit(self.streams.owner(premise)));
        }
    }

    /// Whether it is known to be in the bound, as of the last [`advance`](Self::advance).
    #[inline]
    pub(super) fn is_derived(&self, node: Node) -> bool {
        self.pessimistic.least.derived().get(node as usize) == Some(&true)
    }

    /// The nodes of the bound, each after the premises that derived it.
    pub(super) fn derivation_order(&self) -> &[Node] {
        self.pessimistic.least.order()
    }

    #[inline]
    pub(super) fn is_behind(&self) -> bool {
        self.advanced != self.graph.len()
    }

    /// Orders the agenda of a joined group by what each call has demanded so far.
    pub(super) fn order_agenda(&mut self) {
        let (mut starts, mut callees) = (vec![0], Vec::new());
        for call in 0..self.nodes() as Node {
            self.runs.of(call).for_each(|run| self.for_each_demand(run..run + 1, |callee| callees.push(callee)));
            starts.push(callees.len() as u32);
        }
        let of = |call: Node| &callees[starts[call as usize] as usize..starts[call as usize + 1] as usize];
        self.joins.agenda.reorder(self.members.len(), of);
        self.joins
            .relink((0..self.members.len() as Node).flat_map(|call| of(call).iter().map(move |&read| (call, read))));
    }

    /// Brings the bound up to date, and tells waiting rules of the answers that have entered it.
    #[inline]
    pub(super) fn advance(&mut self) {
        self.advanced = self.graph.len();
        self.pessimistic.least.advance(&self.graph, self.members.len());
        if self.group.has_outputs {
            self.streams.publish(self.pessimistic.least.order());
        }
    }

    /// Whether [`evaluate`](Self::evaluate) may meet the need. Cheaper, since it stops once it knows about the root.
    pub(super) fn may_meet(&mut self, root: Node, need: Need, meter: &Meter<'_>) -> Result<bool, Undecided> {
        let twin = self.nodes() as Node + root;
        // Without a choice, the root needs every call that is still open.
        let may_hold = self.has_choice || self.group.has_outputs || self.open_calls == 0;
        let mut answer =
            |outlook, question| self.read(outlook, meter, |reading, problem, _| reading.answer(problem, question));
        let question = match need {
            Need::Truth => Question::Holds(root),
            Need::Bound => Question::IsBounded(root),
            Need::Answers => return Ok(!answer(Outlook::Optimistic, Question::IsBounded(twin))?),
        };
        Ok((may_hold && answer(Outlook::Pessimistic, question)?) || !answer(Outlook::Optimistic, question)?)
    }

    /// Works out what is settled about each node. If a limit stops that, it keeps what the last evaluation found.
    pub(super) fn evaluate(&mut self, meter: &Meter<'_>) -> Result<(), Undecided> {
        if self.group.has_bound() {
            self.advance();
        }
        let is_exhausted = self.has_no_work();
        if is_exhausted {
            self.pessimistic.least.finish();
        }
        let (mut statuses, members) = (std::mem::take(&mut self.statuses), self.nodes());
        statuses.resize(members, Status::UNKNOWN);
        let proved = self.read(Outlook::Pessimistic, meter, |reading, problem, _| {
            let solution = reading.solve(problem)?;
            let unknown = (Status::EXCLUDED | Status::COMPLETE).when(!is_exhausted);
            for ((status, &holds), &is_bounded) in statuses.iter_mut().zip(solution.holds).zip(solution.is_bounded) {
                *status = (proved(holds, is_bounded) | refuted(holds, is_bounded) | Status::COMPLETE).without(unknown);
            }
            Ok(std::mem::take(&mut reading.strategy))
        });
        self.is_exhausted = is_exhausted && proved.is_ok();
        let evaluated = proved.and_then(|strategy| {
            self.strategy = strategy;
            self.sum_up_answers(&mut statuses);
            if is_exhausted { Ok(()) } else { self.refute(&mut statuses, meter) }
        });
        if self.group.kind == Kind::Joined {
            self.joins.finalise(&mut statuses, &self.streams);
        }
        self.statuses = statuses;
        evaluated
    }

    /// Adds what an earlier evaluation has settled.
    pub(super) fn recall(&mut self, known: &[Status]) {
        self.statuses.iter_mut().zip(known).for_each(|(status, &known)| *status |= known);
    }

    /// Adds what fails however the search goes on.
    fn refute(&mut self, statuses: &mut [Status], meter: &Meter<'_>) -> Result<(), Undecided> {
        let members = statuses.len();
        self.read(Outlook::Optimistic, meter, |reading, problem, streams| {
            let solution = reading.solve(problem)?;
            for (node, status) in statuses.iter_mut().enumerate() {
                *status |= refuted(solution.holds[node], solution.is_bounded[node]);
                if streams.role(node as Node) == Role::Producer {
                    *status |= Status::CLOSED.when(!solution.holds[members + node]);
                    *status |= (Status::LISTED | Status::COMPLETE).when(!solution.is_bounded[members + node]);
                }
            }
            Ok(())
        })?;
        for (answer, producer) in self.streams.answers() {
            if !statuses[answer as usize].is_settled() {
                statuses[producer as usize] = statuses[producer as usize].without(Status::COMPLETE);
            }
        }
        Ok(())
    }

    /// Lets `look` see the graph as it is under `outlook`.
    ///
    /// In a group with outputs the bound must be up to date, and an optimistic graph has a twin for each node.
    fn read<T>(
        &mut self,
        outlook: Outlook,
        meter: &Meter<'_>,
        look: impl FnOnce(&mut Reading, Problem<'_>, &Streams) -> Result<T, Undecided>,
    ) -> Result<T, Undecided> {
        let Model { group, members, graph, streams, runs, joins, weights, pessimistic, optimistic, .. } = self;
        let (group, nodes) = (*group, members.len());
        match outlook {
            Outlook::Pessimistic => graph.supposing(
                |graph| {
                    if self.open_calls > 0 {
                        graph.note_flaw()
                    }
                },
                |graph| look(pessimistic, Problem { group, graph, nodes, weights, meter }, streams),
            ),
            Outlook::Optimistic => {
                let reading = optimistic.get_or_insert_default();
                reading.clear();
                let copies = 1 + usize::from(group.has_outputs);
                let seen = graph.supposing(
                    |graph| {
                        graph.reserve(nodes);
                        streams.suppose_more(graph, pessimistic.least.derived(), nodes as Node);
                        joins.suppose_more(graph, streams, pessimistic.least.derived(), nodes as Node);
                        for call in
                            (0..nodes as Node).filter(|&node| members.id(node).is_call() && !runs.is_expanded(node))
                        {
                            graph.push(Instance::new(streams.outlook(call, nodes as Node), false));
                        }
                    },
                    |graph| {
                        let problem =
                            Problem { group, graph, nodes: copies * nodes, weights: &weights.repeat(copies), meter };
                        look(reading, problem, streams)
                    },
                );
                if nodes > SMALL {
                    *optimistic = None;
                }
                seen
            }
        }
    }
}

fn proved(holds: bool, is_bounded: bool) -> Status {
    Status::HOLDS.when(holds) | Status::BOUNDED.when(is_bounded)
}

fn refuted(may_hold: bool, may_be_bounded: bool) -> Status {
    Status::FAILS.when(!may_hold) | Status::UNBOUNDED.when(!may_be_bounded)
}
