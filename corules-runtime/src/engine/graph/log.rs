//! Rule instances as hyperedges, in one sequential log of 32-bit words.
//!
//! An edge is its one to five premises in written order. The last of them also tells how many come before it, and whether
//! the edge is a corule. An instance with no premise has the one premise [`Graph::TRUE`]. A *header* names the head of
//! the edges before it, back to the previous header. So `a <- b`, `a <- c, d` and `e <- ()` may be
//!
//! ```text
//! b·0  c  d·1  [a]  TRUE·0  [e]
//! ```
//!
//! # Invariants
//!
//! - The log ends in a header, and so does each stretch of it that is read.
//! - Edges share a header only within [`Word::SHARED`] words, so the head of any edge is found in constant time.

use std::cell::Cell;
use std::ops::Range;

/// A judgment of the current search, a constant, or a *hidden* node that stands for part of a rule instance.
pub(crate) type Node = u32;

/// One word of the log.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Word(u32);

impl Word {
    const NODE: u32 = (1 << Self::COUNT_SHIFT) - 1;
    const COUNT_SHIFT: u32 = 27;
    const CORULE: u32 = 1 << 30;
    const HEADER: u32 = 1 << 31;

    pub(crate) const NONE: Word = Word(0);
    pub(crate) const SHARED: usize = 16;

    pub(crate) fn header(head: Node) -> Self {
        Word(Self::HEADER | head)
    }

    pub(crate) fn node(self) -> Node {
        self.0 & Self::NODE
    }

    pub(crate) fn is_header(self) -> bool {
        self.0 & Self::HEADER != 0
    }

    /// For the last word of an edge, splits the log before it into other edges and its own earlier premises.
    fn split_log(self, log: &[Word]) -> (&[Word], &[Word]) {
        let earlier = (self.0 >> Self::COUNT_SHIFT & 7) as usize;
        if earlier == 0 { (log, &[]) } else { log.split_at(log.len() - earlier) }
    }
}

/// A rule instance in the making. It has room for only a few premises, so every edge is handled in constant time.
///
/// Premises shift in, so that in a rule without loops the compiler knows all but the nodes.
#[derive(Clone, Copy)]
pub(crate) struct Instance {
    head: Node,
    /// [`Word::CORULE`] or zero. All fields are words, since a copy stalls on what was just stored in smaller pieces.
    corule: u32,
    len: u32,
    /// The latest first. Unused ones are [`Graph::TRUE`].
    premises: [Node; Instance::ROOM],
}

impl Instance {
    const ROOM: usize = 4;
    /// The most that one takes in the log.
    pub(crate) const WORDS: usize = Self::ROOM + 1;

    pub(crate) fn new(head: Node, is_corule: bool) -> Self {
        Instance { head, corule: if is_corule { Word::CORULE } else { 0 }, len: 0, premises: [Graph::TRUE; Self::ROOM] }
    }

    /// The rule that concludes `head` from one premise.
    pub(crate) fn implication(premise: Node, head: Node) -> Self {
        Instance::new(head, false).with_premise(premise)
    }

    pub(crate) fn head(self) -> Node {
        self.head
    }

    pub(crate) fn with_head(self, head: Node) -> Self {
        Instance { head, ..self }
    }

