//! `Colist` against its definition: a list is its sequence of elements.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::catch_unwind;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::{iter, thread};

use corules_runtime::colist::View::{Cons, Nil};
use corules_runtime::{Colist, Observe};
use fastrand::Rng;

const MILLION: usize = 1_000_000;

/// More than the prefixes and cycles of any two lists here together, so lists that agree this far are equal.
const HORIZON: usize = 120;

fn unroll(prefix: &[u8], cycle: &[u8], len: usize) -> Vec<u8> {
    prefix.iter().chain(cycle.iter().cycle()).take(len).copied().collect()
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn tail<T: Clone>(xs: &Colist<T>) -> Option<Colist<T>> {
    match xs.observe() {
        Nil => None,
        Cons(_, rest) => Some(rest),
    }
}

fn tails<T: Clone>(xs: &Colist<T>) -> impl Iterator<Item = Colist<T>> + use<T> {
    iter::successors(Some(xs.clone()), tail)
}

fn cons_all<T: Eq + Hash>(items: impl DoubleEndedIterator<Item = T>, tail: Colist<T>) -> Colist<T> {
    items.rfold(tail, |tail, head| Colist::cons(head, tail))
}

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

/// A list built by `depth` layers of random operations, and its first elements worked out on plain vectors.
fn random_list(rng: &mut Rng, depth: u32, lazy: bool) -> (Colist<u8>, Vec<u8>) {
    if depth == 0 {
        let [prefix, cycle] = [3, 4].map(|most| (0..rng.usize(..=most)).map(|_| rng.u8(..2)).collect::<Vec<_>>());
        let cycle = cycle.repeat(rng.usize(..4));
        // Tails use up elements, so there are some to spare.
        let items = unroll(&prefix, &cycle, 2 * HORIZON);
        let list = if lazy && rng.bool() {
            Colist::lazy(prefix.into_iter().chain(cycle.into_iter().cycle()))
        } else {
            Colist::lasso(prefix, cycle)
        };
        return (list, items);
    }
    let (xs, x_items) = random_list(rng, depth - 1, lazy);
    let (ys, y_items) = random_list(rng, depth - 1, lazy);
    let bit = rng.u8(..2);
    match rng.u8(..6) {
        0 | 1 => (Colist::cons(bit, xs), [vec![bit], x_items].concat()),
        2 => (tail(&xs).unwrap_or(xs), x_items.into_iter().skip(1).collect()),
        3 if x_items.len() >= HORIZON => (xs.append(&ys), x_items),
        3 => (xs.append(&ys), [x_items, y_items].concat()),
        4 => (xs.map(move |x| (1 - x) | bit), x_items.iter().map(|x| (1 - x) | bit).collect()),
        _ => (xs.zip_with(&ys, |x, y| x & !y), iter::zip(x_items, y_items).map(|(x, y)| x & !y).collect()),
    }
}

fn random_lists(seed: u64, count: u32, lazy: bool) -> Vec<(Colist<u8>, Vec<u8>)> {
    let mut rng = Rng::with_seed(seed);
    let mut lists: Vec<_> = (0..count).map(|n| random_list(&mut rng, n % 5, lazy)).collect();
    lists.iter_mut().for_each(|(_, items)| items.truncate(HORIZON));
    lists
}

#[test]
fn every_way_of_reading_gives_the_elements() {
    let mut rng = Rng::with_seed(1);
    for (xs, items) in random_lists(2, 2000, true) {
        for index in iter::repeat_with(|| rng.usize(..HORIZON)).take(4).chain(0..12) {
            assert_eq!(xs.get(index), items.get(index), "{xs:?} at {index}");
        }
        assert!(xs.iter().take(HORIZON).eq(&items), "{xs:?}");
        let heads = tails(&xs).filter_map(|rest| if let Cons(head, _) = rest.observe() { Some(head) } else { None });
        assert!(heads.take(HORIZON).eq(items), "{xs:?}");
    }
}

#[test]
fn equality_and_hashing_follow_the_elements() {
    let lists = random_lists(3, 800, false);
    for (xs, x_items) in &lists {
        for (ys, y_items) in &lists {
            assert_eq!(xs == ys, x_items == y_items, "{xs:?} and {ys:?}");
            assert_eq!(hash(xs) == hash(ys), x_items == y_items, "{xs:?} and {ys:?}");
        }
    }
}

#[test]
fn equality_is_exact_when_all_elements_hash_alike() {
    #[derive(Clone, PartialEq, Eq, Debug)]
    struct Colliding(u8);
    impl Hash for Colliding {
        fn hash<H: Hasher>(&self, _: &mut H) {}
    }

    let mut lists = Vec::new();
    for (n, (xs, items)) in random_lists(4, 200, false).into_iter().enumerate() {
        let rest = tails(&xs).take(n % 4 + 1).enumerate().last().unwrap();
        let xs = cons_all(items[..rest.0].iter().map(|&x| Colliding(x)), rest.1.map(|&x| Colliding(x)));
        for (k, rest) in tails(&xs).take(5).enumerate() {
            lists.push((rest, Vec::from_iter(items.iter().copied().skip(k).take(HORIZON - 5))));
        }
    }
    for (xs, x_items) in &lists {
        for (ys, y_items) in &lists {
            assert_eq!(xs == ys, x_items == y_items, "{xs:?} and {ys:?}");
        }
    }
}

#[test]
fn the_shape_is_the_shortest_that_spells_the_list() {
    for (xs, items) in random_lists(5, 2000, false) {
        let finite = items.len() < HORIZON;
        let (prefix, cycle) = (0..=items.len())
            .flat_map(|size| (0..=size).map(move |start| (size, start)))
            .map(|(size, start)| items[..size].split_at(start))
            .find(|(prefix, cycle)| unroll(prefix, cycle, HORIZON) == items)
            .unwrap();
        assert_eq!(xs.as_lasso(), Some((prefix.iter().collect(), cycle.iter().collect())));
        assert_eq!(xs.is_finite(), Some(finite));
    }
}

#[test]
fn far_indices_wrap_round_the_cycle() {
    assert_eq!(Colist::lasso([7, 7], [0, 1, 2]).get(usize::MAX), Some(&((usize::MAX - 2) % 3)));
    assert_eq!(Colist::from([1, 2]).get(usize::MAX), None);
    assert_eq!(Colist::lazy(0..5000).get(usize::MAX), None);
}

#[test]
fn comparing_all_tails_reads_each_element_once() {
    thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });
    #[derive(Clone, Eq)]
    struct Counted(usize);
    impl PartialEq for Counted {
        fn eq(&self, other: &Self) -> bool {
            COMPARISONS.set(COMPARISONS.get() + 1);
            self.0 == other.0
        }
    }
    impl Hash for Counted {
        fn hash<H: Hasher>(&self, _: &mut H) {}
    }

    const N: usize = 1000;
    let items = || (0..N).map(Counted);
    let finite: [&dyn Fn() -> _; 2] = [&|| items().collect(), &|| cons_all(items(), Colist::nil())];
    let lassos: [&dyn Fn() -> _; 2] = [&|| Colist::lasso(items().take(N / 2), items().skip(N / 2)), &|| {
        cons_all(items().take(N - 1), Colist::cycle(items().skip(N - 1).chain(items().take(N - 1).skip(N / 2))))
    }];
    let mut shuffled = Vec::from_iter(0..N);
    Rng::with_seed(6).shuffle(&mut shuffled);

    for order in [(0..N).collect(), (0..N).rev().collect(), shuffled] {
        for builders in [finite, lassos] {
            let [a, b, c, d] = [0, 1, 0, 1].map(|way| Vec::from_iter(tails(&builders[way]()).take(N)));
            COMPARISONS.set(0);
            assert!(order.iter().all(|&k| b[k] != b[(k + 1) % N] && a[k] != a[(k + 1) % N]));
            assert_eq!(COMPARISONS.get(), 0, "within one list");
            assert!(order.iter().all(|&k| a[k] == b[k] && c[k] == a[k] && b[k] == d[k] && c[k] == d[k]));
            assert!(COMPARISONS.get() <= 3 * N, "{} for three copies", COMPARISONS.get());
        }
    }
}

