//! Reads any bytes as a snapshot, and a damaged snapshot of any words. A reader may refuse, but
//! what it accepts must take every call, and must be saved and read again.

#![no_main]

use ferromap_core::Result;
use ferromap_core::counting::{Alphabet, Combine, Entries, Lexicon, cesu};
use ferromap_core::snapshot::{Class, HEAD_BYTES, Head, LexiconImage, checksum, read_lexicon};
use libfuzzer_sys::fuzz_target;

fn read(bytes: &[u8], class: Class, verifies: bool) -> Result<Lexicon> {
    let head = Head::parse(bytes, bytes.len() as u64, class)?;
    Ok(read_lexicon(&head, &bytes[HEAD_BYTES..], verifies)?.lexicon)
}

fn write(lexicon: &Lexicon, max_distance: Option<u8>) -> Vec<u8> {
    let image = LexiconImage::new(lexicon, None, max_distance).unwrap();
    let mut bytes = vec![0; image.total_bytes() as usize];
    image.write(&mut bytes);
    bytes
}

fn check_heads(bytes: &[u8]) {
    for &class in Class::ALL {
        let Ok(head) = Head::parse(bytes, bytes.len() as u64, class) else { continue };
        assert_eq!(head.encode(), bytes[..HEAD_BYTES]);
        assert!(head.sections().iter().all(|section| section.end <= bytes.len() as u64));
    }
}

/// A count may be at its limit, so a write may be refused.
fn exercise(mut lexicon: Lexicon, words: &Entries, class: Class, max_distance: Option<u8>) {
    for (turn, (word, _)) in words.iter().take(24).enumerate() {
        let trie = lexicon.trie();
        trie.complete(&word[..word.len() / 2], turn).unwrap();
        assert!(trie.count_prefix(word) <= trie.total());
        trie.longest_prefix_of(word);
        if class == Class::SpellDict && word.len() < 100 {
            lexicon.suggest(word, 3, turn).unwrap();
        }
        let _ = match turn % 3 {
            0 => lexicon.set(word, 0).map(drop),
            1 => lexicon.add(&word[word.len() / 2..], 1).map(drop),
            _ => lexicon.delete_prefix(word).map(drop),
        };
    }
    assert_eq!(lexicon.trie().all_entries().unwrap().len(), lexicon.trie().len());
    // Words that disagree with the trie may be found out only now.
    match read(&write(&lexicon, max_distance), class, true) {
        Ok(again) => assert!(again.has_same_counts(&lexicon)),
        Err(error) => assert_eq!((class, error.code), (Class::SpellDict, "DAMAGED")),
    }
}

fuzz_target!(|input: &[u8]| {
    check_heads(input);
    let &[settings, hits, ref rest @ ..] = input else { return };
    let Some((hits, text)) = rest.split_at_checked(3 * usize::from(hits % 16)) else { return };
    let max_distance = (settings & 4 != 0).then_some(settings % 4);
    let (class, mut lexicon) = match max_distance {
        Some(most) => {
            (Class::SpellDict, Lexicon::dictionary(most.into(), Alphabet::UNICODE).unwrap())
        }
        None => (Class::TrieCounter, Lexicon::counter(Alphabet::UNICODE)),
    };
    let mut words = Entries::default();
    for (word, count) in String::from_utf8_lossy(text).split(' ').zip(1..) {
        words.push_with(count * count, |keys| cesu::push_text(word.as_bytes(), keys)).unwrap();
    }
    lexicon.apply(words.clone(), Combine::Add).unwrap();

    let mut bytes = write(&lexicon, max_distance);
    let sound = bytes.clone();
    for &[low, high, value] in hits.as_chunks().0 {
        bytes[usize::from(u16::from_le_bytes([low, high])) % sound.len()] = value;
    }
    assert_eq!(read(&bytes, class, true).is_ok(), bytes == sound);

    // With the head's checksum mended, the damage reaches the checks behind it.
    let head_checksum = checksum(0, &bytes[16..HEAD_BYTES]);
    bytes[12..16].copy_from_slice(&head_checksum.to_le_bytes());
    check_heads(&bytes);
    if let Ok(loaded) = read(&bytes, class, false) {
        exercise(loaded, &words, class, max_distance.map(|_| bytes[21]));
    }
});
