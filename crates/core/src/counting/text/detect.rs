//! Tells from its bytes what a file is: no text, UTF-16, UTF-8, or text in a legacy code page.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, ErrorClass, Result};

/// How much of the start of a file shows whether it is UTF-16 or binary.
pub const HEAD_BYTES: usize = 4096;

const UNPACK: &str = "unpack it first";
const EXPORT: &str = "export it as plain text first";

/// Where a format has its signature, the signature, the format and the remedy.
const SIGNATURES: &[(usize, &[u8], &str, &str)] = &[
    (0, b"\x1f\x8b\x08", "gzip data", UNPACK),
    (0, b"BZh91AY&SY", "bzip2 data", UNPACK),
    (0, b"\xfd7zXZ\0", "xz data", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "zstd data", UNPACK),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
    (0, b"PK\x03\x04", "a zip archive, as .xlsx and .docx files are", "unpack or export it first"),
    (0, b"\xd0\xcf\x11\xe0\xa1\xb1", "an Office document", EXPORT),
    (0, b"%PDF-", "a PDF document", EXPORT),
    (0, b"SQLite format 3\0", "an SQLite database", EXPORT),
    (0, b"\x89PNG\r\n", "a PNG image", "pass a text file"),
    (0, b"\xff\xd8\xff\xe0", "a JPEG image", "pass a text file"),
    (0, b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8 or UTF-16"),
    (0, b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8 or UTF-16"),
];

fn not_text(what: &str, remedy: &str) -> Error {
    Error::new(ErrorClass::Error, "NOT_TEXT", format!("expected text, got {what}: {remedy}"))
}

pub fn refuse_known_formats(head: &[u8]) -> Result<()> {
    let has = |offset: usize, signature| {
        head.get(offset..).is_some_and(|rest| rest.starts_with(signature))
    };
    let format = SIGNATURES.iter().find(|(offset, signature, ..)| has(*offset, signature));
    format.map_or(Ok(()), |(_, _, what, remedy)| Err(not_text(what, remedy)))
}

/// Backspace, escape and the end-of-file mark of DOS do occur in text.
fn is_binary_control(unit: u16) -> bool {
    unit < 0x20 && !matches!(unit, 0x08..=0x0d | 0x1a | 0x1b)
}

/// For a file without a byte order mark: UTF-16, or `None` for an encoding that extends ASCII.
pub fn detect_utf16(head: &[u8]) -> Result<Option<&'static Encoding>> {
    let controls = head.iter().filter(|&&byte| is_binary_control(byte.into())).count();
    if controls * 50 <= head.len() {
        return Ok(None);
    }
    let units = head.len() / 2;
    let little = utf16_score(head, u16::from_le_bytes).map(|score| (score, UTF_16LE));
    let big = utf16_score(head, u16::from_be_bytes).map(|score| (score, UTF_16BE));
    // Chinese and Korean score low, and are recognised by being invalid in the other byte order.
    let is_only_reading =
        little.is_some() != big.is_some() && !head.is_ascii() && controls > 1 && units >= 8;
    match [big, little].into_iter().flatten().max_by_key(|&(score, _)| score) {
        Some((score, encoding)) if score >= units.max(2) - 1 || is_only_reading => {
            Ok(Some(encoding))
        }
        _ if controls <= 2 && controls * 4 < head.len() => Ok(None),
        _ => Err(not_text("binary data", "if it is text after all, pass its encoding")),
    }
}

/// How much `head` looks like UTF-16 in an alphabetic script, where the high byte is mostly 0 or
/// that of the unit before. `None` if it has too many units that text does not have.
fn utf16_score(head: &[u8], read: fn([u8; 2]) -> u16) -> Option<usize> {
    let units = || head.as_chunks().0.iter().map(|&pair| read(pair));
    let is_odd = |letter: &std::result::Result<char, _>| match *letter {
        Ok(letter) => u16::try_from(letter)
            .is_ok_and(|unit| is_binary_control(unit) || matches!(unit, 0xe000..0xf900 | 0xfffe..)),
        Err(_) => true,
    };
    let odd = char::decode_utf16(units()).filter(is_odd).count();
    let pages = || units().map(|unit| unit >> 8);
    let repeats = pages().zip(pages().skip(1)).filter(|(page, next)| page == next).count();
    (odd * 100 <= head.len() / 2).then(|| repeats + 2 * pages().filter(|&page| page == 0).count())
}

/// How much of `bytes` is ASCII, short of the last byte of an escape by which ISO-2022-JP shifts to
/// Japanese. `before` is what came just before them.
pub fn plain_ascii_len(before: &[u8], bytes: &[u8]) -> usize {
    const ESCAPE: u8 = 0x1b;
    let ascii = &bytes[..Encoding::ascii_valid_up_to(bytes)];
    if !before.contains(&ESCAPE) && !ascii.contains(&ESCAPE) {
        return ascii.len();
    }
    let mut last = *before.last_chunk().unwrap_or(&[0, before.last().copied().unwrap_or(0)]);
    let ends_shift = |&byte: &u8| {
        let is_shift = last == [ESCAPE, b'$'] && matches!(byte, b'@' | b'B');
        last = [last[1], byte];
        is_shift
    };
    ascii.iter().position(ends_shift).unwrap_or(ascii.len())
}

/// Counts what speaks for UTF-8 and against it, in bytes that arrive in pieces.
#[derive(Default)]
pub struct Evidence {
    pub non_ascii_bytes: usize,
    valid: usize,
    invalid: usize,
    /// Stretches of non-ASCII bytes that are valid throughout, and the others.
    clean_runs: usize,
    dirty_runs: usize,
    /// The continuation bytes still due.
    due: u8,
    /// `invalid` at the start of the open stretch.
    run: Option<usize>,
}

impl Evidence {
    /// Reads `bytes` until `non_ascii_bytes` reaches `enough`.
    pub fn read(&mut self, mut bytes: &[u8], enough: usize) {
        while let Some((&byte, rest)) =
            bytes.split_first().filter(|_| self.non_ascii_bytes < enough)
        {
            if byte.is_ascii() {
                self.end_run();
                bytes = &rest[Encoding::ascii_valid_up_to(rest)..];
                continue;
            }
            self.run.get_or_insert(self.invalid);
            self.non_ascii_bytes += 1;
            if self.due > 0 && byte < 0xc0 {
                self.due -= 1;
                self.valid += usize::from(self.due == 0);
            } else {
                self.invalid += usize::from(self.due > 0);
                self.due =
                    if matches!(byte, 0xc2..=0xf4) { byte.leading_ones() as u8 - 1 } else { 0 };
                self.invalid += usize::from(self.due == 0);
            }
            bytes = rest;
        }
    }

    pub fn end_run(&mut self) {
        self.invalid += usize::from(std::mem::take(&mut self.due) > 0);
        match self.run.take() {
            Some(invalid) if invalid == self.invalid => self.clean_runs += 1,
            Some(_) => self.dirty_runs += 1,
            None => {}
        }
    }

    /// Whether this is UTF-8, perhaps damaged. Legacy text is seldom valid UTF-8 by chance.
    pub fn is_utf8(&self) -> bool {
        self.valid >= self.invalid || self.clean_runs > 0 && 2 * self.clean_runs >= self.dirty_runs
    }
}

/// The likeliest code page, by the first `enough` bytes that are not ASCII.
pub fn guess_code_page(bytes: &[u8], enough: usize) -> &'static Encoding {
    if is_weakly_western(bytes) { WINDOWS_1252 } else { ask_detector(bytes, enough) }
}