#[test]
fn a_lazy_list_is_equal_only_to_itself() {
    let xs = Colist::lazy(iter::repeat(1));
    let [first, second] = [(); 2].map(|()| Vec::from_iter(tails(&xs).take(40)));
    for (i, a) in first.iter().enumerate() {
        for (j, b) in second.iter().enumerate() {
            assert_eq!((a == b, hash(a) == hash(b)), (i == j, i == j));
        }
    }
    let consed = Colist::cons(0, xs.clone());
    for same in [Colist::cons(0, xs.clone()), Colist::from([0]).append(&xs)] {
        assert_eq!((&same, hash(&same)), (&consed, hash(&consed)));
    }
    assert_ne!(consed, Colist::cons(0, Colist::lazy(iter::repeat(1))));
    assert_ne!(xs, Colist::cycle([1]));
    assert_eq!((consed.is_finite(), consed.as_lasso()), (None, None));
}

fn counting() -> (Colist<usize>, Arc<AtomicUsize>) {
    let pulled = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&pulled);
    (Colist::lazy(iter::repeat_with(move || counter.fetch_add(1, Relaxed))), pulled)
}

#[test]
fn items_are_pulled_on_demand() {
    let (xs, pulled) = counting();
    let sums = xs.map(|x| 10 * x).zip_with(&xs.append(&xs), |a, b| a + b);
    let _ = (hash(&sums), sums == xs, format!("{sums:?}"), Colist::cons(0, xs.clone()), xs.iter());
    assert_eq!(pulled.load(Relaxed), 0);
    assert_eq!(xs.zip_with(&Colist::from([(); 2]), |x, ()| *x).iter().count(), 2);
    assert_eq!(pulled.load(Relaxed), 2);
    for n in 2..50 {
        assert_eq!((sums.get(n), xs.get(n)), (Some(&(11 * n)), Some(&n)));
        assert_eq!(pulled.load(Relaxed), n + 1);
    }
}

