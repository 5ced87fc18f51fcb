use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::claim::Claim;
use super::joined;
use super::matcher::{self, Node};
use crate::engine::{Engine, Id, Ledger, Status, Table};
use crate::evidence::proof::{Field, Invalid};
use crate::evidence::replay::{Instances, Part, Replays, Stage, Wanted};
use crate::rules::System;

/// A rule that takes more steps than this to reach one output is replayed once for all its other outputs.
const LONG_MATCH: u64 = 32;

/// What the walk keeps for a node, beside its judgment.
const NODE_BYTES: i64 = 128;

/// Checks single nodes: at once, or later and together where a proof uses many outputs of one long rule.
pub(super) struct Inspector<'a, 'c, S: System> {
    pub(super) engine: Engine<'a, S>,
    /// The judgments of the proof.
    pub(super) claimed: Table<S>,
    /// For a call and a rule, their place in `postponed`.
    long_rules: HashMap<(Id, u32), usize, RandomState>,
    postponed: Vec<Vec<Node<'c, S>>>,
}

impl<'a, 'c, S: System> Inspector<'a, 'c, S> {
    pub(super) fn new(engine: Engine<'a, S>) -> Self {
        Inspector { engine, claimed: Table::default(), long_rules: HashMap::default(), postponed: Vec::new() }
    }

    /// Gives the premises of `claim`, whose judgment is `conclusion`. It is checked by the time that
    /// [`finish`](Self::finish) returns.
    pub(super) fn inspect(&mut self, claim: &Claim<'c, S>, conclusion: Id) -> Result<Vec<(Claim<'c, S>, Id)>, Invalid> {
        let meter = self.engine.meter;
        meter.count_judgments(1);
        meter.count_bytes(self.claimed.take_growth() + NODE_BYTES);
        let spent = meter.check_size().and_then(|()| meter.spend(1));
        spent.map_err(|undecided| Invalid::new(claim.0.conclusion(), Err(undecided)))?;

        let (inference, mut premises) = (claim.0.claimed()?, Vec::new());
        let parts = inference.fields.into_iter().map(|field| match field {
            Field::List(len) => Part::List(len as u32),
            Field::Premise(premise) => {
                let id = premise.0.intern(&mut self.claimed);
                premises.push((premise, id));
                Part::Premise(id)
            }
        });
        let node =
            Node { claim: Claim(claim.0.clone()), conclusion, rule: inference.rule as u32, parts: parts.collect() };
        let group = |id| Table::<S>::predicate(id).group;
        for (premise, id) in premises.iter().filter(|&&(_, id)| group(id) != group(conclusion)) {
            self.check_final(premise, *id)?;
        }
        if joined::is_join(&node) {
            return joined::check_join(self.engine.system, &mut self.claimed, &node).map(|()| premises);
        }
        let key = (self.claimed.call_of(conclusion), node.rule);
        if let Some(&place) = self.long_rules.get(&key) {
            self.postponed[place].push(node);
            return Ok(premises);
        }
        let before = meter.steps();
        matcher::check(self.engine.reborrow(), &self.claimed, &node)?;
        if meter.steps() - before > LONG_MATCH && !conclusion.is_call() {
            self.long_rules.insert(key, self.postponed.len());
            self.postponed.push(Vec::new());
        }
        Ok(premises)
    }

    /// For a judgment that is used outside its group.
    pub(super) fn check_final(&mut self, claim: &Claim<'c, S>, id: Id) -> Result<(), Invalid> {
        if Table::<S>::is_joined(id) { joined::check_final(&mut self.engine, &self.claimed, claim, id) } else { Ok(()) }
    }

    /// Checks what was postponed. A fault there counts for more than a limit that ended the walk.
    pub(super) fn finish(mut self, walked: Result<(), Invalid>) -> Result<(), Invalid> {
        match &walked {
            Err(invalid) if invalid.undecided().is_none() => return walked,
            Err(_) => self.engine.meter.renew(),
            Ok(()) => {}
        }
        for nodes in std::mem::take(&mut self.postponed) {
            let replayed = self.engine.meter.on_the_side(u64::MAX, || self.find_in_replay(&nodes));
            // On its own, a node that was not found says what is wrong with it, or which limit is in the way.
            for (node, _) in nodes.iter().zip(replayed).filter(|&(_, is_found)| !is_found) {
                matcher::check(self.engine.reborrow(), &self.claimed, node)?;
            }
        }
        walked
    }

    /// Which of `nodes`, all of one call and rule, are among the instances of a replay in which their premises hold.
    fn find_in_replay(&mut self, nodes: &[Node<'c, S>]) -> Vec<bool> {
        for node in nodes {
            suppose(&mut self.claimed, &node.parts);
        }
        let (mut found, mut replays) = (vec![false; nodes.len()], Replays::default());
        for (node, is_found) in nodes.iter().zip(&mut found) {
            let has_it = |table: &Table<S>, goal, instances: &Instances<'_>| has(table, instances, goal, &node.parts);
            let stage = Stage::supposed(self.engine.reborrow(), &mut self.claimed, &|_, _, _, _| Ok(()));
            let stage = &mut stage.for_rule(node.rule);
            let replayed =
                replays.replay(stage, &[node.conclusion], Wanted::Until(&has_it), |table, goal, instances| {
                    *is_found = has_it(table, goal, instances);
                    Ok(true)
                });
            if replayed.is_err() {
                break;
            }
        }
        found
    }
}

/// Takes the premises among `parts` to hold.
fn suppose(ledger: &mut Ledger, parts: &[Part]) {
    for premise in parts.iter().filter_map(|part| part.premise()) {
        ledger.learn_all(&[premise, ledger.call_of(premise)], &[Status::PROVED; 2]);
    }
}

/// Whether one of `instances` concludes `goal` from `parts`.
fn has(ledger: &Ledger, instances: &Instances<'_>, goal: Id, parts: &[Part]) -> bool {
    let fits = |needed, given| needed == given || needed == ledger.call_of(given);
    instances.concluding(goal).any(|event| instances.trace.strip(event, parts, &fits).is_some_and(<[_]>::is_empty))
}
