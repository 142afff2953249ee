//! Stops that changes add, and the timetable that has them.

use std::sync::Arc;

use super::{Id, Known, Position, Stop, StopId, StopKind, Timetable, ZoneId, walks};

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

/// What a timetable with new stops was made from.
#[derive(Debug)]
pub(super) struct Extension {
    original: Arc<Timetable>,
    stops: Vec<NewStop>,
}

impl Timetable {
    /// Makes a copy with `stops` after its own, in which all ids mean what they did. The error says that there are too
    /// many links on foot.
    pub(crate) fn extended(self: &Arc<Self>, stops: &[NewStop]) -> Result<Self, String> {
        let mut data = self.data.clone();
        for new in stops {
            data.stops.push(Stop {
                id: new.id.clone(),
                name: new.name.clone(),
                other_names: Vec::new(),
                code: String::new(),
                platform: String::new(),
                position: Some(new.position),
                kind: StopKind::Stop,
                parent: None,
                step_free: new.step_free,
                zone: self.stop_for_zone(new.position).map_or(ZoneId(0), |stop| self.stop(stop).zone),
            });
        }
        let extension = Some(Extension { original: self.clone(), stops: stops.to_vec() });
        Ok(Self { extension, ..Self::with_most_links(data, walks::MAX_LINKS)? })
    }

    /// Returns the timetable without any stops that changes have added.
    pub(crate) fn original(&self) -> &Self {
        self.extension.as_ref().map_or(self, |extension| &extension.original)
    }

    /// Returns the stops that changes have added, in the order of their ids.
    pub(crate) fn new_stops(&self) -> &[NewStop] {
        self.extension.as_ref().map_or(&[], |extension| &extension.stops)
    }

    /// Returns the id that stands for a new stop, by its index in a list of them.
    pub(crate) fn new_stop_id(&self, index: usize) -> StopId {
        StopId::new(self.original().data.stops.len() + index)
    }

    /// Is the inverse of [`new_stop_id`](Self::new_stop_id), and returns `None` for a stop of the feed.
    pub(crate) fn new_stop_index(&self, stop: StopId) -> Option<usize> {
        stop.index().checked_sub(self.original().data.stops.len())
    }
}
