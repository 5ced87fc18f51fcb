//! `holds()` and `answers()`.

use corules::{Colist, temporal};

use crate::rules::{LARGE, SIZES, leaking, ring, unmarked};

pub fn each_kind() {
    for size in SIZES {
        assert_eq!(ring(size).reaches(0).holds(), Ok(true));
        assert_eq!(ring(size).avoids(0).holds(), Ok(false));
        assert_eq!(unmarked(size).reaches(0).holds(), Ok(false));
        assert_eq!(unmarked(size).avoids(0).holds(), Ok(true));
        assert_eq!(ring(size).highest(0).is(size - 1).holds(), Ok(true));
        assert_eq!(ring(size).highest(0).is(usize::MAX).holds(), Ok(false));
    }
}

pub fn outputs() {
    for size in SIZES {
        assert_eq!(ring(size).highest(0).answers(), Ok(vec![size - 1]));
        assert_eq!(unmarked(size).lost(3).answers(), Ok(vec![2]));
        assert_eq!(ring(size).lost(3).answers(), Ok(vec![]));
    }
}

pub fn joins() {
    for size in SIZES {
        assert_eq!(ring(size).cost(0).answers(), Ok(vec![(size as u64 - 1) << 32]));
        assert_eq!(leaking(size).cost(0).answers(), Ok(vec![1 << 32]));
        assert_eq!(unmarked(size).cost(0).holds(), Ok(false));
    }
}

pub fn mixed_groups() {
    for size in SIZES {
        assert_eq!(ring(size).often(0).holds(), Ok(true));
        assert_eq!(leaking(size).often(0).holds(), Ok(false));
    }
}

pub fn large_searches() {
    assert_eq!(unmarked(LARGE).reaches(0).holds(), Ok(false));
    assert_eq!(unmarked(LARGE).avoids(0).holds(), Ok(true));
    assert_eq!(ring(LARGE).often(0).holds(), Ok(true));
    assert_eq!(ring(LARGE).cost(0).answers(), Ok(vec![(LARGE as u64 - 1) << 32]));
}

pub fn temporal_operators() {
    let list = Colist::lasso([7], [1, 2, 3]);
    assert_eq!(temporal::infinitely_often(|&n| n == 3).holds(&list), Ok(true));
    assert_eq!(temporal::infinitely_often(|&n| n == 7).holds(&list), Ok(false));
    assert_eq!(list.get(usize::MAX), Some(&3));
}
