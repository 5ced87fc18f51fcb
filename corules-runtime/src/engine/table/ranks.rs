//! Ranks, by which a proof is found again without a search.

use prefetch_index::prefetch_index;

use super::{Answers, Id, Numbering, Relation, Table, entry};
use crate::engine::fixpoint::Strategy;
use crate::rules::Kind;

impl Table {
    /// When it entered the bound or, in a mixed group, was found to hold. Zero if it has not.
    pub(crate) fn rank(&self, id: Id) -> u32 {
        self.relation(id).column(id).ranks.get(id.index() as usize).copied().unwrap_or(0)
    }

    pub(crate) fn prefetch_rank(&self, call: Id) {
        prefetch_index(&self.relation(call).calls.ranks, call.index() as usize);
    }

    /// Some instance concludes it from premises of a rank below this. Any choice of such instances is a proof.
    #[inline]
    pub(crate) fn ceiling(&self, id: Id) -> u32 {
        let ceiling = self.relation(id).column(id).ceilings.get(id.index() as usize).copied();
        self.rank(id).max(ceiling.unwrap_or(0))
    }

    /// Ranks a judgment above all others, unless it has a rank.
    #[inline]
    pub(crate) fn give_rank(&self, id: Id) {
        self.rank_in(&mut self.relation_mut(id.predicate()), id);
    }

    #[inline]
    fn rank_in(&self, relation: &mut Relation, id: Id) {
        let rank = entry(&mut relation.column_mut(id).ranks, id.index());
        if *rank == 0 {
            *rank = self.last_rank.get() + 1;
            self.last_rank.set(*rank);
        }
    }

    /// The same for each judgment whose number `order` names.
    pub(crate) fn rank_all(&self, numbering: &Numbering, order: &[u32]) {
        let mut ids = order.iter().map(|&number| numbering.id(number)).filter(|&id| id != Id::NONE).peekable();
        while let Some(&first) = ids.peek() {
            let relation = &mut *self.relation_mut(first.predicate());
            while let Some(id) = ids.next_if(|id| id.predicate() == first.predicate()) {
                self.rank_in(relation, id);
            }
        }
    }

    /// The same for the nodes of a strategy, which also get their ceilings.
    pub(crate) fn rank_strategy(&self, ids: &Numbering, Strategy { order, ceilings }: &Strategy) {
        let first = self.last_rank.get() + 1;
        self.rank_all(ids, order);
        let newly_ranked =
            |place: usize| Some(ids.id(order[place])).filter(|&id| id != Id::NONE && self.rank(id) >= first);
        // For each place in the order, the first rank that was given from there on.
        let mut ranks = vec![self.last_rank.get() + 1; order.len() + 1];
        for place in (0..order.len()).rev() {
            ranks[place] = newly_ranked(place).map_or(ranks[place + 1], |id| self.rank(id));
        }
        for (places, end) in ceilings {
            for id in places.clone().filter_map(newly_ranked) {
                *entry(&mut self.relation_mut(id.predicate()).column_mut(id).ceilings, id.index()) = ranks[*end];
            }
        }
    }

    /// The judgment that `id` stands for. For a call with outputs that is the first answer that holds, unless
    /// its rank matters: then it is one that is ranked below the call.
    #[inline]
    pub(crate) fn representative(&self, id: Id, which: Answers) -> Id {
        if self.is_whole(id) {
            return id;
        }
        let (rank, is_any_fine) = (self.rank(id), which == Answers::Holding && self.group(id).kind != Kind::Mixed);
        self.answers(id, which)
            .find(|&answer| is_any_fine || (1..rank).contains(&self.rank(answer)))
            .expect("the call has an answer")
    }
}
