use std::cell::{Cell, RefCell};

use super::debt::Debt;
use super::model::SMALL;
use super::outbox::Outbox;
use super::sink::Logger;
use super::state::State;
use super::turns::{Turns, Work};
use super::{Group, Need};
use crate::budget::{Meter, Undecided};
use crate::contract::{self, Halt, Router, System, Tasks};
use crate::fixpoint::{Graph, Node};
use crate::info::Kind;
use crate::table::Id;

/// How many calls are expanded, and how many rules resumed, in one round.
const ROUND: usize = 128;

/// The steps after which a search first looks whether it can stop.
const FIRST_LOOK: u64 = 256;

/// When to look again. Looking often keeps a small search from overshooting; in a large one the looks themselves count.
fn next_look(steps: u64) -> u64 {
    steps * if steps < 1 << 17 { 4 } else { 8 }
}

/// Meets `need` for `root`, which is in the last of `groups`.
pub(super) fn search<S: System>(
    system: &S,
    groups: &mut [Group<S>],
    meter: &Meter<'_>,
    root: Id,
    need: Need,
) -> Result<(), Undecided> {
    let (Group { table, has_dead_end, model, calls, debt }, earlier) =
        groups.split_last_mut().expect("the root has a group");
    table.check_room()?;
    let model = model.get_or_insert_default();
    let state = RefCell::new(State::new(S::GROUPS[earlier.len()], table, earlier, model, meter));
    let logger = Logger {
        system,
        state,
        meter,
        outbox: Outbox::closed(),
        has_dead_end: Cell::from_mut(has_dead_end),
        head: Cell::new(Graph::FALSE),
        concluded: Cell::new(Graph::FALSE),
        router: Router::default(),
    };
    let outcome = Search::new(&logger, calls, need).run(root, need, debt);

    drop(logger);
    if table.marked().len().max(model.graph.len() / 8) > SMALL {
        **model = Default::default();
    }
    table.unmark();
    debt.known_calls = table.call_count();
    outcome
}

/// Expands the calls that one root demands, breadth first, so that no infinite branch can starve the others.
struct Search<'r, 's, S: System> {
    logger: &'r Logger<'s, S>,
    tasks: Tasks<'r>,
    /// The calls of the current round.
    calls: &'r mut Vec<(Node, S::Call)>,
    /// The meter's count when the search began, and when the current round did.
    began: u64,
    round_began: u64,
    turns: Turns,
}

impl<'r, 's, S: System> Search<'r, 's, S> {
    fn new(logger: &'r Logger<'s, S>, calls: &'r mut Vec<(Node, S::Call)>, need: Need) -> Self {
        // A panic in a user's `Clone` may have left some.
        calls.clear();
        let began = logger.meter.steps();
        Search {
            logger,
            tasks: Tasks::default(),
            calls,
            began,
            round_began: began,
            turns: Turns::new(need == Need::Answers, logger.state.borrow().position()),
        }
    }

    fn run(mut self, root: Id, need: Need, debt: &mut Debt) -> Result<(), Undecided> {
        let state = &self.logger.state;
        let root_node = state.borrow_mut().enlist(root);
        let mut look_at = FIRST_LOOK;
        let stopped = loop {
            match self.round() {
                Ok(true) => {}
                finished => break finished.err(),
            }
            let mut state = state.borrow_mut();
            let steps = state.meter.steps() - self.began;
            let is_due = steps >= look_at;
            if is_due {
                look_at = next_look(steps);
            }
            let bound_is_enough = need == Need::Bound || (need == Need::Truth && state.group.kind == Kind::Inductive);
            let (model, region) = state.region();
            let is_derived = bound_is_enough && model.bound.derived().get(root_node as usize) == Some(&true);
            if !(is_derived || (is_due && model.may_meet(region, root_node, need))) {
                continue;
            }
            state.settle();
            if need.is_met(state.table.status(root)) {
                let overlaps = state.table.marked().iter().any(|&id| id.is_call_before(debt.known_calls));
                drop(state);
                if overlaps && let Some(credit) = debt.incur(steps) {
                    self.go_on(credit, debt);
                }
                return Ok(());
            }
        };

        self.tasks = Tasks::default();
        state.borrow_mut().settle();
        let is_met = need.is_met(state.borrow().table.status(root));
        match stopped {
            Some(undecided) if !is_met => Err(self.locate(undecided)),
            _ => Ok(()),
        }
    }

