//! Checks the records of a mutable collection, which must be just what its own writes would make.
//!
//! A frozen map only reads its records, and gets by with bounds checks. A mutable one copies them,
//! so two that overlap could take far more memory than the file has bytes. It also compares keys by
//! their bytes, so a second spelling of a key would be a duplicate that no look-up finds.

use super::codes::Kind;
use super::json::is_json;
use super::refusal::damaged;
use crate::Result;
use crate::columns::records::{LONG_HEADER, Payload, Records, SLACK};

const MAX_TUPLE_LENGTH: usize = 1 << 16;
/// How the number 0 is written in a tuple. The one below it would be -0.
const TUPLE_ZERO: u64 = 1 << 63;
const TUPLE_NAN: u64 = 0xfff8 << 48;
const TUPLE_INFINITY: u64 = 0xfff0 << 48;

/// Succeeds if the records lie end to end in slot order, and each is a `kind` of up to `max_bytes`.
pub fn check_records(records: Records, kind: Kind, max_bytes: usize) -> Result<()> {
    let misplaced = || damaged("its records do not lie end to end");
    let mut end = 1;
    for (slot, &start) in records.starts.iter().enumerate() {
        let (record, payload) = (records.record(slot), records.payload(slot));
        // An offset that is out of bounds also reads as the empty record.
        let is_empty = record == [0];
        if start as usize != if is_empty { 0 } else { end } {
            return Err(misplaced());
        }
        end += if is_empty { 0 } else { record.len() };
        let header = 2 * payload.bytes.len() + usize::from(payload.wide);
        let is_sound = (record[0] == LONG_HEADER) == (header >= LONG_HEADER.into())
            && payload.bytes.len() <= max_bytes
            && is_of_kind(payload, kind);
        if !is_sound {
            return Err(damaged(format_args!("record {slot} is not of kind '{}'", kind.name())));
        }
    }
    let fills_arena = records.arena.first() == Some(&0) && end + SLACK == records.arena.len();
    if fills_arena { Ok(()) } else { Err(misplaced()) }
}

fn is_of_kind(payload: Payload, kind: Kind) -> bool {
    match kind {
        Kind::String => is_text(payload),
        Kind::Json => is_text(payload) && holds_json(payload),
        Kind::Tuple => !payload.wide && skip_tuple(payload.bytes).is_some(),
        _ => !payload.wide,
    }
}

/// Text is wide only if it has to be.
fn is_text(Payload { bytes, wide }: Payload) -> bool {
    let (units, rest) = bytes.as_chunks();
    !wide || rest.is_empty() && units.iter().any(|&[_, high]| high != 0)
}

fn holds_json(Payload { bytes, wide }: Payload) -> bool {
    if !wide {
        return is_json(bytes.iter().copied());
    }
    is_json(bytes.as_chunks().0.iter().map(|&[low, high]| if high == 0 { low } else { u8::MAX }))
}

/// docs/formats.md has the encoding.
fn skip_tuple(mut bytes: &[u8]) -> Option<()> {
    for _ in 0..MAX_TUPLE_LENGTH {
        let Some((&tag, rest)) = bytes.split_first() else { break };
        bytes = match tag {
            1..=3 => rest,
            4 => skip_number(rest)?,
            5 => skip_bigint(rest, true)?,
            6 => skip_bigint(rest, false)?,
            7 => skip_units(rest, u16::MAX)?,
            8 => skip_units(rest, u8::MAX.into())?,
            _ => return None,
        };
    }
    bytes.is_empty().then_some(())
}

/// There is one NaN, and no -0.
fn skip_number(bytes: &[u8]) -> Option<&[u8]> {
    let (&number, rest) = bytes.split_first_chunk()?;
    let bits = u64::from_be_bytes(number);
    let is_ordered = (!TUPLE_INFINITY..=TUPLE_INFINITY).contains(&bits) && bits != TUPLE_ZERO - 1;
    (is_ordered || bits == TUPLE_NAN).then_some(rest)
}

