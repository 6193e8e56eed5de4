//! One reading of a text or of a frequency list, which take their input alike.

use super::frequencies::{self, ListOptions};
use super::text::{Counted, Decoder, Split, TextCounter};
use super::{Combine, Entries, Lexicon};
use crate::Result;

pub enum Reading {
    Text(Box<TextCounter>),
    /// A list is parsed whole, since its layout may show anywhere in it.
    List {
        decoder: Box<Decoder>,
        text: Vec<u8>,
        options: ListOptions,
    },
}

impl Reading {
    pub fn of_text(encoding: Option<&str>, split: Split, lowercase: bool) -> Result<Self> {
        Ok(Self::Text(Box::new(TextCounter::new(Decoder::new(encoding)?, split, lowercase))))
    }

    pub fn of_list(encoding: Option<&str>, options: ListOptions) -> Result<Self> {
        Ok(Self::List { decoder: Box::new(Decoder::new(encoding)?), text: Vec::new(), options })
    }

    pub fn push_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        match self {
            Self::Text(counter) => counter.push_bytes(bytes),
            Self::List { decoder, text, .. } => decoder.push_bytes(bytes, text),
        }
    }

    pub fn push_units(&mut self, units: &[u16]) -> Result<()> {
        match self {
            Self::Text(counter) => counter.push_units(units),
            Self::List { decoder, text, .. } => decoder.push_units(units, text),
        }
    }

    /// The tokens of a list are its rows.
    pub fn finish(self) -> Result<Counted> {
        match self {
            Self::Text(counter) => counter.finish(),
            Self::List { mut decoder, mut text, options } => {
                let decoded = decoder.finish(&mut text)?;
                let entries = frequencies::parse(&text, options)?;
                Ok(Counted { tokens: entries.len() as u64, entries, decoded })
            }
        }
    }
}

/// What a reading found, in the form that is quickest to add to its collection.
pub enum Outcome {
    Entries(Entries),
    Built(Box<Lexicon>),
}

impl Outcome {
    /// With `blank`, an empty lexicon like the one that the entries are for, it fills that.
    pub fn prepare(entries: Entries, blank: Option<Lexicon>) -> Result<Self> {
        let Some(mut lexicon) = blank else { return Ok(Self::Entries(entries)) };
        lexicon.apply(entries, Combine::Add)?;
        Ok(Self::Built(Box::new(lexicon)))
    }

    pub fn add_to(self, lexicon: &mut Lexicon) -> Result<()> {
        match self {
            Self::Entries(entries) => lexicon.apply(entries, Combine::Add),
            Self::Built(built) => lexicon.absorb(*built),
        }
    }

    pub fn into_entries(self) -> Result<Entries> {
        match self {
            Self::Entries(entries) => Ok(entries),
            Self::Built(built) => built.trie().all_entries(),
        }
    }
}
