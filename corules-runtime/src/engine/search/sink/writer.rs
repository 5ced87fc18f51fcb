//! Writes edges to a buffer, and from there to the model.
//!
//! A rule often misses the cache on the user's own data. The processor overlaps those misses only if it can run several
//! rules ahead, and it holds few stores. So an instance touches only the buffer, and in a large search so does a premise.

use std::cell::{Cell, RefCell, RefMut};

use crate::engine::search::model::{Basis, Model, constant};
use crate::engine::search::retry::Abort;
use crate::engine::{Engine, Graph, Id, Instance, Node, Status, Word};
use crate::rules::{Flow, Frame, Outcome, Router};

const WORDS: usize = 256;

/// How often instances have been left out within items of a `forall`: by a loop that was cut short, or for good.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Gaps {
    pub(super) cut: u32,
    pub(super) abandoned: u32,
}

pub(crate) struct Writer<'e> {
    pub(crate) engine: &'e Engine<'e>,
    pub(crate) group: usize,
    /// Rules reach their sink by `&`, since many may be half run at once. So while they run, the driver's model is here.
    model: RefCell<Option<Box<Model>>>,
    /// The end of the log, and the length of the log before it.
    words: [Cell<Word>; WORDS],
    len: Cell<usize>,
    start: Cell<usize>,
    /// The call whose rules are running, and the latest that a premise of an earlier group has stopped.
    pub(super) running: Cell<Node>,
    dead_end: Cell<Node>,
    /// After how many items a loop is cut short.
    width: Cell<usize>,
    pub(super) gaps: Cell<Gaps>,
    /// What is undefined for the latest instance that was abandoned within an item.
    pub(super) doubt: Cell<Id>,
    /// Whether premises are looked up together, after the round.
    pub(crate) is_batch: Cell<bool>,
    /// Whether a judgment that holds counts as unsettled while it lacks an origin.
    pub(crate) needs_origins: bool,
    pub(super) router: Router,
    /// The joined values that the running code has read.
    pub(crate) basis: Cell<Basis>,
    /// What the last value that a rule was handed owns, and the sum of those over all rules that then waited.
    pub(super) handed_bytes: Cell<usize>,
    pub(super) kept_bytes: Cell<usize>,
}

impl<'e> Writer<'e> {
    pub(crate) fn new(engine: &'e Engine<'e>, root: Id) -> Self {
        let (len, start, dead_end, width, gaps, doubt, is_batch, router, handed_bytes, kept_bytes) = Default::default();
        Writer {
            engine,
            group: engine.table.predicate(root).group,
            model: RefCell::new(None),
            words: [const { Cell::new(Word::NONE) }; WORDS],
            len,
            start,
            running: Cell::new(Graph::CONSTANTS as Node),
            dead_end,
            width,
            gaps,
            doubt,
            is_batch,
            needs_origins: false,
            router,
            basis: Cell::new(Basis::NONE),
            handed_bytes,
            kept_bytes,
        }
    }

    /// Lends the driver's model to the rules that `work` runs.
    pub(crate) fn lend(
        &self,
        model: &mut Box<Model>,
        width: usize,
        work: impl FnOnce() -> Outcome,
    ) -> Result<(), Abort> {
        self.width.set(width);
        self.start.set(model.graph.len());
        self.model.replace(Some(std::mem::replace(model, Model::take(self.engine))));
        let worked = Abort::catch(work);
        std::mem::swap(model, &mut self.flushed_model());
        self.engine.history.spare_models.borrow_mut().extend(self.model.take());
        model.running = self.running.get();
        worked
    }

