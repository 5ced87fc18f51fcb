//! The error for a predicate that is used as if it were a Rust function.

/// Nothing implements it. Generated code requires it where an expression names a predicate, and no function.
#[diagnostic::on_unimplemented(
    message = "a predicate cannot be called inside an expression or a closure",
    label = "this is a predicate, and no Rust function",
    note = "make it a premise of its own: `p(x)`, `!p(x)`, or `p(x) -> y` for its output",
    note = "for `all`, write `forall x in items {{ p(x) }}`; for `any`, write `exists x in items, p(x)`"
)]
pub trait RustFunction {}
