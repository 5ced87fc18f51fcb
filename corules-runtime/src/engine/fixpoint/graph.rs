use std::cell::Cell;
use std::ops::Range;

/// A judgment of the current search, or a hidden one that stands for part of a rule.
pub(crate) type Node = u32;

const HEAD_MASK: u32 = (1 << LEN_SHIFT) - 1;
const LEN_SHIFT: u32 = 27;
const CORULE: u32 = 1 << 30;

/// The word that closes an edge in the log: its head, its number of premises, and whether it is a corule.
/// Like a node, it leaves the top bit clear.
#[derive(Clone, Copy)]
pub(crate) struct Header(u32);

impl Header {
    /// That of the last edge in some whole edges of the log.
    #[inline]
    pub(crate) fn last(words: &[u32]) -> Option<Self> {
        words.last().copied().map(Header)
    }

    #[inline]
    pub(crate) fn head(self) -> Node {
        self.0 & HEAD_MASK
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        (self.0 >> LEN_SHIFT & 7) as usize
    }

    #[inline]
    pub(crate) fn is_corule(self) -> bool {
        self.0 & CORULE != 0
    }
}

/// A rule instance in the making. It has room for only a few premises, so every edge is handled in constant time.
///
/// Its fields are apart, and premises shift in, so that in a rule without loops all but the nodes are constants.
#[derive(Clone, Copy)]
pub(crate) struct Instance {
    head: Node,
    /// [`CORULE`] or zero. All fields are words, since a copy stalls on what was just stored in smaller pieces.
    corule: u32,
    len: u32,
    /// The latest first.
    premises: [Node; Instance::ROOM],
}

impl Instance {
    const ROOM: usize = 4;
    /// The most that one takes in the log.
    pub(crate) const WORDS: usize = Self::ROOM + 1;

    #[inline]
    pub(crate) fn new(head: Node, is_corule: bool) -> Self {
        Instance { head, corule: if is_corule { CORULE } else { 0 }, len: 0, premises: [0; Self::ROOM] }
    }

    #[inline]
    pub(crate) fn head(self) -> Node {
        self.head
    }

    #[inline]
    pub(crate) fn with_head(self, head: Node) -> Self {
        Instance { head, ..self }
    }

    /// An instance of the same rule or corule, with no premises.
    #[inline]
    pub(crate) fn sibling(self, head: Node) -> Self {
        Instance { corule: self.corule, ..Instance::new(head, false) }
    }

    #[inline]
    pub(crate) fn is_corule(self) -> bool {
        self.corule != 0
    }

    /// In written order.
    pub(crate) fn premises(self) -> impl Iterator<Item = Node> {
        self.premises.into_iter().take(self.len()).rev()
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.len as usize
    }

    #[inline]
    pub(crate) fn is_full(self) -> bool {
        self.len() == Self::ROOM
    }

    #[inline]
    pub(crate) fn latest(self) -> Node {
        self.premises[0]
    }

    #[inline]
    pub(crate) fn with_premise(self, premise: Node) -> Self {
        debug_assert!(!self.is_full());
        let [a, b, c, _] = self.premises;
        Instance { len: self.len + 1, premises: [premise, a, b, c], ..self }
    }

    /// Passes on its words in the log. Each arm has a constant length, so that copying them takes no loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_words(self, write: impl FnOnce(&[u32])) {
        let ([a, b, c, d], header) = (self.premises, self.header());
        match self.len {
            0 => write(&[header]),
            1 => write(&[a, header]),
            2 => write(&[b, a, header]),
            3 => write(&[c, b, a, header]),
            _ => write(&[d, c, b, a, header]),
        }
    }

    #[inline]
    fn header(self) -> u32 {
        self.head | self.len << LEN_SHIFT | self.corule
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Edge<'g> {
    pub(crate) position: u32,
    pub(crate) header: Header,
    pub(crate) premises: &'g [Node],
}

/// Rule instances as hyperedges in one sequential log: the premises of each, then its header.
///
/// The log is read backwards. A search writes it breadth first, so that order carries news from leaves to root.
#[derive(Default)]
pub(crate) struct Graph {
    log: Vec<u32>,
    /// Whether any edge has no premise, or a constant one that is in the bound. Until then nothing can be derived.
    grounded: bool,
    /// Whether any call has no rule instance, or a constant premise fails. Until then nothing can be refuted
    /// in a coinductive group.
    flawed: bool,
    /// Whether nodes may be answers. It only picks the direction of the first sweep.
    has_answers: bool,
}

