use std::ops::Range;

use prefetch_index::prefetch_index;

use super::chronicle::Chronicle;
use crate::engine::fixpoint::{Agenda, Graph, Instance, Node};
use crate::engine::search::role::Role;
use crate::engine::search::streams::Streams;
use crate::engine::table::Status;

const NONE: u32 = u32::MAX;

/// What a call has to do with values, each of which is in a slot of the table.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    /// What its readers see. For a call without an output it only tells that it holds.
    value: u32,
    /// What they will see after its turn.
    next: u32,
    /// The first of the subscriptions that read it, and of its own that have news.
    readers: u32,
    ready: u32,
    /// The first of the reads of it by brief calls.
    rereaders: u32,
    /// Only for a brief call: where the log has what it reads, each an edge of two words, and how many that is.
    first_read: u32,
    reads: u8,
    /// Whether one of its rules read a value that grew afterwards.
    pub(crate) has_read_early: bool,
    /// Whether the agenda lists it as held back.
    pub(super) is_held: bool,
}

impl Cell {
    const EMPTY: Cell = Cell {
        value: NONE,
        next: NONE,
        readers: NONE,
        ready: NONE,
        rereaders: NONE,
        first_read: NONE,
        reads: 0,
        has_read_early: false,
        is_held: false,
    };

    #[inline]
    pub(crate) fn value(self) -> Option<u32> {
        some(self.value)
    }

    /// What it has grown to, if its readers do not see that yet.
    #[inline]
    pub(super) fn next(self) -> Option<u32> {
        some(self.next)
    }

    /// The join of all its offers so far.
    #[inline]
    pub(crate) fn latest(self) -> Option<u32> {
        self.next().or(self.value())
    }

    /// Gives the slot that this replaces.
    #[inline]
    pub(crate) fn set_next(&mut self, slot: u32) -> Option<u32> {
        some(std::mem::replace(&mut self.next, slot))
    }

    #[inline]
    pub(crate) fn is_brief(self) -> bool {
        self.first_read != NONE
    }

    #[inline]
    pub(crate) fn reads(self) -> Range<usize> {
        let first = if self.is_brief() { self.first_read as usize } else { 0 };
        first..first + 2 * usize::from(self.reads)
    }
}

#[inline]
fn some(index: u32) -> Option<u32> {
    (index != NONE).then_some(index)
}

/// A conclusion whose premises may not hold yet.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) call: Node,
    pub(super) slot: Option<u32>,
    /// The length of the chronicle when its rule ran.
    pub(super) time: u32,
}

#[derive(Default)]
pub(crate) struct Joins {
    /// By node.
    cells: Vec<Cell>,
    /// By subscription: the next among the readers of its stream, and among the ready ones of its call.
    links: Vec<[u32; 2]>,
    /// The reads by brief calls: the call, and the next read of the same value.
    rereads: Vec<(Node, u32)>,
    /// The brief calls of this round, whose reads are not among those yet.
    unlinked: Vec<Node>,
    pub(crate) agenda: Agenda,
    /// Each with the node that stands for its premises, in order of those.
    pub(super) offers: Vec<(Node, Offer)>,
    /// How many derived nodes have been looked through for offers.
    pub(super) derived: usize,
    pub(super) chronicle: Option<Chronicle>,
}

impl Joins {
    pub(crate) fn new(keeps_history: bool) -> Self {
        Joins { chronicle: keeps_history.then(Chronicle::default), ..Joins::default() }
    }

    #[inline]
    pub(crate) fn cell(&self, node: Node) -> Cell {
        self.cells.get(node as usize).copied().unwrap_or(Cell::EMPTY)
    }

    #[inline]
    pub(crate) fn cell_mut(&mut self, node: Node) -> &mut Cell {
        if self.cells.len() <= node as usize {
            self.cells.resize(node as usize + 64, Cell::EMPTY);
        }
        &mut self.cells[node as usize]
    }

    #[inline]
    pub(crate) fn prefetch_cell(&self, node: Node) {
        prefetch_index(&self.cells, node as usize);
    }

    #[inline]
    pub(super) fn prefetch_rereaders(&self, cell: Cell) {
        prefetch_index(&self.rereads, cell.rereaders as usize);
    }

    /// Puts the reads of each value side by side, given every call with what it reads.
    pub(crate) fn relink(&mut self, reads: impl Iterator<Item = (Node, Node)> + Clone) {
        let is_brief = Vec::from_iter(self.cells.iter().map(|cell| cell.is_brief()));
        let reads = reads.filter(|&(reader, _)| is_brief.get(reader as usize) == Some(&true));
        let mut ends = vec![0; self.cells.len()];
        reads.clone().for_each(|(_, call)| ends[call as usize] += 1);
        let mut total = 0;
        self.rereads.clear();
        for (cell, end) in self.cells.iter_mut().zip(&mut ends) {
            cell.rereaders = if *end == 0 { NONE } else { total };
            self.rereads.extend((1..=*end).map(|place| (0, if place == *end { NONE } else { total + place })));
            total += *end;
            *end = total;
        }
        for (reader, call) in reads {
            ends[call as usize] -= 1;
            self.rereads[ends[call as usize] as usize].0 = reader;
        }
    }

