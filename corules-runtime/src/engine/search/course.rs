//! The course of a search: rounds that go breadth first, turns of the dive between them, and looks at the result.

use super::depth::Depths;
use super::dive::{Dive, Move};
use super::frontier::Frontier;
use super::looks::Looks;
use super::model::Model;
use super::region::Region;
use super::sink::Explorer;
use super::turns::{Position, Turns};
use super::{Engine, Need};
use crate::engine::fixpoint::{Graph, Node};
use crate::engine::table::{Id, Status, Table};
use crate::rules::{Kind, Limit, System, Tasks, Undecided};

/// Meets `need` for `root`, and gives the id that it has afterwards.
pub(super) fn search<S: System>(mut engine: Engine<'_, S>, root: Id, need: Need) -> Result<Id, Undecided> {
    let group = Table::<S>::predicate(root).group;
    engine.table.check_room(group)?;
    let Some(mut model) = engine.history.take_model(S::GROUPS[group]) else { return search_first(engine, root, need) };
    let root = search_in(&mut model, engine.reborrow(), root, need);
    engine.history.keep_model(model);
    root
}

/// Many solvers search only once, so the first model stays on the stack.
#[inline(never)]
fn search_first<S: System>(engine: Engine<'_, S>, root: Id, need: Need) -> Result<Id, Undecided> {
    search_in(&mut Model::new(Table::<S>::group(root)), engine, root, need)
}

fn search_in<S: System>(model: &mut Model, mut engine: Engine<'_, S>, root: Id, need: Need) -> Result<Id, Undecided> {
    let (group, began) = (Table::<S>::predicate(root).group, engine.meter.steps());
    // A joined call has its one value or no verdict, so its other answers are no part of the search.
    let joined_answer = (Table::<S>::is_joined(root) && !root.is_call()).then_some(root);
    joined_answer.iter().for_each(|answer| engine.table.pin(answer.predicate()));
    let (root, need) =
        if Table::<S>::is_joined(root) { (engine.table.call_of(root), Need::Answers) } else { (root, need) };

    let explorer = Explorer::new(Region::new(engine.reborrow(), group, model));
    let outcome = Search::new(&explorer, root, need).run();
    explorer.region.borrow_mut().settle();
    drop(explorer);

    engine.history.longest = engine.history.longest.max(engine.meter.steps() - began);
    outcome.map(|root| joined_answer.unwrap_or(model.members.id(root)))
}

pub(super) struct Search<'r, 's, S: System> {
    pub(super) explorer: &'r Explorer<'s, S>,
    pub(super) tasks: Tasks<'r>,
    root: Node,
    need: Need,
    pub(super) frontier: Frontier,
    /// The meter's count when the search began, and when the current round or run of the dive did.
    began: u64,
    pub(super) round_began: u64,
    pub(super) turns: Turns,
    pub(super) looks: Looks,
    pub(super) dive: Option<Box<Dive>>,
    /// The steps of the dive's runs.
    pub(super) dive_steps: u64,
    /// A joined group explores all before it passes values on, except up to this step.
    pub(super) visits_until: u64,
    /// Its nodes and its steps when its agenda was last ordered.
    pub(super) ordered: (usize, u64),
    /// Only if there is a limit.
    pub(super) depths: Option<Depths>,
}

impl<'r, 's, S: System> Search<'r, 's, S> {
    fn new(explorer: &'r Explorer<'s, S>, root: Id, need: Need) -> Self {
        let (mut region, began, frontier) = (explorer.region.borrow_mut(), explorer.meter.steps(), Graph::CONSTANTS);
        let start = Position { steps: 0, frontier, nodes: frontier, serving: 0, ready: 0 };
        Search {
            explorer,
            tasks: Tasks::default(),
            root: region.enlist(root),
            need,
            frontier: Frontier::new(),
            began,
            round_began: began,
            turns: Turns::new(need == Need::Answers, start),
            looks: Looks::new(),
            dive: None,
            dive_steps: 0,
            visits_until: 0,
            ordered: (0, 0),
            // The root's call is the first node.
            depths: explorer.meter.max_depth().map(|limit| Depths::new(limit, frontier as Node)),
        }
    }

    pub(super) fn steps(&self) -> u64 {
        self.explorer.meter.steps() - self.began
    }

    /// Gives the root, and leaves the model evaluated.
    fn run(mut self) -> Result<Node, Undecided> {
        let explored = self.explore();
        if explored == Ok(true) {
            return Ok(self.root);
        }
        self.tasks = Tasks::default();
        let is_met = self.is_met();
        if is_met == Ok(true) {
            return Ok(self.root);
        }
        // Only calls that are too deep can leave a search without work and without a verdict.
        let too_deep = || Undecided::at(Limit::Depth(self.explorer.meter.max_depth().unwrap_or(u64::MAX)));
        Err(self.locate(explored.and(is_met).err().unwrap_or_else(too_deep)))
    }

