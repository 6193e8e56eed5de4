//! The first words of the file: what it is, how it was created, and what state it is in.

use bytemuck::cast_slice;
use xxhash_rust::xxh3::xxh3_64;

use super::item::Kind;

const _: () = assert!(cfg!(target_endian = "little"), "the words of the file are little-endian");

/// The first eight bytes, and the last eight, which identify a file whose start is damaged.
pub const MAGIC: [u8; 8] = crate::magic::SHARED_MAP;
pub const VERSION: u32 = 1;

pub const MIN_FILE_BYTES: u64 = 16 << 10;
/// Offsets in a shard have 28 bits.
pub const MAX_FILE_BYTES: u64 = 32 << 30;

// The words of the header. The first three keep their meaning in every version.
const FORMAT: usize = 1;
pub const STATE: usize = 2;
const MAX_BYTES: usize = 3;
const SEED: usize = 4;
const CHECKSUM: usize = 6;
/// Counts attachments, to give each an id of its own.
pub const LAST_ID: usize = 8;
pub const LARGE_JOURNAL_LOCK: usize = 9;
/// One more than the number of the shard that may need the large journal to be repaired, or 0.
pub const LARGE_JOURNAL_USER: usize = 10;
pub const HEADER_WORDS: usize = 16;

// The states. They are whole words, so that damage is never taken for one.
pub const CREATING: u64 = u64::from_le_bytes(*b"creating");
pub const IN_USE: u64 = u64::from_le_bytes(*b"in use  ");
/// No one is attached, and every change has reached the disk.
pub const CLOSED: u64 = u64::from_le_bytes(*b"closed  ");
pub const DESTROYED: u64 = u64::from_le_bytes(*b"removed ");

pub type HeaderWords = [u64; HEADER_WORDS];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenFull {
    Throw,
    Evict,
}

impl WhenFull {
    pub const ALL: [Self; 2] = [Self::Throw, Self::Evict];

    pub fn name(self) -> &'static str {
        ["throw", "evict"][self as usize]
    }
}

/// What the creator of a file chose for all its users.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub keys: Kind,
    pub values: Kind,
    pub max_bytes: u64,
    pub when_full: WhenFull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub settings: Settings,
    /// The key of the hash function, so that an attacker cannot choose keys that collide.
    pub seed: [u64; 2],
}

pub fn version_of(words: &HeaderWords) -> u32 {
    words[FORMAT] as u32
}

impl Header {
    /// The words of a new file.
    pub fn encode(&self) -> HeaderWords {
        let Settings { keys, values, max_bytes, when_full } = self.settings;
        let mut words = [0; _];
        words[0] = u64::from_le_bytes(MAGIC);
        let choices = u32::from_le_bytes([keys as u8, values as u8, when_full as u8, 0]);
        words[FORMAT] = u64::from(choices) << 32 | u64::from(VERSION);
        words[MAX_BYTES] = max_bytes;
        words[SEED..CHECKSUM].copy_from_slice(&self.seed);
        // Taken while the state is 0, since the state changes.
        words[CHECKSUM] = xxh3_64(cast_slice(&words[..CHECKSUM]));
        words[STATE] = CREATING;
        words
    }

    /// `None` unless `words` is an undamaged header of this version.
    pub fn decode(words: &HeaderWords) -> Option<Self> {
        let [.., keys, values, when_full, _] = words[FORMAT].to_le_bytes();
        let kind = |number| Kind::ALL.into_iter().find(|&kind| kind as u8 == number);
        let settings = Settings {
            keys: kind(keys).filter(|&kind| kind != Kind::Json)?,
            values: kind(values).filter(|&kind| kind != Kind::Tuple)?,
            max_bytes: words[MAX_BYTES],
            when_full: *WhenFull::ALL.get(usize::from(when_full))?,
        };
        let header = Self { settings, seed: [words[SEED], words[SEED + 1]] };
        let mut expected = header.encode();
        expected[STATE] = words[STATE];
        let is_sound = expected[..=CHECKSUM] == words[..=CHECKSUM]
            && (MIN_FILE_BYTES..=MAX_FILE_BYTES).contains(&settings.max_bytes);
        is_sound.then_some(header)
    }
}
