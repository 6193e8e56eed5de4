//! A string argument as the bytes of a key. A Rust `String` would lose its lone surrogates.

use std::ops::Deref;

use ferromap_core::counting::{Entries, cesu};
use napi::bindgen_prelude::{FromNapiValue, TypeName, Utf16String};
use napi::{Env, Result, ValueType, check_status, sys};

use crate::OrThrow;

/// Most keys are read in one call into the engine, with no buffer from the heap.
const SHORT_UNITS: usize = 64;

pub enum Key {
    /// The bytes, and how many of them count.
    ShortAscii([u8; SHORT_UNITS], usize),
    Other(Vec<u8>),
}

impl FromNapiValue for Key {
    #[inline]
    unsafe fn from_napi_value(env: sys::napi_env, value: sys::napi_value) -> Result<Self> {
        let (mut units, mut len) = ([0; SHORT_UNITS], 0);
        // SAFETY: `env` and `value` come from the engine, which writes at most `units.len()` units.
        let status = unsafe {
            sys::napi_get_value_string_utf16(env, value, units.as_mut_ptr(), units.len(), &mut len)
        };
        check_status!(status, "expected a string")?;
        // The engine keeps the last unit for a terminator, so a string that fills the rest was cut.
        let is_whole = len < SHORT_UNITS - 1;
        // All the units are read, since a loop of a fixed length has no branch to mispredict.
        if is_whole && units.iter().fold(0, |bits, unit| bits | unit) < 0x80 {
            return Ok(Self::ShortAscii(std::array::from_fn(|index| units[index] as u8), len));
        }
        let mut bytes = Vec::new();
        let pushed = if is_whole {
            cesu::push_units(&units[..len], &mut bytes)
        } else {
            // SAFETY: as above.
            cesu::push_units(&unsafe { Utf16String::from_napi_value(env, value) }?, &mut bytes)
        };
        pushed.or_throw(&Env::from_raw(env))?;
        Ok(Self::Other(bytes))
    }
}

impl TypeName for Key {
    fn type_name() -> &'static str {
        "String"
    }

    fn value_type() -> ValueType {
        ValueType::String
    }
}

impl Deref for Key {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::ShortAscii(bytes, len) => &bytes[..*len],
            Self::Other(bytes) => bytes,
        }
    }
}

/// The facade made `pieces`, so reading that array runs no getter.
pub fn batch(pieces: &[Key], lengths: &[u32], counts: &[f64]) -> ferromap_core::Result<Entries> {
    let pieces: Vec<&[u8]> = pieces.iter().map(|piece| &**piece).collect();
    Entries::from_joined(&pieces, lengths, counts)
}
