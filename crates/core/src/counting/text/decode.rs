//! Turns chunks of bytes or of UTF-16 into WTF-8. Where the chunks are cut makes no difference.

use encoding_rs::{DecoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16LE, mem};

use super::detect::{self, Evidence, HEAD_BYTES};
use crate::counting::cesu;
use crate::{Error, ErrorClass, Result};

/// The encoding is settled once this many bytes beyond ASCII were seen, or this much was held back.
const ENOUGH_EVIDENCE: usize = if cfg!(any(test, fuzzing)) { 256 } else { 16 << 10 };
const MAX_HELD_BYTES: usize = if cfg!(any(test, fuzzing)) { 8 << 10 } else { 8 << 20 };
/// The ASCII before the first other byte that is kept for the guess.
const CONTEXT_BYTES: usize = 8;

pub struct Decoded {
    /// The name that `TextDecoder` has for it.
    pub encoding: String,
    /// How many bytes could not be decoded. Each stretch of them became U+FFFD.
    pub malformed: u64,
    /// Whether the text is the input as it came: UTF-8 or a string, with no byte order mark.
    pub is_verbatim: bool,
}

enum State {
    /// Holds the first bytes, which show a byte order mark, UTF-16 or a binary format.
    Head,
    /// All was ASCII, which reads the same whatever comes. Holds the last few bytes.
    Ascii,
    /// Buffers the input while the encoding is guessed. This many bytes were given to the evidence.
    Weighing(usize),
    Decoding {
        decoder: encoding_rs::Decoder,
        is_guess: bool,
    },
}

pub struct Decoder {
    declared: Option<&'static Encoding>,
    state: State,
    held: Vec<u8>,
    evidence: Evidence,
    /// A high surrogate that ended the last string.
    high: Option<u16>,
    is_at_start: bool,
    has_mark: bool,
    /// `None` until there were bytes.
    encoding: Option<&'static Encoding>,
    malformed: u64,
}

fn append(out: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    out.try_reserve(bytes.len())?;
    out.extend_from_slice(bytes);
    Ok(())
}

/// Lets `write` fill the start of `room` new bytes, and keeps as many as it says.
fn append_with(
    out: &mut Vec<u8>,
    room: usize,
    write: impl FnOnce(&mut [u8]) -> usize,
) -> Result<()> {
    let start = out.len();
    out.try_reserve(room)?;
    out.resize(start + room, 0);
    let written = write(&mut out[start..]);
    out.truncate(start + written);
    Ok(())
}

/// How much input is converted at a time. The room for it is zeroed first, so it is kept small.
const STEP: usize = 4096;

impl Decoder {
    /// `label` names the encoding as for `TextDecoder` or `Buffer`. Without one, it is detected.
    pub fn new(label: Option<&str>) -> Result<Self> {
        let look_up = |label: &str| {
            let is_alias =
                ["utf16le", "ucs2"].iter().any(|alias| alias.eq_ignore_ascii_case(label));
            let found = if is_alias {
                Some(UTF_16LE)
            } else {
                Encoding::for_label_no_replacement(label.as_bytes())
            };
            found.ok_or_else(|| {
                let label = cesu::quote(label.as_bytes());
                let message =
                    format!("encoding must be a label that TextDecoder knows, got {label}");
                Error::new(ErrorClass::TypeError, "INVALID_OPTION", message)
            })
        };
        Ok(Self {
            declared: label.map(look_up).transpose()?,
            state: State::Head,
            held: Vec::new(),
            evidence: Evidence::default(),
            high: None,
            is_at_start: true,
            has_mark: false,
            encoding: None,
            malformed: 0,
        })
    }

