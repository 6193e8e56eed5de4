//! Reads any bytes as a frequency list, and writes any words as one. What is written must read back
//! the same, and a refusal must name its line.

#![no_main]

use ferromap_core::Result;
use ferromap_core::counting::frequencies::{self, Columns, ListOptions};
use ferromap_core::counting::{Entries, Reading, cesu};
use libfuzzer_sys::fuzz_target;

const COLUMNS: [Option<Columns>; 4] =
    [None, Some(Columns::WordCount), Some(Columns::CountWord), Some(Columns::Word)];
const HEADERS: [Option<bool>; 4] = [None, None, Some(false), Some(true)];

fn read(bytes: &[u8], options: ListOptions) -> Result<Entries> {
    let mut reading = Reading::of_list(None, options)?;
    reading.push_bytes(bytes)?;
    Ok(reading.finish()?.entries)
}

fn assert_reads_back(entries: Entries) {
    let entries = entries.by_count().unwrap();
    let written = frequencies::write(&entries).unwrap();
    let text = String::from_utf8(written).expect("a list is UTF-8");
    assert_eq!(read(text.as_bytes(), ListOptions::default()), Ok(entries), "{text:?}");
}

/// A word for each line of `bytes`, whose first byte gives the count.
fn as_words(bytes: &[u8]) -> Entries {
    let mut entries = Entries::default();
    for line in bytes.split(|&byte| byte == b'\n') {
        let Some((&count, word)) = line.split_first() else { continue };
        let word = String::from_utf8_lossy(word);
        let count = u64::from(count).pow(2) + 1;
        entries.push_with(count, |keys| cesu::push_text(word.as_bytes(), keys)).unwrap();
    }
    entries
}

fuzz_target!(|input: &[u8]| {
    let Some((&settings, bytes)) = input.split_first() else { return };
    let settings = usize::from(settings);
    let options = ListOptions {
        columns: COLUMNS[settings % 4],
        header: HEADERS[settings / 4 % 4],
        lowercase: settings & 16 != 0,
    };
    match read(bytes, options) {
        Ok(entries) => assert_reads_back(entries),
        Err(error) if error.code == "INVALID_LIST" => assert!(error.message.starts_with("line ")),
        Err(error) => assert!(matches!(error.code, "AMBIGUOUS" | "NOT_TEXT"), "{error:?}"),
    }
    assert_reads_back(as_words(bytes));
});
