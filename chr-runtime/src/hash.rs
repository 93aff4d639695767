//! The one hash function of the runtime. It has no random seed, so runs repeat exactly.

pub(crate) const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Folds `value` into `state`.
#[inline]
pub(crate) const fn mix(state: u64, value: u64) -> u64 {
    product(state ^ value, 0)
}

/// Hashes two words with one multiplication, where neither need be mixed already.
#[inline]
#[expect(clippy::cast_possible_truncation, reason = "both halves are used")]
pub(crate) const fn product(a: u64, b: u64) -> u64 {
    let wide = (a ^ 0x2545_f491_4f6c_dd1d) as u128 * (b ^ MULTIPLIER) as u128;
    wide as u64 ^ (wide >> 64) as u64
}

/// Hashes text in a `const` context, where `std::hash` is not available.
pub(crate) const fn text(text: &str) -> u64 {
    let bytes = text.as_bytes();
    let mut state = bytes.len() as u64;
    let (mut at, mut word) = (0, 0);
    while at < bytes.len() {
        word = word << 8 | bytes[at] as u64;
        at += 1;
        if at % 8 == 0 || at == bytes.len() {
            state = mix(state, word);
        }
    }
    state
}

/// The low half of a hash, for structures that store many.
#[inline]
#[expect(clippy::cast_possible_truncation, reason = "that is the purpose")]
pub(crate) const fn short(hash: u64) -> u32 {
    hash as u32
}
