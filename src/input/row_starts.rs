//! Where the rows of a sheet start. In most long files that follows from a row's position, and need not be stored.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RowStart {
    pub line: u32,
    /// Counted through the whole sheet.
    pub first_cell: u32,
}

#[derive(Debug, Clone, Default)]
pub struct RowStarts {
    /// So many rows at the top are on one line after another, and start `width` cells apart.
    even: u32,
    width: u32,
    /// All the rows below those.
    listed: Vec<RowStart>,
    expected_rows: usize,
}

impl RowStarts {
    /// So that millions are not moved as they come, should they have to be listed.
    pub fn expect_rows(&mut self, rows: usize) {
        self.expected_rows = rows;
    }

    #[inline]
    pub fn push(&mut self, start: RowStart) {
        if self.listed.is_empty() {
            if self.even == 1 {
                self.width = start.first_cell;
            }
            if start == self.of_even_row(self.even) {
                self.even += 1;
                return;
            }
            self.listed.reserve_exact(self.expected_rows.saturating_sub(self.len()));
        }
        self.listed.push(start);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.even as usize + self.listed.len()
    }

    #[inline]
    pub fn get(&self, row: usize) -> Option<RowStart> {
        match row.checked_sub(self.even as usize) {
            None => Some(self.of_even_row(row as u32)),
            Some(nth) => self.listed.get(nth).copied(),
        }
    }

    #[inline]
    fn of_even_row(&self, row: u32) -> RowStart {
        RowStart { line: row + 1, first_cell: row * self.width }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        /// Each row has some blank lines above it, and some cells.
        #[test]
        fn rows_come_back_as_they_were_given(rows in prop::collection::vec((0..8_u32, 0..8_u32), 0..12)) {
            let (mut given, mut starts) = (Vec::new(), RowStarts::default());
            let mut next = RowStart { line: 1, first_cell: 0 };
            for (blank_lines, more_cells) in rows.into_iter().map(|(lines, cells)| (lines / 7, cells / 7)) {
                next.line += blank_lines;
                given.push(next);
                starts.push(next);
                next = RowStart { line: next.line + 1, first_cell: next.first_cell + 3 + more_cells };
            }
            prop_assert_eq!(starts.len(), given.len());
            for row in 0..=given.len() {
                prop_assert_eq!(starts.get(row), given.get(row).copied());
            }
        }
    }

    #[test]
    fn of_an_even_table_only_what_follows_a_blank_line_is_stored() {
        let mut starts = RowStarts::default();
        (0..1000).for_each(|row| starts.push(RowStart { line: row + 1, first_cell: 5 * row }));
        let note = RowStart { line: 1002, first_cell: 5000 };
        starts.push(note);
        assert_eq!(starts.listed, [note]);
    }
}
