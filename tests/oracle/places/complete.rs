//! No place is missing from a list, none comes twice, and they are in written order.
//!
//! Which attempt is the closest is left to `texts.rs`. Here the attempt at each judgment is read off the lines.

use std::collections::{BTreeMap, BTreeSet};

use super::Case;
use super::meaning::Goal;
use super::program::{Form, Pred, Premise, Site};
use super::rules::{Hop, Line, Lists};

#[derive(Clone, Copy, PartialEq)]
enum List {
    Faults,
    Warnings,
}

impl Case<'_> {
    pub fn check_complete(&self, Lists { places, warnings, .. }: &Lists) {
        let mut ways = BTreeMap::new();
        for (list, lines) in [(List::Faults, places), (List::Warnings, warnings)] {
            let mut entered = BTreeSet::new();
            if !lines.is_empty() {
                self.check_below(list, lines, 0, &mut entered);
            }
            for line in lines {
                let is_original = |other: &Line| !other.is_repeat && other.end() == line.end();
                assert!(lines.iter().any(is_original), "{line:?} repeats nothing");
            }
            for (goal, site) in lines.iter().flat_map(|line| &line.hops).filter_map(|&(goal, site)| Some((goal, site?)))
            {
                assert_eq!(*ways.entry(goal).or_insert(site.way), site.way, "{goal:?} has two attempts");
                let is_here = |item: &[Premise]| !item.iter().any(|&premise| is_followed(list, premise));
                assert!(entered.contains(&goal) || !self.due(list, goal, site).any(is_here), "{goal:?} is not entered");
            }
        }

        let warned: Vec<Hop> = warnings.iter().flat_map(|line| line.hops.clone()).collect();
        for &(goal, site) in warned.iter().filter(|&&(goal, _)| self.usual.holds(goal)) {
            assert!(!self.strict.holds(goal), "{goal:?} has a proof without warnings");
            site.into_iter().for_each(|site| self.check_earliest(goal, site));
        }
        let failed = Vec::from_iter(places.iter().flat_map(|line| &line.hops).map(|hop| hop.0.node));
        let is_above_joins = |hop: &&Hop| self.program.pred(hop.0.node) != Pred::Joined;
        let failures = places.iter().flat_map(|line| line.hops.iter().take_while(is_above_joins));
        for (goal, site) in failures.filter_map(|&(goal, site)| Some((goal, site?))) {
            for item in self.due(List::Warnings, goal, site) {
                let is_listed = item.iter().any(|premise| warned.contains(&(goal, Some(premise.site))));
                // A term may be at fault for one output, whatever its others are.
                let is_at_fault = item[0].form == Form::Term && self.may_be_silent(List::Faults, item, &failed);
                let is_excused = !warnings.is_empty() && self.may_be_silent(List::Warnings, item, &[]);
                assert!(
                    is_listed || is_at_fault || is_excused,
                    "{item:?} is missing from {warnings:?}, beside {places:?}"
                );
            }
        }
    }

    /// `lines` are all those that start with the same `depth` hops.
    fn check_below(&self, list: List, lines: &[Line], depth: usize, entered: &mut BTreeSet<Goal>) {
        let (trail, goal) = (&lines[0].hops[..depth], lines[0].hops[depth].0);
        assert!(trail.iter().all(|hop| hop.0 != goal), "{goal:?} is on its own trail");
        if matches!(lines, [only] if only.is_repeat) {
            return;
        }
        assert!(entered.insert(goal), "{goal:?} is entered twice");

        let next = |line: &Line| (line.hops[depth].1, line.hops.get(depth + 1).map(|hop| hop.0));
        let mut sites = Vec::new();
        for part in lines.chunk_by(|a, b| next(a) == next(b)) {
            match next(&part[0]) {
                (_, Some(_)) => self.check_below(list, part, depth + 1, entered),
                (site, None) => assert!((site.is_none() || part.len() == 1) && !part[0].is_repeat, "{part:?}"),
            }
            sites.extend(next(&part[0]).0);
        }
        assert!(sites.is_sorted_by(|a, b| a.item < b.item), "{sites:?} are out of order");

        // The warnings in a failed judgment are checked against its faults.
        sites.retain(|_| list == List::Faults || self.usual.holds(goal));
        let trail = Vec::from_iter(lines[0].hops[..=depth].iter().map(|hop| hop.0.node));
        for item in sites.first().into_iter().flat_map(|&site| self.due(list, goal, site)) {
            let is_listed = item.iter().any(|premise| sites.contains(&premise.site));
            assert!(is_listed || self.may_be_silent(list, item, &trail), "{item:?} is missing below {trail:?}");
        }
    }

    /// The items that the list has to name, in the way of `site`.
    fn due(&self, list: List, goal: Goal, site: Site) -> impl Iterator<Item = &[Premise]> {
        let (usual, strict) = (self.usual.facts(goal), self.strict.facts(goal));
        self.program.way(site).items.iter().map(Vec::as_slice).filter(move |item| match list {
            List::Faults => !usual.meet_item(item),
            List::Warnings => usual.meet_item(item) && !strict.meet_item(item),
        })
    }

    /// Whether an item may have nothing to say, since all that is wrong with it lies on the `trail`. For a warning, it may
    /// also lie in a bound.
    fn may_be_silent(&self, list: List, item: &[Premise], trail: &[usize]) -> bool {
        let is_fine = |premise| match list {
            List::Faults => self.usual.truth.meet(premise),
            List::Warnings => {
                self.strict.truth.meet(premise)
                    || (self.is_in_flexible_rule(premise) && self.strict.bound.meet(premise))
            }
        };
        let nodes = 0..self.program.ways.len();
        let mut silent = BTreeSet::from_iter(nodes.clone());
        let leads_to =
            |set: &BTreeSet<usize>, premise: Premise| is_followed(list, premise) && set.contains(&premise.node);
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, silent.len()) > silent.len() {
            let is_quiet = |item: &Vec<Premise>| item.iter().any(|&it| is_fine(it) || leads_to(&silent, it));
            let stays = |node: &usize| self.program.ways[*node].iter().any(|way| way.items.iter().all(is_quiet));
            silent = nodes.clone().filter(|node| trail.contains(node) || stays(node)).collect();
        }
        if list == List::Faults {
            // A cycle that does not come back to the trail is a fault of its own.
            let mut back = BTreeSet::from_iter(trail.iter().copied());
            let leads_back = |back: &BTreeSet<usize>, node| {
                self.program.rules(node).flat_map(|way| way.premises()).any(|it| leads_to(back, it))
            };
            while let Some(&node) = silent.difference(&back).find(|&&node| leads_back(&back, node)) {
                back.insert(node);
            }
            silent = back;
        }
        item.iter().any(|&premise| leads_to(&silent, premise))
    }

    fn is_in_flexible_rule(&self, premise: Premise) -> bool {
        self.program.pred(premise.site.node).is_flexible()
    }

    /// Where any cycle is a proof, the earliest way that holds serves. A limit may hide that it does.
    fn check_earliest(&self, goal: Goal, site: Site) {
        let pred = self.program.pred(goal.node);
        if !self.is_limited && !goal.is_bound && (pred == Pred::Cyclic || pred.is_flexible()) {
            let earliest = self.program.rules(goal.node).position(|way| goal.is_in(self.usual.truth.conclusions(way)));
            let item = &self.program.way(site).items[site.item];
            let choice = item.iter().position(|&premise| self.usual.truth.meet(premise));
            assert_eq!((earliest, choice), (Some(site.way), Some(site.choice)), "{goal:?}");
        }
    }
}

/// Whether the list goes on into the judgment of the premise.
fn is_followed(list: List, premise: Premise) -> bool {
    match premise.form {
        Form::Plain | Form::Is(_) | Form::Any | Form::Term | Form::Lemma => true,
        Form::Covered => list == List::Warnings,
        Form::Joined => list == List::Faults,
        Form::Unless | Form::Count(_) | Form::Check(_) | Form::Warn => false,
    }
}
