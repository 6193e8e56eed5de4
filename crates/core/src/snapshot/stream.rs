//! The sections of a snapshot, written or read one after another.

use std::io::Read;

use bytemuck::Pod;

use super::checksum::{TRAILER_BYTES, checksum, verify};
use super::head::{ALIGNMENT, HEAD_BYTES, Head, SECTIONS};
use super::refusal::{damaged, unreadable};
use crate::Result;
use crate::memory::try_zeroed;

/// Read and summed a piece at a time, while the piece is still in the cache.
const PIECE_BYTES: usize = 256 << 10;

/// Writes a whole snapshot.
///
/// # Panics
/// Unless `head` has the lengths of `sections`, and `out` is `head.total_bytes()` long.
pub fn write(head: &Head, sections: [&[u8]; SECTIONS], out: &mut [u8]) {
    assert_eq!(out.len() as u64, head.total_bytes());
    out[..HEAD_BYTES].copy_from_slice(&head.encode());
    for (range, section) in head.sections().into_iter().zip(sections) {
        out[range.start as usize..range.end as usize].copy_from_slice(section);
        out[range.end as usize..range.end.next_multiple_of(ALIGNMENT) as usize].fill(0);
    }
    let (body, trailer) = out.split_at_mut(out.len() - TRAILER_BYTES);
    trailer.copy_from_slice(&checksum(0, body).to_le_bytes());
}

/// Reads what follows a head that `Head::parse` has accepted.
pub struct Body<R> {
    source: R,
    lengths: std::array::IntoIter<u64, SECTIONS>,
    /// Of all that has been read, if the snapshot is to be verified.
    sum: Option<u32>,
}

impl<R: Read> Body<R> {
    pub fn new(head: &Head, source: R, verifies: bool) -> Self {
        let sum = verifies.then(|| checksum(0, &head.encode()));
        Self { source, lengths: head.lengths.into_iter(), sum }
    }

    pub fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        for piece in bytes.chunks_mut(PIECE_BYTES) {
            self.source.read_exact(piece).map_err(unreadable)?;
            self.sum = self.sum.map(|sum| checksum(sum, piece));
        }
        Ok(())
    }

    /// The next section.
    pub fn section<T: Pod>(&mut self) -> Result<Vec<T>> {
        let length = self.lengths.next().expect("a section is left");
        if !length.is_multiple_of(size_of::<T>() as u64) {
            return Err(damaged("a section ends inside a number"));
        }
        let mut items = try_zeroed(length as usize / size_of::<T>())?;
        self.fill(bytemuck::cast_slice_mut(&mut items))?;
        let padding = length.next_multiple_of(ALIGNMENT) - length;
        self.fill(&mut [0; ALIGNMENT as usize][..padding as usize])?;
        Ok(items)
    }

    /// Reads the trailer, which comes next.
    pub fn finish(mut self) -> Result<()> {
        let mut trailer = [0; TRAILER_BYTES];
        self.source.read_exact(&mut trailer).map_err(unreadable)?;
        self.sum.map_or(Ok(()), |sum| verify(sum, trailer))
    }
}
