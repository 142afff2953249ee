//! How trips run between their calls.
//!
//! The bends stay encoded until they are drawn, so that opening a file only has to copy them.

use serde::{Deserialize, Serialize};

use super::ids::{Id, Table, TripId, id_types};
use super::place::Position;

id_types! {
    /// The bends from one call to the next.
    pub(crate) PieceId;
    /// A shape that is cut at the calls of a trip.
    pub(crate) ShapeId;
}

/// Positions are kept to about a metre.
const STEPS_PER_DEGREE: f64 = 1e5;
/// An encoded polyline has five bits of a number in each character from this one on, and a sixth that says "more".
const FIRST_CHARACTER: u8 = b'?';
const MORE: u8 = 0x20;

/// The fields are the layout of the file's section `shapes`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Shapes {
    /// All pieces one after another, each as an encoded polyline.
    polylines: String,
    /// Where each piece ends in `polylines`.
    piece_ends: Table<PieceId, u32>,
    /// Each has a piece for every call but the last, or `None` where it does not fit the stops.
    shapes: Table<ShapeId, Vec<Option<PieceId>>>,
    /// Each entry holds from its trip on, up to that of the next.
    trips: Vec<(TripId, Option<ShapeId>)>,
}

impl Shapes {
    pub fn new(pieces: &Table<PieceId, String>, shapes: Table<ShapeId, Vec<Option<PieceId>>>) -> Self {
        let mut all = Self { shapes, ..Self::default() };
        for piece in pieces.iter() {
            all.polylines.push_str(piece);
            all.piece_ends.push(all.polylines.len() as u32);
        }
        all
    }

    /// Takes the shape of every trip, in their order.
    pub fn assigned(mut self, shapes: impl IntoIterator<Item = Option<ShapeId>>) -> Self {
        for (trip, shape) in shapes.into_iter().enumerate() {
            if self.trips.last().and_then(|&(_, last)| last) != shape {
                self.trips.push((TripId::new(trip), shape));
            }
        }
        if self.is_empty() { Self::default() } else { self }
    }

    pub fn is_empty(&self) -> bool {
        self.trips.is_empty()
    }

    /// Checks that all that it refers to is there. Any polyline of the right characters can be decoded.
    pub(super) fn is_sound(&self, trip_count: usize) -> bool {
        let characters = FIRST_CHARACTER..FIRST_CHARACTER + 2 * MORE;
        self.polylines.bytes().fold(true, |sound, byte| sound & characters.contains(&byte))
            && self.piece_ends.is_sorted()
            && self.piece_ends.last().map_or(0, |&end| end as usize) == self.polylines.len()
            && self.shapes.iter().flatten().flatten().all(|&piece| self.piece_ends.has(piece))
            && self.trips.is_sorted_by(|one, next| one.0 < next.0)
            && self.trips.last().is_none_or(|(trip, _)| trip.index() < trip_count)
            && self.trips.iter().filter_map(|&(_, shape)| shape).all(|shape| self.shapes.has(shape))
    }

    /// Encodes a piece.
    pub fn polyline(bends: impl IntoIterator<Item = Position>) -> String {
        let mut text = String::new();
        let mut before = [0; 2];
        for bend in bends {
            let steps = [bend.latitude, bend.longitude].map(|degrees| (degrees * STEPS_PER_DEGREE).round() as i32);
            for difference in [steps[0] - before[0], steps[1] - before[1]] {
                let mut bits = ((difference << 1) ^ (difference >> 31)).cast_unsigned();
                while bits >= MORE.into() {
                    text.push(char::from(FIRST_CHARACTER + MORE + bits as u8 % MORE));
                    bits >>= 5;
                }
                text.push(char::from(FIRST_CHARACTER + bits as u8));
            }
            before = steps;
        }
        text
    }
}

#[cfg(any(feature = "cli", test))]
impl Shapes {
    pub fn of_trip(&self, trip: TripId) -> Option<ShapeId> {
        self.trips[..self.trips.partition_point(|&(first, _)| first <= trip)].last()?.1
    }

    /// Returns the piece from a call to the next.
    pub fn piece(&self, shape: ShapeId, call: usize) -> Option<PieceId> {
        *self.shapes[shape].get(call)?
    }

    /// Lists the points of a piece, without the stops at its ends.
    pub fn bends(&self, piece: PieceId) -> impl Iterator<Item = Position> {
        let start = self.piece_ends.split_at(piece.index()).0.last().copied().unwrap_or(0);
        let text = &self.polylines.as_bytes()[start as usize..self.piece_ends[piece] as usize];
        let mut differences = text.split_inclusive(|&byte| byte < FIRST_CHARACTER + MORE).map(|number| {
            let bits = number.iter().rfold(0u32, |bits, byte| bits << 5 | u32::from((byte - FIRST_CHARACTER) % MORE));
            f64::from((bits >> 1).cast_signed() ^ -(bits & 1).cast_signed())
        });
        let (mut north, mut east) = (0.0, 0.0);
        let positions = std::iter::from_fn(move || {
            north += differences.next()?;
            east += differences.next()?;
            Some(Position { latitude: north / STEPS_PER_DEGREE, longitude: east / STEPS_PER_DEGREE })
        });
        positions.filter(|position| position.is_on_earth())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one_piece(polyline: &str) -> Shapes {
        let shapes = vec![vec![Some(PieceId(0))]].into();
        Shapes::new(&vec![polyline.to_owned()].into(), shapes).assigned([
            None,
            Some(ShapeId(0)),
            Some(ShapeId(0)),
            None,
        ])
    }

    #[test]
    fn pieces_are_the_encoded_polylines_that_others_write() {
        let bends = [(38.5, -120.2), (40.7, -120.95), (43.252, -126.453)];
        let bends = bends.map(|(latitude, longitude)| Position { latitude, longitude });
        assert_eq!(Shapes::polyline(bends), "_p~iF~ps|U_ulLnnqC_mqNvxq`@");
        assert_eq!(one_piece(&Shapes::polyline(bends)).bends(PieceId(0)).collect::<Vec<_>>(), bends);
    }

    #[test]
    fn neighbouring_trips_share_an_entry() {
        let shapes = one_piece("");
        assert_eq!([0, 1, 2, 3].map(|trip| shapes.of_trip(TripId(trip)).is_some()), [false, true, true, false]);
        assert_eq!(shapes.trips.len(), 2);
    }

    #[test]
    fn what_a_file_holds_is_refused_or_harmless() {
        let sound = one_piece("~~~~~~~~~~~~~~~~?@_");
        assert!(sound.is_sound(4) && !sound.is_sound(3));
        assert_eq!(sound.bends(PieceId(0)).count(), 0);
        let faults: [fn(&mut Shapes); 5] = [
            |shapes| shapes.polylines.replace_range(..1, " "),
            |shapes| shapes.piece_ends[PieceId(0)] += 1,
            |shapes| shapes.shapes[ShapeId(0)][0] = Some(PieceId(1)),
            |shapes| shapes.trips[0].1 = Some(ShapeId(1)),
            |shapes| shapes.trips.reverse(),
        ];
        for fault in faults {
            let mut shapes = sound.clone();
            fault(&mut shapes);
            assert!(!shapes.is_sound(4), "{shapes:?}");
        }
    }
}