    /// What grows with each ascent.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        const ENTRY_BYTES: usize = 160;
        self.chronicle.as_ref().map_or(0, |chronicle| ENTRY_BYTES * chronicle.time() as usize) + 16 * self.offers.len()
    }

    /// Links the newest subscription, to its stream if that is a call.
    #[inline]
    pub(crate) fn subscribe(&mut self, stream: Option<Node>) {
        let subscription = self.links.len() as u32;
        let next = stream.map_or(NONE, |call| std::mem::replace(&mut self.cell_mut(call).readers, subscription));
        self.links.push([next, NONE]);
    }

    /// Makes `call` brief, given the words of the log that its first run has written.
    #[inline]
    pub(crate) fn make_brief(&mut self, call: Node, words: Range<usize>) {
        let cell = self.cell_mut(call);
        (cell.first_read, cell.reads) = (words.start as u32, (words.len() / 2) as u8);
        self.unlinked.push(call);
    }

    /// Has each new brief call run again whenever a value that it reads grows, and now if one of them is there already.
    pub(crate) fn link_reads(&mut self, graph: &Graph) {
        let reads = |joins: &Self, reader| graph.words(joins.cell(reader).reads()).iter().step_by(2);
        self.unlinked.iter().flat_map(|&reader| reads(self, reader)).for_each(|&callee| self.prefetch_cell(callee));
        for place in 0..self.unlinked.len() {
            let reader = self.unlinked[place];
            for &callee in reads(self, reader) {
                let read = self.rereads.len() as u32;
                let cell = self.cell_mut(callee);
                let (next, has_value) = (std::mem::replace(&mut cell.rereaders, read), cell.value != NONE);
                self.rereads.push((reader, next));
                if has_value || callee == Graph::FALSE {
                    self.agenda.push(reader);
                }
            }
        }
        self.unlinked.clear();
    }

    /// Has a subscription served in the next turn of its call.
    #[inline]
    pub(super) fn schedule(&mut self, subscription: u32, call: Node) {
        self.links[subscription as usize][1] = std::mem::replace(&mut self.cell_mut(call).ready, subscription);
        self.agenda.push(call);
    }

    #[inline]
    pub(crate) fn pop_ready(&mut self, call: Node) -> Option<u32> {
        let subscription = some(self.cell(call).ready)?;
        self.cells[call as usize].ready = self.links[subscription as usize][1];
        Some(subscription)
    }

    /// The value of `call` is to be the one in `slot`.
    #[inline]
    pub(super) fn grow(&mut self, call: Node, slot: u32) {
        self.cell_mut(call).next = slot;
        self.agenda.push(call);
    }

    /// For a call without an output. Gives whether that is news.
    pub(super) fn establish(&mut self, call: Node) -> bool {
        std::mem::replace(&mut self.cell_mut(call).value, 0) == NONE
    }

    /// Ends the turn of `call`: if its value has grown, its readers get to see that. Gives a slot that is free then.
    #[inline]
    pub(super) fn commit(&mut self, call: Node, streams: &mut Streams) -> Option<u32> {
        let cell = self.cell_mut(call);
        let slot = some(std::mem::replace(&mut cell.next, NONE))?;
        let earlier = std::mem::replace(&mut cell.value, slot);
        let (mut reader, mut previous) = (cell.readers, None::<u32>);
        let mut read = cell.rereaders;
        while let Some(&(rereader, next)) = self.rereads.get(read as usize) {
            self.agenda.push(rereader);
            read = next;
        }
        self.chronicle.iter_mut().for_each(|chronicle| chronicle.commit(call, Some(slot)));
        while reader != NONE {
            let next = self.links[reader as usize][0];
            if streams.is_outdated(reader) {
                *previous.map_or(&mut self.cells[call as usize].readers, |at| &mut self.links[at as usize][0]) = next;
            } else {
                previous = Some(reader);
                if streams.tell(reader) {
                    self.schedule(reader, streams.subscriptions()[reader as usize].origin.call);
                }
            }
            reader = next;
        }
        some(earlier).filter(|_| self.chronicle.is_none())
    }

    /// Adds edges for all that is on offer and not yet committed.
    pub(crate) fn suppose_more(&self, graph: &mut Graph, streams: &Streams, derived: &[bool], nodes: Node) {
        for &(node, offer) in self.offers.iter().filter(|&&(node, _)| !derived[node as usize]) {
            graph.push(Instance::new(streams.outlook(offer.call, nodes), false).with_premise(node));
        }
        for (call, cell) in (0..).zip(&self.cells) {
            if cell.next != NONE || (cell.is_brief() && self.agenda.is_due(call)) {
                graph.push(Instance::new(nodes + call, false));
            } else if cell.is_brief() {
                // Its reads are in the log, as edges from one call to another.
                graph.push(Instance::new(nodes + call, false).with_premise(call));
            }
        }
    }

    /// Turns the statuses of an evaluation into those that may be settled: a call with an output has one only once its
    /// value is final, and no verdict may rest on a value that is not.
    pub(crate) fn finalise(&self, statuses: &mut [Status], streams: &Streams) {
        for (node, status) in (0..).zip(&mut *statuses).filter(|&(node, _)| streams.role(node) == Role::Producer) {
            let verdict = if self.cell(node).value().is_some() { Status::PROVED } else { Status::EXCLUDED };
            *status = (verdict | Status::COMPLETE).when(status.has(Status::COMPLETE));
        }
        let is_open = |node: Node| streams.role(node) == Role::Producer && statuses[node as usize] == Status::UNKNOWN;
        let is_premature = streams.subscriptions().iter().any(|rule| {
            // A call that still reads an open one is open itself, so nothing rests on that.
            let is_harmless = match self.chronicle {
                None => streams.has_twin(rule.prefix.head()),
                Some(_) => is_open(rule.origin.call),
            };
            rule.reads > 0 && is_open(rule.stream) && !is_harmless
        });
        if is_premature {
            statuses.fill(Status::UNKNOWN);
        }
    }
}
