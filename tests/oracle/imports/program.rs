//! Random systems in three layers, as data. The lower two have a group of each kind.

use std::fmt;
use std::hash::Hash;

use fastrand::Rng;

use Pred::*;

/// Outputs are below this.
pub const VALUES: u32 = 3;

/// The type of inputs, over which the lower blocks are generic.
pub trait Node: Copy + Eq + Hash + fmt::Debug + From<u8> + Into<usize> {}

impl Node for u8 {}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    Low,
    Middle,
    /// It has only `Finite`.
    Top,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pred {
    Finite,
    Cyclic,
    Flexible,
    /// This and the next are a mixed group.
    Often,
    Until,
    /// It negates itself.
    Wins,
    Sum,
    /// Its outputs are joined.
    Most,
}

impl Pred {
    pub const ALL: [Pred; 8] = [Finite, Cyclic, Flexible, Often, Until, Wins, Sum, Most];
}

/// The number of a premise.
#[derive(Clone, Copy, Debug)]
pub struct Site(pub u32);

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "/{}", self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Own,
    /// The other predicate of a mixed group, the negation of `Wins`, or else `Own` with an `else`.
    Other,
    Check(bool),
    Warn,
    /// This and the rest are about the layer below.
    Below(Pred),
    Unless(Pred),
    /// `Sum` has this output.
    Is(u32),
    /// `Most` has an output, which is then checked.
    Above(u32),
    /// `Sum` has at least so many `answers`.
    Count(usize),
    /// From the top to the lowest layer.
    Lowest(Pred),
}

#[derive(Clone, Copy, Debug)]
pub struct Premise<N> {
    pub form: Form,
    pub node: N,
    pub site: Site,
}

/// One rule or corule of a node.
#[derive(Debug)]
pub struct Way<N> {
    pub is_corule: bool,
    pub premises: Vec<Premise<N>>,
    /// The output combines this with those of the terms.
    pub offset: u32,
    pub own_terms: Vec<Premise<N>>,
    /// These are about the same predicate in the lowest layer.
    pub low_terms: Vec<Premise<N>>,
}

#[derive(Debug)]
pub struct Program<N> {
    /// The nodes of each predicate, which come in a row.
    size: u8,
    ways: Vec<Vec<Way<N>>>,
}

impl<N: Node> Program<N> {
    pub fn random(rng: &mut Rng) -> Self {
        let (mut program, soundness) = (Program { size: rng.u8(1..=5), ways: Vec::new() }, rng.f32());
        let mut generator = Generator { rng, size: program.size, soundness, sites: 0 };
        for layer in [Layer::Low, Layer::Middle, Layer::Top] {
            for &pred in &Pred::ALL[..if layer == Layer::Top { 1 } else { Pred::ALL.len() }] {
                program.ways.extend((0..program.size).map(|_| generator.ways(layer, pred)));
            }
        }
        program
    }

    pub fn any_node(&self, rng: &mut Rng, layer: Layer, pred: Pred) -> N {
        any_node(rng, self.size, layer, pred)
    }

    pub fn rules(&self, node: N) -> impl Iterator<Item = &Way<N>> {
        self.ways[node.into()].iter().filter(|way| !way.is_corule)
    }

    pub fn corules(&self, node: N) -> impl Iterator<Item = &Way<N>> {
        self.ways[node.into()].iter().filter(|way| way.is_corule)
    }
}

fn any_node<N: Node>(rng: &mut Rng, size: u8, layer: Layer, pred: Pred) -> N {
    N::from((layer as u8 * Pred::ALL.len() as u8 + pred as u8) * size + rng.u8(..size))
}

struct Generator<'a> {
    rng: &'a mut Rng,
    size: u8,
    /// The chance that a `check!` holds.
    soundness: f32,
    sites: u32,
}

impl Generator<'_> {
    fn ways<N: Node>(&mut self, layer: Layer, pred: Pred) -> Vec<Way<N>> {
        let (rules, corules) =
            (self.rng.usize(1..8).div_ceil(3) - usize::from(self.rng.u8(..12) == 0), self.rng.bool());
        let corules = usize::from(pred == Flexible && corules);
        (0..rules + corules).map(|way| self.way(layer, pred, way >= rules)).collect()
    }

    fn way<N: Node>(&mut self, layer: Layer, pred: Pred, is_corule: bool) -> Way<N> {
        let has_output = matches!(pred, Sum | Most);
        let count = self.rng.usize(if layer == Layer::Top { 1..4 } else { 0..3 });
        let premises = (0..count).map(|_| self.premise(layer, pred, is_corule)).collect();
        let [own_terms, low_terms] = [layer, Layer::Low].map(|layer| {
            let count = if has_output { self.rng.usize(..7) / 3 } else { 0 };
            (0..count).map(|_| self.about(Form::Own, layer, pred)).collect()
        });
        Way { is_corule, premises, offset: self.rng.u32(..VALUES), own_terms, low_terms }
    }

    fn premise<N: Node>(&mut self, layer: Layer, pred: Pred, is_corule: bool) -> Premise<N> {
        let below = if layer == Layer::Top { Layer::Middle } else { Layer::Low };
        let (any, value) = (Pred::ALL[self.rng.usize(..Pred::ALL.len())], self.rng.u32(..VALUES));
        let (form, layer, pred) = match self.rng.u8(..if layer == Layer::Low { 8 } else { 20 }) {
            _ if is_corule || pred == Most => (Form::Below(Cyclic), Layer::Low, Cyclic),
            0..3 if pred == Wins => (Form::Other, layer, pred),
            0..3 => (Form::Own, layer, pred),
            3..5 if pred == Often => (Form::Other, layer, Until),
            3..5 if pred == Until => (Form::Other, layer, Often),
            3 if pred == Wins => (Form::Own, layer, pred),
            3..5 => (Form::Other, layer, pred),
            5..7 => (Form::Check(self.rng.f32() < self.soundness), layer, pred),
            7 => (Form::Warn, layer, pred),
            8..12 if layer == Layer::Top => {
                let pred = [Flexible, Sum][self.rng.usize(..2)];
                (Form::Lowest(pred), Layer::Low, pred)
            }
            12..14 => (Form::Below(Wins), below, Wins),
            8..16 => (Form::Below(any), below, any),
            16 => {
                let pred = [Cyclic, Wins, Sum][self.rng.usize(..3)];
                (Form::Unless(pred), below, pred)
            }
            17 => (Form::Is(value), below, Sum),
            18 => (Form::Above(value), below, Most),
            _ => (Form::Count(value as usize), below, Sum),
        };
        self.about(form, layer, pred)
    }

    fn about<N: Node>(&mut self, form: Form, layer: Layer, pred: Pred) -> Premise<N> {
        self.sites += 1;
        Premise { form, node: any_node(self.rng, self.size, layer, pred), site: Site(self.sites) }
    }
}
