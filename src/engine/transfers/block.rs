//! The transfers of one day in flat arrays (section 4.3 of the paper).

use crate::engine::cache::Weighed;
use crate::engine::network::{CourseId, HaltId};
use crate::engine::search::RunKey;
use crate::timetable::Id;

/// Courses are stored, extracted and reduced in parts of this many, each by one thread.
pub const PART: usize = 256;

/// So many transfers can be read from anywhere in a block, which lets a search copy a call's without a loop.
pub const PADDING: usize = 6;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    /// Relative to the day of the block.
    pub run: RunKey,
    /// The halt after the one at which the rider gets on.
    pub halt: HaltId,
}

const _: () = assert!(size_of::<Transfer>() == 8);

/// The transfers of one run, call by call.
#[derive(Clone, Copy)]
pub struct RunTransfers<'a> {
    starts: &'a [u32],
    transfers: &'a [Transfer],
}

/// The transfers from one call.
#[derive(Clone, Copy)]
pub struct CallTransfers<'a> {
    /// They come first, and at least [`PADDING`] others follow.
    pub padded: &'a [Transfer],
    pub count: usize,
}

impl<'a> CallTransfers<'a> {
    pub fn exact(self) -> &'a [Transfer] {
        &self.padded[..self.count]
    }
}

impl<'a> RunTransfers<'a> {
    #[inline]
    pub fn at_call(self, call: usize) -> CallTransfers<'a> {
        let (begin, end) = (self.starts[call] as usize, self.starts[call + 1] as usize);
        CallTransfers { padded: &self.transfers[begin..], count: end - begin }
    }

    pub fn all(self, call_count: usize) -> &'a [Transfer] {
        &self.transfers[self.starts[0] as usize..self.starts[call_count] as usize]
    }
}

pub struct Part {
    /// For each course, where its calls begin in `starts`.
    courses: [u32; PART],
    starts: Vec<u32>,
    transfers: Vec<Transfer>,
}

impl Part {
    pub fn with_capacity(transfers: usize) -> Self {
        Self { courses: [ABSENT; PART], starts: vec![0], transfers: Vec::with_capacity(transfers + PADDING) }
    }

    pub fn begin_run(&mut self, course: CourseId) {
        self.courses[course.index() % PART] = self.starts.len() as u32 - 1;
    }

    #[inline]
    pub fn push(&mut self, transfer: Transfer) {
        self.transfers.push(transfer);
    }

    #[inline]
    pub fn end_call(&mut self) {
        self.starts.push(self.transfers.len() as u32);
    }

    /// Takes back a run that turned out to be unreadable.
    pub fn drop_run(&mut self, course: CourseId) {
        self.courses[course.index() % PART] = ABSENT;
        self.end_call();
    }

    pub fn finish(mut self) -> Self {
        self.transfers.extend([Transfer { run: RunKey::NONE, halt: HaltId(0) }; PADDING]);
        self.starts.shrink_to_fit();
        self.transfers.shrink_to_fit();
        self
    }
}

#[derive(Default)]
pub struct Block(pub Vec<Part>);

impl Block {
    /// `None` if the block holds nothing for the run, whose transfers must then be found on demand.
    #[inline]
    pub fn run(&self, course: CourseId) -> Option<RunTransfers<'_>> {
        let part = self.0.get(course.index() / PART)?;
        let first = part.courses[course.index() % PART];
        (first != ABSENT).then(|| RunTransfers { starts: &part.starts[first as usize..], transfers: &part.transfers })
    }

    #[cfg(feature = "cli")]
    pub fn transfer_count(&self) -> usize {
        self.0.iter().map(|part| part.transfers.len() - PADDING).sum()
    }
}

impl Weighed for Block {
    fn bytes(&self) -> usize {
        let bytes = |part: &Part| size_of::<Part>() + size_of_val(&*part.starts) + size_of_val(&*part.transfers);
        self.0.iter().map(bytes).sum()
    }
}
