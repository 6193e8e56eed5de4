//! Keys and values as the file holds them: some bytes, and the form in which to read them.

use bytemuck::{cast_slice, cast_slice_mut};

use super::fault::{Fault, Outcome};
use crate::{Error, ErrorClass, Result};

/// The numbers are part of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    I32 = 1,
    U32,
    F64,
    I64,
    U64,
    String,
    Bytes,
    Tuple,
    Json,
}

impl Kind {
    pub const ALL: [Self; 9] = {
        use Kind::*;
        [I32, U32, F64, I64, U64, String, Bytes, Tuple, Json]
    };

    pub fn name(self) -> &'static str {
        ["i32", "u32", "f64", "i64", "u64", "string", "bytes", "tuple", "json"][self as usize - 1]
    }

    /// The bits of the number `old`, or of 0 for none, after adding `amount`.
    pub(super) fn add(self, old: Option<Item>, amount: Amount) -> Result<u64> {
        let bits = old.map_or(Some(0), Item::bits).ok_or_else(|| {
            let message = "the value to increment must be a number, got another JSON value";
            Error::new(ErrorClass::TypeError, "INVALID_TYPE", message)
        })?;
        let out_of_range = |sum: &dyn std::fmt::Display| {
            let message = format!("the sum must fit the kind '{}', got {sum}", self.name());
            Error::new(ErrorClass::RangeError, "OUT_OF_RANGE", message)
        };
        match amount {
            Amount::Float(amount) => {
                let old = f64::from_bits(bits);
                let sum = old + amount;
                match self {
                    _ if sum == f64::INFINITY => Err(out_of_range(&"Infinity")),
                    _ if sum == f64::NEG_INFINITY => Err(out_of_range(&"-Infinity")),
                    _ if sum.is_nan() => Err(out_of_range(&sum)),
                    Self::I32 if f64::from(sum as i32) != sum => Err(out_of_range(&sum)),
                    Self::U32 if f64::from(sum as u32) != sum => Err(out_of_range(&sum)),
                    _ if rounds_a_count(old, amount) => Err(out_of_range(&format_args!(
                        "{old} + {amount}, which is past 2^53 and would be rounded; \
                         count with the kind 'i64' or 'u64'"
                    ))),
                    _ => Ok(sum.to_bits()),
                }
            }
            Amount::Integer(amount) if self == Self::I64 => {
                let sum = amount.saturating_add((bits as i64).into());
                i64::try_from(sum).map(|sum| sum as u64).map_err(|_| out_of_range(&sum))
            }
            Amount::Integer(amount) => {
                let sum = amount.saturating_add(bits.into());
                u64::try_from(sum).map_err(|_| out_of_range(&sum))
            }
        }
    }
}

/// Whether adding a safe integer to a whole number is inexact, so that a count would stall or skip.
/// Sums of fractions or of larger amounts are measurements, and round as floats do.
fn rounds_a_count(old: f64, amount: f64) -> bool {
    const FIRST_UNSAFE: f64 = (1u64 << 53) as f64;
    let sum = old + amount;
    // Taking the larger operand from the sum is exact, and leaves the other unless it was rounded.
    let is_exact = sum - old == amount && sum - amount == old;
    !is_exact && amount.abs() < FIRST_UNSAFE && amount.fract() == 0.0 && old.fract() == 0.0
}

/// What to add to a number: an integer for the kinds `I64` and `U64`, and otherwise a float.
#[derive(Clone, Copy, Debug)]
pub enum Amount {
    Float(f64),
    Integer(i128),
}

/// The numbers are part of the format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    #[default]
    Bytes,
    Latin1,
    /// Little-endian, with lone surrogates. Only for a text that Latin-1 cannot hold.
    Utf16,
    /// Eight bytes: an integer for the kinds `I64` and `U64`, and otherwise a double. A JSON number
    /// has this form too, so that an increment never makes it longer.
    Number,
}

impl Form {
    pub(super) fn from_bits(bits: u64) -> Self {
        [Self::Bytes, Self::Latin1, Self::Utf16, Self::Number][bits as usize & 3]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item<'a> {
    pub form: Form,
    pub bytes: &'a [u8],
}

impl Item<'_> {
    /// The bits of a number.
    pub fn bits(self) -> Option<u64> {
        let bytes = self.bytes.try_into().ok().filter(|_| self.form == Form::Number);
        bytes.map(u64::from_le_bytes)
    }
}

/// An item of its own, which can be reused for the next.
#[derive(Clone, Debug, Default)]
pub struct ItemBuffer {
    form: Form,
    len: usize,
    /// Words, so that UTF-16 is aligned. There may be more than the item needs.
    words: Vec<u64>,
}

impl ItemBuffer {
    #[inline]
    pub fn item(&self) -> Item<'_> {
        Item { form: self.form, bytes: &cast_slice(&self.words)[..self.len] }
    }

    /// The code units of an item in UTF-16.
    pub fn units(&self) -> &[u16] {
        &cast_slice(&self.words)[..self.len / 2]
    }

    pub fn allocated_bytes(&self) -> usize {
        size_of_val(&*self.words)
    }

    /// Makes it an item of that form and length, and returns the words to fill.
    #[inline]
    pub(super) fn prepare(&mut self, form: Form, len: usize) -> Outcome<&mut [u64]> {
        let words = len.div_ceil(8);
        if words > self.words.len() {
            self.words = bytemuck::try_zeroed_vec(words).map_err(|()| Fault::OutOfMemory)?;
        }
        (self.form, self.len) = (form, len);
        Ok(&mut self.words[..words])
    }

    #[inline]
    fn prepare_bytes(&mut self, form: Form, len: usize) -> Result<&mut [u8]> {
        let words = self.prepare(form, len).map_err(|_| Error::out_of_memory())?;
        Ok(&mut cast_slice_mut(words)[..len])
    }

    #[inline]
    pub fn set(&mut self, item: Item) -> Result<()> {
        self.prepare_bytes(item.form, item.bytes.len())?.copy_from_slice(item.bytes);
        Ok(())
    }

    #[inline]
    pub fn set_bits(&mut self, bits: u64) -> Result<()> {
        self.set(Item { form: Form::Number, bytes: &bits.to_le_bytes() })
    }

    /// Every NaN is stored alike, so that it can be a key.
    #[inline]
    pub fn set_float(&mut self, number: f64) -> Result<()> {
        self.set_bits(if number.is_nan() { 0x7ff8 << 48 } else { number.to_bits() })
    }

    #[inline]
    pub fn set_text(&mut self, units: &[u16]) -> Result<()> {
        if units.iter().fold(0, |bits, unit| bits | unit) > 0xff {
            return self.set(Item { form: Form::Utf16, bytes: cast_slice(units) });
        }
        let bytes = self.prepare_bytes(Form::Latin1, units.len())?;
        bytes.iter_mut().zip(units).for_each(|(byte, &unit)| *byte = unit as u8);
        Ok(())
    }
}