/// Whether `bytes` has too few distinct letters to tell code pages apart, as `naïve` has, and they
/// make sense in the most common one: as accented letters of Western Europe, in words of ASCII.
fn is_weakly_western(bytes: &[u8]) -> bool {
    const FEW: usize = 3;
    // Not the letters of Icelandic, whose bytes are far more often Turkish.
    let is_letter = |byte: u8| byte >= 0xc0 && !matches!(byte | 0x20, 0xf0 | 0xf7 | 0xfd | 0xfe);
    let is_ascii_letter = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_alphabetic);
    let mut seen = Vec::new();
    (0..bytes.len()).filter(|&index| !bytes[index].is_ascii()).all(|index| {
        if !seen.contains(&bytes[index]) {
            seen.push(bytes[index]);
        }
        // One letter after it may be the second byte of a Chinese character.
        let is_in_word = is_ascii_letter(index.wrapping_sub(1))
            && (index < 2 || bytes[index - 2].is_ascii() || is_letter(bytes[index - 2]))
            || is_ascii_letter(index + 1) && is_ascii_letter(index + 2);
        seen.len() <= FEW && is_letter(bytes[index]) && is_in_word
    })
}

fn ask_detector(mut bytes: &[u8], mut enough: usize) -> &'static Encoding {
    /// The detector is slow, and learns only from the ASCII next to other bytes.
    const CONTEXT: usize = 8;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    while !bytes.is_empty() && enough > 0 {
        let (ascii, rest) = bytes.split_at(Encoding::ascii_valid_up_to(bytes));
        let (others, rest) =
            rest.split_at(rest.iter().take(enough).take_while(|byte| !byte.is_ascii()).count());
        let (start, end) = ascii.split_at(ascii.len().min(CONTEXT));
        for part in [start, &end[end.len().saturating_sub(CONTEXT)..], others] {
            detector.feed(part, false);
        }
        (bytes, enough) = (rest, enough - others.len());
    }
    if bytes.is_empty() {
        detector.feed(b"\n", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}
