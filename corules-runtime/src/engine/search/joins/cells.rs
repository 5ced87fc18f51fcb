//! What each call of a joined group has to do with values, and who reads them.

use super::history::History;
use super::offers::Offer;
use super::slots::Slots;
use crate::engine::search::model::Model;
use crate::engine::{Adjacency, Agenda, Engine, Graph, Meter, Node};

const NONE: u32 = u32::MAX;

fn some(index: u32) -> Option<u32> {
    (index != NONE).then_some(index)
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    /// The slot that its readers see. For a call without an output it only tells that it holds.
    value: u32,
    /// What they will see after its turn.
    next: u32,
    /// The first of the consumers that read it, and of its own that are ready.
    consumers: u32,
    ready: u32,
    /// The first of the reads of it by restartable calls.
    restarters: u32,
    /// Only for a restartable call: where the calls that it reads are listed, and how many they are.
    first_read: u32,
    reads: u8,
    /// Whether one of its rules read a value that grew afterwards.
    pub(super) has_read_early: bool,
    /// Whether the agenda lists it as postponed.
    pub(super) is_postponed: bool,
}

impl Cell {
    const EMPTY: Cell = Cell {
        value: NONE,
        next: NONE,
        consumers: NONE,
        ready: NONE,
        restarters: NONE,
        first_read: NONE,
        reads: 0,
        has_read_early: false,
        is_postponed: false,
    };

    pub(super) fn value(self) -> Option<u32> {
        some(self.value)
    }

    /// What it has grown to, if its readers do not see that yet.
    pub(super) fn next(self) -> Option<u32> {
        some(self.next)
    }

    /// The join of all its offers so far.
    pub(super) fn latest(self) -> Option<u32> {
        self.next().or(self.value())
    }

    /// Gives the slot that this replaces.
    pub(super) fn set_next(&mut self, slot: u32) -> Option<u32> {
        some(std::mem::replace(&mut self.next, slot))
    }

    pub(super) fn is_restartable(self) -> bool {
        self.first_read != NONE
    }

    /// Its places in [`Cells::reads`].
    pub(super) fn reads(self) -> std::ops::Range<usize> {
        let first = some(self.first_read).unwrap_or(0) as usize;
        first..first + usize::from(self.reads)
    }
}

pub(super) struct Cells {
    /// By node.
    cells: Vec<Cell>,
    pub(super) slots: Slots,
    pub(super) agenda: Agenda,
    /// By consumer: the next among those of its stream, and among the ready ones of its call.
    links: Vec<[u32; 2]>,
    /// What the restartable calls read, call by call.
    pub(super) reads: Vec<Node>,
    /// The same by value: the reader, and the next read of that value.
    restarts: Vec<(Node, u32)>,
    /// Those whose premises are yet to hold, each with the node that stands for these, in the order of those nodes.
    pub(super) offers: Vec<(Node, Offer)>,
    /// How many derived nodes have been looked through for offers.
    pub(super) derived: usize,
    pub(super) history: Option<History>,
    /// The meter's count when the search began.
    pub(super) began: u64,
    /// Whether the last evaluation found that something had read a value which is not final.
    pub(super) is_premature: bool,
}

impl Cells {
    pub(super) fn new(engine: &Engine<'_>, keeps_origins: bool) -> Self {
        let (cells, agenda, links, reads, restarts, offers) = Default::default();
        let (slots, began) = (Slots::new(engine.table.predicates.len()), engine.meter.steps());
        let history = keeps_origins.then(History::default);
        Cells { cells, slots, agenda, links, reads, restarts, offers, derived: 0, history, began, is_premature: false }
    }

    pub(super) fn cell(&self, node: Node) -> Cell {
        self.cells.get(node as usize).copied().unwrap_or(Cell::EMPTY)
    }

    pub(super) fn cell_mut(&mut self, node: Node) -> &mut Cell {
        if self.cells.len() <= node as usize {
            self.cells.resize(node as usize + 64, Cell::EMPTY);
        }
        &mut self.cells[node as usize]
    }

    pub(super) fn reads_of(&self, call: Node) -> &[Node] {
        &self.reads[self.cell(call).reads()]
    }

