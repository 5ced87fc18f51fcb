//! The sink for rules that do not wait. It writes edges to a buffer.
//!
//! A rule often misses the cache on the user's own data. The processor overlaps those misses only if it can run several
//! rules ahead, and it holds few stores. So an instance touches only the buffer, and in a large search so does a premise.

use std::cell::{Cell, RefCell, RefMut};

use super::{Answered, Searching};
use crate::engine::graph::{Graph, Instance, Node, Word};
use crate::engine::search::Engine;
use crate::engine::search::model::{Model, constant};
use crate::engine::search::retry::Abort;
use crate::engine::store::Store;
use crate::engine::table::Id;
use crate::rules::{Call, Flow, Halt, Key, Premise, Premises, Sink, System, Undecided, ValuesOf};

pub(crate) struct Writer<'e> {
    pub(crate) engine: &'e Engine<'e>,
    /// Rules reach their sink by `&`, since many may be half run at once. So while they run, the driver's model is here,
    /// and otherwise a spare one.
    model: RefCell<Box<Model>>,
    /// The end of the log, and the length of the log before it.
    words: [Cell<Word>; Writer::WORDS],
    len: Cell<usize>,
    start: Cell<usize>,
    /// The call whose rules are running.
    running: Cell<Node>,
    /// After how many items a loop is cut short, and how often that has happened within an item of a `forall`.
    width: Cell<usize>,
    pub(super) inner_cuts: Cell<u32>,
    /// Whether premises are looked up together, after the round.
    pub(crate) is_batch: Cell<bool>,
    /// If the model is to tell circular support from other failures: the latest call that an earlier group has stopped.
    dead_end: Option<Cell<Node>>,
}

impl<'e> Writer<'e> {
    const WORDS: usize = 256;

    pub(crate) fn new(engine: &'e Engine<'e>, root: Id) -> Self {
        Writer {
            engine,
            model: RefCell::new(Model::take(engine)),
            words: [const { Cell::new(Word::NONE) }; Writer::WORDS],
            len: Cell::new(0),
            start: Cell::new(0),
            running: Cell::new(Graph::FALSE),
            width: Cell::new(0),
            inner_cuts: Cell::new(0),
            is_batch: Cell::new(false),
            dead_end: Model::notes_circular(*engine.table.group(root)).then_some(Cell::new(Graph::FALSE)),
        }
    }

    #[inline]
    pub(crate) fn running(&self) -> Node {
        self.running.get()
    }

    pub(crate) fn finish(self) {
        self.model.into_inner().give_back(self.engine);
    }

    /// Lends the driver's model to the rules that `work` runs.
    #[inline]
    pub(crate) fn with_model(
        &self,
        model: &mut Box<Model>,
        width: usize,
        work: impl FnOnce() -> Result<(), Undecided>,
    ) -> Result<(), Abort> {
        self.width.set(width);
        self.start.set(model.graph.len());
        std::mem::swap(model, &mut self.model());
        let worked = Abort::catch(work);
        std::mem::swap(model, &mut self.flushed_model());
        model.running = self.running().max(Graph::CONSTANTS as Node);
        worked
    }

