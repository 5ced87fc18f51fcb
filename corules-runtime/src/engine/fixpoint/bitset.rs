/// Enough for every node.
const LEVELS: usize = 5;

/// A set of dense numbers that finds the next member in constant time. Each level has a bit for a word of the one below.
#[derive(Default)]
pub(crate) struct Bitset([Vec<u64>; LEVELS]);

impl Bitset {
    pub(crate) fn contains(&self, number: u32) -> bool {
        self.0[0].get(number as usize / 64).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    /// Gives whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, mut number: u32) -> bool {
        let is_new = !self.contains(number);
        for level in &mut self.0 {
            if level.len() <= number as usize / 64 {
                level.resize(number as usize / 64 + 1, 0);
            }
            let word = &mut level[number as usize / 64];
            if std::mem::replace(word, *word | 1 << (number % 64)) != 0 {
                break;
            }
            number /= 64;
        }
        is_new
    }

    /// It must be a member.
    #[inline]
    pub(crate) fn remove(&mut self, mut number: u32) {
        for level in &mut self.0 {
            let word = &mut level[number as usize / 64];
            *word &= !(1 << (number % 64));
            if *word != 0 {
                break;
            }
            number /= 64;
        }
    }

    /// The least member that is at least `from`.
    #[inline]
    pub(crate) fn next(&self, mut from: u32) -> Option<u32> {
        for (height, level) in self.0.iter().enumerate() {
            let rest = level.get(from as usize / 64)? >> (from % 64);
            if rest != 0 {
                let descend = |at: u32, level: &Vec<u64>| 64 * at + level[at as usize].trailing_zeros();
                return Some(self.0[..height].iter().rev().fold(from + rest.trailing_zeros(), descend));
            }
            from = from / 64 + 1;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::Bitset;

    #[test]
    fn it_agrees_with_an_ordered_set() {
        let rng = &mut fastrand::Rng::with_seed(0);
        let (mut bitset, mut set) = (Bitset::default(), BTreeSet::new());
        for _ in 0..20_000 {
            let bits = rng.u32(..=26);
            let number = rng.u32(..1 << bits);
            let next = set.range(number..).next().copied();
            assert_eq!(bitset.next(number), next);
            match next.filter(|_| rng.bool()) {
                Some(next) => _ = (bitset.remove(next), set.remove(&next)),
                None => assert_eq!(bitset.insert(number), set.insert(number)),
            }
        }
    }
}
