//! How evidence reaches the predicates of a block. It is apart from the engine's trait, so that a program which asks
//! only for verdicts has none of this code.

use super::recorder::Recorder;
use crate::engine::{Block, Id, Store};
use crate::rules::{Call, Flow, Sink, System, Tasks, Visitor, in_notation};

pub(crate) trait Replayable {
    /// Runs the rules of `call`. None has anything to wait for.
    fn replay(&self, store: &Store<'_>, call: Id, recorder: &Recorder<'_>) -> Flow;

    /// The judgment in its predicate's notation, or else as it displays.
    fn in_notation(&self, store: &Store<'_>, id: Id) -> String;

    /// The text after the `else` of its declaration.
    fn message(&self, store: &Store<'_>, id: Id) -> Option<String>;
}

impl<S: System> Replayable for Block<'_, S> {
    fn replay(&self, store: &Store<'_>, call: Id, recorder: &Recorder<'_>) -> Flow {
        rerun(self, store, call, recorder)
    }

    fn in_notation(&self, store: &Store<'_>, id: Id) -> String {
        in_notation(self.system, &self.goal(store, id))
    }

    fn message(&self, store: &Store<'_>, id: Id) -> Option<String> {
        self.system.message(&self.goal(store, id))
    }
}

/// Runs the rules of the call of `id` against a sink that never waits.
pub(crate) fn rerun<S: System, K: Sink>(block: &Block<'_, S>, store: &Store<'_>, id: Id, sink: &K) -> Flow {
    struct Rerun<'a, S: System, K>(&'a Block<'a, S>, &'a Store<'a>, Id, &'a K);

    impl<S: System, K: Sink> Visitor<S> for Rerun<'_, S, K> {
        type Result = Flow;

        #[inline(never)]
        fn visit<C: Call<S>>(self) -> Flow {
            let Rerun(&Block { system, values }, store, id, sink) = self;
            store.call(C::values(values), id).expand(system, values, sink, &mut Tasks::default())
        }
    }

    S::visit(id.predicate(), Rerun(block, store, id, sink))
}
