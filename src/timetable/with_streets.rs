//! A timetable that walks on streets.

use std::sync::Arc;

use super::walks::STOP_METRES;
use super::{Finding, Stop, StopKind, Streets, Timetable, TimetableData};
#[cfg(feature = "cli")]
use super::{ReachedStretch, Seconds, Steps, WalkEnd, WalkRoute};

/// The `file` of the report's findings about streets.
const STREETS_FINDING: &str = "streets";
const EXAMPLES: usize = 3;

impl Timetable {
    /// Gives it streets in place of any that it has, and reports the stops that lie off them. It fails if all do.
    pub(crate) fn with_streets(self, streets: Streets) -> Result<Self, String> {
        let mut data = TimetableData { streets: Some(Arc::new(streets)), ..self.data };
        data.report.retain(|finding| finding.file != STREETS_FINDING);
        let mut timetable = Self::imported(data)?;
        let off = timetable.stops_off_streets();
        if off.len() == timetable.stops().filter(|(_, stop)| is_placed(stop)).count() {
            return Err(format!("none of the stops lies within {STOP_METRES} m of one of its streets"));
        }
        let finding = Finding {
            file: STREETS_FINDING.to_owned(),
            message: format!("a stop has no street within {STOP_METRES} m; its walks are straight lines"),
            count: off.len() as u64,
            examples: off.iter().take(EXAMPLES).map(|stop| format!("{} ({})", stop.name, stop.id)).collect(),
        };
        if finding.count > 0 && timetable.streets().is_some_and(|streets| streets.about().times_changes) {
            timetable.data.report.push(finding);
        }
        Ok(timetable)
    }

    /// Gives it the streets of `other`, to be walked at `speed`, or none if that has none.
    #[cfg(feature = "cli")]
    pub(crate) fn with_streets_of(self, other: &Self, speed: f64) -> Result<Self, String> {
        let mut timetable = self.without_streets()?;
        let Some(streets) = other.streets() else { return Ok(timetable) };
        let findings = other.report().iter().filter(|finding| finding.file == streets.about().source);
        timetable.data.report.extend(findings.cloned());
        timetable.with_streets(streets.at_speed(speed))
    }

    /// Takes its streets away, with what the report says of them.
    #[cfg(feature = "cli")]
    pub(crate) fn without_streets(mut self) -> Result<Self, String> {
        let Some(streets) = self.data.streets.take() else { return Ok(self) };
        self.data.report.retain(|finding| finding.file != STREETS_FINDING && finding.file != streets.about().source);
        Self::new(self.data)
    }

    pub(crate) fn streets(&self) -> Option<&Streets> {
        self.data.streets.as_deref()
    }

    /// Lists the stops and platforms that have a position, but no street near it.
    pub(crate) fn stops_off_streets(&self) -> Vec<&Stop> {
        let is_off = |&(id, stop): &(_, &Stop)| is_placed(stop) && !self.walks.is_on_streets(id);
        self.stops().filter(is_off).map(|(_, stop)| stop).collect()
    }

    /// Finds the way of a journey's walk, unless that was timed by pathways or as a straight line.
    #[cfg(feature = "cli")]
    pub(crate) fn walk_route(&self, from: WalkEnd, to: WalkEnd, step_free: bool) -> Option<WalkRoute> {
        self.walks.route(from, to, Steps::avoided_if(step_free))
    }

    /// Lists the streets that can be walked to within a `budget`, from starts that each come with the time gone by
    /// then. No walk is longer than `longest`.
    #[cfg(feature = "cli")]
    pub(crate) fn streets_reached(
        &self,
        starts: &[(WalkEnd, Seconds)],
        budget: Seconds,
        longest: Seconds,
        step_free: bool,
    ) -> Vec<ReachedStretch> {
        self.walks.streets_reached(starts, budget, longest, Steps::avoided_if(step_free))
    }
}

fn is_placed(stop: &Stop) -> bool {
    stop.kind == StopKind::Stop && stop.position.is_some()
}
