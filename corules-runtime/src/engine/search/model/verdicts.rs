//! From a model to statuses, and from there to the table.
//!
//! The log is the under-approximation. The over-approximation adds supposed edges, which must cover every instance that
//! the log lacks; see [`fixpoint::approximation`](crate::engine::fixpoint). Such an instance is of one of two sorts.
//!
//! 1. It belongs to an open call. An axiom for that call covers it.
//! 2. It continues a suspension, so its premises start with the suspension's prefix. If that is ready, an edge from the
//!    prefix alone covers it. If not, it also needs an item of the stream that has not been handed out.
//!
//! With outputs, the head of a missing instance may be an answer that has no node yet. So each node `n` gets a *shadow*,
//! `nodes + n`, which for a stream reads "it may have an item that has not been handed out". The supposed edges of a
//! producer lead to its shadow, and from there to the producer and to each of its answers, any of which they might have
//! concluded. An answer or a gate that is not derived yet would be a new item if it were, so it leads to the shadow of
//! its stream. A consumer that is not ready has that shadow as its last premise. An item of a `forall … yield` is like a
//! producer, since each further way through it gives new instances.
//!
//! A premise that is undefined is covered too, for good: see [`doubts`](super::doubts). Where there may be one, a flexible
//! group lets the edges of such an answer lead to the shadow in its place, which covers the same instances.
//!
//! So a shadow that fails tells more: no further answer of that producer holds, or is in the bound.

use super::{Model, Role, Semantics};
use crate::engine::{Approximation, Engine, Graph, Instance, Meter, Need, Node, Problem, Status};
use crate::rules::{Kind, Outcome};

/// Unfinished work that an evaluator keeps, and that the model does not show.
pub(crate) trait Pending {
    fn is_empty(&self) -> bool;

    /// Adds the edges that cover it.
    fn suppose(&self, model: &mut Model);
}

impl Model {
    /// Whether the statuses meet the need.
    pub(crate) fn is_met(&self) -> bool {
        self.statuses.get(self.root as usize).is_some_and(|&status| self.need.is_met(status))
    }

    /// Whether the root has entered the bound, and that is all that is asked.
    pub(crate) fn is_met_by_bound(&self) -> bool {
        let is_enough = match self.need {
            Need::Truth => !self.group.kind.has_steps(),
            Need::Bound => true,
            Need::Answers | Need::Origins => false,
        };
        is_enough && self.is_derived(self.root)
    }

    /// Whether [`evaluate`](Self::evaluate) may meet the need. Cheaper, since it stops once it knows about the root.
    pub(crate) fn may_be_met(&mut self, meter: &Meter<'_>) -> Outcome<bool> {
        if self.group.has_negation || !self.doubts.stand_ins.is_empty() {
            return Ok(true);
        }
        let (semantics, is_all) = (self.semantics(), self.need == Need::Answers);
        let of_bound = semantics.bounded.as_ref().filter(|_| self.need != Need::Truth);
        let meaning = of_bound.map_or(semantics.meaning, |bounded| bounded.meaning);
        let node = if is_all { self.shadow(self.root) } else { self.root };
        let decide = |work: &mut Approximation, problem: Problem<'_>| work.holds(meaning, problem, node);
        let holds = !is_all && self.may_hold() && self.with_under(meter, decide)?;
        Ok(holds || !self.with_over(meter, None, |problem, _| decide(&mut Approximation::default(), problem))?)
    }

    /// Without a choice, the root needs every call that is still open. Knowing that spares subtyping an eighth of its memory.
    fn may_hold(&mut self) -> bool {
        let heads = self.nodes() - Graph::CONSTANTS - self.open_calls;
        self.has_choice |= self.group.has_outputs || self.suspensions.has_remainders;
        self.has_choice = self.has_choice || self.graph.edges(0..self.graph.len()).nth(heads).is_some();
        self.has_choice || self.open_calls == 0
    }

    /// Works out what is settled about each node. If a limit stops that, it keeps what the last evaluation found.
    pub(crate) fn evaluate(&mut self, engine: &Engine<'_>, pending: Option<&dyn Pending>) -> Outcome {
        let meter = &engine.meter;
        let Semantics { meaning, outputs, .. } = self.semantics();
        self.advance(meter);
        let is_exhausted =
            self.open_calls == 0 && !self.suspensions.any_is_ready() && pending.is_none_or(Pending::is_empty);
        let is_exact = is_exhausted && self.doubts.stand_ins.is_empty() && !self.group.has_negation;
        if is_exhausted {
            self.under.least.finish();
        }
        let mut statuses = std::mem::take(&mut self.statuses);
        statuses.resize(self.nodes(), Status::UNKNOWN);
        let strategy = self.with_under(meter, |under, problem| {
            let solution = meaning(under, problem, None)?;
            // Once nothing is missing, the two approximations are the same.
            for ((status, &holds), &is_bounded) in statuses.iter_mut().zip(solution.holds).zip(solution.is_bounded) {
                let (under, over) = ([holds, is_bounded], [holds || !is_exact, is_bounded || !is_exact]);
                *status = Status::of_approximations(under, over) | Status::FINISHED.when(is_exact);
            }
            Ok(solution.strategy.unwrap_or_default())
        });
        self.is_exhausted = is_exhausted && strategy.is_ok();
        let evaluated = strategy.and_then(|strategy| {
            self.strategy = strategy;
            outputs.iter().for_each(|outputs| (outputs.sum_up)(self, &mut statuses));
            if is_exact { Ok(()) } else { self.refute(&mut statuses, engine, pending) }
        });
        self.statuses = statuses;
        evaluated
    }

