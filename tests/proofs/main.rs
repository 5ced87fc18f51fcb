//! Wrong proofs are rejected, and refutations and diagnoses say the right thing.
//!
//! `tests/oracle` checks the solver's own proofs and refutations on random systems.

mod collecting;
mod diagnoses;
mod forgeries;
mod mutations;
mod places;
mod refutations;
mod shortest;
mod shown;
mod subproofs;
mod typed_faults;
mod undecided_parts;
mod warnings;

/// The line of `source` on which `text` first appears.
fn line_of(source: &str, text: &str) -> u32 {
    (1..).zip(source.lines()).find(|(_, line)| line.contains(text)).expect("the text is there").0
}