    /// Gives whether it stopped early with the need met, and not for want of work.
    fn explore(&mut self) -> Result<bool, Undecided> {
        let is_joined = self.explorer.region.borrow().model.group.kind == Kind::Joined;
        while self.round()? {
            let has_dived = self.looks.have_begun() && !is_joined && self.dive()?;
            let is_due = self.looks.is_due(self.steps(), self.explorer.region.borrow().model.open_calls);
            let may_stop = if is_joined {
                is_due.then(|| self.catch_up()).transpose()?.is_some()
            } else {
                self.may_stop(is_due || has_dived)?
            };
            if may_stop && self.is_met()? {
                self.pay_debt();
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn may_stop(&self, is_due: bool) -> Result<bool, Undecided> {
        let model = &mut *self.explorer.region.borrow_mut().model;
        let bound_is_enough = match self.need {
            Need::Truth => !model.group.kind.has_steps(),
            Need::Bound => true,
            Need::Answers => false,
        };
        Ok((bound_is_enough && model.is_derived(self.root))
            || (is_due && model.may_meet(self.root, self.need, self.explorer.meter)?))
    }

    fn is_met(&mut self) -> Result<bool, Undecided> {
        let evaluated = self.evaluate();
        let status = self.explorer.region.borrow().model.statuses.get(self.root as usize).copied();
        if status.is_some_and(|status| self.need.is_met(status)) { Ok(true) } else { evaluated.map(|()| false) }
    }

    fn evaluate(&mut self) -> Result<(), Undecided> {
        let (meter, mut region) = (self.explorer.meter, self.explorer.region.borrow_mut());
        if region.is_ambiguous {
            return Ok(());
        }
        if !S::HAS_JOINS || region.model.group.kind != Kind::Joined {
            return region.model.evaluate(meter);
        }
        region.absorb();
        region.model.evaluate(meter)?;
        drop(region);
        meter.on_the_side(u64::MAX, || self.check_monotone()).inspect_err(|_| {
            let region = &mut *self.explorer.region.borrow_mut();
            region.model.statuses.fill(Status::UNKNOWN);
            (region.model.is_exhausted, region.is_ambiguous) = (false, true);
        })
    }

    /// May search on for the sake of later queries, and not at the expense of this one's limits.
    fn pay_debt(&mut self) {
        let (explorer, steps) = (self.explorer, self.steps());
        let credit = {
            let Region { engine, group, model, .. } = &mut *explorer.region.borrow_mut();
            engine.history.debt(*group).incur(steps, model, &|call| engine.table.fingerprint(call))
        };
        let Some(credit) = credit else { return };
        let went_on = explorer.meter.on_the_side(credit, || -> Result<(), Undecided> {
            while self.round()? {}
            Ok(())
        });
        let known = explorer.region.borrow().model.statuses.clone();
        let evaluated = explorer.meter.on_the_side(credit, || self.evaluate());
        let Region { engine, group, model, .. } = &mut *explorer.region.borrow_mut();
        if went_on.and(evaluated).is_err() {
            engine.history.debt(*group).postpone();
            // An evaluation that was stopped may lack what the last one refuted.
            model.recall(&known);
        }
    }

    /// Lets the dive use up its share. Gives whether it has just come to its end.
    fn dive(&mut self) -> Result<bool, Undecided> {
        let explorer = self.explorer;
        let breadth = self.steps() - self.dive_steps;
        loop {
            let region = explorer.region.borrow();
            let dive = self.dive.get_or_insert_with(|| Box::new(Dive::new(self.root, self.need)));
            let next = dive.next(region.model, breadth, self.depths.as_ref());
            let (bytes, nodes, run) = (region.table_bytes, region.model.nodes(), region.model.runs.current());
            drop(region);

            self.round_began = explorer.meter.steps();
            let worked = match next {
                Move::Expand(call) => self.expand_call(call),
                Move::Resume(subscription) => self.resume(subscription),
                Move::Pause => return Ok(false),
                Move::End => return Ok(true),
            };
            self.end_round(worked)?;
            let region = explorer.region.borrow();
            self.frontier.set_aside(region.model, nodes);
            if self.frontier.has_had_turn(explorer.running.get()) {
                self.frontier.take_in(region.model, run..run + 1);
            }
            let (steps, bytes) = (explorer.meter.steps() - self.round_began, region.table_bytes - bytes);
            self.dive_steps += steps;
            self.dive.iter_mut().for_each(|dive| dive.pay(steps, bytes.max(0) as u64));
        }
    }
}
