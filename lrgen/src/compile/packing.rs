//! Packs a sparse matrix by row displacement (Tarjan and Yao, 1979): each row, the fullest first,
//! goes to the first offset at which its cells fall on free ones.

use std::cmp::Reverse;

use lrgen_tables::cell::{self, FREE};

use crate::collections::{Map, sorted_by_key};

pub struct Packed {
    pub offsets: Vec<usize>,
    pub cells: Vec<u32>,
}

/// Each row has its cells in the order of their columns, and one without any gets the offset 0.
/// There is a cell for each of the `columns` at every offset, so that no lookup misses the array.
pub fn pack(rows: &[Vec<u32>], columns: usize) -> Packed {
    let filled = (0..rows.len()).filter(|&row| !rows[row].is_empty());
    let fullest_first: Vec<usize> = sorted_by_key(filled, |row| Reverse(rows[row].len()));
    let mut packer = Packer::default();
    let mut placed: Map<&[u32], usize> = Map::from_iter([(&[][..], packer.place(&[]))]);
    let mut offsets: Vec<usize> = vec![0; rows.len()];
    for row in fullest_first {
        offsets[row] = *placed.entry(&rows[row]).or_insert_with(|| packer.place(&rows[row]));
    }
    packer.cells.resize(offsets.iter().max().unwrap_or(&0) + columns, FREE);
    Packed { offsets, cells: packer.cells }
}

#[derive(Default)]
struct Packer {
    cells: Vec<u32>,
    /// One bit for each cell that is taken.
    taken: Vec<u64>,
    /// One bit for each offset that is taken. A cell names only its column, so rows cannot share.
    offsets: Vec<u64>,
    /// For each shape of row, the word of `offsets` before which it is known not to fit.
    searched: Map<Vec<u32>, usize>,
}

impl Packer {
    fn place(&mut self, row: &[u32]) -> usize {
        let columns: Vec<u32> = row.iter().map(|&cell| cell::column(cell).into()).collect();
        let width: usize = columns.last().map_or(0, |&last| last as usize + 1);
        let words: usize = (self.cells.len() + width) / 64 + 3;
        self.taken.resize(words.max(self.taken.len()), 0);
        self.offsets.resize(self.taken.len(), 0);

        let offset: usize =
            self.first_fit(&columns, self.searched.get(&columns).copied().unwrap_or(0));
        self.offsets[offset / 64] |= 1 << (offset % 64);
        self.cells.resize(self.cells.len().max(offset + width), FREE);
        let (cells, taken): (&mut [u32], &mut [u64]) = (&mut self.cells, &mut self.taken);
        for &cell in row {
            let index: usize = offset + cell::column(cell) as usize;
            cells[index] = cell;
            taken[index / 64] |= 1 << (index % 64);
        }
        self.searched.insert(columns, offset / 64);
        offset
    }

    /// Tries 64 offsets at a time.
    fn first_fit(&self, columns: &[u32], mut word: usize) -> usize {
        let (taken, offsets): (&[u64], &[u64]) = (&self.taken, &self.offsets);
        loop {
            let (mut blocked, mut next): (u64, usize) = (offsets[word], 0);
            while blocked != u64::MAX && next < columns.len() {
                let (low, bit) = (word + columns[next] as usize / 64, columns[next] % 64);
                blocked |= taken[low] >> bit | taken[low + 1] << 1 << (63 - bit);
                next += 1;
            }
            if blocked != u64::MAX {
                return word * 64 + blocked.trailing_ones() as usize;
            }
            word += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_finds_its_own_cells_and_no_others() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut row = |_| {
            let density: u16 = random.u16(1..40);
            let columns = (0..150).filter(|_| random.u16(..density) == 0);
            columns.map(|column| cell::new(column, (column + density) % 3)).collect()
        };
        let rows: Vec<Vec<u32>> = (0..200).map(&mut row).chain([Vec::new()]).collect();
        let Packed { offsets, cells } = pack(&rows, 150);
        for (row, offset) in rows.iter().zip(offsets) {
            let own = |column: u16| {
                Some(&cells[offset + column as usize]).filter(|&&cell| cell::column(cell) == column)
            };
            assert_eq!((0..150).filter_map(own).copied().collect::<Vec<u32>>(), *row);
        }
    }
}
