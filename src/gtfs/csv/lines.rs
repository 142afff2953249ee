//! Cuts a stream into lines, whichever way they end.

use std::io::{self, Read};

use crate::base::progress::Progress;
use crate::gtfs::limits;

const CHUNK: usize = 1 << 16;

/// A stream's lines, with a look at those ahead.
pub(super) struct Lines<'a> {
    source: &'a mut dyn Read,
    progress: &'a Progress,
    buffer: Vec<u8>,
    /// Where the current line starts in the buffer.
    start: usize,
    ended: bool,
    /// The current line's number, counted from 1.
    pub number: u32,
}

/// Where a line lies, counted from the start of the current one.
#[derive(Clone, Copy)]
pub(super) struct LineRange {
    start: usize,
    end: usize,
    /// Where the line after it starts.
    next: usize,
    /// How many lines there are from the current one to this one, both included.
    pub lines: u32,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a mut dyn Read, progress: &'a Progress) -> Self {
        Self { source, progress, buffer: Vec::new(), start: 0, ended: false, number: 1 }
    }

    /// Finds the line after `previous`, or else the current line, without passing it.
    pub fn peek(&mut self, previous: Option<LineRange>) -> io::Result<Option<LineRange>> {
        let (start, lines) = previous.map_or((0, 1), |range| (range.next, range.lines + 1));
        let mut searched = start;
        loop {
            let held = &self.buffer[self.start..];
            let end = memchr::memchr2(b'\n', b'\r', &held[searched..]).map_or(held.len(), |at| searched + at);
            if end - start > limits::ROW_BYTES {
                return Err(io::Error::other(format!("the row is over the limit of {} MB", limits::ROW_BYTES >> 20)));
            }
            // A carriage return at the very end may be the first half of a line end.
            if end + 1 < held.len() || self.ended {
                let next = held.len().min(end + if held[end..].starts_with(b"\r\n") { 2 } else { 1 });
                return Ok((start < held.len()).then_some(LineRange { start, end, next, lines }));
            }
            searched = end;
            self.fill()?;
        }
    }

    pub fn bytes(&self, range: LineRange) -> &[u8] {
        &self.buffer[self.start + range.start..self.start + range.end]
    }

    /// Returns the lines from the current one to `last`, with the line ends between them.
    pub fn bytes_through(&self, last: LineRange) -> &[u8] {
        self.bytes(LineRange { start: 0, ..last })
    }

    /// Makes the line after `last` the current one.
    pub fn pass(&mut self, last: LineRange) {
        self.start += last.next;
        self.number += last.lines;
    }

    fn fill(&mut self) -> io::Result<()> {
        self.progress.check().map_err(io::Error::other)?;
        self.buffer.drain(..self.start);
        self.start = 0;
        let count = Read::take(&mut *self.source, CHUNK as u64).read_to_end(&mut self.buffer)?;
        self.ended = count < CHUNK;
        Ok(())
    }
}
