//! A stop that a change adds.

use super::{Known, Position};

/// A stop that the timetable lacks. It is linked on foot like any other, and lies in the time zone of the nearest.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NewStop {
    /// An id that no other stop has.
    pub id: String,
    /// Its name.
    pub name: String,
    /// Where it is.
    pub position: Position,
    /// Whether a wheelchair can board there.
    pub step_free: Known,
}

impl NewStop {
    /// Makes a stop of which it is not known whether it is step-free.
    ///
    /// ```
    /// # let date = chrono::NaiveDate::from_ymd_opt(2026, 7, 4).unwrap();
    /// # let engine = anyday::Engine::new(anyday::demo::timetable(date));
    /// use anyday::{Change, ExtraCall, ExtraTrip, NewStop, Position, Request, Seconds, When};
    ///
    /// let lido = NewStop::new("lido", "Lido", Position { latitude: 47.0, longitude: 9.0 });
    /// let calls = vec![ExtraCall::new("aurach-hbf:3", Seconds::hours(8)), ExtraCall::new("lido", Seconds::hours(9))];
    /// let bus = ExtraTrip::new("bathers", date, calls);
    /// let changed = engine.with_changes(&[Change::AddStop(lido), Change::AddTrip(bus)])?;
    ///
    /// // Only the changed engine's timetable has the stop.
    /// let timetable = changed.timetable();
    /// let [from, to] = ["aurach-hbf", "lido"].map(|id| timetable.find_stop(id).unwrap());
    /// let seven = timetable.zone(from).moment(date.and_hms_opt(7, 0, 0).unwrap());
    /// let answer = changed.plan(&Request::new(from, to, When::DepartAt(seven)))?;
    /// assert_eq!(answer.journeys[0].arrival, seven + Seconds::hours(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(id: impl Into<String>, name: impl Into<String>, position: Position) -> Self {
        Self { id: id.into(), name: name.into(), position, step_free: Known::Unknown }
    }
}
