//! How evidence reaches the predicates of a block. It is apart from the engine's trait, so that a program which asks
//! only for verdicts has none of this code.

use super::recorder::Recorder;
use crate::engine::{Block, Id, Store, router, with_predicate};
use crate::rules::{Call, Flow, Premise, Sink, System, Tasks, Text, Uses};

pub(crate) trait Replayable {
    /// Runs the rules of `call`. None has anything to wait for.
    fn replay(&self, store: &Store<'_>, call: Id, recorder: &Recorder<'_>) -> Flow;

    fn in_notation(&self, store: &Store<'_>, id: Id) -> String;

    fn message(&self, store: &Store<'_>, id: Id) -> Option<Text>;
    fn strict(&self, store: &Store<'_>, id: Id) -> Id;
}

router!(ReplayRouter: Replayable {
    fn replay(store: &Store<'_>, call: Id, recorder: &Recorder<'_>) -> Flow => call.predicate();
    fn in_notation(store: &Store<'_>, id: Id) -> String => id.predicate();
    fn message(store: &Store<'_>, id: Id) -> Option<Text> => id.predicate();
    fn strict(store: &Store<'_>, id: Id) -> Id => id.predicate();
});

impl<S: System> Replayable for Block<'_, S> {
    fn replay(&self, store: &Store<'_>, call: Id, recorder: &Recorder<'_>) -> Flow {
        with_predicate!(self, call.predicate(), |block, store: &Store<'_>, call: Id, recorder: &Recorder<'_>| -> Flow {
            rerun::<S, C>(block, store, call, recorder)
        })
    }

    fn in_notation(&self, store: &Store<'_>, id: Id) -> String {
        let goal = self.goal(store, id);
        self.system.notation(&goal).unwrap_or_else(|| goal.to_string())
    }

    fn message(&self, store: &Store<'_>, id: Id) -> Option<Text> {
        self.system.message(&self.goal(store, id))
    }

    fn strict(&self, store: &Store<'_>, id: Id) -> Id {
        with_predicate!(self, id.predicate(), |block, store: &Store<'_>, id: Id| -> Id {
            if const { C::RESTS_ON.has(Uses::WARNINGS) } {
                let (values, output) = (block.values::<C>(), store.output::<C>(block.values::<C>(), id));
                store.intern(Premise { values, site: 0, call: store.call(values, id).strict(true), output })
            } else {
                id
            }
        })
    }
}

/// Runs the rules of the call of `id` against a sink that never waits.
#[inline(never)]
pub(crate) fn rerun<S: System, C: Call<S>>(block: &Block<'_, S>, store: &Store<'_>, id: Id, sink: &impl Sink) -> Flow {
    store.call(block.values::<C>(), id).expand(block.system, block.values, sink, &mut Tasks::default())
}
