//! A set of code points.

use super::cesu;
use crate::{Error, ErrorClass, Result};

#[derive(Clone, Debug)]
pub struct Alphabet {
    ascii: u128,
    /// Ascending. `None` stands for all of Unicode.
    others: Option<Vec<u32>>,
}

impl Alphabet {
    pub const UNICODE: Self = Self { ascii: u128::MAX, others: None };

    pub fn of(letters: &[u8]) -> Self {
        let (mut ascii, mut others) = (0, std::collections::BTreeSet::new());
        for letter in cesu::code_points(letters) {
            if letter < 128 {
                ascii |= 1 << letter;
            } else {
                others.insert(letter);
            }
        }
        Self { ascii, others: Some(others.into_iter().collect()) }
    }

    #[inline]
    pub fn contains(&self, letter: u32) -> bool {
        match &self.others {
            None => true,
            Some(_) if letter < 128 => self.ascii >> letter & 1 == 1,
            Some(others) => others.binary_search(&letter).is_ok(),
        }
    }

    /// Refuses a key with a letter that is not in the alphabet.
    pub fn check(&self, key: &[u8]) -> Result<()> {
        if self.others.is_none() {
            return Ok(());
        }
        cesu::code_points(key).find(|&letter| !self.contains(letter)).map_or(Ok(()), |letter| {
            let key = cesu::quote(key);
            let message = format!("a key must keep to the alphabet, got U+{letter:04X} in {key}");
            Err(Error::new(ErrorClass::RangeError, "OUT_OF_RANGE", message))
        })
    }
}