    /// Adds what fails however the search goes on.
    fn refute(&mut self, statuses: &mut [Status], engine: &Engine<'_>, pending: Option<&dyn Pending>) -> Outcome {
        let (Semantics { meaning, outputs, undefinable, .. }, is_exhausted) =
            (self.semantics(), std::mem::take(&mut self.is_exhausted));
        let strategy = self.with_over(&engine.meter, pending, |problem, model| {
            let mut over = Approximation::default();
            let solution = meaning(&mut over, problem, None)?;
            for (node, status) in (0..).zip(&mut *statuses) {
                let at_most = [solution.holds[node as usize], solution.is_bounded[node as usize]];
                *status |= Status::of_approximations([false; 2], at_most);
                if model.roles.of(node) == Role::Producer {
                    let shadow = model.shadow(node) as usize;
                    *status |= Status::CLOSED.when(!solution.holds[shadow])
                        | Status::FINISHED.when(!solution.is_bounded[shadow]);
                }
            }
            if let Some(strategy) = solution.strategy.as_ref().filter(|_| model.group.has_negation) {
                strategy.order.iter().for_each(|&node| statuses[node as usize] |= Status::PROVED);
            }
            if let Some(undefinable) = undefinable {
                (undefinable.settle)(model, engine.table, statuses, problem, &solution, is_exhausted);
            }
            Outcome::Ok(solution.strategy)
        })?;
        if self.group.has_negation {
            self.strategy = strategy.unwrap_or_default();
        }

        self.is_exhausted = is_exhausted;
        outputs.iter().for_each(|outputs| (outputs.reopen)(self, statuses));
        Ok(())
    }

    fn with_under<T>(&mut self, meter: &Meter<'_>, solve: impl FnOnce(&mut Approximation, Problem<'_>) -> T) -> T {
        let Model { group, graph, weights, members, under, open_calls, .. } = self;
        let is_total = *open_calls == 0 && !group.has_outputs;
        solve(under, Problem { group: *group, graph, nodes: members.len(), logged: None, is_total, weights, meter })
    }

    /// Lets `solve` see the over-approximation. In a group with outputs, the bound must be up to date.
    pub(super) fn with_over<T>(
        &mut self,
        meter: &Meter<'_>,
        pending: Option<&dyn Pending>,
        solve: impl FnOnce(Problem<'_>, &Model) -> T,
    ) -> T {
        let (log_len, copies) = (self.graph.len(), 1 + usize::from(self.group.has_outputs));
        meter.note_work(self.nodes() + self.suspensions.all.len());
        self.graph.reserve(2 * self.open_calls);
        self.semantics().outputs.iter().for_each(|outputs| (outputs.suppose)(self));
        self.suppose();
        self.semantics().undefinable.iter().for_each(|undefinable| (undefinable.suppose)(self, log_len));
        pending.into_iter().for_each(|pending| pending.suppose(self));
        let Model { group, ref graph, ref weights, .. } = *self;
        let doubled = weights.repeat(2 * (copies - 1));
        let (nodes, weights) = (copies * self.nodes(), if copies == 1 { weights } else { &doubled });
        let solved =
            solve(Problem { group, graph, nodes, logged: Some(log_len), is_total: copies == 1, weights, meter }, self);
        self.graph.truncate(log_len);
        solved
    }

    fn suppose(&mut self) {
        for suspension in self.suspensions.live() {
            let prefix = suspension.prefix.with_head(self.supposed_head(suspension.prefix.head()));
            if suspension.is_ready() {
                self.graph.push(prefix);
            } else {
                self.graph.push_with(prefix, self.shadow(suspension.stream));
            }
        }
        // With no call open, the runs may have been released.
        for call in 0..if self.open_calls == 0 { 0 } else { self.nodes() as Node } {
            if self.is_open(call) {
                self.graph.push(Instance::new(self.supposed_head(call), false));
            }
        }
    }

    pub(crate) fn shadow(&self, node: Node) -> Node {
        self.nodes() as Node + node
    }

    /// The head of the supposed edges that stand for what the rules of `head` may yet conclude.
    pub(crate) fn supposed_head(&self, head: Node) -> Node {
        if self.roles.of(head).counts_ways() { self.shadow(head) } else { head }
    }

    /// Writes the statuses of the last evaluation to the table, with ranks.
    pub(crate) fn settle(&mut self, engine: &Engine<'_>) {
        let table = engine.table;
        engine.meter.note_work(self.nodes());
        self.runs.release();
        self.statuses.resize(self.nodes(), Status::UNKNOWN);
        self.note_circular();
        table.learn_all(&self.members, &self.statuses);
        match self.group.kind {
            Kind::Inductive | Kind::Coinductive | Kind::Flexible => {
                table.rank_all(&self.members, self.derivation_order());
                table.rank_all(&self.members, &self.unlinked);
            }
            Kind::Mixed => self.semantics().weighted.iter().for_each(|weighted| (weighted.rank)(self, table)),
            // Its evaluator ranks each value as it came about.
            Kind::Joined => {}
        }
    }
}
