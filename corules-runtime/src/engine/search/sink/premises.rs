//! The predicate premises and the conclusion of a rule, as nodes of a search.

use super::{Answered, Searching, Writer};
use crate::engine::search::given::restate;
use crate::engine::search::model::Basis;
use crate::engine::{Block, Engine, Graph, Id, Instance, Node, Store, owned_bytes};
use crate::rules::{
    Call, Conclusion, Flow, Halt, Key, Premise, Premises, Router, Sink, Site, System, Tasks, Uses, ValuesOf,
};

/// How the outputs of a group's own calls get to the rules that read them. The defaults are for a group that has none.
pub(crate) trait Delivery {
    const WAITS: bool = false;

    /// The running rule reads the outputs of `call`.
    fn read(&self, _: &Writer<'_>, _at: Instance, _call: Id) -> Flow<Cursor> {
        unreachable!("the group has no outputs")
    }

    /// A consumer with a [`Cursor::Updates`] has looked again, and has `read` something new or not. Gives the slot to read.
    fn updated(&self, _: &Writer<'_>, _consumer: u32, _read: Option<Basis>) -> u32 {
        0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<S: System, C: Call<S>>(&self, writer: &Writer<'_>, at: Instance, _: Conclusion<'_, S, C>) -> Flow {
        writer.conclude(at)
    }
}

/// A position among the ways to pass one premise.
pub(crate) enum Cursor {
    /// The answers that hold, of a call that is settled. They are no premises of the edge.
    Settled(Answered<Instance>),
    /// The answers of a complete call of the rule's own group. They are premises, since some may be only in the bound.
    Bounded { at: Instance, call: Id, seen: Id },
    /// The items of a consumer's stream, one by one.
    Items { consumer: u32, seen: Id },
    /// For a consumer that is only told to look again: whether it is yet to look at all, and the slot of a joined value.
    Updates { consumer: u32, is_first: bool, slot: u32 },
}

pub(crate) struct Logger<'e, D> {
    pub(crate) writer: Writer<'e>,
    pub(crate) delivery: D,
}

impl<D: Delivery> Logger<'_, D> {
    /// Runs the rules of `call`, and starts those that may wait in `tasks`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn expand<'r, S: System, C: Call<S>>(
        &'r self,
        of: &Block<'r, S>,
        id: Id,
        tasks: &mut Tasks<'r>,
    ) -> Flow {
        let call = self.writer.engine.call(C::values(of.values), id);
        if D::WAITS {
            self.writer.basis.set(Basis::NONE);
            self.writer.handed_bytes.set(owned_bytes(&call));
        }
        if const { C::RESTS_ON.has(Uses::FACTS) } && self.writer.is_restored(id)? {
            return restate(of, call, self);
        }
        call.expand(of.system, of.values, self, tasks)
    }

    /// The node of a premise of the rule's own group, or its ticket.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn node<C: Key>(&self, premise: Premise<'_, C>) -> Flow<Node> {
        // A rule that waits would carry its ticket past the round.
        let is_batch = !D::WAITS && self.writer.is_batch.get();
        match if is_batch { Store::put_off(premise.values, premise.call) } else { Err(premise.call) } {
            Ok(ticket) => Ok(Graph::TICKET | ticket),
            Err(call) => self.writer.look_up(Premise { call, ..premise }),
        }
    }
}

impl Writer<'_> {
    /// Logs an instance of a predicate without an output.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn conclude(&self, at: Instance) -> Flow {
        self.log(at)?;
        // Corules come after the rules, so nothing that follows a fact could add to it.
        if at.len() == 0 { Err(Halt::Enough) } else { Ok(()) }
    }

    #[inline(never)]
    fn look_up<C: Key>(&self, premise: Premise<'_, C>) -> Flow<Node> {
        let id = self.engine.intern(premise);
        self.engine.check_value::<(C, C::Output)>()?;
        if const { C::INFO.may_change } {
            self.engine.note_member(self.running_call(), id)?;
        }
        Ok(self.node(id))
    }
}

