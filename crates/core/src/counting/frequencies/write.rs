//! Writes rows of `word count`, with quotes wherever the reader might see something else.

use std::collections::HashSet;
use std::io::Write;

use foldhash::fast::RandomState;

use super::count::value_of;
use super::row::{Field, SPACE, split_beside_count, trim};
use crate::Result;
use crate::counting::text::refuse_known_formats;
use crate::counting::{Entries, MAX_COUNT, cesu};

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

fn write_row(word: &[u8], count: u64, out: &mut Vec<u8>) -> Result<()> {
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
    Ok(())
}

/// The rows as UTF-8, in the order of `entries`.
pub fn write(entries: &Entries) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    entries.iter().try_for_each(|(word, count)| write_row(word, count, &mut out))?;
    Ok(out)
}

/// Whether `text` is, byte for byte, the rows of a dictionary: the most common first, and then in
/// key order. Users have saved such files, so what passes here must pass for ever.
pub fn is_written(text: &[u8]) -> Result<bool> {
    let (mut word, mut key, mut written) = (Vec::new(), Vec::new(), Vec::new());
    let (mut last_count, mut last_key) = (u64::MAX, Vec::new());
    let mut seen = HashSet::with_hasher(RandomState::default());
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let Some([field, count]) = split_beside_count(line, SPACE, false) else { return Ok(false) };
        let count = value_of(count.0);
        [&mut word, &mut key, &mut written].into_iter().for_each(Vec::clear);
        field.unquote(&mut word)?;
        cesu::push_text(&word, &mut key)?;
        write_row(&key, count, &mut written)?;
        let is_next = count < last_count || count == last_count && key > last_key;
        seen.try_reserve(1)?;
        if written != line || !is_next || !seen.insert(field.0) || !(1..=MAX_COUNT).contains(&count)
        {
            return Ok(false);
        }
        last_count = count;
        std::mem::swap(&mut key, &mut last_key);
    }
    Ok(!text.is_empty())
}
