//! The sections of a `TrieCounter` or a `SpellDict`. A counter leaves the last five empty.
//!
//! ```text
//! | alphabet | trie shapes | trie bytes | word text | word ends | counts | offsets | postings |
//! ```

use std::io::Read;
use std::sync::mpsc;

use bytemuck::cast_slice;

use super::codes::Class;
use super::head::{Head, SECTIONS};
use super::refusal::damaged;
use super::stream::{Body, write};
use crate::counting::spell::{IndexParts, SpellParts, Words};
use crate::counting::trie::{Trie, TrieParts};
use crate::counting::{Alphabet, Lexicon};
use crate::memory::try_to_vec;
use crate::{Result, threads};

/// A trie of fewer bytes is checked sooner than a thread starts.
const MIN_THREAD_BYTES: usize = 64 << 10;

/// A lexicon as it was at one moment, ready to be written.
pub struct LexiconImage {
    head: Head,
    letters: Vec<u8>,
    trie: TrieParts,
    spell: SpellParts,
}

impl LexiconImage {
    /// `letters` are the alphabet as it was given. Only a dictionary has a `max_distance`.
    pub fn new(
        lexicon: &Lexicon,
        letters: Option<&[u8]>,
        max_distance: Option<u8>,
    ) -> Result<Self> {
        let (class, spell) = match max_distance {
            Some(_) => (Class::SpellDict, lexicon.to_spell_parts()?),
            None => (Class::TrieCounter, SpellParts::default()),
        };
        let head = Head {
            max_distance: max_distance.unwrap_or(0),
            has_alphabet: letters.is_some(),
            count: lexicon.trie().len() as u64,
            ..Head::blank(class)
        };
        let letters = try_to_vec(letters.unwrap_or_default())?;
        let mut image = Self { head, letters, trie: lexicon.trie().to_parts()?, spell };
        image.head.lengths = image.sections().map(|section| section.len() as u64);
        Ok(image)
    }

    fn sections(&self) -> [&[u8]; SECTIONS] {
        let Self { letters, trie, spell, .. } = self;
        [
            letters,
            cast_slice(&trie.shapes),
            &trie.bytes,
            &spell.text,
            cast_slice(&spell.ends),
            cast_slice(&spell.counts),
            cast_slice(&spell.offsets),
            cast_slice(&spell.postings),
        ]
    }

    pub fn total_bytes(&self) -> u64 {
        self.head.total_bytes()
    }

    /// `out` is `total_bytes()` long.
    pub fn write(&self, out: &mut [u8]) {
        write(&self.head, self.sections(), out);
    }
}

pub struct LoadedLexicon {
    pub lexicon: Lexicon,
    pub letters: Option<Vec<u8>>,
    pub max_distance: Option<u8>,
}

/// Reads the `rest` of a snapshot, after a `head` that `Head::parse` gave for one of these classes.
pub fn read_lexicon(head: &Head, rest: impl Read, verifies: bool) -> Result<LoadedLexicon> {
    let mut body = Body::new(head, rest, verifies);
    let letters = Some(body.section()?).filter(|_| head.has_alphabet);
    let parts = TrieParts { shapes: body.section()?, bytes: body.section()? };
    let is_large = head.class == Class::SpellDict && parts.bytes.len() >= MIN_THREAD_BYTES;
    // Reading takes longer than checking, so one thread only reads, and hands the words on.
    let (sender, receiver) = mpsc::channel();
    let read = move || -> Result<IndexParts> {
        _ = sender.send((body.section()?, body.section()?, body.section()?));
        let index = (body.section()?, body.section()?);
        body.finish().map(|()| index)
    };
    let check = move || -> Result<(Trie, Words)> {
        let trie = Trie::from_parts(parts)?;
        // The channel closes without the words only if the reading has failed.
        let (text, ends, counts) = receiver.recv().unwrap_or_default();
        Ok((trie, Words::from_parts(text, ends, counts)?))
    };
    let (index, checked) = if is_large { threads::join(read, check) } else { (read(), check()) };
    // A checksum error is reported first, since it is the cause of any other.
    let (index, (trie, words)) = (index?, checked?);
    if trie.len() as u64 != head.count {
        return Err(damaged(format_args!("expected {} keys, got {}", head.count, trie.len())));
    }

    let alphabet = letters.as_deref().map_or(Alphabet::UNICODE, Alphabet::of);
    let max_distance = (head.class == Class::SpellDict).then_some(head.max_distance);
    let lexicon = match max_distance {
        Some(distance) => {
            Lexicon::dictionary_from_parts(trie, words, index, distance.into(), alphabet)?
        }
        None => Lexicon::counter_of(trie, alphabet),
    };
    Ok(LoadedLexicon { lexicon, letters, max_distance })
}
