//! Stores equal values once.

use std::borrow::Borrow;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::timetable::{Id, Table};

/// Numbers values in the order in which they first come.
pub(in crate::gtfs) struct Interner<I, T: ToOwned + ?Sized> {
    values: IndexSet<T::Owned, FxBuildHasher>,
    key: PhantomData<fn(I)>,
}

impl<I: Id, T: ToOwned<Owned: Hash + Eq> + Hash + Eq + ?Sized> Interner<I, T> {
    pub fn intern(&mut self, value: &T) -> I {
        I::new(self.values.get_index_of(value).unwrap_or_else(|| self.values.insert_full(value.to_owned()).0))
    }

    pub fn into_table(self) -> Table<I, T::Owned> {
        self.values.into_iter().collect()
    }
}

impl<I, T: ToOwned + ?Sized> Default for Interner<I, T> {
    fn default() -> Self {
        Self { values: IndexSet::default(), key: PhantomData }
    }
}

impl<I: Id, T: ToOwned + ?Sized> Index<I> for Interner<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        self.values[id.index()].borrow()
    }
}
