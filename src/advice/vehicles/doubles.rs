//! Notices where one vehicle would be there twice.

use std::collections::HashMap;

use super::vehicle::Vehicle;
use crate::gtfs::realtime::VehicleReport;
use crate::timetable::{EARTH_RADIUS, LineId, Position};

/// A bus that is five minutes late is about so many metres from where its times put it.
const WITHIN_ON_ITS_LINE: f64 = 2000.0;
/// A report without a line may be of a bus that is parked or out of service, so it has to be much nearer.
const WITHIN_ON_ANY_LINE: f64 = 300.0;
const METRES_A_DEGREE: f64 = EARTH_RADIUS * std::f64::consts::PI / 180.0;

/// The newest report with each vehicle id. Two sources may tell of one vehicle.
#[derive(Default)]
pub(super) struct Seen<'a>(HashMap<&'a str, &'a VehicleReport>);

impl<'a> Seen<'a> {
    /// Tells whether no report so far is of the same vehicle. Two operators may give theirs one number, so those with
    /// different lines are different vehicles, and so are those without a line that are far apart.
    pub fn is_first(&mut self, report: &'a VehicleReport) -> bool {
        let Some(id) = &report.id else { return true };
        let earlier = *self.0.entry(id).or_insert(report);
        if std::ptr::eq(earlier, report) {
            return true;
        }
        match (earlier.line.zip(report.line), earlier.position.zip(report.position)) {
            (Some((one, other)), _) => one != other,
            (None, places) => places.is_some_and(|(one, other)| one.metres_to(other) > WITHIN_ON_ITS_LINE),
        }
    }
}

/// A run that only its times place.
struct Estimate {
    line: Option<LineId>,
    position: Position,
    index: usize,
}

/// Lets each report without a run stand for the nearest run without a report, if one is near enough.
pub(super) fn mark(vehicles: &mut [Vehicle]) {
    let strays = vehicles.iter().filter(|vehicle| vehicle.run.is_none());
    let (on_a_line, on_none): (Vec<_>, Vec<_>) =
        strays.map(|vehicle| (vehicle.line, vehicle.position)).partition(|(line, _)| line.is_some());
    pair(vehicles, &on_a_line, WITHIN_ON_ITS_LINE, |vehicle| vehicle.line);
    pair(vehicles, &on_none, WITHIN_ON_ANY_LINE, |_| None);
}

fn pair(
    vehicles: &mut [Vehicle],
    strays: &[(Option<LineId>, Position)],
    metres: f64,
    line_of: impl Fn(&Vehicle) -> Option<LineId>,
) {
    if strays.is_empty() {
        return;
    }
    let unreported = vehicles.iter().enumerate().filter(|(_, vehicle)| !vehicle.is_reported);
    let mut estimates: Vec<Estimate> =
        unreported.map(|(index, it)| Estimate { line: line_of(it), position: it.position, index }).collect();
    estimates.sort_unstable_by(|a, b| a.line.cmp(&b.line).then(a.position.latitude.total_cmp(&b.position.latitude)));

    let degrees = metres / METRES_A_DEGREE;
    for &(line, here) in strays {
        let start = estimates.partition_point(|it| (it.line, it.position.latitude) < (line, here.latitude - degrees));
        let band = estimates[start..]
            .iter()
            .take_while(|it| it.line == line && it.position.latitude <= here.latitude + degrees);
        let narrowing = here.latitude.to_radians().cos();
        let squared = |there: Position| {
            (there.latitude - here.latitude).powi(2) + ((there.longitude - here.longitude) * narrowing).powi(2)
        };
        let near = band.map(|it| (squared(it.position), it.index)).filter(|&(squared, _)| squared <= degrees.powi(2));
        let free = near.filter(|&(_, index)| !vehicles[index].is_double);
        if let Some((_, index)) = free.min_by(|a, b| a.0.total_cmp(&b.0)) {
            vehicles[index].is_double = true;
        }
    }
}
