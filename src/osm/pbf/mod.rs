//! Reads the blocks of a PBF file on all cores, a few at a time.

mod block;
mod frames;
mod survey;
mod wire;

use std::io::{Read, Seek};
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

pub(super) use self::block::Block;
use self::frames::{Frame, FrameKind, damaged};
pub(super) use self::survey::Contents;
use super::error::Fault;
use crate::base::progress::Progress;
use crate::gtfs::text::clean;

/// A file whose blocks are all there and whose features are known.
pub(super) struct Pbf<'a, R> {
    file: Mutex<R>,
    /// These are the blocks of data.
    frames: Vec<Frame>,
    progress: &'a Progress,
}

impl<'a, R: Read + Seek + Send> Pbf<'a, R> {
    pub fn open(mut file: R, progress: &'a Progress) -> Result<Self, Fault> {
        let mut frames = frames::list(&mut file, progress)?;
        for frame in frames.iter().filter(|frame| frame.kind == FrameKind::Header) {
            progress.check()?;
            let packed = frames::read_at(&mut file, frame.start, frame.length)?;
            let header = frames::unpack(&packed).and_then(|bytes| block::header(&bytes));
            check_features(&header.map_err(|damage| damaged(frame.start, damage))?)?;
        }
        frames.retain(|frame| frame.kind == FrameKind::Data);
        Ok(Self { file: Mutex::new(file), frames, progress })
    }

    /// Runs `read` on the blocks whose numbers `is_wanted` picks. `take` gets the results in the order of the file, so
    /// that nothing depends on the threads.
    pub fn pass<T: Send>(
        &self,
        stage: &str,
        is_wanted: impl Fn(usize) -> bool,
        read: impl Fn(&Block) -> Result<T, Fault> + Sync,
        mut take: impl FnMut(T) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let wanted = self.frames.iter().enumerate().filter(|&(number, _)| is_wanted(number));
        let frames: Vec<Frame> = wanted.map(|(_, &frame)| frame).collect();
        self.progress.begin(stage, frames.iter().map(|frame| frame.length as u64).sum());
        for batch in frames.chunks(8 * rayon::current_num_threads()) {
            let results: Vec<_> = batch.par_iter().map(|&frame| read(&self.block(frame)?)).collect();
            results.into_iter().try_for_each(|result| take(result?))?;
        }
        Ok(())
    }

    fn block(&self, frame: Frame) -> Result<Block, Fault> {
        self.progress.check()?;
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let packed = frames::read_at(&mut *file, frame.start, frame.length)?;
        drop(file);
        let block = frames::unpack(&packed).and_then(|bytes| Block::new(frame.start, bytes));
        self.progress.advance(frame.length as u64);
        block.map_err(|damage| damaged(frame.start, damage))
    }
}

fn check_features(header: &osmpbf::HeaderBlock) -> Result<(), Fault> {
    let mut required = header.required_features().iter().map(String::as_str);
    let cause = match required.find(|feature| !matches!(*feature, "OsmSchema-V0.6" | "DenseNodes")) {
        Some("HistoricalInformation") => "this is a history file, with past versions of the map; use an extract".into(),
        Some(feature) => {
            let feature: String = clean(feature).chars().take(80).collect();
            format!("the extract requires the unknown feature \"{feature}\"")
        }
        None if header.optional_features().iter().any(|feature| feature == "LocationsOnWays") => {
            "the extract keeps its positions in its ways (LocationsOnWays); use the one that it was made from".into()
        }
        None => return Ok(()),
    };
    Err(Fault::Cause(cause))
}
