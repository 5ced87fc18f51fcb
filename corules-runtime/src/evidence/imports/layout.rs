use std::sync::OnceLock;

use super::{Imports, Module};
use crate::rules::{GroupInfo, PredicateInfo};

/// The predicates and the groups of a block and of all that it imports. A `static` keeps them, so a new solver copies none.
///
/// All instances of a generic block share it. That is right, since type arguments change no rule and no field's block.
pub struct Layout(OnceLock<(Vec<PredicateInfo>, Vec<GroupInfo>)>);

impl Layout {
    pub const fn empty() -> Self {
        Layout(OnceLock::new())
    }

    #[inline]
    pub fn of<S: Module>(&self) -> (&[PredicateInfo], &[GroupInfo]) {
        let (predicates, groups) = self.0.get_or_init(|| {
            let (mut predicates, mut groups) = (Vec::new(), Vec::new());
            S::Imports::lay_out(&mut predicates, &mut groups);
            (predicates, groups)
        });
        (predicates, groups)
    }
}