    /// Orders the agenda by what each call has demanded so far.
    pub(super) fn order_agenda(&mut self, model: &Model, meter: &Meter<'_>) {
        let calls = 0..model.nodes() as Node;
        meter.note_work(calls.len() + model.graph.len() + self.reads.len());
        let callees = Adjacency::new(calls.len(), |callees| {
            for call in calls.clone() {
                self.reads_of(call).iter().rev().for_each(|&callee| callees.add(call, callee));
                for run in model.runs.of(call).take_while(|_| !self.cell(call).is_restartable()) {
                    model.for_each_demand(run..run + 1, |callee| callees.add(call, callee));
                }
            }
        });
        self.agenda.reorder(&callees);
    }

    /// Has a new consumer told whenever the value of `call` grows.
    pub(super) fn add_consumer(&mut self, call: Node, consumer: u32) {
        self.link(consumer)[0] = std::mem::replace(&mut self.cell_mut(call).consumers, consumer);
    }

    fn link(&mut self, consumer: u32) -> &mut [u32; 2] {
        self.links.resize(self.links.len().max(consumer as usize + 1), [NONE; 2]);
        &mut self.links[consumer as usize]
    }

    /// Has `call` run again whenever a value that it reads grows, and now if one is there already. Its first run has
    /// listed the reads from `first_read` on.
    #[inline]
    pub(super) fn make_restartable(&mut self, call: Node, first_read: usize) {
        let reads = (self.reads.len() - first_read) as u8;
        let cell = self.cell_mut(call);
        (cell.first_read, cell.reads) = (first_read as u32, reads);
        for read in first_read..self.reads.len() {
            let (callee, restart) = (self.reads[read], self.restarts.len() as u32);
            let cell = self.cell_mut(callee);
            let (next, has_value) = (std::mem::replace(&mut cell.restarters, restart), cell.value != NONE);
            self.restarts.push((call, next));
            if has_value || callee == Graph::FALSE {
                self.agenda.push(call);
            }
        }
    }

    /// Has a consumer served in the next turn of its call.
    pub(super) fn schedule(&mut self, consumer: u32, call: Node) {
        self.link(consumer)[1] = std::mem::replace(&mut self.cell_mut(call).ready, consumer);
        self.agenda.push(call);
    }

    pub(super) fn has_ready(&self, call: Node) -> bool {
        self.cell(call).ready != NONE
    }

    pub(super) fn pop_ready(&mut self, call: Node) -> Option<u32> {
        let consumer = some(self.cell(call).ready)?;
        self.cells[call as usize].ready = self.links[consumer as usize][1];
        Some(consumer)
    }

    /// The value of `call` is to be the one in `slot`.
    pub(super) fn grow(&mut self, call: Node, slot: u32) {
        self.cell_mut(call).next = slot;
        self.agenda.push(call);
    }

    /// For a call without an output. Gives whether it did not hold before.
    pub(super) fn establish(&mut self, call: Node) -> bool {
        std::mem::replace(&mut self.cell_mut(call).value, 0) == NONE
    }

    /// Ends the turn of `call`: if its value has grown, its readers get to see that.
    #[inline]
    pub(super) fn commit(&mut self, model: &mut Model, call: Node) {
        let cell = self.cell_mut(call);
        let Some(slot) = some(std::mem::replace(&mut cell.next, NONE)) else { return };
        let earlier = std::mem::replace(&mut cell.value, slot);
        let (mut consumer, mut restart, mut previous) = (cell.consumers, cell.restarters, None::<u32>);
        while let Some(&(reader, next)) = self.restarts.get(restart as usize) {
            self.agenda.push(reader);
            restart = next;
        }
        match &mut self.history {
            Some(history) => history.commit(call, Some(slot)),
            None => self.slots.free(model.members.id(call).predicate(), some(earlier)),
        }
        while consumer != NONE {
            let next = self.links[consumer as usize][0];
            if model.suspensions.is_outdated(consumer) {
                *previous.map_or(&mut self.cells[call as usize].consumers, |at| &mut self.links[at as usize][0]) = next;
            } else {
                previous = Some(consumer);
                if model.suspensions.update(consumer) {
                    self.schedule(consumer, model.suspensions[consumer].call);
                }
            }
            consumer = next;
        }
    }
}
