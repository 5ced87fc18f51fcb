//! The sink for rules that do not wait. It writes edges to a buffer.
//!
//! A rule often misses the cache on the user's own data. The processor overlaps those misses only if it can run several
//! rules ahead, and it holds few stores. So an instance touches only the buffer, and in a large search so does a premise.

use std::cell::Cell;

use super::Target;
use crate::engine::graph::{Graph, Instance, Node, Word};
use crate::engine::search::model::{Model, constant};
use crate::engine::search::{Engine, Need};
use crate::engine::store::Store;
use crate::engine::table::{Answers, Id, Status};
use crate::rules::{Call, Flow, GroupInfo, Halt, Key, Premises, Sink, Site, System, Undecided, ValuesOf, Want};

/// The size up to which a key counts as small, unless it owns memory.
const SMALL_KEY_BYTES: usize = 64;

pub(crate) struct Writer<'e> {
    pub(crate) engine: &'e Engine<'e>,
    target: &'e dyn Target,
    /// The end of the log, and the length of the log before it.
    words: [Cell<Word>; Writer::WORDS],
    len: Cell<usize>,
    start: Cell<usize>,
    /// The call whose rules are running.
    running: Cell<Node>,
    /// After how many items a loop is cut short, and how often that has happened within an item of a `forall`.
    pub(in crate::engine::search) width: Cell<usize>,
    pub(super) inner_cuts: Cell<u32>,
    /// Whether premises are looked up together, after the round.
    pub(in crate::engine::search) is_batch: Cell<bool>,
    /// If the model is to tell circular support from other failures: the latest call that an earlier group has stopped.
    dead_end: Option<Cell<Node>>,
}

impl<'e> Writer<'e> {
    pub(in crate::engine::search) const WORDS: usize = 256;

    #[inline]
    pub(in crate::engine::search) fn new(
        engine: &'e Engine<'e>,
        target: &'e dyn Target,
        group: GroupInfo,
        log_len: usize,
    ) -> Self {
        Writer {
            engine,
            target,
            words: [const { Cell::new(Word::NONE) }; Writer::WORDS],
            len: Cell::new(0),
            start: Cell::new(log_len),
            running: Cell::new(Graph::FALSE),
            width: Cell::new(engine.meter.tuning().width),
            inner_cuts: Cell::new(0),
            is_batch: Cell::new(false),
            dead_end: Model::notes_circular(group).then_some(Cell::new(Graph::FALSE)),
        }
    }

    #[inline]
    pub(in crate::engine::search) fn running(&self) -> Node {
        self.running.get()
    }

    #[inline]
    pub(in crate::engine::search) fn words(&self) -> &[Cell<Word>] {
        &self.words[..self.len.get()]
    }

    /// The latest word. In an empty buffer it is one that is never written.
    #[inline]
    fn last(&self) -> Word {
        self.words[self.len.get().wrapping_sub(1) % Self::WORDS].get()
    }

    /// Moves the buffer to the log.
    pub(in crate::engine::search) fn flush_into(&self, model: &mut Model) {
        model.graph.append(&self.words[..self.len.take()]);
        self.start.set(model.graph.len());
        if self.running() != Graph::FALSE {
            model.running = self.running();
        }
    }

    #[inline]
    pub(in crate::engine::search) fn begin_run(&self, call: Node) -> Result<(), Undecided> {
        self.running.set(call);
        self.engine.meter.spend(1)
    }

    /// In a group without outputs, makes sure that the call is the head of some edge. Gives the length of the log.
    #[inline]
    pub(in crate::engine::search) fn end_run(&self) -> Result<u32, Undecided> {
        if self.last() != Word::header(self.running()) {
            self.log_dead_end()?;
        }
        Ok((self.start.get() + self.len.get()) as u32)
    }

