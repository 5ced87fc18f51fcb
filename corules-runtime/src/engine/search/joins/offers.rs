use super::cells::Offer;
use crate::engine::fixpoint::{Instance, Node};
use crate::engine::search::model::Model;
use crate::engine::search::region::Region;
use crate::engine::table::Status;
use crate::rules::{Call, System, Undecided};

impl<S: System> Region<'_, S> {
    /// A rule concludes `output` for `call`, if the node that stands for its `premises` holds.
    #[inline]
    pub(crate) fn offer<C: Call<S>>(
        &mut self,
        call: Node,
        premises: Option<Node>,
        output: Option<C::Output>,
    ) -> Result<(), Undecided> {
        let (table, joins) = (&mut *self.engine.table, &mut self.model.joins);
        match (output, premises, &joins.chronicle) {
            (Some(output), None, None) => {
                let cell = joins.cell(call);
                let Some(slot) = table.join::<C>(self.engine.system, cell.latest(), output, cell.next()) else {
                    return Ok(());
                };
                joins.grow(call, slot);
            }
            (output, _, chronicle) => {
                let slot = output.map(|output| table.stash::<C>(output, None));
                let offer = Offer { call, slot, time: chronicle.as_ref().map_or(0, |chronicle| chronicle.time()) };
                match premises {
                    Some(node) => joins.offers.push((node, offer)),
                    None => self.accept(offer),
                }
            }
        }
        self.check_judgment()
    }

    fn accept(&mut self, offer: Offer) {
        let (Model { joins, graph, members, .. }, call) = (&mut *self.model, offer.call);
        let Some(offered) = offer.slot else {
            if joins.establish(call) {
                graph.push(Instance::new(call, false));
                if let Some(chronicle) = &mut joins.chronicle {
                    chronicle.accept(offer, true);
                    chronicle.commit(call, None);
                }
            }
            return;
        };
        let (id, latest) = (members.id(call), joins.cell(call).latest());
        if let Some(slot) = self.engine.table.join_slots(self.engine.system, id, latest, offered) {
            joins.grow(call, slot);
            joins.chronicle.iter_mut().for_each(|chronicle| chronicle.accept(offer, slot == offered));
        }
    }

    /// Accepts the offers whose premises have come to hold, and schedules the rules that a `forall` has woken.
    #[inline]
    pub(crate) fn absorb(&mut self) {
        while self.model.is_behind() {
            self.model.advance();
            while let Some(&node) = self.model.derivation_order().get(self.model.joins.derived) {
                let joins = &mut self.model.joins;
                joins.derived += 1;
                if let Ok(place) = joins.offers.binary_search_by_key(&node, |&(premises, _)| premises) {
                    let offer = joins.offers[place].1;
                    self.accept(offer);
                }
            }
        }
        let Model { joins, streams, .. } = &mut *self.model;
        while let Some(subscription) = streams.pop_woken() {
            joins.schedule(subscription, streams.subscriptions()[subscription as usize].origin.call);
        }
    }

    /// Enters the final values in the table, and the history of all that holds if that was kept.
    ///
    /// Users' code runs here, so it comes before any call is marked as complete.
    pub(crate) fn settle_values(&mut self) {
        let (table, Model { joins, members, statuses, .. }) = (&mut *self.engine.table, &mut *self.model);
        let settled = |call: Node| statuses[call as usize].has(Status::HOLDS).then(|| members.id(call));
        let mut values = Vec::new();
        for node in 0..members.len() as Node {
            if let Some((call, slot)) = settled(node).filter(|call| call.is_call()).zip(joins.cell(node).value())
                && S::PREDICATES[call.predicate()].has_output
            {
                values.push(table.intern_slot(call, slot));
            }
        }
        table.learn_all(&values, &vec![Status::PROVED; values.len()]);
        joins.chronicle.take().into_iter().for_each(|chronicle| chronicle.write(table, settled));
        table.clear_slots(self.group);
    }
}
