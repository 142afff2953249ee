//! Looks things up in sorted lists.

/// Returns all items that have the `wanted` key. The items must be sorted by it.
pub(crate) fn with_key<T, K: Ord>(items: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    let rest = &items[items.partition_point(|item| key(item) < wanted)..];
    &rest[..rest.iter().take_while(|item| key(item) == wanted).count()]
}
