//! The forms of a list are tested through the package. This checks what needs many cases.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::counting::text::Decoder;
use crate::testing::seeded;

fn word() -> impl Strategy<Value = Vec<u8>> {
    let parts = &[
        "a", "1", "234", " ", "\t", "\n", "\"", "$", "#", ",", ";", ".", "\\u0041", "\u{feff}",
        "😀", "word", "count", "\0", "-",
    ];
    (vec(prop::sample::select(parts), 0..5), 0..20).prop_map(|(parts, lone)| {
        let units: Vec<u16> =
            parts.concat().encode_utf16().chain((lone == 0).then_some(0xd800)).collect();
        let mut key = Vec::new();
        cesu::push_units(&units, &mut key).unwrap();
        key
    })
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn what_is_written_reads_back(rows in vec((word(), prop_oneof![1..2000u64, Just(crate::counting::MAX_COUNT)]), 0..4)) {
        let distinct: std::collections::BTreeMap<_, _> = rows.into_iter().collect();
        let entries = Entries::of(distinct).by_count().unwrap();
        let (mut decoder, mut text) = (Decoder::new(None).unwrap(), Vec::new());
        decoder.push_bytes(&write(&entries).unwrap(), &mut text).unwrap();
        let decoded = decoder.finish(&mut text).unwrap();
        let read = parse(&text, decoded.is_verbatim, &ListOptions::default());
        prop_assert_eq!(read.map(|(entries, _)| entries), Ok(entries), "{:?}", String::from_utf8_lossy(&text));
    }
}
