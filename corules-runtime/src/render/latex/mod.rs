//! Proofs as trees of the LaTeX package `ebproof`.

mod escape;
mod layout;
mod refutation;

use std::fmt::{self, Write};

use super::graph::{DRAWN_STEPS, Drawable, Reason};
use super::line::collect;
use super::outline::Outline;
use super::wording;
use layout::{Layout, Premises, judgment, rule_name};

const OPENING: &str = r"\documentclass{article}
\usepackage[a4paper,margin=12mm]{geometry}
\usepackage{ebproof}
\pagestyle{empty}
\begin{document}
\small
";
const CLOSING: &str = "\\end{document}\n";

/// TeX holds a whole paragraph in memory, so a long list of premises takes several.
const NAMES_PER_PARAGRAPH: usize = 200;

pub(super) fn document(fragment: &str) -> String {
    [OPENING, fragment, CLOSING].concat()
}

pub(super) fn fragment(proof: &dyn Drawable) -> String {
    let outline = Outline::new(proof, DRAWN_STEPS);
    let layout = Layout::new(&outline);
    collect(|out| Trees { outline: &outline, layout: &layout, out, lists: Vec::new() }.write_all())
}

struct Trees<'a, 'p> {
    outline: &'a Outline<'p>,
    layout: &'a Layout,
    out: &'a mut String,
    /// The rows of the current tree whose premises are [`Premises::Listed`].
    lists: Vec<usize>,
}

impl Trees<'_, '_> {
    fn write_all(&mut self) -> fmt::Result {
        let Trees { outline, layout, .. } = *self;
        let needs_names = layout.names.contains(&Some(2)) || outline.rows.iter().any(|row| row.repeat.is_some());
        for row in (0..outline.rows.len()).filter(|&row| layout.names[row].is_some()) {
            if row == outline.bounds_start {
                writeln!(self.out, r"\begin{{center}}bounded by:\end{{center}}")?;
            }
            let name = if needs_names { format!(r"{} = ", self.name(row)) } else { String::new() };
            writeln!(self.out, r"\begin{{center}}${name}\begin{{prooftree}}")?;
            self.write_step(row)?;
            writeln!(self.out, r"\end{{prooftree}}$\end{{center}}")?;
            std::mem::take(&mut self.lists).into_iter().try_for_each(|row| self.write_list(row))?;
        }
        if outline.is_cut() {
            writeln!(self.out, r"\begin{{center}}{}\end{{center}}", wording::cut(DRAWN_STEPS))?;
        }
        Ok(())
    }

    /// Recurses only as deep as a page is high.
    fn write_step(&mut self, row: usize) -> fmt::Result {
        let Trees { outline, layout, .. } = *self;
        let is_corule = match outline.reason(row) {
            Reason::Rule(rule) => rule.is_corule,
            Reason::Cut => return self.write_under(&format!(r"\mbox{{{}}}", wording::CUT), row),
            Reason::Invalid(_) => return self.write_under(&format!(r"\mbox{{{}}}", wording::STUCK), row),
        };
        let style = layout.styles[row];
        let count = if style == Premises::Listed {
            self.lists.push(row);
            writeln!(self.out, r"  \hypo{{{}}}", list_name(row))?;
            1
        } else {
            for premise in layout.premises(row) {
                if style == Premises::Named {
                    writeln!(self.out, r"  \hypo{{{}}}", self.name(premise))?;
                } else if layout.names[premise].is_some() || outline.rows[premise].repeat.is_some() {
                    self.write_under(&self.name(premise), premise)?;
                } else {
                    self.write_step(premise)?;
                }
            }
            layout.premises(row).count()
        };
        let line = if is_corule { "[double]" } else { "" };
        let name = rule_name(outline, row).map(|name| format!("[{{{name}}}]")).unwrap_or_default();
        writeln!(self.out, r"  \infer{line}{{{count}}}{name}{{{}}}", judgment(outline, row))
    }

    /// A judgment under what stands for its proof.
    fn write_under(&mut self, above: &str, row: usize) -> fmt::Result {
        writeln!(self.out, "  \\hypo{{{above}}}\n  \\infer[no rule]{{1}}{{{}}}", judgment(self.outline, row))
    }

    fn write_list(&mut self, row: usize) -> fmt::Result {
        write!(self.out, r"\begin{{flushleft}}${}$ stands for the premises", list_name(row))?;
        for (place, premise) in self.layout.premises(row).enumerate() {
            let separator = match place {
                0 => "",
                _ if place % NAMES_PER_PARAGRAPH == 0 => r",\par",
                _ => ",",
            };
            write!(self.out, "{separator}\n  ${}$", self.name(premise))?;
        }
        writeln!(self.out, ".\n\\end{{flushleft}}")
    }

    /// The name of the tree that `row` starts or repeats.
    fn name(&self, row: usize) -> String {
        let repeat = self.outline.rows[row].repeat;
        let cycle = if repeat.is_some_and(|repeat| repeat.is_cycle) { r"\mbox{ (cycle)}" } else { "" };
        let number = self.layout.names[repeat.map_or(row, |repeat| repeat.first)];
        format!(r"\mathcal{{D}}_{{{}}}{cycle}", number.expect("the layout names what is referred to"))
    }
}

/// A list is numbered by its row, which no other list has.
fn list_name(row: usize) -> String {
    format!(r"\mathcal{{P}}_{{{}}}", row + 1)
}
