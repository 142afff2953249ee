//! Picks the change at which the rider stays, for a journey that gets off at the via place more than once.

use super::path::{Joint, Piece};
use super::polish::{Polisher, Runs};

const STAY: Joint = Joint::Change { is_via: true };
const PLAIN: Joint = Joint::Change { is_via: false };

impl Polisher<'_> {
    /// Moves the stay if that frees its change for a better place or lets the rider leave later, and says whether it did.
    pub(super) fn move_stay(&mut self, pieces: &mut Vec<Piece>, may_leave_later: bool) -> bool {
        let Some(old) = pieces.iter().position(|piece| piece.joint == STAY) else { return false };
        for new in 1..pieces.len() {
            if pieces[new].joint != PLAIN || !self.gets_off_at_via(&pieces[new - 1], &pieces[new]) {
                continue;
            }
            let mut moved = pieces.clone();
            (moved[old].joint, moved[new].joint) = (PLAIN, STAY);
            let fits = self.can_change(&moved[new - 1], &moved[new]);
            // To make room for the stay, a ride before it may have to be an earlier one.
            if fits && self.choose_change(&mut moved[old - 1..=old])
                || may_leave_later && self.leave_later(&mut moved, Runs::All)
            {
                *pieces = moved;
                return true;
            }
        }
        false
    }
}
