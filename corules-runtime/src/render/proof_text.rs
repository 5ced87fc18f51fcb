//! Derivations and witnesses as an indented tree.

use std::fmt;

use super::elision::{Ends, counted, with_gaps};
use super::graph::{Drawable, PRINTED_STEPS, WHOLE_STEPS};
use super::line::Length;
use super::outline::{Outline, Repeat};
use super::wording;

const STEPS: Ends = Ends { head: 24, tail: 8 };
const BOUNDS: Ends = Ends { head: 6, tail: 3 };

pub(super) fn display(f: &mut fmt::Formatter<'_>, proof: &dyn Drawable) -> fmt::Result {
    let length = Length::of(f);
    let lazy_steps = f.precision().unwrap_or(if length == Length::Whole { WHOLE_STEPS } else { PRINTED_STEPS });
    let outline = Outline::new(proof, lazy_steps);
    let Outline { rows, bounds_start, .. } = &outline;

    let mut kept: Vec<usize> =
        STEPS.of(0..*bounds_start, length).chain(BOUNDS.of(*bounds_start..rows.len(), length)).collect();
    let labelled = sorted(kept.iter().filter_map(|&row| Some(rows[row].repeat?.first)).collect());
    // No reference may point into a gap.
    kept.extend(&labelled);
    let label = |row| labelled.binary_search(&row).ok().map(|place| place + 1);

    for (gap, row) in with_gaps(sorted(kept)) {
        let indent = rows[row].indent;
        if gap > 0 {
            write!(f, "\n{}… {} left out", indent.margin(), counted(gap, "line"))?;
        }
        if row == *bounds_start {
            f.write_str("\nbounded by:")?;
        }
        write!(f, "{}{indent}", if row == 0 { "" } else { "\n" })?;
        if let Some(label) = label(row) {
            write!(f, "[{label}] ")?;
        }
        write!(f, "{}  ", length.line(outline.judgment(row)))?;
        if let Some(Repeat { first, is_cycle }) = rows[row].repeat {
            let label = label(first).expect("the target of a kept row is labelled");
            write!(f, "{} [{label}]", if is_cycle { "cycle back to" } else { "see" })?;
        } else {
            f.write_str(&wording::reason(outline.reason(row), length))?;
        }
    }
    if outline.is_cut() {
        write!(f, "\n{}", wording::cut(lazy_steps))?;
    }
    Ok(())
}

fn sorted(mut rows: Vec<usize>) -> Vec<usize> {
    rows.sort_unstable();
    rows.dedup();
    rows
}
