//! Iteration by reference.

use std::fmt::{self, Debug};
use std::iter::FusedIterator;

use super::cursor::Cursor;
use super::list::Colist;

/// The elements of a [`Colist`], from [`Colist::iter`]. It pulls from a lazy list no further than it is read.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, T> {
    rest: Cursor<'a, T>,
}

impl<T> Colist<T> {
    /// Iterates over the elements, for ever if the list is infinite.
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { rest: self.cursor() }
    }
}

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        let (head, tail) = self.rest.split()?;
        self.rest = tail;
        Some(head)
    }

    fn nth(&mut self, n: usize) -> Option<&'a T> {
        self.rest = self.rest.skip(n);
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let shape = self.rest.shape();
        match shape.cycle {
            Some(0) => (shape.prefix, Some(shape.prefix)),
            Some(_) => (usize::MAX, None),
            None => (shape.prefix, None),
        }
    }
}

impl<T> FusedIterator for Iter<'_, T> {}

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Self { rest: self.rest }
    }
}

impl<T: Debug> Debug for Iter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Iter").field(&self.rest.to_list()).finish()
    }
}

impl<'a, T> IntoIterator for &'a Colist<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}
