//! What each group uses, in its own rules or in those below it. A group pays only for that.

use std::collections::BTreeSet;

use super::{Group, Meaning, Predicate, find};
use crate::syntax::Reading;

#[derive(Clone, Default)]
pub struct RestsOn {
    /// A `warn!` that is in its proofs, and not below a joined value.
    pub warning: bool,
    /// A group that negates its own predicates.
    pub negation: bool,
    pub fact: bool,
    /// The `extern` predicates, of which only rustc knows what they rest on, and those among them whose warnings count.
    pub externs: BTreeSet<usize>,
    pub externs_in_proofs: BTreeSet<usize>,
}

impl RestsOn {
    /// Whether its calls need a strict form.
    pub fn may_warn(&self) -> bool {
        self.warning || !self.externs_in_proofs.is_empty()
    }

    pub fn may_change(&self) -> bool {
        self.fact || !self.externs.is_empty()
    }
}

pub(super) fn assign(predicates: &[Predicate], groups: &mut [Group]) {
    for index in 0..groups.len() {
        let group = &groups[index];
        let mut all = RestsOn { negation: group.has_negation, ..RestsOn::default() };
        for &member in &group.members {
            let predicate = &predicates[member];
            all.fact |= predicate.declaration.is_fact();
            all.externs.extend(predicate.imported.as_ref().map(|_| member));
            all.externs_in_proofs.extend(predicate.imported.as_ref().map(|_| member));
            all.warning |= predicate.rules.iter().any(|rule| rule.syntax.warnings().next().is_some());

            for call in predicate.rules.iter().flat_map(|rule| rule.syntax.calls()) {
                let Some(callee) = find(predicates, &call.predicate) else { continue };
                let below = &groups[predicates[callee].group].rests_on;
                (all.negation, all.fact) = (all.negation || below.negation, all.fact || below.fact);
                all.externs.extend(&below.externs);
                if call.reading == Reading::Positive {
                    all.warning |= below.warning;
                    all.externs_in_proofs.extend(&below.externs_in_proofs);
                }
            }
        }
        if group.meaning == Meaning::Joined {
            (all.warning, all.externs_in_proofs) = Default::default();
        }
        groups[index].rests_on = all;
    }
}
