use std::cell::{Cell, RefCell};

use super::model::Model;
use super::region::Region;
use super::role::Role;
use super::scratch::Scratch;
use super::streams::{Basis, Origin};
use crate::engine::budget::Meter;
use crate::engine::fixpoint::{Graph, Instance, Node};
use crate::engine::table::Deferred;
use crate::rules::{Call, Flow, Halt, Kind, Router, Sink, Site, System, Undecided};

/// The sink of a search: it logs each rule instance as an edge.
///
/// A rule often misses the cache on the user's own data. The processor overlaps those misses only if it can run several
/// rules ahead, and it holds few stores. So an instance does not touch the region, nor does a premise in a large search.
pub(super) struct Explorer<'s, S: System> {
    pub(super) system: &'s S,
    pub(super) region: RefCell<Region<'s, S>>,
    pub(super) meter: &'s Meter<'s>,
    /// The call whose rules are running.
    pub(super) running: Cell<Node>,
    /// In a group with outputs, the runs that have ended and that the model has yet to hear of.
    pub(super) unnoted_runs: Cell<u32>,
    /// In a joined group, what the running code has read.
    pub(super) basis: Cell<Basis>,
    pub(super) deferred: Deferred<S>,
    pub(super) scratch: Scratch,
    /// What the last value that a rule was handed owns. A rule that then waits probably keeps it.
    pub(super) handed_bytes: Cell<usize>,
    /// The sum of those, over all rules that wait.
    kept_bytes: Cell<usize>,
    pub(super) router: Router,
}

impl<'s, S: System> Explorer<'s, S> {
    pub(super) fn new(region: Region<'s, S>) -> Self {
        Explorer {
            system: region.engine.system,
            meter: region.engine.meter,
            deferred: Deferred::new(region.group),
            region: RefCell::new(region),
            running: Cell::new(Graph::FALSE),
            unnoted_runs: Cell::new(0),
            basis: Cell::new(Basis::NONE),
            scratch: Scratch::new(),
            handed_bytes: Cell::new(0),
            kept_bytes: Cell::new(0),
            router: Router::default(),
        }
    }

    /// Runs something that reads the end of the log, or may write to it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn writing<T>(&self, write: impl FnOnce(&mut Region<'s, S>) -> T) -> T {
        let region = &mut *self.region.borrow_mut();
        self.scratch.flush(&mut region.model.graph);
        let result = write(region);
        self.scratch.follow(&region.model.graph);
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn log(&self, instance: Instance) -> Result<(), Undecided> {
        while !self.scratch.push(instance) {
            self.make_room()?;
        }
        Ok(())
    }

    #[cold]
    fn make_room(&self) -> Result<(), Undecided> {
        self.writing(Region::pay_now_and_then)
    }

    /// A hidden node that holds when all the premises of `at` do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fold(&self, at: Instance) -> Result<Node, Undecided> {
        let node = self.hidden_node()?;
        self.log(at.with_head(node)).map(|()| node)
    }

    #[inline(never)]
    pub(super) fn hidden_node(&self) -> Result<Node, Undecided> {
        self.region.borrow_mut().hidden_node()
    }

    /// `at` with one more premise. If it is full, its premises first move to a hidden node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn extend(&self, at: Instance, premise: Node) -> Result<Instance, Undecided> {
        let at = if at.is_full() { at.sibling(at.head()).with_premise(self.fold(at)?) } else { at };
        Ok(at.with_premise(premise))
    }

    /// Lets the running rule wait for `stream`, and gives its subscription.
    pub(super) fn subscribe(&self, region: &mut Region<'_, S>, stream: Node, at: Instance) -> Result<u32, Undecided> {
        self.kept_bytes.update(|bytes| bytes + self.handed_bytes.get());
        region.waiting_bytes = self.router.bytes() + self.kept_bytes.get();
        region.check_size()?;
        let Model { group, runs, graph, streams, joins, .. } = &mut *region.model;
        let (call, frame, position) = (self.running.get(), self.router.current(), graph.len() as u32);
        if group.kind == Kind::Joined {
            joins.subscribe((streams.role(stream) == Role::Producer).then_some(stream));
        }
        let run = runs.current() + self.unnoted_runs.get();
        Ok(streams.subscribe(stream, at, run, Origin { call, frame, position, basis: self.basis.get() }))
    }

    /// Concludes in a joined group.
    #[inline]
    fn offer<C: Call<S>>(&self, at: Instance, output: Option<C::Output>) -> Result<(), Undecided> {
        self.meter.spend(1)?;
        let premises = (at.len() > 0).then(|| self.fold(at)).transpose()?;
        self.writing(|region| region.offer::<C>(at.head(), premises, output))
    }
}

impl<S: System> Sink<S> for Explorer<'_, S> {
    #[inline]
    fn router(&self) -> Option<&Router> {
        Some(&self.router)
    }

    #[inline]
    fn rule(&self, _: u32, is_corule: bool) -> Option<Instance> {
        Some(Instance::new(self.running.get(), is_corule))
    }

    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        Ok(self.meter.spend(steps)?)
    }

    #[inline]
    fn blocked(&self, _: Instance, _: Site) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<C: Call<S>>(&self, at: Instance, output: Option<C::Output>) -> Flow {
        if C::AMONG_JOINS {
            return Ok(self.offer::<C>(at, output)?);
        }
        if C::AMONG_OUTPUTS
            && let Some(output) = output
        {
            return Ok(self.writing(|region| region.answer::<C>(at, output))?);
        }
        self.log(at)?;
        if at.len() == 0 { Err(Halt::Enough) } else { Ok(()) }
    }
}
