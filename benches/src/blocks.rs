//! The typing of calls on top of subtyping, in one block and in two.

use clap::ValueEnum;
use corules::prelude::*;
use fastrand::Rng;

/// Its parts are indices.
pub enum Type {
    Int(u8),
    Pair(u32, u32),
}

/// Types, and calls that each pass a value of one type for another.
pub struct Program {
    types: Vec<Type>,
    calls: Vec<(u32, u32)>,
}

macro_rules! in_one_and_in_two {
    ({ $($subtyping:tt)* } { $($typing:tt)* }) => {
        mod one {
            use super::*;

            corules! { pub struct Whole<'a> { pub program: &'a Program } $($subtyping)* $($typing)* }
        }

        mod two {
            use super::*;

            corules! { pub struct Subtyping<'a> { pub program: &'a Program } $($subtyping)* }

            corules! {
                pub struct Typing<'a> { pub program: &'a Program, pub types: Subtyping<'a> }

                extern subtype(sub: u32, sup: u32) in self.types;
                $($typing)*
            }
        }
    };
}

in_one_and_in_two! {
    {
        coinductive subtype(sub: u32, sup: u32);
        rule by_shape: subtype(a, b) where match (&self.program.types[a as usize], &self.program.types[b as usize]) {
            (Type::Int(m), Type::Int(n)) => if m <= n,
            (&Type::Pair(x, y), &Type::Pair(v, w)) => { subtype(x, v), subtype(y, w) }
            _ => if false,
        };
    }
    {
        inductive well_typed(call: usize);
        rule argument: well_typed(call) where let (given, wanted) = self.program.calls[call], subtype(given, wanted);
    }
}

/// How many calls are well typed, by a new solver.
pub fn count(blocks: Blocks, program: &Program) -> Result<usize, Undecided> {
    let calls = 0..program.calls.len();
    match blocks {
        Blocks::One => {
            let mut solver = one::Whole { program }.solver();
            calls.map(|call| solver.well_typed(call).holds().map(usize::from)).sum()
        }
        Blocks::Two => {
            let mut solver = two::Typing { program, types: two::Subtyping { program } }.solver();
            calls.map(|call| solver.well_typed(call).holds().map(usize::from)).sum()
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Blocks {
    One,
    Two,
}

pub struct Case {
    pub name: &'static str,
    pub program: Program,
    /// How many solvers one run makes.
    pub solvers: u32,
}

pub fn cases() -> [Case; 4] {
    let rng = &mut Rng::with_seed(1);
    [
        Case {
            name: "10^5 calls, on new pairs of small types",
            program: Program::flat(rng, 100_000, 100_000),
            solvers: 1,
        },
        Case { name: "10^5 calls, on pairs that repeat", program: Program::flat(rng, 16, 100_000), solvers: 1 },
        Case {
            name: "one call, on cyclic types of 2 × 10^5 parts",
            program: Program::cyclic(rng, 200_000),
            solvers: 1,
        },
        Case { name: "a new solver and one call, 50,000 times", program: Program::flat(rng, 16, 1), solvers: 50_000 },
    ]
}

impl Program {
    /// Calls on pairs of integers.
    fn flat(rng: &mut Rng, size: u32, calls: usize) -> Self {
        let mut types = Vec::from_iter((0..size).map(|_| Type::Int(rng.u8(..4))));
        types.extend((0..size).map(|_| Type::Pair(rng.u32(..size), rng.u32(..size))));
        Program { types, calls: (0..calls).map(|_| (size + rng.u32(..size), size + rng.u32(..size))).collect() }
    }

    fn cyclic(rng: &mut Rng, size: u32) -> Self {
        Program {
            types: (0..size).map(|ty| Type::Pair((ty + 1) % size, rng.u32(..size))).collect(),
            calls: vec![(0, 0)],
        }
    }

    /// How many calls are well typed, by a search for a mismatch.
    pub fn count_by_hand(&self) -> usize {
        let is_well_typed = |&&call: &&(u32, u32)| {
            let (mut seen, mut waiting) = (hashbrown::HashSet::new(), vec![call]);
            while let Some((a, b)) = waiting.pop() {
                match (&self.types[a as usize], &self.types[b as usize]) {
                    (Type::Int(m), Type::Int(n)) if m <= n => {}
                    (&Type::Pair(x, y), &Type::Pair(v, w)) => {
                        waiting.extend([(x, v), (y, w)].into_iter().filter(|&pair| seen.insert(pair)));
                    }
                    _ => return false,
                }
            }
            true
        };
        self.calls.iter().filter(is_well_typed).count()
    }
}
