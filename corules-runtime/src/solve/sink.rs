use std::cell::{Cell, RefCell};

use super::outbox::Outbox;
use super::state::State;
use super::streams::Role;
use super::{Need, ask, find};
use crate::budget::{Meter, Undecided};
use crate::contract::{Flow, Halt, Router, Sink, System, Want};
use crate::fixpoint::{Graph, Instance, Node};
use crate::info::Site;
use crate::table::{Answers, Id, Status};

/// The sink of a search: it logs each rule instance as an edge.
pub(super) struct Logger<'s, S: System> {
    pub(super) system: &'s S,
    pub(super) state: RefCell<State<'s, S>>,
    pub(super) meter: &'s Meter<'s>,
    /// Never open in a group with outputs, where a waiting rule would carry a deferred premise past its round.
    pub(super) outbox: Outbox<S::Call>,
    /// The group's flag.
    pub(super) has_dead_end: &'s Cell<bool>,
    /// The node being expanded.
    pub(super) head: Cell<Node>,
    /// The last node that an instance concluded.
    pub(super) concluded: Cell<Node>,
    pub(super) router: Router,
}

pub(super) enum Cursor {
    /// The answers of a complete call, in the search's own group or an earlier one.
    Settled {
        at: Instance,
        group: u32,
        call: Id,
        seen: Option<Id>,
    },
    Subscription(u32),
}

pub(super) struct Forall {
    /// The instance before the `forall`, if it waits.
    waiting: Option<Instance>,
    /// The instance with the items so far; without what came before them, if it waits.
    joined: Cell<Instance>,
    item: Cell<Item>,
}

/// The ways in which the current item of a `forall` holds.
#[derive(Clone, Copy)]
enum Item {
    /// There is no current item, or nothing is left to show for it.
    Met,
    Unmet,
    /// One way, so far, which needs no node of its own.
    Only(Instance),
    Several(Node),
}

impl<S: System> Logger<'_, S> {
    /// `at` with one more premise. If it is full, its premises first move to a hidden node.
    #[inline(always)]
    fn extend(&self, at: Instance, premise: Node) -> Result<Instance, Undecided> {
        let at = if at.is_full() { at.sibling(at.head()).with_premise(self.fold(at)?) } else { at };
        Ok(at.with_premise(premise))
    }

    #[inline(never)]
    fn fold(&self, at: Instance) -> Result<Node, Undecided> {
        self.state.borrow_mut().fold(at)
    }

    #[inline(never)]
    fn look_up(&self, call: S::Call, output: Option<S::Output>) -> Result<Node, Undecided> {
        self.state.borrow_mut().look_up(call, output)
    }

    #[inline(never)]
    fn log(&self, instance: Instance) -> Result<(), Undecided> {
        self.state.borrow_mut().log(instance)
    }
}

