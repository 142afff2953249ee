//! Pairs the runs between which a rider may stay aboard.

mod blocks;
mod linked;
mod pairs;

use self::pairs::Pairs;
use super::builder::TimetableBuilder;
use super::service_days::ServiceDays;
use super::trips::TripCopies;
use crate::base::progress::Progress;
use crate::gtfs::ImportError;
use crate::gtfs::tables::ReadFeed;

pub(super) fn add(
    feed: &ReadFeed,
    copies: &TripCopies,
    service_days: &ServiceDays,
    builder: &mut TimetableBuilder,
    progress: &Progress,
) -> Result<(), ImportError> {
    let earlier = builder.in_seat_transfers.len();
    let mut pairs = Pairs { feed, copies, builder, progress };
    let linked_days = linked::pair(&mut pairs, service_days)?;
    blocks::pair(&mut pairs, &linked_days)?;
    builder.in_seat_transfers[earlier..].sort_unstable_by_key(|link| (link.from, link.to, link.day_offset));
    Ok(())
}
