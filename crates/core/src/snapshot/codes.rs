//! The classes and kinds that a head names, with their numbers.

/// An enum whose numbers are in files, and whose names are those of the JavaScript API.
macro_rules! stored_enum {
    ($(#[$doc:meta])* $Enum:ident { $($Variant:ident = $code:literal $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $Enum { $($Variant = $code,)* }

        impl $Enum {
            pub const ALL: &[Self] = &[$(Self::$Variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$Variant => $name,)* }
            }

            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|item| item.name() == name)
            }

            pub(super) fn numbered(code: u8) -> Option<Self> {
                Self::ALL.iter().copied().find(|&item| item as u8 == code)
            }
        }
    };
}

stored_enum!(Class {
    FrozenMap = 1 "FrozenMap",
    EytzingerMap = 2 "EytzingerMap",
    PgmMap = 3 "PgmMap",
    TrieCounter = 4 "TrieCounter",
    SpellDict = 5 "SpellDict",
    IndexMap = 6 "IndexMap",
    IndexSet = 7 "IndexSet",
    LinkedMap = 8 "LinkedMap",
    LruCache = 9 "LruCache",
    MultiMap = 10 "MultiMap",
    OrderedMultiMap = 11 "OrderedMultiMap",
    Counter = 12 "Counter",
    IntMap = 13 "IntMap",
    SortedMap = 14 "SortedMap",
    SortedSet = 15 "SortedSet",
});

stored_enum!(
    /// The last two are never declared. They hold undeclared items that fit no other kind.
    Kind {
        Any = 0 "any",
        I32 = 1 "i32",
        U32 = 2 "u32",
        F64 = 3 "f64",
        I64 = 4 "i64",
        U64 = 5 "u64",
        String = 6 "string",
        Bytes = 7 "bytes",
        Tuple = 8 "tuple",
        Json = 9 "json",
        BigInt = 10 "bigint",
        Clone = 11 "clone",
    }
);

impl Class {
    /// The format that the class is saved in, which is the first that had it.
    pub fn version(self) -> u32 {
        if self as u8 <= Self::SpellDict as u8 { 1 } else { 2 }
    }
}
