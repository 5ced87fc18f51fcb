//! Checks what a solver replies against the models.

use std::collections::HashSet;

use corules::{Cause, Obstacle, Undecided};

use super::blocks::{Failure, Fault, Question, Reply};
use super::model::{Model, Precision, mentions};
use super::program::{Goal, Kind, Node, Pred, Program, Shape};

pub struct Judge<'a> {
    program: &'a Program,
    pub fine: Model<'a>,
    pub coarse: Model<'a>,
}

impl<'a> Judge<'a> {
    pub fn new(program: &'a Program) -> Self {
        Judge { program, fine: Model::new(program, Precision::Fine), coarse: Model::new(program, Precision::Coarse) }
    }

    /// Panics if the reply is wrong.
    pub fn check(&self, goal: Goal, reply: &Reply) {
        let holds = match reply {
            Reply::Holds(holds) => *holds,
            Reply::Answers(answers) => {
                let mut answers = answers.clone();
                answers.sort_unstable();
                return assert_eq!(Some(answers), self.fine.answers(goal), "the answers of {goal:?}");
            }
            Reply::Proof(judgments) => {
                // A proof also has judgments that are only in the bound, and joined values on the way.
                let is_exempt = |goal: &Goal| {
                    goal.pred.layer() == 1 && matches!(self.program.language.kind, Kind::Flexible | Kind::Joined)
                };
                judgments.iter().filter(|goal| !is_exempt(goal)).for_each(|&goal| self.assert(goal, true, reply));
                true
            }
            Reply::Refutation(path, cause) => {
                self.check_refutation(goal, path, *cause, reply);
                false
            }
            Reply::Faults(faults) => {
                faults.iter().for_each(|fault| self.check_fault(goal, fault, reply));
                faults.is_empty()
            }
        };
        self.assert(goal, holds, reply);
    }

    /// Panics unless the query may be undefined, and the cycle that it shows is real.
    pub fn check_undefined(&self, question: Question, goal: Goal, undefined: &Undecided) {
        let is_undefined = match question {
            Question::Answers => self.coarse.answers(goal).is_none(),
            _ => self.coarse.truth(goal).is_none(),
        };
        assert!(is_undefined, "{question:?} of {goal:?} is {:?}, not {undefined}", self.coarse.answers(goal));
        self.check_cycle(goal, undefined);
    }

    fn check_cycle(&self, goal: Goal, undefined: &Undecided) {
        let text = undefined.to_string();
        let (_, cycle) = text.split_once("through the cycle ").expect(&text);
        let (cycle, is_whole) = cycle.strip_suffix(" → …").map_or((cycle, true), |start| (start, false));
        let steps = cycle.split(" → ").map(|step| (Goal::parse(step.trim_start_matches('!')), step.starts_with('!')));
        let steps = Vec::from_iter(steps);
        assert!(self.reaches(goal, steps[0].0), "{goal:?}: {text}");
        for (&(from, _), &(to, is_negated)) in steps.iter().zip(&steps[1..]) {
            let is_answer = (from.pred, from.node, from.output, is_negated) == (to.pred, to.node, None, false);
            assert!(is_answer || self.names(from, to, is_negated), "{from:?} does not need {to:?}: {text}");
            assert!(self.coarse.answers(to).is_none(), "{to:?} is defined: {text}");
        }
        let is_closed = steps[0].0 == steps[steps.len() - 1].0 && steps.iter().any(|step| step.1);
        assert!(is_closed || !is_whole, "{text}");
    }

    fn check_refutation(&self, query: Goal, path: &[Failure], cause: Cause, reply: &Reply) {
        assert_eq!(path[0].goal, query);
        for Failure { goal, attempts } in path {
            self.assert(*goal, false, reply);
            for (_, _, obstacle) in attempts {
                match *obstacle {
                    Obstacle::PremiseFails(premise) => self.assert(premise, false, reply),
                    Obstacle::NegatedPremiseHolds(negated) => self.check_negated(*goal, negated, reply),
                    _ => {}
                }
            }
        }
        assert!(path.windows(2).all(|pair| self.names(pair[0].goal, pair[1].goal, false)), "{reply:?}");

        // Each clause of the root must be stopped somewhere. A joined call may just have another value, and a
        // judgment may be outside the bound before all that it reads is listed.
        let Failure { goal, attempts } = &path[path.len() - 1];
        for clause in self.program.first_clauses(goal.pred, goal.node).iter().filter(|c| c.shape != Shape::Admit) {
            let rule = format!("{:?}", clause.shape).to_lowercase();
            let is_stopped = attempts.iter().any(|attempt| attempt.0.trim_start_matches("r#") == rule);
            assert!(
                is_stopped || cause == Cause::OtherOutput || self.program.language.kind == Kind::Flexible,
                "nothing stops {clause:?} in {reply:?}"
            );
        }
        let is_contradicted = attempts.iter().any(|attempt| matches!(attempt.2, Obstacle::NegatedPremiseHolds(_)));
        assert!(is_contradicted || cause != Cause::NegatedPremiseHolds, "{reply:?}");
    }

    fn check_fault(&self, query: Goal, fault: &Fault, reply: &Reply) {
        assert_eq!(fault.path[0], query);
        if let Some(undecided) = &fault.undecided {
            let Reply::Faults(all) = reply else { unreachable!() };
            if undecided.is_undefined() {
                self.check_cycle(query, undecided);
                let is_cause = |fault: &Fault| fault.undecided.as_ref().is_none_or(|why| !why.is_undefined());
                assert!(all.iter().any(is_cause), "nothing says why it fails: {reply:?}");
            }
            return;
        }
        fault.path.iter().for_each(|&goal| self.assert(goal, false, reply));
        if fault.at.starts_with('!') {
            let (_, negated) = fault.message.split_once("since ").expect(&fault.message);
            self.check_negated(fault.path[fault.path.len() - 1], Goal::parse(negated), reply);
        }
    }

    fn check_negated(&self, goal: Goal, negated: Goal, reply: &Reply) {
        self.assert(negated, true, reply);
        assert!(self.names(goal, negated, true), "{goal:?} does not negate {negated:?}: {reply:?}");
    }

    #[track_caller]
    fn assert(&self, goal: Goal, holds: bool, reply: &Reply) {
        assert_eq!(self.fine.truth(goal), Some(holds), "{goal:?} in {reply:?}");
    }

    /// The calls that the rules of a call name, in the first copy.
    fn named(&self, pred: Pred, node: Node) -> impl Iterator<Item = (Pred, Node, bool)> {
        let all = self.program.first_clauses(pred, node).iter().flat_map(move |clause| mentions(pred, clause));
        all.map(|(pred, node, is_negated)| (pred, node % self.program.size, is_negated))
    }

    fn names(&self, from: Goal, to: Goal, is_negated: bool) -> bool {
        self.named(from.pred, from.node).any(|named| named == (to.pred, to.node % self.program.size, is_negated))
    }

    fn reaches(&self, from: Goal, to: Goal) -> bool {
        let mut waiting = vec![(from.pred, from.node % self.program.size)];
        let mut seen = HashSet::from([waiting[0]]);
        while let Some((pred, node)) = waiting.pop() {
            waiting
                .extend(self.named(pred, node).map(|(pred, node, _)| (pred, node)).filter(|&call| seen.insert(call)));
        }
        seen.contains(&(to.pred, to.node % self.program.size))
    }
}
