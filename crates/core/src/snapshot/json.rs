//! Tells whether text is JSON, as RFC 8259 has it. It allocates nothing, and takes the code units of
//! either width that a record holds, where JSON libraries take UTF-8.

use std::iter::Peekable;

/// The limit on the depth of a `'json'` value.
const MAX_DEPTH: usize = 1000;

/// Any byte above ASCII can stand for any unit above ASCII.
pub fn is_json(units: impl Iterator<Item = u8>) -> bool {
    let mut text = Text(units.peekable());
    text.value(0).is_some() && text.0.next().is_none()
}

/// Each method skips what it is named for, or gives `None`.
struct Text<I: Iterator>(Peekable<I>);

impl<I: Iterator<Item = u8>> Text<I> {
    fn one(&mut self, is_wanted: impl FnOnce(&u8) -> bool) -> Option<()> {
        self.0.next_if(is_wanted).map(drop)
    }

    fn one_of(&mut self, choices: &[u8]) -> Option<()> {
        self.one(|unit| choices.contains(unit))
    }

    fn spaces(&mut self) {
        while self.one(|unit| matches!(unit, b' ' | b'\t' | b'\n' | b'\r')).is_some() {}
    }

    /// With the spaces around it.
    fn value(&mut self, depth: usize) -> Option<()> {
        self.spaces();
        match *self.0.peek()? {
            b'"' => self.string(),
            b'[' | b'{' if depth == MAX_DEPTH => None,
            b'[' => self.list(b']', |text| text.value(depth + 1)),
            b'{' => self.list(b'}', |text| text.member(depth + 1)),
            b't' => self.word(b"true"),
            b'f' => self.word(b"false"),
            b'n' => self.word(b"null"),
            _ => self.number(),
        }?;
        self.spaces();
        Some(())
    }

    fn word(&mut self, word: &[u8]) -> Option<()> {
        word.iter().try_for_each(|&letter| self.one_of(&[letter]))
    }

    fn list(&mut self, end: u8, item: impl Fn(&mut Self) -> Option<()>) -> Option<()> {
        self.0.next();
        self.spaces();
        if self.0.peek() != Some(&end) {
            item(self)?;
            while self.one_of(b",").is_some() {
                item(self)?;
            }
        }
        self.one_of(&[end])
    }

    fn member(&mut self, depth: usize) -> Option<()> {
        self.spaces();
        self.string()?;
        self.spaces();
        self.one_of(b":")?;
        self.value(depth)
    }

    fn string(&mut self) -> Option<()> {
        self.one_of(b"\"")?;
        loop {
            match self.0.next()? {
                b'"' => return Some(()),
                b'\\' if self.one_of(b"u").is_some() => {
                    (0..4).try_for_each(|_| self.one(u8::is_ascii_hexdigit))?;
                }
                b'\\' => self.one_of(b"\"\\/bfnrt")?,
                ..b' ' => return None,
                _ => {}
            }
        }
    }

    fn number(&mut self) -> Option<()> {
        self.one_of(b"-");
        self.one_of(b"0").or_else(|| self.digits())?;
        if self.one_of(b".").is_some() {
            self.digits()?;
        }
        if self.one_of(b"eE").is_some() {
            self.one_of(b"+-");
            self.digits()?;
        }
        Some(())
    }

    fn digits(&mut self) -> Option<()> {
        self.one(u8::is_ascii_digit)?;
        while self.one(u8::is_ascii_digit).is_some() {}
        Some(())
    }
}
