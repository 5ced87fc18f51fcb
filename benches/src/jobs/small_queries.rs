//! The fixed cost of a solver: many small subtyping queries, each asked of a new one.

use std::hint::black_box;

use anyhow::Result;
use fastrand::Rng;

use super::{Answer, Contender, Job, subtyping::Subtyping};

pub struct SmallQueries {
    /// Asked in turn, so that the branch predictor does not learn a single query.
    pool: Vec<Subtyping>,
    queries: usize,
}

impl SmallQueries {
    pub fn full(queries: u32, rng: &mut Rng) -> Self {
        Self { pool: (0..queries.min(250)).map(|_| Subtyping::full(20, rng)).collect(), queries: queries as usize }
    }

    pub fn tiny(rng: &mut Rng) -> Self {
        Self { pool: (0..4).map(|_| Subtyping::tiny(rng)).collect(), queries: 8 }
    }
}

impl Job for SmallQueries {
    fn run(&self, contender: Contender) -> Result<Answer> {
        let mut verdicts = vec![true; self.pool.len()];
        for i in (0..self.pool.len()).cycle().take(self.queries) {
            verdicts[i] &= black_box(&self.pool[i]).decide(contender)?;
        }
        Ok(Answer::Verdicts(verdicts))
    }

    /// Those of the largest query, which is the one that sets the peak heap.
    fn judgments(&self) -> usize {
        self.pool.iter().map(Job::judgments).max().unwrap_or(0)
    }
}
