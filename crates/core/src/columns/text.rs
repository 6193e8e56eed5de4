//! Turns the UTF-16 code units of a string into its record, without allocating.

use bytemuck::cast;
use wide::{i16x8, u8x16};

use super::records::{LONG_HEADER, LONG_HEADER_BYTES, append};
use crate::hashed::hash::{GROUP_BYTES, Group, Secret, Tagger};

/// The most code units that an `Encoder` takes.
pub const MAX_UNITS: usize = 1024;
/// The longest header, the text, and the rest of its last group.
const CAPACITY: usize = LONG_HEADER_BYTES + MAX_UNITS + GROUP_BYTES;

pub struct Encoder {
    /// The text follows zeros that stand for its header, so its groups are those of the record.
    units: [u16; CAPACITY],
    bytes: [u8; 2 * CAPACITY],
}

impl Default for Encoder {
    fn default() -> Self {
        Self { units: [0; _], bytes: [0; _] }
    }
}

/// The header of a payload, little-endian, and how many bytes it takes.
#[inline(always)]
fn header(payload_bytes: usize, wide: bool) -> (u64, usize) {
    let header = 2 * payload_bytes as u64 + u64::from(wide);
    let long = u64::from(LONG_HEADER);
    if header < long { (header, 1) } else { (header << 8 | long, LONG_HEADER_BYTES) }
}

/// All ones in the first `count` lanes.
#[inline(always)]
fn first_lanes(count: usize) -> Group {
    const LANES: [[i16; GROUP_BYTES]; 2] = [[-1; _], [0; _]];
    let lanes = &LANES.as_flattened()[GROUP_BYTES.saturating_sub(count)..];
    [lanes, &lanes[8..]].map(i16x8::from_slice_unaligned)
}

impl Encoder {
    /// Where the caller puts the text. It is longer than `MAX_UNITS`, which leaves room for a
    /// terminator and shows when a string was cut short.
    #[inline]
    pub fn input(&mut self) -> &mut [u16] {
        &mut self.units[LONG_HEADER_BYTES..]
    }

    /// The record of the first `len` units of the input, which is at most `MAX_UNITS`.
    #[inline(always)]
    pub fn encode(&mut self, len: usize) -> &[u8] {
        let end = self.narrow(len, |_| {}).unwrap_or_else(|| self.encode_wide(len));
        &self.bytes[..end]
    }

    /// `encode`, and the tag of the record.
    #[inline(always)]
    pub fn encode_and_tag(&mut self, len: usize, secret: &Secret) -> (&[u8], u32) {
        let mut tagger = Tagger::new(secret);
        if let Some(end) = self.narrow(len, |group| tagger.push(group)) {
            return (&self.bytes[..end], tagger.finish());
        }
        let end = self.encode_wide(len);
        (&self.bytes[..end], secret.tag_record(&self.bytes[..end]))
    }

    /// Cuts `joined` into texts of these lengths, appends their records to `arena` at `used`, and
    /// writes where they start. Returns how much of the arena is used then.
    pub fn append_joined(
        &mut self,
        mut joined: &[u16],
        lengths: &[u32],
        starts: &mut [u32],
        arena: &mut [u8],
        mut used: usize,
    ) -> usize {
        for (start, &len) in starts[..lengths.len()].iter_mut().zip(lengths) {
            let text = joined.split_off(..len as usize).expect("the lengths add up");
            self.input()[..text.len()].copy_from_slice(text);
            *start = append(self.encode(text.len()), arena, &mut used);
        }
        used
    }

    /// Writes the record as Latin-1, and returns its length unless a unit does not fit a byte.
    ///
    /// `visit` gets each group while it is in registers, since reading back what was just written
    /// in other sizes stalls the processor. For the same reason the header and the zeros that fill
    /// the last group are not written to the input.
    #[inline(always)]
    fn narrow(&mut self, len: usize, mut visit: impl FnMut(Group)) -> Option<usize> {
        let (header, header_bytes) = header(len, false);
        let end = header_bytes + len;
        let units =
            &self.units[LONG_HEADER_BYTES - header_bytes..][..end.next_multiple_of(GROUP_BYTES)];
        let mut header = i16x8::from_u8x16_low(cast([header.to_le(), 0]));
        let (mut all_bits, mut left) = (i16x8::ZERO, end);
        let groups = units.as_chunks::<GROUP_BYTES>().0.iter();
        for (&units, bytes) in groups.zip(self.bytes.as_chunks_mut().0) {
            let (units, mask): (Group, _) = (cast(units), first_lanes(left));
            let group = [units[0] & mask[0] | std::mem::take(&mut header), units[1] & mask[1]];
            visit(group);
            *bytes = u8x16::narrow_i16x8(group[0], group[1]).to_array();
            all_bits |= group[0] | group[1];
            left = left.wrapping_sub(GROUP_BYTES);
        }
        (all_bits & i16x8::splat(!0xff) == i16x8::ZERO).then_some(end)
    }

    /// Returns the length of the record.
    fn encode_wide(&mut self, len: usize) -> usize {
        let (header, header_bytes) = header(2 * len, true);
        self.bytes[..size_of::<u64>()].copy_from_slice(&header.to_le_bytes());
        let pairs = self.bytes[header_bytes..].as_chunks_mut().0;
        for (pair, unit) in pairs.iter_mut().zip(&self.units[LONG_HEADER_BYTES..][..len]) {
            *pair = unit.to_le_bytes();
        }
        header_bytes + 2 * len
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::columns::records::Payload;
    use crate::testing::OwnedRecords;

    #[test]
    fn gives_the_record_that_a_column_holds() {
        let (mut encoder, secret) = (Encoder::default(), Secret::from_seed(1));
        // From long to short, so that what a longer text left behind would show.
        for len in (0..300).chain(MAX_UNITS - 20..=MAX_UNITS).rev() {
            for odd_unit in [0, 0xff, 0x100, 0xd800] {
                let mut units: Vec<u16> = (0..len as u16).map(|index| index % 200 + 1).collect();
                if len > 0 {
                    units[if len % 2 == 0 { len - 1 } else { len / 3 }] = odd_unit;
                }
                let wide = units.iter().any(|&unit| unit > 0xff);
                let bytes: Vec<u8> = units
                    .iter()
                    .flat_map(|unit| unit.to_le_bytes().into_iter().take(1 + usize::from(wide)))
                    .collect();
                let mut column = OwnedRecords::default();
                column.push(Payload { bytes: &bytes, wide });

                encoder.input()[..len].copy_from_slice(&units);
                let record = column.as_records().record(0);
                assert_eq!(encoder.encode(len), record);
                assert_eq!(
                    encoder.encode_and_tag(len, &secret),
                    (record, secret.tag_record(record))
                );
            }
        }
    }
}
