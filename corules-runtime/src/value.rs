use std::fmt::Debug;
use std::hash::{Hash, Hasher};

/// An input or output. Generated code reaches `Clone`, `Eq`, `Hash` and `Debug` only through this trait, so that a
/// type that lacks one is reported once, and not at each use.
pub trait Value: Clone + Eq + Hash + Debug {
    #[inline]
    fn duplicate(value: &Self) -> Self {
        value.clone()
    }

    #[inline]
    fn same(a: &Self, b: &Self) -> bool {
        a == b
    }

    #[inline]
    fn feed<H: Hasher>(value: &Self, state: &mut H) {
        value.hash(state);
    }

    #[inline]
    fn shown(value: &Self) -> &dyn Debug {
        value
    }

    #[inline]
    fn duplicate_optional(value: &Option<Self>) -> Option<Self> {
        value.clone()
    }

    #[inline]
    fn same_optional(a: &Option<Self>, b: &Option<Self>) -> bool {
        a == b
    }

    #[inline]
    fn feed_optional<H: Hasher>(value: &Option<Self>, state: &mut H) {
        value.hash(state);
    }

    #[inline]
    fn shown_optional(value: &Option<Self>) -> Option<&dyn Debug> {
        value.as_ref().map(Self::shown)
    }
}

impl<T: Clone + Eq + Hash + Debug> Value for T {}
