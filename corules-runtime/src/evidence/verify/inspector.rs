use super::matcher::{self, Node};
use super::rules::Verifiable;
use crate::engine::{Answers, Engine, Id, Status};
use crate::evidence::proof::Invalid;
use crate::evidence::replay::{Instances, Replayable, Replays, Stage, Supposition, Wanted};
use crate::rules::{HashMap, Outcome};

/// A rule that takes more steps than this to reach one output is replayed once for all its other outputs.
const LONG_MATCH: u64 = 32;
/// What the walk keeps for a node, beside its judgment.
const NODE_BYTES: i64 = 128;

/// Checks single nodes: at once, or later and together where a proof uses many outputs of one long rule.
pub(super) struct Inspector<'a> {
    pub(super) engine: &'a Engine<'a>,
    rules: &'a dyn Verifiable,
    replayable: &'a dyn Replayable,
    /// For a call and a rule, their place in `postponed`.
    long_rules: HashMap<(Id, u32), usize>,
    postponed: Vec<Vec<Node>>,
}

impl<'a> Inspector<'a> {
    pub(super) fn new(engine: &'a Engine<'a>, rules: &'a dyn Verifiable, replayable: &'a dyn Replayable) -> Self {
        Inspector { engine, rules, replayable, long_rules: HashMap::default(), postponed: Vec::new() }
    }

    fn invalid(&self, id: Id, problem: Outcome<String>) -> Invalid {
        Invalid::new(&self.engine.describe(id), problem)
    }

    /// Counts one more node, which concludes `id`, against the limits.
    pub(super) fn pay(&self, id: Id) -> Result<(), Invalid> {
        let meter = &self.engine.meter;
        meter.count_judgments(1);
        meter.count_bytes(NODE_BYTES);
        meter.check_size().and_then(|()| meter.spend(1)).map_err(|undecided| self.invalid(id, Err(undecided)))
    }

    /// The node is checked by the time that [`finish`](Self::finish) returns.
    pub(super) fn inspect(&mut self, node: Node) -> Result<(), Invalid> {
        let (table, meter, conclusion) = (self.engine.table, &self.engine.meter, node.conclusion);
        node.premises().filter(|&id| !table.share_group(id, conclusion)).try_for_each(|id| self.check_final(id))?;
        if table.is_joined(conclusion) && node.rule as usize + 1 == table.predicate(conclusion).rules.len() {
            return self.check_join(&node);
        }
        let key = (table.call_of(conclusion), node.rule);
        if let Some(&place) = self.long_rules.get(&key) {
            self.postponed[place].push(node);
            return Ok(());
        }
        let before = meter.steps();
        matcher::check(self.engine, self.rules, &node)?;
        if meter.steps() - before > LONG_MATCH && !conclusion.is_call() {
            self.long_rules.insert(key, self.postponed.len());
            self.postponed.push(Vec::new());
        }
        Ok(())
    }

    /// For a node that says that its value is the join of its premises'.
    fn check_join(&self, node: &Node) -> Result<(), Invalid> {
        let (engine, table) = (self.engine, self.engine.table);
        let (call, values) = (table.call_of(node.conclusion), Vec::from_iter(node.premises()));
        let problem = match values.iter().find(|&&value| table.call_of(value) != call) {
            Some(&stranger) => format!("{} has other inputs", engine.describe(stranger)),
            None => match self.rules.join(engine, call, &values) {
                joined if joined == node.conclusion => return Ok(()),
                joined if joined == call => "a join needs at least one value".to_owned(),
                joined => format!("the join is {}", engine.describe(joined)),
            },
        };
        Err(self.invalid(node.conclusion, Ok(problem)).by(&table.predicate(call).rules[node.rule as usize], None))
    }

    /// For a judgment that is used outside its group. The derivation of a joined value shows only that its call has at
    /// least so much. Whether it has no more is for the solver to say.
    pub(super) fn check_final(&self, id: Id) -> Result<(), Invalid> {
        let (engine, table) = (self.engine, self.engine.table);
        if !table.is_joined(id) || engine.holds(id).map_err(|undecided| self.invalid(id, Err(undecided)))? {
            return Ok(());
        }
        let problem = match table.answer_after(table.call_of(id), Answers::Holding, None) {
            Some(value) => format!("the final value is {}", engine.describe(value)),
            None => "the call has no value".to_owned(),
        };
        Err(self.invalid(id, Ok(problem)))
    }

    /// Checks what was postponed. A fault there counts for more than a limit that ended the walk.
    pub(super) fn finish(self, walked: Result<(), Invalid>) -> Result<(), Invalid> {
        match &walked {
            Err(invalid) if invalid.undecided().is_none() => return walked,
            Err(_) => self.engine.meter.renew(),
            Ok(()) => {}
        }
        for nodes in &self.postponed {
            let replayed = self.engine.meter.on_the_side(u64::MAX, || self.find_in_replay(nodes));
            // On its own, a node that was not found says what is wrong with it, or which limit is in the way.
            for (node, _) in nodes.iter().zip(replayed).filter(|&(_, is_found)| !is_found) {
                matcher::check(self.engine, self.rules, node)?;
            }
        }
        walked
    }

    /// Which of `nodes`, all of one call and rule, are among the instances of a replay in which their premises hold.
    fn find_in_replay(&self, nodes: &[Node]) -> Vec<bool> {
        let (table, claims) = (self.engine.table, &Supposition::default());
        for premise in nodes.iter().flat_map(Node::premises) {
            [premise, table.call_of(premise)].into_iter().for_each(|id| claims.learn(table, id, Status::PROVED));
        }
        let fits = |needed, given| needed == given || needed == table.call_of(given);
        let (mut found, mut replays) = (vec![false; nodes.len()], Replays::default());
        for (node, is_found) in nodes.iter().zip(&mut found) {
            let has_it = |goal, instances: &Instances<'_>| {
                instances
                    .concluding(goal)
                    .any(|event| instances.trace.strip(event, &node.parts, &fits).is_some_and(<[_]>::is_empty))
            };
            let stage = &Stage::settled(self.engine, self.replayable).claimed(claims, node.rule);
            let replayed = replays.replay(stage, &[node.conclusion], Wanted::Until(&has_it), |goal, instances| {
                *is_found = has_it(goal, instances);
                Ok(true)
            });
            if replayed.is_err() {
                break;
            }
        }
        found
    }
}
