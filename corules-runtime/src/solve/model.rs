use super::streams::{Role, Streams};
use crate::fixpoint::{Graph, Greatest, Instance, Least, Node};
use crate::info::GroupInfo;
use crate::table::{Id, Status};

/// Up to this many nodes, buffers are kept for their next use.
pub(super) const SMALL: usize = 1 << 12;

/// What a search has to find out about its root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    Truth,
    Bound,
    /// Every output of a call.
    Answers,
}

impl Need {
    #[inline]
    pub(crate) fn is_met(self, status: Status) -> bool {
        status.has(match self {
            Need::Truth => Status::HOLDS | Status::FAILS,
            Need::Bound => Status::BOUNDED | Status::UNBOUNDED,
            Need::Answers => Status::COMPLETE,
        })
    }
}

/// The nodes of a search: `members[n]` is node `n`, and the calls from `frontier` on are not expanded yet.
#[derive(Clone, Copy)]
pub(super) struct Region<'a> {
    pub(super) group: GroupInfo,
    pub(super) members: &'a [Id],
    pub(super) frontier: usize,
}

/// The rule instances that one search has met, and what follows from them.
///
/// The pessimistic reading takes everything unexplored as false, and the optimistic one as true. What holds in the
/// first and what fails in the second is settled, however the search goes on.
#[derive(Default)]
pub(super) struct Model {
    pub(super) graph: Graph,
    pub(super) streams: Streams,
    /// The pessimistic bound, which only grows, and so is never computed twice.
    pub(super) bound: Least,
    hoped: Least,
    greatest: Greatest,
    statuses: Vec<Status>,
}

impl Model {
    pub(super) fn clear(&mut self, group: GroupInfo) {
        self.graph.clear(group.has_outputs);
        self.streams.clear();
        self.bound.clear();
    }

    /// Brings the bound up to date, and tells waiting rules of the answers that have entered it.
    #[inline]
    pub(super) fn advance(&mut self, group: GroupInfo, nodes: usize) {
        self.bound.advance(&self.graph, nodes);
        if group.has_outputs {
            self.streams.publish(self.bound.order());
        }
    }

    /// Whether [`evaluate`](Self::evaluate) may meet the need. Cheaper, since it stops once it knows about the root.
    pub(super) fn may_meet(&mut self, region: Region<'_>, root: Node, need: Need) -> bool {
        let (kind, nodes) = (region.group.kind, region.members.len());
        let needs_steps = need == Need::Truth && kind.has_steps();
        // While the steps alone lead to the frontier, the bound can wait, and needs no index.
        let may_be_proved =
            need != Need::Answers && (!needs_steps || self.greatest.contains(&self.graph, nodes, None, root));
        let is_proved = may_be_proved
            && (!kind.has_bound() || {
                self.advance(region.group, nodes);
                let bound = self.bound.derived();
                if needs_steps {
                    self.greatest.contains(&self.graph, nodes, Some(bound), root)
                } else {
                    bound[root as usize]
                }
            });
        is_proved
            || (!self.is_flawless(region.group)
                && !self.optimistically(region, |graph, nodes_with_twins, hoped, greatest| {
                    if !needs_steps {
                        let goal = if need == Need::Answers { nodes as Node + root } else { root };
                        hoped.advance_until(graph, nodes_with_twins, goal);
                        return hoped.derived()[goal as usize];
                    }
                    let bound = kind.has_bound().then(|| {
                        hoped.advance(graph, nodes_with_twins);
                        hoped.derived()
                    });
                    greatest.contains(graph, nodes_with_twins, bound, root)
                }))
    }

    /// What is settled about each node, and the nodes of the bound in the order of their derivation.
    pub(super) fn evaluate(&mut self, region: Region<'_>) -> (&[Status], &[Node]) {
        let (kind, nodes) = (region.group.kind, region.members.len());
        let mut statuses = std::mem::take(&mut self.statuses);
        statuses.clear();
        statuses.resize(nodes, Status::default());
        if kind.has_bound() {
            self.advance(region.group, nodes);
        }
        let is_exhausted = region.frontier == nodes && self.streams.ready_count() == 0;
        if is_exhausted && self.is_flawless(region.group) {
            self.statuses = statuses;
            self.statuses.fill(Status::PROVED);
            return (&self.statuses, &[]);
        }
        if is_exhausted {
            self.bound.finish();
        }

        let bound = kind.has_bound().then(|| self.bound.derived());
        let holds =
            if kind.has_steps() { self.greatest.compute(&self.graph, nodes, bound) } else { self.bound.derived() };
        note_members(&mut statuses, holds, bound.unwrap_or(holds));
        if is_exhausted {
            note_outsiders(&mut statuses, holds, bound.unwrap_or(holds));
            statuses.iter_mut().for_each(|status| *status |= Status::COMPLETE);
        } else {
            self.optimistically(region, |graph, nodes_with_twins, hoped, greatest| {
                let bound = kind.has_bound().then(|| {
                    hoped.advance(graph, nodes_with_twins);
                    hoped.derived()
                });
                let holds = match bound {
                    Some(bound) if !kind.has_steps() => bound,
                    _ => greatest.compute(graph, nodes_with_twins, bound),
                };
                note_outsiders(&mut statuses, holds, bound.unwrap_or(holds));
                let twins = holds[nodes..].iter().zip(&bound.unwrap_or(holds)[nodes..]);
                for (status, (&more_may_hold, &may_grow)) in statuses.iter_mut().zip(twins) {
                    *status |= Status::CLOSED.when(!more_may_hold) | Status::COMPLETE.when(!may_grow);
                }
            });
            for node in 0..nodes {
                if let Role::AnswerOf(producer) = self.streams.role(node as Node)
                    && !statuses[node].is_settled()
                {
                    statuses[producer as usize] = statuses[producer as usize].without(Status::COMPLETE);
                }
            }
        }
        self.statuses = statuses;
        (&self.statuses, self.bound.order())
    }

    /// Whether everything holds that is explored, as long as the rest does.
    fn is_flawless(&self, group: GroupInfo) -> bool {
        !group.kind.has_bound() && !self.graph.is_flawed()
    }

    fn optimistically<T>(
        &mut self,
        region: Region<'_>,
        look: impl FnOnce(&Graph, usize, &mut Least, &mut Greatest) -> T,
    ) -> T {
        let nodes = region.members.len();
        let nodes_with_twins = if region.group.has_outputs { 2 * nodes } else { nodes };
        self.hoped.clear();
        self.graph.supposing(
            |graph| {
                self.streams.suppose_more(graph, self.bound.derived(), nodes as Node);
                for node in (region.frontier..nodes).filter(|&node| region.members[node].is_call()) {
                    graph.push(Instance::new(self.streams.outlook(node as Node, nodes as Node), false));
                }
            },
            |graph| {
                let seen = look(graph, nodes_with_twins, &mut self.hoped, &mut self.greatest);
                if nodes > SMALL {
                    (self.hoped, self.greatest) = Default::default();
                }
                seen
            },
        )
    }
}

fn note_members(statuses: &mut [Status], holds: &[bool], bound: &[bool]) {
    for ((status, &holds), &bounded) in statuses.iter_mut().zip(holds).zip(bound) {
        *status |= Status::HOLDS.when(holds) | Status::BOUNDED.when(bounded);
    }
}

fn note_outsiders(statuses: &mut [Status], holds: &[bool], bound: &[bool]) {
    for ((status, &holds), &bounded) in statuses.iter_mut().zip(holds).zip(bound) {
        *status |= Status::FAILS.when(!holds) | Status::UNBOUNDED.when(!bounded);
    }
}
