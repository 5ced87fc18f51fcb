//! Is one recursive function type a subtype of another?

use std::collections::VecDeque;

use anyhow::Result;
use ascent::ascent_run;
use corules::prelude::*;
use fastrand::Rng;
use hashbrown::HashSet;

use self::Type::{Bottom, Function, Int, Top};
use super::{Answer, Contender, Job};
use crate::graph::random_cycle;

corules! {
    struct Rules<'a> { types: &'a Arena }

    coinductive subtype(a: Id, b: Id);
    rule top: subtype(_, b) where let Top = self.types.get(b);
    rule bottom: subtype(a, _) where let Bottom = self.types.get(a);
    rule int: subtype(a, b) where let (Int, Int) = (self.types.get(a), self.types.get(b));
    rule function: subtype(a, b) where
        let Function(a_argument, a_result) = self.types.get(a),
        let Function(b_argument, b_result) = self.types.get(b),
        subtype(b_argument, a_argument),
        subtype(a_result, b_result);
}

type Id = u32;

#[derive(Clone, Copy)]
enum Type {
    Top,
    Bottom,
    Int,
    Function(Id, Id),
}

struct Arena(Vec<Type>);

impl Arena {
    const TOP: Id = 0;
    const BOTTOM: Id = 1;
    const INT: Id = 2;

    fn new() -> Self {
        Self(vec![Top, Bottom, Int])
    }

    fn get(&self, id: Id) -> Type {
        self.0[id as usize]
    }

    /// Adds a type with `len` covariant and `len` contravariant functions. The results of each kind form one cycle.
    /// An argument is a function of the other kind or, now and then, the leaf that is given for its own kind.
    fn add_random(&mut self, len: u32, leaves: [Id; 2], rng: &mut Rng) -> Id {
        let root = self.0.len() as Id;
        for (own, other, leaf) in [(root, root + len, leaves[0]), (root + len, root, leaves[1])] {
            for next in random_cycle(len, rng) {
                let argument = if rng.u8(..32) == 0 { leaf } else { other + rng.u32(..len) };
                self.0.push(Function(argument, own + next));
            }
        }
        root
    }
}

pub struct Subtyping {
    types: Arena,
    query: (Id, Id),
}

impl Subtyping {
    /// Holds, since each leaf is on the harmless side. The two types have cycles of coprime lengths, so every
    /// function of one meets every function of the same variance in the other.
    pub fn full(pairs: u32, rng: &mut Rng) -> Self {
        let len = (pairs / 2).isqrt();
        let mut types = Arena::new();
        let sub = types.add_random(len, [Arena::TOP, Arena::BOTTOM], rng);
        let sup = types.add_random(len + 1, [Arena::BOTTOM, Arena::TOP], rng);
        Self { types, query: (sub, sup) }
    }

    /// Has one argument replaced by a leaf, which may or may not do harm.
    pub fn tiny(rng: &mut Rng) -> Self {
        let mut job = Self::full(rng.u32(2..100), rng);
        let changed = rng.usize(..job.types.0.len());
        if let Function(argument, _) = &mut job.types.0[changed] {
            *argument = [Arena::TOP, Arena::BOTTOM, Arena::INT][rng.usize(..3)];
        }
        job
    }

    pub fn decide(&self, contender: Contender) -> Result<bool> {
        let (rules, (a, b)) = (Rules { types: &self.types }, self.query);
        Ok(match contender {
            Contender::Holds => rules.solver().subtype(a, b).holds()?,
            Contender::Prove => matches!(rules.solver().subtype(a, b).prove()?, Verdict::Holds(_)),
            Contender::Ascent => self.by_ascent(),
            Contender::Hand => self.by_hand().0,
        })
    }

    /// A pair has no choice of premises, so the query is in the complement exactly when it leads to a mismatch.
    fn by_ascent(&self) -> bool {
        let types = &self.types;
        let program = ascent_run! {
            relation pair(Id, Id) = vec![self.query];
            pair(b_argument, a_argument), pair(a_result, b_result) <--
                pair(a, b),
                if let Function(a_argument, a_result) = types.get(*a),
                if let Function(b_argument, b_result) = types.get(*b);
        };
        program.pair.iter().all(|&(a, b)| {
            matches!((types.get(a), types.get(b)), (_, Top) | (Bottom, _) | (Int, Int) | (Function(..), Function(..)))
        })
    }

    /// The verdict, and how many pairs it took.
    fn by_hand(&self) -> (bool, usize) {
        let mut assumed: HashSet<(Id, Id)> = HashSet::from([self.query]);
        let mut queue = VecDeque::from([self.query]);
        while let Some((a, b)) = queue.pop_front() {
            match (self.types.get(a), self.types.get(b)) {
                (_, Top) | (Bottom, _) | (Int, Int) => {}
                (Function(a_argument, a_result), Function(b_argument, b_result)) => {
                    for pair in [(b_argument, a_argument), (a_result, b_result)] {
                        if assumed.insert(pair) {
                            queue.push_back(pair);
                        }
                    }
                }
                _ => return (false, assumed.len()),
            }
        }
        (true, assumed.len())
    }
}

impl Job for Subtyping {
    fn run(&self, contender: Contender) -> Result<Answer> {
        self.decide(contender).map(Answer::Verdict)
    }

    fn judgments(&self) -> usize {
        self.by_hand().1
    }
}