impl<S: System> Sink<S> for Logger<'_, S> {
    type Path = Instance;
    type Forall = Forall;
    type Cursor = Cursor;

    fn router(&self) -> &Router {
        &self.router
    }

    #[inline]
    fn rule(&self, _: u32, is_corule: bool) -> Option<Instance> {
        Some(Instance::new(self.head.get(), is_corule))
    }

    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        Ok(self.meter.spend(steps)?)
    }

    #[inline]
    fn blocked(&self, _: Instance, _: Site) {}

    #[inline(always)]
    fn premise(&self, at: Instance, _: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<Instance>> {
        let node = self.outbox.defer(call).or_else(|call| self.look_up(call, output))?;
        Ok(Some(self.extend(at, node)?))
    }

    fn lemma(&self, at: Instance, _: Site, call: S::Call, output: Option<S::Output>) -> Flow<Option<Instance>> {
        let state = &mut *self.state.borrow_mut();
        let (table, id) = ask(self.system, state.earlier, state.meter, call, output, Need::Truth)?;
        let holds = table.status(id).has(Status::HOLDS);
        self.has_dead_end.update(|so_far| so_far || !holds);
        Ok(holds.then_some(at))
    }

    fn absent(&self, _: Instance, _: Site, call: S::Call, want: Want<'_, S::Output>) -> Flow<bool> {
        let state = &mut *self.state.borrow_mut();
        Ok(find(self.system, state.earlier, state.meter, call, want)?.is_none())
    }

    fn outputs(&self, at: Instance, _: Site, call: S::Call) -> Flow<Cursor> {
        let state = &mut *self.state.borrow_mut();
        let group = S::predicate(&call).group;
        let call = if group < state.earlier.len() {
            self.has_dead_end.set(true);
            ask(self.system, state.earlier, state.meter, call, None, Need::Answers)?.1
        } else {
            let call = state.table.intern_call(call);
            if !state.table.status(call).has(Status::COMPLETE) {
                let producer = state.enlist(call);
                state.check_size()?;
                return Ok(Cursor::Subscription(state.model.streams.subscribe(producer, at, self.router.current())));
            }
            call
        };
        Ok(Cursor::Settled { at, group: group as u32, call, seen: None })
    }

    #[inline]
    fn next(&self, cursor: &mut Cursor) -> Flow<Option<(Instance, Option<S::Output>)>> {
        let mut guard = self.state.borrow_mut();
        let state = &mut *guard;
        let (at, premise, id) = match cursor {
            Cursor::Subscription(subscription) => {
                let Some((at, node)) = state.model.streams.take(*subscription) else { return Ok(None) };
                (at, node, state.table.marked()[node as usize])
            }
            Cursor::Settled { at, group, call, seen } => {
                let earlier = state.earlier.get(*group as usize).map(|group| &group.table);
                let (table, which) = earlier.map_or((&*state.table, Answers::Bounded), |t| (t, Answers::Holding));
                let Some(id) = table.answer_after(*call, which, *seen) else { return Ok(None) };
                *seen = Some(id);
                if let Some(table) = earlier {
                    state.meter.spend(1)?;
                    return Ok(Some((*at, table.output(id).cloned())));
                }
                (*at, state.premise_node(id), id)
            }
        };
        state.meter.spend(1)?;
        let output = if id == Id::NONE { None } else { state.table.output(id).cloned() };
        drop(guard);
        Ok(Some((self.extend(at, premise)?, output)))
    }

    #[inline]
    fn is_live(&self, cursor: &Cursor) -> bool {
        matches!(cursor, Cursor::Subscription(_))
    }

    #[inline]
    fn forall(&self, at: Instance, _: Site, waits: bool, _: bool) -> Forall {
        let joined = if waits { at.sibling(Graph::FALSE) } else { at };
        Forall { waiting: waits.then_some(at), joined: Cell::new(joined), item: Cell::new(Item::Met) }
    }

    #[inline]
    fn draw(&self, _: &Forall, _: impl FnOnce() -> Option<String>) -> Flow {
        self.spend(1)
    }

    #[inline]
    fn item(&self, all: &Forall) -> Flow<Option<Instance>> {
        if all.waiting.is_none() {
            all.item.set(Item::Unmet);
            return Ok(Some(all.joined.get().sibling(Graph::FALSE)));
        }
        let node = self.state.borrow_mut().hidden_node()?;
        all.item.set(Item::Several(node));
        Ok(Some(all.joined.get().sibling(node)))
    }

    #[inline(always)]
    fn item_holds(&self, all: &Forall, at: Instance) -> Flow<bool> {
        if all.waiting.is_some() {
            self.log(at)?;
            return Ok(false);
        }
        if at.len() == 0 {
            all.item.set(Item::Met);
            return Ok(true);
        }
        let node = match all.item.get() {
            Item::Met | Item::Unmet => {
                all.item.set(Item::Only(at));
                return Ok(false);
            }
            Item::Only(first) => self.fold(first)?,
            Item::Several(node) => node,
        };
        all.item.set(Item::Several(node));
        self.log(at.with_head(node))?;
        Ok(false)
    }

    #[inline(always)]
    fn end_item(&self, all: &Forall) -> Flow<bool> {
        let node = match all.item.get() {
            Item::Met => return Ok(true),
            Item::Unmet => return Ok(false),
            Item::Only(only) if only.len() == 1 => only.latest(),
            Item::Only(only) => self.fold(only)?,
            Item::Several(node) => node,
        };
        all.item.set(Item::Met);
        // A settled truth adds nothing, except that only an instance with no premise at all may end the walk.
        if node != Graph::TRUE || all.joined.get().len() == 0 {
            all.joined.set(self.extend(all.joined.get(), node)?);
        }
        Ok(true)
    }

    #[inline]
    fn end_forall(&self, all: &Forall) -> Flow<Option<Instance>> {
        Ok(matches!(all.item.get(), Item::Met).then(|| all.joined.get()))
    }

    fn await_forall(&self, all: &Forall) -> Flow<Cursor> {
        let mut state = self.state.borrow_mut();
        let stream = state.hidden_node()?;
        let gate = state.fold(all.joined.get())?;
        state.model.streams.cast(gate, Role::GateOf(stream));
        let before = all.waiting.expect("only a waiting `forall` is awaited");
        Ok(Cursor::Subscription(state.model.streams.subscribe(stream, before, self.router.current())))
    }

    #[inline(always)]
    fn conclude(&self, at: Instance, output: Option<S::Output>) -> Flow {
        self.concluded.set(at.head());
        match output {
            Some(output) => Ok(self.state.borrow_mut().answer(at, output)?),
            None if at.len() == 0 => {
                self.log(at)?;
                Err(Halt::Enough)
            }
            None if self.outbox.post(at) => Ok(()),
            None => Ok(self.log(at)?),
        }
    }
}
