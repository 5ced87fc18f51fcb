//! Programs with negation as data, in three layers. `blocks` gives them to the checker, and `model` says what they mean.

use std::ops::RangeInclusive;

use fastrand::Rng;

/// A node of the first copy, plus the size times the number of a copy.
pub type Node = u64;

/// Outputs are below this.
pub const VALUES: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pred {
    /// A well-founded inductive group in a block of its own. The second has an output.
    Base,
    BaseValue,
    /// The group under test, which reads the base. The second may have an output.
    First,
    Second,
    /// They read the group under test from its own block, and are not recursive. The second has an output.
    Top,
    TopValue,
}

impl Pred {
    pub const ALL: [Pred; 6] = [Pred::Base, Pred::BaseValue, Pred::First, Pred::Second, Pred::Top, Pred::TopValue];
    pub const NAMES: [&str; 6] = ["base", "base_value", "first", "second", "top", "top_value"];

    pub fn layer(self) -> usize {
        self as usize / 2
    }
}

/// How the group under test is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Inductive,
    Coinductive,
    Flexible,
    /// `First` is coinductive and `Second` is inductive, and this one has the higher priority.
    Mixed(Pred),
    /// `Second` is joined by `max`.
    Joined,
}

/// What the group under test is like.
#[derive(Clone, Copy, Debug)]
pub struct Language {
    pub kind: Kind,
    pub negates: bool,
    pub has_outputs: bool,
}

/// A judgment. For a predicate with an output, `None` stands for any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub pred: Pred,
    pub node: Node,
    pub output: Option<u8>,
}

impl Goal {
    /// Reads a judgment or a goal as it displays.
    pub fn parse(text: &str) -> Self {
        let (name, rest) = text.split_once('(').expect(text);
        let (node, output) = rest.split_once(')').expect(text);
        let pred = Pred::ALL[Pred::NAMES.iter().position(|known| *known == name).expect(text)];
        let output = output.strip_prefix(" -> ").and_then(|rest| rest[..1].parse().ok());
        Goal { pred, node: node.parse().expect(text), output }
    }
}

/// What a premise asks of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    /// It has some output, one above zero, or the clause's value; or it has none such.
    Any,
    Big,
    Same,
    NotAny,
    NotBig,
    NotSame,
    /// It has an even number of outputs.
    Even,
}

/// The form of a rule. `blocks` has a rule of the same name for each, and `model` the same premises as data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Rows,
    Waits,
    Move,
    Long,
    Chase,
    Unless,
    Link,
    Stay,
    But,
    Mix,
    Lift,
    Count,
    Sum,
    Admit,
}

/// One rule or corule for one node. Each shape reads the operands that it needs.
#[derive(Clone, Debug)]
pub struct Clause {
    pub shape: Shape,
    pub value: u8,
    pub args: [Node; 5],
    /// A conjunction of choices.
    pub rows: Vec<Vec<(Ask, Pred, Node)>>,
}

/// A system whose group under test is unrolled into `copies` copies, whose premises may lead into each other.
///
/// Each copy of a node has the rules of that node, and so its meaning.
#[derive(Debug)]
pub struct Program {
    pub language: Language,
    pub size: u64,
    pub copies: u64,
    /// By predicate and node of the first copy. An operand is such a node, plus `size` times a hop to another copy.
    pub clauses: [Vec<Vec<Clause>>; 6],
}

impl Program {
    pub const ENDLESS: u64 = 1 << 48;

