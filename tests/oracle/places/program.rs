//! Random systems with a group of each kind, as data. Each premise knows where it is written.

use std::fmt;

use fastrand::Rng;

use Pred::*;

/// Outputs are below this.
pub const VALUES: u32 = 3;

/// The predicates, earliest group first. Each `…Value` has an output, and is in the group of the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pred {
    Finite,
    FiniteValue,
    Joined,
    Flexible,
    FlexibleValue,
    Cyclic,
    /// Mixed, and the coinductive one has the higher priority.
    Often,
    OftenValue,
    /// Mixed, and the inductive one has it.
    Rarely,
    RarelyValue,
}

impl Pred {
    pub const ALL: [Pred; 10] =
        [Finite, FiniteValue, Joined, Flexible, FlexibleValue, Cyclic, Often, OftenValue, Rarely, RarelyValue];

    pub fn has_output(self) -> bool {
        matches!(self, FiniteValue | Joined | FlexibleValue | OftenValue | RarelyValue)
    }

    pub fn is_flexible(self) -> bool {
        matches!(self, Flexible | FlexibleValue)
    }

    /// The predicate that a premise of this form asks for in a rule of `self`.
    fn target(self, form: Form) -> Pred {
        let (plain, valued, lemma) = match self {
            Finite | FiniteValue => (Finite, FiniteValue, Finite),
            Joined => (Finite, Joined, Finite),
            Flexible | FlexibleValue => (Flexible, FlexibleValue, Finite),
            Cyclic => (Cyclic, FlexibleValue, Flexible),
            Often | OftenValue => (Often, OftenValue, Cyclic),
            Rarely | RarelyValue => (Rarely, RarelyValue, Flexible),
        };
        match form {
            Form::Plain | Form::Covered | Form::Check(_) | Form::Warn => plain,
            Form::Is(_) | Form::Any | Form::Term => valued,
            Form::Lemma | Form::Unless => lemma,
            Form::Count(_) => FiniteValue,
            Form::Joined => Joined,
        }
    }
}

/// Where a premise is. It is both the `Fault` and the `Segment` of the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    pub node: usize,
    pub way: usize,
    pub item: usize,
    pub choice: usize,
}

impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "/{}.{}.{}.{}", self.node, self.way, self.item, self.choice)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// The same, with an `else`.
    Covered,
    Is(u32),
    Any,
    /// It yields its output, for the conclusion.
    Term,
    Lemma,
    Unless,
    /// There are at least so many `answers`.
    Count(usize),
    Joined,
    Check(bool),
    Warn,
}

#[derive(Clone, Copy, Debug)]
pub struct Premise {
    pub form: Form,
    pub node: usize,
    pub site: Site,
}

/// One rule or corule of a node. It holds if each item has a premise that does.
#[derive(Debug)]
pub struct Way {
    pub is_corule: bool,
    pub items: Vec<Vec<Premise>>,
    /// The output is this combined with those of the terms.
    pub offset: u32,
    /// An output that a `check!` refuses, after the last item.
    pub barred: Option<u32>,
    pub end: Site,
}

impl Way {
    pub fn premises(&self) -> impl Iterator<Item = Premise> {
        self.items.iter().flatten().copied()
    }

    pub fn terms(&self) -> impl Iterator<Item = Premise> {
        self.premises().filter(|premise| premise.form == Form::Term)
    }

    pub fn sides(&self) -> impl Iterator<Item = Premise> {
        self.premises().filter(|premise| premise.form != Form::Term)
    }
}

#[derive(Debug)]
pub struct Program {
    /// The nodes of each predicate, which come in a row.
    pub size: usize,
    pub ways: Vec<Vec<Way>>,
}

impl Program {
    pub fn random(rng: &mut Rng) -> Self {
        let (size, soundness, most_ways) = (rng.usize(1..=6), rng.f32(), rng.usize(1..=3));
        let mut generator = Generator { rng, size, soundness };
        let of_node = |node: usize| {
            let rules =
                if generator.is_sound() || generator.rng.u8(..4) > 0 { generator.rng.usize(1..=most_ways) } else { 0 };
            let corules = usize::from(Pred::ALL[node / size].is_flexible()) * generator.rng.usize(..2);
            (0..rules + corules).map(|way| generator.way(node, way, way >= rules)).collect()
        };
        Program { size, ways: (0..size * Pred::ALL.len()).map(of_node).collect() }
    }

    pub fn pred(&self, node: usize) -> Pred {
        Pred::ALL[node / self.size]
    }

    pub fn rules(&self, node: usize) -> impl Iterator<Item = &Way> {
        self.ways[node].iter().filter(|way| !way.is_corule)
    }

    pub fn corules(&self, node: usize) -> impl Iterator<Item = &Way> {
        self.ways[node].iter().filter(|way| way.is_corule)
    }

    pub fn way(&self, site: Site) -> &Way {
        &self.ways[site.node][site.way]
    }

    /// Nothing for the end of a way.
    pub fn premise(&self, site: Site) -> Option<Premise> {
        Some(self.way(site).items.get(site.item)?[site.choice])
    }
}

struct Generator<'a> {
    rng: &'a mut Rng,
    size: usize,
    /// The chance that a premise is spared from being made to fail.
    soundness: f32,
}

impl Generator<'_> {
    fn is_sound(&mut self) -> bool {
        self.rng.f32() < self.soundness
    }

    fn way(&mut self, node: usize, way: usize, is_corule: bool) -> Way {
        let pred = Pred::ALL[node / self.size];
        let is_general = !is_corule && !pred.has_output();
        let sides = self.rng.usize(..if is_general { 4 } else { 3 });
        let terms = if pred.has_output() && !is_corule { self.rng.usize(..5) / 2 } else { 0 };
        let mut items = vec![Vec::new(); sides + terms];
        for (item, premises) in items.iter_mut().enumerate() {
            for choice in 0..1 + usize::from(is_general && self.rng.u8(..4) == 0) {
                let form = if item < sides { self.form(pred, is_corule) } else { Form::Term };
                let target = pred.target(form) as usize * self.size + self.rng.usize(..self.size);
                premises.push(Premise { form, node: target, site: Site { node, way, item, choice } });
            }
        }
        let barred = (pred.has_output() && pred != Joined && !is_corule && !self.is_sound()).then(|| self.value());
        Way { is_corule, end: Site { node, way, item: items.len(), choice: 0 }, items, offset: self.value(), barred }
    }

    fn value(&mut self) -> u32 {
        self.rng.u32(..VALUES)
    }

    fn form(&mut self, pred: Pred, is_corule: bool) -> Form {
        match self.rng.u8(..if pred == Finite { 12 } else { 18 }) {
            0..9 if is_corule && pred == Flexible => Form::Lemma,
            _ if is_corule || pred == Joined => Form::Plain,
            0..3 => Form::Warn,
            3..6 if pred.has_output() => Form::Warn,
            _ if pred.has_output() => Form::Plain,
            3..7 => Form::Plain,
            7 => Form::Covered,
            8 => Form::Is(self.value()),
            9 => Form::Any,
            10..12 => Form::Check(self.is_sound()),
            12..15 => Form::Lemma,
            15 => Form::Unless,
            16 => Form::Count(self.rng.usize(..3)),
            _ => Form::Joined,
        }
    }
}
