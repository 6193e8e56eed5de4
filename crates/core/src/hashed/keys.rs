//! Columns as keys: how each kind is tagged and compared.

use super::hash::Secret;
use crate::columns::records::Records;
use crate::memory::prefetch;

pub trait Keys: Copy {
    /// Whether equal tags mean equal keys.
    const TAG_IS_KEY: bool = false;

    fn count(self) -> usize;
    fn tag(self, index: usize, secret: &Secret) -> u32;
    fn equals(self, index: usize, other: Self, other_index: usize) -> bool;
    /// Starts to load the column's cell.
    fn prefetch_cell(self, index: usize);
    /// Starts to load what the cell points to.
    fn prefetch_contents(self, _index: usize) {}
}

/// A number, compared by these bits.
pub trait Number: Copy {
    fn bits(self) -> u64;
}

impl Number for u32 {
    fn bits(self) -> u64 {
        self.into()
    }
}

impl Number for u64 {
    fn bits(self) -> u64 {
        self
    }
}

impl Number for f64 {
    /// As in `Map`, every NaN is one key and -0 is 0.
    fn bits(self) -> u64 {
        if self.is_nan() { 0x7ff8 << 48 } else { (self + 0.0).to_bits() }
    }
}

impl<N: Number> Keys for &[N] {
    const TAG_IS_KEY: bool = size_of::<N>() == 4;

    fn count(self) -> usize {
        self.len()
    }

    #[inline]
    fn tag(self, index: usize, secret: &Secret) -> u32 {
        let bits = self[index].bits();
        if Self::TAG_IS_KEY { bits as u32 } else { secret.tag_u64(bits) }
    }

    #[inline]
    fn equals(self, index: usize, other: Self, other_index: usize) -> bool {
        self.get(index).is_some_and(|key| key.bits() == other[other_index].bits())
    }

    #[inline]
    fn prefetch_cell(self, index: usize) {
        prefetch(self, index);
    }
}

impl Keys for Records<'_> {
    fn count(self) -> usize {
        self.starts.len()
    }

    #[inline]
    fn tag(self, index: usize, secret: &Secret) -> u32 {
        secret.tag_record(self.record(index))
    }

    #[inline]
    fn equals(self, index: usize, other: Self, other_index: usize) -> bool {
        self.record(index) == other.record(other_index)
    }

    #[inline]
    fn prefetch_cell(self, index: usize) {
        prefetch(self.starts, index);
    }

    #[inline]
    fn prefetch_contents(self, index: usize) {
        self.prefetch(index);
    }
}

/// A column of any key kind, for callers that learn the kind at run time.
#[derive(Clone, Copy)]
pub enum KeyColumn<'a> {
    Bits32(&'a [u32]),
    Bits64(&'a [u64]),
    Floats(&'a [f64]),
    Records(Records<'a>),
}

/// Evaluates `$body` with two `KeyColumn`s of one kind rebound as their `Keys`.
#[macro_export]
macro_rules! with_keys {
    ($one:ident, $other:ident => $body:expr) => {{
        use $crate::hashed::keys::KeyColumn::{Bits32, Bits64, Floats, Records};
        match ($one, $other) {
            (Bits32($one), Bits32($other)) => $body,
            (Bits64($one), Bits64($other)) => $body,
            (Floats($one), Floats($other)) => $body,
            (Records($one), Records($other)) => $body,
            _ => panic!("the key columns are of different kinds"),
        }
    }};
}
