use crate::engine::{Engine, Id, Meter, Need, Table};
use crate::rules::{Call, System, Undecided, Want};

/// Given the solver, makes a table meet a need about one of its judgments.
type Oracle<'a, S> = &'a dyn Fn(&mut Engine<'_, S>, &mut Table<S>, Id, Need) -> Result<(), Undecided>;

/// Where a replay looks up premises.
pub(crate) struct Stage<'a, S: System> {
    pub(super) engine: Engine<'a, S>,
    /// What stands in for the solver's table, and who fills it. Negated premises are still the solver's to decide.
    supposition: Option<(&'a mut Table<S>, Oracle<'a, S>)>,
    /// Outputs of the group's own calls are passed over from this rank on.
    pub(super) ceiling: u32,
    pub(crate) view: View,
    /// Whether the question is why a goal is outside the bound, so that outputs count which cannot hold.
    pub(crate) is_about_bound: bool,
    pub(super) only_rule: Option<u32>,
    /// Only for a diagnosis: what its replay has met that no search has settled.
    pub(super) unsettled: Option<Vec<(Id, Need)>>,
}

/// Which values of its own group a rule of a joined group reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    /// The final ones. What it concludes is then joined with the final value of its call.
    Final,
    /// All that calls had on the way.
    Every,
    /// The latest of those below this rank.
    Before(u32),
}

/// What is known about a negated premise.
pub(super) enum Negation {
    Holds,
    Contradicted(Id),
    Undetermined,
}

impl<'a, S: System> Stage<'a, S> {
    /// Reads only what searches have settled, and starts none.
    pub(crate) fn settled(engine: Engine<'a, S>) -> Self {
        Stage {
            engine,
            supposition: None,
            ceiling: u32::MAX,
            view: View::Final,
            is_about_bound: false,
            only_rule: None,
            unsettled: None,
        }
    }

    /// Reads what is settled, and goes on past each failure where that is safe.
    pub(crate) fn thorough(engine: Engine<'a, S>) -> Self {
        Stage { unsettled: Some(Vec::new()), ..Self::settled(engine) }
    }

    /// Takes positive premises to mean what `table` says, once `oracle` has seen them.
    pub(crate) fn supposed(engine: Engine<'a, S>, table: &'a mut Table<S>, oracle: Oracle<'a, S>) -> Self {
        Stage { supposition: Some((table, oracle)), ..Self::settled(engine) }
    }

    pub(crate) fn below_rank(self, ceiling: u32) -> Self {
        Stage { ceiling, ..self }
    }

    /// For what a proof claims by one rule.
    pub(crate) fn for_rule(self, rule: u32) -> Self {
        Stage { only_rule: Some(rule), view: View::Every, ..self }
    }

    #[inline]
    pub(super) fn is_settled(&self) -> bool {
        self.supposition.is_none()
    }

    #[inline]
    pub(super) fn is_thorough(&self) -> bool {
        self.unsettled.is_some()
    }

    #[inline]
    pub(crate) fn table(&mut self) -> &mut Table<S> {
        self.supposition.as_mut().map_or(self.engine.table, |(table, _)| table)
    }

    pub(crate) fn solver(&self) -> &Engine<'a, S> {
        &self.engine
    }

    #[inline]
    pub(crate) fn meter(&self) -> &'a Meter<'a> {
        self.engine.meter
    }

    /// Starts a rule. One that a search has run is not held to what is left of the limits.
    #[inline]
    pub(super) fn allow_rule(&self) {
        if self.is_settled() && !self.is_thorough() {
            self.engine.meter.renew_steps(self.engine.history.longest.saturating_mul(4));
        }
    }

    #[inline]
    pub(super) fn look_up<C: Call<S>>(
        &mut self,
        call: C,
        output: Option<C::Output>,
        need: Need,
    ) -> Result<Id, Undecided> {
        let id = self.table().intern(call, output);
        if !self.is_settled() || self.is_thorough() {
            self.see_to(id, need)?;
        }
        Ok(id)
    }

    #[inline(never)]
    fn see_to(&mut self, id: Id, need: Need) -> Result<(), Undecided> {
        if let Some((table, oracle)) = &mut self.supposition {
            oracle(&mut self.engine, table, id, need)?;
            self.engine.meter.count_bytes(table.take_growth());
            self.engine.meter.check_size()?;
        }
        self.note(id, need);
        Ok(())
    }

    #[inline]
    fn note(&mut self, id: Id, need: Need) {
        if let Some(unsettled) = &mut self.unsettled
            && !need.is_met(self.engine.table.status(id))
        {
            unsettled.push((id, need));
        }
    }

    /// Searches for what the latest replay found unsettled, and gives whether there was any. Every id stays good.
    pub(super) fn settle(&mut self) -> Result<bool, Undecided> {
        self.engine.table.pin_all();
        self.engine.meter.count_bytes(self.engine.table.take_growth());
        let unsettled = self.unsettled.as_mut().map(std::mem::take).unwrap_or_default();
        unsettled.iter().try_for_each(|&(id, need)| self.engine.ask(id, need).map(drop))?;
        Ok(!unsettled.is_empty())
    }

    /// All the outputs of a call of an earlier group, if they are known.
    pub(super) fn outputs<C: Call<S>>(&mut self, call: C) -> Result<Option<Vec<C::Output>>, Undecided> {
        if !self.is_settled() {
            return self.engine.outputs(call).map(Some);
        }
        let id = self.look_up(call.clone(), None, Need::Answers)?;
        Need::Answers.is_met(self.engine.table.status(id)).then(|| self.engine.outputs(call)).transpose()
    }

    pub(super) fn negation<C: Call<S>>(&mut self, call: C, want: Want<'_, C::Output>) -> Result<Negation, Undecided> {
        if let Some((table, _)) = &mut self.supposition {
            let holding = self.engine.contradiction(call, want)?;
            return Ok(holding
                .map_or(Negation::Holds, |id| Negation::Contradicted(table.intern_goal(self.engine.table.goal(id)))));
        }
        let (id, need, filter) = self.engine.table.intern_negated(call, want);
        Ok(match self.engine.table.first_match::<C>(self.engine.meter, id, filter)? {
            Some(holding) => Negation::Contradicted(holding),
            None if need.is_met(self.engine.table.status(id)) => Negation::Holds,
            None => {
                self.note(id, need);
                Negation::Undetermined
            }
        })
    }
}
