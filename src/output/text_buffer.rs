//! The text of millions of cells. Copying a fixed number of bytes, and counting fewer, is quicker than copying just enough.

use super::decimal::{ROOM, push_decimal, write_short};

const PIECE: usize = 32;

/// Text that is written again and again.
pub struct Snippet {
    first: [u8; PIECE],
    rest: Box<[u8]>,
    length: usize,
}

impl Snippet {
    pub fn new(text: &str) -> Self {
        let (start, rest) = text.as_bytes().split_at(text.len().min(PIECE));
        let mut first = [0; PIECE];
        first[..start.len()].copy_from_slice(start);
        Self { first, rest: rest.into(), length: start.len() }
    }
}

#[derive(Default)]
pub struct TextBuffer {
    /// Longer than the text.
    bytes: Vec<u8>,
    length: usize,
}

impl TextBuffer {
    pub fn clear(&mut self) {
        self.length = 0;
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    #[inline(always)]
    fn room<const N: usize>(&mut self) -> &mut [u8; N] {
        if self.bytes.len() < self.length + N {
            self.grow(N);
        }
        &mut self.bytes[self.length..self.length + N].as_chunks_mut().0[0]
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        self.bytes.resize(2 * (self.length + needed), 0);
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) {
        if self.bytes.len() < self.length + bytes.len() {
            self.grow(bytes.len());
        }
        self.bytes[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    #[inline(always)]
    pub fn push_byte(&mut self, byte: u8) {
        *self.room() = [byte];
        self.length += 1;
    }

    #[inline(always)]
    pub fn push_snippet(&mut self, snippet: &Snippet) {
        *self.room() = snippet.first;
        self.length += snippet.length;
        if !snippet.rest.is_empty() {
            self.push_bytes(&snippet.rest);
        }
    }

    /// With four decimals, or nothing if it is not finite; and then the byte `after`.
    #[inline(always)]
    pub fn push_cell(&mut self, value: f64, after: u8) {
        let room = self.room::<ROOM>();
        match write_short(room, value) {
            Some(length) => {
                room[length] = after;
                self.length += length + 1;
            }
            None => {
                self.push_long(value);
                self.push_byte(after);
            }
        }
    }

    /// Without trailing zeros, but with one decimal.
    #[inline(always)]
    pub fn push_trimmed(&mut self, value: f64) {
        let room = self.room::<ROOM>();
        let Some(length) = write_short(room, value) else { return self.push_long(value) };
        let is_zero = |back: usize| room[length - back] == b'0';
        let zeros = usize::from(is_zero(1)) * (1 + usize::from(is_zero(2)) * (1 + usize::from(is_zero(3))));
        self.length += length - zeros;
    }

    #[cold]
    fn push_long(&mut self, value: f64) {
        if value.is_finite() {
            let mut text = Vec::new();
            push_decimal(&mut text, value);
            self.push_bytes(&text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_of_any_length_comes_out_whole() {
        let (mut text, long) = (TextBuffer::default(), "Žďár nad Sázavou, ".repeat(5));
        for snippet in ["", "a,", &long] {
            text.push_snippet(&Snippet::new(snippet));
        }
        [1.5, f64::NAN, -2e9].into_iter().for_each(|value| text.push_cell(value, b','));
        [100.0, -0.105].into_iter().for_each(|value| text.push_trimmed(value));
        assert_eq!(text.as_bytes(), format!("a,{long}1.5000,,-2000000000.0000,100.0-0.105").as_bytes());
    }
}
