//! The transfers of one day in flat arrays (section 4.3 of the paper).

use crate::engine::network::{RouteStopId, RouteTripId, RunKey};
use crate::engine::support::branchless::Filler;
use crate::engine::support::prefetch::prefetch;
use crate::timetable::Id;

/// Route trips are stored and extracted in chunks of this many.
pub const CHUNK_TRIPS: usize = 16;

/// So many transfers can be read from anywhere in a chunk, which lets a search copy a call's without a loop.
pub const PADDING: usize = 6;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    /// Relative to the day that the transfers are for.
    pub run: RunKey,
    /// The route stop after the one at which the rider gets on. It is one past the route's last if the transfer is of
    /// use only for staying aboard beyond that.
    pub route_stop: RouteStopId,
}

const _: () = assert!(size_of::<Transfer>() == 8);

/// The transfers of one run, call by call.
#[derive(Clone, Copy)]
pub struct RunTransfers<'a> {
    starts: &'a [u32],
    transfers: &'a [Transfer],
}

/// The transfers from one call. Making one reads neither them nor where they begin.
#[derive(Clone, Copy)]
pub struct CallTransfers<'a> {
    bounds: &'a [u32; 2],
    transfers: &'a [Transfer],
}

impl<'a> CallTransfers<'a> {
    /// A slice that begins with them and has at least [`PADDING`] more, and their number.
    #[inline]
    pub fn padded(self) -> (&'a [Transfer], usize) {
        (&self.transfers[self.bounds[0] as usize..], (self.bounds[1] - self.bounds[0]) as usize)
    }

    #[inline]
    pub fn prefetch_bounds(self) {
        prefetch(self.bounds, 0);
    }

    #[inline]
    pub fn prefetch(self) {
        prefetch(self.transfers, self.bounds[0] as usize);
        prefetch(self.transfers, self.bounds[0] as usize + PADDING - 1);
    }
}

impl<'a> RunTransfers<'a> {
    #[inline]
    pub fn at_call(self, call: usize) -> CallTransfers<'a> {
        CallTransfers {
            bounds: self.starts[call..].first_chunk().expect("a call of the run"),
            transfers: self.transfers,
        }
    }

    pub fn all(self, call_count: usize) -> &'a [Transfer] {
        &self.transfers[self.starts[0] as usize..self.starts[call_count] as usize]
    }

    /// Returns the index of the last call from which there is such a transfer.
    pub fn last_call_with(self, call_count: usize, is_such: impl Fn(&Transfer) -> bool) -> Option<usize> {
        let position = self.starts[0] + self.all(call_count).iter().rposition(is_such)? as u32;
        Some(self.starts[..call_count].partition_point(|&start| start <= position) - 1)
    }
}

/// The transfers of [`CHUNK_TRIPS`] route trips. While it is read from the index, it holds them in their stored form.
pub struct Chunk<T = Transfer> {
    /// For each route trip, where its calls begin in `starts`.
    trips: [u32; CHUNK_TRIPS],
    starts: Vec<u32>,
    transfers: Vec<T>,
}

impl Filler for Transfer {
    const FILLER: Self = Self { run: RunKey::NONE, route_stop: RouteStopId(0) };
}

/// Takes the transfers of one run, in the order of their calls.
pub struct RunWriter<'a, T> {
    /// Where the run's transfers begin, and then where those of each call end, if it has any.
    starts: &'a mut [u32],
    transfers: &'a mut [T],
    count: u32,
}

impl<T> RunWriter<'_, T> {
    /// Returns `None` if there is no such call, or no room.
    #[inline(always)]
    pub fn offer(&mut self, call: usize, transfer: T, is_wanted: bool) -> Option<()> {
        *self.transfers.get_mut(self.count as usize)? = transfer;
        self.count += u32::from(is_wanted);
        *self.starts[1..].get_mut(call)? = self.count;
        Some(())
    }
}

/// A call without transfers ends where the one before it does.
impl<T> Drop for RunWriter<'_, T> {
    #[inline]
    fn drop(&mut self) {
        let mut end = 0;
        for start in self.starts.iter_mut() {
            end = end.max(*start);
            *start = end;
        }
    }
}

impl<T: Filler> Chunk<T> {
    /// Makes one with room for so many offers.
    pub fn new(offers: usize) -> Self {
        Self { trips: [ABSENT; CHUNK_TRIPS], starts: vec![0], transfers: vec![T::FILLER; offers] }
    }

    pub fn transfer_count(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    #[inline]
    pub fn add_run(&mut self, route_trip: RouteTripId, call_count: usize) -> RunWriter<'_, T> {
        let first = self.starts.len() - 1;
        let count = self.transfer_count() as u32;
        self.trips[route_trip.index() % CHUNK_TRIPS] = first as u32;
        self.starts.resize(first + 1 + call_count, 0);
        RunWriter { starts: &mut self.starts[first..], transfers: &mut self.transfers, count }
    }

    /// Makes the chunk that searches read, unless `convert` refuses a transfer.
    #[inline]
    pub fn finish(mut self, convert: impl Fn(T) -> Option<Transfer>) -> Option<Chunk> {
        let count = self.transfer_count();
        let mut transfers = vec![Transfer::FILLER; count + PADDING];
        for (transfer, &written) in transfers.iter_mut().zip(&self.transfers[..count]) {
            *transfer = convert(written)?;
        }
        self.starts.shrink_to_fit();
        Some(Chunk { trips: self.trips, starts: self.starts, transfers })
    }
}

impl Chunk {
    /// Returns `None` if it has nothing for the run.
    #[inline]
    pub fn run(&self, route_trip: RouteTripId) -> Option<RunTransfers<'_>> {
        let first = self.trips[route_trip.index() % CHUNK_TRIPS];
        (first != ABSENT).then(|| RunTransfers { starts: &self.starts[first as usize..], transfers: &self.transfers })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.transfers)
    }
}
