use super::course::Search;
use crate::engine::table::{Id, Numbering};
use crate::rules::{Limit, PredicateInfo, System, Undecided};

impl<S: System> Search<'_, '_, S> {
    /// Names the one judgment that used up the search or raised an error, or else the predicate that grew most of late.
    pub(super) fn locate(&self, undecided: Undecided) -> Undecided {
        if undecided.predicate().is_some() {
            return undecided;
        }
        let region = self.explorer.region.borrow();
        let (table, members) = (&*region.engine.table, &region.model.members);
        let is_one_rule = match undecided.limit() {
            Some(Limit::Depth(_)) => false,
            Some(_) => 2 * (self.explorer.meter.steps() - self.round_began) > self.steps(),
            None => true,
        };
        let running = is_one_rule.then(|| members.id(self.explorer.running.get()));
        blame_latest(undecided, S::PREDICATES, running, members, &|id| table.goal(id).to_string())
    }
}

fn blame_latest(
    undecided: Undecided,
    predicates: &[&'static PredicateInfo],
    running: Option<Id>,
    members: &Numbering,
    show: &dyn Fn(Id) -> String,
) -> Undecided {
    let latest: Vec<Id> = match running {
        Some(running) if running != Id::NONE => vec![running],
        _ => members.ids().rev().filter(|&id| id != Id::NONE).take(256).collect(),
    };
    let of = |index| latest.iter().copied().filter(move |id| id.predicate() == index);
    let Some(grown) = predicates.iter().max_by_key(|predicate| of(predicate.index).count()) else { return undecided };
    let mut shown: Vec<String> = of(grown.index).take(3).map(show).collect();
    shown.reverse();
    undecided.within(grown.name, shown)
}
