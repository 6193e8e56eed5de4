//! Counts any bytes as a text. Chunks must make no difference, and UTF-8 must count as a plain
//! split of it does.

#![no_main]

use std::collections::BTreeMap;

use ferromap_core::Result;
use ferromap_core::counting::text::{Split, is_space};
use ferromap_core::counting::{Entries, Reading, cesu};
use libfuzzer_sys::fuzz_target;

const SPLITS: [Split; 4] = [Split::Words, Split::Whitespace, Split::Lines, Split::Chars];
const ENCODINGS: [Option<&str>; 4] = [None, None, Some("utf-8"), Some("shift_jis")];

fn finish(reading: Reading) -> Result<(Entries, String, u64)> {
    let counted = reading.finish()?.0;
    assert_eq!(counted.tokens, counted.entries.counts().iter().sum());
    Ok((counted.entries, counted.decoded.encoding, counted.decoded.malformed))
}

/// The class of one character, asked of the pipeline where no neighbour can affect it.
fn is_word_part(letter: char) -> bool {
    if letter.is_ascii() {
        return letter.is_ascii_alphanumeric();
    }
    let mut reading = Reading::of_text(None, Split::Words, false).unwrap();
    reading.push_units(letter.encode_utf16(&mut [0; 2])).unwrap();
    reading.finish().unwrap().0.tokens == 1
}

fn plain_words(text: &str) -> Vec<String> {
    let letters: Vec<_> = text.chars().map(|letter| (letter, is_word_part(letter))).collect();
    let is_part = |index: usize| letters.get(index).is_some_and(|&(_, is_part)| is_part);
    let blanked = letters.iter().enumerate().map(|(index, &(letter, _))| {
        let joins = "'’".contains(letter) && is_part(index.wrapping_sub(1)) && is_part(index + 1);
        if is_part(index) || joins { letter } else { ' ' }
    });
    blanked.collect::<String>().split(' ').map(Into::into).collect()
}

fn plain_counts(text: &str, split: Split, lowercase: bool) -> Entries {
    let tokens: Vec<String> = match split {
        Split::Words => plain_words(text),
        Split::Whitespace => text.split(|c: char| is_space(c.into())).map(Into::into).collect(),
        Split::Lines => text.split(['\r', '\n']).map(Into::into).collect(),
        Split::Chars => text.chars().map(Into::into).collect(),
    };
    let (mut entries, mut indexes) = (Entries::default(), BTreeMap::new());
    for token in tokens.into_iter().filter(|token| !token.is_empty()) {
        let token = if lowercase { token.to_lowercase() } else { token };
        let index = *indexes.entry(token).or_insert_with_key(|token| {
            entries.push_with(0, |keys| cesu::push_text(token.as_bytes(), keys)).unwrap();
            entries.len() - 1
        });
        entries.counts_mut()[index] += 1;
    }
    entries
}

fuzz_target!(|input: &[u8]| {
    let &[settings, chunk, ref bytes @ ..] = input else { return };
    let (settings, chunk) = (usize::from(settings), usize::from(chunk) + 1);
    let (split, encoding) = (SPLITS[settings % 4], ENCODINGS[settings / 4 % 4]);
    let lowercase = settings & 16 != 0;
    let start = || Reading::of_text(encoding, split, lowercase).unwrap();
    let count = |chunk| {
        let mut reading = start();
        bytes.chunks(chunk).try_for_each(|bytes| reading.push_bytes(bytes))?;
        finish(reading)
    };
    let whole = count(usize::MAX);
    assert_eq!(count(chunk), whole);

    let Ok(text) = str::from_utf8(bytes) else { return };
    let expected = plain_counts(text.strip_prefix('\u{feff}').unwrap_or(text), split, lowercase);
    let mut reading = start();
    let units: Vec<_> = text.encode_utf16().collect();
    units.chunks(chunk).for_each(|units| reading.push_units(units).unwrap());
    assert_eq!(finish(reading).unwrap().0, expected);
    // Control characters may make the bytes UTF-16, or no text at all.
    if encoding != Some("shift_jis")
        && !text.contains(|c: char| c < '\t' || matches!(c, '\x0e'..' '))
    {
        match whole {
            Ok(counted) => assert_eq!(counted, (expected, "utf-8".into(), 0)),
            Err(error) => assert_eq!(error.code, "NOT_TEXT"),
        }
    }
});
