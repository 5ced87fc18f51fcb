//! What holds in a program, by naive iteration of the definitions. Nothing here uses `corules`.

use super::program::{Form, Pred, Pred::*, Premise, Program, VALUES, Way};

/// A set of outputs. A predicate without an output holds if this is 1.
pub type Outputs = u8;

/// A judgment. For a predicate with an output, `None` stands for any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Goal {
    pub node: usize,
    pub output: Option<u32>,
    /// Whether the question is if it is in the bound.
    pub is_bound: bool,
}

impl Goal {
    pub fn is_in(self, outputs: Outputs) -> bool {
        outputs & self.output.map_or(Outputs::MAX, |value| 1 << value) != 0
    }
}

/// Some judgments, by node.
#[derive(Clone)]
pub struct Facts<'a> {
    program: &'a Program,
    outputs: Vec<Outputs>,
    /// If `warn!` is read as false: what holds otherwise, for negations, `answers` and joins.
    usual: Option<Vec<Outputs>>,
}

impl Facts<'_> {
    pub fn has(&self, goal: Goal) -> bool {
        goal.is_in(self.outputs[goal.node])
    }

    pub fn meet(&self, Premise { form, node, .. }: Premise) -> bool {
        let usual = self.usual.as_ref().unwrap_or(&self.outputs)[node];
        match form {
            Form::Plain | Form::Covered | Form::Any | Form::Term | Form::Lemma => self.outputs[node] != 0,
            Form::Is(value) => self.outputs[node] >> value & 1 == 1,
            Form::Unless => usual == 0,
            Form::Count(least) => usual.count_ones() as usize >= least,
            Form::Joined => usual != 0,
            Form::Check(holds) => holds,
            Form::Warn => self.usual.is_none(),
        }
    }

    pub fn meet_item(&self, item: &[Premise]) -> bool {
        item.iter().any(|&premise| self.meet(premise))
    }

    pub fn conclusions(&self, way: &Way) -> Outputs {
        let pred = self.program.pred(way.end.node);
        let members = |outputs: Outputs| (0..VALUES).filter(move |value| outputs >> value & 1 == 1);
        let combine = |x: u32, y: u32| if pred == Joined { x.max(y) } else { (x + y) % VALUES };
        let totals = way.terms().fold(1 << way.offset, |totals, term| {
            let pairs = members(totals).flat_map(|x| members(self.outputs[term.node]).map(move |y| (x, y)));
            pairs.fold(0, |all, (x, y)| all | 1 << combine(x, y))
        });
        match way.items.iter().all(|item| self.meet_item(item)) {
            true if pred.has_output() => totals & !way.barred.map_or(0, |value| 1 << value),
            holds => holds.into(),
        }
    }

    fn nodes(&self, preds: &[Pred]) -> Vec<usize> {
        (0..self.outputs.len()).filter(|&node| preds.contains(&self.program.pred(node))).collect()
    }

    fn fill(&mut self, preds: &[Pred], outputs: Outputs) {
        self.nodes(preds).into_iter().for_each(|node| self.outputs[node] = outputs);
    }

    /// Applies the rules once, and gives whether that changed anything.
    fn apply(&mut self, preds: &[Pred], corules: bool, update: fn(Outputs, Outputs) -> Outputs) -> bool {
        let mut next = self.outputs.clone();
        for node in self.nodes(preds) {
            let ways = self.program.ways[node].iter().filter(|way| corules || !way.is_corule);
            next[node] = update(next[node], ways.fold(0, |all, way| all | self.conclusions(way)));
        }
        std::mem::replace(&mut self.outputs, next) != self.outputs
    }

    /// The least fixed point, with `inner` solved afresh in each round.
    fn least(&mut self, preds: &[Pred], inner: fn(&mut Self)) {
        self.fill(preds, 0);
        inner(self);
        while self.apply(preds, true, |old, derived| old | derived) {
            inner(self);
        }
    }

    fn greatest(&mut self, pred: Pred, inner: fn(&mut Self)) {
        self.fill(&[pred], 1);
        inner(self);
        while self.apply(&[pred], false, |old, derived| old & derived) {
            inner(self);
        }
    }
}

pub struct Meaning<'a> {
    pub truth: Facts<'a>,
    /// The same, with the bound of the flexible group.
    pub bound: Facts<'a>,
}

impl<'a> Meaning<'a> {
    pub fn usual(program: &'a Program) -> Self {
        Self::new(program, None)
    }

    /// The meaning when every instance with a `warn!` is left out.
    pub fn strict(&self) -> Self {
        Self::new(self.truth.program, Some(self.truth.outputs.clone()))
    }

    fn new(program: &'a Program, usual: Option<Vec<Outputs>>) -> Self {
        let mut truth = Facts { program, outputs: vec![0; program.ways.len()], usual };
        truth.least(&[Finite, FiniteValue], |_| ());
        truth.least(&[Joined], |_| ());
        for node in truth.nodes(&[Joined]) {
            let highest = truth.outputs[node].checked_ilog2().map_or(0, |value| 1 << value);
            truth.outputs[node] = truth.usual.as_ref().map_or(highest, |usual| usual[node]);
        }
        truth.least(&[Flexible, FlexibleValue], |_| ());
        let bound = truth.clone();
        while truth.apply(&[Flexible, FlexibleValue], false, |old, derived| old & derived) {}
        truth.greatest(Cyclic, |_| ());
        truth.greatest(Often, |facts| facts.least(&[OftenValue], |_| ()));
        truth.least(&[RarelyValue], |facts| facts.greatest(Rarely, |_| ()));
        Meaning { truth, bound }
    }

    /// What the premises of `goal` are read in.
    pub fn facts(&self, goal: Goal) -> &Facts<'a> {
        if goal.is_bound { &self.bound } else { &self.truth }
    }

    pub fn holds(&self, goal: Goal) -> bool {
        self.facts(goal).has(goal)
    }
}
