//! What warns in one instance of a judgment's rules: its `warn!`s, and its premises that have no proof without one.
//!
//! Where the instance has a choice, it takes a way that holds and is free of both, or else the earliest that holds.

use crate::engine::{Id, Need, Status};
use crate::evidence::replay::{Inquiry, Layout, Stage, Trace, What, children, siblings};
use crate::rules::{Outcome, Uses};

/// Reads the thorough replay of `goal`.
pub(super) struct Notes<'a> {
    pub(super) stage: &'a Stage<'a>,
    pub(super) inquiry: &'a Inquiry,
    pub(super) trace: &'a Trace,
    pub(super) ends: &'a [u32],
    pub(super) goal: Id,
    /// If the goal fails: the events, in order, at which the attempt that is reported does.
    pub(super) flaws: &'a [u32],
    /// A premise of the goal's group that warns serves only if its rank is below this.
    pub(super) ceiling: Option<u32>,
}

impl Notes<'_> {
    /// The events that warn, in order. Nothing if no instance serves, unless the goal fails.
    pub(super) fn find(&self) -> Outcome<Option<Vec<u32>>> {
        let mut found = Vec::new();
        let holds = self.best(&mut siblings(0..self.ends.len() as u32, |rule| self.ends[rule as usize]), &mut found)?;
        found.sort_unstable();
        found.dedup();
        Ok((holds || !self.flaws.is_empty()).then_some(found))
    }

    /// Adds the notes of the best of some ways, and gives whether that holds.
    fn best(&self, ways: &mut dyn Iterator<Item = u32>, found: &mut Vec<u32>) -> Outcome<bool> {
        let (start, mut holds) = (found.len(), false);
        let ways = Vec::from_iter(ways);
        if let Some(&reported) = ways.iter().find(|&&way| self.has_flaw(way)) {
            return self.walk(reported, found);
        }
        for way in ways {
            let before = found.len();
            if self.walk(way, found)? && (!holds || found.len() == before) {
                found.drain(start..before);
                holds = true;
            } else {
                found.truncate(before);
            }
            if holds && found.len() == start {
                break;
            }
        }
        Ok(holds)
    }

    fn has_flaw(&self, event: u32) -> bool {
        let next = self.flaws.get(self.flaws.partition_point(|&flaw| flaw < event));
        next.is_some_and(|&flaw| flaw < self.ends[event as usize])
    }

    /// The same from `event` to the end of its body. Recurses as deep as the rule is long.
    fn walk(&self, event: u32, found: &mut Vec<u32>) -> Outcome<bool> {
        let holds = self.pass(event, found)?;
        if !holds && !self.has_flaw(event) {
            return Ok(false);
        }
        let is_end = |child: &u32| matches!(self.trace.events[*child as usize].what, What::End { .. });
        Ok(holds
            & match self.trace.events[event as usize].what {
                What::Conclusion(id) => id == self.goal || self.goal.is_call() || !self.flaws.is_empty(),
                What::ItemHolds { .. } => true,
                What::Forall(_) => self.best(&mut children(self.ends, event).filter(is_end), found)?,
                _ => self.best(&mut children(self.ends, event), found)?,
            })
    }

    /// The same for `event` itself, which for a `forall` includes its items.
    fn pass(&self, event: u32, found: &mut Vec<u32>) -> Outcome<bool> {
        let (trace, mut holds) = (self.trace, true);
        match trace.events[event as usize].what {
            What::Warning => found.push(event),
            What::Premise(id, status) if status.has(self.sought()) => return self.pass_premise(event, id, found),
            What::Lemma(id) => return self.pass_premise(event, id, found),
            What::Forall(layout) => {
                // Which way is taken through an item without flaws is up to the combination, if there is one.
                let is_item = |child: u32| matches!(trace.events[child as usize].what, What::Item { .. });
                let is_combined = matches!(layout, Layout::Gathered { .. })
                    && children(self.ends, event).any(|end| !is_item(end) && self.ends[end as usize] > end + 1);
                for item in children(self.ends, event).filter(|&child| is_item(child)) {
                    holds &= (is_combined && !self.has_flaw(item)) || self.walk(item, found)?;
                }
            }
            What::Combination { start, len, .. } => {
                let is_flawless = |way: &&u32| !matches!(trace.events[**way as usize].what, What::ItemHolds { item } if self.has_flaw(item));
                for &way in trace.ways_of(start, len).iter().filter(is_flawless) {
                    for (at, _) in trace.ancestry(way).take_while(|(_, above)| !matches!(above.what, What::Item { .. }))
                    {
                        holds &= self.pass(at, found)?;
                    }
                }
            }
            _ => holds = !trace.events[event as usize].fails() && trace.events[event as usize].open_premise().is_none(),
        }
        Ok(holds)
    }

    fn pass_premise(&self, event: u32, id: Id, found: &mut Vec<u32>) -> Outcome<bool> {
        let (engine, is_own) = (self.stage.engine, self.stage.engine.table.share_group(id, self.goal));
        if !engine.table.rests_on(id, Uses::WARNINGS) || self.trace.is_mismatch(event) {
            return Ok(true);
        }
        let is_about_bound = is_own && self.stage.is_about_bound;
        let (need, sought) = if is_about_bound { (Need::Bound, Status::BOUNDED) } else { (Need::Truth, Status::HOLDS) };
        if self.inquiry.ask(engine, self.stage.strict(id), need)?.has(sought) {
            return Ok(true);
        }
        found.push(event);
        Ok(self.ceiling.filter(|_| is_own).is_none_or(|ceiling| (1..ceiling).contains(&engine.table.rank(id))))
    }

    /// What a premise of the goal's group has to be.
    fn sought(&self) -> Status {
        if self.stage.is_about_bound { Status::BOUNDED } else { Status::HOLDS }
    }
}
