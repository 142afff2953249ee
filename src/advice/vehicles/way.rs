//! How far a run has got by its times.

use crate::engine::Run;
use crate::timetable::{Moment, Position};

/// Finds the first call that a run serves and has not left, else its last.
pub(super) fn next_call(run: &Run, now: Moment) -> usize {
    let last = run.calls().len() - 1;
    let (mut low, mut high) = (0, last);
    while low < high {
        let middle = low.midpoint(high);
        if run.call(middle).departure < now { low = middle + 1 } else { high = middle }
    }
    (low..last).find(|&call| !run.call(call).skipped).unwrap_or(last)
}

/// Returns where a run's times put it. It does not go by way of the stops that a detour leaves out.
pub(super) fn position(run: &Run, now: Moment) -> Option<Position> {
    if !run.is_detoured() {
        return run.position_at(now);
    }
    let on_its_way = || run.calls().enumerate().filter(|(_, call)| !call.is_left_out);
    let (next, arrival) = on_its_way().find(|(_, call)| call.departure >= now)?;
    match on_its_way().rfind(|&(index, _)| index < next) {
        Some((last, departure)) if last + 1 < next && now < arrival.arrival => {
            let ends = [run.way(last).first().copied()?, run.way(next - 1).last().copied()?];
            let share = f64::from((now - departure.departure).0) / f64::from((arrival.arrival - departure.departure).0);
            Position::along(&ends, share)
        }
        // It stands at a call that it may reach in the same second as one that it leaves out.
        _ if arrival.arrival <= now && next > 0 => run.way(next - 1).last().copied(),
        _ => run.position_at(now),
    }
}