    /// Appends whole characters to `out`.
    pub fn push_bytes(&mut self, bytes: &[u8], out: &mut Vec<u8>) -> Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        self.end_string(out)?;
        self.advance(bytes, false, out)
    }

    /// Appends whole characters to `out`. A string needs no decoding, and keeps lone surrogates.
    pub fn push_units(&mut self, mut units: &[u16], out: &mut Vec<u8>) -> Result<()> {
        let Some(&first) = units.first() else { return Ok(()) };
        self.end_bytes(out)?;
        if std::mem::take(&mut self.is_at_start) && first == 0xfeff {
            (self.has_mark, units) = (true, &units[1..]);
        } else if let Some(high) = self.high.take() {
            let is_pair = matches!(first, 0xdc00..0xe000);
            convert(&[high, first][..1 + usize::from(is_pair)], out)?;
            units = &units[usize::from(is_pair)..];
        }
        if let [rest @ .., last @ 0xd800..0xdc00] = units {
            (self.high, units) = (Some(*last), rest);
        }
        convert(units, out)
    }

    pub fn finish(&mut self, out: &mut Vec<u8>) -> Result<Decoded> {
        self.end_string(out)?;
        self.end_bytes(out)?;
        let encoding = self.encoding.or(self.declared).unwrap_or(UTF_8);
        Ok(Decoded {
            encoding: encoding.name().to_ascii_lowercase(),
            malformed: self.malformed,
            is_verbatim: encoding == UTF_8 && !self.has_mark,
        })
    }

    fn end_string(&mut self, out: &mut Vec<u8>) -> Result<()> {
        self.high.take().map_or(Ok(()), |high| convert(&[high], out))
    }

    fn end_bytes(&mut self, out: &mut Vec<u8>) -> Result<()> {
        if matches!(self.state, State::Head) && self.held.is_empty() {
            return Ok(());
        }
        self.advance(&[], true, out)?;
        self.evidence.end_run();
        let is_guess = matches!(self.state, State::Decoding { is_guess: true, .. });
        if is_guess && self.evidence.non_ascii_bytes > 0 && self.evidence.is_utf8() {
            let guess = self.encoding.map_or("", Encoding::name);
            let message =
                format!("the text starts like {guess} and goes on like UTF-8: pass its encoding");
            return Err(Error::new(ErrorClass::Error, "AMBIGUOUS", message));
        }
        (self.state, self.evidence) = (State::Head, Evidence::default());
        Ok(())
    }

    fn advance(&mut self, bytes: &[u8], is_last: bool, out: &mut Vec<u8>) -> Result<()> {
        match &mut self.state {
            State::Head => {
                let (head, rest) = bytes.split_at(bytes.len().min(HEAD_BYTES - self.held.len()));
                append(&mut self.held, head)?;
                if self.held.len() == HEAD_BYTES || is_last {
                    let head = std::mem::take(&mut self.held);
                    let mark = self.read_head(&head)?;
                    self.advance(&head[mark..], false, out)?;
                    self.advance(rest, is_last, out)?;
                }
            }
            State::Ascii => {
                let (ascii, rest) = bytes.split_at(detect::plain_ascii_len(&self.held, bytes));
                let (early, late) = ascii.split_at(ascii.len().saturating_sub(CONTEXT_BYTES));
                let kept = if is_last && rest.is_empty() { 0 } else { CONTEXT_BYTES };
                if !early.is_empty() {
                    append(out, &std::mem::take(&mut self.held))?;
                    append(out, early)?;
                }
                append(&mut self.held, late)?;
                append(out, self.held.drain(..self.held.len().saturating_sub(kept)).as_slice())?;
                if !rest.is_empty() {
                    self.state = State::Weighing(0);
                    self.advance(rest, is_last, out)?;
                }
            }
            State::Weighing(weighed) => {
                let (taken, rest) =
                    bytes.split_at(bytes.len().min(MAX_HELD_BYTES - self.held.len()));
                append(&mut self.held, taken)?;
                self.evidence.read(&self.held[*weighed..], ENOUGH_EVIDENCE);
                *weighed = self.held.len();
                let is_enough = self.evidence.non_ascii_bytes == ENOUGH_EVIDENCE;
                if is_enough || self.held.len() == MAX_HELD_BYTES || is_last {
                    let held = std::mem::take(&mut self.held);
                    self.weigh(&held, is_last && !is_enough);
                    self.advance(&held, false, out)?;
                    self.advance(rest, is_last, out)?;
                }
            }
            State::Decoding { decoder, is_guess } => {
                if *is_guess {
                    self.evidence.read(bytes, usize::MAX);
                }
                self.malformed += decode(decoder, bytes, is_last, out)?;
            }
        }
        Ok(())
    }

    /// Leaves `State::Head`, and gives the length of the byte order mark.
    fn read_head(&mut self, head: &[u8]) -> Result<usize> {
        detect::refuse_known_formats(head)?;
        self.is_at_start = false;
        let mark = Encoding::for_bom(head);
        self.has_mark |= mark.is_some();
        let known = mark.map(|(encoding, _)| encoding).or(self.declared);
        match if known.is_some() { known } else { detect::detect_utf16(head)? } {
            Some(encoding) => self.settle(encoding, false),
            None => self.state = State::Ascii,
        }
        Ok(mark.map_or(0, |(_, len)| len))
    }

    /// Leaves `State::Weighing`.
    fn weigh(&mut self, held: &[u8], is_whole: bool) {
        let mut evidence = std::mem::take(&mut self.evidence);
        if is_whole {
            evidence.end_run();
        }
        // With no byte beyond ASCII, it was an escape that started the weighing.
        if evidence.non_ascii_bytes == 0 {
            self.settle(ISO_2022_JP, true);
        } else if evidence.is_utf8() {
            self.settle(UTF_8, false);
        } else {
            self.settle(detect::guess_code_page(held, ENOUGH_EVIDENCE), true);
        }
    }

    fn settle(&mut self, encoding: &'static Encoding, is_guess: bool) {
        self.encoding = Some(encoding);
        self.state =
            State::Decoding { decoder: encoding.new_decoder_without_bom_handling(), is_guess };
    }
}

/// Gives the number of malformed bytes.
fn decode(
    decoder: &mut encoding_rs::Decoder,
    mut bytes: &[u8],
    is_last: bool,
    out: &mut Vec<u8>,
) -> Result<u64> {
    const REPLACEMENT: &[u8] = "\u{fffd}".as_bytes();
    let mut malformed = 0;
    let mut step = [0; 4 * STEP];
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut step, is_last);
        append(out, &step[..written])?;
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return Ok(malformed),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(len, _) => {
                malformed += u64::from(len);
                append(out, REPLACEMENT)?;
            }
        }
    }
}

fn convert(mut units: &[u16], out: &mut Vec<u8>) -> Result<()> {
    // ASCII needs no search for lone surrogates, and no room beyond its length.
    while let (step, rest) = units.split_at(units.len().min(STEP))
        && !step.is_empty()
        && step.iter().fold(0, |bits, unit| bits | unit) < 0x80
    {
        out.try_reserve(step.len())?;
        out.extend(step.iter().map(|&unit| unit as u8));
        units = rest;
    }
    while !units.is_empty() {
        let (mut valid, rest) = units.split_at(mem::utf16_valid_up_to(units));
        while !valid.is_empty() {
            append_with(out, 3 * valid.len().min(STEP), |room| {
                let (read, written) = mem::convert_utf16_to_utf8_partial(valid, room);
                valid = &valid[read..];
                written
            })?;
        }
        let Some((&lone, rest)) = rest.split_first() else { break };
        out.try_reserve(3)?;
        cesu::push_unit(lone, out);
        units = rest;
    }
    Ok(())
}
