//! How the rules of a joined group read values, and how what they conclude is taken in.

use super::Context;
use crate::engine::search::model::{Basis, Model};
use crate::engine::search::sink::{Answered, Cursor, Delivery, Writer};
use crate::engine::{Id, Instance, Node, Status};
use crate::rules::{Call, Conclusion, Flow, System};

/// What an offer takes until its premises hold, and in a history.
const OFFER_BYTES: i64 = 16;
const RECORDED_BYTES: i64 = 160;

/// A conclusion whose premises may not hold yet.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) call: Node,
    pub(super) slot: Option<u32>,
    /// The length of the history when its rule ran.
    pub(super) moment: u32,
}

/// Tells a consumer only the latest value of its producer.
pub(crate) struct LatestValue<'e>(pub(super) Context<'e>);

impl Delivery for LatestValue<'_> {
    const WAITS: bool = true;

    fn read(&self, writer: &Writer<'_>, at: Instance, call: Id) -> Flow<Cursor> {
        let status = writer.status(call);
        if status.has(Status::COMPLETE) {
            if status.is_open_ended() {
                writer.abandon(at, call)?;
            }
            return Ok(Cursor::Settled(Answered::new(at, call)));
        }
        let producer = writer.model().enlist(writer.engine, call);
        let (consumer, cells) = (writer.suspend(producer, at)?, &mut *self.0.cells.borrow_mut());
        cells.add_consumer(producer, consumer);
        Ok(Cursor::Updates { consumer, is_first: cells.cell(producer).value().is_some(), slot: 0 })
    }

    fn updated(&self, writer: &Writer<'_>, consumer: u32, read: Option<Basis>) -> u32 {
        let (consumer, cells) = (&writer.model().suspensions[consumer], &mut *self.0.cells.borrow_mut());
        writer.basis.set(read.unwrap_or(consumer.basis));
        cells.cell_mut(consumer.call).has_read_early |= read.is_some() && consumer.reads > 1;
        cells.cell(consumer.stream).value().unwrap_or(0)
    }

    fn conclude<S: System, C: Call<S>>(
        &self,
        writer: &Writer<'_>,
        at: Instance,
        conclusion: Conclusion<'_, S, C>,
    ) -> Flow {
        let (meter, call) = (&self.0.engine.meter, at.head());
        meter.spend(1)?;
        let premises = (at.len() > 0).then(|| writer.fold(at)).transpose()?;
        let mut cells = self.0.cells.borrow_mut();
        // Most offers count at once, and then need no slot of their own.
        if C::INFO.has_output && premises.is_none() && cells.history.is_none() {
            let cell = cells.cell(call);
            let grown = cells.slots.join(meter, conclusion, cell.latest(), cell.next());
            grown.into_iter().for_each(|slot| cells.grow(call, slot));
        } else {
            let slot = cells.slots.join(meter, conclusion, None, None);
            drop(cells);
            self.0.offer(&mut writer.model(), call, slot, premises);
        }
        Ok(meter.check_size()?)
    }
}

impl Context<'_> {
    /// A rule concludes the value in `slot` for `call`, if the node that stands for its `premises` holds.
    fn offer(self, model: &mut Model, call: Node, slot: Option<u32>, premises: Option<Node>) {
        let mut cells = self.cells.borrow_mut();
        let offer = Offer { call, slot, moment: cells.history.as_ref().map_or(0, |history| history.now()) };
        let Some(node) = premises else {
            drop(cells);
            return self.accept(model, offer);
        };
        cells.offers.push((node, offer));
        cells.slots.count_bytes(&self.engine.meter, OFFER_BYTES);
    }

    fn accept(self, model: &mut Model, offer: Offer) {
        let (cells, call, meter) = (&mut *self.cells.borrow_mut(), offer.call, &self.engine.meter);
        let grown = match (offer.slot, cells.cell(call).latest()) {
            (None, _) if !cells.establish(call) => return,
            (Some(offered), Some(known)) => {
                let predicate = model.members.id(call).predicate();
                let Some(joined) = self.rules.join(predicate, &mut cells.slots, meter, [known, offered]) else {
                    return;
                };
                Some(joined)
            }
            (offered, _) => offered,
        };
        match grown {
            Some(slot) => cells.grow(call, slot),
            None => model.graph.push(Instance::new(call, false)),
        }
        if let Some(history) = &mut cells.history {
            history.accept(offer, grown == offer.slot);
            if grown.is_none() {
                history.commit(call, None);
            }
            cells.slots.count_bytes(meter, RECORDED_BYTES);
        }
    }

    /// Accepts the offers whose premises have come to hold, and schedules the consumers that a `forall` has woken.
    pub(super) fn absorb(self, model: &mut Model) {
        while model.is_behind() || self.cells.borrow().derived < model.derivation_order().len() {
            model.advance(&self.engine.meter);
            let first = std::mem::replace(&mut self.cells.borrow_mut().derived, model.derivation_order().len());
            for place in first..model.derivation_order().len() {
                let (node, cells) = (model.derivation_order()[place], self.cells.borrow());
                let offer =
                    cells.offers.binary_search_by_key(&node, |&(premises, _)| premises).map(|at| cells.offers[at].1);
                drop(cells);
                offer.into_iter().for_each(|offer| self.accept(model, offer));
            }
        }
        while let Some(consumer) = model.suspensions.pop_any() {
            self.cells.borrow_mut().schedule(consumer, model.suspensions[consumer].call);
        }
    }
}
