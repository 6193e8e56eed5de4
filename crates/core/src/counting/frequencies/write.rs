//! Writes rows of `word count`, with quotes wherever the reader might see something else.

use std::io::Write;

use super::row::{Field, trim};
use crate::Result;
use crate::counting::text::refuse_known_formats;
use crate::counting::{Entries, cesu};

/// The character at `point`, unless a line of UTF-8 cannot hold it.
fn printable(point: u32) -> Option<char> {
    char::from_u32(point).filter(|letter| !letter.is_control())
}

fn needs_quotes(word: &[u8]) -> bool {
    word.is_empty()
        || trim(word).len() < word.len()
        || word.iter().any(|byte| b"\",;|".contains(byte))
        || word[0] == b'#'
        || refuse_known_formats(word).is_err()
        || Field(word).has_number_at_edge()
}

/// The rows as UTF-8, in the order of `entries`.
pub fn write(entries: &Entries) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    for (word, count) in entries.iter() {
        out.try_reserve(6 * word.len() + 32)?;
        let escapes = cesu::code_points(word).any(|point| printable(point).is_none());
        let quote = if escapes || needs_quotes(word) { "\"" } else { "" };
        out.extend(escapes.then_some(b'$'));
        out.extend(quote.bytes());
        for point in cesu::code_points(word) {
            match printable(point).filter(|&letter| !(escapes && letter == '\\')) {
                Some('"') => out.extend(b"\"\""),
                Some(letter) => out.extend(letter.encode_utf8(&mut [0; 4]).bytes()),
                None => write!(out, "\\u{point:04x}").expect("a vector takes every write"),
            }
        }
        writeln!(out, "{quote} {count}").expect("a vector takes every write");
    }
    Ok(out)
}
