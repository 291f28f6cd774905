//! A long text that is held in small pieces. One block would be moved each time it grew, and leave as much again unused.

use std::io::{Result, Write};

const PIECE_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct Pieces {
    full: Vec<Vec<u8>>,
    last: Vec<u8>,
}

impl Pieces {
    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.full.iter().chain([&self.last]).map(Vec::as_slice).filter(|piece| !piece.is_empty())
    }
}

impl Write for Pieces {
    fn write(&mut self, bytes: &[u8]) -> Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> Result<()> {
        if bytes.len() > self.last.capacity() - self.last.len() {
            self.full.push(std::mem::replace(&mut self.last, Vec::with_capacity(PIECE_BYTES)));
        }
        self.last.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pieces_make_up_what_was_written() {
        let lengths = [0, 1, PIECE_BYTES - 1, 1, 3 * PIECE_BYTES, 0, 7];
        let written: Vec<Vec<u8>> = (0..).zip(lengths).map(|(byte, length)| vec![byte; length]).collect();
        let mut pieces = Pieces::default();
        written.iter().for_each(|bytes| pieces.write_all(bytes).unwrap());
        assert!(pieces.iter().collect::<Vec<_>>().concat() == written.concat());
        assert!(pieces.iter().map(<[u8]>::len).eq([PIECE_BYTES, 1, 3 * PIECE_BYTES, 7]));
    }
}
