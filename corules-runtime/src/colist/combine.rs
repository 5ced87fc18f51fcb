//! Lists computed from other lists: at once from finite and lasso lists, on demand from lazy ones.

use std::hash::Hash;

use super::feeds::{Map, Zip};
use super::list::{Colist, Feed};

impl<T> Colist<T> {
    /// This list, then `other`. An infinite list is its own result.
    ///
    /// Finite and lasso lists are copied, so prefer [`cons`](Self::cons) to put a few elements in front of many.
    ///
    /// ```
    /// # use corules_runtime as corules;
    /// use corules::Colist;
    ///
    /// assert_eq!(Colist::from([1, 2]).append(&Colist::cycle([3])), Colist::lasso([1, 2], [3]));
    /// ```
    #[must_use]
    pub fn append(&self, other: &Self) -> Self
    where
        T: Clone + Eq + Hash,
    {
        let (front, back) = (self.cursor().shape(), other.cursor().shape());
        match (front.cycle, back.cycle) {
            (Some(1..), _) => self.clone(),
            (_, Some(0)) if back.prefix == 0 => self.clone(),
            (Some(0), _) if front.prefix == 0 => other.clone(),
            (Some(0), Some(_)) => {
                let items = self.iter().chain(other.iter().take(back.size()));
                Self::from_items(items.cloned().collect(), front.prefix + back.prefix)
            }
            (Some(0), None) => {
                Vec::from_iter(self).into_iter().rfold(other.clone(), |tail, head| Self::cons(head.clone(), tail))
            }
            (None, _) => Self::from_feed(Feed::Append { front: self.clone(), back: other.clone(), clone: T::clone }),
        }
    }

    /// Applies `f` to each element. It must be pure, since it runs only once for each element of a cycle.
    ///
    /// A lazy list gives a new lazy list, which keeps `f` and this list; hence the `Send` and `'static` bounds. To map
    /// borrowed elements, or with a closure that borrows, go through [`as_lasso`](Self::as_lasso).
    ///
    /// ```
    /// # use corules_runtime as corules;
    /// use corules::Colist;
    ///
    /// assert_eq!(Colist::cycle([1, 2, 3, 4]).map(|n| n % 2), Colist::cycle([1, 0]));
    /// ```
    #[must_use]
    pub fn map<U>(&self, f: impl Fn(&T) -> U + Send + 'static) -> Colist<U>
    where
        T: Send + Sync + 'static,
        U: Eq + Hash,
    {
        let shape = self.cursor().shape();
        match shape.cycle {
            Some(_) => Colist::from_items(self.iter().take(shape.size()).map(f).collect(), shape.prefix),
            None => Colist::from_feed(Feed::Source(Box::new(Map { xs: self.clone(), f }))),
        }
    }

    /// Applies `f` to the elements of both lists in step, until either ends.
    ///
    /// Cycles of lengths `m` and `n` take `lcm(m, n)` time and memory. If either list is lazy the result is a new lazy
    /// list; the bounds are those of [`map`](Self::map), for the same reason.
    ///
    /// # Panics
    ///
    /// If the combined cycle is too long for a `Vec`.
    ///
    /// ```
    /// # use corules_runtime as corules;
    /// use corules::Colist;
    ///
    /// let sums = Colist::cycle([1, 2]).zip_with(&Colist::cycle([10, 20, 30]), |a, b| a + b);
    /// assert_eq!(sums, Colist::cycle([11, 22, 31, 12, 21, 32]));
    /// ```
    #[must_use]
    pub fn zip_with<U, V>(&self, other: &Colist<U>, f: impl Fn(&T, &U) -> V + Send + 'static) -> Colist<V>
    where
        T: Send + Sync + 'static,
        U: Send + Sync + 'static,
        V: Eq + Hash,
    {
        let (left, right) = (self.cursor().shape(), other.cursor().shape());
        let (Some(m), Some(n)) = (left.cycle, right.cycle) else {
            return Colist::from_feed(Feed::Source(Box::new(Zip { xs: self.clone(), ys: other.clone(), f })));
        };
        let items = self.iter().zip(other).map(|(x, y)| f(x, y));
        if m == 0 || n == 0 {
            return items.collect();
        }
        let prefix = left.prefix.max(right.prefix);
        let size = (m / gcd(m, n)).checked_mul(n).and_then(|cycle| cycle.checked_add(prefix));
        Colist::from_items(items.take(size.expect("the zipped cycle is too long")).collect(), prefix)
    }
}

fn gcd(mut a: usize, mut b: usize) -> usize {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
