//! Puts findings in order: by the shortest trail to each, and place by place as they are written.
//!
//! Each judgment is *entered* by one premise, the last of its shortest trail. Any other premise that asks for it
//! *repeats* its first remark, unless the judgment is on that premise's own trail. A trail is never copied, so a repeat
//! takes constant space, and the whole is linear but for the heap that orders the trails.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::findings::{Findings, Item, Remark, Target};
use crate::engine::{Adjacency, Components, Id, Tree};

/// The faults and the warnings of one query, apart from users' values. A step is a place in the inquiry.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) links: Vec<Link>,
    /// By link.
    pub(super) goals: Vec<Id>,
    pub(super) remarks: Vec<Finding>,
}

/// A remark, with the link that it is in and the step of its own premise.
pub(crate) struct Finding {
    pub(crate) link: usize,
    pub(crate) step: Option<u32>,
    pub(crate) remark: Remark,
}

/// A judgment on the way to some remarks.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// The link and the step of the premise that enters it.
    pub(crate) parent: Option<usize>,
    pub(crate) step: Option<u32>,
    /// The step and the link on the way to its first remark, unless that is its own.
    pub(super) onward: Option<(Option<u32>, usize)>,
    /// Whether it holds, as only one on the way to a warning may.
    pub(crate) holds: bool,
}

/// One line of a list.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(crate) remark: usize,
    pub(crate) repeat: Option<Repeat>,
}

/// A premise, by its link and its step, that asks for the judgment of the link `to`.
#[derive(Clone, Copy)]
pub(crate) struct Repeat {
    pub(crate) from: usize,
    pub(crate) step: Option<u32>,
    pub(crate) to: usize,
}

struct Numbers {
    /// By judgment, if the query leads to it.
    links: Vec<Option<usize>>,
    /// By item: its remark, or the link that it enters.
    items: Vec<Option<usize>>,
}

impl Listing {
    /// Gives the remarks with the shortest trails first, and then every place in written order.
    pub(super) fn add(&mut self, findings: &Findings) -> (Vec<Line>, Vec<Line>) {
        let first = self.remarks.len();
        let numbers = self.enter_all(findings);
        let (mut places, is_ended) = self.in_order(findings, &numbers);

        let mut causes = Vec::from_iter((first..self.remarks.len()).map(|remark| Line { remark, repeat: None }));
        if let Some(last) = places.last().filter(|_| is_ended) {
            let (last, mut is_listed) = (last.remark, vec![false; self.remarks.len()]);
            places.iter().for_each(|line| is_listed[line.remark] |= line.repeat.is_none());
            // What lies past the end takes the place of its first repeat.
            for line in &mut places {
                line.repeat.take_if(|_| !std::mem::replace(&mut is_listed[line.remark], true));
            }
            causes.retain(|line| is_listed[line.remark] && line.remark != last);
            causes.push(Line { remark: last, repeat: None });
        }
        (causes, places)
    }

    /// Makes the links and the remarks, by the number of steps and then of judgments.
    fn enter_all(&mut self, findings: &Findings) -> Numbers {
        let mut numbers =
            Numbers { links: vec![None; findings.judgments.len()], items: vec![None; findings.items.len()] };
        let (mut frontier, mut arrivals) = (BinaryHeap::from([Reverse((0, 0, 0))]), vec![(0, None::<(usize, usize)>)]);
        while let Some(Reverse((steps, length, arrival))) = frontier.pop() {
            let ((judgment, premise), link) = (arrivals[arrival], self.links.len());
            if numbers.links[judgment].is_some() {
                continue;
            }
            numbers.links[judgment] = Some(link);
            premise.into_iter().for_each(|(_, item)| numbers.items[item] = Some(link));
            let (parent, step) =
                (premise.map(|(parent, _)| parent), premise.and_then(|(_, item)| findings.items[item].step));
            let holds = findings.first_holding.is_some_and(|first| judgment >= first);
            self.links.push(Link { parent, step, onward: None, holds });
            self.goals.push(findings.judgments[judgment].0);

            for place in findings.judgments[judgment].1.clone() {
                match &findings.items[place] {
                    &Item { step, target: Target::Judgment(next) } => {
                        frontier.push(Reverse((steps + usize::from(step.is_some()), length + 1_usize, arrivals.len())));
                        arrivals.push((next, Some((link, place))));
                    }
                    Item { step, target: Target::Remark(remark) } => {
                        numbers.items[place] = Some(self.remarks.len());
                        self.remarks.push(Finding { link, step: *step, remark: remark.clone() });
                    }
                }
            }
        }
        numbers
    }

