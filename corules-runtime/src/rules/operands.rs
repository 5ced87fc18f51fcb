//! What a rule does to users' values, each in one call, so that a type that does not fit is reported once.

use std::ops::Deref;

use super::{Fallible, Flow};

/// A user's value. Rustc reports an unmet bound at the name of a method, which the macro puts at the user's token.
pub struct Operand<T>(pub T);

impl<T> Operand<T> {
    pub fn __corules_try<V>(self) -> Flow<V>
    where
        T: Fallible<Value = V>,
    {
        self.0.into_flow()
    }
}

impl<T: ?Sized> Operand<&T> {
    pub fn __corules_equals<V>(self, variable: &V) -> bool
    where
        T: Sized,
        V: Repeated<T>,
    {
        variable.equals(self.0)
    }
}

/// A variable that occurs again, where there is a `T`. Default binding modes may put a `&` on either of them.
#[diagnostic::on_unimplemented(
    message = "a repeated variable means \"equal to it\", but `{Self}` cannot be compared with `{T}`",
    label = "already bound, to a `{Self}`",
    note = "both must have the same type, and it must be `PartialEq`; to bind a new variable, choose another name"
)]
pub trait Repeated<T> {
    fn equals(&self, value: &T) -> bool;
}

/// A variable that stands for the whole output of a premise.
#[diagnostic::on_unimplemented(
    message = "a repeated variable means \"equal to it\", but `{Self}` cannot be compared with the output `{T}`",
    label = "already bound, to a `{Self}`",
    note = "to bind a new variable, choose another name"
)]
pub trait KnownOutput<T> {
    fn to_output(&self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T: PartialEq> Repeated<T> for T {
    fn equals(&self, value: &T) -> bool {
        self == value
    }
}

#[diagnostic::do_not_recommend]
impl<T: PartialEq> Repeated<T> for &T {
    fn equals(&self, value: &T) -> bool {
        *self == value
    }
}

#[diagnostic::do_not_recommend]
impl<T: PartialEq> Repeated<&T> for T {
    fn equals(&self, value: &&T) -> bool {
        self == *value
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone> KnownOutput<T> for T {
    fn to_output(&self) -> T {
        self.clone()
    }
}

#[diagnostic::do_not_recommend]
impl<T: Clone> KnownOutput<T> for &T {
    fn to_output(&self) -> T {
        T::clone(self)
    }
}

/// A variable that is needed later. `get` gives a clone; for a type that has none, method resolution goes on to
/// `Lent`, whose `get` gives a reference.
pub struct Spare<'a, T>(Lent<'a, T>);

pub struct Lent<'a, T>(&'a T);

impl<'a, T> Spare<'a, T> {
    pub fn of(variable: &'a T) -> Self {
        Spare(Lent(variable))
    }
}

impl<T: Clone> Spare<'_, T> {
    pub fn get(&self) -> T {
        self.0.0.clone()
    }
}

impl<'a, T> Deref for Spare<'a, T> {
    type Target = Lent<'a, T>;

    fn deref(&self) -> &Lent<'a, T> {
        &self.0
    }
}

impl<'a, T> Lent<'a, T> {
    pub fn get(&self) -> &'a T {
        self.0
    }
}
