//! Reads JSON Lines with bounded memory.

use std::io::{self, BufRead, Read};

use anyhow::{Result, anyhow};

use super::Fields;

/// The longest line, in bytes.
const LONGEST_LINE: usize = 1 << 20;

/// Each line that is not blank, with its number. After a bad line, reading goes on with the next.
pub(crate) struct JsonLines<R> {
    input: R,
    number: usize,
}

impl<R: BufRead> JsonLines<R> {
    pub fn new(input: R) -> Self {
        Self { input, number: 0 }
    }

    fn read(&mut self) -> io::Result<Option<Result<Fields>>> {
        let mut line = Vec::new();
        loop {
            line.clear();
            if self.input.by_ref().take(LONGEST_LINE as u64 + 1).read_until(b'\n', &mut line)? == 0 {
                return Ok(None);
            }
            self.number += 1;
            if line.len() > LONGEST_LINE && !line.ends_with(b"\n") {
                self.input.skip_until(b'\n')?;
                return Ok(Some(Err(anyhow!("the line is longer than the limit of {} MiB", LONGEST_LINE >> 20))));
            }
            let text = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
            if !text.is_empty() {
                return Ok(Some(Fields::parse(text)));
            }
        }
    }
}

impl<R: BufRead> Iterator for JsonLines<R> {
    type Item = io::Result<(usize, Result<Fields>)>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().map(|line| line.map(|fields| (self.number, fields))).transpose()
    }
}
