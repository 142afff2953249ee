//! Works out all times of a run from the few that an update states.

use crate::timetable::{CallTime, Seconds};

/// What is known of an arrival or a departure. Times count from the start of the service day.
#[derive(Clone, Copy)]
pub(super) enum Event {
    /// The update gives its time. A call of a new trip may have no schedule.
    Stated { time: Seconds, scheduled: Option<Seconds> },
    /// It follows from the events before.
    Scheduled(Seconds),
}

#[derive(Clone, Copy)]
pub(super) struct CallEvents {
    /// The arrival and the departure.
    pub events: [Event; 2],
    /// The call is marked `NO_DATA`.
    pub has_no_data: bool,
}

/// How the times go on while the update states none.
#[derive(Clone, Copy)]
enum Trend {
    Delayed(Seconds),
    ReturningToSchedule,
}

struct Estimate {
    time: Seconds,
    is_stated: bool,
    /// The least time since the event before.
    least_gap: Seconds,
    /// The next stated time, which wins over this one.
    latest: Seconds,
}

impl Event {
    pub fn new(stated: Option<Seconds>, scheduled: Option<Seconds>) -> Option<Self> {
        stated.map(|time| Self::Stated { time, scheduled }).or(scheduled.map(Self::Scheduled))
    }

    pub fn time(self) -> Seconds {
        let (Self::Stated { time, .. } | Self::Scheduled(time)) = self;
        time
    }

    pub fn scheduled(self) -> Option<Seconds> {
        match self {
            Self::Stated { scheduled, .. } => scheduled,
            Self::Scheduled(time) => Some(time),
        }
    }
}

/// Returns times that never step back. `delay` is the whole trip's, and holds until a call says otherwise.
pub(super) fn call_times(calls: &[CallEvents], delay: Seconds) -> Vec<CallTime> {
    let mut estimates = estimate(calls, delay);

    // Of two stated times that step back, the later is raised.
    let mut floor = -Seconds::NEVER;
    for estimate in estimates.iter_mut().filter(|estimate| estimate.is_stated) {
        floor = floor.max(estimate.time);
        estimate.time = floor;
    }
    let mut ceiling = Seconds::NEVER;
    for estimate in estimates.iter_mut().rev() {
        if estimate.is_stated {
            ceiling = estimate.time;
        }
        estimate.latest = ceiling;
    }

    let mut before = -Seconds::NEVER;
    let mut settle = |estimate: &Estimate| {
        before = estimate.time.max(before + estimate.least_gap).min(estimate.latest);
        before
    };
    estimates.chunks_exact(2).map(|pair| CallTime { arrival: settle(&pair[0]), departure: settle(&pair[1]) }).collect()
}

fn estimate(calls: &[CallEvents], delay: Seconds) -> Vec<Estimate> {
    let mut estimates = Vec::new();
    let mut trend = Trend::Delayed(delay);
    let mut scheduled_before = None;
    for call in calls {
        if call.has_no_data {
            trend = Trend::ReturningToSchedule;
        }
        for event in call.events {
            let plain =
                Estimate { time: event.time(), is_stated: false, least_gap: Seconds::ZERO, latest: Seconds::NEVER };
            estimates.push(match (event, trend) {
                (Event::Stated { .. }, _) => Estimate { is_stated: true, ..plain },
                (Event::Scheduled(time), Trend::Delayed(by)) => Estimate { time: time + by, ..plain },
                (Event::Scheduled(time), Trend::ReturningToSchedule) => {
                    Estimate { least_gap: two_thirds(time - scheduled_before.unwrap_or(time)), ..plain }
                }
            });
            if let Event::Stated { time, scheduled: Some(scheduled) } = event {
                trend = Trend::Delayed(time - scheduled);
            }
            scheduled_before = event.scheduled();
        }
    }
    estimates
}

/// Rounds up.
fn two_thirds(length: Seconds) -> Seconds {
    let length = length.0.max(0);
    Seconds(length - length / 3)
}
