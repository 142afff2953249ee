//! Picks the change at which the rider stays, for a journey that gets off at the via place more than once.

use super::path::{Joint, PathLeg};
use super::refine::{Refiner, Runs};

const STAY: Joint = Joint::Transfer { is_via: true };
const PLAIN: Joint = Joint::Transfer { is_via: false };

impl Refiner<'_> {
    /// Moves the stay if that frees its change for a better place or lets the rider leave later, and says whether it
    /// did.
    pub(super) fn move_stay(&mut self, path: &mut Vec<PathLeg>, may_leave_later: bool) -> bool {
        let Some(old) = path.iter().position(|leg| leg.joint == STAY) else { return false };
        for new in 1..path.len() {
            if path[new].joint != PLAIN || !self.gets_off_at_via(&path[new - 1], &path[new]) {
                continue;
            }
            let mut moved = path.clone();
            (moved[old].joint, moved[new].joint) = (PLAIN, STAY);
            let fits = self.can_transfer(&moved[new - 1], &moved[new]);
            // To make room for the stay, a ride before it may have to be an earlier one.
            if fits && self.choose_transfer(&mut moved[old - 1..=old])
                || may_leave_later && self.leave_later(&mut moved, Runs::All)
            {
                *path = moved;
                return true;
            }
        }
        false
    }
}
