use std::borrow::BorrowMut;

/// An `Option<Box<T>>` that is filled on its first use.
///
/// The box is a trait object, so that a program which never fills it does not link the code that drops a `T`.
pub(crate) struct OnDemand<T>(Option<Box<dyn BorrowMut<T> + Send>>);

impl<T> Default for OnDemand<T> {
    fn default() -> Self {
        OnDemand(None)
    }
}

impl<T: Default + Send + 'static> OnDemand<T> {
    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        self.0.as_deref().map(|value| value.borrow())
    }

    pub(crate) fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_deref_mut().map(|value| value.borrow_mut())
    }

    #[inline]
    pub(crate) fn get_or_default(&mut self) -> &mut T {
        (**self.0.get_or_insert_with(Self::fill)).borrow_mut()
    }

    #[cold]
    #[inline(never)]
    fn fill() -> Box<dyn BorrowMut<T> + Send> {
        Box::<T>::default()
    }
}
