//! The first bytes of each kind of file. Each reader knows the other's, to name a file that was
//! given to it by mistake.

pub const SNAPSHOT: [u8; 8] = *b"\x89FMAP\r\n\x1a";
pub const SHARED_MAP: [u8; 8] = *b"\x89FSHM\r\n\x1a";
