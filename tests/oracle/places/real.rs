//! Each line is a real fault or warning at the end of a real path. That holds under limits too.

use std::collections::BTreeSet;

use super::Case;
use super::meaning::Goal;
use super::program::{Form, Pred, Premise, Site};
use super::rules::Line;

impl Case<'_> {
    /// Gives what sort of fault it is.
    pub fn check_fault(&self, line: &Line) -> &'static str {
        self.check_path(line);
        assert!(line.hops.iter().all(|&(goal, _)| !goal.is_bound && !self.usual.holds(goal)), "{line:?} holds");
        for (_, site) in &line.hops[..line.hops.len() - 1] {
            let (site, premise) = (site.unwrap(), self.premise(*site));
            assert!(premise.form != Form::Covered, "{line:?} goes below an `else`");
            // A term may fail for one output, and hold for another that is of no use.
            let may_hold = premise.form == Form::Term;
            assert!(may_hold || !self.usual.truth.meet_item(&self.program.way(site).items[site.item]), "{line:?}");
        }

        let (goal, site) = line.end();
        let (pred, has_rules) = (self.program.pred(goal.node), self.program.rules(goal.node).next().is_some());
        let says = |words| line.message.as_ref().is_some_and(|message| message.contains(words));
        let (sort, is_real) = match site {
            _ if line.limit.is_some() => ("undecided", self.is_limited),
            Some(site) if line.message.is_none() => match self.program.premise(site) {
                Some(premise) => ("premise", !self.usual.truth.meet(premise)),
                None => ("barred", self.program.way(site).barred.is_some()),
            },
            None if says("has no item") => ("no item", !has_rules),
            None if says("gives another output") => ("output", has_rules && goal.output.is_some()),
            None if says("circular") => {
                ("circular", !pred.is_flexible() && pred != Pred::Cyclic && self.is_on_cycle(goal))
            }
            None if says("no finite") => ("unbounded", !self.usual.bound.has(goal) && self.is_on_cycle(goal)),
            _ => ("unknown", false),
        };
        assert!(is_real, "{sort}: {line:?}");
        sort
    }

    /// Gives what sort of warning it is.
    pub fn check_warning(&self, line: &Line) -> &'static str {
        self.check_path(line);
        for &(goal, site) in line.hops.iter().skip_while(|&&(goal, _)| !self.usual.holds(goal)) {
            assert!(self.usual.holds(goal), "{line:?} goes from a proof to a failure");
            assert!(self.program.pred(goal.node) != Pred::Joined, "{line:?} goes below a join");
            let Some(site) = site else { continue };
            let (way, facts) = (self.program.way(site), self.usual.facts(goal));
            assert!(goal.is_in(facts.conclusions(way)) && facts.meet(self.premise(Some(site))), "{line:?} is no proof");
        }
        if line.limit.is_some() {
            assert!(self.is_limited, "{line:?}");
            return "undecided warning";
        }
        assert!(line.message.is_none() && self.premise(line.end().1).form == Form::Warn, "{line:?}");
        match line.hops.iter().any(|(goal, _)| goal.is_bound) {
            true => "warning in a bound",
            false if self.usual.holds(self.query) => "warning",
            false => "warning beside a fault",
        }
    }

    fn check_path(&self, line: &Line) {
        assert_eq!(line.hops[0].0, self.query);
        for &(goal, site) in &line.hops {
            let is_its_own =
                |site: Site| site.node == goal.node && (goal.is_bound || !self.program.way(site).is_corule);
            assert!(site.is_none_or(is_its_own), "{line:?}");
        }
        for pair in line.hops.windows(2) {
            let ((goal, site), (next, _)) = (pair[0], pair[1]);
            let is_asked = match site.map(|site| self.premise(Some(site))) {
                None => self.program.pred(goal.node).is_flexible() && next == Goal { is_bound: true, ..goal },
                Some(Premise { form: Form::Is(value), node, .. }) => (next.node, next.output) == (node, Some(value)),
                Some(Premise { form: Form::Unless | Form::Count(_) | Form::Check(_) | Form::Warn, .. }) => false,
                Some(Premise { node, .. }) => next.node == node,
            };
            assert!(is_asked, "{pair:?} in {line:?}");
        }
    }

    fn premise(&self, site: Option<Site>) -> Premise {
        site.and_then(|site| self.program.premise(site)).expect("it is at a premise")
    }

    fn is_on_cycle(&self, goal: Goal) -> bool {
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![goal.node]);
        while let Some(node) = waiting.pop() {
            let premises = self.program.rules(node).flat_map(|way| way.premises());
            let premises = premises.filter(|premise| !matches!(premise.form, Form::Check(_) | Form::Warn));
            waiting.extend(premises.map(|premise| premise.node).filter(|&next| seen.insert(next)));
        }
        seen.contains(&goal.node)
    }
}
