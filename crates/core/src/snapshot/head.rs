//! The first bytes of a snapshot: what it holds, and how long each section is.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::checksum::{TRAILER_BYTES, checksum};
use super::codes::{Class, Kind};
use super::refusal::{cut, damaged, foreign, newer, wrong_class};
use crate::Result;
use crate::columns::records::{MAX_ARENA_BYTES, SLACK};
use crate::counting::spell::MAX_DISTANCE;
use crate::sorted::pgm::MAX_EPSILON;

/// A transfer as text would change the first byte or the line end.
const MAGIC: [u8; 8] = crate::magic::SNAPSHOT;
const NEWEST_VERSION: u32 = 2;
pub const HEAD_BYTES: usize = size_of::<Stored>();
pub const SECTIONS: usize = 8;
/// A cache line.
pub const ALIGNMENT: u64 = 64;

/// The head's own checksum covers it from here.
const CHECKED_FROM: usize = 16;
const MAX_MAP_ENTRIES: u64 = 1 << 29;
const MAX_SECTION_BYTES: u64 = 1 << 40;
const MAX_OPTIONS_BYTES: u64 = 1 << 16;

/// What a map was told that its keys or values are, and what their column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kinds {
    pub declared: Kind,
    pub stored: Kind,
}

impl Kinds {
    const NONE: Self = Self { declared: Kind::Any, stored: Kind::Any };

    fn numbered([declared, stored]: [u8; 2]) -> Option<Self> {
        Some(Self { declared: Kind::numbered(declared)?, stored: Kind::numbered(stored)? })
    }

    fn cell_bytes(self) -> u64 {
        if matches!(self.stored, Kind::F64 | Kind::I64 | Kind::U64) { 8 } else { 4 }
    }

    /// Whether `count` items of these kinds, none of them `barred`, can have such sections.
    fn fit(self, barred: &[Kind], count: u64, cells: u64, arena: u64) -> bool {
        let Self { declared, stored } = self;
        let can_be_declared = !matches!(stored, Kind::BigInt | Kind::Clone);
        let arena_fits = match stored {
            Kind::Any => false,
            Kind::I32 | Kind::U32 | Kind::F64 | Kind::I64 | Kind::U64 => arena == 0,
            _ => (1 + SLACK as u64..=MAX_ARENA_BYTES as u64).contains(&arena),
        };
        arena_fits
            && cells == count * self.cell_bytes()
            && !barred.contains(&stored)
            && (declared == Kind::Any || declared == stored && can_be_declared)
    }
}

/// The fields that a class has no use for are 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head {
    pub class: Class,
    pub keys: Kinds,
    pub values: Kinds,
    pub max_distance: u8,
    pub has_alphabet: bool,
    pub count: u64,
    pub epsilon: u32,
    pub epsilon_recursive: u32,
    /// Of the hash table of a `FrozenMap`.
    pub seed: u64,
    /// Without the padding.
    pub lengths: [u64; SECTIONS],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Stored {
    magic: [u8; 8],
    version: u32,
    checksum: [u8; 4],
    class: u8,
    keys: [u8; 2],
    values: [u8; 2],
    max_distance: u8,
    has_alphabet: u8,
    zero: u8,
    count: u64,
    epsilon: u32,
    epsilon_recursive: u32,
    seed: u64,
    zeros: [u8; 16],
    lengths: [u64; SECTIONS],
}

impl Stored {
    fn own_checksum(&self) -> u32 {
        checksum(0, &bytemuck::bytes_of(self)[CHECKED_FROM..])
    }
}

impl Head {
    pub fn blank(class: Class) -> Self {
        Self {
            class,
            keys: Kinds::NONE,
            values: Kinds::NONE,
            max_distance: 0,
            has_alphabet: false,
            count: 0,
            epsilon: 0,
            epsilon_recursive: 0,
            seed: 0,
            lengths: [0; SECTIONS],
        }
    }

    pub fn encode(&self) -> [u8; HEAD_BYTES] {
        let mut stored = Stored {
            magic: MAGIC,
            version: self.class.version(),
            class: self.class as u8,
            keys: [self.keys.declared as u8, self.keys.stored as u8],
            values: [self.values.declared as u8, self.values.stored as u8],
            max_distance: self.max_distance,
            has_alphabet: self.has_alphabet.into(),
            count: self.count,
            epsilon: self.epsilon,
            epsilon_recursive: self.epsilon_recursive,
            seed: self.seed,
            lengths: self.lengths,
            ..Stored::zeroed()
        };
        stored.checksum = stored.own_checksum().to_le_bytes();
        bytemuck::cast(stored)
    }

