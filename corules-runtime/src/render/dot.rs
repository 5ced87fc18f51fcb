//! Proofs and refutations as Graphviz graphs.

use std::fmt::{self, Display, Write};

use super::graph::{DRAWN_STEPS, Drawable, Reason};
use super::line::{Length, collect};
use super::outline::{Outline, Repeat};
use super::wording::{self, FAILS};
use crate::evidence::refutation::{Cause, Refutation};

/// Where labels wrap, in characters.
const WIDTH: usize = 60;

/// Graphviz lays out a hidden node for each level that an arrow crosses, and takes minutes over a few thousand. Once
/// references have crossed this many, those that go further than [`NEAR`] are drawn as notes.
const CROSSED: usize = 500;
const NEAR: usize = 3;

const PREAMBLE: &str = r#"  graph [fontname="Helvetica", fontsize=10, ordering=out];
  node [shape=box, style="rounded,filled", fillcolor=white, fontname="Courier", fontsize=10, margin="0.15,0.06"];
  edge [fontname="Helvetica", fontsize=10, arrowsize=0.7];"#;

// Each is a list of attributes that follows a label. A corule stands out in black and white too.
const CORULE: &str = r##", peripheries=2, fillcolor="#ffe2b0""##;
const BOUND: &str = r##", fillcolor="#eeeeee""##;
const OPEN: &str = r#", style="rounded,dashed""#;
const FAILURE: &str = r##", style="filled,bold", fillcolor="#fbdcdc""##;
const HOLDS: &str = r##", style=filled, fillcolor="#dcf2dc""##;
const CAUSE: &str = ", shape=note, style=filled";
const CYCLE: &str = r#" [label=" cycle", style=dashed]"#;

impl<G: Display> Refutation<G> {
    /// The whole refutation as a Graphviz graph: each failed judgment, each attempt at it, and the root cause.
    ///
    /// An attempt by a corule has a double border. Long values are cut, as by `Display`.
    #[must_use]
    pub fn to_dot(&self) -> String {
        collect(|out| write_refutation(out, self))
    }
}

pub(super) fn of_proof(proof: &dyn Drawable) -> String {
    collect(|out| write_proof(out, &Outline::new(proof, DRAWN_STEPS)))
}

fn write_proof(out: &mut String, outline: &Outline<'_>) -> fmt::Result {
    writeln!(out, "digraph proof {{\n{PREAMBLE}")?;
    if outline.is_cut() {
        writeln!(out, "  label={};", Label(&[&wording::cut(DRAWN_STEPS)]))?;
    }
    let judgment = |row| Length::Short.line(outline.judgment(row));
    let mut crossed = 0;
    for (index, row) in outline.rows.iter().enumerate() {
        if let (Some(parent), Some(Repeat { first, is_cycle })) = (row.parent, row.repeat) {
            let levels = row.indent.depth.abs_diff(outline.rows[first].indent.depth);
            if levels <= NEAR || crossed < CROSSED {
                crossed += levels;
                writeln!(out, "  n{parent} -> n{first}{};", if is_cycle { CYCLE } else { "" })?;
            } else {
                let note = if is_cycle { "cycle: drawn above" } else { "shared: drawn elsewhere" };
                writeln!(
                    out,
                    "  n{index} [label={}{OPEN}];\n  n{parent} -> n{index};",
                    Label(&[&judgment(index), note])
                )?;
            }
            continue;
        }
        if let Some(parent) = row.parent {
            writeln!(out, "  n{parent} -> n{index};")?;
        }
        let style = match outline.reason(index) {
            Reason::Rule(rule) if rule.is_corule => CORULE,
            Reason::Rule(_) if index >= outline.bounds_start => BOUND,
            Reason::Rule(_) => "",
            Reason::Cut => OPEN,
            Reason::Invalid(_) => FAILURE,
        };
        let reason = wording::reason(outline.reason(index), Length::Short);
        writeln!(out, "  n{index} [label={}{style}];", Label(&[&judgment(index), &reason]))?;
        if let Some(bound) = outline.bound(index) {
            writeln!(out, r#"  n{index} -> n{bound} [label=" bound", style=dotted];"#)?;
        }
    }
    writeln!(out, "}}")
}

fn write_refutation<G: Display>(out: &mut String, refutation: &Refutation<G>) -> fmt::Result {
    let (path, length) = (refutation.path(), Length::Short);
    writeln!(out, "digraph refutation {{\n{PREAMBLE}")?;
    for (place, failure) in path.iter().enumerate() {
        writeln!(out, "  f{place} [label={}{FAILURE}];", Label(&[&wording::verdict(failure, length)]))?;
        for (index, attempt) in failure.attempts().iter().enumerate() {
            let (text, style) =
                (wording::attempt(attempt, FAILS, length), if attempt.is_corule() { CORULE } else { "" });
            writeln!(out, "  a{place}_{index} [label={}{style}];\n  f{place} -> a{place}_{index};", Label(&[&text]))?;
            if failure.follows(attempt) {
                match refutation.cause() {
                    _ if place + 1 < path.len() => writeln!(out, "  a{place}_{index} -> f{};", place + 1)?,
                    Cause::CircularSupport { start } => writeln!(out, "  a{place}_{index} -> f{start}{CYCLE};")?,
                    _ => {}
                }
            }
        }
        for (index, other) in failure.instead().iter().enumerate() {
            let label = Label(&["holds instead:", &length.line(other)]).to_string();
            writeln!(
                out,
                "  i{place}_{index} [label={label}{HOLDS}];\n  f{place} -> i{place}_{index} [style=dotted];"
            )?;
        }
    }
    writeln!(out, "  cause [label={}{CAUSE}];", Label(&["cause:", &wording::cause(refutation, length)]))?;
    writeln!(out, "  f{} -> cause [style=dotted, minlen=2];\n}}", path.len() - 1)
}

/// Lines without control characters, which display as one quoted string that Graphviz shows literally.
struct Label<'a>(&'a [&'a str]);

impl Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for (place, line) in self.0.iter().flat_map(|line| wrapped(line)).enumerate() {
            if place > 0 {
                // Graphviz refuses one string of more than 16 KiB, but joins any number of them.
                f.write_str(if place % 32 == 0 { r#"\n" + ""# } else { r"\n" })?;
            }
            for c in line.chars() {
                match c {
                    '"' | '\\' => write!(f, "\\{c}")?,
                    // Entities are read even in a plain label.
                    '&' => f.write_str("&amp;")?,
                    _ => f.write_char(c)?,
                }
            }
        }
        f.write_char('"')
    }
}

/// Pieces of at most [`WIDTH`] characters, which end after a space where they can.
fn wrapped(mut line: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = match line.char_indices().nth(WIDTH) {
            Some((limit, _)) => line[..limit].rfind(' ').map_or(limit, |space| space + 1),
            None => line.len(),
        };
        let piece;
        (piece, line) = line.split_at(end);
        (!piece.is_empty()).then_some(piece)
    })
}
