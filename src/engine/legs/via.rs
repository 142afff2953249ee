//! Keeps a journey at its via while its legs are moved, where riding through it is enough.

use super::path::{Joint, PathLeg};
use super::refine::Refiner;

impl Refiner<'_> {
    /// Tells whether the path would still meet the via with `legs` in place of those from `index` on. A via with a stay
    /// is tied to one transfer, which sees to it.
    pub(super) fn keeps_via(&self, path: &[PathLeg], index: usize, legs: &[PathLeg]) -> bool {
        if !self.filter.is_via_met_aboard() {
            return true;
        }
        let mut moved = path.to_vec();
        moved[index..][..legs.len()].copy_from_slice(legs);
        self.transfers_at_via(&moved)
            || moved.chunk_by(|_, next| next.joint == Joint::InSeat).any(|ride| self.passes_via(ride))
    }

    pub(super) fn transfers_at_via(&self, path: &[PathLeg]) -> bool {
        path.iter().zip(&path[1..]).any(|(from, to)| to.joint != Joint::InSeat && self.gets_off_at_via(from, to))
    }

    /// Tells whether one ride has a call at the via other than its first and its last.
    pub(super) fn passes_via(&self, ride: &[PathLeg]) -> bool {
        let mut stops =
            ride.iter().flat_map(|leg| leg.board.until(leg.alight.next()).map(|id| self.horizon.stop(leg.run, id)));
        stops.next_back();
        stops.skip(1).any(|stop| self.filter.is_via(stop))
    }
}
