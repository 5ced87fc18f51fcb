//! What a `~` pattern matches: the view of an [`Observe`], or else what the block's struct has at an id.

use std::ops::{Deref, Index};

use super::Observe;

/// A value under a `~`. For a type that is not `Observe`, method resolution goes on to `LookedUp`.
pub struct Observed<'s, 'v, S, T: ?Sized>(LookedUp<'s, 'v, S, T>);

pub struct LookedUp<'s, 'v, S, T: ?Sized> {
    system: &'s S,
    value: &'v T,
}

impl<'s, 'v, S, T: ?Sized> Observed<'s, 'v, S, T> {
    pub fn of(system: &'s S, value: &'v T) -> Self {
        Observed(LookedUp { system, value })
    }
}

impl<S, T: Observe + ?Sized> Observed<'_, '_, S, T> {
    pub fn __corules_observe(&self) -> T::View {
        self.0.value.observe()
    }
}

impl<'s, 'v, S, T: ?Sized> Deref for Observed<'s, 'v, S, T> {
    type Target = LookedUp<'s, 'v, S, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s, S, T: ?Sized> LookedUp<'s, '_, S, T> {
    pub fn __corules_observe<V>(&self) -> V
    where
        T: IdIn<'s, S, Entry = V>,
    {
        self.value.look_up(self.system)
    }
}

/// An id that the struct `S` can be indexed by.
#[diagnostic::on_unimplemented(
    message = "a `~` pattern cannot look inside `{Self}`",
    label = "`{Self}` is neither `Observe` nor an index of `{S}`",
    note = "to match a plain struct, enum or tuple, remove the `~`",
    note = "to look up an id, implement `Index<{Self}>` for `{S}`",
    note = "`~` works on `Colist`, `Box`, `Rc`, `Arc` and `&`; for a stream or tree of your own, implement `Observe`"
)]
pub trait IdIn<'s, S> {
    type Entry;

    fn look_up(&self, system: &'s S) -> Self::Entry;
}

#[diagnostic::do_not_recommend]
impl<'s, T: Clone, S: Index<T, Output: 's>> IdIn<'s, S> for T {
    type Entry = &'s S::Output;

    fn look_up(&self, system: &'s S) -> &'s S::Output {
        &system[self.clone()]
    }
}
