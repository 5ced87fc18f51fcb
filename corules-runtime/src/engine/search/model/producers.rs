//! Calls with outputs, and their answers, as nodes. [`verdicts`](super::verdicts) says what their shadows are.

use super::{Model, Role};
use crate::engine::{Answers, Engine, Graph, Id, Instance, Node, Status};
use crate::rules::{Kind, Priority};

/// How many known answers an incomplete call starts with. They are few, so that a search that went far cannot slow this one.
const KNOWN_ANSWERS: usize = 4;

/// What only a group with outputs has to do.
pub(super) struct WithOutputs {
    pub(super) admit: fn(&mut Model, &Engine<'_>, Id) -> Node,
    pub(super) publish: fn(&mut Model),
    pub(super) suppose: fn(&mut Model),
    pub(super) sum_up: fn(&mut Model, &mut [Status]),
    pub(super) reopen: fn(&Model, &mut [Status]),
}

impl WithOutputs {
    pub(super) const CODE: Self = WithOutputs {
        admit: Model::admit_among_outputs,
        publish: Model::publish,
        suppose: Model::suppose_shadows,
        sum_up: Model::sum_up_answers,
        reopen: Model::reopen_producers,
    };
}

impl Model {
    fn admit_among_outputs(&mut self, engine: &Engine<'_>, id: Id) -> Node {
        let (table, predicate) = (engine.table, engine.table.predicate(id));
        if !id.is_call() {
            let producer = self.enlist(engine, table.call_of(id));
            return self.enlist_answer(engine, id, producer);
        }
        let node = self.give_node(engine, id);
        if predicate.has_output {
            self.roles.cast(node, Role::Producer);
            // What a joined call has in the bound are values on the way, and no answers.
            let most = if table.is_joined(id) { 0 } else { KNOWN_ANSWERS };
            let is_bounded = |&answer: &Id| table.status(answer).has(Status::BOUNDED);
            for answer in table.answers(id, Answers::Bounded).take(most).filter(is_bounded) {
                let known = self.enlist_answer(engine, answer, node);
                self.graph.push(Instance::new(known, !table.status(answer).has(Status::HOLDS)));
            }
        } else if self.group.kind == Kind::Mixed && matches!(predicate.priority, Priority::Coinductive(_)) {
            // Candidate outputs are derived with the coinductive premises assumed.
            self.graph.push(Instance::new(node, true));
        }
        node
    }

    #[inline]
    pub(crate) fn enlist_answer(&mut self, engine: &Engine<'_>, answer: Id, producer: Node) -> Node {
        let node = match self.members.number_answer(engine.table, answer) {
            Ok(node) => return node,
            Err(node) => node,
        };
        engine.meter.count_judgments(1);
        self.roles.cast(node, Role::AnswerOf(producer));
        if self.is_linked(producer) {
            self.graph.push(Instance::implication(node, producer));
        }
        node
    }

    /// Whether a call with outputs has an edge from each answer. Those edges would be half of the log, so a call has
    /// them only if something may rest on it.
    pub(super) fn is_linked(&self, producer: Node) -> bool {
        self.group.takes_any_output || self.group.kind == Kind::Mixed || producer as usize == Graph::CONSTANTS
    }

    /// Wakes the consumers of the answers that have become candidates.
    fn publish(&mut self) {
        self.suspensions.publish(self.doubts.candidates.as_ref().unwrap_or(&self.under.least).order(), &self.roles);
    }

    /// Adds the supposed edges that tie each stream to its shadow.
    fn suppose_shadows(&mut self) {
        let bypasses = self.bypasses_answers();
        for (node, role) in self.roles.iter() {
            let nodes = self.members.len() as Node;
            let mut imply = |premise, head| self.graph.push(Instance::implication(premise, head));
            match role {
                Role::Plain | Role::Gate | Role::Negated => {}
                Role::Producer => imply(nodes + node, node),
                Role::AnswerOf(producer) => {
                    [(nodes + producer, node), (node, producer)].into_iter().for_each(|(a, b)| imply(a, b))
                }
                Role::ItemOf(gate) => [node, nodes + gate].into_iter().for_each(|head| imply(nodes + node, head)),
            }
            let is_item = self.doubts.candidates.as_ref().unwrap_or(&self.under.least).is_derived(node);
            if let Some(stream) = role.stream(node).filter(|&stream| !is_item && (stream == node || !bypasses)) {
                imply(node, nodes + stream);
            }
        }
    }

    /// Lets each call that is not linked hold, or be in the bound, if an answer is.
    fn sum_up_answers(&mut self, statuses: &mut [Status]) {
        self.unlinked.clear();
        for (answer, producer) in self.roles.answers() {
            let (answer, known) = (statuses[answer as usize], &mut statuses[producer as usize]);
            if answer.has(Status::BOUNDED) && !known.has(Status::BOUNDED) {
                *known = known.without(Status::UNBOUNDED) | Status::BOUNDED;
                self.unlinked.push(producer);
            }
            if answer.has(Status::HOLDS) {
                *known = known.without(Status::FAILS) | Status::HOLDS;
            }
        }
    }

    /// Takes back what a call's shadow says, as far as one of its answers is not known well enough for the table to list it.
    fn reopen_producers(&self, statuses: &mut [Status]) {
        for (answer, producer) in self.roles.answers() {
            let answer = statuses[answer as usize];
            if answer.has(Status::COMPLETE) {
                continue;
            }
            let is_unlisted = !answer.has(Status::BOUNDED | Status::UNBOUNDED | Status::CANDIDATE);
            let lacking = Status::COMPLETE.when(!answer.is_settled())
                | Status::LISTED.when(is_unlisted)
                | Status::CLOSED.when(is_unlisted && !answer.has(Status::FAILS));
            statuses[producer as usize] = statuses[producer as usize].without(lacking);
        }
    }
}