    /// Its log may lack what is in the buffer.
    #[inline]
    pub(crate) fn model(&self) -> RefMut<'_, Box<Model>> {
        RefMut::map(self.model.borrow_mut(), |model| model.as_mut().expect("rules run only while it is lent"))
    }

    pub(crate) fn flushed_model(&self) -> RefMut<'_, Box<Model>> {
        let mut model = self.model();
        model.graph.append(&self.words[..self.len.take()]);
        self.start.set(model.graph.len());
        model
    }

    /// The latest word. In an empty buffer it is one that is never written.
    fn last(&self) -> Word {
        self.words[self.len.get().wrapping_sub(1) % WORDS].get()
    }

    #[inline]
    pub(crate) fn begin_run(&self, call: Node) -> Outcome {
        self.running.set(call);
        self.engine.meter.spend(1)
    }

    /// In a group without outputs, makes sure that the call is the head of some edge. Gives the length of the log.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn end_run(&self) -> Outcome<u32> {
        if self.last() != Word::header(self.running.get()) {
            self.log_dead_end()?;
        }
        Ok((self.start.get() + self.len.get()) as u32)
    }

    /// A premise of an earlier group has failed, which is a cause of its own where others fail only by a cycle.
    pub(super) fn note_dead_end(&self) -> Outcome {
        let is_first = self.dead_end.replace(self.running.get()) != self.running.get();
        if is_first && self.model().notes_circular() { self.log_dead_end() } else { Ok(()) }
    }

    fn log_dead_end(&self) -> Outcome {
        self.log(Instance::implication(Graph::FALSE, self.running.get()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn log(&self, instance: Instance) -> Outcome {
        debug_assert!(instance.head() as usize >= Graph::CONSTANTS);
        if self.len.get() >= WORDS - Instance::WORDS {
            self.make_room()?;
        }
        instance.with_words(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |words| {
                let fits = self.len.get().wrapping_sub(1) % Word::SHARED + words.len() <= Word::SHARED;
                let start = self.len.get() - usize::from(self.last() == Word::header(instance.head()) && fits);
                for (place, &word) in words.iter().enumerate() {
                    self.words[(start + place) % WORDS].set(word);
                }
                self.len.set(start + words.len());
            },
        );
        Ok(())
    }

    #[cold]
    fn make_room(&self) -> Outcome {
        self.flushed_model().pay(&self.engine.meter)
    }

    /// What this search takes as known about a judgment of its group.
    pub(crate) fn status(&self, id: Id) -> Status {
        let table = self.engine.table;
        if self.needs_origins && table.lacks_origin(id) { Status::UNKNOWN } else { table.status(id) }
    }

    pub(crate) fn running_call(&self) -> Id {
        self.model().members.id(self.running.get())
    }

    /// As [`Engine::is_restored`]. A search for origins has to see every rule run.
    pub(crate) fn is_restored(&self, call: Id) -> Outcome<bool> {
        if self.needs_origins {
            self.engine.table.discard(call);
            return Ok(false);
        }
        self.engine.is_restored(call)
    }

    /// What stands for a judgment of the group among the premises of an instance.
    pub(crate) fn node(&self, id: Id) -> Node {
        let status = self.status(id);
        constant(status).unwrap_or_else(|| {
            if status.has(Status::COMPLETE) { self.stand_in(id, status) } else { self.model().enlist(self.engine, id) }
        })
    }

    pub(super) fn hidden_node(&self) -> Flow<Node> {
        Ok(self.model().hidden_node(self.engine)?)
    }

    /// A hidden node that holds when all the premises of `at` do.
    pub(crate) fn fold(&self, at: Instance) -> Flow<Node> {
        let node = self.hidden_node()?;
        self.log_apart(at.with_head(node)).map(|()| node)
    }

    /// As [`log`](Self::log), for where it would be inlined too often.
    pub(super) fn log_apart(&self, instance: Instance) -> Flow {
        Ok(self.log(instance)?)
    }

    /// `at` with one more premise. If it is full, its premises first move to a hidden node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn extend(&self, at: Instance, premise: Node) -> Flow<Instance> {
        let at = if at.is_full() { at.sibling(at.head()).with_premise(self.fold(at)?) } else { at };
        Ok(at.with_premise(premise))
    }

    /// Whether a loop is to be cut short. That is of no use while nothing else could decide the question.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(super) fn is_too_wide(&self, drawn: usize) -> bool {
        drawn >= self.width.get() && !self.model().is_listing_root()
    }

    /// Notes that instances which start with `prefix` are being left out.
    ///
    /// Within an item of a `forall` it has no head yet, and the end of the item sees to it.
    #[cold]
    pub(super) fn cut(&self, prefix: Instance) -> Flow {
        if prefix.head() == Graph::FALSE {
            self.gaps.update(|gaps| Gaps { cut: gaps.cut.wrapping_add(1), ..gaps });
            return Ok(());
        }
        // Only the log has its tickets redeemed, so a suspension must hold none.
        let prefix =
            if self.is_batch.get() { prefix.sibling(prefix.head()).with_premise(self.fold(prefix)?) } else { prefix };
        let (model, origin) = (&mut **self.flushed_model(), (self.running.get(), Frame::default(), Basis::NONE));
        let remainder = model.suspensions.add(Graph::FALSE, prefix, origin, model.graph.len());
        model.suspensions.wake(remainder);
        Ok(model.pay(&self.engine.meter)?)
    }
}
