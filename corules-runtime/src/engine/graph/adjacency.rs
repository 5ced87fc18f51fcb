/// A list of items for each of some dense keys, in two flat vectors. It is built by a counting sort, in linear time.
#[derive(Default)]
pub(crate) struct Adjacency<T = u32> {
    /// The items of the key `k` are `items[starts[k]..starts[k + 1]]`.
    starts: Vec<u32>,
    items: Vec<T>,
}

/// Takes the pairs for an [`Adjacency`]. It sees them twice: first it counts them, and then it places them.
pub(crate) struct Pairs<'a, T> {
    ends: &'a mut [u32],
    items: Option<&'a mut [T]>,
}

impl<T> Pairs<'_, T> {
    pub(crate) fn add(&mut self, key: u32, item: T) {
        let end = &mut self.ends[key as usize];
        match &mut self.items {
            None => *end += 1,
            Some(items) => {
                *end -= 1;
                items[*end as usize] = item;
            }
        }
    }
}

impl<T: Copy + Default> Adjacency<T> {
    /// `list` must add the same pairs each time. The items of a key come in the opposite order.
    pub(crate) fn new(keys: usize, mut list: impl FnMut(&mut Pairs<'_, T>)) -> Self {
        let (mut starts, mut total) = (vec![0; keys + 1], 0);
        list(&mut Pairs { ends: &mut starts, items: None });
        for count in &mut starts {
            total += *count;
            *count = total;
        }
        let mut items = vec![T::default(); total as usize];
        list(&mut Pairs { ends: &mut starts, items: Some(&mut items) });
        debug_assert_eq!(starts[0], 0, "the pairs were not the same");
        Adjacency { starts, items }
    }

    pub(crate) fn of(&self, key: u32) -> &[T] {
        &self.items[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }

    /// Where the items of `key` lie among [all](Self::items).
    pub(crate) fn places(&self, key: u32) -> std::ops::Range<u32> {
        self.starts[key as usize]..self.starts[key as usize + 1]
    }

    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn keys(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }
}
