//! Picks the transfer at which the rider stays, for a journey that gets off at the via place more than once.

use super::path::{Joint, PathLeg};
use super::refine::{Departure, Refiner, Substitutes};

impl Refiner<'_> {
    /// Returns the path with the stay at another visit, if that frees its transfer for a better place or lets the rider
    /// leave later.
    pub(super) fn with_stay_moved(&mut self, path: &[PathLeg], departure: Departure) -> Option<Vec<PathLeg>> {
        let old = path.iter().position(|leg| leg.joint == Joint::STAY)?;
        for new in 1..path.len() {
            if path[new].joint != Joint::PLAIN || !self.gets_off_at_via(&path[new - 1], &path[new]) {
                continue;
            }
            let mut moved = path.to_vec();
            moved[old].joint = Joint::PLAIN;
            moved[new].joint = Joint::STAY;
            if self.can_transfer(&moved[new - 1], &moved[new])
                && let Some(better) = self.better_transfer(&moved, old)
            {
                moved[old - 1..=old].copy_from_slice(&better);
                return Some(moved);
            }
            // To make room for the stay, a ride before it may have to be an earlier one.
            if let Some(later) = self.later_path(&moved, departure, Substitutes::All) {
                return Some(later);
            }
        }
        None
    }
}
