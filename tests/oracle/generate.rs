//! Seeded random programs.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::program::Shape::{self, *};
use crate::program::{Clause, Node, Pred, Program};

/// The rules that a subject can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Lists of premises, and nothing else.
    Ground,
    /// Every form of premise, but outputs only in earlier groups.
    Plain,
    Valued,
}

/// The sizes of a family of programs.
#[derive(Clone, Debug)]
pub struct Scale {
    pub size: RangeInclusive<u64>,
    pub copies: u64,
    pub values: RangeInclusive<u32>,
    /// The longest hop to another copy. Hops beyond 1 fan out.
    pub hops: u64,
}

impl Scale {
    pub fn single(size: RangeInclusive<u64>) -> Self {
        Scale { size, copies: 1, values: 2..=4, hops: 0 }
    }
}

pub fn program(rng: &mut Rng, language: Language, scale: &Scale) -> Program {
    let (size, values) = (rng.u64(scale.size.clone()), rng.u32(scale.values.clone()));
    // Premises that stay near their conclusion make long chains of small cycles, and far ones make one big cycle.
    let reach = [2, 3, 8, size][rng.usize(..4)];
    let (most_rules, axioms, corules, hopping) =
        (rng.usize(2..=3), rng.f32().powi(2) * 0.3, rng.f32() * 0.5, rng.f32() * 0.6);
    let mut generator = Generator { rng, size, values, reach, axioms, hopping, hops: 0 };
    let clauses = Pred::ALL.map(|pred| {
        generator.hops = if pred.is_low() { 0 } else { scale.hops };
        let (rule_shapes, corule_shapes) = shapes(language, pred);
        let of_node = |node| {
            let rules = if generator.rng.u8(..12) == 0 { 0 } else { generator.rng.usize(1..=most_rules) };
            let corules = usize::from(generator.rng.f32() < corules) * generator.rng.usize(1..=2);
            let mut clauses = generator.clauses(node, rule_shapes, false, rules);
            clauses.extend(generator.clauses(node, corule_shapes, true, corules));
            clauses
        };
        (0..size).map(of_node).collect()
    });
    Program { size, copies: scale.copies, values, clauses }
}

/// The shapes of a predicate's rules and corules. The first of each can be an axiom.
fn shapes(language: Language, pred: Pred) -> (&'static [Shape], &'static [Shape]) {
    match (language, pred) {
        (Language::Ground, Pred::Plain) => (&[All], &[All]),
        (Language::Ground, _) | (Language::Plain, Pred::Valued) => (&[], &[]),
        (_, Pred::Low) => (&[All], &[]),
        (_, Pred::LowValued) => (&[Constant, Max], &[Constant]),
        (Language::Plain, Pred::Plain) => (&[All, All, Pair, Six, Choices, Nested, Guarded, Unless], &[All, Choices]),
        (Language::Valued, Pred::Plain) => (
            &[All, Pair, Six, Choices, Nested, Guarded, Unless, Any, Given, Same, Avoid, Select],
            &[All, Choices, Select],
        ),
        (Language::Valued, Pred::Valued) => {
            (&[Constant, Shift, Max, Sum, Chase, Pick, Agree, Above, Long, Lift], &[Constant, Sum, Above])
        }
    }
}

struct Generator<'a> {
    rng: &'a mut Rng,
    size: u64,
    values: u32,
    reach: u64,
    axioms: f32,
    hopping: f32,
    hops: u64,
}

impl Generator<'_> {
    fn clauses(&mut self, node: Node, shapes: &[Shape], is_corule: bool, count: usize) -> Vec<Clause> {
        let clause = |_| {
            let is_axiom = self.rng.f32() < if is_corule { 0.6 } else { self.axioms };
            Clause {
                shape: if is_axiom { shapes[0] } else { shapes[self.rng.usize(..shapes.len())] },
                is_corule,
                args: std::array::from_fn(|_| self.operand(node)),
                list: if is_axiom { Vec::new() } else { self.list(node, 1) },
                rows: (0..self.rng.usize(1..=3)).map(|_| self.row(node)).collect(),
                value: self.rng.u32(..self.values),
            }
        };
        (0..if shapes.is_empty() { 0 } else { count }).map(clause).collect()
    }

    fn row(&mut self, node: Node) -> Vec<Node> {
        let least = usize::from(self.rng.u8(..8) > 0);
        self.list(node, least)
    }

    fn list(&mut self, node: Node, least: usize) -> Vec<Node> {
        let most = if self.rng.u8(..10) == 0 { 9 } else { 2 };
        (0..self.rng.usize(least..=most)).map(|_| self.operand(node)).collect()
    }

    fn operand(&mut self, node: Node) -> Node {
        let hop = if self.hops > 0 && self.rng.f32() < self.hopping { self.rng.u64(1..=self.hops) } else { 0 };
        (node + self.size - 1 + self.rng.u64(..=self.reach)) % self.size + hop * self.size
    }
}
