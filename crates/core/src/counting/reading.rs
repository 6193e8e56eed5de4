//! One reading of a text or of a frequency list, which take their input alike.

use super::frequencies::{self, ListOptions, ListReport};
use super::text::{Counted, Decoder, Split, TextCounter};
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
    pub fn finish(self) -> Result<(Counted, Option<ListReport>)> {
        match self {
            Self::Text(counter) => Ok((counter.finish()?, None)),
            Self::List { mut decoder, mut text, options } => {
                let decoded = decoder.finish(&mut text)?;
                let (entries, report) = frequencies::parse(&text, decoded.is_verbatim, &options)?;
                Ok((Counted { tokens: entries.len() as u64, entries, decoded }, Some(report)))
            }
        }
    }
}