    /// Also gives whether a limit has ended the list.
    fn in_order(&mut self, findings: &Findings, numbers: &Numbers) -> (Vec<Line>, bool) {
        let (mut lines, mut firsts, mut is_on_trail) = (Vec::new(), None, vec![false; findings.judgments.len()]);
        let mut trail: Vec<(usize, Range<usize>)> = vec![(0, findings.judgments[0].1.clone())];
        while let Some((judgment, items)) = trail.last_mut() {
            is_on_trail[*judgment] = items.start < items.end;
            let (from, Some(place)) = (numbers.links[*judgment], items.next()) else {
                trail.pop();
                continue;
            };
            let (place, repeat) = match (findings.items[place].judgment(), numbers.items[place]) {
                (None, _) => (Some(place), None),
                (Some(next), Some(_)) => {
                    trail.push((next, findings.judgments[next].1.clone()));
                    continue;
                }
                (Some(next), None) if is_on_trail[next] => continue,
                (Some(next), None) => {
                    let first = firsts.get_or_insert_with(|| self.first_remarks(findings, numbers))[next];
                    (
                        first,
                        from.zip(numbers.links[next]).map(|(from, to)| Repeat {
                            from,
                            step: findings.items[place].step,
                            to,
                        }),
                    )
                }
            };
            lines.extend(place.and_then(|place| numbers.items[place]).map(|remark| Line { remark, repeat }));
            if place.is_some_and(|place| findings.items[place].is_last()) {
                return (lines, true);
            }
        }
        (lines, false)
    }

    /// By judgment, the item of its first remark, if it leads to any. The links learn the way there, which has no cycle.
    fn first_remarks(&mut self, findings: &Findings, numbers: &Numbers) -> Vec<Option<usize>> {
        let count = findings.judgments.len();
        let premises =
            |judgment: u32| findings.of(judgment as usize).iter().filter_map(Item::judgment).map(|next| next as u32);
        let mut firsts = vec![None; count];
        let mut resolve = |firsts: &mut [Option<usize>], judgment: usize| {
            let first_of = |place: usize| findings.items[place].judgment().map_or(Some(place), |next| firsts[next]);
            let Some(place) = findings.judgments[judgment].1.clone().find(|&place| first_of(place).is_some()) else {
                return;
            };
            let item = &findings.items[place];
            if let Some(link) = numbers.links[judgment] {
                self.links[link].onward = item.judgment().and_then(|next| Some((item.step, numbers.links[next]?)));
            }
            firsts[judgment] = first_of(place);
        };

        // Premises come first, except round a cycle. What that leaves out gets its way by a search backwards.
        let mut order = Vec::from_iter(0..count as u32);
        Components::new(count).sort(&mut order, premises);
        order.iter().for_each(|&judgment| resolve(&mut firsts, judgment as usize));
        let askers = Adjacency::new(count, |pairs| {
            order.iter().for_each(|&asker| premises(asker).for_each(|next| pairs.add(next, asker)))
        });
        let resolved = order.iter().copied().filter(|&judgment| firsts[judgment as usize].is_some());
        for judgment in Tree::new(count, resolved, |judgment| askers.of(judgment).iter().copied()).order {
            if firsts[judgment as usize].is_none() {
                resolve(&mut firsts, judgment as usize);
            }
        }
        firsts
    }
}
