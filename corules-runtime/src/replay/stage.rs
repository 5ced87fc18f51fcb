use super::Ref;
use crate::budget::{Meter, Undecided};
use crate::contract::System;
use crate::solve::{Group, Need, ask};
use crate::table::{Id, Table};

/// Tells a table all about one of its calls.
pub(super) type Oracle<'a, S> = &'a dyn Fn(&mut Table<S>, Id) -> Result<(), Undecided>;

/// Where a replay looks up premises.
pub(crate) struct Stage<'a, S: System> {
    pub(super) system: &'a S,
    pub(super) table: &'a mut Table<S>,
    pub(super) earlier: &'a mut [Group<S>],
    pub(super) meter: &'a Meter<'a>,
    pub(super) oracle: Option<Oracle<'a, S>>,
    /// Outputs of the group's own calls are passed over from this rank on.
    pub(super) ceiling: u32,
}

impl<'a, S: System> Stage<'a, S> {
    /// Reads only what searches have settled, and starts none.
    pub(crate) fn settled(system: &'a S, groups: &'a mut [Group<S>], group: usize, meter: &'a Meter<'a>) -> Self {
        let (earlier, rest) = groups.split_at_mut(group);
        Stage { system, table: &mut rest[0].table, earlier, meter, oracle: None, ceiling: u32::MAX }
    }

    /// Takes the group after `earlier` to mean what `oracle` says, and solves the earlier ones.
    pub(crate) fn supposed(
        system: &'a S,
        earlier: &'a mut [Group<S>],
        table: &'a mut Table<S>,
        meter: &'a Meter<'a>,
        oracle: Oracle<'a, S>,
    ) -> Self {
        Stage { system, table, earlier, meter, oracle: Some(oracle), ceiling: u32::MAX }
    }

    pub(crate) fn below_rank(self, ceiling: u32) -> Self {
        Stage { ceiling, ..self }
    }

    pub(super) fn own(&mut self, call: S::Call, output: Option<S::Output>) -> Result<Id, Undecided> {
        let call = self.table.intern_call(call);
        if let Some(oracle) = self.oracle {
            oracle(self.table, call)?;
        }
        Ok(self.table.intern_answer(call, output))
    }

    pub(super) fn earlier(&mut self, call: S::Call, output: Option<S::Output>, need: Need) -> Result<Ref, Undecided> {
        let group = S::predicate(&call).group;
        let id = if self.oracle.is_some() {
            ask(self.system, self.earlier, self.meter, call, output, need)?.1
        } else {
            let table = &mut self.earlier[group].table;
            let call = table.intern_call(call);
            table.intern_answer(call, output)
        };
        Ok(Ref { group: group as u32, id })
    }

    pub(super) fn table(&self, group: u32) -> &Table<S> {
        self.earlier.get(group as usize).map_or(self.table, |group| &group.table)
    }
}
