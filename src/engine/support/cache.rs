//! A cache bounded in bytes, and a pool of scratch memory.

use std::any::Any;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Something that a [`Cache`] can hold.
pub trait Weighed: Any + Send + Sync {
    fn bytes(&self) -> usize;

    /// Returns the bytes that it has gained by filling itself in. The cache asks at each use.
    fn growth(&self) -> usize {
        0
    }
}

struct Slot {
    value: Arc<dyn Any + Send + Sync>,
    bytes: usize,
    /// How much of `bytes` is growth.
    growth: usize,
    last_use: u64,
}

struct State<K> {
    entries: FxHashMap<K, Slot>,
    /// A lock for each value that is being made.
    turns: FxHashMap<K, Arc<Mutex<()>>>,
    bytes: usize,
    uses: u64,
}

impl<K: Copy + Eq + Hash> State<K> {
    fn shrink_to(&mut self, limit: usize) {
        while self.bytes > limit {
            let Some((&oldest, _)) = self.entries.iter().min_by_key(|(_, entry)| entry.last_use) else { break };
            self.bytes -= self.entries.remove(&oldest).map_or(0, |entry| entry.bytes);
        }
    }
}

/// Drops what was used least recently once it holds more than its limit.
pub struct Cache<K> {
    state: Mutex<State<K>>,
    limit: usize,
}

impl<K: Copy + Eq + Hash> Cache<K> {
    pub fn new(limit: usize) -> Self {
        Self { state: Mutex::new(State { entries: <_>::default(), turns: <_>::default(), bytes: 0, uses: 0 }), limit }
    }

    pub fn get<V: Weighed>(&self, key: K) -> Option<Arc<V>> {
        let state = &mut *lock(&self.state);
        let entry = state.entries.get_mut(&key)?;
        state.uses += 1;
        entry.last_use = state.uses;
        let value: Arc<V> = entry.value.clone().downcast().ok()?;
        let gained = value.growth() - entry.growth;
        entry.growth += gained;
        entry.bytes += gained;
        state.bytes += gained;
        state.shrink_to(self.limit);
        Some(value)
    }

    pub fn put<V: Weighed>(&self, key: K, value: Arc<V>) {
        let state = &mut *lock(&self.state);
        let growth = value.growth();
        let bytes = value.bytes() + size_of::<V>() + growth;
        state.uses += 1;
        let replaced = state.entries.insert(key, Slot { value, bytes, growth, last_use: state.uses });
        state.bytes = state.bytes + bytes - replaced.map_or(0, |entry| entry.bytes);
        state.shrink_to(self.limit);
    }

    /// A thread waits for a value that another is making, unless it is one of rayon's. Those could deadlock, because
    /// `make` uses rayon, whose threads take on other searches while they wait.
    pub fn get_or_make<V: Weighed>(&self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        self.get(key).unwrap_or_else(|| {
            let turn = lock(&self.state).turns.entry(key).or_default().clone();
            let _held = rayon::current_thread_index().is_none().then(|| lock(&turn));
            let value = self.get(key).unwrap_or_else(|| Arc::new(make()));
            self.put(key, value.clone());
            lock(&self.state).turns.remove(&key);
            value
        })
    }

    #[cfg(any(test, feature = "cli"))]
    pub fn bytes(&self) -> usize {
        lock(&self.state).bytes
    }

    #[cfg(feature = "cli")]
    pub fn clear(&self) {
        let state = &mut *lock(&self.state);
        state.entries.clear();
        state.bytes = 0;
    }
}

/// Lends out reusable values, one to each leg of work that runs at the same time.
pub struct Pool<T>(Mutex<Vec<Box<T>>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Pool<T> {
    pub fn with<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let spare = lock(&self.0).pop();
        let mut value = spare.unwrap_or_else(|| Box::new(make()));
        let result = work(&mut value);
        lock(&self.0).push(value);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Blob(usize);

    impl Weighed for Blob {
        fn bytes(&self) -> usize {
            self.0
        }
    }

    #[test]
    fn the_least_recently_used_entry_goes_first() {
        let cache = Cache::new(2500);
        cache.put(1, Arc::new(Blob(1000)));
        cache.put(2, Arc::new(Blob(1000)));
        cache.get::<Blob>(1);
        cache.put(3, Arc::new(Blob(1000)));
        assert_eq!([1, 2, 3].map(|key| cache.get::<Blob>(key).is_some()), [true, false, true]);
        assert!(cache.bytes() <= 2500);
    }

    #[test]
    fn threads_that_ask_at_once_make_a_value_once() {
        let (cache, made, start) = (Cache::new(2500), Mutex::new(0), std::sync::Barrier::new(4));
        let make = || {
            *lock(&made) += 1;
            (0..100).for_each(|_| std::thread::yield_now());
            Blob(1000)
        };
        std::thread::scope(|scope| {
            (0..4).for_each(|_| drop(scope.spawn(|| (start.wait(), cache.get_or_make(1, make)))))
        });
        assert_eq!(*lock(&made), 1);
    }

    #[test]
    fn a_value_larger_than_the_cache_is_served_but_not_kept() {
        let cache = Cache::new(100);
        assert_eq!(cache.get_or_make(1, || Blob(1000)).0, 1000);
        assert_eq!(cache.bytes(), 0);
    }
}
