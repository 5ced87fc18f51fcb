//! The sink that runs the rules of a joined call on the values of the moment. It never waits, and logs no edge.

use std::cell::Cell;
use std::ops::Range;

use super::Context;
use crate::engine::search::given::restate;
use crate::engine::search::sink::{Answered, Immediate, Searching, Writer};
use crate::engine::{Block, Engine, Graph, Id, Need, Node, Status};
use crate::rules::{Call, Conclusion, Flow, Halt, Key, Premise, Premises, Sink, Site, System, Tasks, Uses, ValuesOf};

pub(crate) struct Snapshot<'e> {
    context: Context<'e>,
    writer: &'e Writer<'e>,
    /// For the first run of a call, which only notes what it reads and sees no value: the step after which it gives up.
    first_until: Option<u64>,
    /// For a later run: the rest of the reads of the first, which tell what it is likely to read next.
    reads: Cell<(usize, usize)>,
    /// The slot with the join of what the rules have given.
    pub(super) joined: Cell<Option<u32>>,
    /// For a call without an output.
    pub(super) has_concluded: Cell<bool>,
}

pub(crate) enum Cursor {
    /// Whether it has its one way left, and the slot of the value.
    Once(bool, u32),
    Settled(Answered<()>),
}

impl<'e> Snapshot<'e> {
    pub(super) fn new(
        context: Context<'e>,
        writer: &'e Writer<'e>,
        first_until: Option<u64>,
        reads: Range<usize>,
    ) -> Self {
        let (reads, (joined, has_concluded)) = (Cell::new((reads.start, reads.end)), Default::default());
        Snapshot { context, writer, first_until, reads, joined, has_concluded }
    }

    #[inline(never)]
    pub(super) fn expand<S: System, C: Call<S>>(&self, block: &Block<'_, S>, id: Id) -> Flow {
        let call = self.context.engine.call(C::values(block.values), id);
        if const { C::RESTS_ON.has(Uses::FACTS) } && self.writer.is_restored(id)? {
            return restate(block, call, self);
        }
        call.expand(block.system, block.values, self, &mut Tasks::default())
    }

    #[inline]
    fn value(&self, call: Option<Node>) -> Cursor {
        let slot = call.and_then(|call| self.context.cells.borrow().cell(call).value());
        Cursor::Once(slot.is_some(), slot.unwrap_or(0))
    }

    fn look_up<C: Key>(&self, call: Id) -> Flow<Cursor> {
        let table = self.context.engine.table;
        if table.predicate(call).group == self.writer.group && !table.status(call).has(Status::COMPLETE) {
            return Ok(self.value(self.writer.model().members.number(table, call)));
        }
        self.ask::<C>(call, Need::Answers, true)?;
        Ok(Cursor::Settled(Answered::new((), call)))
    }

    /// Notes a read in the first run. [`Graph::FALSE`] stands for a settled call, whose value never changes.
    fn note_read(&self, call: Id) {
        let engine = self.context.engine;
        let is_settled = engine.table.status(call).has(Status::COMPLETE);
        let node = if is_settled { Graph::FALSE } else { self.writer.model().enlist(engine, call) };
        self.context.cells.borrow_mut().reads.push(node);
    }
}

impl Searching for Snapshot<'_> {
    fn engine(&self) -> &Engine<'_> {
        self.context.engine
    }

    fn reader(&self) -> Id {
        self.writer.running_call()
    }
}

impl Sink for Snapshot<'_> {
    fn warned(&self, (): (), _: Site) {
        self.context.engine.history.has_warned.set(true);
    }

    fn rule(&self, _: u32, _: bool) -> Option<()> {
        Some(())
    }

    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        Ok(self.context.engine.meter.spend(steps)?)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<S: System, C: Call<S>>(&self, (): (), conclusion: Conclusion<'_, S, C>) -> Flow {
        let (meter, known) = (&self.context.engine.meter, self.joined.get());
        self.has_concluded.set(conclusion.output.is_none());
        self.joined.set(self.context.cells.borrow_mut().slots.join(meter, conclusion, known, known).or(known));
        self.spend(1)
    }
}

impl Premises for Snapshot<'_> {
    type Path = ();
    type Cursor = Cursor;

    /// A restartable call has none of these, so the model has been evaluated.
    fn premise<C: Key>(&self, (): (), premise: Premise<'_, C>) -> Flow<Option<()>> {
        let (table, id) = (self.context.engine.table, self.context.engine.intern(premise));
        let model = self.writer.model();
        let status = model.members.number(table, id).map_or(table.status(id), |node| model.statuses[node as usize]);
        Ok(status.has(Status::HOLDS).then_some(()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn outputs<C: Key>(&self, (): (), premise: Premise<'_, C>) -> Flow<Cursor> {
        let (engine, (next, end), values) = (self.context.engine, self.reads.get(), premise.values);
        if values.group == self.writer.group {
            if let Some(until) = self.first_until {
                if engine.meter.steps() > until {
                    return Err(Halt::Enough);
                }
                let call = engine.intern(premise);
                if const { C::INFO.may_change } {
                    engine.note_member(self.reader(), call)?;
                }
                self.note_read(call);
                return Ok(Cursor::Once(false, 0));
            }
            if next < end {
                self.reads.set((next + 1, end));
                let node = self.context.cells.borrow().reads[next];
                let id = self.writer.model().members.id(node);
                if id.predicate() == values.predicate && values.calls.borrow()[id.index() as usize] == premise.call {
                    return Ok(self.value(Some(node)));
                }
            }
        }
        self.look_up::<C>(engine.intern(premise))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, cursor: &mut Cursor) -> Flow<Option<()>> {
        match cursor {
            Cursor::Once(is_left, _) => Ok(std::mem::take(is_left).then_some(())),
            Cursor::Settled(answered) => answered.next(self),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Cursor) -> C::Output {
        match cursor {
            Cursor::Once(_, slot) => values.provisional.borrow()[*slot as usize].clone(),
            Cursor::Settled(answered) => values.output(answered.seen.index()),
        }
    }
}

impl Immediate for Snapshot<'_> {
    fn once(holds: bool) -> Cursor {
        Cursor::Once(holds, 0)
    }
}
