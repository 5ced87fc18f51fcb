use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::claim::{Claim, given_fields};
use super::cohort::{self, Instance};
use super::matcher;
use crate::budget::Meter;
use crate::contract::System;
use crate::proof::{Inference, Invalid};
use crate::solve::Group;

/// A rule that takes more steps than this to reach one output is replayed once for all its other outputs.
const LONG_REPLAY: u64 = 32;

/// Checks single nodes: at once, or later and together where a proof uses many outputs of one long rule.
pub(super) struct Inspector<'a, 'l, 'c, S: System> {
    system: &'a S,
    groups: &'a mut [Group<S>],
    meter: &'a Meter<'l>,
    /// For a call and a rule, their place in `postponed`.
    long_rules: HashMap<(S::Call, usize), usize, RandomState>,
    postponed: Vec<Postponed<'c, S>>,
}

struct Postponed<'c, S: System> {
    call: S::Call,
    rule: usize,
    claims: Vec<Claim<'c, S>>,
    instances: Vec<Instance<S>>,
}

impl<'a, 'l, 'c, S: System> Inspector<'a, 'l, 'c, S> {
    pub(super) fn new(system: &'a S, groups: &'a mut [Group<S>], meter: &'a Meter<'l>) -> Self {
        Inspector { system, groups, meter, long_rules: HashMap::default(), postponed: Vec::new() }
    }

    /// Gives the rule instance that `claim` names. It is checked by the time that [`finish`](Self::finish) returns.
    pub(super) fn inspect(&mut self, claim: &Claim<'c, S>) -> Result<Inference<Claim<'c, S>>, Invalid> {
        self.meter.count_judgment();
        let spent = self.meter.check_judgments().and_then(|()| self.meter.spend(1));
        spent.map_err(|undecided| Invalid::new(claim.0.conclusion(), Err(undecided)))?;

        let inference = claim.0.claimed()?;
        let rule = inference.rule;
        if !self.long_rules.is_empty()
            && let (call, output @ Some(_)) = claim.0.parts()
            && let Some(&place) = self.long_rules.get(&(call, rule))
        {
            self.postponed[place].claims.push(Claim(Arc::clone(&claim.0)));
            self.postponed[place].instances.push(Instance { fields: given_fields(&inference), output });
            return Ok(inference);
        }

        let before = self.meter.steps();
        matcher::check(self.system, self.groups, self.meter, claim, inference.rule, given_fields(&inference))?;
        if self.meter.steps() - before > LONG_REPLAY
            && let (call, Some(_)) = claim.0.parts()
        {
            self.long_rules.insert((call.clone(), rule), self.postponed.len());
            self.postponed.push(Postponed { call, rule, claims: Vec::new(), instances: Vec::new() });
        }
        Ok(inference)
    }

    /// Checks what was postponed. A fault there counts for more than a limit that ended the walk.
    pub(super) fn finish(self, walked: Result<(), Invalid>) -> Result<(), Invalid> {
        match &walked {
            Err(invalid) if invalid.undecided().is_none() => return walked,
            Err(_) => _ = self.meter.open_account(u64::MAX),
            Ok(()) => {}
        }
        for Postponed { call, rule, claims, instances } in self.postponed {
            if claims.is_empty() {
                continue;
            }
            let found = cohort::find_all(self.system, self.groups, self.meter, call, rule, &instances);
            // On its own, a claim that was not found says what is wrong with it, or which limit is in the way.
            for ((claim, instance), _) in claims.iter().zip(instances).zip(found).filter(|&(_, found)| !found) {
                matcher::check(self.system, self.groups, self.meter, claim, rule, instance.fields)?;
            }
        }
        walked
    }
}
