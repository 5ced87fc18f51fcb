//! The 32 bits by which a call is looked up.

use std::hash::{BuildHasher, Hash, Hasher};

/// A key that feeds its hasher one small integer, as an id does, is that integer. Any other is its hash.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn code<T: Hash>(hasher: &impl BuildHasher, key: &T) -> u32 {
    // For a key of fixed shape the compiler works out which case it is.
    let mut fed = Fed::Nothing;
    if size_of::<T>() <= size_of::<u64>() && !std::mem::needs_drop::<T>() {
        key.hash(&mut fed);
    }
    if let Fed::Integer(integer) = fed { integer } else { hasher.hash_one(key) as u32 }
}

enum Fed {
    Nothing,
    Integer(u32),
    More,
}

impl Hasher for Fed {
    fn finish(&self) -> u64 {
        0
    }

    fn write(&mut self, _: &[u8]) {
        *self = Fed::More;
    }

    fn write_u64(&mut self, integer: u64) {
        *self = match (&self, u32::try_from(integer)) {
            (Fed::Nothing, Ok(integer)) => Fed::Integer(integer),
            _ => Fed::More,
        };
    }

    fn write_u32(&mut self, integer: u32) {
        self.write_u64(integer.into());
    }

    fn write_usize(&mut self, integer: usize) {
        self.write_u64(integer as u64);
    }
}
