use std::hash::{Hash, Hasher};

/// A length or a discriminant usually stands for an allocation, with a pointer to it.
const ALLOCATION: usize = 24;

/// An estimate of what `value` owns beyond its own size: the bytes that it feeds a hasher, unless it can own nothing.
pub fn owned_bytes<T: Hash>(value: &T) -> usize {
    if !std::mem::needs_drop::<T>() {
        return 0;
    }
    let mut scales = Scales(0);
    value.hash(&mut scales);
    scales.0
}

struct Scales(usize);

macro_rules! weigh {
    ($($method:ident($ty:ty) = $bytes:expr;)*) => {$(
        #[inline]
        fn $method(&mut self, _: $ty) {
            self.0 += $bytes;
        }
    )*};
}

impl Hasher for Scales {
    fn finish(&self) -> u64 {
        self.0 as u64
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len() + ALLOCATION;
    }

    weigh! {
        write_u8(u8) = 1;
        write_u16(u16) = 2;
        write_u32(u32) = 4;
        write_u64(u64) = 8;
        write_u128(u128) = 16;
        write_usize(usize) = ALLOCATION;
    }
}
