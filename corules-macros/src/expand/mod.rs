//! From a checked program to Rust items: types and rule bodies, never an algorithm.

mod body;
mod call;
mod checked;
mod context;
mod docs;
mod forall;
mod goal;
mod imports;
mod judgment;
mod matching;
mod pattern;
mod proofs;
mod shape;
mod solver;
mod system;
mod texts;
mod value;

use proc_macro2::TokenStream;

use crate::analysis::Program;
use context::Context;

#[derive(Default)]
struct Items {
    /// The functions that hold users' expressions.
    ///
    /// To complete a name, rust-analyzer expands the block with and without a marker at the cursor, and needs the two to
    /// agree up to there. So these come before all that quotes the rules' text.
    bodies: TokenStream,
    /// What only the runtime uses.
    hidden: TokenStream,
    /// What users can name.
    public: TokenStream,
}

pub fn expand(program: &Program) -> TokenStream {
    let context = Context::new(program);
    let mut items = Items::default();
    solver::expand(&context, &mut items);
    goal::expand(&context, &mut items);
    system::expand(&context, &mut items);
    imports::expand(&context, &mut items);
    checked::expand(&context, &mut items);
    for index in 0..program.own_predicates().len() {
        call::expand(&context, index, &mut items);
        judgment::expand(&context, index, &mut items);
        proofs::expand(&context, index, &mut items);
    }
    let (system, Items { bodies, hidden, public }) = (&program.system, items);
    // Only where it is needed, since a user's `forbid` rejects an `allow`.
    let is_wide = program.predicates.iter().any(|predicate| {
        predicate.declaration.inputs.len() + usize::from(program.groups[predicate.group].rests_on.may_warn()) > 4
    });
    let lints = is_wide.then(|| code!(#[allow(clippy::too_many_arguments)]));
    code! {
        #system
        #lints
        const _: () = { #bodies #hidden };
        #public
    }
}
