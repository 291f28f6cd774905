//! Finding the cells of a text that has nothing to clean, as most large files are. It then need not be copied.

/// Tested at once, so that a text that is not plain is soon given up.
const BLOCK: usize = 4096;

/// Whether a cell of such bytes is to be taken as it is.
#[inline]
pub fn is_plain(byte: u8) -> bool {
    byte.is_ascii_graphic() & (byte != b'\'') & (byte != b'=') & (byte != b'"')
}

/// Where each cell starts, and at last where the next would. None unless all is plain and each line starts with a cell.
pub fn cell_starts(text: &[u8], delimiter: u8) -> Option<Vec<u32>> {
    let ends_cell = |byte: u8| (byte == delimiter) | (byte == b'\n');
    let mut cells = 0;
    for block in text.chunks(BLOCK) {
        // Without stopping at the first fault, many bytes are tested at once.
        if !block.iter().fold(true, |all, &byte| all & (is_plain(byte) | ends_cell(byte))) {
            return None;
        }
        cells += usize::from(block.iter().map(|&byte| u16::from(ends_cell(byte))).sum::<u16>());
    }
    let has_blank_start = [b'\n', delimiter]
        .into_iter()
        .any(|first| text.first() == Some(&first) || memchr::memmem::find(text, &[b'\n', first]).is_some());
    if has_blank_start || text.last() != Some(&b'\n') {
        return None;
    }
    let mut starts = Vec::with_capacity(cells + 1);
    starts.push(0);
    let (blocks, rest) = text.as_chunks::<64>();
    let last: [u8; 64] = std::array::from_fn(|index| rest.get(index).copied().unwrap_or(b'0'));
    for (first, block) in (0..).step_by(64).zip(blocks.iter().chain([&last])) {
        // A bit for each byte spares a branch at each, which could not be foreseen.
        let mut ends = as_bits(&block.map(|byte| u8::from(ends_cell(byte))));
        starts.extend((0..ends.count_ones()).map(|_| {
            let end = first + ends.trailing_zeros();
            ends &= ends - 1;
            end + 1
        }));
    }
    Some(starts)
}

/// Of zeros and ones, with the first as the lowest.
#[inline]
fn as_bits(marks: &[u8; 64]) -> u64 {
    /// Multiplying by this gathers the lowest bits of eight bytes in the highest byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let eights = marks.as_chunks().0.iter().map(|&eight| u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56);
    eights.rev().fold(0, |later, eight| later << 8 | eight)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_text_with_nothing_to_clean_is_taken() {
        assert_eq!(cell_starts(b"a;bc\nd;;1,5\n", b';'), Some(vec![0, 2, 5, 7, 8, 12]));
        let long = "1,22,333\n".repeat(50);
        let after_ends = long.match_indices([',', '\n']).map(|(end, _)| end as u32 + 1);
        assert_eq!(cell_starts(long.as_bytes(), b','), Some([0].into_iter().chain(after_ends).collect()));
        for text in ["", "a,b", "a, b\n", "a,'1\n", "a,\"b\"\n", "a\n\nb\n", "\na\n", "a\n,b\n", "\u{feff}a\n"] {
            assert_eq!(cell_starts(text.as_bytes(), b','), None, "{text:?}");
        }
    }
}
