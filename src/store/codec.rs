//! Values as bytes, in bincode 2's standard encoding: fields in order, and integers of variable length.

use bincode::config;
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(super) fn encode(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, config::standard()).expect("plain data has nothing that cannot be encoded")
}

/// Decodes the value with which `bytes` start.
pub(super) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Option<T> {
    split(bytes).map(|(value, _)| value)
}

/// Does the same, and returns the bytes after it too.
///
/// A length in the bytes is believed before it is read, so the limit, which must be a constant, follows their size.
pub(super) fn split<T: DeserializeOwned>(bytes: &[u8]) -> Option<(T, &[u8])> {
    fn within<T: DeserializeOwned, const LIMIT: usize>(bytes: &[u8]) -> Option<(T, &[u8])> {
        let decoded = bincode::serde::decode_from_slice(bytes, config::standard().with_limit::<LIMIT>());
        decoded.ok().map(|(value, length)| (value, &bytes[length..]))
    }
    const SMALL: usize = 16 << 20;
    const MEDIUM: usize = 512 << 20;
    const LARGE: usize = MEDIUM.saturating_mul(32);
    // One byte can decode to a number of eight.
    match bytes.len().saturating_mul(8) {
        ..SMALL => within::<T, SMALL>(bytes),
        SMALL..MEDIUM => within::<T, MEDIUM>(bytes),
        _ => within::<T, LARGE>(bytes),
    }
}
