//! What an `extern` asks of its field and of its judgment's type. Generated code names each function once, and calls none.

use super::{Holder, Module};
use crate::evidence::proof::{Judgment, Predicate};

/// `T` itself, unless the constant has an error. Then rustc reports nothing more about it.
pub trait Checked<T, const OK: bool> {
    type Same;
}

impl<Any, T, const OK: bool> Checked<T, OK> for Any {
    type Same = T;
}

pub fn has_block<T: AnyHolder>() {}

pub fn is_judgment<J: AnyJudgment>() {}

pub fn is_judgment_in<J: JudgmentIn<S>, S>() {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the struct of a `corules!` block",
    label = "this field holds no rules",
    note = "name a field that holds the other block's struct, or a `&`, `Box`, `Rc` or `Arc` of it, and not its solver"
)]
pub trait AnyHolder {}

#[diagnostic::do_not_recommend]
impl<T: Holder> AnyHolder for T {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the type of a judgment",
    label = "this `extern` takes it for one",
    note = "give the type that the other block generates for the predicate, as in `#[name(types::Subtype)]`"
)]
pub trait AnyJudgment {}

#[diagnostic::do_not_recommend]
impl<J: Judgment> AnyJudgment for J {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a judgment of `{S}`",
    label = "the block in this field does not have it",
    note = "name a field whose block declares this predicate, or has an `extern` for it"
)]
pub trait JudgmentIn<S> {}

#[diagnostic::do_not_recommend]
impl<S: Module, J: Predicate<S>> JudgmentIn<S> for J {}
