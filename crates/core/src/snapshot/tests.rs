use std::path::PathBuf;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::Result;
use crate::counting::{Alphabet, Combine, Entries, Lexicon};
use crate::testing::seeded;

fn numbers_head(count: u64) -> Head {
    let kinds = Kinds { declared: Kind::Any, stored: Kind::U32 };
    let lengths = [4 * count, 0, 4 * count, 0, 0, 0, 0, 0];
    Head { keys: kinds, values: kinds, count, lengths, ..Head::blank(Class::FrozenMap) }
}

fn reparse(head: &Head) -> Result<Head> {
    Head::parse(&head.encode(), head.total_bytes(), head.class)
}

struct TemporaryFile(PathBuf);

impl Drop for TemporaryFile {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}

#[test]
fn the_checksum_is_the_standard_one() {
    assert_eq!(checksum(0, b"123456789"), 0xcbf4_3926);
    let long: Vec<u8> = (0..5_000_003u32).map(|index| (index % 251) as u8).collect();
    assert_eq!(checksum(7, &long), long.chunks(1 << 20).fold(7, checksum));
}

#[test]
fn a_head_whose_fields_disagree_is_refused() {
    let sound = numbers_head(3);
    assert_eq!(reparse(&sound).as_ref(), Ok(&sound));
    let changes: [fn(&mut Head); 8] = [
        |head| head.count = 4,
        |head| head.keys.declared = Kind::I32,
        |head| head.keys.stored = Kind::Any,
        |head| head.values.stored = Kind::String,
        |head| (head.values.stored, head.lengths[3]) = (Kind::Tuple, 5),
        |head| head.lengths[4] = 6,
        |head| head.seed = 1 << 53,
        |head| head.class = Class::PgmMap,
    ];
    for change in changes {
        let mut head = sound.clone();
        change(&mut head);
        assert_eq!(reparse(&head).map_err(|error| error.code), Err("DAMAGED"), "{head:?}");
    }
}

#[test]
fn a_file_is_mapped_or_read_and_refused_if_it_then_shrinks() {
    let head = numbers_head(20_001);
    let cells = vec![7; 4 * 20_001];
    let mut bytes = vec![0; head.total_bytes() as usize];
    write(&head, [&cells, &[], &cells, &[], &[], &[], &[], &[]], &mut bytes);
    let file = TemporaryFile(std::env::temp_dir().join(format!("ferromap-{}", std::process::id())));

    for take in [Source::map, Source::read] {
        std::fs::write(&file.0, &bytes).unwrap();
        let open = || Source::open(&file.0, Class::FrozenMap).unwrap().unwrap();
        let body = ..bytes.len() - TRAILER_BYTES;
        assert!(take(open(), true).unwrap().unwrap()[body] == bytes[body]);

        let source = open();
        std::fs::write(&file.0, &bytes[..1000]).unwrap();
        assert_eq!(take(source, false).err().map(|error| error.code), Some("TRUNCATED"));
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn a_dictionary_comes_back_unless_a_bit_flips(words in vec("[a-cé]{0,9}", 0..60), place: usize, bit in 0..8u8) {
        let mut lexicon = Lexicon::dictionary(2, Alphabet::UNICODE).unwrap();
        lexicon.apply(Entries::of(words.iter().zip(1..)), Combine::Add).unwrap();
        let image = LexiconImage::new(&lexicon, None, Some(2)).unwrap();
        let mut bytes = vec![0xff; image.total_bytes() as usize];
        image.write(&mut bytes);
        let read = |bytes: &[u8]| {
            let head = Head::parse(bytes, bytes.len() as u64, Class::SpellDict)?;
            read_lexicon(&head, &bytes[HEAD_BYTES..], true).map(|loaded| loaded.lexicon)
        };

        let loaded = read(&bytes).unwrap();
        prop_assert!(loaded.has_same_counts(&lexicon));
        prop_assert_eq!(loaded.suggest(b"abc", 2, 99), lexicon.suggest(b"abc", 2, 99));
        let place = place % bytes.len();
        bytes[place] ^= 1u8 << bit;
        prop_assert!(read(&bytes).is_err());
    }
}
