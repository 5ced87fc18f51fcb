//! The predicates of one `corules!` block, behind the traits by which the engine reaches them.
//!
//! This is compiled in the user's crate. Each test of a constant of `C` keeps out code that the predicate has no use for.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::engine::Predicates;
use super::model::{Semantics, Turn};
use super::plain::Plain;
use super::small::Small;
use super::{Engine, Need, direct, given, joins, plain, small, tabling, with_predicate};
use crate::engine::store::{self, Batch, Store};
use crate::engine::{Id, Renumbering, Selection};
use crate::rules::{Call, Halt, Outcome, Premise, Priority, System, Tasks, Uses, ValuesOf};

/// One block of a solver. Its methods are about its own predicates, and not those that it imports.
pub struct Block<'a, S: System> {
    pub(crate) system: &'a S,
    pub(crate) values: &'a S::Values,
    /// The index of its first predicate in the solver.
    pub(crate) first: usize,
}

impl<'a, S: System> Block<'a, S> {
    pub(crate) fn values<C: Call<S>>(&self) -> &'a ValuesOf<C> {
        C::values(self.values)
    }

    pub(crate) fn goal(&self, store: &Store<'_>, id: Id) -> S::Goal {
        with_predicate!(self, id.predicate(), |block, store: &Store<'_>, id: Id| -> S::Goal {
            store.call(block.values::<C>(), id).into_goal(store.output::<C>(block.values::<C>(), id))
        })
    }

    /// Does to the calls and the outputs what a collection has done to their ids.
    pub(crate) fn retain(&self, renumbering: &Renumbering) {
        for predicate in self.first..self.first + S::PREDICATES.len() {
            let selections = &renumbering.0[predicate];
            with_predicate!(self, predicate, |block, selections: &[Selection; 2]| -> () {
                store::retain(&mut block.values::<C>().calls.borrow_mut(), &selections[0]);
                if C::INFO.has_output {
                    store::retain(&mut block.values::<C>().outputs.borrow_mut(), &selections[1]);
                }
            });
        }
    }

    pub(crate) fn intern_goal(&self, store: &Store<'_>, goal: S::Goal) -> Id {
        let predicate = self.first + S::predicate(&goal);
        with_predicate!(self, predicate, |block, store: &Store<'_>, goal: S::Goal| -> Id {
            let (call, output) = C::from_goal(goal);
            store.intern(Premise { values: block.values::<C>(), site: 0, call, output })
        })
    }
}

impl<S: System> Predicates for Block<'_, S> {
    fn search(&self, engine: &Engine<'_>, root: Id, need: Need) -> Outcome {
        with_predicate!(self, root.predicate(), |block, engine: &Engine<'_>, root: Id, need: Need| -> Outcome {
            if const { C::RESTS_ON.has(Uses::FACTS) && !C::INFO.is_fact } {
                engine.refresh(engine.table.call_of(root))?;
                if need != Need::Origins && need.is_met(engine.table.status(root)) {
                    return Ok(());
                }
            }
            if const { C::INFO.is_fact } {
                given::settle_fact::<S, C>(block, engine, root)
            } else if const { direct::takes(C::GROUP) } && need == Need::Answers {
                direct::list::<S, C>(block, engine, root)
            } else if C::AMONG_JOINS {
                joins::search(engine, block, const { &Semantics::of(C::GROUP) }, root, need == Need::Origins)
            } else if C::AMONG_OUTPUTS {
                tabling::search(engine, block, const { &Semantics::of(C::GROUP) }, root, need)
            } else {
                plain::search(engine, block, const { &Semantics::of(C::GROUP) }, root, need)
            }
        })
    }

    fn expand(&self, sink: &Plain<'_>, turns: &mut [Turn]) -> Outcome<usize> {
        let predicate = turns[0].id.predicate();
        with_predicate!(self, predicate, |block, sink: &Plain<'_>, turns: &mut [Turn]| -> Outcome<usize> {
            if const { C::AMONG_OUTPUTS || C::INFO.is_fact } {
                unreachable!()
            } else {
                expand::<S, C>(block, sink, turns)
            }
        })
    }

    fn expand_small(&self, small: &Small<'_>, predicate: usize) -> Outcome {
        with_predicate!(self, predicate, |block, small: &Small<'_>| -> Outcome {
            if const { !small::takes(C::GROUP) || C::INFO.is_fact } {
                unreachable!()
            } else {
                expand_small::<S, C>(block, small)
            }
        })
    }

    fn start_batch(&self, predicate: usize) {
        with_predicate!(self, predicate, |block| -> () {
            if !C::AMONG_OUTPUTS {
                Store::start_batch::<C>(block.values::<C>());
            }
        });
    }

    fn look_up_batch(&self, store: &Store<'_>, predicate: usize, batch: &mut Batch) {
        with_predicate!(self, predicate, |block, store: &Store<'_>, batch: &mut Batch| -> () {
            if C::AMONG_OUTPUTS { unreachable!() } else { store.look_up_batch::<C>(block.values::<C>(), batch) }
        });
    }

    fn priority(&self, store: &Store<'_>, id: Id) -> Priority {
        let call = store.table.call_of(id);
        with_predicate!(self, id.predicate(), |block, call: Id| -> Priority {
            block.values::<C>().calls.borrow()[call.index() as usize].priority(block.system)
        })
    }

    fn fingerprint(&self, call: Id) -> u64 {
        with_predicate!(self, call.predicate(), |block, call: Id| -> u64 {
            FixedState::with_seed(C::INFO.index as u64)
                .hash_one(&block.values::<C>().calls.borrow()[call.index() as usize])
        })
    }

    fn describe(&self, store: &Store<'_>, id: Id) -> String {
        self.goal(store, id).to_string()
    }
}

#[inline(never)]
fn expand_small<S: System, C: Call<S>>(block: &Block<'_, S>, small: &Small<'_>) -> Outcome {
    small.expand(block.values::<C>().predicate, |id| {
        let call = small.engine.call(block.values::<C>(), id);
        if const { C::RESTS_ON.has(Uses::FACTS) } && small.engine.is_restored(id)? {
            return given::restate(block, call, small);
        }
        call.expand(block.system, block.values, small, &mut Tasks::default())
    })
}

/// Apart from the others, so that a predicate's loop is the same whatever else is in its block.
#[inline(never)]
fn expand<S: System, C: Call<S>>(block: &Block<'_, S>, sink: &Plain<'_>, turns: &mut [Turn]) -> Outcome<usize> {
    let mut done = 0;
    while done < turns.len() && turns[done].id.predicate() == block.values::<C>().predicate {
        sink.writer.begin_run(turns[done].call)?;
        if let Err(Halt::Undecided(undecided)) = sink.expand::<S, C>(block, turns[done].id, &mut Tasks::default()) {
            return Err(undecided);
        }
        turns[done].log_len = sink.writer.end_run()?;
        done += 1;
    }
    Ok(done)
}
