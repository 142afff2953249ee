//! Unpacks a table on one thread while another reads its rows.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

const BLOCK_BYTES: usize = 1 << 18;
const BLOCKS_AHEAD: usize = 4;

/// Gives `consume` the bytes of `source`, and its error after all that came before it.
pub(super) fn read_ahead<T>(mut source: impl Read + Send, consume: impl FnOnce(&mut dyn Read) -> T) -> io::Result<T> {
    let (sender, blocks) = mpsc::sync_channel(BLOCKS_AHEAD);
    // It ends at the last block, or when nobody reads on.
    let produce = move || {
        loop {
            let mut block = Vec::with_capacity(BLOCK_BYTES);
            let outcome = source.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut block);
            sender.send(Ok(block))?;
            match outcome {
                Ok(BLOCK_BYTES) => {}
                Ok(_) => return Ok(()),
                Err(error) => return sender.send(Err(error)),
            }
        }
    };
    thread::scope(|scope| {
        thread::Builder::new().spawn_scoped(scope, produce)?;
        Ok(consume(&mut Blocks { current: Cursor::default(), blocks }))
    })
}

struct Blocks {
    current: Cursor<Vec<u8>>,
    blocks: Receiver<io::Result<Vec<u8>>>,
}

impl Read for Blocks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.current.position() == self.current.get_ref().len() as u64 {
            let Ok(block) = self.blocks.recv() else { break };
            self.current = Cursor::new(block?);
        }
        self.current.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("broken"))
        }
    }

    #[test]
    fn every_byte_comes_before_the_end_or_the_error() {
        for length in [0, 1, BLOCK_BYTES, 7 * BLOCK_BYTES + 5] {
            let bytes: Vec<u8> = (0..length).map(|index| (index % 251) as u8).collect();
            let mut read = Vec::new();
            read_ahead(&bytes[..], |source| source.read_to_end(&mut read)).unwrap().unwrap();
            assert!(read == bytes);
            read.clear();
            let outcome = read_ahead(bytes.chain(Broken), |source| source.read_to_end(&mut read)).unwrap();
            assert_eq!(outcome.unwrap_err().to_string(), "broken");
            assert!(read == bytes);
        }
    }

    #[test]
    fn a_reader_can_leave_an_endless_source() {
        let first = |source: &mut dyn Read| source.read(&mut [0; 3]).unwrap();
        assert_eq!(read_ahead(io::repeat(7), first).unwrap(), 3);
    }
}
