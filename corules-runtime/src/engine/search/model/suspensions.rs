//! Rule instances that were left unfinished. Each is a *consumer*, which waits for the items of a stream, or a
//! *remainder*, which stands for the items that a loop did not draw.
//!
//! # Invariants
//!
//! - An item is handed out only once it is in the bound, and to each consumer once.
//! - A suspension is *ready* from the time that it has something to do until the end of the run that does it.
//! - One that is ready is in the queue, unless the schedule has taken it out, and then that puts it back.

use std::ops::{Index, Range};

use super::{Role, Roles};
use crate::engine::{Graph, Instance, Lists, Node};
use crate::rules::Frame;

/// Up to this many consumers are resumed in the order in which they became ready, as a reader of the rules expects.
const IN_ORDER: usize = 32;

/// The latest joined value that a rule has read on its way: a consumer, and how many reads that had made then.
#[derive(Clone, Copy)]
pub(crate) struct Basis(u32, u32);

impl Basis {
    pub(crate) const NONE: Basis = Basis(u32::MAX, 0);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    Ready,
    /// Its call has run again from the start.
    Retired,
}

pub(crate) struct Suspension {
    /// [`Graph::FALSE`] for a remainder.
    pub(crate) stream: Node,
    /// The instance up to where it stopped.
    pub(crate) prefix: Instance,
    /// The call that the rule is about, its future, and the length of the log when it stopped.
    pub(crate) call: Node,
    frame: Frame,
    pub(crate) position: u32,
    run: u32,
    state: State,
    /// The last item that it was given, or [`Graph::TRUE`].
    seen: Node,
    /// A joined value and the ways of a `forall … yield` do not come item by item: the rule is only told to look again.
    has_update: bool,
    pub(crate) reads: u32,
    pub(crate) basis: Basis,
}

impl Suspension {
    pub(crate) fn is_ready(&self) -> bool {
        self.state == State::Ready
    }

    pub(crate) fn is_retired(&self) -> bool {
        self.state == State::Retired
    }

    pub(crate) fn is_remainder(&self) -> bool {
        self.stream == Graph::FALSE
    }

    pub(crate) fn origin(&self) -> (Node, Frame, Basis) {
        (self.call, self.frame, self.basis)
    }

    /// Gives whether it was waiting.
    fn make_ready(&mut self) -> bool {
        let was_waiting = self.state == State::Waiting;
        self.state = if was_waiting { State::Ready } else { self.state };
        was_waiting
    }
}

#[derive(Default)]
pub(crate) struct Suspensions {
    pub(crate) all: Vec<Suspension>,
    /// How many of them know their run.
    assigned: usize,
    pub(crate) has_remainders: bool,
    /// By stream: the items that have been published, and the consumers that take them one by one.
    items: Lists,
    listeners: Lists,
    /// The queue: a generation that is served whole, from its end, and the next.
    serving: Vec<u32>,
    queued: Vec<u32>,
    /// How many derived nodes have been published.
    published: usize,
    fresh: Vec<(Node, Node)>,
}

impl Index<u32> for Suspensions {
    type Output = Suspension;

    fn index(&self, index: u32) -> &Suspension {
        &self.all[index as usize]
    }
}