    /// The same, field by field. Passing this to a cold function lets the hot path keep the original in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn detached(&self) -> Self {
        let [a, b, c, d] = self.premises;
        Instance { head: self.head, corule: self.corule, len: self.len, premises: [a, b, c, d] }
    }

    /// An instance of the same rule or corule, with no premises.
    pub(crate) fn sibling(self, head: Node) -> Self {
        Instance { corule: self.corule, ..Instance::new(head, false) }
    }

    pub(crate) fn is_corule(self) -> bool {
        self.corule != 0
    }

    /// In written order.
    pub(crate) fn premises(self) -> impl Iterator<Item = Node> {
        self.premises.into_iter().take(self.len()).rev()
    }

    pub(crate) fn literals(self) -> impl Iterator<Item = (Node, bool)> {
        let mut premises = self.premises();
        std::iter::from_fn(move || {
            let first = premises.next()?;
            Some(if first == Graph::NOT { (premises.next()?, true) } else { (first, false) })
        })
    }

    pub(crate) fn len(self) -> usize {
        self.len as usize
    }

    pub(crate) fn is_full(self) -> bool {
        self.len() == Self::ROOM
    }

    /// Whether a negated premise fits, which takes two places.
    pub(crate) fn has_room_for_two(self) -> bool {
        self.len() + 2 <= Self::ROOM
    }

    pub(crate) fn latest(self) -> Node {
        self.premises[0]
    }

    pub(crate) fn with_premise(self, premise: Node) -> Self {
        debug_assert!(!self.is_full());
        let [a, b, c, _] = self.premises;
        Instance { len: self.len + 1, premises: [premise, a, b, c], ..self }
    }

    /// Passes on its edge and its header. Each arm has a constant length, so that copying them takes no loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn with_words(self, write: impl FnOnce(&[Word])) {
        let ([a, b, c, d], header) = (self.premises, Word::header(self.head));
        let last = |earlier: u32| Word(a | earlier << Word::COUNT_SHIFT | self.corule);
        match self.len {
            0 | 1 => write(&[last(0), header]),
            2 => write(&[Word(b), last(1), header]),
            3 => write(&[Word(c), Word(b), last(2), header]),
            _ => write(&[Word(d), Word(c), Word(b), last(3), header]),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Edge<'g> {
    /// That of its last premise.
    pub(crate) position: u32,
    pub(crate) head: Node,
    last: Word,
    /// The premises before the last, whose words are plain nodes.
    earlier: &'g [Word],
}

impl<'g> Edge<'g> {
    pub(crate) fn is_corule(self) -> bool {
        self.last.0 & Word::CORULE != 0
    }

    pub(crate) fn premises(self) -> impl DoubleEndedIterator<Item = Node> + use<'g> {
        self.earlier.iter().map(|word| word.0).chain(std::iter::once(self.last.node()))
    }

    /// Its premises without [`Graph::NOT`], each with whether it is negated.
    pub(crate) fn literals(self) -> impl Iterator<Item = (Node, bool)> + use<'g> {
        let (mut earlier, mut last) = (self.earlier, Some(self.last.node()));
        std::iter::from_fn(move || {
            let is_negated = earlier.first() == Some(&Word(Graph::NOT));
            let rest = &earlier[usize::from(is_negated)..];
            earlier = rest.get(1..).unwrap_or_default();
            Some((rest.first().map(|word| word.0).or_else(|| last.take())?, is_negated))
        })
    }

    /// Its literal, if it has only one.
    pub(crate) fn sole_literal(self) -> Option<(Node, bool)> {
        matches!(self.earlier, [] | [Word(Graph::NOT)]).then(|| (self.last.node(), !self.earlier.is_empty()))
    }

    pub(crate) fn has_one_premise(self) -> bool {
        self.earlier.is_empty()
    }
}

/// The log. It is read backwards: a search writes it breadth first, so that order carries verdicts from leaves to root.
#[derive(Default)]
pub(crate) struct Graph {
    log: Vec<Word>,
}

impl Graph {
    /// The constants. Each stands for every judgment that is settled so: as true,
    pub(crate) const TRUE: Node = 0;
    /// as false, and yet in the bound,
    pub(crate) const BOUNDED: Node = 1;
    /// as outside the bound,
    pub(crate) const FALSE: Node = 2;
    /// or as the same, and known to have only circular support.
    pub(crate) const CIRCULAR: Node = 3;
    /// No judgment: the premise after it is negated. To a fixed point that does not know that, it is false.
    pub(crate) const NOT: Node = 4;
    pub(crate) const CONSTANTS: usize = 5;

