//! The words by which a cell shows what it is.

use super::row::Field;

/// Words with a space between them.
pub struct Vocabulary(&'static str);

impl Vocabulary {
    /// In either case of ASCII. An underscore in a word stands for a space.
    #[inline(never)]
    pub fn has(&self, cell: Field) -> bool {
        let cell = cell.inner();
        let is_same = |(&known, &byte): (&u8, &u8)| {
            byte.to_ascii_lowercase() == if known == b'_' { b' ' } else { known }
        };
        self.words().any(|word| word.len() == cell.len() && word.iter().zip(cell).all(is_same))
    }

    /// Whether one of the words is a part of `text`.
    pub fn is_in(&self, text: &[u8]) -> bool {
        self.words()
            .any(|word| text.windows(word.len()).any(|part| part.eq_ignore_ascii_case(word)))
    }

    fn words(&self) -> impl Iterator<Item = &'static [u8]> {
        self.0.split(' ').map(str::as_bytes)
    }
}

/// Headings that pick a column.
pub const WORDS: Vocabulary = Vocabulary("word words term token lemma phrase ngram key");
pub const COUNTS: Vocabulary = Vocabulary("count counts freq frequency occurrences n");

/// Headings over whole numbers that are no counts.
pub const OTHER_NUMBERS: Vocabulary = Vocabulary(
    "rank ranking rang rango id index idx position order place line row length len year",
);
pub const TAG_HEADINGS: Vocabulary = Vocabulary("pos tag class type category");

/// Parts of the titles and headings of lists, in several languages.
pub const HEADING_PARTS: Vocabulary = Vocabulary(
    "word term token lemma gram count freq list vocab dict lexi name item text value total wort \
     anzahl woord fréq frec frek palab palav parol слов частот",
);

pub const TOTALS: Vocabulary = Vocabulary("total total: totals grand_total sum");

/// What programs and people write where a number is missing.
pub const MISSING: Vocabulary = Vocabulary(
    "n/a na n.a. nan null nil none undefined unknown missing tbd inf -inf infinity true false \
     many few error \\n <na> - -- --- – — ? ?? ??? . ... … #n/a #value! #ref! #div/0! #num! #name?",
);

/// Parts of speech, spelt out and as the common tag sets have them.
pub const TAGS: Vocabulary = Vocabulary(
    "noun verb adjective adverb pronoun preposition conjunction determiner article interjection \
     numeral particle adj adv adp art aux conj cconj sconj det interj intj num part prep pron \
     propn prt punct sym modal inf n v a j r nn nns nnp vb vbd vbg vbn vbp vbz jj rb dt cc prp md",
);

/// The commonest words of English and its neighbours.
pub const FUNCTION_WORDS: Vocabulary = Vocabulary(
    "the a an of to in on be is was it and that you de la le les el los un que di il der die das den",
);
