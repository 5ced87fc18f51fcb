//! Lists the outputs of a call that has no premise of its own group, by one run of its rules and with no model.
//!
//! Each premise is settled when a rule reaches it, so each conclusion holds, and goes straight to the table. All outputs
//! are wanted, so nothing is cut short or run ahead of its turn.

use super::retry::Abort;
use super::sink::{Answered, Immediate, Searching};
use super::{Block, Engine, Need};
use crate::engine::{Activity, Id, Status};
use crate::rules::{
    Call, Conclusion, Flow, GroupInfo, Halt, Key, Kind, Outcome, Premise, Premises, Sink, Site, System, Tasks, Uses,
    ValuesOf,
};

/// Such calls are common above facts, where they shield later groups. Other blocks are spared a further copy of their rules.
pub(super) const fn takes(group: &GroupInfo) -> bool {
    let is_flat = matches!(group.kind, Kind::Inductive) && group.has_outputs && !group.is_recursive;
    is_flat && group.rests_on.has(Uses::FACTS) && !group.rests_on.has(Uses::NEGATION)
}

pub(super) fn list<S: System, C: Call<S>>(block: &Block<'_, S>, engine: &Engine<'_>, call: Id) -> Outcome {
    let (sink, key) = (Direct { engine, call }, || engine.call(block.values::<C>(), call));
    sink.run(&|| key().expand(block.system, block.values, &sink, &mut Tasks::default()))
}

struct Direct<'e> {
    engine: &'e Engine<'e>,
    call: Id,
}

impl Direct<'_> {
    fn run(&self, rules: &dyn Fn() -> Flow) -> Outcome {
        let Direct { engine, call } = *self;
        engine.history.count(Activity::Direct, 1);
        engine.meter.count_judgments(1);
        let ran = Abort::catch(|| {
            engine.meter.spend(1)?;
            engine.meter.check_size()?;
            rules().or_else(Halt::into_result)
        });
        ran.map_err(|abort| engine.raise(abort.blamed(engine, call), call, Need::Answers))?;
        let has_none = !engine.table.status(call).has(Status::HOLDS);
        engine.table.learn(call, Status::EXCLUDED.when(has_none) | Status::FINISHED);
        Ok(())
    }

    fn learn(&self, answer: Id) -> Outcome {
        let (table, meter) = (self.engine.table, &self.engine.meter);
        // The call ranks above its first answer.
        for id in [answer, self.call].into_iter().filter(|&id| !table.status(id).has(Status::HOLDS)) {
            table.learn(id, Status::PROVED);
            table.give_rank(id);
            meter.count_judgments(usize::from(id == answer));
        }
        meter.spend(1)?;
        meter.check_size()
    }
}

impl Searching for Direct<'_> {
    fn engine(&self) -> &Engine<'_> {
        self.engine
    }

    fn reader(&self) -> Id {
        self.call
    }
}

impl Immediate for Direct<'_> {
    fn once(holds: bool) -> Answered<()> {
        Answered::once(holds.then_some(()))
    }
}

impl Sink for Direct<'_> {
    fn rule(&self, _: u32, _: bool) -> Option<()> {
        Some(())
    }

    fn warned(&self, (): (), _: Site) {
        self.engine.history.has_warned.set(true);
    }

    fn spend(&self, steps: u64) -> Flow {
        Ok(self.engine.meter.spend(steps)?)
    }

    fn conclude<S: System, C: Call<S>>(&self, (): (), of: Conclusion<'_, S, C>) -> Flow {
        Ok(self.learn(self.engine.intern_answer::<C>(of.values, self.call, of.output))?)
    }
}

impl Premises for Direct<'_> {
    type Path = ();
    type Cursor = Answered<()>;

    fn premise<C: Key>(&self, (): (), _: Premise<'_, C>) -> Flow<Option<()>> {
        unreachable!("the group is not recursive")
    }

    fn outputs<C: Key>(&self, (): (), premise: Premise<'_, C>) -> Flow<Answered<()>> {
        self.settled((), premise)
    }

    fn next(&self, cursor: &mut Answered<()>) -> Flow<Option<()>> {
        cursor.next(self)
    }

    fn output<C: Key>(&self, values: &ValuesOf<C>, cursor: &Answered<()>) -> C::Output {
        values.output(cursor.seen.index())
    }
}
