use super::Engine;
use super::joins::Joins;
use super::model::Model;
use super::role::Role;
use crate::engine::fixpoint::{Graph, Instance, Node, Weight};
use crate::engine::table::{Answers, Deferred, Id, Status, Table};
use crate::rules::{Call, Kind, Priority, System, Undecided};

const HEAD_START: usize = 4;

/// The judgments that one search has reached: it ties the ids of the table to the nodes of a model.
pub(super) struct Region<'s, S: System> {
    pub(super) engine: Engine<'s, S>,
    pub(super) group: usize,
    pub(super) model: &'s mut Model,
    /// Where the log stood when the round began, if that defers its look-ups, and the node for each ticket.
    round_start: Option<usize>,
    pub(super) resolved: Vec<Node>,
    /// The bytes of waiting rules, and those that the table has grown by.
    pub(super) waiting_bytes: usize,
    pub(super) table_bytes: i64,
    /// The bytes of the model and of waiting rules that the meter knows of.
    pub(super) counted_bytes: i64,
    /// How much of the log has been paid for.
    pub(super) paid_words: usize,
    /// Whether the rules have turned out to have no meaning, so that nothing more may be settled.
    pub(super) is_ambiguous: bool,
}

impl<'s, S: System> Region<'s, S> {
    pub(super) fn new(engine: Engine<'s, S>, group: usize, model: &'s mut Model) -> Self {
        engine.table.begin_numbering();
        model.clear();
        if S::HAS_JOINS && model.group.kind == Kind::Joined {
            model.joins = Joins::new(engine.history.keeps_values);
            // A panic may have left some.
            engine.table.clear_slots(group);
        }
        Region {
            engine,
            group,
            model,
            round_start: None,
            resolved: Vec::new(),
            waiting_bytes: 0,
            table_bytes: 0,
            counted_bytes: 0,
            paid_words: 1,
            is_ambiguous: false,
        }
    }

    /// Whether `call` is of this search's group, and may have answers that the table lacks.
    #[inline]
    pub(super) fn is_open(&self, call: Id) -> bool {
        Table::<S>::predicate(call).group == self.group && !self.engine.table.status(call).has(Status::COMPLETE)
    }

