//! A value for each day of a stretch of the timetable.

use std::ops::{Index, IndexMut};

use crate::timetable::Day;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Daily<T> {
    first: Day,
    values: Vec<T>,
}

/// Whether something holds on each day; `None` where the question does not arise.
pub(crate) type Marks = Daily<Option<bool>>;

impl<T> Daily<T> {
    pub(super) fn new(first: Day, last: Day, value: impl FnMut(Day) -> T) -> Self {
        Self { first, values: (first.0..=last.0).map(Day).map(value).collect() }
    }

    pub fn first(&self) -> Day {
        self.first
    }

    pub fn last(&self) -> Day {
        self.first + (self.values.len() as i32 - 1)
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn iter(&self) -> impl Iterator<Item = (Day, &T)> {
        (self.first.0..).map(Day).zip(&self.values)
    }

    pub fn map<U>(&self, mut value: impl FnMut(Day, &T) -> U) -> Daily<U> {
        Daily { first: self.first, values: self.iter().map(|(day, own)| value(day, own)).collect() }
    }
}

impl Marks {
    /// Lists the days on which it holds.
    pub fn days(&self) -> impl Iterator<Item = Day> {
        self.iter().filter(|(_, mark)| **mark == Some(true)).map(|(day, _)| day)
    }
}

impl<T> Index<Day> for Daily<T> {
    type Output = T;

    fn index(&self, day: Day) -> &T {
        &self.values[(day.0 - self.first.0) as usize]
    }
}

impl<T> IndexMut<Day> for Daily<T> {
    fn index_mut(&mut self, day: Day) -> &mut T {
        &mut self.values[(day.0 - self.first.0) as usize]
    }
}
