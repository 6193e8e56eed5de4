use encoding_rs::Encoding;
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::counting::cesu;
use crate::testing::seeded;

type Counts = Vec<(String, u64)>;

fn listed(entries: &Entries) -> Counts {
    let text = |key| String::from_utf16_lossy(&cesu::units(key).collect::<Vec<_>>());
    entries.iter().map(|(key, count)| (text(key), count)).collect()
}

fn counter(split: Split, lowercase: bool) -> TextCounter {
    TextCounter::new(Decoder::new(None).unwrap(), split, lowercase)
}

fn count(bytes: &[u8], chunk: usize, split: Split) -> Result<(Counts, String, u64)> {
    let mut counter = counter(split, false);
    bytes.chunks(chunk).try_for_each(|chunk| counter.push_bytes(chunk))?;
    let Counted { entries, decoded, .. } = counter.finish()?;
    Ok((listed(&entries), decoded.encoding, decoded.malformed))
}

fn words(bytes: &[u8]) -> (Counts, String, u64) {
    count(bytes, 1000, Split::Words).unwrap()
}

/// For the characters of `TEXT` alone.
fn plain_counts(text: &str, split: Split, lowercase: bool) -> Counts {
    let is_apostrophe = |letter| "'’".contains(letter);
    let letters: Vec<char> = text.chars().collect();
    let is_letter =
        |index: usize| letters.get(index).is_some_and(|&letter| letter.is_alphanumeric());
    let in_word = |index: usize| {
        is_letter(index)
            || is_apostrophe(letters[index])
                && is_letter(index.wrapping_sub(1))
                && is_letter(index + 1)
    };
    let blanked: String =
        (0..letters.len()).map(|index| if in_word(index) { letters[index] } else { ' ' }).collect();
    let tokens: Vec<&str> = match split {
        Split::Words => blanked.split(' ').collect(),
        Split::Whitespace => text.split_whitespace().collect(),
        Split::Lines => text.split(['\r', '\n']).collect(),
        Split::Chars => text.split_inclusive(|_| true).collect(),
    };
    let mut counts = indexmap::IndexMap::<String, u64>::new();
    for token in tokens.into_iter().filter(|token| !token.is_empty()) {
        *counts.entry(if lowercase { token.to_lowercase() } else { token.into() }).or_default() +=
            1;
    }
    counts.into_iter().collect()
}

const TEXT: &str = "([aAΣé𝐀7]{0,3}|a{14,17}|b{70}|['’ \u{2003}\r\n—😀.]){0,120}";

fn split() -> impl Strategy<Value = Split> {
    prop::sample::select(&[Split::Words, Split::Whitespace, Split::Lines, Split::Chars])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn counts_agree_with_a_plain_split(text in TEXT, split in split(), lowercase: bool, chunk in 1..600usize) {
        let (mut of_bytes, mut of_units) = (counter(split, lowercase), counter(split, lowercase));
        text.as_bytes().chunks(chunk).for_each(|bytes| of_bytes.push_bytes(bytes).unwrap());
        let units: Vec<u16> = text.encode_utf16().collect();
        units.chunks(chunk).for_each(|units| of_units.push_units(units).unwrap());
        for counter in [of_bytes, of_units] {
            prop_assert_eq!(listed(&counter.finish().unwrap().entries), plain_counts(&text, split, lowercase));
        }
    }

    #[test]
    fn chunks_make_no_difference_to_any_bytes(
        parts in vec((vec(prop::sample::select(b"a \xc3\xa9\xe9\x80"), 1..4), 0..1500usize), 0..8),
        split in split(),
        chunk in 1..50usize,
    ) {
        let bytes: Vec<u8> = parts.iter().flat_map(|(part, times)| part.repeat(*times)).collect();
        prop_assert_eq!(count(&bytes, chunk, split), count(&bytes, usize::MAX, split));
    }
}

const SAMPLES: [(&str, &str); 7] = [
    ("iso-2022-jp", "Subject: 今日はとても良い天気ですね。 See you.\n"),
    ("windows-1252", "Le cœur a ses raisons, et l’élève naïf préfère le café à côté.\n"),
    ("windows-1250", "Příliš žluťoučký kůň úpěl ďábelské ódy, řekl mi večer můj přítel.\n"),
    ("windows-1251", "Съешь же ещё этих мягких французских булок, да выпей чаю.\n"),
    ("shift_jis", "今日はとても良い天気ですね。明日も晴れるでしょう。\n"),
    ("gbk", "今天的天气很好，我们一起去公园散步，然后回家吃饭。\n"),
    ("euc-kr", "오늘은 날씨가 아주 좋아서 공원에 산책하러 갑니다.\n"),
];

#[test]
fn every_encoding_gives_the_same_words() {
    for (label, text) in SAMPLES {
        let (expected, ..) = words(text.as_bytes());
        let legacy = Encoding::for_label(label.as_bytes()).unwrap().encode(text).0;
        assert_eq!(words(&legacy), (expected.clone(), label.into(), 0));
        for text in [text.to_owned(), format!("\u{feff}{text}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            assert_eq!(words(&little), (expected.clone(), "utf-16le".into(), 0));
            assert_eq!(words(&big), (expected.clone(), "utf-16be".into(), 0));
        }
    }
}

#[test]
fn an_escape_into_japanese_is_found_wherever_the_chunks_end() {
    let bytes = [&b"a ".repeat(3000)[..], b"\x1b[1mb \x1b$BG-\x1b(B c"].concat();
    let whole = count(&bytes, usize::MAX, Split::Words).unwrap();
    assert_eq!(whole.1, "iso-2022-jp");
    (1..12).for_each(|chunk| assert_eq!(count(&bytes, chunk, Split::Words).unwrap(), whole));
    // A terminal's escapes, and one in a text that has other bytes, are no sign of it.
    assert_eq!(words(b"\x1b[1ma\x1b(B b").1, "utf-8");
    assert_eq!(words("\x1b$B café".as_bytes()).1, "utf-8");
}

#[test]
fn damage_does_not_hide_utf8() {
    let (counts, encoding, malformed) = words(b"\xff\xfd\xfd caf\xc3\xa9 a\x00b \xe2\x82");
    assert_eq!(counts, [("café".into(), 1), ("a".into(), 1), ("b".into(), 1)]);
    assert_eq!((encoding.as_str(), malformed), ("utf-8", 5));
}

#[test]
fn a_guess_that_the_rest_belies_is_an_error() {
    let bytes = [b"caf\xe9 ".to_vec(), b"a ".repeat(9000), "café ".repeat(9).into()].concat();
    assert_eq!(count(&bytes, 1000, Split::Words).unwrap_err().code, "AMBIGUOUS");
}

#[test]
fn the_limit_on_a_token_is_exact_and_spares_other_long_runs() {
    let run = |unit: &str, times| count(unit.repeat(times).as_bytes(), 100_000, Split::Words);
    assert_eq!(run("a", MAX_TOKEN_BYTES).unwrap().0.len(), 1);
    assert_eq!(run("a", MAX_TOKEN_BYTES + 1).unwrap_err().code, "LIMIT");
    assert_eq!(run("'", 2 * MAX_TOKEN_BYTES).unwrap().0, []);
    assert_eq!(run("字。", 400_000).unwrap().0, [("字".into(), 400_000)]);
}
