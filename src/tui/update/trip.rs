//! Adding a trip. It starts as the selected journey without its changes, so Enter alone adds something useful.

use chrono::NaiveDate;

use super::cycled;
use crate::advice::around::Timing;
use crate::engine::Ride;
use crate::timetable::{Change, ExtraCall, ExtraTrip, Mode, Place, Seconds, StopId, StopKind, Timetable};
use crate::tui::input::action::Action;
use crate::tui::model::Planner;
use crate::tui::model::dialog::{Dialog, PickerPurpose, PromptPurpose, TripDialog};
use crate::tui::state::cursor::Cursor;

const UNKNOWN_HOP: Seconds = Seconds::minutes(10);
/// A proposed trip leaves so long before or after the selected journey, or after the chosen time.
const OFFSET: Seconds = Seconds::minutes(5);

/// Metres a minute over the straight line, for a first guess where no journey shows the pace.
pub(super) fn usual_pace(mode: Mode) -> f64 {
    match mode {
        Mode::Rail => 1500.0,
        Mode::Metro => 500.0,
        Mode::Tram | Mode::Ferry | Mode::Cable => 300.0,
        Mode::Bus | Mode::Other => 450.0,
    }
}

/// The whole minutes that a ride takes at a pace.
pub(super) fn ride_time(metres: f64, pace: f64) -> Seconds {
    Seconds::minutes((metres / pace).min(f64::from(Seconds::DAY.0 / 60)) as i32 + 1)
}

/// Where an extra run calls at a place.
pub(super) fn platform_of(timetable: &Timetable, place: &Place) -> Option<StopId> {
    let Place::Stops(stops) = place else { return None };
    stops.iter().flat_map(|&stop| timetable.platforms(stop)).find(|&stop| timetable.stop(stop).kind == StopKind::Stop)
}

fn metres_between(timetable: &Timetable, from: StopId, to: StopId) -> Option<f64> {
    Some(timetable.stop(from).position?.metres_to(timetable.stop(to).position?))
}

impl TripDialog {
    /// The time from one stop to another, at the pace of the trip so far.
    fn hop(&self, timetable: &Timetable, from: StopId, to: StopId) -> Seconds {
        let own_pace = self.calls.first().zip(self.calls.last()).and_then(|(first, last)| {
            let pace = metres_between(timetable, first.0, last.0)? * 60.0 / f64::from((last.1 - first.1).0);
            pace.is_normal().then_some(pace)
        });
        let pace = own_pace.unwrap_or(usual_pace(self.mode));
        metres_between(timetable, from, to).map_or(UNKNOWN_HOP, |metres| ride_time(metres, pace))
    }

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
        if let Some(trip) = self.trip_like_selected_journey() {
            return self.dialogs.push(Dialog::Trip(trip));
        }
        let dates = (self.search.date, self.search.date);
        let mode = self.likely_mode();
        self.dialogs.push(Dialog::Trip(TripDialog { calls: Vec::new(), mode, dates, cursor: Cursor::default() }));
        for place in [self.search.from.place.clone(), self.search.to.place.clone()] {
            self.add_trip_stop(&place);
        }
        self.trip_dialog().into_iter().for_each(|trip| trip.cursor.index = 0);
    }

    /// A direct run by the journey's main mode, which takes as long as its rides together.
    fn trip_like_selected_journey(&self) -> Option<TripDialog> {
        let (timetable, (question, _)) = (self.timetable(), self.plan.journeys.held.as_ref()?);
        let chosen_time = self.search.pivot(timetable);
        // Other views leave the journeys of an earlier search behind.
        if !question.pair.has_same_ends(&self.pair()) || question.around.at != chosen_time {
            return None;
        }
        let journey = &self.plan.selected()?.journey;
        let takes = |ride: &Ride| ride.end().scheduled_arrival - ride.start().scheduled_departure;
        let mode = journey.rides().max_by_key(|ride| takes(ride))?.run.line().mode;
        let (first, last) = (journey.rides().next()?.start(), journey.rides().next_back()?.end());
        let would_be_missed = self.search.timing == Timing::LeaveAfter && journey.departure - OFFSET < chosen_time;
        let leaves =
            if would_be_missed { first.scheduled_departure + OFFSET } else { first.scheduled_departure - OFFSET };
        let date = timetable.clock().local(leaves).date_naive().min(*timetable.span().end());
        let start = (leaves - timetable.day_start(timetable.day(date))).max(Seconds::ZERO);
        let start = Seconds::minutes(start.0 / 60);
        let riding: i32 = journey.rides().map(|ride| takes(ride).0).sum();
        let calls = vec![(first.stop, start), (last.stop, start + Seconds::minutes((riding / 60).max(1)))];
        Some(TripDialog { calls, mode, dates: (date, date), cursor: Cursor::default() })
    }

    /// That of the origin's most frequent line among the modes that the destination has too.
    fn likely_mode(&self) -> Mode {
        let named = |place: &Place| match place {
            Place::Stops(stops) => stops.first().and_then(|&stop| self.world.places.place_of(stop)),
            Place::Position(_) => None,
        };
        let (from, to) = (named(&self.search.from.place), named(&self.search.to.place));
        let lines = from.or(to).or(self.world.places.places().first()).into_iter().flat_map(|named| &named.lines);
        let modes = lines.map(|&line| self.timetable().line(line).mode);
        modes.min_by_key(|mode| to.is_some_and(|to| !to.modes.contains(mode))).unwrap_or(Mode::Bus)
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
        let Some(stop) = platform_of(timetable, place) else { return };
        let start =
            self.search.start_on(timetable, self.search.date) - timetable.day_start(timetable.day(self.search.date));
        let Some(trip) = self.trip_dialog() else { return };
        let before = trip.calls.get(trip.cursor.index).copied();
        let time =
            before.map_or(start.max(Seconds::ZERO) + OFFSET, |(last, time)| time + trip.hop(timetable, last, stop));
        let index = before.map_or(0, |_| trip.cursor.index + 1);
        let held_up = trip.calls.get(index).map(|&(next, due)| time + trip.hop(timetable, stop, next) - due);
        trip.calls.insert(index, (stop, time));
        if let Some(held_up) = held_up {
            trip.cursor.index = index + 1;
            trip.shift(held_up.max(Seconds::ZERO));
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
