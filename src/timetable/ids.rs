//! A type for each kind of index, and vectors keyed by it.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use serde::{Deserialize, Serialize, Serializer};

/// A position in a [`Table`].
pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! id_types {
    ($($(#[$doc:meta])* $visibility:vis $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        $visibility struct $name(pub(crate) u32);

        impl $crate::timetable::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                debug_assert!(u32::try_from(index).is_ok());
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
pub(crate) use id_types;

id_types! {
    /// A stop, platform or station of one [`Timetable`](super::Timetable).
    pub StopId;
    /// A line (a GTFS route) of one [`Timetable`](super::Timetable).
    pub LineId;
    /// An operator (a GTFS agency) of one [`Timetable`](super::Timetable).
    pub OperatorId;
    pub(crate) TripId;
    pub(crate) PatternId;
    pub(crate) TimingId;
    pub(crate) DaySetId;
    pub(crate) TextId;
    pub(crate) ZoneId;
}

/// A vector indexed by one id type only.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Table<I, T> {
    rows: Vec<T>,
    #[serde(skip)]
    key: PhantomData<fn(I)>,
}

impl<I: Id, T> Table<I, T> {
    pub fn filled(len: usize, value: T) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    #[inline]
    pub fn push(&mut self, row: T) -> I {
        self.rows.push(row);
        I::new(self.rows.len() - 1)
    }

    /// Does what [`filled`](Self::filled) does, in the memory at hand.
    pub fn refill(&mut self, len: usize, value: T)
    where
        T: Copy,
    {
        self.rows.clear();
        self.rows.resize(len, value);
    }

    /// Copies `other` into the memory at hand.
    pub fn copy_from(&mut self, other: &Self)
    where
        T: Copy,
    {
        self.rows.clone_from(&other.rows);
    }

    #[inline]
    pub fn has(&self, id: I) -> bool {
        id.index() < self.rows.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + use<I, T> {
        (0..self.rows.len()).map(I::new)
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + ExactSizeIterator {
        self.ids().zip(&self.rows)
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for Table<I, T> {
    fn from(rows: Vec<T>) -> Self {
        Self { rows, key: PhantomData }
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<R: IntoIterator<Item = T>>(rows: R) -> Self {
        Vec::from_iter(rows).into()
    }
}

impl<I, T> Deref for Table<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.rows
    }
}

impl<I, T> DerefMut for Table<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.rows
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.rows[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.rows[id.index()]
    }
}

/// One list for each id, all in one allocation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lists<I, T> {
    starts: Vec<u32>,
    items: Vec<T>,
    key: PhantomData<fn(I)>,
}

impl<I: Id, T> Lists<I, T> {
    /// Groups `pairs` under `len` ids, keeping their order within each list.
    pub fn grouped(len: usize, pairs: impl IntoIterator<Item = (I, T)>) -> Self
    where
        T: Copy,
    {
        let pairs: Vec<(I, T)> = pairs.into_iter().collect();
        let mut starts = vec![0; len + 1];
        pairs.iter().for_each(|(id, _)| starts[id.index()] += 1);
        (0..len).for_each(|index| starts[index + 1] += starts[index]);
        let mut items: Vec<T> = pairs.iter().map(|&(_, item)| item).collect();
        for &(id, item) in pairs.iter().rev() {
            starts[id.index()] -= 1;
            items[starts[id.index()] as usize] = item;
        }
        Self { starts, items, key: PhantomData }
    }

    /// Makes lists of `items`, given where each starts and where the last one ends.
    pub fn from_parts(starts: Vec<u32>, items: Vec<T>) -> Self {
        debug_assert!(starts.is_sorted() && starts.last() == Some(&(items.len() as u32)));
        Self { starts, items, key: PhantomData }
    }

    #[inline]
    pub fn has(&self, id: I) -> bool {
        id.index() < self.starts.len() - 1
    }

    /// Returns the items of all lists.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.items)
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> I {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
        I::new(self.starts.len() - 2)
    }
}

impl<I: Id, T, L: IntoIterator<Item = T>> FromIterator<L> for Lists<I, T> {
    fn from_iter<R: IntoIterator<Item = L>>(lists: R) -> Self {
        let mut all = Self::default();
        for list in lists {
            all.push(list);
        }
        all
    }
}

/// They are stored as a list of lists.
impl<I: Id, T: Serialize> Serialize for Lists<I, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<I, T> Default for Lists<I, T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new(), key: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Lists<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.items[self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize]
    }
}
