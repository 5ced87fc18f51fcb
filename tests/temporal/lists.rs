//! Each operator on lists, against its definition by positions.

use corules::temporal::list_proofs::{EventuallyInd, ListGoal};
use corules::temporal::{self, ListProperty};
use corules::{Colist, Judgment, Undecided, Verdict};
use fastrand::Rng;

use crate::Test;

#[derive(Debug)]
struct Word {
    prefix: Vec<u8>,
    cycle: Vec<u8>,
}

impl Word {
    fn random(rng: &mut Rng) -> Word {
        let mut part = || (0..rng.usize(..5)).map(|_| rng.u8(..4)).collect();
        Word { prefix: part(), cycle: part() }
    }

    fn list(&self) -> Colist<u8> {
        Colist::lasso(self.prefix.clone(), self.cycle.clone())
    }

    fn at(&self, position: usize) -> Option<u8> {
        self.prefix.iter().chain(self.cycle.iter().cycle()).nth(position).copied()
    }

    /// After this many positions, each suffix has been seen before.
    fn size(&self) -> usize {
        self.prefix.len() + self.cycle.len()
    }

    /// Enough elements from `position` on to include each that ever comes.
    fn from(&self, position: usize) -> impl Iterator<Item = u8> {
        (position..position + self.size()).map_while(|position| self.at(position))
    }
}

// The four letters are the four combinations of these.
fn p(letter: &u8) -> bool {
    letter & 1 != 0
}

fn q(letter: &u8) -> bool {
    letter & 2 != 0
}

/// One property serves all words, so that what it remembers is tested too.
fn agrees<J: Judgment>(make: impl Fn() -> ListProperty<'static, u8, J>, definition: impl Fn(&Word) -> bool) -> Test {
    let (mut rng, mut property, mut seen) = (Rng::with_seed(1), make(), [0, 0]);
    for _ in 0..500 {
        let word = Word::random(&mut rng);
        let expected = definition(&word);
        seen[usize::from(expected)] += 1;
        let mut lists = vec![word.list()];
        lists.extend(word.cycle.is_empty().then(|| Colist::lazy(word.prefix.clone())));
        for list in lists {
            assert_eq!(property.holds(&list)?, expected, "{word:?}");
            let verdict = property.prove(&list)?;
            assert_eq!(verdict.holds(), expected, "{word:?}");
            if let Verdict::Holds(proof) = verdict {
                make().verify(&proof).unwrap();
            }
        }
    }
    assert!(seen.iter().all(|&count| count >= 30), "too few of one verdict: {seen:?}");
    Ok(())
}

#[test]
fn eventually() -> Test {
    agrees(|| temporal::eventually(p), |word| word.from(0).any(|x| p(&x)))
}

#[test]
fn always() -> Test {
    agrees(|| temporal::always(p), |word| word.from(0).all(|x| p(&x)))
}

#[test]
fn infinitely_often() -> Test {
    agrees(|| temporal::infinitely_often(p), |word| (0..=word.size()).all(|i| word.from(i).any(|x| p(&x))))
}

#[test]
fn eventually_always() -> Test {
    agrees(|| temporal::eventually_always(p), |word| (0..=word.size()).any(|i| word.from(i).all(|x| p(&x))))
}

#[test]
fn until() -> Test {
    agrees(
        || temporal::until(p, q),
        |word| word.from(0).enumerate().any(|(i, x)| q(&x) && word.from(0).take(i).all(|x| p(&x))),
    )
}

#[test]
fn leads_to() -> Test {
    agrees(
        || temporal::leads_to(p, q),
        |word| word.from(0).enumerate().all(|(i, x)| !p(&x) || word.from(i).any(|x| q(&x))),
    )
}

#[test]
fn pointwise() -> Test {
    let related = |x: &u8, y: &u8| (*x, *y) != (3, 0);
    let (mut rng, mut relation, mut seen) = (Rng::with_seed(2), temporal::pointwise(related), [0, 0]);
    for _ in 0..500 {
        let (xs, ys) = (Word::random(&mut rng), Word::random(&mut rng));
        let expected = (0..=(xs.size() + 1) * (ys.size() + 1)).all(|i| match (xs.at(i), ys.at(i)) {
            (Some(x), Some(y)) => related(&x, &y),
            (x, y) => x.is_none() && y.is_none(),
        });
        seen[usize::from(expected)] += 1;
        assert_eq!(relation.holds(&xs.list(), &ys.list())?, expected, "{xs:?} {ys:?}");
        let verdict = relation.prove(&xs.list(), &ys.list())?;
        assert_eq!(verdict.holds(), expected, "{xs:?} {ys:?}");
        if let Verdict::Holds(proof) = verdict {
            temporal::pointwise(related).verify(&proof).unwrap();
        }
    }
    assert!(seen.iter().all(|&count| count >= 30), "too few of one verdict: {seen:?}");
    Ok(())
}

#[test]
fn evidence_gives_positions() -> Result<(), Undecided> {
    let list = Colist::lasso([5, 6], [7, 8]);
    let proof = temporal::eventually(|&x| x == 8).prove(&list)?.into_result().unwrap();
    let nodes = std::iter::successors(Some(&proof), |node| match node.rule() {
        EventuallyInd::Now => None,
        EventuallyInd::Later(rest) => Some(rest),
    });
    assert_eq!(nodes.count() - 1, 3);

    let refutation = temporal::always(|&x| x != 7).prove(&list)?.into_result().unwrap_err();
    assert_eq!(refutation.path().len() - 1, 2);
    assert_eq!(refutation.root().goal(), &ListGoal::Always { xs: Colist::cycle([7, 8]) });
    Ok(())
}

#[test]
fn a_proof_is_rejected_under_other_conditions() -> Test {
    let list = Colist::cycle([1, 2]);
    let proof = temporal::infinitely_often(|&x| x == 2).prove(&list)?.into_result().unwrap();
    assert!(temporal::infinitely_often(|&x| x == 3).verify(&proof).is_err());
    let proof = temporal::pointwise(|x, y| x == y).prove(&list, &list)?.into_result().unwrap();
    assert!(temporal::pointwise(|x, y| x < y).verify(&proof).is_err());
    Ok(())
}
