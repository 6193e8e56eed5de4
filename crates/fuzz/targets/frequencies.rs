//! Reads any bytes as a frequency list, and writes any words as one. What is written must read back
//! the same, and a refusal must name its line.

#![no_main]

use std::collections::BTreeMap;

use ferromap_core::Result;
use ferromap_core::counting::frequencies::{self, Column, Columns, ListOptions};
use ferromap_core::counting::{Entries, Reading, cesu};
use libfuzzer_sys::fuzz_target;

const SEPARATORS: [&str; 8] = [" ", "\t", ",", ":", " - ", "  ", "→", "1"];

/// Low bytes give no options, which is the case that matters most.
fn options_of(columns: u8, others: u8) -> ListOptions {
    let column = |choice: u8| match choice % 4 {
        3 => Column::Heading(if choice < 4 { "word" } else { "n" }.into()),
        number => Column::Number(number.into()),
    };
    let columns = match columns {
        ..160 => None,
        160..170 => Some(Columns::WordCount),
        170..180 => Some(Columns::CountWord),
        180..190 => Some(Columns::Word),
        _ => Some(Columns::Chosen {
            word: column(columns % 4),
            count: (columns >= 200).then(|| column(4 + columns / 4 % 4)),
        }),
    };
    ListOptions {
        columns,
        separator: (others >= 192).then(|| SEPARATORS[usize::from(others / 8 % 8)].into()),
        header: [None, None, Some(false), Some(true)][usize::from(others % 4)],
        lowercase: others & 4 != 0,
    }
}

fn read(bytes: &[u8], options: ListOptions) -> Result<Entries> {
    let mut reading = Reading::of_list(None, options)?;
    reading.push_bytes(bytes)?;
    Ok(reading.finish()?.0.entries)
}

fn assert_reads_back(entries: Entries) {
    let distinct: BTreeMap<_, _> = entries.iter().filter(|&(_, count)| count > 0).collect();
    let mut entries = Entries::default();
    distinct.into_iter().for_each(|(word, count)| entries.push(word, count).unwrap());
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
    let &[columns, others, ref bytes @ ..] = input else { return };
    match read(bytes, options_of(columns, others)) {
        Ok(entries) => assert_reads_back(entries),
        Err(error) if error.code == "INVALID_LIST" => assert!(error.message.starts_with("line ")),
        Err(error) => assert!(matches!(error.code, "AMBIGUOUS" | "NOT_TEXT"), "{error:?}"),
    }
    assert_reads_back(as_words(bytes));
});