    /// The node of `id`, which joins the search if it is new to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enlist(&mut self, id: Id) -> Node {
        self.engine.table.number(id).unwrap_or_else(|| self.admit(id))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admit(&mut self, id: Id) -> Node {
        if self.model.group.has_outputs { self.admit_among_outputs(id) } else { self.give_node(id) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give_node(&mut self, id: Id) -> Node {
        self.engine.meter.count_judgments(1);
        self.model.open_calls += usize::from(id.is_call());
        self.engine.table.give_number(id, &mut self.model.members)
    }

    #[inline(never)]
    fn admit_among_outputs(&mut self, id: Id) -> Node {
        let predicate = Table::<S>::predicate(id);
        if !predicate.has_output {
            let node = self.give_node(id);
            if self.model.group.kind == Kind::Mixed && matches!(predicate.priority, Priority::Coinductive(_)) {
                self.model.graph.push(Instance::new(node, true));
            }
            return node;
        }
        let call = self.engine.table.call_of(id);
        let producer = self.engine.table.number(call).unwrap_or_else(|| self.start_producer(call));
        self.engine.table.number(id).unwrap_or_else(|| self.admit_answer(id, producer))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admit_answer(&mut self, answer: Id, producer: Node) -> Node {
        let node = self.give_node(answer);
        self.model.streams.cast(node, Role::AnswerOf(producer));
        if self.model.is_linked(producer) {
            self.model.graph.push(Instance::new(producer, false).with_premise(node));
        }
        node
    }

    /// A call that an earlier search left incomplete is expanded again, but its first known answers need not wait for
    /// that. They are few, so that a search that went far cannot slow this one.
    fn start_producer(&mut self, call: Id) -> Node {
        let producer = self.give_node(call);
        self.model.streams.cast(producer, Role::Producer);
        let mut answer = None;
        for _ in 0..if self.model.group.kind == Kind::Joined { 0 } else { HEAD_START } {
            answer = self.engine.table.answer_after(call, Answers::Bounded, answer);
            let Some(known) = answer else { break };
            let is_only_bounded = !self.engine.table.status(known).has(Status::HOLDS);
            let node = self.admit_answer(known, producer);
            self.model.graph.push(Instance::new(node, is_only_bounded));
        }
        producer
    }

    /// What stands for `id` among an instance's premises.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn premise_node(&mut self, id: Id) -> Node {
        constant(self.engine.table.status(id), &mut self.model.graph).unwrap_or_else(|| self.enlist(id))
    }

    /// The same for a judgment that is yet to be looked up.
    #[inline]
    pub(super) fn look_up<C: Call<S>>(&mut self, call: C, output: Option<C::Output>) -> Result<Node, Undecided> {
        let id = self.engine.table.intern(call, output);
        let node = self.premise_node(id);
        self.check_key::<(C, C::Output)>().map(|()| node)
    }

    /// The same in a group without outputs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look_up_call<C: Call<S>>(&mut self, call: C) -> Result<Node, Undecided> {
        let (Engine { table, meter, .. }, model) = (&mut self.engine, &mut *self.model);
        let call = table.find_call(call);
        if let Some(node) = call.number().or_else(|| constant(call.status(), &mut model.graph)) {
            return Ok(node);
        }
        meter.count_judgments(1);
        model.open_calls += 1;
        let node = call.give_number(&mut model.members);
        self.check_key::<C>().map(|()| node)
    }

    /// What stands for `call` among the reads of a brief call.
    #[inline(never)]
    pub(super) fn read_node<C: Call<S>>(&mut self, call: C) -> Node {
        let id = self.engine.table.intern_call(call);
        read_constant(self.engine.table.status(id)).unwrap_or_else(|| self.enlist(id))
    }

    /// Logs an instance whose head is a call, and which concludes `output` for it.
    #[inline]
    pub(super) fn answer<C: Call<S>>(&mut self, at: Instance, output: C::Output) -> Result<(), Undecided> {
        let id = self.engine.table.intern_answer::<C>(self.model.members.id(at.head()), Some(output));
        let known = self.engine.table.number(id);
        let node = known.unwrap_or_else(|| self.admit_answer(id, at.head()));
        self.model.graph.push(at.with_head(node));
        self.check_key::<C::Output>()?;
        self.pay_now_and_then()
    }

    /// Defers the look-ups of this round if that pays.
    ///
    /// Never with large keys, which would not count towards the memory until then.
    pub(super) fn start_deferring(&mut self, deferred: &Deferred<S>) {
        let has_small_keys = self.table_bytes < 512 * self.model.nodes() as i64;
        let may_defer = !self.model.group.has_outputs || self.model.group.kind == Kind::Joined;
        if may_defer && has_small_keys && self.engine.table.is_large(self.group) {
            self.round_start = Some(self.model.graph.len());
            deferred.open();
        }
    }

    /// Looks up what the round has deferred, and patches the log.
    #[inline]
    pub(super) fn end_round(&mut self, deferred: &Deferred<S>) -> Result<(), Undecided> {
        if let Some(start) = self.round_start.take() {
            self.resolve(deferred, start);
        }
        if S::HAS_JOINS && self.model.group.kind == Kind::Joined {
            self.model.joins.link_reads(&self.model.graph);
        }
        let weighed = if S::HAS_MIXED && self.model.group.kind == Kind::Mixed { self.weigh() } else { Ok(()) };
        weighed.and(self.pay())
    }

    /// Gives the new nodes their weights.
    fn weigh(&mut self) -> Result<(), Undecided> {
        let (Engine { system, table, history, .. }, Model { members, weights, .. }) =
            (&mut self.engine, &mut *self.model);
        let (mut last, mut weighed) = (None, Ok(()));
        for id in members.ids_from(weights.len()) {
            let priority = (id != Id::NONE).then(|| table.priority(system, id));
            weights.push(priority.map_or(Weight::NEUTRAL, Weight::from));
            // Only rules that are known at run time can get this wrong.
            if let Some(priority) = priority.filter(|&priority| last.replace(priority) != Some(priority)) {
                let (Priority::Inductive(level) | Priority::Coinductive(level)) = priority;
                history.priorities.insert((self.group, priority));
                let both = [Priority::Inductive(level), Priority::Coinductive(level)];
                if both.iter().all(|&kind| history.priorities.contains(&(self.group, kind))) {
                    let message = format!(
                        "judgments of both kinds have the priority {level}; give the kind that should win a higher one"
                    );
                    weighed = Err(table.blame(Undecided::other(message), id));
                }
            }
        }
        self.is_ambiguous |= weighed.is_err();
        weighed
    }

    fn resolve(&mut self, deferred: &Deferred<S>, start: usize) {
        let Region { engine: Engine { table, meter, .. }, model, resolved, .. } = self;
        let Model { group, members, graph, streams, .. } = model;
        let is_joined = S::HAS_JOINS && group.kind == Kind::Joined;
        resolved.resize(deferred.tickets(), Graph::FALSE);
        let (nodes, resolved) = (members.len(), &mut resolved[..]);
        deferred.close(
            table,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |ticket, call, is_in_turn| {
                let mut settled = |status| if is_joined { read_constant(status) } else { constant(status, graph) };
                let known = call.number().or_else(|| settled(call.status()));
                let node = known.or_else(|| is_in_turn.then(|| call.give_number(members)));
                node.inspect(|&node| resolved[ticket] = node).is_some()
            },
        );
        if is_joined {
            (nodes..members.len()).for_each(|node| streams.cast(node as Node, Role::Producer));
        }
        meter.count_judgments(members.len() - nodes);
        self.model.open_calls += members.len() - nodes;
        self.model.graph.redeem(start, resolved);
    }

    /// A node that stands for part of a rule instance.
    pub(super) fn hidden_node(&mut self) -> Result<Node, Undecided> {
        self.engine.meter.spend(2)?;
        self.check_judgment()?;
        Ok(self.model.members.skip())
    }

    /// Writes what the evaluated model has settled to the table, and forgets the rest. Ids may change.
    pub(super) fn settle(&mut self) {
        self.model.statuses.resize(self.model.nodes(), Status::UNKNOWN);
        super::circular::note(self.model);
        let (table, model) = (&mut *self.engine.table, &mut *self.model);
        if !model.is_exhausted {
            table.forget_unsettled(self.group, &mut model.members, &model.statuses);
        }
        self.engine.history.changes += 1;
        if S::HAS_JOINS && model.group.kind == Kind::Joined {
            self.settle_values();
        }
        let (table, model) = (&mut *self.engine.table, &*self.model);
        table.learn_numbered(&model.members, &model.statuses);
        match model.group.kind {
            Kind::Inductive | Kind::Coinductive | Kind::Flexible => {
                table.rank_all(&model.members, model.derivation_order());
                table.rank_all(&model.members, &model.unlinked);
            }
            Kind::Joined => {}
            Kind::Mixed => table.rank_strategy(&model.members, &model.strategy),
        }
        table.end_numbering(&model.members);
        self.count_bytes(0);
    }
}

/// The constant node for a settled judgment.
#[inline]
fn constant(status: Status, graph: &mut Graph) -> Option<Node> {
    status.is_settled().then(|| {
        graph.constant(match status {
            _ if status.has(Status::HOLDS) => Graph::TRUE,
            _ if status.has(Status::BOUNDED) => Graph::BOUNDED,
            _ if status.has(Status::CIRCULAR) => Graph::CIRCULAR,
            _ => Graph::FALSE,
        })
    })
}

/// The same for a read of a joined call. Its value is no news, so nothing follows from the edge.
#[inline]
fn read_constant(status: Status) -> Option<Node> {
    status.has(Status::COMPLETE).then_some(Graph::FALSE)
}
