//! Keys as bytes. Each UTF-16 code unit is encoded on its own, as UTF-8 would (this is CESU-8), so
//! lone surrogates survive, and bytes sort and share prefixes as JavaScript's strings do.
//!
//! Running text is WTF-8: UTF-8 in which a lone surrogate takes three bytes. The readers here take
//! both, and read any other bytes as some text without failing.

use crate::Result;

/// Appends one code unit. The caller has reserved three bytes.
#[inline]
pub fn push_unit(unit: u16, out: &mut Vec<u8>) {
    let tail = |shift: u32| 0x80 | (unit >> shift) as u8 & 0x3f;
    match unit {
        0..0x80 => out.push(unit as u8),
        0x80..0x800 => out.extend([0xc0 | (unit >> 6) as u8, tail(0)]),
        _ => out.extend([0xe0 | (unit >> 12) as u8, tail(6), tail(0)]),
    }
}

#[inline]
pub fn push_units(units: &[u16], out: &mut Vec<u8>) -> Result<()> {
    if units.iter().fold(0, |bits, unit| bits | unit) < 0x80 {
        out.try_reserve(units.len())?;
        out.extend(units.iter().map(|&unit| unit as u8));
    } else {
        out.try_reserve(3 * units.len())?;
        units.iter().for_each(|&unit| push_unit(unit, out));
    }
    Ok(())
}

/// How many bytes the first `units` code units of `key` take.
pub fn len_of_units(key: &[u8], units: usize) -> usize {
    (0..key.len()).filter(|&index| !is_continuation(key[index])).nth(units).unwrap_or(key.len())
}

/// Appends WTF-8 text.
#[inline]
pub fn push_text(text: &[u8], out: &mut Vec<u8>) -> Result<()> {
    out.try_reserve(text.len() + text.len() / 2)?;
    if text.iter().all(|&byte| byte < 0xf0) {
        out.extend_from_slice(text);
    } else {
        units(text).for_each(|unit| push_unit(unit, out));
    }
    Ok(())
}

#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The value of the sequence that `bytes` starts with, and its length. `bytes` is not empty.
#[inline]
pub fn first_sequence(bytes: &[u8]) -> (u32, usize) {
    let lead = u32::from(bytes[0]);
    let tail = |byte: u8| u32::from(byte & 0x3f);
    match *bytes {
        [0..0x80, ..] => (lead, 1),
        [0xc0..0xe0, a, ..] => ((lead & 0x1f) << 6 | tail(a), 2),
        [0xe0..0xf0, a, b, ..] => ((lead & 0xf) << 12 | tail(a) << 6 | tail(b), 3),
        [0xf0..=0xf4, a, b, c, ..] => {
            ((lead & 7) << 18 | tail(a) << 12 | tail(b) << 6 | tail(c), 4)
        }
        _ => (char::REPLACEMENT_CHARACTER.into(), 1),
    }
}

/// The code points, as a string's iterator gives them in JavaScript.
pub fn code_points(mut bytes: &[u8]) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let (mut point, mut len) = (!bytes.is_empty()).then(|| first_sequence(bytes))?;
        if let (0xd800..0xdc00, [0xed, 0xb0..0xc0, _, ..]) = (point, &bytes[len..]) {
            let low = first_sequence(&bytes[len..]).0;
            (point, len) = (0x10000 + ((point & 0x3ff) << 10 | low & 0x3ff), len + 3);
        }
        bytes = &bytes[len..];
        Some(point)
    })
}

/// The UTF-16 code units. There are no more of them than bytes.
pub fn units(bytes: &[u8]) -> impl Iterator<Item = u16> {
    code_points(bytes).flat_map(|point| match point.checked_sub(0x10000) {
        None => [point as u16, 0].into_iter().take(1),
        Some(bits) => {
            [0xd800 | (bits >> 10) as u16, 0xdc00 | bits as u16 & 0x3ff].into_iter().take(2)
        }
    })
}

/// The start of `bytes` in quotes, for a message.
pub fn quote(bytes: &[u8]) -> String {
    const SHOWN: usize = 60;
    let mut points = code_points(bytes);
    let shown = points.by_ref().take(SHOWN);
    let start: String =
        shown.map(|point| char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    format!("{start:?}{}", if points.next().is_some() { "..." } else { "" })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn string() -> impl Strategy<Value = Vec<u16>> {
        let units = &[0, 0x61, 0x7f, 0x80, 0x7ff, 0x800, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xffff];
        prop::collection::vec(prop::sample::select(units), 0..5)
    }

    fn encode(units: &[u16]) -> Vec<u8> {
        let mut bytes = Vec::new();
        push_units(units, &mut bytes).unwrap();
        bytes
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn keys_are_lossless_and_sort_by_code_unit(one in string(), other in string()) {
            prop_assert_eq!(units(&encode(&one)).collect::<Vec<_>>(), one.clone());
            prop_assert_eq!(encode(&one).cmp(&encode(&other)), one.cmp(&other));
        }

        #[test]
        fn text_becomes_the_key_of_its_code_units(text in "\\PC{0,6}") {
            let mut key = Vec::new();
            push_text(text.as_bytes(), &mut key).unwrap();
            prop_assert_eq!(&key, &encode(&text.encode_utf16().collect::<Vec<_>>()));
            prop_assert!(code_points(&key).eq(text.chars().map(u32::from)));
        }
    }
}
