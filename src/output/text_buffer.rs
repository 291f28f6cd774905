//! The text of millions of cells. Copying a fixed number of bytes, and counting fewer, is quicker than copying just enough.

use super::decimal::{ROOM, push_decimal, write_short};

const PIECE: usize = 48;
const LINE: usize = 2 * PIECE + ROOM;

/// Text that is written again and again.
pub struct Snippet {
    first: [u8; PIECE],
    rest: Box<[u8]>,
    /// Of both together.
    length: usize,
}

impl Snippet {
    pub fn new(text: &str) -> Self {
        let (start, rest) = text.as_bytes().split_at(text.len().min(PIECE));
        let mut first = [0; PIECE];
        first[..start.len()].copy_from_slice(start);
        Self { first, rest: rest.into(), length: text.len() }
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
        self.length += snippet.length.min(PIECE);
        if !snippet.rest.is_empty() {
            self.push_bytes(&snippet.rest);
        }
    }

    /// With four decimals, or nothing if it is not finite; and then the byte `after`.
    #[inline(always)]
    fn push_cell(&mut self, value: f64, after: u8) {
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

    /// Each with a comma after it.
    pub fn push_cells(&mut self, values: &[f64]) {
        // Here the length can stay in a register.
        let mut length = self.length;
        for &value in values {
            if let Some(room) = self.bytes[length..].first_chunk_mut()
                && let Some(written) = write_short(room, value)
            {
                room[written] = b',';
                length += written + 1;
            } else {
                self.length = length;
                self.push_cell(value, b',');
                length = self.length;
            }
        }
        self.length = length;
    }

    /// For each of the `values`: the `start`, its key, and itself.
    pub fn push_lines(&mut self, start: &Snippet, keys: &[Snippet], values: &[f64]) {
        let mut length = self.length;
        for (key, &value) in keys.iter().zip(values) {
            match self.bytes[length..].first_chunk_mut().and_then(|room| write_short_line(room, start, key, value)) {
                Some(written) => length += written,
                None => {
                    self.length = length;
                    self.push_snippet(start);
                    self.push_snippet(key);
                    self.push_cell(value, b'\n');
                    length = self.length;
                }
            }
        }
        self.length = length;
    }

    pub fn replace_last(&mut self, byte: u8) {
        self.bytes[self.length - 1] = byte;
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

/// As [`write_short`], after two snippets and with the end of the line.
#[inline(always)]
fn write_short_line(room: &mut [u8; LINE], start: &Snippet, key: &Snippet, value: f64) -> Option<usize> {
    let mut length = 0;
    for snippet in [start, key] {
        if snippet.length > PIECE {
            return None;
        }
        room[length..][..PIECE].copy_from_slice(&snippet.first);
        length += snippet.length;
    }
    length += write_short(room[length..].first_chunk_mut()?, value)?;
    room[length] = b'\n';
    Some(length + 1)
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
        text.push_cells(&[1.5, f64::NAN, -2e9]);
        [100.0, -0.105].into_iter().for_each(|value| text.push_trimmed(value));
        assert_eq!(text.as_bytes(), format!("a,{long}1.5000,,-2000000000.0000,100.0-0.105").as_bytes());
    }

    #[test]
    fn lines_come_out_whole_at_every_length_of_their_labels() {
        let values = [0.25, -12_345.678, f64::NAN, 3e9, -99_999_998.5];
        let cells = ["0.2500", "-12345.6780", "", "3000000000.0000", "-99999998.5000"];
        let (mut text, mut expected) = (TextBuffer::default(), String::new());
        for length in 0..2 * PIECE {
            let (start, key) = ("a".repeat(length), "k".repeat(length * 7 % (PIECE + 3)));
            text.push_lines(&Snippet::new(&start), &values.map(|_| Snippet::new(&key)), &values);
            expected.extend(cells.map(|cell| format!("{start}{key}{cell}\n")));
        }
        assert_eq!(text.as_bytes(), expected.as_bytes());
    }
}
