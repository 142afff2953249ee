//! The service days in view of a search, for all its groups of days at once.
//!
//! "Tomorrow's runs" is one view, whatever the date. Only a clock change, which moves tomorrow's start, makes another.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::layers::{Layer, Layers};
use super::mask::DayMask;
use super::windows::Window;
use crate::engine::network::RouteTripId;
use crate::timetable::{Day, DaySetId, Id, Seconds, StopId, Table, id_types};

id_types! {
    /// For any one group, scheduled views are numbered in the order in which the search meets their days.
    pub ViewId;
}

pub struct View<'a, const W: usize> {
    pub layer: &'a Layer,
    /// Its service day, counted from the window's date in the direction of the search.
    pub offset: i32,
    /// The start of that day, in the time of the search.
    pub start: Seconds,
    /// The groups that have this view.
    pub days: DayMask<W>,
    /// Those of them on which each day set runs.
    pub runs: Table<DaySetId, DayMask<W>>,
    /// The view of the same day's scheduled runs. It may be this one.
    pub scheduled: ViewId,
    /// The views of the runs that changes add to this one's days.
    pub added: Vec<ViewId>,
    removed: FxHashMap<RouteTripId, DayMask<W>>,
}

impl<const W: usize> View<'_, W> {
    /// Returns the groups on which changes have taken a scheduled run out.
    #[inline(always)]
    pub fn removed(&self, trip: RouteTripId) -> DayMask<W> {
        if self.removed.is_empty() { DayMask::NONE } else { self.removed.get(&trip).copied().unwrap_or(DayMask::NONE) }
    }

    /// Returns the groups on which a route trip goes.
    pub fn going(&self, trip: RouteTripId) -> DayMask<W> {
        self.runs[self.layer.tables.routes.details[trip].days] - self.removed(trip)
    }
}

pub struct Views<'a, const W: usize> {
    pub layers: &'a Layers<'a>,
    pub all: Table<ViewId, View<'a, W>>,
    scheduled_count: usize,
    added_at: FxHashMap<StopId, Vec<ViewId>>,
}

impl<'a, const W: usize> Views<'a, W> {
    /// Takes one window of each group. Each starts at `zero` in the time of the search.
    pub fn new(layers: &'a Layers<'a>, windows: &[Window], longest: Seconds, zero: Seconds) -> Self {
        let (transit, direction) = (layers.transit, layers.network.direction);
        let mut members: BTreeMap<(i32, Seconds), Vec<(usize, Day)>> = BTreeMap::new();
        for (group, window) in windows.iter().enumerate() {
            for day in window.days_in_view(transit, layers.overlay, longest).map(Day) {
                let start = zero + direction.time(transit.calendar.start(day) - window.from);
                members.entry(((day.0 - window.day.0) * direction.sign(), start)).or_default().push((group, day));
            }
        }
        let mut views =
            Self { layers, all: Table::default(), scheduled_count: members.len(), added_at: <_>::default() };
        for (&(offset, start), members) in &members {
            // Mostly the groups' days follow one another, so that their bits can be copied by the word.
            let follows =
                |one: &(usize, Day), next: &(usize, Day)| *next == (one.0 + 1, one.1 + 1) && !next.0.is_multiple_of(64);
            let stretches = members.chunk_by(follows).map(|stretch| (stretch[0], u64::MAX >> (64 - stretch.len())));
            let stretches: Vec<((usize, Day), u64)> = stretches.collect();
            let mask = |word_from: &dyn Fn(Day) -> u64| {
                let mut days = DayMask::NONE;
                stretches.iter().for_each(|&((group, day), bits)| days.add_bits(group, word_from(day) & bits));
                days
            };
            views.all.push(View {
                layer: &layers.scheduled,
                offset,
                start,
                days: mask(&|_| u64::MAX),
                runs: transit.merged.day_sets.iter().map(|set| mask(&|day| set.word_from(day))).collect(),
                scheduled: ViewId::new(views.all.len()),
                added: Vec::new(),
                removed: FxHashMap::default(),
            });
        }
        for (scheduled, members) in views.scheduled().zip(members.values()) {
            members.iter().for_each(|&(group, day)| views.lay_changes_over(scheduled, group, day));
        }
        views
    }

    fn lay_changes_over(&mut self, scheduled: ViewId, group: usize, day: Day) {
        let Some(layer @ Layer { patch: Some(patch), .. }) = self.layers.changed_on(day) else { return };
        let days = DayMask::only(group);
        let view = &mut self.all[scheduled];
        for trip in patch.removed.iter_ones() {
            *view.removed.entry(RouteTripId::new(trip)).or_insert(DayMask::NONE) |= days;
        }
        let (offset, start) = (view.offset, view.start);
        let runs = Table::filled(1, days);
        let added = View { layer, offset, start, days, runs, scheduled, added: Vec::new(), removed: <_>::default() };
        let added = self.all.push(added);
        self.all[scheduled].added.push(added);
        layer.tables.stops().for_each(|stop| self.added_at.entry(stop).or_default().push(added));
    }

    pub fn scheduled(&self) -> impl Iterator<Item = ViewId> + use<W> {
        (0..self.scheduled_count).map(ViewId::new)
    }

    /// Lists the views whose runs may call at a stop.
    pub fn at(&self, stop: StopId) -> impl Iterator<Item = (ViewId, &View<'a, W>)> {
        let added = self.added_at.get(&stop).into_iter().flatten().copied();
        self.scheduled().chain(added).map(|id| (id, &self.all[id]))
    }
}