/// Only 0 starts with a zero byte, and it is not negative.
fn skip_bigint(bytes: &[u8], is_negative: bool) -> Option<&[u8]> {
    let flip = if is_negative { 0xff } else { 0 };
    let (length, rest) = bytes.split_first_chunk::<4>()?;
    let length = u32::from_be_bytes(length.map(|byte| byte ^ flip));
    let (magnitude, rest) = rest.split_at_checked(length as usize)?;
    (*magnitude.first()? != flip || length == 1 && !is_negative).then_some(rest)
}

/// Each unit takes as few bytes as it can.
fn skip_units(mut bytes: &[u8], max: u16) -> Option<&[u8]> {
    loop {
        let (unit, least, rest) = match *bytes {
            [0, ref rest @ ..] => return Some(rest),
            [byte @ ..0x80, ref rest @ ..] => ([0, byte - 1], 0, rest),
            [high @ ..0xc0, low, ref rest @ ..] => ([high - 0x80, low], 0x7f, rest),
            [0xc0, high, low, ref rest @ ..] => ([high, low], 0x4000, rest),
            _ => return None,
        };
        bytes = (least..=max).contains(&u16::from_be_bytes(unit)).then_some(rest)?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accepts(kind: Kind, starts: &[u32], records: &[u8]) -> bool {
        let arena = [&[0], records, &[0; SLACK]].concat();
        check_records(Records { starts, arena: &arena }, kind, 20).is_ok()
    }

    fn accepts_payload(kind: Kind, payload: &[u8], wide: bool) -> bool {
        accepts(kind, &[1], &[&[2 * payload.len() as u8 + u8::from(wide)], payload].concat())
    }

    #[test]
    fn records_must_lie_end_to_end() {
        let records = [2, b'a', 2, b'b'];
        assert!(accepts(Kind::Bytes, &[1, 0, 3], &records));
        for starts in [&[1, 1, 3][..], &[3, 1], &[1], &[1, 3, 5], &[1, 3, 99]] {
            assert!(!accepts(Kind::Bytes, starts, &records), "{starts:?}");
        }
    }

    #[test]
    fn a_text_has_one_spelling_and_a_limit() {
        assert!(accepts_payload(Kind::String, b"a\0\xc0\x03", true));
        assert!(!accepts_payload(Kind::String, b"a\0", true));
        assert!(!accepts_payload(Kind::String, b"\xc0\x03a", true));
        assert!(!accepts_payload(Kind::Bytes, b"\xc0\x03", true));
        assert!(!accepts_payload(Kind::String, &[b'a'; 21], false));
        assert!(!accepts(Kind::String, &[1], &[LONG_HEADER, 2, 0, 0, 0, b'a']));
    }

    #[test]
    fn json_is_parsed_in_either_width() {
        assert!(accepts_payload(Kind::Json, b"[-0,\"\xe9\\ud800\"]", false));
        assert!(accepts_payload(Kind::Json, b"\"\0\"\x01\"\0", true));
        assert!(!accepts_payload(Kind::Json, b"1\x01", true));
        assert!(!accepts_payload(Kind::Json, b"[1,]", false));
        assert!(!accepts(Kind::Json, &[0], &[]));
    }

    #[test]
    fn a_tuple_has_one_spelling() {
        let number = |bits: u64| [&[4], &bits.to_be_bytes()[..]].concat();
        let sound: [&[u8]; 6] = [
            &[1, 2, 3],
            &number(TUPLE_NAN),
            &number(!TUPLE_INFINITY),
            &[6, 0, 0, 0, 1, 0],
            &[7, 0x7f, 0x80, 0x7f, 0xc0, 0x40, 0, 0],
            &[8, 0x80, 0xff, 0],
        ];
        let unsound: [&[u8]; 9] = [
            &[9],
            &number(TUPLE_NAN + 1),
            &number(TUPLE_ZERO - 1),
            &[6, 0, 0, 0, 2, 0, 1],
            &[5, 0xff, 0xff, 0xff, 0xfe, 0xff],
            &[7, 0x80, 0x7e, 0],
            &[7, 0xc0, 0x3f, 0xff, 0],
            &[8, 0x81, 0, 0],
            &[7, 1],
        ];
        assert!(sound.iter().all(|tuple| accepts_payload(Kind::Tuple, tuple, false)));
        assert!(!unsound.iter().any(|tuple| accepts_payload(Kind::Tuple, tuple, false)));
    }
}