impl Graph {
    /// Stands for every judgment that is settled as true.
    pub(crate) const TRUE: Node = 0;
    /// Stands for every judgment that is settled as outside the bound.
    pub(crate) const FALSE: Node = 1;
    /// Stands for every judgment that is settled as false, and yet counts towards the bound of others.
    pub(crate) const BOUNDED: Node = 2;
    /// The same as [`FALSE`](Self::FALSE), for those that are known to have only circular support.
    pub(crate) const CIRCULAR: Node = 3;
    pub(crate) const CONSTANTS: usize = 4;
    /// Marks a premise that is a ticket, until its call is looked up.
    pub(crate) const TICKET: Node = 1 << 31;

    /// A header can name these, those that finish the round, and a twin for each.
    pub(crate) const MAX_NODES: usize = (1 << 26) - (1 << 16);
    const MAX_WORDS: usize = 1 << 30;

    pub(crate) fn clear(&mut self, has_answers: bool) {
        self.has_answers = has_answers;
        self.log.clear();
        self.log.reserve(200);
        self.push(Instance::new(Self::TRUE, false));
        (self.grounded, self.flawed) = (false, false);
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.log.len()
    }

    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.log.len() > Self::MAX_WORDS
    }

    #[inline]
    pub(crate) fn is_grounded(&self) -> bool {
        self.grounded
    }

    pub(crate) fn is_flawed(&self) -> bool {
        self.flawed
    }

    pub(super) fn has_answers(&self) -> bool {
        self.has_answers
    }

    /// Notes that a call has no rule instance.
    #[inline]
    pub(crate) fn note_flaw(&mut self) {
        self.flawed = true;
    }

    /// Gives one of the constants, and notes that it is about to be used as a premise.
    #[inline]
    pub(crate) fn constant(&mut self, node: Node) -> Node {
        self.grounded |= node == Self::TRUE || node == Self::BOUNDED;
        self.flawed |= node != Self::TRUE;
        node
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, instance: Instance) {
        self.grounded |= instance.len() == 0;
        instance.with_words(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |words| self.log.extend_from_slice(words),
        );
    }

    /// Appends the words of instances, given whether any of them has no premise.
    #[inline]
    pub(crate) fn append(&mut self, words: &[Cell<u32>], has_fact: bool) {
        self.reserve(words.len());
        self.grounded |= has_fact;
        self.log.extend(words.iter().map(Cell::get));
    }

    /// Like `push` of `instance.with_premise(premise)`, also for an instance that is full.
    pub(crate) fn push_with(&mut self, instance: Instance, premise: Node) {
        self.log.push(premise);
        self.log.extend_from_slice(&instance.premises[..instance.len()]);
        self.log.push(instance.header() + (1 << LEN_SHIFT));
    }

    /// Runs `look` on the graph with the edges that `add` makes, and then takes those out again.
    pub(crate) fn supposing<T>(&mut self, add: impl FnOnce(&mut Self), look: impl FnOnce(&Self) -> T) -> T {
        let (len, flags) = (self.log.len(), (self.grounded, self.flawed));
        add(self);
        let seen = look(self);
        self.log.truncate(len);
        (self.grounded, self.flawed) = flags;
        seen
    }

    /// Replaces each [ticket](Self::TICKET) from position `start` on by its node.
    pub(crate) fn redeem(&mut self, start: usize, nodes: &[Node]) {
        // Any other word turns into a place beyond the end.
        self.log[start..]
            .iter_mut()
            .for_each(|word| *word = *nodes.get((*word ^ Self::TICKET) as usize).unwrap_or(word));
    }

    #[inline]
    pub(crate) fn edge(&self, position: u32) -> Edge<'_> {
        let end = position as usize;
        let header = Header(self.log[end]);
        Edge { position, header, premises: &self.log[end - header.len()..end] }
    }

    /// The words of a stretch of the log. A header is a node only if its edge has no premise, and is then its head.
    #[inline]
    pub(crate) fn words(&self, words: Range<usize>) -> &[u32] {
        &self.log[words]
    }

    /// Prefetches the edges at these positions, so that their cache misses overlap.
    #[inline]
    pub(crate) fn warm(&self, positions: impl Iterator<Item = u32>) {
        positions.for_each(|position| prefetch_index::prefetch_index(&self.log, position as usize));
    }

    /// The edges in a stretch of the log, latest first.
    #[inline]
    pub(crate) fn edges(&self, mut words: Range<usize>) -> impl Iterator<Item = Edge<'_>> {
        std::iter::from_fn(move || {
            let edge = self.edge(words.next_back()? as u32);
            words.end -= edge.premises.len();
            Some(edge)
        })
    }

    /// Makes room, so that a large log does not double.
    #[inline]
    pub(crate) fn reserve(&mut self, words: usize) {
        if self.log.len() > 1 << 22 && self.log.capacity() - self.log.len() < words {
            self.grow(words);
        }
    }

    /// The log is most of a large search's memory, so it grows by less than double.
    #[cold]
    fn grow(&mut self, words: usize) {
        self.log.reserve_exact(words + self.log.len() / 8);
    }
}
