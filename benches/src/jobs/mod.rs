//! The jobs, each solved by every contender.
//!
//! The Ascent programs are the fastest encodings found, not literal translations of the rules. They read their input
//! through Rust expressions rather than load it into relations, and derive no more than the answer needs.

mod distances;
mod fair_termination;
mod games;
mod infinitely_often;
mod installable;
mod liveness;
mod max_elem;
mod reachability;
mod rules;
mod small_queries;
mod subtyping;

use std::{fmt, path::Path};

use anyhow::Result;
use clap::ValueEnum;
use fastrand::Rng;

use self::{
    distances::Distances, fair_termination::FairTermination, games::Game, infinitely_often::InfinitelyOften,
    installable::Archive, liveness::Liveness, max_elem::Cycle, reachability::Reachability, small_queries::SmallQueries,
    subtyping::Subtyping,
};
use crate::variables::Variables;

/// A generated input, and the ways to solve it.
pub trait Job {
    /// Solves from scratch, and frees everything but the answer before it returns.
    fn run(&self, contender: Contender) -> Result<Answer>;

    /// How many judgments one solver reaches, not counting any that it adds for its own purposes.
    fn judgments(&self) -> usize;
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Contender {
    /// corules, by `holds()`, or by `answers()` where there is an output
    Holds,
    /// corules, by `prove()`
    Prove,
    /// Ascent
    Ascent,
    /// An algorithm written for the job, with its states in a hashbrown table
    Hand,
    /// An algorithm written for the job, with plain vectors indexed by dense ids
    Dense,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Kind {
    /// Inductive reachability of an absent goal, in 10^6 states
    Reachability,
    /// Coinductive subtyping of recursive function types, with 10^6 pairs
    Subtyping,
    /// Flexible fair termination, in 10^6 states
    FairTermination,
    /// Whether some path meets a mark infinitely often, by a mixed group, in 10^6 states
    InfinitelyOften,
    /// Who wins a game of 10^6 positions with no cycle, by negation through recursion
    WinMove,
    /// The same with short cycles throughout
    WinMoveCycles,
    /// The maximum of a cycle of 10^5 elements
    MaxElem,
    /// Whether each of 6·10^4 packages is installable
    Installable,
    /// The distance to a goal from each of 2·10^5 states, by a join
    Distances,
    /// The live variables, out of 256, at each of 2·10^5 blocks, by a join
    Liveness,
    /// A new solver for each of 10^5 queries of about 20 judgments
    SmallQueries,
}

impl Kind {
    pub fn contenders(self) -> &'static [Contender] {
        use Contender::{Ascent, Dense, Hand, Holds, Prove};
        match self {
            Self::InfinitelyOften => &[Holds, Prove, Hand, Dense],
            Self::WinMove | Self::WinMoveCycles => &[Holds, Hand, Dense],
            Self::MaxElem => &[Holds, Prove, Ascent],
            // Each package's proof covers all that it depends on, so their total size is not linear.
            Self::Installable => &[Holds, Ascent, Hand, Dense],
            Self::Distances | Self::Liveness => &[Holds, Ascent, Dense],
            _ => &[Holds, Prove, Ascent, Hand, Dense],
        }
    }

    /// The instance to time, in which nobody can stop early. `depends` replaces the generated packages.
    pub fn full(self, scale: f64, depends: Option<&Path>) -> Result<Box<dyn Job>> {
        let rng = &mut Rng::with_seed(1);
        let size = |standard: u32| ((f64::from(standard) * scale).round() as u32).max(2);
        Ok(match self {
            Self::Reachability => Box::new(Reachability::full(size(1_000_000), rng)),
            Self::Subtyping => Box::new(Subtyping::full(size(1_000_000), rng)),
            Self::FairTermination => Box::new(FairTermination::full(size(1_000_000), rng)),
            Self::InfinitelyOften => Box::new(InfinitelyOften::full(size(1_000_000), rng)),
            Self::WinMove | Self::WinMoveCycles => {
                Box::new(Game::full(size(1_000_000), self == Self::WinMoveCycles, rng))
            }
            Self::MaxElem => Box::new(Cycle::full(size(100_000), rng)),
            Self::Installable => Box::new(match depends {
                Some(path) => Archive::read(path)?,
                None => Archive::full(size(60_000), rng),
            }),
            Self::Distances => Box::new(Distances::full(size(200_000), rng)),
            Self::Liveness => Box::new(Liveness::full(size(200_000), rng)),
            Self::SmallQueries => Box::new(SmallQueries::full(size(100_000), rng)),
        })
    }

    /// An instance whose answer varies with the seed.
    pub fn tiny(self, seed: u64) -> Box<dyn Job> {
        let rng = &mut Rng::with_seed(seed);
        match self {
            Self::Reachability => Box::new(Reachability::tiny(rng)),
            Self::Subtyping => Box::new(Subtyping::tiny(rng)),
            Self::FairTermination => Box::new(FairTermination::tiny(rng)),
            Self::InfinitelyOften => Box::new(InfinitelyOften::tiny(rng)),
            Self::WinMove | Self::WinMoveCycles => Box::new(Game::tiny(self == Self::WinMoveCycles, rng)),
            Self::MaxElem => Box::new(Cycle::tiny(rng)),
            Self::Installable => Box::new(Archive::tiny(rng)),
            Self::Distances => Box::new(Distances::tiny(rng)),
            Self::Liveness => Box::new(Liveness::tiny(rng)),
            Self::SmallQueries => Box::new(SmallQueries::tiny(rng)),
        }
    }
}

/// What the contenders must agree on.
#[derive(PartialEq, Eq)]
pub enum Answer {
    Verdict(bool),
    Verdicts(Vec<bool>),
    /// `None` is a draw.
    Outcomes(Vec<Option<bool>>),
    Outputs(Vec<u32>),
    Distances(Vec<Option<u32>>),
    Sets(Vec<Variables>),
}

impl Answer {
    /// Says how two unequal answers differ.
    pub fn contrast(&self, other: &Self) -> String {
        let detail = match (self, other) {
            (Self::Verdicts(ours), Self::Verdicts(theirs)) => first_difference(ours, theirs),
            (Self::Outcomes(ours), Self::Outcomes(theirs)) => first_difference(ours, theirs),
            (Self::Distances(ours), Self::Distances(theirs)) => first_difference(ours, theirs),
            (Self::Sets(ours), Self::Sets(theirs)) => first_difference(ours, theirs),
            _ => None,
        };
        detail.unwrap_or_else(|| format!("{self} against {other}"))
    }
}

fn first_difference<T: PartialEq + fmt::Debug>(ours: &[T], theirs: &[T]) -> Option<String> {
    let query = ours.iter().zip(theirs).position(|(a, b)| a != b)?;
    Some(format!("{:?} against {:?} on query {query}", ours[query], theirs[query]))
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Verdict(holds) => write!(f, "{holds}"),
            Self::Verdicts(all) => write!(f, "{} of {} true", all.iter().filter(|&&holds| holds).count(), all.len()),
            Self::Outcomes(all) => {
                let count = |outcome| all.iter().filter(|&&other| other == outcome).count();
                write!(f, "{} won, {} lost, {} drawn", count(Some(true)), count(Some(false)), count(None))
            }
            Self::Outputs(outputs) => write!(f, "{outputs:?}"),
            Self::Distances(all) => write!(f, "{} in sum", all.iter().flatten().copied().map(u64::from).sum::<u64>()),
            Self::Sets(all) => write!(f, "{} members", all.iter().map(|set| u64::from(set.count())).sum::<u64>()),
        }
    }
}
