//! Where a run goes on the ground, and how far it has got.

use super::run::Run;
use crate::timetable::{Moment, PieceId, Position, StopId};

impl Run {
    /// Returns the way from a call to the next with both ends, along the shape if there is one. It leaves out an end
    /// whose stop has no position, and is empty for the last call.
    pub(crate) fn way(&self, call: usize) -> Vec<Position> {
        if call + 1 >= self.calls().len() {
            return Vec::new();
        }
        let [start, end] = [call, call + 1].map(|call| self.position_of(self.call(call).stop));
        let bends = self.piece(call).into_iter().flat_map(|piece| self.timetable.data.shapes.bends(piece));
        start.into_iter().chain(bends).chain(end).collect()
    }

    /// Returns the piece of its trip's shape from a call to the next, unless a change takes it another way there.
    fn piece(&self, call: usize) -> Option<PieceId> {
        let (trip, shapes) = (self.model_id()?, &self.timetable.data.shapes);
        let shape = shapes.of_trip(trip)?;
        let stops = [call, call + 1].map(|call| self.call(call).scheduled_stop);
        let scheduled = self.timetable.trip_calls(trip);
        let is_same =
            |&index: &usize| index + 1 < scheduled.len() && [scheduled[index].stop, scheduled[index + 1].stop] == stops;
        shapes.piece(shape, [call].into_iter().chain(0..scheduled.len()).find(is_same)?)
    }

    /// Returns where its times put it, if it is between its first arrival and its last departure.
    pub(crate) fn position_at(&self, moment: Moment) -> Option<Position> {
        let (mut next, mut end) = (0, self.calls().len());
        while next < end {
            let middle = next.midpoint(end);
            if self.call(middle).departure < moment { next = middle + 1 } else { end = middle }
        }
        if next == self.calls().len() {
            return None;
        }
        let call = self.call(next);
        if call.arrival <= moment {
            return self.position_of(call.stop);
        }
        let left = self.call(next.checked_sub(1)?).departure;
        let share = f64::from((moment - left).0) / f64::from((call.arrival - left).0);
        Position::along(&self.way(next - 1), share)
    }

    fn position_of(&self, stop: StopId) -> Option<Position> {
        let stop = self.timetable.stop(stop);
        stop.position.or_else(|| self.timetable.stop(stop.parent?).position)
    }
}
