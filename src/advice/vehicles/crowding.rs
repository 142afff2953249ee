//! How full a run is, for a rider who would get on.

use super::report::is_fresh_between;
use crate::engine::Run;
use crate::gtfs::realtime::VehicleReport;
use crate::timetable::{Moment, Occupancy, OccupancyStatus, RunName};

/// What is known of the room on board at one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Load {
    pub occupancy: Occupancy,
    /// It is how full the vehicle is now, wherever that is, and not a forecast for the call.
    pub is_present: bool,
}

impl Load {
    /// Tells whether a rider must expect to stand, or to be left behind.
    pub fn is_crowded(self) -> bool {
        use OccupancyStatus::{Empty, FewSeatsAvailable, ManySeatsAvailable};
        match self.occupancy.status {
            Some(status) => !matches!(status, Empty | ManySeatsAvailable | FewSeatsAvailable),
            None => self.occupancy.percentage >= Some(100),
        }
    }
}

/// The fresh reports that tell how full their vehicles are.
#[derive(Clone, Debug, Default)]
pub(crate) struct Crowding<'a>(Vec<&'a VehicleReport>);

impl<'a> Crowding<'a> {
    /// A report counts if it is fresh in reality, for a rider who looks ahead, or at the instant `asked` about, for one
    /// who looks at a recording.
    pub fn new(reports: impl IntoIterator<Item = &'a VehicleReport>, now: Moment, asked: Moment) -> Self {
        let counts = |report: &&VehicleReport| {
            report.occupancy.is_some() && [now, asked].iter().any(|&at| is_fresh_between(report, at, at))
        };
        Self(reports.into_iter().filter(counts).collect())
    }

    /// Returns a trip update's forecast for the call, else the vehicle's newest report.
    pub fn at(&self, run: &Run, call: usize) -> Option<Load> {
        if run.is_cancelled() || run.call(call).skipped {
            return None;
        }
        match run.expected_occupancy(call) {
            Some(status) => Some(Load { occupancy: Occupancy::new(Some(status), None)?, is_present: false }),
            None if self.0.is_empty() => None,
            None => Some(Load { occupancy: self.reported(&run.name())?, is_present: true }),
        }
    }

    fn reported(&self, name: &RunName) -> Option<Occupancy> {
        // A vehicle that names the run only as its second choice may have a run of its own.
        let place = |report: &VehicleReport| report.runs.iter().position(|it| it == name);
        let naming = self.0.iter().filter_map(|report| Some((place(report)?, report)));
        naming.min_by_key(|&(place, report)| (place, std::cmp::Reverse(report.made)))?.1.occupancy
    }
}