    pub fn random(rng: &mut Rng, language: Language, size: RangeInclusive<u64>, copies: u64) -> Self {
        let size = rng.u64(size);
        let (reach, axioms, hopping) = ([2, 3, 8, size][rng.usize(..4)], rng.f32() * 0.4, rng.f32() * 0.5);
        // Without `answers` the model is exact.
        let collects = rng.bool();
        let clause = |rng: &mut Rng, pred: Pred, node: Node| {
            let operand = |rng: &mut Rng| {
                let hops = copies > 1 && pred.layer() == 1 && rng.f32() < hopping;
                let hop = if hops { rng.u64(1..=if copies == Self::ENDLESS { 1 } else { 3 }) } else { 0 };
                (node + size - 1 + rng.u64(..=reach)) % size + hop * size
            };
            let is_axiom = rng.f32() < axioms;
            let mut shapes = language.shapes(pred);
            shapes.retain(|&shape| collects || shape != Shape::Count);
            let shape = if is_axiom { Shape::Rows } else { shapes[rng.usize(..shapes.len())] };
            let mut asks = language.asks(pred, shape);
            asks.retain(|&(ask, _)| collects || ask != Ask::Even);
            let choice = |rng: &mut Rng| {
                let (ask, pred) = asks[rng.usize(..asks.len())];
                (ask, pred, operand(rng))
            };
            let length = |rng: &mut Rng, most| if rng.u8(..12) == 0 { rng.usize(..=most) } else { rng.usize(1..=2) };
            let row = |rng: &mut Rng| (0..length(rng, 6)).map(|_| choice(rng)).collect();
            let most = if shape == Shape::Sum { 3 } else { 6 };
            let rows = (0..if is_axiom { 0 } else { length(rng, most) }).map(|_| row(rng)).collect();
            Clause { shape, value: rng.u8(..VALUES), args: std::array::from_fn(|_| operand(rng)), rows }
        };
        let clauses = Pred::ALL.map(|pred| {
            let of_node =
                |node| (0..[0, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)]).map(|_| clause(rng, pred, node)).collect();
            (0..size).map(of_node).collect()
        });
        Program { language, size, copies, clauses }
    }

    pub fn first_clauses(&self, pred: Pred, node: Node) -> &[Clause] {
        &self.clauses[pred as usize][(node % self.size) as usize]
    }

    /// The clauses of one shape, as they read in the copy that `node` is in.
    pub fn clauses(&self, pred: Pred, node: Node, shape: Shape) -> Vec<Clause> {
        let copy = node / self.size;
        let place = |operand: Node| {
            let target = match operand / self.size {
                hop @ (0 | 1) => copy + hop,
                hop => 3 * copy + hop,
            };
            target % self.copies * self.size + operand % self.size
        };
        let row = |row: &Vec<_>| row.iter().map(|&(ask, pred, node)| (ask, pred, place(node))).collect();
        let placed = |c: &Clause| Clause { args: c.args.map(place), rows: c.rows.iter().map(row).collect(), ..*c };
        self.first_clauses(pred, node).iter().filter(|clause| clause.shape == shape).map(placed).collect()
    }
}

impl Language {
    pub fn has_output(self, pred: Pred) -> bool {
        matches!(pred, Pred::BaseValue | Pred::TopValue) || (pred == Pred::Second && self.has_outputs)
    }

    /// How a rule for `pred` adds outputs. In a joined group that must be monotone.
    pub fn add(self, pred: Pred, x: u8, y: u8) -> u8 {
        if self.kind == Kind::Joined && pred.layer() == 1 { (x + y).min(VALUES - 1) } else { (x + y) % VALUES }
    }

    fn shapes(self, pred: Pred) -> Vec<Shape> {
        use Shape::*;
        let Language { kind, negates, has_outputs } = self;
        let parts: &[(bool, &[Shape])] = match pred {
            Pred::Base => &[(true, &[Rows, Move, Move])],
            Pred::BaseValue => &[(true, &[Rows, Rows, But])],
            Pred::First => &[
                (true, &[Rows, Rows, Chase]),
                (negates, &[Move, Move, Long]),
                (has_outputs, &[Waits, Waits]),
                (negates && has_outputs, &[Unless]),
                (kind == Kind::Flexible, &[Admit, Admit]),
            ],
            Pred::Second => &[
                (true, &[Link, Stay]),
                (has_outputs, &[Mix, Lift, Count, Sum]),
                (negates && has_outputs, &[But, But]),
                (kind == Kind::Flexible, &[Admit, Admit]),
            ],
            Pred::Top => &[(true, &[Rows])],
            Pred::TopValue => &[(true, &[Rows]), (has_outputs, &[Lift, Count])],
        };
        parts.iter().filter(|part| part.0).flat_map(|part| part.1).copied().collect()
    }

    /// What may stand in the rows of a clause.
    fn asks(self, pred: Pred, shape: Shape) -> Vec<(Ask, Pred)> {
        use {Ask::*, Pred::*};
        let Language { kind, negates, has_outputs } = self;
        let parts: &[(bool, &[(Ask, Pred)])] = match (pred, shape) {
            (Base, _) => &[(true, &[(Any, Base), (NotAny, Base), (Any, BaseValue)])],
            (BaseValue, _) => &[(true, &[(Any, Base)])],
            (First, Shape::Waits) => &[
                (true, &[(Any, First), (Big, Second), (Big, Second), (Big, BaseValue), (Even, BaseValue)]),
                (kind != Kind::Joined, &[(Same, Second)]),
                (negates, &[(NotAny, First), (NotBig, Second), (NotSame, Second)]),
            ],
            (First, _) => &[
                (true, &[(Any, First), (Any, First), (Any, First), (Any, Second), (Any, Second), (Any, Base)]),
                (true, &[(NotAny, Base), (Big, BaseValue), (NotBig, BaseValue), (Even, BaseValue)]),
                (negates, &[(NotAny, First), (NotAny, First), (NotAny, Second), (NotAny, Second)]),
            ],
            (Second | TopValue, _) => &[(true, &[(Any, First)])],
            (Top, _) => &[
                (true, &[(Any, First), (NotAny, First), (Any, Second), (NotAny, Second)]),
                (has_outputs, &[(Big, Second), (NotBig, Second), (NotSame, Second), (Even, Second)]),
            ],
        };
        parts.iter().filter(|part| part.0).flat_map(|part| part.1).copied().collect()
    }
}
