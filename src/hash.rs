//! Maps with a hash that is quick on short names, and seeded so that collisions cannot be planned.

use std::hash::{BuildHasher, Hasher, RandomState};

pub(crate) type Map<K, V> = indexmap::IndexMap<K, V, Seed>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Seed(u64);

/// 64 bits that differ from call to call and from process to process.
pub(crate) fn random_bits() -> u64 {
    RandomState::new().hash_one(())
}

impl Default for Seed {
    fn default() -> Seed {
        Seed(random_bits())
    }
}

impl BuildHasher for Seed {
    type Hasher = Folding;

    fn build_hasher(&self) -> Folding {
        Folding(self.0)
    }
}

/// Mixes in each word by multiplying, and folding the product's two halves together.
pub(crate) struct Folding(u64);

impl Hasher for Folding {
    #[inline]
    fn write_u64(&mut self, word: u64) {
        const GOLDEN_RATIO: u128 = 0x9E37_79B9_7F4A_7C15;
        let product = u128::from(self.0 ^ word) * GOLDEN_RATIO;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.write_u64(u64::from_le_bytes(*word));
        }
        self.write_u64(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