#[test]
fn threads_share_one_pull_of_each_item() {
    let (xs, pulled) = counting();
    let copy = xs.map(|&x| x);
    thread::scope(|scope| {
        for list in [&xs, &copy, &xs, &copy] {
            scope.spawn(move || assert!(list.iter().copied().take(20_000).eq(0..20_000)));
        }
    });
    assert_eq!(pulled.load(Relaxed), 20_000);
}

#[test]
fn an_iterator_is_not_asked_again_after_its_end() {
    let mut script = [Some(1), None, Some(2)].into_iter();
    let xs = Colist::lazy(iter::from_fn(move || script.next()?));
    assert_eq!([xs.get(1), xs.get(1), xs.get(0)], [None, None, Some(&1)]);
}

#[test]
fn a_panic_neither_truncates_nor_skips() {
    let xs = Colist::lazy((0..9).inspect(|&n| assert_ne!(n, 3)));
    let doubled = xs.map(|x| 2 * x);
    for list in [&doubled, &xs, &doubled, &xs] {
        assert!(catch_unwind(|| list.get(3).copied()).is_err());
    }
    assert_eq!((xs.get(2), doubled.get(2)), (Some(&2), Some(&4)));
    assert_eq!(format!("{xs:?}"), "lazy[0, 1, 2, …]");
}

#[test]
fn debug_is_short_and_shows_the_cycle() {
    let run = |from: u32| Vec::from_iter((from..from + 16).map(|n| n.to_string())).join(", ");
    let [ended, long] = [Colist::lazy(0..2), Colist::lazy(0..100)];
    assert_eq!((ended.iter().count(), long.iter().count()), (2, 100));
    for (xs, text) in [
        (Colist::nil(), "[]".to_owned()),
        (Colist::from_iter(0..16), format!("[{}]", run(0))),
        (Colist::cycle([1, 1]), "[(1)…]".to_owned()),
        (Colist::lasso(0..20, 20..120), format!("[{}, <4 more>, ({}, <84 more>)…]", run(0), run(20))),
        (Colist::lazy(0..), "lazy[…]".to_owned()),
        (ended, "lazy[0, 1]".to_owned()),
        (long, format!("lazy[{}, …]", run(0))),
    ] {
        assert_eq!(format!("{xs:?}"), text);
    }
}