impl Suspensions {
    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.items.clear();
        self.listeners.clear();
        self.serving.clear();
        self.queued.clear();
        (self.assigned, self.has_remainders, self.published) = (0, false, 0);
    }

    pub(super) fn any_is_ready(&self) -> bool {
        self.all.iter().any(Suspension::is_ready)
    }

    /// Those that may yet go on.
    pub(super) fn live(&self) -> impl Iterator<Item = &Suspension> {
        self.all.iter().filter(|suspension| !suspension.is_retired() && self.is_current(suspension.basis))
    }

    /// Adds one that waits, when the log has this length.
    pub(crate) fn add(&mut self, stream: Node, prefix: Instance, origin: (Node, Frame, Basis), log_len: usize) -> u32 {
        let ((call, frame, basis), position, run) = (origin, log_len as u32, u32::MAX);
        let (state, seen, has_update, reads) = (State::Waiting, Graph::TRUE, false, 0);
        self.all.push(Suspension { stream, prefix, call, frame, position, run, state, seen, has_update, reads, basis });
        self.has_remainders |= stream == Graph::FALSE;
        self.all.len() as u32 - 1
    }

    /// Tells the newest suspensions of `call` their run.
    pub(super) fn assign(&mut self, call: Node, run: u32) {
        while let Some(suspension) = self.all.get_mut(self.assigned).filter(|suspension| suspension.call == call) {
            suspension.run = run;
            self.assigned += 1;
        }
    }

    /// Those that began in these runs. Linear in them, after one binary search.
    pub(crate) fn of_runs(&self, runs: Range<u32>) -> Range<u32> {
        let first = self.all.partition_point(|suspension| suspension.run < runs.start);
        let count = self.all[first..].iter().take_while(|suspension| suspension.run < runs.end).count();
        first as u32..(first + count) as u32
    }

    /// One that is about a negated node goes on: an instance that negates that is in the log, and the node must be whole.
    pub(super) fn retire(&mut self, run: u32, roles: &Roles) {
        let indices = self.of_runs(run..run + 1);
        for suspension in &mut self.all[indices.start as usize..indices.end as usize] {
            if roles.of(suspension.prefix.head()) != Role::Negated {
                suspension.state = State::Retired;
            }
        }
    }

    /// Has a new consumer woken for each item of its stream.
    pub(crate) fn listen(&mut self, consumer: u32) {
        self.listeners.push(self[consumer].stream, consumer);
    }

    /// The next item for a consumer, with the instance that it extends.
    pub(crate) fn take_item(&mut self, consumer: u32) -> Option<(Instance, Node)> {
        let consumer = &mut self.all[consumer as usize];
        consumer.seen = self.items.after(consumer.stream, (consumer.seen != Graph::TRUE).then_some(consumer.seen))?;
        Some((consumer.prefix, consumer.seen))
    }

    /// Has a consumer look again. Gives whether it was not ready before.
    pub(crate) fn update(&mut self, consumer: u32) -> bool {
        self.all[consumer as usize].has_update = true;
        self.all[consumer as usize].make_ready()
    }

    /// The same, and queues it.
    pub(crate) fn wake(&mut self, index: u32) {
        if self.update(index) {
            self.queued.push(index);
        }
    }

    /// If a consumer is to look again, or for the `first` time: the instance that goes on, and its basis.
    pub(crate) fn take_update(&mut self, index: u32, first: bool) -> Option<(Instance, Basis)> {
        let consumer = &mut self.all[index as usize];
        (std::mem::take(&mut consumer.has_update) || first).then(|| {
            consumer.reads += 1;
            (consumer.prefix, Basis(index, consumer.reads))
        })
    }

    /// Whether the values of `basis` are still the latest.
    pub(crate) fn is_current(&self, mut basis: Basis) -> bool {
        while let Some(read) = self.all.get(basis.0 as usize) {
            if read.has_update || read.reads != basis.1 {
                return false;
            }
            basis = read.basis;
        }
        true
    }

    /// Whether it waits on behalf of a value that has grown. Its future may be gone.
    pub(crate) fn is_outdated(&self, consumer: u32) -> bool {
        !self.is_current(self[consumer].basis)
    }

    /// Publishes what is new in `derived`, and queues the consumers that wait for it.
    pub(crate) fn publish(&mut self, derived: &[Node], roles: &Roles) {
        for &node in &derived[std::mem::replace(&mut self.published, derived.len())..] {
            if let Some(stream) = roles.of(node).stream(node) {
                self.fresh.push((node, stream));
            }
        }
        // In order of discovery. The bound reads its log backwards, so they are often just reversed.
        self.fresh.reverse();
        self.fresh.sort_unstable();
        for (node, stream) in self.fresh.drain(..) {
            self.items.push(stream, node);
            let woken = self.listeners.iter(stream).filter(|&consumer| self.all[consumer as usize].make_ready());
            self.queued.extend(woken);
        }
    }

    /// How many are in the current generation of the queue, and in all of it.
    pub(crate) fn queue_lens(&self) -> (usize, usize) {
        (self.serving.len(), self.serving.len() + self.queued.len())
    }

    /// Starts the next generation, unless the current one is unfinished. `in_bulk`, the deepest calls of a large one go
    /// first, so that a caller is resumed once for many answers.
    pub(crate) fn begin_generation(&mut self, in_bulk: bool) {
        if self.serving.is_empty() {
            std::mem::swap(&mut self.serving, &mut self.queued);
            if !in_bulk || self.serving.len() <= IN_ORDER {
                self.serving.reverse();
            }
        }
    }

    /// Takes the next of this generation from the queue.
    pub(crate) fn pop(&mut self) -> Option<u32> {
        self.serving.pop()
    }

    /// For an evaluator that has its own order: takes any from the queue.
    pub(crate) fn pop_any(&mut self) -> Option<u32> {
        self.queued.pop()
    }

    /// Queues again those that began in `run` and are ready.
    pub(crate) fn requeue(&mut self, run: u32) {
        let ready = self.of_runs(run..run + 1).filter(|&index| self.all[index as usize].is_ready());
        self.queued.extend(ready);
    }

    pub(crate) fn served(&mut self, consumer: u32) {
        debug_assert!(!self[consumer].is_retired());
        self.all[consumer as usize].state = State::Waiting;
    }
}
