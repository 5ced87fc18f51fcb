//! Negated premises of a rule's own group, and premises that are undefined, as parts of an instance.

use super::writer::Gaps;
use super::{Delivery, Logger, Writer};
use crate::engine::search::model::Role;
use crate::engine::{Graph, Id, Instance, Node, Status};
use crate::rules::{Flow, Key, Premise, Premises, Sink, Tasks};

impl<D: Delivery> Logger<'_, D> {
    /// `at` with the negation of `node` as one more premise.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn negate(&self, at: Instance, node: Node) -> Flow<Instance> {
        let (writer, literal) = (&self.writer, |at: Instance| at.with_premise(Graph::NOT).with_premise(node));
        if !D::WAITS {
            return Ok(literal(if at.has_room_for_two() {
                at
            } else {
                at.sibling(at.head()).with_premise(writer.fold(at)?)
            }));
        }

        // Candidate outputs are derived with the negations assumed, so it gets a node that has a corule.
        let negation = writer.fold(literal(Instance::new(Graph::FALSE, false)))?;
        writer.log_apart(Instance::new(negation, true))?;
        writer.extend(at, negation)
    }

    /// A node that holds if some output of the premise passes `filter`. A task in `tasks` waits for those to come.
    pub(super) fn some_output<'a, C: Key + 'a>(
        &'a self,
        premise: Premise<'a, C>,
        filter: &'a dyn Fn(C::Output) -> bool,
        tasks: &mut Tasks<'a>,
    ) -> Flow<Node> {
        let (node, values) = (self.writer.node_as(Role::Negated)?, premise.values);
        tasks.start(self, async move {
            let (mut cursor, mut children) = (self.outputs(Instance::new(node, false), premise)?, Tasks::default());
            loop {
                while let Some(at) = self.next(&mut cursor)? {
                    if filter(self.output::<C>(values, &cursor)) {
                        self.writer.log_apart(at)?;
                    }
                }
                if !children.serve(self.router(), self.is_live(&cursor)).await? {
                    return Ok(());
                }
            }
        })?;
        Ok(node)
    }
}

impl Writer<'_> {
    /// A node for `id`, of which nothing can be known beyond `status`.
    #[cold]
    pub(super) fn stand_in(&self, id: Id, status: Status) -> Node {
        let node = self.flushed_model().stand_in(self.engine, id, status);
        // It has written to the log.
        drop(self.flushed_model());
        node
    }

    #[cold]
    pub(super) fn past_undefined(&self, at: Instance, id: Id) -> Flow<Instance> {
        self.engine.meter.spend(1)?;
        self.extend(at, self.stand_in(id, Status::UNKNOWN))
    }

    /// Notes that the instances which start with `prefix` cannot be listed, because `id` is undefined.
    ///
    /// Within an item of a `forall` it has no head yet, and the end of the item sees to it.
    #[cold]
    pub(crate) fn abandon(&self, prefix: Instance, id: Id) -> Flow {
        if prefix.head() == Graph::FALSE {
            self.gaps.update(|gaps| Gaps { abandoned: gaps.abandoned.wrapping_add(1), ..gaps });
            self.doubt.set(id);
            return Ok(());
        }
        self.abandon_for(prefix, id, Status::UNKNOWN)
    }

    /// The same for one that has a head, given what is known of the premise that it lacks.
    #[cold]
    pub(crate) fn abandon_for(&self, prefix: Instance, id: Id, status: Status) -> Flow {
        self.engine.meter.spend(1)?;
        let premises = self.fold(self.extend(prefix, self.stand_in(id, status))?)?;
        self.model().doubts.abandoned.push((premises, prefix.head()));
        Ok(())
    }
}
