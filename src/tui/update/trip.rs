//! Adding a trip. It starts as an express from the origin to the destination, so Enter alone adds something useful.

use chrono::NaiveDate;

use super::cycled;
use crate::timetable::{Change, ExtraCall, ExtraTrip, Mode, Place, Seconds, StopId, StopKind};
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{Dialog, PickerPurpose, PromptPurpose, TripDialog};
use crate::tui::state::cursor::Cursor;

/// Over the straight line, for a first guess at a trip's times.
const METRES_A_MINUTE: f64 = 700.0;
const UNKNOWN_HOP: Seconds = Seconds::minutes(10);

impl TripDialog {
    /// Moves the selected call and all after it, but not to before the one ahead.
    fn shift(&mut self, by: Seconds) {
        let index = self.cursor.index;
        let earliest =
            index.checked_sub(1).and_then(|before| self.calls.get(before)).map_or(Seconds::ZERO, |call| call.1);
        let by = self.calls.get(index).map_or(by, |call| by.max(earliest - call.1));
        self.calls.iter_mut().skip(index).for_each(|call| call.1 += by);
    }
}

impl Planner {
    fn trip_dialog(&mut self) -> Option<&mut TripDialog> {
        self.dialogs.iter_mut().rev().find_map(|dialog| match dialog {
            Dialog::Trip(trip) => Some(trip),
            _ => None,
        })
    }

    pub(super) fn open_trip(&mut self) {
        let dates = (self.search.date, self.search.date);
        self.dialogs.push(Dialog::Trip(TripDialog {
            calls: Vec::new(),
            mode: Mode::Bus,
            dates,
            cursor: Cursor::default(),
        }));
        for place in [self.search.from.place.clone(), self.search.to.place.clone()] {
            self.add_trip_stop(&place);
        }
        self.trip_dialog().into_iter().for_each(|trip| trip.cursor.index = 0);
    }

    /// Brings back a trip that was refused, to be put right.
    pub(super) fn reopen_trip(&mut self, trip: &ExtraTrip) {
        let call = |call: &ExtraCall| Some((self.timetable().find_stop(&call.stop)?, call.departure));
        let (calls, dates) = (trip.calls.iter().filter_map(call).collect(), (trip.date, trip.until));
        if self.dialogs.is_empty() {
            self.dialogs.push(Dialog::Trip(TripDialog { calls, mode: trip.mode, dates, cursor: Cursor::default() }));
        }
    }

    /// Puts a call after the selected one, and times it and those after it by distance.
    pub(super) fn add_trip_stop(&mut self, place: &Place) {
        let world = self.world.clone();
        let timetable = world.timetable();
        let Place::Stops(stops) = place else { return };
        let mut platforms = stops.iter().flat_map(|&stop| timetable.platforms(stop));
        let Some(stop) = platforms.find(|&stop| timetable.stop(stop).kind == StopKind::Stop) else { return };
        let hop = |from: StopId, to: StopId| match timetable.stop(from).position.zip(timetable.stop(to).position) {
            Some((from, to)) => Seconds::minutes((from.metres_to(to) / METRES_A_MINUTE) as i32 + 2),
            None => UNKNOWN_HOP,
        };
        let start =
            self.search.start_on(timetable, self.search.date) - timetable.day_start(timetable.day(self.search.date));
        let Some(trip) = self.trip_dialog() else { return };
        let before = trip.calls.get(trip.cursor.index).copied();
        let time = before.map_or(start.max(Seconds::ZERO) + Seconds::minutes(5), |(last, time)| time + hop(last, stop));
        let index = before.map_or(0, |_| trip.cursor.index + 1);
        trip.calls.insert(index, (stop, time));
        if let Some(&(next, due)) = trip.calls.get(index + 1) {
            trip.cursor.index = index + 1;
            trip.shift((time + hop(stop, next) - due).max(Seconds::ZERO));
        }
        trip.cursor.index = index;
    }

    pub(super) fn act_in_trip(&mut self, action: Action) {
        let Some(trip) = self.trip_dialog() else { return };
        match action {
            Action::More => trip.shift(Seconds::minutes(1)),
            Action::Less => trip.shift(Seconds::minutes(-1)),
            Action::Switch => trip.mode = cycled(Mode::ALL, trip.mode, 1),
            Action::Advance => self.open_picker(PickerPurpose::TripStop),
            Action::Calendar => self.open_prompt(PromptPurpose::TripDates),
            Action::Remove | Action::Timing if trip.calls.is_empty() => self.refuse("The trip has no stops yet"),
            Action::Timing => self.open_prompt(PromptPurpose::TripTime),
            Action::Remove => {
                trip.calls.remove(trip.cursor.index);
                trip.cursor.step(0, trip.calls.len());
            }
            Action::Accept if trip.calls.len() < 2 => self.refuse("A trip needs two stops or more"),
            Action::Accept => self.add_trip(),
            _ => trip.cursor.step(action.rows(1).unwrap_or(0), trip.calls.len()),
        }
    }

    pub(super) fn set_trip_dates(&mut self, dates: (NaiveDate, NaiveDate)) {
        self.trip_dialog().into_iter().for_each(|trip| trip.dates = dates);
    }

    pub(super) fn set_trip_time(&mut self, time: Seconds) -> Result<(), String> {
        let Some(trip) = self.trip_dialog() else { return Ok(()) };
        let index = trip.cursor.index;
        if trip.calls[..index].last().is_some_and(|before| before.1 > time) {
            return Err("that is before the time at the stop ahead; after midnight, write 24:10".to_owned());
        }
        trip.shift(time - trip.calls[index].1);
        Ok(())
    }

    fn add_trip(&mut self) {
        let Some(Dialog::Trip(dialog)) = self.dialogs.last() else { return };
        let timetable = self.timetable();
        let is_free = |name: &String| {
            let is_added = |change: &Change| matches!(change, Change::AddTrip(trip) if trip.trip == *name);
            let mut changes = self.changes.history.entries().iter().flat_map(|entry| entry.changes.iter());
            timetable.trips_named(name).is_empty() && !changes.any(is_added)
        };
        let name = (1..).map(|number| format!("Extra {number}")).find(is_free).unwrap_or_default();
        let calls = dialog.calls.iter().map(|&(stop, time)| ExtraCall::new(&timetable.stop(stop).id, time)).collect();
        let trip =
            ExtraTrip { until: dialog.dates.1, mode: dialog.mode, ..ExtraTrip::new(name, dialog.dates.0, calls) };
        self.dialogs.pop();
        self.add_changes(vec![Change::AddTrip(trip)]);
    }
}
