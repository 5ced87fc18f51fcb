//! Queries with small keys and infinite demand, which only a limit can stop.

use anyhow::{Context, Result};
use clap::ValueEnum;
use corules::prelude::*;

corules! {
    struct Rules;

    inductive chain(n: u64);
    rule next: chain(n) where chain(n + 1);

    // Doubling would shift the path out of the key after 64 levels, and so close a cycle.
    coinductive tree(n: u64);
    rule node: tree(n) where tree(n.wrapping_mul(3).wrapping_add(1)), tree(n.wrapping_mul(3).wrapping_add(2));

    flexible bounded_chain(n: u64);
    rule next: bounded_chain(n) where bounded_chain(n + 1);
    corule even: bounded_chain(n) where if n.is_multiple_of(2);

    inductive relay(n: u64) -> u64;
    rule next: relay(n) -> y where relay(n + 1) -> y;

    inductive proposes(n: u64) -> u64;
    rule next: proposes(n) -> y where exists y in 0..5, proposes(n + 1);

    inductive natural() -> u64;
    rule zero: natural() -> 0;
    rule successor: natural() -> n + 1 where natural() -> n;

    inductive some_distinct(n: u64);
    rule search: some_distinct(0) where exists m in 1u64.., some_distinct(m);

    inductive some_repeated(n: u64);
    rule search: some_repeated(0) where exists m in 1u64.., some_repeated(m % 2);

    coinductive every(n: u64);
    rule root: every(0) where forall m in 1u64.. { every(m) };
    rule leaf: every(1..);
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Shape {
    /// Each judgment needs the next
    InductiveChain,
    /// Each judgment needs two new ones
    CoinductiveTree,
    /// Each judgment needs the next, and all are in the bound
    FlexibleChain,
    /// Each call waits for the outputs of the next
    OutputChain,
    /// Each call proposes five outputs, and needs the next
    SeveralOutputs,
    /// One call has endless outputs
    EndlessOutputs,
    /// An endless `exists` whose recursive premise is new each time
    ExistsDistinct,
    /// An endless `exists` whose recursive premise repeats
    ExistsRepeated,
    /// An endless `forall`
    Forall,
}

impl Shape {
    /// Runs the query up to the default limits, and frees the solver.
    pub fn exhaust(self) -> Result<Undecided> {
        let mut solver = Rules.solver();
        let undecided = match self {
            Self::InductiveChain => solver.chain(0).holds().err(),
            Self::CoinductiveTree => solver.tree(0).holds().err(),
            Self::FlexibleChain => solver.bounded_chain(0).holds().err(),
            Self::OutputChain => solver.relay(0).answers().err(),
            Self::SeveralOutputs => solver.proposes(0).answers().err(),
            Self::EndlessOutputs => solver.natural().answers().err(),
            Self::ExistsDistinct => solver.some_distinct(0).holds().err(),
            Self::ExistsRepeated => solver.some_repeated(0).holds().err(),
            Self::Forall => solver.every(0).holds().err(),
        };
        undecided.context("a query with infinite demand was decided")
    }
}
