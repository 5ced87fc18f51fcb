//! Premises that are undefined. They are what an open call is, for good: false in the under-approximation, and true in the
//! over-approximation. A node that is between the two once it is [finished](super::finished) is undefined itself.

use super::explain::explain;
use super::finished::Known;
use super::{Model, Role};
use crate::engine::{Edge, Engine, Graph, Id, Instance, Least, Meter, Node, Problem, Solution, Status, Table};
use crate::rules::{GroupInfo, Kind, Outcome, Uses};

/// What only a group in which a judgment may be undefined has to do.
pub(super) struct Undefinable {
    pub(super) stand_in: fn(&mut Model, &Table, Id, Status) -> Node,
    pub(super) suppose: fn(&mut Model, usize),
    pub(super) settle: fn(&Model, &Table, &mut [Status], Problem<'_>, &Solution<'_>, bool),
    pub(super) admit: fn(&mut Model, &Meter<'_>) -> Outcome<bool>,
}

impl Undefinable {
    pub(super) const CODE: Self = Undefinable {
        stand_in: Model::add_stand_in,
        suppose: Model::suppose_doubts,
        settle: Model::settle_doubts,
        admit: Model::admit_doubts,
    };
}

#[derive(Default)]
pub(crate) struct Doubts {
    /// Hidden nodes, each with the undefined judgment that it stands for, and whether it is only its bound that is undefined.
    pub(super) stand_ins: Vec<(Node, Id, bool)>,
    /// Instances that cannot go on, since they need all the outputs of a call, and those are undefined. Each is a node for
    /// its premises so far, and its head.
    pub(crate) abandoned: Vec<(Node, Node)>,
    /// In a group with outputs: the bound if the stand-ins are in it. Consumers get its answers, since some may be undefined.
    pub(super) candidates: Option<Least>,
}

impl Doubts {
    pub(super) fn new(group: &GroupInfo) -> Self {
        // A joined value takes no offer that is in doubt.
        let has_candidates = group.rests_on.has(Uses::NEGATION) && group.has_outputs && group.kind != Kind::Joined;
        Doubts { candidates: has_candidates.then(Least::default), ..Doubts::default() }
    }
}

impl Model {
    /// A node for `id`, of which nothing can be known beyond `status`.
    #[cold]
    pub(crate) fn stand_in(&mut self, engine: &Engine<'_>, id: Id, status: Status) -> Node {
        let undefinable =
            self.semantics().undefinable.as_ref().expect("only a group that rests on a negation has doubts");
        (undefinable.stand_in)(self, engine.table, id, status)
    }

    fn add_stand_in(&mut self, table: &Table, id: Id, status: Status) -> Node {
        let node = self.members.push(table, Id::NONE);
        self.graph.push(Instance::implication(Graph::FALSE, node));
        if status.has(Status::BOUNDED) {
            self.graph.push(Instance::new(node, true));
        }
        self.doubts.candidates.iter_mut().for_each(|least| least.assume(&self.graph, node));
        self.doubts.stand_ins.push((node, id, status.has(Status::FAILS)));
        node
    }

    /// Marks as complete what no further search can change, and notes why that is undefined.
    fn settle_doubts(
        &self,
        table: &Table,
        statuses: &mut [Status],
        problem: Problem<'_>,
        over: &Solution<'_>,
        is_exhausted: bool,
    ) {
        // A rule may have failed for each of these, and its replay has to see that.
        for (answer, _) in self.roles.answers() {
            let is_candidate = self.doubts.candidates.as_ref().is_some_and(|least| least.is_derived(answer));
            statuses[answer as usize] |= Status::CANDIDATE.when(is_candidate);
        }

        let known = &Known::new(problem, statuses, over);
        // A joined value needs all of its demand. What a call's shadow says of it may yet be taken back.
        let is_met = self.need.is_met(statuses[self.root as usize].without(Status::COMPLETE));
        let unfinished = match (is_exhausted, self.group.kind == Kind::Joined) {
            (true, is_joined) if is_joined || self.doubts.abandoned.is_empty() => Vec::new(),
            (false, is_joined) if is_joined || is_met => return,
            _ => {
                let Some(unfinished) = self.unfinished(known) else { return };
                unfinished
            }
        };
        let is_finished = |node: Node| unfinished.get(node as usize) != Some(&true);
        explain(self, table, known, is_finished);
        for (node, status) in (0..).zip(statuses) {
            *status |= Status::COMPLETE.when(is_finished(node) && is_finished(self.supposed_head(node)));
        }
    }

    /// Whether it is a call that may be undefined through an abandoned instance, and so is no candidate yet.
    pub(super) fn awaits_admission(&self, node: Node) -> bool {
        !self.doubts.abandoned.is_empty()
            && self.members.id(node).is_call()
            && (self.roles.of(node) == Role::Plain || self.is_linked(node))
            && self.doubts.candidates.as_ref().is_some_and(|candidates| !candidates.is_derived(node))
    }

    /// Once no work is left, makes candidates of those calls, as they would be had an earlier search settled them. Gives
    /// whether there were any. Consumers may then go on.
    fn admit_doubts(&mut self, meter: &Meter<'_>) -> Outcome<bool> {
        let waiting = Vec::from_iter((0..self.nodes() as Node).filter(|&node| self.awaits_admission(node)));
        if waiting.is_empty() {
            return Ok(false);
        }
        let mut over = Least::default();
        self.with_over(meter, None, |problem, _| over.advance(problem.graph, problem.nodes, None, meter));
        let admitted = Vec::from_iter(waiting.into_iter().filter(|&call| over.is_derived(call)));
        let Some(candidates) = self.doubts.candidates.as_mut().filter(|_| !admitted.is_empty()) else {
            return Ok(false);
        };
        admitted.into_iter().for_each(|call| candidates.assume(&self.graph, call));
        self.advance(meter);
        meter.spend(self.nodes() as u64).map(|()| true)
    }

    /// Whether an answer that is no candidate leads to its call's shadow through its edges, and not by itself. The shadow
    /// leads back to it, and in a flexible group that cycle would keep both undefined.
    pub(super) fn bypasses_answers(&self) -> bool {
        self.group.kind == Kind::Flexible && self.doubts.candidates.is_some()
    }

    /// Adds their edges to the over-approximation, given the length of the log.
    fn suppose_doubts(&mut self, log_len: usize) {
        if let Some(candidates) = self.doubts.candidates.as_ref().filter(|_| self.bypasses_answers()) {
            let bypass = |edge: Edge<'_>| {
                let Role::AnswerOf(producer) = self.roles.of(edge.head) else { return None };
                let instance = Instance::new(self.shadow(producer), edge.is_corule());
                (!candidates.is_derived(edge.head)).then(|| edge.premises().fold(instance, Instance::with_premise))
            };
            let bypasses = Vec::from_iter(self.graph.edges(0..log_len).filter_map(bypass));
            bypasses.into_iter().for_each(|instance| self.graph.push(instance));
        }
        for &(node, _, is_only_bound) in &self.doubts.stand_ins {
            self.graph.push(Instance::new(node, is_only_bound));
        }
        for &(premises, head) in &self.doubts.abandoned {
            self.graph.push(Instance::implication(premises, self.supposed_head(head)));
        }
    }
}
