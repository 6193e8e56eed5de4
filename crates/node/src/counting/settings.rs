//! The options of a reading, and its report, as they cross to and from JavaScript.

use ferromap_core::counting::frequencies::{Column, Columns, ListOptions, ListReport};
use ferromap_core::counting::text::{Decoded, Split};
use napi::Either;
use napi_derive::napi;

#[napi(string_enum = "lowercase")]
pub enum SplitName {
    Words,
    Whitespace,
    Lines,
    Chars,
}

impl From<SplitName> for Split {
    fn from(name: SplitName) -> Self {
        match name {
            SplitName::Words => Self::Words,
            SplitName::Whitespace => Self::Whitespace,
            SplitName::Lines => Self::Lines,
            SplitName::Chars => Self::Chars,
        }
    }
}

#[napi(string_enum = "kebab-case")]
pub enum ColumnsName {
    WordCount,
    CountWord,
    Word,
}

#[napi(object)]
pub struct ChosenColumns {
    pub word: Either<u32, String>,
    pub count: Option<Either<u32, String>>,
}

#[napi(object, object_to_js = false)]
pub struct ListSettings {
    pub columns: Option<Either<ColumnsName, ChosenColumns>>,
    pub separator: Option<String>,
    pub header: Option<bool>,
}

impl ListSettings {
    pub fn with(self, lowercase: bool) -> ListOptions {
        let column = |column| match column {
            Either::A(number) => Column::Number(number as usize),
            Either::B(heading) => Column::Heading(heading),
        };
        let columns = self.columns.map(|columns| match columns {
            Either::A(ColumnsName::WordCount) => Columns::WordCount,
            Either::A(ColumnsName::CountWord) => Columns::CountWord,
            Either::A(ColumnsName::Word) => Columns::Word,
            Either::B(ChosenColumns { word, count }) => {
                Columns::Chosen { word: column(word), count: count.map(column) }
            }
        });
        ListOptions { columns, separator: self.separator, header: self.header, lowercase }
    }
}

#[napi(object, object_from_js = false)]
pub struct ListFindings {
    pub columns: Either<ColumnsName, ChosenColumns>,
    pub separator: Option<String>,
    pub skipped: Vec<String>,
    pub doubts: Vec<String>,
}

impl From<ListReport> for ListFindings {
    fn from(ListReport { columns, separator, skipped, doubts }: ListReport) -> Self {
        let column = |column| match column {
            Column::Number(number) => Either::A(number as u32),
            Column::Heading(heading) => Either::B(heading),
        };
        let columns = match columns {
            Columns::WordCount => Either::A(ColumnsName::WordCount),
            Columns::CountWord => Either::A(ColumnsName::CountWord),
            Columns::Word => Either::A(ColumnsName::Word),
            Columns::Chosen { word, count } => {
                Either::B(ChosenColumns { word: column(word), count: count.map(column) })
            }
        };
        Self { columns, separator, skipped, doubts }
    }
}

#[napi(object, object_from_js = false)]
pub struct Report {
    pub tokens: f64,
    /// How many entries the reader holds for them.
    pub entries: f64,
    pub encoding: String,
    pub malformed: f64,
    pub list: Option<ListFindings>,
}

impl Report {
    pub fn new(decoded: Decoded, tokens: u64, entries: usize, list: Option<ListReport>) -> Self {
        Self {
            tokens: tokens as f64,
            entries: entries as f64,
            encoding: decoded.encoding,
            malformed: decoded.malformed as f64,
            list: list.map(Into::into),
        }
    }
}
