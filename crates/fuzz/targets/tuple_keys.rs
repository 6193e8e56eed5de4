//! Encodes any tuples as docs/formats.md specifies. The core, which sees only the bytes, must sort
//! and find them as it would the tuples.

#![no_main]

mod support;

use std::cmp::Ordering;

use ferromap_core::columns::records::Payload;
use ferromap_core::hashed::ABSENT;
use ferromap_core::sorted::search::Want;
use ferromap_core::sorted::{hashed, sort};
use ferromap_core::testing::OwnedRecords;
use libfuzzer_sys::fuzz_target;
use support::Indexes;

/// The derived order is the documented one.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
enum Element {
    Null,
    Boolean(bool),
    Number(f64),
    BigInt(i128),
    String(Vec<u16>),
    Bytes(Vec<u16>),
}

type Tuple = Vec<Element>;

/// Elements are parted by commas, and their first byte gives the type.
fn tuple_of(line: &[u8]) -> Tuple {
    let element = |bytes: &[u8]| {
        let (tag, rest) = bytes.split_first()?;
        let padded: [u8; 16] = std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0));
        let narrow = || rest.iter().map(|&byte| byte.into()).collect();
        let number = f64::from_be_bytes(*padded.first_chunk()?) + 0.0;
        Some(match tag % 7 {
            0 => Element::Null,
            1 => Element::Boolean(rest.is_empty()),
            2 => Element::Number(Some(number).filter(|number| !number.is_nan())?),
            3 => {
                Element::BigInt(i128::from_be_bytes(padded) >> (8 * (16 - rest.len().clamp(1, 16))))
            }
            4 => Element::String(narrow()),
            5 => {
                Element::String(rest.as_chunks().0.iter().map(|&u| u16::from_be_bytes(u)).collect())
            }
            _ => Element::Bytes(narrow()),
        })
    };
    line.split(|&byte| byte == b',').filter_map(element).collect()
}

fn encode_units(tag: u8, units: &[u16]) -> Vec<u8> {
    let encode = |&unit: &u16| match (unit, unit.to_be_bytes()) {
        (..0x7f, [_, low]) => vec![low + 1],
        (..0x4000, [high, low]) => vec![0x80 + high, low],
        (_, [high, low]) => vec![0xc0, high, low],
    };
    [tag].into_iter().chain(units.iter().flat_map(encode)).chain([0]).collect()
}

fn encode(element: &Element) -> Vec<u8> {
    match *element {
        Element::Null => vec![1],
        Element::Boolean(is_true) => vec![2 + u8::from(is_true)],
        Element::Number(number) => {
            let flip = if number < 0.0 { u64::MAX } else { 1 << 63 };
            [4].into_iter().chain((number.to_bits() ^ flip).to_be_bytes()).collect()
        }
        Element::BigInt(integer) => {
            let magnitude = integer.unsigned_abs();
            let length = (magnitude | 1).ilog2() / 8 + 1;
            let digits = magnitude.to_be_bytes().into_iter().skip(16 - length as usize);
            let (tag, flip) = if integer < 0 { (5, 0xff) } else { (6, 0) };
            let body = length.to_be_bytes().into_iter().chain(digits);
            [tag].into_iter().chain(body.map(|byte| byte ^ flip)).collect()
        }
        Element::String(ref units) => encode_units(7, units),
        Element::Bytes(ref units) => encode_units(8, units),
    }
}

fn column_of(tuples: &[Tuple]) -> OwnedRecords {
    let mut column = OwnedRecords::default();
    for tuple in tuples {
        let bytes: Vec<u8> = tuple.iter().flat_map(encode).collect();
        column.push(Payload { bytes: &bytes, wide: false });
    }
    column
}

fn order(one: &Tuple, other: &Tuple) -> Ordering {
    one.partial_cmp(other).expect("no number is NaN")
}

fuzz_target!(|input: &[u8]| {
    let all: Vec<Tuple> = input.split(|&byte| byte == b'\n').map(tuple_of).collect();
    // The rest are only looked up.
    let given = &all[..all.len() - all.len() / 4];
    let mut model = given.to_vec();
    model.sort_by(order);
    model.dedup();

    let mut slots = vec![0; given.len()];
    let count = sort::sort(column_of(given).as_records(), &mut slots).unwrap();
    assert!(slots[..count].iter().map(|&slot| &given[slot as usize]).eq(&model));

    let (keys, queries) = (column_of(&model), column_of(&all));
    let (keys, queries) = (keys.as_records(), queries.as_records());
    let places = || all.iter().map(|query| model.binary_search_by(|key| order(key, query)));
    let bounds: Vec<_> = places().map(|(Ok(rank) | Err(rank))| rank as u32).collect();
    for answers in Indexes::build(keys).search(keys, queries, Want::LowerBound) {
        assert_eq!(answers, bounds);
    }

    let (mut buckets, mut ranks) = (vec![[0; 2]; hashed::len(count)], vec![0; all.len()]);
    hashed::build(keys, 1, &mut buckets).unwrap();
    hashed::find_many(keys, 1, &buckets, queries, &mut ranks);
    assert!(places().map(|place| place.map_or(ABSENT, |rank| rank as u32)).eq(ranks));
});