    /// Searches on for the sake of later queries, and not at the expense of this one's limits.
    fn go_on(&mut self, credit: u64, debt: &mut Debt) {
        let left = self.logger.meter.open_account(credit);
        loop {
            match self.round() {
                Ok(true) => {}
                Ok(false) => break,
                Err(_) => break debt.postpone(),
            }
        }
        let mut state = self.logger.state.borrow_mut();
        state.meter.allow(left);
        state.settle();
    }

    /// Gives whether there is more to do. After an error, the call or rule that was cut short still counts as open.
    fn round(&mut self) -> Result<bool, Undecided> {
        let position = self.logger.state.borrow().position();
        self.round_began = position.steps;
        let worked = if self.turns.next(position) == Work::Expand { self.expand_calls() } else { self.resume_rules() };
        let state = &mut *self.logger.state.borrow_mut();
        worked.and(state.flush(&self.logger.outbox))?;

        let nodes = state.nodes();
        // While it costs little, an inductive search also propagates at once, and so stops at its first proof.
        if state.group.has_outputs || (state.group.kind == Kind::Inductive && nodes <= SMALL) {
            state.model.advance(state.group, nodes);
        }
        state.frontier += state.table.marked()[state.frontier..].iter().take_while(|id| !id.is_call()).count();
        Ok(state.frontier < nodes || state.model.streams.ready_count() > 0)
    }

    fn expand_calls(&mut self) -> Result<(), Undecided> {
        let logger = self.logger;
        let calls = &mut *self.calls;
        let state = logger.state.borrow();
        let nodes = state.frontier..state.nodes().min(state.frontier + ROUND);
        if nodes.len() == ROUND && !logger.outbox.is_open() && !state.group.has_outputs && state.table.is_large() {
            logger.outbox.open();
        }
        let ids = nodes.clone().zip(&state.table.marked()[nodes.clone()]).filter(|(_, id)| id.is_call());
        calls.reserve(nodes.len().max(16));
        calls.extend(ids.map(|(node, &id)| (node as Node, state.table.call(id).clone())));
        drop(state);

        let mut has_dead_end = false;
        let expanded = calls.drain(..).try_for_each(|(node, call)| {
            logger.head.set(node);
            logger.meter.spend(1)?;
            contract::expand(logger.system, call, logger, &mut self.tasks)?;
            has_dead_end |= logger.concluded.get() != node;
            Ok(())
        });
        let mut state = logger.state.borrow_mut();
        if has_dead_end {
            state.model.graph.note_dead_end();
            logger.has_dead_end.set(true);
        }
        state.frontier = if expanded.is_ok() { nodes.end } else { logger.head.get() as usize };
        expanded
    }

    fn resume_rules(&mut self) -> Result<(), Undecided> {
        let logger = self.logger;
        logger.state.borrow_mut().model.streams.begin_generation(self.turns.is_bulk);
        for _ in 0..ROUND {
            let Some((frame, head)) = logger.state.borrow().model.streams.next_ready() else { break };
            logger.head.set(head);
            // A rule that has waited has a premise, so it is never `Enough`.
            if let Err(Halt::Undecided(undecided)) = self.tasks.resume(&logger.router, frame) {
                return Err(undecided);
            }
            let state = &mut *logger.state.borrow_mut();
            state.model.streams.served();
            if self.turns.is_bulk {
                state.model.advance(state.group, state.nodes());
            }
        }
        Ok(())
    }

    /// Names the one judgment that used up the search or raised an error, or else the predicate that grew most of late.
    fn locate(&self, undecided: Undecided) -> Undecided {
        if undecided.predicate().is_some() {
            return undecided;
        }
        let state = self.logger.state.borrow();
        let (table, steps) = (&*state.table, state.meter.steps());
        let is_one_rule = undecided.limit().is_none() || 2 * (steps - self.round_began) > steps - self.began;
        let running = table.marked()[self.logger.head.get() as usize];
        let latest: Vec<Id> = if is_one_rule && running != Id::NONE {
            vec![running]
        } else {
            table.marked().iter().rev().copied().filter(|&id| id != Id::NONE).take(256).collect()
        };
        let of = |index| latest.iter().filter(move |&&id| table.predicate(id).index == index);
        let Some(grown) = S::PREDICATES.iter().max_by_key(|predicate| of(predicate.index).count()) else {
            return undecided;
        };
        let mut shown: Vec<String> = of(grown.index).take(3).map(|&id| table.goal(id).to_string()).collect();
        shown.reverse();
        undecided.within(grown.name, shown)
    }
}