    /// Its log may lack what is in the buffer.
    #[inline]
    pub(crate) fn model(&self) -> RefMut<'_, Box<Model>> {
        self.model.borrow_mut()
    }

    #[inline]
    pub(crate) fn flushed_model(&self) -> RefMut<'_, Box<Model>> {
        let mut model = self.model();
        model.graph.append(&self.words[..self.len.take()]);
        self.start.set(model.graph.len());
        model
    }

    /// The latest word. In an empty buffer it is one that is never written.
    #[inline]
    fn last(&self) -> Word {
        self.words[self.len.get().wrapping_sub(1) % Self::WORDS].get()
    }

    #[inline]
    pub(crate) fn begin_run(&self, call: Node) -> Result<(), Undecided> {
        self.running.set(call);
        self.engine.meter.spend(1)
    }

    /// In a group without outputs, makes sure that the call is the head of some edge. Gives the length of the log.
    #[inline]
    pub(crate) fn end_run(&self) -> Result<u32, Undecided> {
        if self.last() != Word::header(self.running()) {
            self.log_dead_end()?;
        }
        Ok((self.start.get() + self.len.get()) as u32)
    }

    fn log_dead_end(&self) -> Result<(), Undecided> {
        self.log(Instance::implication(Graph::FALSE, self.running()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn log(&self, instance: Instance) -> Result<(), Undecided> {
        debug_assert!(instance.head() as usize >= Graph::CONSTANTS);
        if self.len.get() >= Self::WORDS - Instance::WORDS {
            self.make_room()?;
        }
        instance.with_words(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |words| {
                let len = self.len.get();
                let fits = len.wrapping_sub(1) % Word::SHARED + words.len() <= Word::SHARED;
                let start = len - usize::from(self.last() == Word::header(instance.head()) && fits);
                for (place, &word) in words.iter().enumerate() {
                    self.words[(start + place) % Self::WORDS].set(word);
                }
                self.len.set(start + words.len());
            },
        );
        Ok(())
    }

    #[cold]
    fn make_room(&self) -> Result<(), Undecided> {
        self.flushed_model().pay(&self.engine.meter)
    }

    pub(super) fn hidden_node(&self) -> Result<Node, Undecided> {
        self.model().hidden_node(self.engine)
    }

    /// A hidden node that holds when all the premises of `at` do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fold(&self, at: Instance) -> Result<Node, Undecided> {
        let node = self.hidden_node()?;
        self.log(at.with_head(node))?;
        Ok(node)
    }

    /// `at` with one more premise. If it is full, its premises first move to a hidden node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn extend(&self, at: Instance, premise: Node) -> Result<Instance, Undecided> {
        let at = if at.is_full() { at.sibling(at.head()).with_premise(self.fold(at)?) } else { at };
        Ok(at.with_premise(premise))
    }

    #[inline]
    pub(super) fn is_too_wide(&self, drawn: usize) -> bool {
        drawn >= self.width.get() && !self.model().is_listing_root()
    }

    /// Notes that instances which start with `prefix` are being left out.
    ///
    /// Within an item of a `forall` it has no head yet, and the end of the item sees to it.
    #[cold]
    pub(super) fn cut(&self, prefix: Instance) -> Result<(), Undecided> {
        if prefix.head() == Graph::FALSE {
            self.inner_cuts.update(|cuts| cuts.wrapping_add(1));
            return Ok(());
        }
        let model = &mut **self.flushed_model();
        model.suspensions.add_remainder(self.running(), prefix, model.graph.len() as u32);
        model.pay(&self.engine.meter)
    }

    #[inline(never)]
    fn look_up<C: Key>(&self, premise: Premise<'_, C>) -> Result<Node, Undecided> {
        let id = self.engine.intern(premise);
        self.engine.check_value::<(C, C::Output)>()?;
        Ok(self.node(id))
    }

    /// What stands for a judgment of the group among the premises of an instance.
    pub(super) fn node(&self, id: Id) -> Node {
        constant(self.engine.table.status(id)).unwrap_or_else(|| self.model().enlist(self.engine, id))
    }
}

impl Searching for Writer<'_> {
    fn engine(&self) -> &Engine<'_> {
        self.engine
    }

    fn dead_end(&self) -> Result<(), Undecided> {
        let is_first = self.dead_end.as_ref().is_some_and(|latest| latest.replace(self.running()) != self.running());
        if is_first { self.log_dead_end() } else { Ok(()) }
    }
}

impl Sink for Writer<'_> {
    #[inline]
    fn rule(&self, _: u32, is_corule: bool) -> Option<Instance> {
        Some(Instance::new(self.running(), is_corule))
    }

    #[inline]
    fn spend(&self, steps: u64) -> Flow {
        Ok(self.engine.meter.spend(steps)?)
    }

    #[inline]
    fn choose(&self, at: Instance, drawn: usize) -> Flow<bool> {
        self.spend(1)?;
        if self.is_too_wide(drawn) {
            self.cut(at)?;
            return Ok(false);
        }
        Ok(true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<S: System, C: Call<S>>(&self, _: (&S, &ValuesOf<C>), at: Instance, _: Option<C::Output>) -> Flow {
        self.log(at)?;
        // Corules come after the rules, so nothing that follows a fact could add to it.
        if at.len() == 0 { Err(Halt::Enough) } else { Ok(()) }
    }
}

impl Premises for Writer<'_> {
    type Path = Instance;
    type Cursor = Answered<Instance>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn premise<C: Key>(&self, at: Instance, premise: Premise<'_, C>) -> Flow<Option<Instance>> {
        let Premise { values, call, .. } = premise;
        let node = match if self.is_batch.get() { Store::put_off(values, call) } else { Err(call) } {
            Ok(ticket) => Graph::TICKET | ticket,
            Err(call) => self.look_up(Premise { call, ..premise })?,
        };
        Ok(Some(self.extend(at, node)?))
    }

    fn outputs<C: Key>(&self, at: Instance, premise: Premise<'_, C>) -> Flow<Self::Cursor> {
        self.settled(at, premise)
    }

    #[inline]
    fn next(&self, cursor: &mut Self::Cursor) -> Flow<Option<Instance>> {
        cursor.next(self.engine)
    }

    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Self::Cursor) -> C::Output {
        values.output(cursor.seen.index())
    }
}