impl<D: Delivery> Searching for Logger<'_, D> {
    fn engine(&self) -> &Engine<'_> {
        self.writer.engine
    }

    fn reader(&self) -> Id {
        self.writer.running_call()
    }

    fn dead_end(&self) -> Flow {
        Ok(self.writer.note_dead_end()?)
    }

    fn past_undefined(&self, at: Instance, id: Id) -> Flow<Option<Instance>> {
        self.writer.past_undefined(at.detached(), id).map(Some)
    }

    fn abandon(&self, at: Instance, id: Id) -> Flow {
        self.writer.abandon(at.detached(), id)
    }
}

impl<D: Delivery> Sink for Logger<'_, D> {
    fn router(&self) -> Option<&Router> {
        D::WAITS.then_some(&self.writer.router)
    }

    fn warned(&self, at: Instance, _: Site) -> Instance {
        self.writer.engine.history.has_warned.set(true);
        at
    }

    fn rule(&self, _: u32, is_corule: bool) -> Option<Instance> {
        Some(Instance::new(self.writer.running.get(), is_corule))
    }

    fn spend(&self, steps: u64) -> Flow {
        Ok(self.writer.engine.meter.spend(steps)?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choose(&self, at: Instance, drawn: usize) -> Flow<bool> {
        self.spend(1)?;
        if self.writer.is_too_wide(drawn) { self.writer.cut(at.detached()).map(|()| false) } else { Ok(true) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<S: System, C: Call<S>>(&self, at: Instance, conclusion: Conclusion<'_, S, C>) -> Flow {
        self.delivery.conclude(&self.writer, at, conclusion)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn negation<C: Key>(&self, at: Instance, premise: Premise<'_, C>) -> Flow<Option<Instance>> {
        self.negate(at, self.node(premise)?).map(Some)
    }

    fn negation_of_some<'a, C: Key + 'a>(
        &'a self,
        at: Instance,
        premise: Premise<'a, C>,
        filter: &'a dyn Fn(C::Output) -> bool,
        tasks: &mut Tasks<'a>,
    ) -> Flow<Option<Instance>> {
        self.negate(at, self.some_output(premise, filter, tasks)?).map(Some)
    }
}

impl<D: Delivery> Premises for Logger<'_, D> {
    type Path = Instance;
    type Cursor = Cursor;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn premise<C: Key>(&self, at: Instance, premise: Premise<'_, C>) -> Flow<Option<Instance>> {
        Ok(Some(self.writer.extend(at, self.node(premise)?)?))
    }

    fn outputs<C: Key>(&self, at: Instance, premise: Premise<'_, C>) -> Flow<Cursor> {
        if D::WAITS && premise.values.group == self.writer.group {
            let call = self.writer.engine.intern(premise);
            if const { C::INFO.may_change } {
                self.writer.engine.note_member(self.reader(), call)?;
            }
            return self.delivery.read(&self.writer, at, call);
        }
        self.settled(at, premise).map(Cursor::Settled)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, cursor: &mut Cursor) -> Flow<Option<Instance>> {
        let writer = &self.writer;
        match cursor {
            Cursor::Settled(answered) => answered.next(self),
            _ if !D::WAITS => Ok(None),
            Cursor::Items { consumer, seen } => writer.next_item(*consumer, seen),
            Cursor::Bounded { at, call, seen } => {
                writer.next_bounded(*call, seen)?.map(|premise| writer.extend(*at, premise)).transpose()
            }
            Cursor::Updates { consumer, is_first, slot } => {
                let update = writer.model().suspensions.take_update(*consumer, std::mem::take(is_first));
                *slot = self.delivery.updated(writer, *consumer, update.map(|(_, basis)| basis));
                self.spend(update.is_some().into()).map(|()| update.map(|(at, _)| at))
            }
        }
    }

    #[inline]
    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Cursor) -> C::Output {
        let output = match *cursor {
            Cursor::Settled(Answered { seen, .. }) => values.output(seen.index()),
            Cursor::Bounded { seen, .. } | Cursor::Items { seen, .. } => values.output(seen.index()),
            Cursor::Updates { slot, .. } => values.provisional.borrow()[slot as usize].clone(),
        };
        if D::WAITS && std::mem::needs_drop::<C::Output>() {
            self.writer.handed_bytes.set(owned_bytes(&output));
        }
        output
    }

    fn is_live(&self, cursor: &Cursor) -> bool {
        matches!(cursor, Cursor::Items { .. } | Cursor::Updates { .. })
    }
}
