//! The runs that are under way in a stretch of time.

use super::Context;
use crate::engine::api::run::Run;
use crate::engine::changes::RunId;
use crate::timetable::{Day, Moment, Seconds};

/// Lists the runs that, after changes, leave their first stop by `until` and reach their last at `from` or later.
/// Cancelled runs are left out.
pub fn runs_between(context: Context, from: Moment, until: Moment) -> Vec<Run> {
    let (transit, timetable) = (context.transit, context.timetable());
    let mut runs = Vec::new();
    for day in transit.calendar.days_between(from, until, &context.overlay.times).map(Day) {
        let midnight = transit.calendar.start(day);
        let moves = |(start, end): (Seconds, Seconds)| midnight + start <= until && midnight + end >= from;
        let amended = context.overlay.amendments.runs_on(timetable, day);
        let mut amended_ids: Vec<&RunId> = amended.iter().map(|run| &run.id).collect();
        amended_ids.sort_unstable();
        for (id, trip) in timetable.data.trips.entries() {
            let last = timetable.data.timings[trip.timing].len() - 1;
            if timetable.trip_days(id).contains(day)
                && moves((timetable.trip_time(id, 0).departure, timetable.trip_time(id, last).arrival))
                && amended_ids.binary_search(&&RunId::Scheduled(id)).is_err()
            {
                runs.push(Run::scheduled(transit, id, day));
            }
        }
        let going = amended.into_iter().filter(|run| !run.is_cancelled && moves(run.ends()));
        runs.extend(going.map(|run| Run::amended(transit, run, day)));
    }
    runs
}
