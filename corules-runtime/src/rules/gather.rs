use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::VecDeque;

use super::{Flow, Sink};

/// The solutions of the items of a `forall … yield`, each a way `W` with its value `T`.
///
/// It hands out each combination once, however late a solution comes.
pub struct Solutions<W, T>(RefCell<Gathered<W, T>>);

struct Gathered<W, T> {
    items: Vec<Vec<(W, T)>>,
    /// How many items have no solution.
    unsolved: usize,
    /// The item of each solution that is not its item's first, and that no combination has had yet.
    fresh: VecDeque<usize>,
    /// For each item, its solution in the latest combination and how many are in use. Absent before the first.
    dials: Option<Vec<(usize, usize)>>,
    /// The item whose newest solution is being combined with those of the others.
    pivot: usize,
    /// The solutions whose joined values are yet to be the latest, each with its item. The earliest comes last.
    upcoming: Vec<(usize, (W, T))>,
}

impl<W, T> Default for Solutions<W, T> {
    fn default() -> Self {
        let (items, unsolved, fresh, dials, pivot, upcoming) = Default::default();
        Solutions(RefCell::new(Gathered { items, unsolved, fresh, dials, pivot, upcoming }))
    }
}

impl<W: Copy, T> Solutions<W, T> {
    /// Gives the place of one more item.
    pub fn open_item(&self) -> usize {
        let gathered = &mut *self.0.borrow_mut();
        gathered.items.push(Vec::new());
        gathered.unsolved += 1;
        gathered.items.len() - 1
    }

    pub fn add(&self, item: usize, value: T, way: W)
    where
        T: Clone,
    {
        let gathered = &mut *self.0.borrow_mut();
        if gathered.items[item].is_empty() {
            gathered.unsolved -= 1;
            gathered.items[item].reserve_exact(1);
        } else {
            gathered.fresh.push_back(item);
        }
        gathered.items[item].push((way, value));
    }

    /// Starts over with the solutions whose joined values are the latest at the moment of `at`.
    pub fn renew<K: Sink<Way = W>>(&self, sink: &K, at: K::Path) -> Flow {
        let Gathered { items, unsolved, fresh, dials, upcoming, .. } = &mut *self.0.borrow_mut();
        let (now, set_aside) = (sink.moment(at), upcoming.len());
        let start = |solution: &(W, T)| sink.lifetime(solution.0).start;
        for (item, solutions) in items.iter_mut().enumerate() {
            upcoming.extend(solutions.extract_if(.., |solution| start(solution) > now).map(|later| (item, later)));
        }
        if upcoming.len() > set_aside {
            upcoming.sort_by_key(|(_, solution)| Reverse(start(solution)));
        }
        while let Some((item, solution)) = upcoming.pop_if(|(_, solution)| start(solution) <= now) {
            items[item].push(solution);
        }
        items.iter_mut().for_each(|solutions| solutions.retain(|&(way, _)| now < sink.lifetime(way).end));
        *unsolved = items.iter().filter(|solutions| solutions.is_empty()).count();
        *fresh =
            items.iter().enumerate().flat_map(|(item, solutions)| (1..solutions.len()).map(move |_| item)).collect();
        *dials = None;
        sink.spend(items.len() as u64)
    }

    /// The next combination: the path that goes on from `at` with its ways, and its values.
    pub fn next<K: Sink<Way = W>>(&self, sink: &K, at: K::Path) -> Flow<Option<(K::Path, Vec<T>)>>
    where
        T: Clone,
    {
        let gathered = &mut *self.0.borrow_mut();
        if gathered.unsolved > 0 || !gathered.turn_dials() {
            return Ok(None);
        }
        sink.spend(1 + gathered.items.len() as u64)?;
        let chosen = || gathered.items.iter().zip(gathered.dials.iter().flatten()).map(|(item, dial)| &item[dial.0]);
        let at = sink.combine(at, chosen().map(|&(way, _)| way))?;
        Ok(Some((at, chosen().map(|(_, value)| value.clone()).collect())))
    }
}

impl<W, T> Gathered<W, T> {
    /// Gives whether there is another combination.
    fn turn_dials(&mut self) -> bool {
        let Some(dials) = &mut self.dials else {
            self.dials = Some(vec![(0, 1); self.items.len()]);
            return true;
        };
        for (_, (chosen, in_use)) in dials.iter_mut().enumerate().rev().filter(|&(item, _)| item != self.pivot) {
            *chosen += 1;
            if *chosen < *in_use {
                return true;
            }
            *chosen = 0;
        }
        let Some(pivot) = self.fresh.pop_front() else {
            // At their last positions, so that they stay used up.
            dials.iter_mut().for_each(|(chosen, in_use)| *chosen = *in_use - 1);
            return false;
        };
        dials[self.pivot].0 = 0;
        dials[pivot] = (dials[pivot].1, dials[pivot].1 + 1);
        self.pivot = pivot;
        true
    }
}
