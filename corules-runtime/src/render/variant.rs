use std::fmt;

use crate::evidence::proof::RuleEnum;

/// The `Debug` of a generated enum: its variant, and the judgments of its premises.
pub fn debug_rule(rule: &impl RuleEnum, variants: &[&str], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    const SHOWN: usize = 16;
    let inference = rule.inference();
    let mut tuple = f.debug_tuple(variants[inference.rule]);
    let mut premises = inference.into_premises();
    for premise in premises.by_ref().take(SHOWN) {
        tuple.field(&format_args!("{premise}"));
    }
    if premises.next().is_some() { tuple.finish_non_exhaustive() } else { tuple.finish() }
}