#[test]
fn enumeration_gives_each_list_once_smallest_first() {
    for (letters, max_size) in [(0u8, 3), (1, 4), (2, 6), (3, 4)] {
        let mut seen = BTreeSet::new();
        let mut lists = Colist::enumerate((0..letters).chain(0..letters), max_size as usize);
        for size in 0..=max_size {
            let base = u32::from(letters);
            let mut new = BTreeSet::new();
            for number in 0..base.pow(size) {
                let word = Vec::from_iter((0..size).map(|digit| (number / base.pow(digit) % base) as u8));
                let spelled = (0..=word.len()).map(|start| unroll(&word[..start], &word[start..], HORIZON));
                new.extend(spelled.filter(|items| seen.insert(items.clone())));
            }
            let given = lists.by_ref().take(new.len()).map(|xs| xs.iter().copied().take(HORIZON).collect());
            assert_eq!(BTreeSet::from_iter(given), new, "size {size} over {letters} letters");
        }
        assert_eq!(lists.next(), None);
    }
}

#[test]
fn a_million_cells() {
    on_small_stack(|| {
        let [xs, ys] = [(); 2].map(|()| cons_all(0..MILLION, Colist::nil()));
        assert!(xs == ys && xs == (0..MILLION).collect());
        assert!(xs.iter().copied().eq(0..MILLION));
        assert!(format!("{xs:?}").len() < 100);
        assert_eq!(cons_all(iter::repeat_n(1, MILLION), Colist::cycle(vec![1; MILLION])), Colist::cycle([1]));
    });
}

#[test]
fn a_million_lazy_items() {
    on_small_stack(|| {
        let xs = Colist::lazy(0..);
        assert_eq!(xs.get(MILLION), Some(&MILLION));
        assert!((0..MILLION).step_by(1013).all(|n| xs.get(n) == Some(&n)));
    });
}

#[test]
fn a_million_lazy_operations() {
    on_small_stack(|| {
        let ones = Colist::cycle([1]);
        let xs = (0..MILLION / 5).fold(Colist::lazy(0..), |xs: Colist<usize>, _| {
            let wrapped = xs.map(|&x| [x]).append(&Colist::from([[0]]));
            ones.zip_with(&wrapped.zip_with(&ones, |[x], one| x + one), |one, x| x + one).map(|&x| x)
        });
        assert_eq!(xs.get(0), Some(&(2 * MILLION / 5)));
    });
}

#[test]
fn dropping_the_lists_frees_every_element() {
    let item = Arc::new(0);
    let items = || iter::repeat_n(Arc::clone(&item), 50);
    let lazy = Colist::lazy(items()).append(&Colist::cycle(items())).map(Arc::clone);
    assert!(Colist::from_iter(items()) == cons_all(items(), Colist::nil()) && lazy.get(70).is_some());
    drop(lazy);
    assert_eq!(Arc::strong_count(&item), 1);
}

#[test]
fn a_key_needs_only_the_bounds_of_its_elements() {
    fn use_as_key<T: Clone + Eq + Hash + Debug>(item: T) {
        let xs = Colist::from([item.clone()]).append(&Colist::cycle([item.clone()]));
        assert_eq!(xs.observe(), Cons(item, xs.clone()));
        assert_eq!(hash(&xs), hash(&tail(&xs).unwrap()));
    }
    use_as_key(String::from("borrowed").as_str());
    use_as_key(Rc::new(1));
    assert_eq!(size_of::<Colist<String>>(), 2 * size_of::<usize>());
}

#[test]
fn pointers_observe_to_what_they_point_to() {
    assert_eq!(
        [Box::new(1).observe(), Rc::new(2).observe(), Arc::new(3).observe(), Observe::observe(&&4)],
        [1, 2, 3, 4]
    );
}

#[cfg(feature = "proptest")]
#[test]
fn the_strategy_gives_both_kinds_and_shrinks() {
    use proptest::test_runner::{TestCaseError, TestError, TestRunner};

    for (finite, smallest) in [(true, Colist::from([5])), (false, Colist::cycle([5]))] {
        let lists = corules_runtime::colist::strategy(0..100, 0..10);
        let result = TestRunner::deterministic().run(&lists, |xs| {
            let fails = xs.is_finite() == Some(finite) && xs.iter().take(10).any(|&x| x >= 5);
            if fails { Err(TestCaseError::fail("found")) } else { Ok(()) }
        });
        assert_eq!(result, Err(TestError::Fail("found".into(), smallest)));
    }
}
