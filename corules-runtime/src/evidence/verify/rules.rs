//! How the verifier reaches the predicates of a block.

use super::matcher::Matcher;
use crate::engine::{Block, Id, Store, router, with_predicate};
use crate::evidence::replay::rerun;
use crate::rules::{Flow, System};

pub(crate) trait Verifiable {
    /// Runs the rules of the call of `id`.
    fn match_rules(&self, store: &Store<'_>, id: Id, matcher: &Matcher<'_>) -> Flow;

    /// The join of the outputs of some answers, as an answer of `call`. It is `call` itself if there are none.
    fn join(&self, store: &Store<'_>, call: Id, answers: &[Id]) -> Id;
}

router!(VerifyRouter: Verifiable {
    fn match_rules(store: &Store<'_>, id: Id, matcher: &Matcher<'_>) -> Flow => id.predicate();
    fn join(store: &Store<'_>, call: Id, answers: &[Id]) -> Id => call.predicate();
});

impl<S: System> Verifiable for Block<'_, S> {
    fn match_rules(&self, store: &Store<'_>, id: Id, matcher: &Matcher<'_>) -> Flow {
        with_predicate!(self, id.predicate(), |block, store: &Store<'_>, id: Id, matcher: &Matcher<'_>| -> Flow {
            rerun::<S, C>(block, store, id, matcher)
        })
    }

    fn join(&self, store: &Store<'_>, call: Id, answers: &[Id]) -> Id {
        with_predicate!(self, call.predicate(), |block, store: &Store<'_>, call: Id, answers: &[Id]| -> Id {
            if !C::AMONG_JOINS {
                unreachable!()
            }
            let outputs = store.outputs::<C>(block.values::<C>(), answers).into_iter();
            let joined = outputs.reduce(|so_far, output| C::join(block.system, so_far, output));
            store.intern_answer::<C>(block.values::<C>(), call, joined)
        })
    }
}