    fn log_dead_end(&self) -> Result<(), Undecided> {
        self.log(Instance::implication(Graph::FALSE, self.running()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::engine::search) fn log(&self, instance: Instance) -> Result<(), Undecided> {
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
        self.start.set(self.target.append(self.words())?);
        self.len.set(0);
        Ok(())
    }

    pub(super) fn hidden_node(&self) -> Result<Node, Undecided> {
        self.target.hidden_node()
    }

    /// A hidden node that holds when all the premises of `at` do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::engine::search) fn fold(&self, at: Instance) -> Result<Node, Undecided> {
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
        drawn >= self.width.get() && self.target.may_cut()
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
        self.target.cut(self.running(), prefix, self.start.get() + self.len.get())
    }

    #[inline(never)]
    fn look_up<C: Key>(&self, values: &ValuesOf<C>, call: C, output: Option<C::Output>) -> Result<Node, Undecided> {
        let (mut id, mut status) = self.engine.intern_call(values, call);
        if C::INFO.has_output {
            id = self.engine.intern_answer::<C>(values, id, output);
            status = self.engine.table.status(id);
        }
        self.check_value::<(C, C::Output)>()?;
        self.node(id, status)
    }

    /// What stands for a judgment of the group among the premises of an instance.
    #[inline]
    pub(super) fn node(&self, id: Id, status: Status) -> Result<Node, Undecided> {
        match constant(status) {
            Some(node) => Ok(node),
            None => self.target.node(id),
        }
    }

    /// Checks the limits after a value has been stored. A small one can wait until the buffer is full.
    #[inline]
    pub(in crate::engine::search) fn check_value<T>(&self) -> Result<(), Undecided> {
        if const { std::mem::needs_drop::<T>() || size_of::<T>() > SMALL_KEY_BYTES } {
            self.engine.meter.check_size()
        } else {
            Ok(())
        }
    }

    fn ask(&self, id: Id, need: Need) -> Result<Status, Undecided> {
        let status = self.engine.table.status(id);
        if need.is_met(status) { Ok(status) } else { self.target.ask(self.running(), id, need) }
    }

    /// Whether a positive premise of an earlier group holds.
    fn passes(&self, id: Id, need: Need) -> Result<bool, Undecided> {
        let holds = self.ask(id, need)?.has(Status::HOLDS);
        if !holds && self.dead_end.as_ref().is_some_and(|latest| latest.replace(self.running()) != self.running()) {
            self.log_dead_end()?;
        }
        Ok(holds)
    }
}

/// A position among the answers of a call whose outputs are settled, or just one way to go on.
pub(crate) struct Answered<P = Instance> {
    /// Nothing once there are no more.
    at: Option<P>,
    call: Id,
    pub(in crate::engine::search) seen: Id,
}

impl<P: Copy> Answered<P> {
    #[inline]
    pub(in crate::engine::search) fn new(at: P, call: Id) -> Self {
        Answered { at: Some(at), call, seen: Id::NONE }
    }

    #[inline]
    pub(in crate::engine::search) fn once(at: Option<P>) -> Self {
        Answered { at, call: Id::NONE, seen: Id::NONE }
    }

    #[inline]
    pub(in crate::engine::search) fn next(&mut self, store: &Store<'_>) -> Flow<Option<P>> {
        if self.call == Id::NONE {
            return Ok(self.at.take());
        }
        let Some(answer) = store.table.answer_after(self.call, Answers::Holding, self.seen.some()) else {
            return Ok(None);
        };
        self.seen = answer;
        store.meter.spend(1)?;
        Ok(self.at)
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

    #[inline]
    fn blocked(&self, _: Instance, _: Site) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude<S: System, C: Call<S>>(&self, _: &S, _: &ValuesOf<C>, at: Instance, _: Option<C::Output>) -> Flow {
        self.conclude_plainly(at)
    }
}

impl Writer<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn conclude_plainly(&self, at: Instance) -> Flow {
        self.log(at)?;
        // Corules come after the rules, so nothing that follows a fact could add to it.
        if at.len() == 0 { Err(Halt::Enough) } else { Ok(()) }
    }
}

impl Premises for Writer<'_> {
    type Path = Instance;
    type Cursor = Answered;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn premise<C: Key>(
        &self,
        values: &ValuesOf<C>,
        at: Instance,
        _: Site,
        call: C,
        output: Option<C::Output>,
    ) -> Flow<Option<Instance>> {
        let node = match if self.is_batch.get() { Store::put_off(values, call) } else { Err(call) } {
            Ok(ticket) => Graph::TICKET | ticket,
            Err(call) => self.look_up(values, call, output)?,
        };
        Ok(Some(self.extend(at, node)?))
    }

    fn lemma<C: Key>(
        &self,
        values: &ValuesOf<C>,
        at: Instance,
        _: Site,
        call: C,
        output: Option<C::Output>,
    ) -> Flow<Option<Instance>> {
        Ok(self.passes(self.engine.intern(values, call, output), Need::Truth)?.then_some(at))
    }

    fn absent<C: Key>(
        &self,
        values: &ValuesOf<C>,
        _: Instance,
        _: Site,
        call: C,
        want: Want<'_, C::Output>,
    ) -> Flow<bool> {
        Ok(self.engine.contradiction(values, call, want, &|id, need| self.ask(id, need))?.is_none())
    }

    fn answers<C: Key>(&self, values: &ValuesOf<C>, _: Instance, _: Site, call: C) -> Flow<Option<Vec<C::Output>>> {
        let call = self.engine.intern(values, call, None);
        self.ask(call, Need::Answers)?;
        Ok(Some(self.engine.known_outputs::<C>(values, call)?))
    }

    #[inline]
    fn outputs<C: Key>(&self, values: &ValuesOf<C>, at: Instance, _: Site, call: C) -> Flow<Answered> {
        let call = self.engine.intern(values, call, None);
        self.passes(call, Need::Answers)?;
        Ok(Answered::new(at, call))
    }

    #[inline]
    fn next(&self, cursor: &mut Answered) -> Flow<Option<Instance>> {
        cursor.next(self.engine)
    }

    #[inline]
    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Answered) -> C::Output {
        self.engine.output::<C>(values, cursor.seen).expect("it is at an answer")
    }
}
