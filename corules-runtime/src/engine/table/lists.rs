use super::{Selection, entry};

/// An item, or the end of a list. It is zero at the end, as a vector that has just grown is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Link(u32);

impl Link {
    pub(super) const END: Link = Link(0);

    pub(super) fn to(item: u32) -> Self {
        Link(item + 1)
    }

    pub(super) fn item(self) -> Option<u32> {
        self.0.checked_sub(1)
    }

    fn renumber(&mut self, items: &Selection) {
        self.0 = self.item().map_or(0, |item| items.index(item).expect("an item of a list is kept") + 1);
    }
}

/// Many first-in, first-out lists in flat arrays. Lists and items are dense indices, and an item is in one list at most.
#[derive(Default)]
pub(crate) struct Lists {
    /// The first and last item of each list.
    ends: Vec<[Link; 2]>,
    next: Vec<Link>,
    /// How many lists and items there were after the last [`retain`](Self::retain).
    old: (u32, u32),
    /// Where one of those has since been linked to a newer item: the list, and the old item unless it had none.
    crossings: Vec<(u32, Option<u32>)>,
}

impl Lists {
    pub(crate) fn clear(&mut self) {
        self.ends.clear();
        self.next.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, list: u32, item: u32) {
        entry(&mut self.next, item);
        let ([first, last], link) = (entry(&mut self.ends, list), Link::to(item));
        let previous = std::mem::replace(last, link).item();
        *previous.map_or(first, |previous| &mut self.next[previous as usize]) = link;
        if list < self.old.0 && item >= self.old.1 && previous.is_none_or(|previous| previous < self.old.1) {
            self.crossings.push((list, previous));
        }
    }

    /// The item of `list` that follows `previous`, or its first.
    pub(crate) fn after(&self, list: u32, previous: Option<u32>) -> Option<u32> {
        match previous {
            Some(previous) => self.next[previous as usize].item(),
            None => self.ends.get(list as usize)?[0].item(),
        }
    }

    pub(crate) fn iter(&self, list: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(self.after(list, None), move |&item| self.after(list, Some(item)))
    }

    /// Empties a list, and visits its items in order.
    pub(super) fn drain(&mut self, list: u32, mut visit: impl FnMut(u32)) {
        let Some([mut next, _]) = self.ends.get_mut(list as usize).map(std::mem::take) else { return };
        while let Some(item) = next.item() {
            next = std::mem::take(&mut self.next[item as usize]);
            visit(item);
        }
        self.count_all_as_new();
    }

    pub(super) fn count_all_as_new(&mut self) {
        self.old = (0, 0);
        self.crossings.clear();
    }

    /// Renumbers the lists and items that are newer than the last call, in time linear in those.
    pub(super) fn retain(&mut self, lists: &Selection, items: &Selection) {
        // A list may have several crossings, so its last item is read for all of them before it is changed.
        let crossings =
            Vec::from_iter(self.crossings.drain(..).map(|(list, at)| (list, at, self.ends[list as usize][1])));
        for (list, previous, mut last) in crossings {
            last.renumber(items);
            self.ends[list as usize][1] = last;
            previous.map_or(&mut self.ends[list as usize][0], |at| &mut self.next[at as usize]).renumber(items);
        }
        self.ends.iter_mut().skip(self.old.0 as usize).flatten().for_each(|link| link.renumber(items));
        self.next.iter_mut().skip(self.old.1 as usize).for_each(|link| link.renumber(items));
        lists.apply(&mut self.ends);
        items.apply(&mut self.next);
        self.old = (lists.len as u32, items.len as u32);
    }
}
