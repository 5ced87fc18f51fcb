//! Numbering the nodes of a proof, so that one which is met again is recognised.

use super::{AnyProof, Identity};
use crate::rules::{HashMap, cut};

/// How much of a lazy witness's text is kept as a key.
const KEPT: usize = 320;
/// How much of two judgments' text is compared, where their hashes and keys agree.
const COMPARED: usize = 1 << 16;

/// The nodes that have been met, each once.
#[derive(Default)]
pub(crate) struct Distinct<'a> {
    /// By number. Holding them also keeps their addresses from being used again.
    pub(crate) proofs: Vec<AnyProof<'a>>,
    exact: HashMap<Identity, usize>,
    /// By hash and short text, either of which two judgments may share.
    lazy: HashMap<(Identity, String), Vec<usize>>,
}

impl<'a> Distinct<'a> {
    /// The number of a node, which is the next one if it is new.
    pub(crate) fn intern(&mut self, proof: AnyProof<'a>) -> usize {
        let (identity, new) = (proof.0.identity(), self.proofs.len());
        let number = if matches!(identity, Identity::Lazy(..)) {
            let short = cut(format_args!("{proof}"), KEPT);
            let is_all = !short.contains('…');
            let long = |proof: &AnyProof<'_>| cut(format_args!("{proof:#}"), COMPARED);
            let alike = self.lazy.entry((identity, short)).or_default();
            let same = alike.iter().copied().find(|&other| is_all || long(&self.proofs[other]) == long(&proof));
            same.unwrap_or_else(|| {
                alike.push(new);
                new
            })
        } else {
            *self.exact.entry(identity).or_insert(new)
        };
        if number == new {
            self.proofs.push(proof);
        }
        number
    }
}
