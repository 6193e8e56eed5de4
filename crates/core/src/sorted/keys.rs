//! Columns as ordered keys: how each kind compares, and the number that stands for it in an index.
//!
//! That number is the key's *digest*. A greater key never has a lesser digest.
//!
//! ```text
//! i32, u32, f64:  the key
//! i64, u64:       its distance from the least key, rounded to an f64
//! records:        six bytes, big-endian, from after the prefix that all keys share; a code unit
//!                 below 255 is one byte, and any other is 255 and then its own two
//! ```
//!
//! Snapshots store digests, so these rules must never change.

use std::cmp::Ordering;

use super::simd::Lane;
use crate::columns::records::{Payload, Records};
use crate::memory::prefetch;

pub const DIGEST_BYTES: u32 = 6;

pub trait Ordered: Copy {
    type Key: Copy + PartialOrd;
    type Digest: Lane;

    fn count(self) -> usize;
    fn key(self, index: usize) -> Self::Key;
    /// Starts to load the key. The index may be out of bounds.
    fn prefetch_key(self, index: usize);
    /// The digest function for keys that span from `least` to `greatest`. It takes any key.
    fn digester(least: Self::Key, greatest: Self::Key) -> impl Fn(Self::Key) -> Self::Digest;

    /// The column itself, if its keys are their own digests.
    fn as_digests(&self) -> Option<&[Self::Digest]> {
        None
    }

    /// The digest function of a column that ascends and is not empty.
    fn sorted_digester(self) -> impl Fn(Self::Key) -> Self::Digest {
        Self::digester(self.key(0), self.key(self.count() - 1))
    }
}

macro_rules! number_column {
    ($number:ty, $digest:ty, $($rest:item)*) => {
        impl Ordered for &[$number] {
            type Key = $number;
            type Digest = $digest;

            fn count(self) -> usize {
                self.len()
            }

            #[inline(always)]
            fn key(self, index: usize) -> $number {
                self[index]
            }

            #[inline(always)]
            fn prefetch_key(self, index: usize) {
                prefetch(self, index);
            }

            $($rest)*
        }
    };
}

macro_rules! own_digests {
    ($($number:ty),*) => {$(number_column! {
        $number,
        $number,
        fn digester(_: $number, _: $number) -> impl Fn($number) -> $number {
            |key| key
        }
        fn as_digests(&self) -> Option<&[$number]> {
            Some(self)
        }
    })*};
}

macro_rules! rounded_digests {
    ($($number:ty),*) => {$(number_column! {
        $number,
        f64,
        fn digester(least: $number, _: $number) -> impl Fn($number) -> f64 {
            move |key| key.max(least).abs_diff(least) as f64
        }
    })*};
}

own_digests!(i32, u32, f64);
rounded_digests!(i64, u64);

/// A payload as a sequence of code units, which are bytes unless it is wide.
#[derive(Clone, Copy, Debug)]
pub struct Units<'a>(pub Payload<'a>);

impl Units<'_> {
    fn len(self) -> usize {
        self.0.bytes.len() >> usize::from(self.0.wide)
    }

    #[inline]
    fn unit(self, index: usize) -> u16 {
        let Payload { bytes, wide } = self.0;
        if wide {
            u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]])
        } else {
            bytes[index].into()
        }
    }

    fn iter(self) -> impl Iterator<Item = u16> {
        (0..self.len()).map(move |index| self.unit(index))
    }

    /// Compares the first `limit` units of each.
    #[inline]
    fn compare(self, other: Self, limit: usize) -> Ordering {
        if self.0.wide || other.0.wide {
            return self.iter().take(limit).cmp(other.iter().take(limit));
        }
        self.0.bytes[..self.len().min(limit)].cmp(&other.0.bytes[..other.len().min(limit)])
    }

    #[inline]
    fn digest(self, skip: usize) -> f64 {
        let (mut digest, mut bytes) = (0u64, 0);
        for index in skip..self.len() {
            if bytes >= DIGEST_BYTES {
                break;
            }
            let unit = u64::from(self.unit(index));
            let (code, width) = if unit < 0xff { (unit, 1) } else { (0xff_0000 | unit, 3) };
            bytes += width;
            digest |= code << (64 - 8 * bytes);
        }
        (digest >> (64 - 8 * DIGEST_BYTES)) as f64
    }
}

impl PartialEq for Units<'_> {
    /// Text is wide only if it must be, so equal units are equal payloads.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl PartialOrd for Units<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.compare(*other, usize::MAX))
    }
}

impl<'a> Ordered for Records<'a> {
    type Key = Units<'a>;
    type Digest = f64;

    fn count(self) -> usize {
        self.starts.len()
    }

    #[inline]
    fn key(self, index: usize) -> Units<'a> {
        Units(self.payload(index))
    }

    #[inline]
    fn prefetch_key(self, index: usize) {
        self.prefetch(index);
    }

    fn digester(least: Units<'a>, greatest: Units<'a>) -> impl Fn(Units<'a>) -> f64 {
        let shared = least.iter().zip(greatest.iter()).take_while(|(a, b)| a == b).count();
        move |key| match key.compare(least, shared) {
            Ordering::Less => 0.0,
            Ordering::Equal => key.digest(shared),
            Ordering::Greater => f64::INFINITY,
        }
    }
}

/// A column of any ordered kind, for callers that learn the kind at run time.
#[derive(Clone, Copy)]
pub enum OrderedColumn<'a> {
    I32(&'a [i32]),
    U32(&'a [u32]),
    F64(&'a [f64]),
    I64(&'a [i64]),
    U64(&'a [u64]),
    Records(Records<'a>),
}

/// Evaluates `$body` with `OrderedColumn`s of one kind rebound as their `Ordered`.
#[macro_export]
macro_rules! with_ordered {
    ($($column:ident),+ => $body:expr) => {{
        use $crate::sorted::keys::OrderedColumn::{F64, I32, I64, Records, U32, U64};
        #[allow(unreachable_patterns, reason = "one column always matches")]
        match ($($column,)+) {
            ($(I32($column),)+) => $body,
            ($(U32($column),)+) => $body,
            ($(F64($column),)+) => $body,
            ($(I64($column),)+) => $body,
            ($(U64($column),)+) => $body,
            ($(Records($column),)+) => $body,
            _ => panic!("the key columns are of different kinds"),
        }
    }};
}
