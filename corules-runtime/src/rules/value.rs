//! Generated code reaches `Clone`, `Eq`, `Hash` and `Debug` through one function. A type that lacks one of them then
//! gives the same error at each use, which rustc prints once.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};

/// An input or output.
pub trait Value: Clone + Eq + Hash + Debug {
    fn apply<O: Operation<Self>>(operation: O) -> O::Result {
        operation.run()
    }
}

impl<T: Clone + Eq + Hash + Debug> Value for T {}

/// Something to do with a `T`, or with an `Option<T>`. Only the method needs the traits.
pub trait Operation<T> {
    type Result;

    fn run(self) -> Self::Result
    where
        T: Value;
}

pub struct Duplicate<'a, V>(pub &'a V);
pub struct Same<'a, V>(pub &'a V, pub &'a V);
pub struct Feed<'a, V, H>(pub &'a V, pub &'a mut H);
pub struct Show<'a, V>(pub &'a V);

macro_rules! operations {
    ($($([$hasher:ident])? for $operation:ty => $result:ty { |$this:ident| $body:expr })*) => {$(
        impl<'a, T $(, $hasher: Hasher)?> Operation<T> for $operation {
            type Result = $result;

            fn run(self) -> $result
            where
                T: Value,
            {
                let $this = self;
                $body
            }
        }
    )*};
}

operations! {
    for Duplicate<'a, T> => T { |this| this.0.clone() }
    for Duplicate<'a, Option<T>> => Option<T> { |this| this.0.clone() }
    for Same<'a, T> => bool { |this| this.0 == this.1 }
    for Same<'a, Option<T>> => bool { |this| this.0 == this.1 }
    [H] for Feed<'a, T, H> => () { |this| this.0.hash(this.1) }
    [H] for Feed<'a, Option<T>, H> => () { |this| this.0.hash(this.1) }
    for Show<'a, T> => &'a dyn Debug { |this| this.0 }
    for Show<'a, Option<T>> => Option<&'a dyn Debug> { |this| this.0.as_ref().map(|value| value as _) }
}

/// The field of a call that says whether it is [strict](super::Key::strict). It is not hashed, so that an integer stays its own hash.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Strict(pub bool);

impl Hash for Strict {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// Gives the user's `#[join(…)]` the types of its parameters.
pub fn join<T>(join: impl Fn(T, T) -> T, known: T, offered: T) -> T {
    join(known, offered)
}

/// What `answers` accepts as an output.
#[diagnostic::on_unimplemented(
    message = "`answers` sorts the outputs, but `{Self}` is not `Ord`",
    label = "its outputs have no order",
    note = "add `#[derive(PartialOrd, Ord)]` to `{Self}`, so that no verdict depends on the order of a search"
)]
pub trait Sorted: Sized {
    fn sorted<O>(outputs: Vec<O>, unwrap: impl Fn(O) -> Self) -> Vec<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: Ord> Sorted for T {
    fn sorted<O>(outputs: Vec<O>, unwrap: impl Fn(O) -> T) -> Vec<T> {
        let mut values = Vec::from_iter(outputs.into_iter().map(unwrap));
        values.sort();
        values
    }
}