    /// Reads the `start` of data that is `total` bytes long: all of a head, unless there is less.
    ///
    /// Once this succeeds, every section lies inside the data, so its length may size an allocation.
    pub fn parse(start: &[u8], total: u64, class: Class) -> Result<Self> {
        if start.iter().zip(MAGIC).any(|(&byte, expected)| byte != expected) {
            return Err(foreign(start));
        }
        // Only the magic and the version are sure to be where they are in a later format.
        let version = start.get(MAGIC.len()..).and_then(<[u8]>::first_chunk);
        match version.map(|&bytes| u32::from_le_bytes(bytes)) {
            Some(0) => return Err(damaged("its version is 0")),
            Some(version) if version > NEWEST_VERSION => return Err(newer(class, version)),
            _ => {}
        }
        let Some(&bytes) = start.first_chunk::<HEAD_BYTES>() else {
            return Err(cut(format_args!("more than {HEAD_BYTES}"), total));
        };
        let stored: Stored = bytemuck::cast(bytes);
        if stored.own_checksum().to_le_bytes() != stored.checksum {
            return Err(damaged("its head does not match the checksum of the head"));
        }
        let head = Self::decode(&stored);
        if head.as_ref().is_some_and(|head| stored.version > head.class.version()) {
            return Err(newer(class, stored.version));
        }
        let head = head.filter(|head| head.is_sound() && head.encode() == bytes);
        let head = head.ok_or_else(|| damaged("the fields of its head do not fit together"))?;
        if head.class != class {
            return Err(wrong_class(class, head.class));
        }
        match head.total_bytes() {
            expected if total < expected => Err(cut(expected, total)),
            expected if total > expected => {
                Err(damaged(format_args!("it runs on: expected {expected} bytes, got {total}")))
            }
            _ => Ok(head),
        }
    }

    fn decode(stored: &Stored) -> Option<Self> {
        Some(Self {
            class: Class::numbered(stored.class)?,
            keys: Kinds::numbered(stored.keys)?,
            values: Kinds::numbered(stored.values)?,
            max_distance: stored.max_distance,
            has_alphabet: stored.has_alphabet != 0,
            count: stored.count,
            epsilon: stored.epsilon,
            epsilon_recursive: stored.epsilon_recursive,
            seed: stored.seed,
            lengths: stored.lengths,
        })
    }

    /// The lengths of an index are checked where it is put to use.
    fn is_sound(&self) -> bool {
        self.lengths.iter().all(|&length| length <= MAX_SECTION_BYTES)
            && match self.class {
                Class::TrieCounter | Class::SpellDict => {
                    usize::from(self.max_distance) <= MAX_DISTANCE
                }
                _ if self.count > MAX_MAP_ENTRIES => false,
                Class::FrozenMap | Class::EytzingerMap | Class::PgmMap => self.is_sound_frozen(),
                _ => self.is_sound_mutable(),
            }
    }

    fn is_sound_frozen(&self) -> bool {
        let Self { class, count, lengths, .. } = *self;
        let [key_cells, key_arena, value_cells, value_arena, index @ ..] = lengths;
        let is_epsilon = |epsilon| (1..=MAX_EPSILON).contains(&epsilon);
        self.seed < 1 << 53
            && self.keys.fit(&[Kind::Json, Kind::Clone], count, key_cells, key_arena)
            && self.values.fit(&[Kind::Tuple, Kind::BigInt], count, value_cells, value_arena)
            && index.iter().all(|&length| length % 4 == 0 && length <= 1 << 32)
            && (class != Class::PgmMap
                || is_epsilon(self.epsilon) && is_epsilon(self.epsilon_recursive))
    }

    fn is_sound_mutable(&self) -> bool {
        let Self { class, keys, values, count, lengths, .. } = *self;
        let [key_cells, key_arena, value_cells, value_arena, options, groups, times @ ..] = lengths;
        let is_multi = matches!(class, Class::MultiMap | Class::OrderedMultiMap);
        let key_count = if is_multi { count.min(key_cells / keys.cell_bytes()) } else { count };
        let values_fit = match class {
            Class::IndexSet | Class::SortedSet => {
                (values, value_cells, value_arena) == (Kinds::NONE, 0, 0)
            }
            _ => values.fit(&[Kind::Tuple, Kind::BigInt], count, value_cells, value_arena),
        };
        *self == Self { keys, values, count, lengths, ..Self::blank(class) }
            && keys.declared != Kind::Json
            && keys.fit(&[Kind::BigInt], key_count, key_cells, key_arena)
            && values_fit
            && (class != Class::Counter || values.declared == Kind::F64)
            && (class != Class::IntMap
                || matches!(keys.declared, Kind::I32 | Kind::U32 | Kind::F64))
            && options <= MAX_OPTIONS_BYTES
            && groups == if is_multi { 4 * count } else { 0 }
            && times
                .iter()
                .all(|&bytes| bytes == 0 || class == Class::LruCache && bytes == 8 * count)
    }

    /// Where each section lies, without its padding.
    pub fn sections(&self) -> [Range<u64>; SECTIONS] {
        let mut next = HEAD_BYTES as u64;
        self.lengths.map(|length| {
            let start = next;
            next += length.next_multiple_of(ALIGNMENT);
            start..start + length
        })
    }

    pub fn total_bytes(&self) -> u64 {
        self.sections()[SECTIONS - 1].end.next_multiple_of(ALIGNMENT) + TRAILER_BYTES as u64
    }
}