    /// Marks a premise that is a place in a batch of look-ups, until [`redeem`](Self::redeem) gives it its node.
    pub(crate) const TICKET: Node = 1 << 26;
    /// A word can name these, those that finish the round, and as many again for an over-approximation.
    pub(crate) const MAX_NODES: usize = (1 << 26) - (1 << 16);
    const MAX_WORDS: usize = 1 << 30;

    pub(crate) fn clear(&mut self) {
        self.log.clear();
        self.log.reserve(256);
    }

    pub(crate) fn len(&self) -> usize {
        self.log.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.log.len() > Self::MAX_WORDS
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, instance: Instance) {
        instance.with_words(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |words| self.log.extend_from_slice(words),
        );
    }

    /// Like `push` of `instance.with_premise(premise)`, also for an instance that is full.
    pub(crate) fn push_with(&mut self, instance: Instance, premise: Node) {
        self.log.extend(instance.premises().map(Word));
        self.log.push(Word(premise | instance.len << Word::COUNT_SHIFT | instance.corule));
        self.log.push(Word::header(instance.head));
    }

    pub(crate) fn append(&mut self, words: &[Cell<Word>]) {
        debug_assert!(words.last().is_none_or(|last| last.get().is_header()));
        self.reserve(words.len());
        self.log.extend(words.iter().map(Cell::get));
    }

    /// Takes out the edges from position `len` on.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.log.truncate(len);
    }

    /// Replaces each [ticket](Self::TICKET) from position `start` on by its node.
    pub(crate) fn redeem(&mut self, start: usize, nodes: &[Node]) {
        for word in &mut self.log[start..] {
            // Any other node turns into a place beyond the end.
            let node = nodes.get((word.node() ^ Self::TICKET) as usize).copied().unwrap_or(word.node());
            word.0 = word.0 & !Word::NODE | node;
        }
    }

    /// Whether one of these constants is a premise from position `start` on.
    pub(crate) fn mentions(&self, start: usize, constants: Range<Node>) -> bool {
        // No constant is a head. Within a chunk nothing branches, so that it is read a vector at a time.
        let any_in = |words: &[Word]| words.iter().fold(false, |any, word| any | constants.contains(&word.node()));
        self.log[start..].chunks(256).any(any_in)
    }

    /// The edge whose last premise is at `position`.
    #[inline]
    pub(crate) fn edge(&self, position: u32) -> Edge<'_> {
        let mut header = position as usize + 1;
        while !self.log[header].is_header() {
            header += 1;
        }
        debug_assert!(header - position as usize <= Word::SHARED);
        let (log, last) = (&self.log[..position as usize], self.log[position as usize]);
        Edge { position, head: self.log[header].node(), last, earlier: last.split_log(log).1 }
    }

    pub(crate) fn words(&self, words: Range<usize>) -> &[Word] {
        &self.log[words]
    }

    pub(crate) fn prefetch(&self, position: u32) {
        prefetch_index::prefetch_index(&self.log, position as usize);
    }

    /// The edges in a stretch of the log, latest first.
    pub(crate) fn edges(&self, words: Range<usize>) -> impl Iterator<Item = Edge<'_>> {
        debug_assert!(words.is_empty() || self.log[words.end - 1].is_header());
        let (start, mut log, mut head) = (words.start, &self.log[words], Self::TRUE);
        std::iter::from_fn(move || {
            let (mut last, mut before) = log.split_last()?;
            if last.is_header() {
                head = last.node();
                (last, before) = before.split_last()?;
            }
            let earlier;
            (log, earlier) = last.split_log(before);
            Some(Edge { position: (start + before.len()) as u32, head, last: *last, earlier })
        })
    }

    /// Makes room. A large log is much of its search's memory, so it grows by less than double.
    pub(crate) fn reserve(&mut self, words: usize) {
        if self.log.len() > 1 << 20 && self.log.capacity() - self.log.len() < words {
            self.log.reserve_exact(words + self.log.len() / 16);
        }
    }
}
