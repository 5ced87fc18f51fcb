//! Random runs, which keep only the state that they are in. One that succeeds is run again, to record it.

use std::hash::Hash;

use crate::__private::Allowance;
use crate::Undecided;
use crate::temporal::graph::{Graph, StateId, impure};
use crate::temporal::trace::{Ending, Trace};

pub struct Simulation<'s, S, A> {
    /// Nothing is added to it.
    pub system: &'s Graph<'s, S, A>,
    pub is_end: &'s dyn Fn(&S) -> bool,
    pub steps: u64,
}

impl<S: Clone + Eq + Hash, A> Simulation<'_, S, A> {
    /// The generator as it was before the first run that meets an end.
    pub fn find(
        &self,
        mut random: Random,
        runs: usize,
        allowance: &Allowance<'_>,
    ) -> Result<Option<Random>, Undecided> {
        for _ in 0..if self.system.initial.is_empty() { 0 } else { runs } {
            let before = random.clone();
            if self.run(&mut random, allowance, |_, _| ())?.is_some() {
                return Ok(Some(before));
            }
        }
        Ok(None)
    }

    pub fn record(
        &self,
        mut random: Random,
        ending: Ending,
        allowance: &Allowance<'_>,
    ) -> Result<Trace<S, A>, Undecided> {
        let mut steps = Vec::new();
        let start = self.run(&mut random, allowance, |action, state| steps.push((action, state.clone())))?;
        Ok(Trace::new(self.system.state(start.ok_or_else(impure)?), steps, ending))
    }

    /// Gives the state that the run started from, if it meets an end.
    fn run(
        &self,
        random: &mut Random,
        allowance: &Allowance<'_>,
        mut note: impl FnMut(A, &S),
    ) -> Result<Option<StateId>, Undecided> {
        let Graph { initial, successors, .. } = self.system;
        let start = initial[random.below(initial.len() as u64) as usize];
        let mut state = self.system.state(start);
        for _ in 0..self.steps {
            if (self.is_end)(&state) {
                return Ok(Some(start));
            }
            // Reservoir sampling: each transition is as likely as any other, and only one is kept.
            let (mut chosen, mut count) = (None, 0);
            successors.visit(&state, &mut |action, next| {
                count += 1;
                if random.below(count) == 0 {
                    chosen = Some((action, next));
                }
                allowance.spend(1).map(|()| true)
            })?;
            let Some((action, next)) = chosen else { break };
            note(action, &next);
            state = next;
        }
        allowance.spend(1)?;
        Ok((self.is_end)(&state).then_some(start))
    }
}

/// SplitMix64. It is written out so that a seed means the same on every platform, whatever the dependencies' versions.
#[derive(Clone)]
pub struct Random(pub u64);

impl Random {
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let bits = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((u128::from(bits ^ (bits >> 31)) * u128::from(bound)) >> u64::BITS) as u64
    }
}
